# The viewer. Each shell is a folder with a CMakeLists.txt of its own.
file(GLOB sources CONFIGURE_DEPENDS scene/*.c source/*.c viewer/*.c draw/*.c)
linelock_sources(window ${sources} LIBRARIES $<TARGET_NAME_IF_EXISTS:PkgConfig::ZVBI>)
linelock_add_folders()
