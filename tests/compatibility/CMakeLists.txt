linelock_script(compatibility compatibility.sh)

# Each release-* folder holds what that release promised, as record.sh wrote it down.
linelock_script(compatibility-stored stored.sh LABELS slow)
if(LINELOCK_INSTALL AND NOT (LINELOCK_SANITIZE OR LINELOCK_FUZZ OR LINELOCK_COVERAGE))
    linelock_script(compatibility-library library.sh LABELS slow)
    linelock_script(compatibility-program program.sh LABELS slow)
    set_tests_properties(compatibility-program PROPERTIES RESOURCE_LOCK install)
endif()
