linelock_sources()
linelock_command(inspect)
