# Each NAME.c here is a libFuzzer target (see fuzz.h). Seed files may go in seeds/NAME/ and a
# dictionary in NAME.dict. `./dev fuzz NAME SECONDS` runs one.
#
# Without LINELOCK_FUZZ they are only compiled, so that they keep up with the code.

# The inputs in a short run, where the usual number would take more than a few seconds.
set(usual_runs 3000)
set(capture_runs 1000)
set(composite_runs 40)
set(film_runs 1000)
set(i2c_runs 500)
set(reader_runs 500)
set(saved_runs 1000)
set(samples_runs 200)
set(snapshot_runs 300)
set(usb_runs 300)
set(virtio_runs 1000)

file(GLOB sources CONFIGURE_DEPENDS *.c)
add_custom_target(fuzzers)
foreach(source ${sources})
    get_filename_component(name ${source} NAME_WE)
    if(NOT DEFINED ${name}_runs)
        set(${name}_runs ${usual_runs})
    endif()
    if(name STREQUAL "usb" AND NOT LINELOCK_HAVE_USBREDIR)
        set(needs USBREDIR)
    else()
        set(needs "")
    endif()
    if(LINELOCK_FUZZ)
        add_executable(fuzz-${name} ${source})
        target_link_options(fuzz-${name} PRIVATE -fsanitize=fuzzer)
        add_dependencies(fuzzers fuzz-${name})
        linelock_script(fuzz-${name} run.sh ARGUMENTS ${name} ${${name}_runs} NEEDS ${needs}
                        LABELS fuzz)
        set_tests_properties(fuzz-${name} PROPERTIES TIMEOUT 0)
    else()
        add_library(fuzz-${name} OBJECT ${source})
    endif()
    target_link_libraries(fuzz-${name} PRIVATE test-scenes linelock-frontend)
endforeach()
