linelock_suite(vpx322x properties.c picture.c)
linelock_suite(vpx322x-zvbi zvbi.c NEEDS ZVBI LIBRARIES PkgConfig::ZVBI)
