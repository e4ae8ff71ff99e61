linelock_suite(vbi-sources)
linelock_script(vbi-files files.sh)
