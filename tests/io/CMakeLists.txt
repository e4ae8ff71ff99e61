linelock_suite(io)
