linelock_suite(library)
