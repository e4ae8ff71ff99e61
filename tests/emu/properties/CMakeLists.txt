linelock_suite(properties LIBRARIES m)
