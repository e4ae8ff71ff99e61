linelock_suite(composite fixture.c encoder.c decoder.c filters.c properties.c files.c kernels.c)

find_program(HACKTV hacktv)
set(LINELOCK_HAVE_HACKTV ${HACKTV})
linelock_suite(composite-hacktv fixture.c hacktv.c NEEDS HACKTV LABELS slow)
