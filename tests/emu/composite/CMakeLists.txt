linelock_suite(composite fixture.c encoder.c decoder.c filters.c properties.c files.c kernels.c LABELS long)
linelock_suite(composite-odd fixture.c odd_signal.c odd_sources.c responses.c plots.c comb.c LABELS slow)
linelock_script(composite-captures captures.sh LABELS slow)

find_program(HACKTV hacktv)
set(LINELOCK_HAVE_HACKTV ${HACKTV})
linelock_suite(composite-hacktv fixture.c hacktv.c NEEDS HACKTV LABELS slow)
