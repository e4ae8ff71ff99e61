/* linelock hdl */
#include "frontend/bridges/hdl/arguments.h"
#include "frontend/bridges/hdl/player.h"
#include "frontend/cli/command.h"

#include <string.h>

/* In the order of hdl_simulator, and then of player_language. */
static const char *target_names(size_t index) {
    static const char *const names[] = {"verilator", "iverilog", "ghdl", "verilog", "vhdl"};
    return index < IO_COUNT(names) ? names[index] : NULL;
}

enum { FIRST_PLAYER = HDL_GHDL + 1 };

static const flag_spec argument_options[] = {
    {"verilog-2005", .help = "keep iverilog out of SystemVerilog, for a design that uses its "
                             "keywords as names"},
    {"one-per-line", .help = "print each argument on a line, for a script to read"},
    {0},
};

static const flag_spec player_options[] = {
    {"player", 'o', FLAG_PATH, "FILE", "where to write it, by default linelock_decoder.v or .vhd",
     .writes = true},
    {0},
};

static int print_arguments(const flag_set *arguments, hdl_simulator simulator) {
    io_error error;
    io_paths words = {0};
    const bool by_line = flag_given(arguments, "one-per-line");
    bool found = hdl_arguments(simulator, flag_given(arguments, "verilog-2005"), &words, &error);
    for (size_t i = 0; found && !by_line && i < words.count; i++) {
        found = !strpbrk(words.items[i], " \t\n") ||
                io_fail(&error,
                        "%s: a shell would split this path; read the arguments with "
                        "--one-per-line",
                        words.items[i]);
    }
    for (size_t i = 0; found && i < words.count; i++) {
        printf("%s%c", words.items[i], by_line || i + 1 == words.count ? '\n' : ' ');
    }
    io_paths_free(&words);
    return found ? STATUS_OK : cli_report(&error);
}

static int write_player(const flag_set *arguments, player_language language) {
    io_error error;
    const char *path =
        flag_text(arguments, "player",
                  language == PLAYER_VHDL ? "linelock_decoder.vhd" : "linelock_decoder.v");
    const session_console console = {io_is_dash(path) ? stderr : stdout, stderr};
    run_session *session =
        session_open(arguments, arguments->operands[1], SESSION_SCRIPTED, console, &error);
    const io_status status = session && player_write(session, language, path, &error)
                                 ? session_finish(session, &error)
                                 : STATUS_BAD_INPUT;
    session_discard(session);
    if (status != STATUS_BAD_INPUT && !io_is_dash(path) && !flag_given(arguments, "quiet") &&
        !flag_given(arguments, "json")) {
        printf("Wrote the player to %s.\n", path);
    }
    return status == STATUS_BAD_INPUT ? cli_report(&error) : status;
}

static int hdl(const flag_set *arguments) {
    io_error error;
    const int target = flag_choose(target_names, "simulator", arguments->operands[0], &error);
    if (target < 0) {
        return cli_usage_error(arguments, "%s", error.message);
    }
    const bool is_player = target >= FIRST_PLAYER;
    for (size_t i = 0; i < arguments->value_count; i++) {
        if (flag_is_in(argument_options, &arguments->values[i]) == is_player) {
            return cli_usage_error(arguments, "--%s is not for %s%s",
                                   arguments->values[i].option->name, arguments->operands[0],
                                   is_player ? "" : "; the module takes flags in its FLAGS");
        }
    }
    if (!is_player && arguments->operand_count > 1) {
        return cli_usage_error(arguments, "only a player takes a vector; the module takes "
                                          "--vector in its FLAGS");
    }
    return is_player ? write_player(arguments, (player_language)(target - FIRST_PLAYER))
                     : print_arguments(arguments, (hdl_simulator)target);
}

const cli_command hdl_command = {
    .name = "hdl",
    .summary = "put a chip in an HDL simulator",
    .description =
        "With verilator, iverilog or ghdl, prints the arguments that add the module "
        "linelock_decoder to that simulator:\n\n"
        "  verilator --binary $(linelock hdl verilator) bench.sv\n"
        "  iverilog -o bench $(linelock hdl iverilog) bench.v && vvp bench\n"
        "  ghdl -a $(linelock hdl ghdl) bench.vhd && ghdl --elab-run bench\n\n"
        "With verilog or vhdl, it runs a vector or flags as `linelock run` does, and writes a "
        "player: one file with the same module, which repeats the recorded pins in any simulator.",
    .operands = "SIMULATOR [VECTOR]",
    .min_operands = 1,
    .max_operands = 2,
    .operand_choices = target_names,
    .groups = {{"Arguments", argument_options},
               {"Player", player_options},
               {"Player's board", session_board_options},
               {"Player's input", session_input_options},
               {"Player's script", session_script_options},
               {"Player's report", session_report_options}},
    .examples = {{"hdl iverilog", "Print the arguments for Icarus Verilog."},
                 {"hdl vhdl -s ntsc --frames 2 -o decoder.vhd",
                  "Write a player of two NTSC frames, for ModelSim, Questa or xsim."}},
    .run = hdl,
};
