linelock_suite(run-steps)
linelock_script(run-command run.sh)
