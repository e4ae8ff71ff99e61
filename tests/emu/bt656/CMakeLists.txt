linelock_suite(stream reader.c quirks.c damage.c)
linelock_suite(vector-streams vectors.c LABELS slow)
