if(LINELOCK_HAVE_USBREDIR)
    linelock_sources(bridges LIBRARIES PkgConfig::USBREDIR)
endif()
