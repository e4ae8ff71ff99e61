# Only packaging/web/ links these. They are compiled everywhere, for the warnings and the linter.
file(GLOB sources CONFIGURE_DEPENDS *.c)
add_library(linelock-browser OBJECT ${sources})
target_link_libraries(linelock-browser PRIVATE linelock-layer)
