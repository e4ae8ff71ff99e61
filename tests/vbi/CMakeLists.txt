linelock_suite(vbi payloads.c slicer.c sources.c fifo.c)
linelock_suite(vbi-zvbi zvbi.c NEEDS ZVBI LIBRARIES PkgConfig::ZVBI)
