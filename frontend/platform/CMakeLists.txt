linelock_sources(platform)

# Only the ways from the program and the rig to their data are built in, so an installed copy can be
# moved.
file(RELATIVE_PATH from_program ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_DATADIR}/linelock)
file(RELATIVE_PATH from_library ${CMAKE_INSTALL_FULL_LIBDIR} ${CMAKE_INSTALL_FULL_DATADIR}/linelock)
target_compile_definitions(linelock-platform PRIVATE LINELOCK_DATA_FROM_PROGRAM="${from_program}"
                                                     LINELOCK_DATA_FROM_LIBRARY="${from_library}")

file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/share/linelock)
file(CREATE_LINK ${PROJECT_SOURCE_DIR}/vectors ${PROJECT_BINARY_DIR}/share/linelock/vectors SYMBOLIC)
