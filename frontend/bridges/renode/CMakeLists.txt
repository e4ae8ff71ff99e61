# Renode compiles the plug-in itself, so it is installed as source.
if(LINELOCK_INSTALL)
    install(FILES Linelock.cs DESTINATION ${CMAKE_INSTALL_DATADIR}/linelock/renode)
endif()
