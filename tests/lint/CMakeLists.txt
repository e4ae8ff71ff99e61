linelock_script(lint-rules rules.sh)
