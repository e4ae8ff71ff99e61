linelock_sources()
linelock_command(diff)
