linelock_script(cli program.sh)
