linelock_script(inspect inspect.sh)
linelock_suite(inspect-damage LABELS long)
linelock_script(inspect-syncs syncs.sh)
