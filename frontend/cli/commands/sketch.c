#include "frontend/bridges/firmware/sketch.h"
#include "frontend/cli/command.h"

const cli_command sketch_command = {
    .name = "sketch",
    .summary = "turn an Arduino sketch into C++, as its IDE does",
    .description = "Joins the files, includes Arduino.h, and declares every function before the "
                   "first one. A sketch needs this if it calls a function above its definition. "
                   "Compile the result with `pkg-config --cflags --libs linelock-arduino`.",
    .operands = "FILE.ino...",
    .min_operands = 1,
    .max_operands = FLAG_MANY_OPERANDS,
    .examples = {{"sketch camera.ino > camera.cpp", "Make a file for the C++ compiler."}},
    .tool = sketch_tool,
};
