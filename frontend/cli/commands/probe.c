/* linelock probe */
#include "frontend/bridges/probe/probe.h"

#include "frontend/cli/command.h"
#include "frontend/cli/signals.h"
#include "frontend/engine/flags/tables.h"

static int probe(const flag_set *arguments) {
    io_error error;
    const probe_console console = {stdin, stdout, stderr, cli_defer_signals, cli_interrupted};
    const io_status status = probe_run(arguments, &console, &error);
    return status == STATUS_BAD_INPUT ? cli_report(&error) : status;
}

const cli_command probe_command = {
    .name = "probe",
    .summary = "put questions to a real chip, and compare the model's answers",
    .description =
        "Runs a vector's bus steps on a real TVP5150A, TVP5150AM1 or TVP5151 behind /dev/i2c-N, "
        "and "
        "on the model. Without a vector it asks about each assumption that shows over I2C. Give "
        "--bus and --address, and describe the signal that the real chip has.\n\n"
        "It checks the chip's identity, refuses an address that a kernel driver holds, asks before "
        "it writes, loads no firmware, and puts the registers back. It has not yet met a real "
        "chip.\n\n"
        "The exit status is 1 if an answer differs. `linelock replay` reads the result.",
    .operands = "[VECTOR]",
    .max_operands = 1,
    .groups = {{"Probe", probe_options},
               {"Board", session_board_options},
               {"Signal", session_input_options}},
    .examples = {{"probe --bus 1 --address 5C --standard ntsc",
                  "Ask a TVP5150AM1 that has an NTSC signal."}},
    .run = probe,
};
