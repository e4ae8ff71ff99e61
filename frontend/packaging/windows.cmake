# What the library needs on Windows.

# A DLL takes no notice of visibility, so its exports are listed: the functions marked LL_API.
file(GLOB headers CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/emu/include/linelock/*.h)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${headers})
set(exports "EXPORTS\n")
foreach(header ${headers})
    file(READ ${header} text)
    string(REGEX MATCHALL "\nLL_API [^(;]*" declarations "${text}")
    foreach(declaration ${declarations})
        string(REGEX MATCH "ll_[a-z0-9_]+$" name "${declaration}")
        string(APPEND exports "    ${name}\n")
    endforeach()
endforeach()
file(GENERATE OUTPUT ${PROJECT_BINARY_DIR}/linelock.def CONTENT "${exports}")
target_sources(linelock-shared PRIVATE ${PROJECT_BINARY_DIR}/linelock.def)

if(CMAKE_C_COMPILER_ID STREQUAL "GNU")
    # There gcc spills AVX registers to a stack that it has not aligned for them. The assembler can
    # make that harmless; otherwise the vector kernels are left out.
    include(CheckCCompilerFlag)
    check_c_compiler_flag(-Wa,-muse-unaligned-vector-move LINELOCK_HAVE_UNALIGNED_MOVES)
    if(LINELOCK_HAVE_UNALIGNED_MOVES)
        target_compile_options(linelock-objects PRIVATE -Wa,-muse-unaligned-vector-move)
    else()
        target_compile_definitions(linelock-objects PRIVATE LL_PORTABLE)
    endif()
    # MinGW's own printf() is used, but gcc would check formats against Microsoft's.
    target_compile_options(linelock-objects PRIVATE -Wno-format)
    target_link_options(linelock-shared PRIVATE -static-libgcc)
endif()
