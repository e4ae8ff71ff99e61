linelock_sources()
