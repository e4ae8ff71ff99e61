linelock_sources(base)
