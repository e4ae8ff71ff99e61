linelock_sources()
linelock_command(run)
linelock_command(test)
