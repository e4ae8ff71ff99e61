linelock_suite(platform)
