linelock_script(reference regs.sh)
linelock_script(reference-pages pages.sh)
