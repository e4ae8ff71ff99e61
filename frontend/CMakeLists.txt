# The front end: eight layers, each a target that may use only those below it. docs/architecture.md
# says what each holds. New .c files are found by themselves, and so is a new folder in bridges/ that
# has a CMakeLists.txt.
#
# The optional libraries are listed below. C sees LINELOCK_HAVE_<NAME> too, as 0 or 1.

find_package(PkgConfig REQUIRED)
pkg_check_modules(HEADLESS QUIET IMPORTED_TARGET GLOBAL libcjson libpng libxxhash)
if(NOT HEADLESS_FOUND)
    message(FATAL_ERROR "The linelock program needs cJSON, libpng and xxHash (libcjson-dev, "
                        "libpng-dev, libxxhash-dev). -DLINELOCK_PROGRAM=OFF builds only the library.")
endif()
find_package(Threads REQUIRED)

# What every layer is compiled with. It has the library's public headers but not its code, since the
# program links that statically and the rig dynamically.
add_library(linelock-layer INTERFACE)
target_include_directories(linelock-layer INTERFACE ${PROJECT_SOURCE_DIR}
    ${PROJECT_SOURCE_DIR}/emu/include ${CMAKE_CURRENT_SOURCE_DIR}/engine/include)
target_compile_definitions(linelock-layer INTERFACE _GNU_SOURCE _FILE_OFFSET_BITS=64)
target_link_libraries(linelock-layer INTERFACE PkgConfig::HEADLESS Threads::Threads m
                                               ${CMAKE_DL_LIBS})
if(CMAKE_SYSTEM_NAME STREQUAL "Linux")
    target_link_options(linelock-layer INTERFACE LINKER:--as-needed)
endif()

# Sets LINELOCK_HAVE_<name> and, if that is true, defines the target PkgConfig::<name>.
function(linelock_optional_library name)
    option(LINELOCK_WITH_${name} "Use ${ARGN} if found" ON)
    set(have 0)
    if(LINELOCK_WITH_${name})
        pkg_check_modules(${name} QUIET IMPORTED_TARGET GLOBAL ${ARGN})
        if(${name}_FOUND)
            set(have 1)
        endif()
    endif()
    if(NOT have)
        message(STATUS "Building without ${name}")
    endif()
    set(LINELOCK_HAVE_${name} ${have} CACHE INTERNAL "")
    target_compile_definitions(linelock-layer INTERFACE LINELOCK_HAVE_${name}=${have})
endfunction()

linelock_optional_library(SDL2 sdl2 SDL2_ttf)
linelock_optional_library(ZVBI zvbi-0.2)
linelock_optional_library(UMOCKDEV umockdev-1.0)
linelock_optional_library(USBREDIR libusbredirparser-0.5)

# linelock_sources(LAYER [FILE...] [LIBRARIES TARGET...]): adds the files named to a layer, or else
# every .c file in and below the current folder.
function(linelock_sources layer)
    cmake_parse_arguments(arg "" "" LIBRARIES ${ARGN})
    set(sources ${arg_UNPARSED_ARGUMENTS})
    if(NOT sources)
        file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)
    endif()
    target_sources(linelock-${layer} PRIVATE ${sources})
    target_link_libraries(linelock-${layer} PUBLIC ${arg_LIBRARIES})
endfunction()

# From the bottom up. tests/lint/layers.sh reads this line.
set(layers base platform video formats engine bridges window cli)
if(EMSCRIPTEN)
    list(REMOVE_ITEM layers bridges cli) # packaging/web/ takes what a browser can use of cli/
endif()

# All of them in one archive, for the program and the tests.
add_library(linelock-frontend STATIC)
target_link_libraries(linelock-frontend PUBLIC linelock::linelock)

set(below linelock-layer)
foreach(layer ${layers})
    add_library(linelock-${layer} OBJECT)
    set_target_properties(linelock-${layer} PROPERTIES C_VISIBILITY_PRESET hidden
                                                       POSITION_INDEPENDENT_CODE ON)
    target_link_libraries(linelock-${layer} PUBLIC ${below})
    target_link_libraries(linelock-frontend PUBLIC linelock-${layer})
    set(below linelock-${layer})
endforeach()
foreach(layer ${layers})
    add_subdirectory(${layer})
endforeach()
