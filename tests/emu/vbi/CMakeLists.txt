linelock_suite(vbi payloads.c slicer.c fifo.c)
linelock_suite(vbi-zvbi zvbi.c NEEDS ZVBI LIBRARIES PkgConfig::ZVBI)
linelock_script(vbi-hacktv hacktv.sh)
