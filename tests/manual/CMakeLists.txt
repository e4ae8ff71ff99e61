linelock_script(manual-readme readme.sh)
linelock_script(manual-pages pages.sh LABELS slow)
linelock_script(manual-tutorial tutorial.sh NEEDS SDL2)

# These use an installed copy, which an instrumented build does not allow.
if(LINELOCK_INSTALL AND NOT (LINELOCK_SANITIZE OR LINELOCK_FUZZ OR LINELOCK_COVERAGE))
    linelock_script(manual-installed installed.sh LABELS slow)
    set_tests_properties(manual-installed PROPERTIES RESOURCE_LOCK install)
endif()
