# Every .c file here is part of build/tests/benchmark; bench.h says how to add a case.
if(LINELOCK_HAVE_SWSCALE AND LINELOCK_HAVE_ZVBI)
    file(GLOB sources CONFIGURE_DEPENDS *.c)
    add_executable(benchmark ${sources})
    target_compile_definitions(benchmark PRIVATE LINELOCK_SOURCE="${PROJECT_SOURCE_DIR}"
                                                 LINELOCK_PROGRAM="$<TARGET_FILE:linelock>")
    target_link_libraries(benchmark PRIVATE linelock-frontend test-scenes PkgConfig::SWSCALE
                                            PkgConfig::ZVBI)
    add_dependencies(benchmark linelock) # the bridges are measured from outside
endif()

# Only shows that each case still runs: no test depends on a time.
linelock_test(bench-runs COMMAND benchmark --once NEEDS SWSCALE ZVBI LABELS route)
