if(NOT LINELOCK_HAVE_LINUX)
    return()
endif()

file(RELATIVE_PATH from_program ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR}/linelock)
configure_file(preload_path.c.in preload_path.c @ONLY)
linelock_sources(bridges calls.c environment.c exec.c master.c
                 ${CMAKE_CURRENT_BINARY_DIR}/preload_path.c)

# preload/NAME.c goes into other people's programs, so it cannot have sanitizers.
function(add_preload_library name)
    set(target linelock-${name})
    add_library(${target} MODULE preload/${name}.c)
    target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR})
    target_compile_definitions(${target} PRIVATE _GNU_SOURCE)
    target_compile_options(${target} PRIVATE -fno-sanitize=all -U_FORTIFY_SOURCE
                                             $<$<C_COMPILER_ID:GNU>:-Wno-attribute-alias>)
    # CPack complains of a library that has no version.
    target_link_options(${target} PRIVATE -fno-sanitize=all LINKER:-soname,lib${target}.so.1)
    target_link_libraries(${target} PRIVATE Threads::Threads ${CMAKE_DL_LIBS})
    set_target_properties(${target} PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/preload)
    add_dependencies(linelock-frontend ${target})
    if(LINELOCK_INSTALL)
        install(TARGETS ${target} DESTINATION ${CMAKE_INSTALL_LIBDIR}/linelock)
    endif()
endfunction()

# The trap knows two processors, and needs the headers of Linux 5.10.
include(CheckCSourceCompiles)
check_c_source_compiles([[
    #include <linux/gpio.h>
    #include <linux/seccomp.h>
    #include <sys/syscall.h>
    #if !(defined __x86_64__ || defined __AARCH64EL__) || !defined __LP64__
    #error
    #endif
    int main(void) { return SECCOMP_ADDFD_FLAG_SETFD + GPIO_V2_LINES_MAX + SYS_close_range; }
]] LINELOCK_HAVE_TRAP)
target_compile_definitions(linelock-bridges PRIVATE LINELOCK_HAVE_TRAP=$<BOOL:${LINELOCK_HAVE_TRAP}>)
if(LINELOCK_HAVE_TRAP)
    file(GLOB sources CONFIGURE_DEPENDS trap/*.c)
    linelock_sources(bridges gpiochip.c ${sources})
    add_preload_library(shortcut)
endif()

if(LINELOCK_HAVE_UMOCKDEV)
    linelock_sources(bridges preloaded.c LIBRARIES PkgConfig::UMOCKDEV)
    add_preload_library(preload)
endif()
