cmake_minimum_required(VERSION 3.16)
project(linelock VERSION 1.0.0 LANGUAGES C
        DESCRIPTION "Cycle-accurate emulator of analog video decoder chips")

# As part of another project, linelock is just the library and needs only a C compiler.
set(top_level OFF)
if(CMAKE_SOURCE_DIR STREQUAL PROJECT_SOURCE_DIR)
    set(top_level ON)
endif()

include(CMakeDependentOption)
include(GNUInstallDirs)

option(LINELOCK_PROGRAM "Build the linelock program (needs cJSON, libpng and xxHash)" ${top_level})
cmake_dependent_option(LINELOCK_TESTS "Build the tests (needs Check)" ON LINELOCK_PROGRAM OFF)
option(LINELOCK_INSTALL "Add install rules" ${top_level})
option(LINELOCK_WERROR "Treat warnings as errors" OFF)
option(LINELOCK_SANITIZE "Build with ASan and UBSan" OFF)
option(LINELOCK_FUZZ "Build the libFuzzer targets, with ASan and UBSan (needs clang)" OFF)
option(LINELOCK_COVERAGE "Count the lines of the library that run" OFF)
option(LINELOCK_PORTABLE "Leave out the vector kernels" OFF)

if(top_level)
    if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
        set(CMAKE_BUILD_TYPE Release CACHE STRING "Debug, Release or RelWithDebInfo" FORCE)
    endif()
    set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
endif()

set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)

if(CMAKE_C_COMPILER_ID MATCHES "GNU|Clang")
    # Rows of tables leave out the members that are zero.
    set(warnings -Wall -Wextra -Wconversion -Wno-missing-field-initializers)
    if(LINELOCK_WERROR)
        list(APPEND warnings -Werror)
    endif()
    add_compile_options("$<$<COMPILE_LANGUAGE:C>:${warnings}>")
endif()
if(LINELOCK_SANITIZE OR LINELOCK_FUZZ)
    add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all
                        -fno-omit-frame-pointer -g1 -UNDEBUG)
    add_link_options(-fsanitize=address,undefined)
endif()
if(LINELOCK_FUZZ)
    # Edge counters alone cost little, so the tests can share this build. Tracing every comparison
    # would slow the pixel loops several times; libFuzzer still sees strcmp() and its kin.
    add_compile_options(-fsanitize=fuzzer-no-link
                        -fno-sanitize-coverage=trace-cmp,indirect-calls,stack-depth)
endif()
if(LINELOCK_PORTABLE)
    add_compile_definitions(LL_PORTABLE)
endif()

# The library: one set of objects, offered both static and shared.
file(GLOB_RECURSE library_sources CONFIGURE_DEPENDS emu/*.c models/*.c)
add_library(linelock-objects OBJECT ${library_sources})
target_include_directories(linelock-objects PRIVATE . emu/include)
target_compile_definitions(linelock-objects PRIVATE LL_VERSION="${PROJECT_VERSION}")
set_target_properties(linelock-objects PROPERTIES C_VISIBILITY_PRESET hidden
                                                  POSITION_INDEPENDENT_CODE ON)
if(CMAKE_C_COMPILER_ID STREQUAL "GNU")
    # Without this, position-independent code may not inline one public function into another.
    target_compile_options(linelock-objects PRIVATE -fno-semantic-interposition)
endif()
if(LINELOCK_COVERAGE)
    target_compile_options(linelock-objects PRIVATE --coverage)
    add_link_options(--coverage)
endif()

add_library(linelock-static STATIC $<TARGET_OBJECTS:linelock-objects>)
add_library(linelock-shared SHARED $<TARGET_OBJECTS:linelock-objects>)
add_library(linelock::linelock ALIAS linelock-static)
add_library(linelock::shared ALIAS linelock-shared)
set_target_properties(linelock-static PROPERTIES EXPORT_NAME linelock)
set_target_properties(linelock-shared PROPERTIES EXPORT_NAME shared VERSION ${PROJECT_VERSION}
                                                 SOVERSION ${PROJECT_VERSION_MAJOR})
foreach(library linelock-static linelock-shared)
    set_target_properties(${library} PROPERTIES OUTPUT_NAME linelock)
    target_include_directories(${library} INTERFACE
        $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/emu/include>
        $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
endforeach()

if(WIN32)
    include(frontend/packaging/windows.cmake)
endif()

# Adds each folder below the current one that has a CMakeLists.txt, except those named.
function(linelock_add_folders)
    file(GLOB lists CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */CMakeLists.txt)
    foreach(list ${lists})
        get_filename_component(folder ${list} DIRECTORY)
        if(NOT folder IN_LIST ARGN)
            add_subdirectory(${folder})
        endif()
    endforeach()
endfunction()

if(LINELOCK_PROGRAM)
    add_subdirectory(frontend)
endif()
if(LINELOCK_PROGRAM AND EMSCRIPTEN)
    add_subdirectory(frontend/packaging/web)
endif()
if(LINELOCK_INSTALL)
    add_subdirectory(frontend/packaging)
endif()
if(LINELOCK_TESTS)
    enable_testing()
    add_subdirectory(tests)
endif()
