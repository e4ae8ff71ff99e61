/* linelock run */
#include "frontend/cli/command.h"
#include "frontend/cli/hints.h"
#include "frontend/engine/rig/session.h"

#include <stdio.h>
#include <string.h>

static int run(const flag_set *arguments) {
    io_error error;
    run_session *session = session_open(arguments, arguments->operands[0], SESSION_SCRIPTED,
                                        (session_console){stdout, stderr}, &error);
    const char *meant =
        !session && arguments->operand_count ? cli_command_for(arguments->operands[0]) : NULL;
    if (meant && strcmp(meant, "run") != 0) {
        return cli_usage_error(arguments, "%s is not a vector; did you mean `linelock %s %s`?",
                               arguments->operands[0], meant, arguments->operands[0]);
    }
    if (!session || !session_run(session, &error)) {
        session_discard(session);
        return cli_report(&error);
    }
    io_status status = session_finish(session, &error);
    session_discard(session);
    if (status == STATUS_BAD_INPUT) {
        status = cli_report(&error);
    }
    if (arguments->operand_count == 0 && arguments->value_count == 0) {
        puts("\nTry `linelock run --log -o raster.png -o stream.656`, or `linelock run --help`.");
    }
    return status;
}

const cli_command run_command = {
    .name = "run",
    .summary = "run a vector, or flags that stand for one",
    .description =
        "Runs a chip and prints a short report.\n\n"
        "Without a vector, it makes the chip's quick-start writes or those of --write, waits for "
        "lock and the start of a frame, and then starts the film and the recording. Unless --write "
        "or --use is given, it also sets the slicer up for the services of --vbi.",
    .operands = "[VECTOR]",
    .max_operands = 1,
    .groups = {{"Board", session_board_options},
               {"Input", session_input_options},
               {"Script", session_script_options},
               {"Files", session_output_options},
               {"Report", session_report_options}},
    .examples =
        {
            {"run -o raster.png", "Decode colour bars, and draw a whole frame with its blanking."},
            {"run -p film.y4m -o stream.656", "Turn a film into a BT.656 stream."},
            {"run -s ntsc -w \"03=0D 0D=40\" --log", "See what some register writes do."},
            {"run -s ntsc --vbi cc=Hello -o cc.scc", "Send a caption, and save what is sliced."},
            {"run --fault signal-loss,after=2,frames=3 -o lost.656", "Pull the plug for a while."},
            {"run bug.json --json", "Run a vector, and report as JSON."},
        },
    .run = run,
};
