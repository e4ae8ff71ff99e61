linelock_script(test-command test.sh)
linelock_script(test-warnings warnings.sh)
