linelock_sources()
linelock_command(test)
