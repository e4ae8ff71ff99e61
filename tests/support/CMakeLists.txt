# These need only the library and libc, so they also build for other processors.
add_library(test-scenes STATIC random.c scene.c)
target_include_directories(test-scenes PUBLIC ${PROJECT_SOURCE_DIR})
target_link_libraries(test-scenes PUBLIC linelock::linelock)

if(LINELOCK_HAVE_CHECK)
    add_library(test-support STATIC synthetic.c test.c)
    target_compile_definitions(test-support PUBLIC LINELOCK_SOURCE="${PROJECT_SOURCE_DIR}")
    target_link_libraries(test-support PUBLIC test-scenes linelock-frontend PkgConfig::CHECK)
endif()
