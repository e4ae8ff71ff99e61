# What `cmake --install` and `cpack` deliver. No installed file holds the prefix, so the whole tree
# can be moved.
include(CMakePackageConfigHelpers)

add_custom_target(linelock-product ALL)
add_dependencies(linelock-product linelock-static linelock-shared)

# ---- The library ----

install(TARGETS linelock-static linelock-shared EXPORT linelock)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/emu/include/linelock TYPE INCLUDE)

set(cmake_folder ${CMAKE_INSTALL_LIBDIR}/cmake/linelock)
write_basic_package_version_file(linelock-config-version.cmake COMPATIBILITY SameMajorVersion)
install(EXPORT linelock NAMESPACE linelock:: FILE linelock-targets.cmake DESTINATION ${cmake_folder})
install(FILES linelock-config.cmake ${CMAKE_CURRENT_BINARY_DIR}/linelock-config-version.cmake
        DESTINATION ${cmake_folder})

file(RELATIVE_PATH headers_from_library ${CMAKE_INSTALL_FULL_LIBDIR} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(linelock.pc.in linelock.pc @ONLY)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/linelock.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

# ---- The rig and the program ----

if(LINELOCK_PROGRAM)
    get_property(kits GLOBAL PROPERTY linelock_kits)
    add_dependencies(linelock-product ${kits} linelock-rig linelock)
    install(TARGETS linelock-rig EXPORT linelock)
    install(DIRECTORY ${PROJECT_SOURCE_DIR}/frontend/engine/include/linelock TYPE INCLUDE)
    configure_file(linelock-rig.pc.in linelock-rig.pc @ONLY)
    install(FILES ${CMAKE_CURRENT_BINARY_DIR}/linelock-rig.pc
            DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
    install(TARGETS linelock)

    set(data ${CMAKE_INSTALL_DATADIR}/linelock)
    file(GLOB schemas CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/frontend/engine/vector/*.schema.json)
    install(FILES ${schemas} DESTINATION ${data})
    install(DIRECTORY ${PROJECT_SOURCE_DIR}/vectors DESTINATION ${data})
    install(DIRECTORY ${PROJECT_SOURCE_DIR}/docs TYPE DOC)
    install(FILES ${PROJECT_SOURCE_DIR}/README.md TYPE DOC)
    # The manual links to vectors as they lie in the checkout.
    file(RELATIVE_PATH data_from_manual ${CMAKE_INSTALL_FULL_DOCDIR} ${CMAKE_INSTALL_FULL_DATADIR})
    file(CREATE_LINK ${data_from_manual}/linelock/vectors ${CMAKE_CURRENT_BINARY_DIR}/vectors SYMBOLIC)
    install(FILES ${CMAKE_CURRENT_BINARY_DIR}/vectors TYPE DOC)

    # The program writes its own man page and completion script.
    if(NOT CMAKE_CROSSCOMPILING OR CMAKE_CROSSCOMPILING_EMULATOR)
        add_custom_command(OUTPUT linelock.1 linelock.bash DEPENDS linelock
                           COMMAND linelock manual > linelock.1
                           COMMAND linelock completion > linelock.bash)
        add_custom_target(linelock-manuals DEPENDS linelock.1 linelock.bash)
        add_dependencies(linelock-product linelock-manuals)
        install(FILES ${CMAKE_CURRENT_BINARY_DIR}/linelock.1
                DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
        install(FILES ${CMAKE_CURRENT_BINARY_DIR}/linelock.bash RENAME linelock
                DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
    endif()
endif()

# ---- The Debian package ----

if(top_level)
    set(CPACK_GENERATOR DEB)
    set(CPACK_STRIP_FILES ON)
    set(CPACK_PACKAGE_CONTACT "The linelock project")
    set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
    set(CPACK_DEBIAN_PACKAGE_SECTION electronics)
    set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
        "Video and I2C traffic go in; BT.656 and the other pins come out. This package
holds the program, the C libraries, the firmware kits, the HDL modules, test
vectors and lessons.")
    set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
    set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
    set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "ffmpeg, fonts-dejavu-core, umockdev")
    include(CPack)
endif()
