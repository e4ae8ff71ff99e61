linelock_sources(bridges)
