linelock_suite(film-y4m)
linelock_script(film-files files.sh)
linelock_script(film-kinds kinds.sh)
