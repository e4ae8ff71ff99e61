linelock_sources()
linelock_command(scale)
