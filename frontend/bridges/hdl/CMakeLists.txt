# A simulator compiles these, so they are installed as sources.
if(LINELOCK_INSTALL)
    install(FILES linelock_decoder.sv linelock_dpi.c DESTINATION ${CMAKE_INSTALL_DATADIR}/linelock/hdl)
endif()

# Compiled here too, for the warnings and the linter.
add_library(linelock-dpi OBJECT linelock_dpi.c)
target_link_libraries(linelock-dpi PRIVATE linelock::linelock)
