# Each NAME.c here is a libFuzzer target (see fuzz.h). Seed files may go in seeds/NAME/ and a
# dictionary in NAME.dict. `./dev fuzz NAME SECONDS` runs one.
#
# Without LINELOCK_FUZZ they are only compiled, so that they keep up with the code.
file(GLOB sources CONFIGURE_DEPENDS *.c)
add_custom_target(fuzzers)
foreach(source ${sources})
    get_filename_component(name ${source} NAME_WE)
    if(LINELOCK_FUZZ)
        add_executable(fuzz-${name} ${source})
        target_link_options(fuzz-${name} PRIVATE -fsanitize=fuzzer)
        add_dependencies(fuzzers fuzz-${name})
        linelock_script(fuzz-${name} run.sh ARGUMENTS ${name} LABELS fuzz)
        set_tests_properties(fuzz-${name} PROPERTIES TIMEOUT 0)
    else()
        add_library(fuzz-${name} OBJECT ${source})
    endif()
    target_link_libraries(fuzz-${name} PRIVATE linelock-frontend)
endforeach()
