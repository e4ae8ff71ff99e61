if(NOT LINELOCK_HAVE_UMOCKDEV)
    return()
endif()

linelock_sources(bridges calls.c master.c node.c LIBRARIES PkgConfig::UMOCKDEV)

# This goes into other people's programs, so it cannot have sanitizers.
add_library(linelock-preload MODULE preload/preload.c)
target_include_directories(linelock-preload PRIVATE ${PROJECT_SOURCE_DIR})
target_compile_definitions(linelock-preload PRIVATE _GNU_SOURCE)
target_compile_options(linelock-preload PRIVATE -fno-sanitize=all -U_FORTIFY_SOURCE)
target_link_options(linelock-preload PRIVATE -fno-sanitize=all)
# CPack complains of a library that has no version.
target_link_options(linelock-preload PRIVATE LINKER:-soname,liblinelock-preload.so.1)
target_link_libraries(linelock-preload PRIVATE Threads::Threads ${CMAKE_DL_LIBS})
set_target_properties(linelock-preload PROPERTIES
                      LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/preload)
add_dependencies(linelock-frontend linelock-preload)

if(LINELOCK_INSTALL)
    install(TARGETS linelock-preload DESTINATION ${CMAKE_INSTALL_LIBDIR}/linelock)
endif()
file(RELATIVE_PATH from_program ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR}/linelock)
configure_file(preload_path.c.in preload_path.c @ONLY)
linelock_sources(bridges ${CMAKE_CURRENT_BINARY_DIR}/preload_path.c)
