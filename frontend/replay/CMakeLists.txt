linelock_sources()
linelock_command(replay)
