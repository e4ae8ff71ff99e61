linelock_sources(engine)

# The rig: this layer and those below it. It is only a shared library, so that their inner names
# cannot clash with those of a user's firmware.
add_library(linelock-rig SHARED)
add_library(linelock::rig ALIAS linelock-rig)
foreach(layer base platform video formats engine)
    target_sources(linelock-rig PRIVATE $<TARGET_OBJECTS:linelock-${layer}>)
endforeach()
target_link_libraries(linelock-rig PUBLIC linelock-shared PRIVATE $<BUILD_INTERFACE:linelock-layer>)
target_include_directories(linelock-rig INTERFACE
    $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
set_target_properties(linelock-rig PROPERTIES EXPORT_NAME rig VERSION ${PROJECT_VERSION}
    SOVERSION ${PROJECT_VERSION_MAJOR} LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}
    INSTALL_RPATH $ORIGIN)
