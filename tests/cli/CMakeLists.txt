linelock_script(cli program.sh)
linelock_script(cli-mistakes mistakes.sh)
