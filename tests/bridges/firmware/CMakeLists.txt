# It links the library, which a sanitizer would upset.
linelock_script(guide-bare-metal guide-bare-metal.sh LABELS slow)

set(example ${PROJECT_SOURCE_DIR}/docs/examples/bare-metal)
add_executable(example-camera ${example}/camera.c ${example}/test_camera.c)
target_link_libraries(example-camera PRIVATE linelock::linelock)
linelock_test(example-bare-metal COMMAND example-camera)
