linelock_script(probe probe.sh NEEDS TRAP LABELS long)
linelock_script(guide-probe guide.sh NEEDS TRAP LABELS slow)
