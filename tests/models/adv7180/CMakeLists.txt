linelock_suite(adv7180 filters.c packets.c properties.c)
