# The command `linelock hdl`.
linelock_sources(bridges arguments.c player.c)
file(RELATIVE_PATH from_program ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR}/linelock)
configure_file(library_path.c.in library_path.c @ONLY)
linelock_sources(bridges ${CMAKE_CURRENT_BINARY_DIR}/library_path.c)

# What simulators load: the model with its DPI-C functions, and a module each for the other two.
add_library(linelock-hdl SHARED decoder.c dpi.c)
add_library(linelock-ghdl MODULE vhpi.c)
add_library(linelock-vpi MODULE vpi.c)
target_link_libraries(linelock-hdl PUBLIC linelock::rig)
target_link_libraries(linelock-vpi PRIVATE linelock-hdl)
target_link_libraries(linelock-ghdl PRIVATE linelock-hdl)
foreach(library linelock-hdl linelock-ghdl linelock-vpi)
    target_include_directories(${library} PRIVATE ${PROJECT_SOURCE_DIR})
    target_compile_definitions(${library} PRIVATE _GNU_SOURCE)
    set_target_properties(${library} PROPERTIES C_VISIBILITY_PRESET hidden
        LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/hdl INSTALL_RPATH "$ORIGIN;$ORIGIN/..")
endforeach()
set_target_properties(linelock-hdl PROPERTIES SOVERSION ${PROJECT_VERSION_MAJOR})
set_target_properties(linelock-vpi PROPERTIES PREFIX "" OUTPUT_NAME linelock SUFFIX .vpi)
set_target_properties(linelock-ghdl PROPERTIES PREFIX "" OUTPUT_NAME ghdl)
add_dependencies(linelock-frontend linelock-ghdl linelock-vpi)

# A simulator compiles these, so they are installed as sources.
file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR} ${PROJECT_BINARY_DIR}/share/linelock/hdl SYMBOLIC)
if(LINELOCK_INSTALL)
    install(FILES linelock_decoder.sv linelock_decoder.v linelock_decoder.vhd linelock_dpi.c
                  player.v.in player.vhd.in
            DESTINATION ${CMAKE_INSTALL_DATADIR}/linelock/hdl)
    install(TARGETS linelock-hdl linelock-ghdl linelock-vpi
            LIBRARY DESTINATION ${CMAKE_INSTALL_LIBDIR}/linelock NAMELINK_SKIP)
endif()

# Compiled here too, for the warnings and the linter.
add_library(linelock-dpi OBJECT linelock_dpi.c)
target_link_libraries(linelock-dpi PRIVATE linelock::linelock)
