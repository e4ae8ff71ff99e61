linelock_script(replay replay.sh)
linelock_script(replay-sigrok sigrok.sh)
