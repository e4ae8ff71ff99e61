linelock_suite(output-files)
linelock_script(outputs outputs.sh)
