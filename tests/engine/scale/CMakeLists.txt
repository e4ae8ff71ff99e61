linelock_script(scale scale.sh)
