#include "frontend/engine/encode/encode.h"
#include "frontend/cli/command.h"

const cli_command encode_command = {
    .name = "encode",
    .summary = "write a picture as sampled composite video",
    .description = "Writes what a chip is sent with --encoded: 27 million samples a second, with "
                   "blanking at zero and a volt at full scale.",
    .groups = {{"Signal", encode_signal_flags}, {"Files", encode_file_flags}},
    .examples = {{"encode -s secam -o bars.s16", "Make ten frames of SECAM colour bars."},
                 {"encode --noise-mv 40 --jitter-clocks 16 -o tape.u8",
                  "Make a poor tape, in bytes."}},
    .tool = encode_tool,
};
