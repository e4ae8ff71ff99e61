linelock_script(sweep sweep.sh ARGUMENTS $<TARGET_FILE:swept-driver>)
add_executable(swept-driver driver.c)
target_link_libraries(swept-driver PRIVATE linelock::rig)
