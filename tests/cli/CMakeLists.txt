linelock_suite(cli)
linelock_script(cli-program program.sh)
