# find_package(linelock) gives the targets linelock::linelock (static), linelock::shared and,
# where the program was built too, linelock::rig and the firmware kits linelock::arduino,
# linelock::stm32, linelock::esp-idf and linelock::pico.
include("${CMAKE_CURRENT_LIST_DIR}/linelock-targets.cmake")
