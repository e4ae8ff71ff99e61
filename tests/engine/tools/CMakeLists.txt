linelock_suite(engine-tools)
