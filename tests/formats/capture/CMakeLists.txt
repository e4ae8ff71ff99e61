linelock_suite(capture)
linelock_script(sigrok sigrok.sh)
