linelock_suite(receiver-suite)
