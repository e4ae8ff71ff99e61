linelock_suite(stamps)
linelock_script(diff diff.sh)
