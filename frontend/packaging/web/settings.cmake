# Read before the project's own build files, in both builds for the browser.
add_compile_options(-msimd128)

# The shared libraries are never built, but must not take the names of the static ones.
set_property(GLOBAL PROPERTY TARGET_SUPPORTS_SHARED_LIBS TRUE)

# Only the libraries that were built for WebAssembly can be found. Any other counts as absent.
set(ENV{PKG_CONFIG_LIBDIR} ${LINELOCK_WEB_LIBRARIES}/lib/pkgconfig)
set(ENV{PKG_CONFIG_PATH} "")
list(APPEND CMAKE_FIND_ROOT_PATH ${LINELOCK_WEB_LIBRARIES})

# emcc takes longer to start than most files take to compile, so this calls its clang directly.
execute_process(COMMAND ${CMAKE_C_COMPILER} --cflags OUTPUT_VARIABLE flags OUTPUT_STRIP_TRAILING_WHITESPACE)
file(WRITE ${PROJECT_BINARY_DIR}/empty.c "")
execute_process(COMMAND ${CMAKE_C_COMPILER} -v -E ${PROJECT_BINARY_DIR}/empty.c
                OUTPUT_QUIET ERROR_VARIABLE verbose)
if(flags AND verbose MATCHES "(/[^ \"'\n]*/clang[-0-9]*)\"? -target")
    set(CMAKE_C_COMPILE_OBJECT
        "${CMAKE_MATCH_1} ${flags} <DEFINES> <INCLUDES> <FLAGS> -o <OBJECT> -c <SOURCE>")
endif()
