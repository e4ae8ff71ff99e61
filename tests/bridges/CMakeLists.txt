linelock_script(live-window window.sh NEEDS UMOCKDEV USBREDIR SDL2)
linelock_add_folders()
