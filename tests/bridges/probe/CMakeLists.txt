linelock_script(probe probe.sh NEEDS TRAP)
linelock_script(guide-probe guide.sh NEEDS TRAP LABELS slow)
