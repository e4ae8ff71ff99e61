# linux.sh is not here: it takes a virtual machine, and `./dev test-linux` runs it.
linelock_script(exec exec.sh NEEDS UMOCKDEV)
linelock_script(serve serve.sh NEEDS USBREDIR)
linelock_script(live-window window.sh NEEDS UMOCKDEV USBREDIR SDL2)

if(LINELOCK_HAVE_UMOCKDEV)
    add_executable(fortified-reader fortified_reader.c)
    target_compile_options(fortified-reader PRIVATE -O2 -U_FORTIFY_SOURCE -D_FORTIFY_SOURCE=2
                                                    -fno-sanitize=all)
    target_link_options(fortified-reader PRIVATE -fno-sanitize=all)
endif()

# These run the commands of a guide page. Two of them link the library, which a sanitizer would upset.
linelock_script(guide-linux-programs guide-linux-programs.sh NEEDS UMOCKDEV)
linelock_script(guide-bare-metal guide-bare-metal.sh LABELS slow)
linelock_script(guide-fpga guide-fpga.sh LABELS slow)

set(example ${PROJECT_SOURCE_DIR}/docs/examples/bare-metal)
add_executable(example-camera ${example}/camera.c ${example}/test_camera.c)
target_link_libraries(example-camera PRIVATE linelock::linelock)
linelock_test(example-bare-metal COMMAND example-camera)

# linux.sh decodes /dev/vbi0 with this.
if(LINELOCK_HAVE_ZVBI)
    add_executable(decode-vbi decode_vbi.c)
    target_link_libraries(decode-vbi PRIVATE PkgConfig::ZVBI)
endif()
