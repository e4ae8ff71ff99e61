linelock_suite(vpx322x properties.c picture.c front_end.c)
linelock_suite(vpx322x-zvbi zvbi.c NEEDS ZVBI LIBRARIES PkgConfig::ZVBI)
