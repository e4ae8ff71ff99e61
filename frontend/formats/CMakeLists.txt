linelock_sources(formats)
