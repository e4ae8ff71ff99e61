linelock_suite(vbi-sources sources.c)
linelock_suite(vbi-tti tti.c NEEDS ZVBI LIBRARIES PkgConfig::ZVBI)
linelock_script(vbi-files files.sh)
