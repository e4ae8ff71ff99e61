linelock_script(exec exec.sh NEEDS UMOCKDEV)
linelock_script(exec-trap trap.sh NEEDS UMOCKDEV TRAP)
linelock_script(guide-linux-programs guide-linux-programs.sh NEEDS UMOCKDEV)

if(LINELOCK_HAVE_UMOCKDEV)
    add_executable(fortified-reader fortified_reader.c)
    target_compile_options(fortified-reader PRIVATE -O2 -U_FORTIFY_SOURCE -D_FORTIFY_SOURCE=2
                                                    -fno-sanitize=all)
    target_link_options(fortified-reader PRIVATE -fno-sanitize=all)
endif()
