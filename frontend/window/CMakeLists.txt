# The scene needs no SDL, so the layer is never empty.
if(LINELOCK_HAVE_SDL2)
    linelock_sources(window LIBRARIES PkgConfig::SDL2)
else()
    linelock_sources(window scene/journal.c)
endif()
if(LINELOCK_HAVE_ZVBI)
    target_link_libraries(linelock-window PUBLIC PkgConfig::ZVBI)
endif()
