if(LINELOCK_HAVE_SDL2)
    linelock_sources(window LIBRARIES PkgConfig::SDL2)
endif()
