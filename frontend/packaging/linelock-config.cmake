# find_package(linelock) gives the targets linelock::linelock (static) and linelock::shared.
include("${CMAKE_CURRENT_LIST_DIR}/linelock-targets.cmake")
