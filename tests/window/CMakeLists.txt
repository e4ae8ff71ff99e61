linelock_suite(view LIBRARIES PkgConfig::ZVBI NEEDS SDL2 ZVBI LABELS long)
linelock_script(view-command command.sh NEEDS SDL2)
linelock_script(view-display display.sh NEEDS SDL2)
linelock_add_folders()
