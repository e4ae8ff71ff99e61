linelock_sources(video)
