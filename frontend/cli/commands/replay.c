/* linelock replay */
#include "frontend/engine/replay/replay.h"
#include "frontend/cli/command.h"

const cli_command replay_command = {
    .name = "replay",
    .summary = "run a real bus log or a driver's table, explain it and compare its reads",
    .description = "Reads a C or Arduino driver, a Verilog or VHDL ROM, a list of registers and "
                   "values, i2cset lines, an i2cdump, "
                   "Linux's trace events or debug lines, the I2C export of sigrok or Saleae, or a "
                   "capture of SCL and SDA. Sends the same "
                   "traffic to a chip, says what each access means, and where the chip answers "
                   "otherwise than the log. The exit status is then 1.\n\n"
                   "Where the file can be read in two ways, it stops with status 2 and names the "
                   "flag that chooses. "
                   "Give the signal that the real chip had, or its status will differ.",
    .operands = "LOG",
    .min_operands = 1,
    .max_operands = 1,
    .groups = REPLAY_FLAG_GROUPS,
    .examples = {{"replay init.c -s ntsc -o raster.png",
                  "See what a driver's register table gives."},
                 {"replay driver.c --play camera_init -D PAL=1",
                  "Follow one function of a whole driver."},
                 {"replay bus.txt --save-vector bug.json", "Turn a capture into a vector."}},
    .tool = replay_tool,
};
