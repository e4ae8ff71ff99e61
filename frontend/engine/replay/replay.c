#include "frontend/engine/replay/replay.h"

#include "frontend/base/json_writer.h"
#include "frontend/base/printable.h"
#include "frontend/engine/replay/player.h"
#include "frontend/engine/replay/reading.h"

#include <string.h>

enum { SUSPECTS_SHOWN = 20, TROUBLES_SHOWN = 3 };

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

/* Two chips may share a bus. Gives the address of another that the log writes to, or 0. */
static uint8_t find_twin(const bus_log *log, const ll_model_info *info, uint8_t own) {
    bool has_own = false;
    uint8_t twin = 0;
    for (const bus_entry *entry = log->entries.items; entry < IO_END(&log->entries); entry++) {
        if (entry->count > 1 && entry->action != BUS_READ && entry->answer != BUS_UNANSWERED &&
            memchr(info->addresses, entry->address, info->address_count)) {
            has_own |= entry->address == own;
            twin = entry->address == own ? twin : entry->address;
        }
    }
    return has_own ? twin : 0;
}

/* Straps the chip as the log has it, unless the user says otherwise. */
static bool add_address(flag_set *arguments, bus_log *log, char text[3], io_error *error) {
    const ll_model_info *info =
        ll_model_describe(ll_model_at((size_t)flag_number(arguments, "chip", 0)));
    const uint8_t given = (uint8_t)flag_number(arguments, "address", 0),
                  has_twin = find_twin(log, info, given);
    for (size_t i = 0; has_twin && i < log->entries.count; i++) {
        uint8_t *each = &log->entries.items[i].address;
        *each = *each != given && *each != BUS_ANY_ADDRESS ? BUS_OTHER_DEVICE : *each;
    }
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
    if (find_twin(log, info, address)) {
        return io_fail(
            error, "%s: it writes to a chip at %02Xh and to one at %02Xh; choose with --address",
            arguments->operands[0], address, find_twin(log, info, address));
    }
    snprintf(text, 3, "%02X", address);
    arguments->values[arguments->value_count++] = (flag_value){address_option(), text, address};
    return true;
}

/* ---- What was found, and what was left ---- */

static void print_part(FILE *stream, const bus_part *part) {
    char *end = part->trouble
                    ? io_format("cannot be played as it is: %s", part->trouble)
                    : io_format("%zu write%s", part->writes, part->writes == 1 ? "" : "s");
    char *line = io_format("  %-28s %s at line %zu, %s\n", part->name, part->kind, part->line, end);
    io_put_printable(line, stream);
    free(line);
    free(end);
}

/* Those that can be played come first. */
static void print_parts(FILE *stream, const bus_log *log, bool shows_all) {
    size_t others = 0;
    for (const bus_part *part = log->parts.items; part < IO_END(&log->parts); part++) {
        if (!part->trouble) {
            print_part(stream, part);
        }
    }
    for (const bus_part *part = log->parts.items; part < IO_END(&log->parts); part++) {
        if (part->trouble && (shows_all || others++ < TROUBLES_SHOWN)) {
            print_part(stream, part);
        }
    }
    if (others > TROUBLES_SHOWN) {
        fprintf(stream, "  and %zu more that cannot; --list gives the reasons\n",
                others - TROUBLES_SHOWN);
    }
}

static void print_choice(FILE *stream, const bus_log *log) {
    io_buffer text = {0};
    io_buffer_print(&text, "%s%s", log->chosen, *log->chosen ? ".\n" : "");
    for (size_t i = 0; log->parts.count > 1 && i < log->parts.count; i++) {
        const bus_part *part = &log->parts.items[i];
        if (part->is_played) {
            io_buffer_print(&text, "Playing the %s %s, of %zu that --list names.\n", part->kind,
                            part->name, log->parts.count);
        }
    }
    io_put_printable(text.data, stream);
    io_buffer_free(&text);
}

static size_t skipped_lines(const bus_log *log) {
    size_t count = log->unlisted_skips;
    for (size_t i = 0; i < log->skips.count; i++) {
        count += i == 0 || log->skips.items[i].line != log->skips.items[i - 1].line;
    }
    return count;
}

static void print_skips(const flag_set *arguments, const io_notes *notes, FILE *stream,
                        const bus_log *log) {
    const bool shows_all = flag_given(arguments, "skipped");
    size_t shown = 0;
    for (const bus_skip *skip = log->skips.items; skip < IO_END(&log->skips); skip++) {
        if (shows_all || (skip->is_suspect && shown++ < SUSPECTS_SHOWN)) {
            io_say(notes, "skipped %s", skip->text);
        }
    }
    if (skipped_lines(log) > 0) {
        fprintf(stream, "Skipped %zu line%s%s.\n", skipped_lines(log),
                skipped_lines(log) == 1 ? "" : "s", shows_all ? "" : "; --skipped lists them");
    }
}

static void put_reading(json_writer *json, const bus_log *log) {
    json_put_number(json, "skipped_lines", skipped_lines(log));
    json_begin(json, "skipped", '[');
    for (size_t i = 0; i < log->skips.count; i++) {
        json_put_text(json, NULL, log->skips.items[i].text);
    }
    json_end(json, ']');
    json_begin(json, "parts", '[');
    for (const bus_part *part = log->parts.items; part < IO_END(&log->parts); part++) {
        cJSON *object = cJSON_CreateObject();
        cJSON_AddStringToObject(object, "name", part->name);
        cJSON_AddStringToObject(object, "kind", part->kind);
        cJSON_AddNumberToObject(object, "line", (double)part->line);
        cJSON_AddNumberToObject(object, "writes", (double)part->writes);
        cJSON_AddBoolToObject(object, "played", part->is_played);
        if (part->trouble) {
            cJSON_AddStringToObject(object, "error", part->trouble);
        }
        json_put(json, NULL, object);
    }
    json_end(json, ']');
}

static void list_parts(FILE *stream, const bus_log *log, bool as_json) {
    json_writer json = {stream};
    if (as_json) {
        json_begin(&json, NULL, '{');
        put_reading(&json, log);
        json_end(&json, '}');
    } else {
        print_parts(stream, log, true);
    }
}

/* ---- Playing ---- */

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
    put_reading(&json, log);
    json_end(&json, '}');
}

static FILE *results_stream(const flag_set *arguments, const tool_console *console) {
    const flag_value *output = NULL;
    for (size_t i = 0; (output = flag_value_at(arguments, "output", i)); i++) {
        if (strcmp(output->text, "-") == 0) {
            return console->aside;
        }
    }
    return console->results;
}

static io_status play(const flag_set *arguments, const tool_console *console, const bus_log *log,
                      bool as_json, io_error *error) {
    FILE *stream = as_json ? console->aside : results_stream(arguments, console);
    /* Diagnostics go aside as they come; this keeps the two in order. */
    setvbuf(stream, NULL, _IOLBF, 0);
    print_choice(stream, log);
    replay_tally tally = {0};
    io_status status = STATUS_BAD_INPUT;
    ll_rig *rig = rig_open(arguments, (session_console){console->results, console->aside}, error);
    if (rig && replay_play(log, arguments->operands[0], rig, stream, &tally, error)) {
        print_skips(arguments, console->notes, stream, log);
        print_tally(stream, log, &tally);
        status = rig_close(rig, error);
    } else {
        ll_rig_discard(rig);
    }
    if (as_json && status != STATUS_BAD_INPUT) {
        put_tally(results_stream(arguments, console), log, &tally);
    }
    free(tally.differences.items);
    return status == STATUS_OK && tally.differing ? STATUS_FAILED : status;
}

io_status replay_tool(const flag_set *given, const tool_console *console, io_error *error) {
    bus_log log;
    char address[3];
    flag_set arguments = *given;
    arguments.values = io_alloc(given->value_count + 1, sizeof *given->values);
    /* The rig would take --json for its own. */
    arguments.value_count = 0;
    for (size_t i = 0; i < given->value_count; i++) {
        if (strcmp(given->values[i].option->name, "json") != 0) {
            arguments.values[arguments.value_count++] = given->values[i];
        }
    }
    const bool is_read = replay_read_log(given, &log, error);
    io_status status = STATUS_BAD_INPUT;
    if (flag_given(given, "list") && (is_read || log.parts.count > 0)) {
        list_parts(console->results, &log, flag_given(given, "json"));
        status = STATUS_OK;
    } else if (is_read && add_address(&arguments, &log, address, error)) {
        status = play(&arguments, console, &log, flag_given(given, "json"), error);
    } else if (log.wants_choice) {
        io_say(console->notes, "%s", error->message);
        print_parts(console->aside, &log, false);
        *error = (io_error){""};
    } else if (!is_read && strstr(error->message, "no transfers")) {
        print_skips(given, console->notes, console->aside, &log);
    }
    free(arguments.values);
    bus_log_free(&log);
    return status;
}
