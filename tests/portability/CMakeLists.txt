add_executable(hash-sessions sessions.c)
target_link_libraries(hash-sessions PRIVATE test-scenes)
linelock_script(portability-powerpc cross.sh ARGUMENTS powerpc qemu-ppc LABELS route)
linelock_script(portability-aarch64 cross.sh ARGUMENTS aarch64 qemu-aarch64 kernels LABELS route)

# For `./dev same-bits`, which takes too long to be a test.
add_executable(hash-vectors vectors.c)
target_link_libraries(hash-vectors PRIVATE linelock-frontend)
