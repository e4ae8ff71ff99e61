linelock_script(inspect inspect.sh)
