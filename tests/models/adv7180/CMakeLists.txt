linelock_suite(adv7180 filters.c packets.c properties.c protection.c)
linelock_script(adv7180-replay replay.sh)
