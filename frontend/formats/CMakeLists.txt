linelock_sources(formats)

# For sigrok's sessions and SignalTap's files.
foreach(library ZIP:libzip EXPAT:expat)
    string(REPLACE ":" ";" library ${library})
    list(GET library 0 name)
    linelock_optional_library(${library})
    if(LINELOCK_HAVE_${name})
        target_link_libraries(linelock-layer INTERFACE PkgConfig::${name})
    endif()
endforeach()
