# find_package(linelock) gives the targets linelock::linelock (static), linelock::shared and,
# where the program was built too, linelock::rig.
include("${CMAKE_CURRENT_LIST_DIR}/linelock-targets.cmake")
