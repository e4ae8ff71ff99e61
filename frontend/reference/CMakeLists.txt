linelock_sources()
linelock_command(chips)
linelock_command(regs)
