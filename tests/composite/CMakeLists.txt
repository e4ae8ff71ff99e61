linelock_suite(composite rig.c encoder.c decoder.c filters.c properties.c files.c)

find_program(HACKTV hacktv)
set(LINELOCK_HAVE_HACKTV ${HACKTV})
linelock_suite(composite-hacktv rig.c hacktv.c NEEDS HACKTV LABELS slow)
