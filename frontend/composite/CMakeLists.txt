linelock_sources()
linelock_command(encode)
