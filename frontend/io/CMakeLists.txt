linelock_sources()

# Only the way from the program to its data is built in, so an installed copy can be moved.
file(RELATIVE_PATH data ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_DATADIR}/linelock)
target_compile_definitions(linelock-frontend PRIVATE LINELOCK_DATA_FROM_PROGRAM="${data}")

file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/share/linelock)
file(CREATE_LINK ${PROJECT_SOURCE_DIR}/vectors ${PROJECT_BINARY_DIR}/share/linelock/vectors SYMBOLIC)
