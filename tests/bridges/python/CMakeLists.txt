# These load the libraries into a plain Python, which an instrumented build does not allow.
if(LINELOCK_INSTALL AND NOT (LINELOCK_SANITIZE OR LINELOCK_FUZZ OR LINELOCK_COVERAGE))
    linelock_script(python-package package.sh LABELS route)
    set_tests_properties(python-package PROPERTIES RESOURCE_LOCK install)
endif()
