linelock_script(inspect inspect.sh)
linelock_suite(inspect-damage)
linelock_script(inspect-syncs syncs.sh)
