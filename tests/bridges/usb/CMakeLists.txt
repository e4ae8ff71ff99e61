# linux.sh is not here: it takes a virtual machine, and `./dev test-linux` runs it.
linelock_script(serve serve.sh NEEDS USBREDIR)

# linux.sh decodes /dev/vbi0 with this.
if(LINELOCK_HAVE_ZVBI)
    add_executable(decode-vbi decode_vbi.c)
    target_link_libraries(decode-vbi PRIVATE PkgConfig::ZVBI)
endif()
