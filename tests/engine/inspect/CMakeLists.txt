linelock_script(inspect inspect.sh)
linelock_suite(inspect-damage)
