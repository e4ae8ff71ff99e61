linelock_suite(film-y4m)
linelock_script(film-files files.sh)
