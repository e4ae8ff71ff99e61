linelock_sources(choices.c completion.c help.c manual.c options.c)

add_executable(linelock main.c)
target_include_directories(linelock PRIVATE ${PROJECT_BINARY_DIR}/generated)
target_compile_definitions(linelock PRIVATE LINELOCK_VERSION="${PROJECT_VERSION}")
target_link_libraries(linelock PRIVATE linelock-frontend)
set_target_properties(linelock PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
