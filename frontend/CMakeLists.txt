# The front end is one static library, linelock-frontend, and the program that calls it.
#
# To add a folder, give it a CMakeLists.txt; it is found by itself. Most need two lines:
#
#     linelock_sources()        # every .c file of the folder, or just those named
#     linelock_command(diff)    # offers `const cli_command diff_command` (frontend/cli/cli.h)
#
# A folder that needs an optional library:
#
#     if(LINELOCK_HAVE_SDL2)
#         linelock_sources(LIBRARIES PkgConfig::SDL2)
#         linelock_command(view)
#     else()
#         linelock_missing_command(view PACKAGES libsdl2-dev libsdl2-ttf-dev)
#     endif()
#
# The optional libraries are listed below. C sees LINELOCK_HAVE_<NAME> too, as 0 or 1.

find_package(PkgConfig REQUIRED)
pkg_check_modules(HEADLESS QUIET IMPORTED_TARGET GLOBAL libcjson libpng libxxhash)
if(NOT HEADLESS_FOUND)
    message(FATAL_ERROR "The linelock program needs cJSON, libpng and xxHash (libcjson-dev, "
                        "libpng-dev, libxxhash-dev). -DLINELOCK_PROGRAM=OFF builds only the library.")
endif()
find_package(Threads REQUIRED)

add_library(linelock-frontend STATIC)
target_include_directories(linelock-frontend PUBLIC ${PROJECT_SOURCE_DIR})
target_compile_definitions(linelock-frontend PUBLIC _GNU_SOURCE _FILE_OFFSET_BITS=64)
target_link_libraries(linelock-frontend PUBLIC linelock::linelock PkgConfig::HEADLESS
                                               Threads::Threads m)
if(CMAKE_SYSTEM_NAME STREQUAL "Linux")
    target_link_options(linelock-frontend INTERFACE LINKER:--as-needed)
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
    target_compile_definitions(linelock-frontend PUBLIC LINELOCK_HAVE_${name}=${have})
endfunction()

linelock_optional_library(SDL2 sdl2 SDL2_ttf)
linelock_optional_library(ZVBI zvbi-0.2)
linelock_optional_library(UMOCKDEV umockdev-1.0)
linelock_optional_library(USBREDIR libusbredirparser-0.5)

# linelock_sources([FILE...] [LIBRARIES TARGET...])
function(linelock_sources)
    cmake_parse_arguments(arg "" "" LIBRARIES ${ARGN})
    set(sources ${arg_UNPARSED_ARGUMENTS})
    if(NOT sources)
        file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)
    endif()
    target_sources(linelock-frontend PRIVATE ${sources})
    target_link_libraries(linelock-frontend PUBLIC ${arg_LIBRARIES})
endfunction()

# linelock_command(NAME)
function(linelock_command name)
    set_property(GLOBAL APPEND PROPERTY linelock_commands "COMMAND(${name})")
endfunction()

# linelock_missing_command(NAME PACKAGES PACKAGE...)
function(linelock_missing_command name)
    cmake_parse_arguments(arg "" "" PACKAGES ${ARGN})
    list(JOIN arg_PACKAGES " " packages)
    set_property(GLOBAL APPEND PROPERTY linelock_commands "MISSING(${name}, \"${packages}\")")
endfunction()

linelock_add_folders(packaging)

get_property(commands GLOBAL PROPERTY linelock_commands)
list(JOIN commands "\n" commands)
file(GENERATE OUTPUT ${PROJECT_BINARY_DIR}/generated/commands.inc CONTENT "${commands}\n")
