linelock_suite(run-steps)
linelock_script(run-command run.sh)
linelock_script(test-command test.sh)
