linelock_suite(capture)
linelock_script(sigrok sigrok.sh)
linelock_script(capture-layouts layouts.sh)
