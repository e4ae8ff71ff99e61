/* linelock exec */
#include "frontend/bridges/i2c_dev/exec.h"

#include "frontend/cli/command.h"
#include "frontend/cli/host.h"

enum { BUS = 1, MINOR_MAX = 0xFFFFF };

static int run_program(live *board, const flag_set *arguments, io_error *error) {
    const exec_plan plan = {
        .words = arguments->operands,
        .bus = (unsigned)flag_number(arguments, "bus", BUS),
        .gpiochip = (int)flag_number(arguments, "gpiochip", GPIOCHIP_FIRST_FREE),
        .claimed_address =
            flag_given(arguments, "claimed") ? ll_chip_address(ll_rig_chip(live_rig(board))) : 0,
        .only_preloads = flag_given(arguments, "preload"),
        .output_to_messages = live_takes_standard_output(arguments),
    };
    return exec_run(board, &plan, error);
}

static int exec(const flag_set *arguments) {
    if (flag_given(arguments, "preload") && flag_given(arguments, "gpiochip")) {
        return cli_usage_error(arguments, "--preload offers no gpiochip");
    }
    return live_host(arguments, run_program);
}

static const flag_spec options[] = {
    {"bus", 0, FLAG_NUMBER, "N", "the number in /dev/i2c-N (1)", .max = MINOR_MAX},
    {"gpiochip", 0, FLAG_NUMBER, "N",
     "the number in /dev/gpiochipN; by default the first that the machine lacks", .max = MINOR_MAX},
    {"claimed", .help = "answer as if a kernel driver held the chip's address"},
    {"preload", .help = "trap no system calls, and reach only dynamically linked programs"},
    {0},
};

const cli_command exec_command = {
    .name = "exec",
    .summary = "run a program with a live chip behind /dev/i2c-N",
    .description =
        "The program and its children share one chip, which runs by the wall clock while they do. "
        "They need no change and no privileges, and may be static or in any language. The lines 0, "
        "1 and 2 of /dev/gpiochipN are the chip's reset, power-down and interrupt.\n\n"
        "Diagnostics and the report go to standard error. The exit status is the program's; if "
        "that is 0, it is the run's own.",
    .operands = "-- PROGRAM [ARGUMENT...]",
    .min_operands = 1,
    .max_operands = FLAG_MANY_OPERANDS,
    .operands_end_options = true,
    .groups = {{"Device", options}, {"Bus", session_bus_options}, LIVE_GROUPS},
    .examples = {{"exec --chip tvp5150am1 --bus 9 -- i2cdetect -y 9", "Find the chip."},
                 {"exec --bus 9 -o out.y4m --save-vector run.json -- ./driver",
                  "Keep the pictures that a driver gets, and its traffic as a vector."},
                 {"exec -- gpioinfo linelock", "List the chip's lines."}},
    .run = exec,
};
