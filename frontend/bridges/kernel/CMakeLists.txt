if(NOT LINELOCK_HAVE_LINUX)
    return()
endif()

linelock_sources(bridges channels.c loop.c timeline.c)

# guest/ is built on the user's machine, for the kernel that is fetched there.
file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/guest ${PROJECT_BINARY_DIR}/share/linelock/kernel SYMBOLIC)
if(LINELOCK_INSTALL)
    install(DIRECTORY guest/ DESTINATION ${CMAKE_INSTALL_DATADIR}/linelock/kernel)
endif()
