if(LINELOCK_HAVE_LINUX)
    linelock_sources(bridges)
endif()
