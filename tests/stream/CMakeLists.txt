linelock_suite(stream reader.c quirks.c damage.c capture.c outputs.c stamps.c synthetic.c)
