/* linelock replay */
#include "frontend/base/json_writer.h"
#include "frontend/cli/command.h"
#include "frontend/engine/replay/player.h"
#include "frontend/platform/input.h"

#include <string.h>

static const flag_spec log_options[] = {
    {"kind", 0, FLAG_CHOICE, "KIND", "the kind of log, if it is not recognised",
     .choices = bus_format_name},
    {"sample-rate", 0, FLAG_REAL, "HZ", "the rate of sigrok's sample numbers, to replay in time",
     .min = 1, .max = 10000000000},
    {"assumptions", .help = "list the assumptions that the run leaned on"},
    {"strict", .help = "fail on a driver error"},
    {"json", .help = "report the counts and differences as JSON, and the rest on standard error"},
    {0},
};

static bool read_log(const flag_set *arguments, bus_log *log, io_error *error) {
    io_text *text = io_text_open(arguments->operands[0], error);
    bus_reading reading = {(bus_format)flag_number(arguments, "kind", BUS_FORMAT_COUNT),
                           flag_real(arguments, "sample-rate", 0)};
    bool ok = text && bus_log_read(text, reading, log, error);
    io_text_close(text);
    return ok;
}

/* The address that the chip has in the log: the first of its own that was not refused. 0 if the log
 * names none of them. */
static uint8_t find_address(const bus_log *log, const ll_model_info *info) {
    uint8_t refused = 0;
    for (size_t i = 0; i < log->entries.count; i++) {
        const bus_entry *entry = &log->entries.items[i];
        if (entry->address == BUS_ANY_ADDRESS && entry->action != BUS_SLEEP) {
            return info->addresses[0];
        }
        if (!memchr(info->addresses, entry->address, info->address_count)) {
            continue;
        }
        if (entry->answer != BUS_UNANSWERED) {
            return entry->address;
        }
        refused = entry->address;
    }
    return refused;
}

static const flag_spec *address_option(void) {
    const flag_spec *option = session_board_options;
    while (strcmp(option->name, "address") != 0) {
        option++;
    }
    return option;
}

/* Straps the chip as the log has it, unless the user says otherwise. */
static bool add_address(flag_set *arguments, const bus_log *log, char text[3], io_error *error) {
    const ll_model_info *info =
        ll_model_describe(ll_model_at((size_t)flag_number(arguments, "chip", 0)));
    if (flag_given(arguments, "restore") || flag_given(arguments, "address")) {
        return true;
    }
    uint8_t address = find_address(log, info);
    if (address == 0) {
        return io_fail(error,
                       "%s: nothing in it is sent to a %s, whose first address is %02Xh; name the "
                       "chip with --chip",
                       arguments->operands[0], info->name, info->addresses[0]);
    }
    snprintf(text, 3, "%02X", address);
    arguments->values[arguments->value_count++] = (flag_value){address_option(), text, address};
    return true;
}

static void print_tally(FILE *stream, const bus_log *log, const replay_tally *tally) {
    fprintf(stream, "Replayed %zu transfer%s from a %s", tally->transfers,
            tally->transfers == 1 ? "" : "s", bus_format_name(log->format));
    if (tally->foreign) {
        fprintf(stream, ", and left out %zu to other devices", tally->foreign);
    }
    if (tally->compared) {
        fprintf(stream, ". Of %zu answers in the log, %zu differ from the model's", tally->compared,
                tally->differing);
    }
    fputs(".\n", stream);
    fflush(stream);
}

static void put_tally(FILE *stream, const bus_log *log, const replay_tally *tally) {
    json_writer json = {stream};
    json_begin(&json, NULL, '{');
    json_put_text(&json, "kind", bus_format_name(log->format));
    json_put_number(&json, "transfers", tally->transfers);
    json_put_number(&json, "foreign_transfers", tally->foreign);
    json_put_number(&json, "answers", tally->compared);
    json_put_number(&json, "differing_answers", tally->differing);
    json_begin(&json, "differences", '[');
    for (size_t i = 0; i < tally->differences.count; i++) {
        const replay_difference *found = &tally->differences.items[i];
        cJSON *object = cJSON_CreateObject();
        cJSON_AddNumberToObject(object, "log_line", (double)found->line);
        cJSON_AddStringToObject(object, "id", found->is_acknowledge ? "acknowledge" : "read");
        if (!found->is_acknowledge) {
            cJSON_AddNumberToObject(object, "subaddress", found->subaddress);
        }
        cJSON_AddNumberToObject(object, "log", found->logged);
        cJSON_AddNumberToObject(object, "model", found->got);
        json_put(&json, NULL, object);
    }
    json_end(&json, ']');
    json_end(&json, '}');
}

static FILE *results_stream(const flag_set *arguments) {
    const flag_value *output = NULL;
    for (size_t i = 0; (output = flag_value_at(arguments, "output", i)); i++) {
        if (strcmp(output->text, "-") == 0) {
            return stderr;
        }
    }
    return stdout;
}

static int play(const flag_set *arguments, const bus_log *log, bool as_json, replay_tally *tally) {
    io_error error;
    FILE *stream = as_json ? stderr : results_stream(arguments);
    /* Diagnostics go to standard error as they come; this keeps the two in order. */
    setvbuf(stream, NULL, _IOLBF, 0);
    ll_rig *rig = rig_open(arguments, (session_console){stdout, stderr}, &error);
    if (!rig || !replay_play(log, arguments->operands[0], rig, stream, tally, &error)) {
        ll_rig_discard(rig);
        return cli_report(&error);
    }
    print_tally(stream, log, tally);
    io_status status = rig_close(rig, &error);
    if (status == STATUS_BAD_INPUT) {
        status = cli_report(&error);
    }
    if (as_json && (status == STATUS_OK || status == STATUS_FAILED)) {
        put_tally(results_stream(arguments), log, tally);
    }
    return status == STATUS_OK && tally->differing ? STATUS_FAILED : status;
}

static int replay(const flag_set *given) {
    io_error error;
    bus_log log = {0};
    replay_tally tally = {0};
    char address[3];
    flag_set arguments = *given;
    arguments.values = io_alloc(given->value_count + 1, sizeof *given->values);
    /* The session would take --json for its own. */
    arguments.value_count = 0;
    for (size_t i = 0; i < given->value_count; i++) {
        if (strcmp(given->values[i].option->name, "json") != 0) {
            arguments.values[arguments.value_count++] = given->values[i];
        }
    }
    int status = read_log(given, &log, &error) && add_address(&arguments, &log, address, &error)
                     ? play(&arguments, &log, flag_given(given, "json"), &tally)
                     : cli_report(&error);
    free(arguments.values);
    free(tally.differences.items);
    bus_log_free(&log);
    return status;
}

const cli_command replay_command = {
    .name = "replay",
    .summary = "run a real bus log, explain it and compare its reads",
    .description =
        "Reads sigrok's I2C decoder output, Linux i2c trace events, i2cset, i2cget and i2ctransfer "
        "lines, an i2cdump, or a C table of registers and values. Sends the same traffic to a "
        "chip, "
        "says what each access means, and where the chip answers otherwise than the log. The exit "
        "status is then 1.\n\n"
        "Give the signal that the real chip had, or its status will differ.",
    .operands = "LOG",
    .min_operands = 1,
    .max_operands = 1,
    .groups = {{"Log", log_options},
               {"Board", session_board_options + 1 /* without --name */},
               {"Input", session_input_options},
               {"Files", session_output_options}},
    .examples = {{"replay init.c -s ntsc -o raster.png",
                  "See what a driver's register table gives."},
                 {"replay bus.txt --save-vector bug.json", "Turn a capture into a vector."}},
    .run = replay,
};
