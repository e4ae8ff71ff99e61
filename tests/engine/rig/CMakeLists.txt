linelock_suite(rig)

# It links the rig into a plain program, which an instrumented build does not allow.
if(LINELOCK_INSTALL AND NOT (LINELOCK_SANITIZE OR LINELOCK_FUZZ OR LINELOCK_COVERAGE))
    linelock_script(rig-installed installed.sh LABELS slow)
    set_tests_properties(rig-installed PROPERTIES RESOURCE_LOCK install)
endif()

add_executable(example-rig ${PROJECT_SOURCE_DIR}/docs/examples/rig/film.c)
target_link_libraries(example-rig PRIVATE linelock::rig)
