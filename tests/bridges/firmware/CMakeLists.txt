# It links the library, which a sanitizer would upset.
linelock_script(guide-bare-metal guide-bare-metal.sh LABELS slow)

set(example ${PROJECT_SOURCE_DIR}/docs/examples/bare-metal)
add_executable(example-camera ${example}/camera.c ${example}/test_camera.c)
target_link_libraries(example-camera PRIVATE linelock::linelock)
linelock_test(example-bare-metal COMMAND example-camera)

linelock_script(kits kits.sh NEEDS KITS LABELS slow)
linelock_script(guide-kits guides.sh NEEDS KITS LABELS slow)

# The scripts build these from an installed copy. Here they meet the warnings and the linter.
if(LINELOCK_HAVE_KITS)
    set(examples ${PROJECT_SOURCE_DIR}/docs/examples/firmware)
    foreach(kit esp-idf pico stm32)
        add_library(firmware-${kit} OBJECT ${kit}.c ${examples}/${kit}.c)
        target_link_libraries(firmware-${kit} PRIVATE linelock::${kit})
    endforeach()
    target_sources(firmware-stm32 PRIVATE camera-port.c ${examples}/camera-port.c)

    # benchmark_example(KIT MACRO SOURCE): a program for tests/bench/firmware.c to time.
    function(benchmark_example kit macro source)
        if(TARGET benchmark AND NOT LINELOCK_SANITIZE AND NOT LINELOCK_FUZZ)
            add_executable(example-${kit} ${source})
            target_link_libraries(example-${kit} PRIVATE linelock::${kit})
            add_dependencies(benchmark example-${kit})
            target_compile_definitions(benchmark PRIVATE ${macro}="$<TARGET_FILE:example-${kit}>")
        endif()
    endfunction()
    benchmark_example(stm32 LINELOCK_STM32_EXAMPLE ${examples}/stm32.c)

    include(CheckLanguage)
    check_language(CXX)
    if(CMAKE_CXX_COMPILER AND NOT LINELOCK_SANITIZE AND NOT LINELOCK_FUZZ)
        enable_language(CXX)
        add_library(firmware-arduino OBJECT arduino.cpp)
        target_link_libraries(firmware-arduino PRIVATE linelock::arduino)
        target_compile_options(firmware-arduino PRIVATE ${warnings})
        file(GENERATE OUTPUT sketch.cpp CONTENT "#include \"${examples}/arduino.ino\"\n")
        benchmark_example(arduino LINELOCK_ARDUINO_EXAMPLE ${CMAKE_CURRENT_BINARY_DIR}/sketch.cpp)
    endif()
endif()
