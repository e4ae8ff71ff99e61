linelock_suite(base)
