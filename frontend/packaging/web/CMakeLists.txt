# The static site. One module holds the window and the commands that the page runs.
set(cli ${PROJECT_SOURCE_DIR}/frontend/cli)
set(browser ${PROJECT_SOURCE_DIR}/frontend/window/browser)

file(GLOB sources CONFIGURE_DEPENDS ${cli}/*.c)
list(FILTER sources EXCLUDE REGEX "/(host|main)\\.c$")
add_library(linelock-web-cli STATIC ${sources})
target_link_libraries(linelock-web-cli PUBLIC linelock-frontend)

set(commands)
foreach(name inspect replay test)
    list(APPEND commands ${cli}/commands/${name}.c)
    string(APPEND listed "COMMAND(${name})\n")
endforeach()
file(GENERATE OUTPUT ${CMAKE_CURRENT_BINARY_DIR}/commands.inc CONTENT "${listed}")

# Optimising again at link time takes longer than compiling, and gains little.
set(link_options -O1 -g0 -sASSERTIONS=0 -sALLOW_MEMORY_GROWTH -sTOTAL_STACK=4MB --js-library=${browser}/imports.js)

add_executable(linelock ${cli}/main.c ${commands} $<TARGET_OBJECTS:linelock-browser>)
target_include_directories(linelock PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
target_compile_definitions(linelock PRIVATE LINELOCK_VERSION="${PROJECT_VERSION}")
target_link_libraries(linelock PRIVATE linelock-web-cli -lworkerfs.js)
target_link_options(linelock PRIVATE ${link_options} -sMODULARIZE -sEXPORT_ES6 -sENVIRONMENT=worker
    -sINVOKE_RUN=0 -sDYNAMIC_EXECUTION=0 -sEXPORTED_RUNTIME_METHODS=FS,callMain,ccall
    "SHELL:--embed-file ${PROJECT_SOURCE_DIR}/vectors@/program/share/linelock/vectors")
file(GLOB_RECURSE vectors CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/vectors/*)
set_target_properties(linelock PROPERTIES LINK_DEPENDS "${browser}/imports.js;${vectors}")

add_custom_target(linelock-site DEPENDS linelock
    COMMAND ${CMAKE_COMMAND} -E copy_directory ${browser}/site ${LINELOCK_SITE}
    COMMAND ${CMAKE_COMMAND} -E copy linelock.js linelock.wasm ${LINELOCK_WEB_LIBRARIES}/notices.txt
            ${LINELOCK_SITE})

# For Node, to compare every vector's pins with those of a native build.
add_executable(hash-vectors EXCLUDE_FROM_ALL ${PROJECT_SOURCE_DIR}/tests/portability/vectors.c)
target_link_libraries(hash-vectors PRIVATE linelock-web-cli)
target_link_options(hash-vectors PRIVATE ${link_options} -sEXIT_RUNTIME -sSINGLE_FILE -lnodefs.js
    "SHELL:--pre-js ${PROJECT_SOURCE_DIR}/tests/portability/mount.js")
