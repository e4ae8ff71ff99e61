linelock_script(replay replay.sh)
linelock_script(replay-sigrok sigrok.sh)
linelock_script(replay-sources sources.sh)
linelock_script(replay-compiled compiled.sh)
