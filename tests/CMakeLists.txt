# To add a folder of tests, give it a CMakeLists.txt; it is found by itself. It may call:
#
#     linelock_suite(NAME [FILE...] [LIBRARIES TARGET...] [NEEDS NEED...] [LABELS LABEL...])
#         A Check program, build/check/tests/test-NAME, from the files named or else every .c file of
#         the folder. Write tests with TEST() from tests/support/test.h; there is no list to keep.
#         It is linked with the library (private headers too) and the front end.
#
#     linelock_script(NAME FILE [ARGUMENTS WORD...] [NEEDS NEED...] [LABELS LABEL...])
#         A bash script that starts with `. "$LINELOCK_SOURCE/tests/support/test.sh"`.
#
# NEEDS names optional libraries (SDL2, ZVBI, UMOCKDEV, USBREDIR, SWSCALE; link PkgConfig::<NEED>).
# A script asks for programs with `need`. A test whose need is not met says so and is skipped, or
# fails when CI=true. The label `slow` keeps a test out of the sanitizer and coverage runs. The
# label `route` leaves it to `./dev test-routes`, and `long` leaves its sanitizer run to
# `./dev sanitize-long`.
#
# Every folder in vectors/ is a test. Benchmarks and fuzz targets need no CMake: see bench/, fuzz/.

find_package(PkgConfig REQUIRED)
pkg_check_modules(CHECK QUIET IMPORTED_TARGET GLOBAL check)
pkg_check_modules(SWSCALE QUIET IMPORTED_TARGET GLOBAL libswscale libavutil)
set(LINELOCK_HAVE_CHECK ${CHECK_FOUND})
set(LINELOCK_HAVE_SWSCALE ${SWSCALE_FOUND})

set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
set(test_environment LINELOCK=${PROJECT_BINARY_DIR}/linelock LINELOCK_SOURCE=${PROJECT_SOURCE_DIR}
                     LINELOCK_BUILD=${PROJECT_BINARY_DIR})

# linelock_test(NAME COMMAND WORD... [NEEDS NEED...] [LABELS LABEL...]); sets `runnable`.
function(linelock_test name)
    cmake_parse_arguments(arg "" "" "COMMAND;NEEDS;LABELS" ${ARGN})
    set(runnable ON PARENT_SCOPE)
    foreach(need ${arg_NEEDS})
        if(NOT LINELOCK_HAVE_${need})
            set(arg_COMMAND bash ${PROJECT_SOURCE_DIR}/tests/support/skip.sh "built without ${need}")
            set(runnable OFF PARENT_SCOPE)
        endif()
    endforeach()
    add_test(NAME ${name} COMMAND ${arg_COMMAND})
    set_tests_properties(${name} PROPERTIES ENVIRONMENT "${test_environment}" LABELS "${arg_LABELS}"
                                            SKIP_RETURN_CODE 77 TIMEOUT 600)
endfunction()

function(linelock_suite name)
    cmake_parse_arguments(arg "" "" "LIBRARIES;NEEDS;LABELS" ${ARGN})
    linelock_test(${name} COMMAND test-${name} NEEDS CHECK ${arg_NEEDS} LABELS ${arg_LABELS})
    if(runnable)
        set(sources ${arg_UNPARSED_ARGUMENTS})
        if(NOT sources)
            file(GLOB sources CONFIGURE_DEPENDS *.c)
        endif()
        add_executable(test-${name} ${sources})
        target_link_libraries(test-${name} PRIVATE test-support ${arg_LIBRARIES})
    endif()
endfunction()

function(linelock_script name file)
    cmake_parse_arguments(arg "" "" "ARGUMENTS;NEEDS;LABELS" ${ARGN})
    linelock_test(${name} COMMAND bash ${CMAKE_CURRENT_SOURCE_DIR}/${file} ${arg_ARGUMENTS}
                  NEEDS ${arg_NEEDS} LABELS ${arg_LABELS})
endfunction()

linelock_add_folders()

file(GLOB folders CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/vectors/*)
foreach(folder ${folders})
    if(IS_DIRECTORY ${folder})
        get_filename_component(name ${folder} NAME)
        linelock_test(vectors-${name} COMMAND ${PROJECT_BINARY_DIR}/linelock test ${folder}
                      LABELS vectors)
    endif()
endforeach()
