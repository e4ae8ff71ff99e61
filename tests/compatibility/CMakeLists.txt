linelock_script(compatibility compatibility.sh)
