linelock_suite(properties LIBRARIES m LABELS long)
