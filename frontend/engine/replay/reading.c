#include "frontend/engine/replay/reading.h"

#include "frontend/base/words.h"
#include "frontend/engine/replay/replay.h"

static const char *word_at(const char *const *words, size_t index) {
    while (index-- > 0 && *words) {
        words++;
    }
    return *words;
}

/* In the order of their enums, after the first. */
static const char *mark_names(size_t index) {
    return word_at((const char *const[]){"write", "delay", "end", "skip", NULL}, index);
}

static const char *array_names(size_t index) {
    return word_at((const char *const[]){"pairs", "burst", NULL}, index);
}

static const char *radix_names(size_t index) {
    return word_at((const char *const[]){"hex", "decimal", NULL}, index);
}

/* In the order of bus_role. */
static const char *role_names(size_t index) {
    return word_at(
        (const char *const[]){"reg", "value", "mask", "on", "device", "delay", "count", "-", NULL},
        index);
}

const flag_spec replay_log_flags[] = {
    {"kind", 0, FLAG_CHOICE, "KIND", "the kind of log, if it is not recognised",
     .choices = bus_format_name},
    {"sample-rate", 0, FLAG_REAL, "HZ", "the rate of sigrok's sample numbers, to replay in time",
     .min = 1, .max = 10000000000},
    {"bus", 0, FLAG_TEXT, "N", .help = "the bus that the chip is on, in a log of several"},
    {"scl", 0, FLAG_TEXT, "NAME", .help = "the wire of a capture that is SCL"},
    {"sda", 0, FLAG_TEXT, "NAME", .help = "and the one that is SDA"},
    {"skipped", .help = "list every line that was not played"},
    {"assumptions", .help = "list the assumptions that the run depended on"},
    {"strict", .help = "fail on a driver error"},
    {"json", .help = "report the counts and differences as JSON, and the rest on standard error"},
    {0},
};

const flag_spec replay_source_flags[] = {
    {"list", .help = "list the tables, functions and ROMs that write, and play nothing"},
    {"play", 0, FLAG_TEXT, "NAME",
     "the one to play, by its name or its line; a function may be given arguments",
     .repeats = true},
    {"define", 'D', FLAG_TEXT, "NAME[=VALUE]", "define a macro", .repeats = true},
    {"undefine", 'U', FLAG_TEXT, "NAME", "say that a macro is not defined", .repeats = true},
    {"headers", 'I', FLAG_PATH, "FOLDER", "look for headers there too", .repeats = true},
    {"columns", 0, FLAG_TEXT, "LIST",
     "what the numbers of a row or a call are, with commas between", .choices = role_names},
    {"mark", 0, FLAG_CHOICE, "WHAT", "what a row such as {0xFF, 150} stands for",
     .choices = mark_names},
    {"array", 0, FLAG_CHOICE, "WHAT", "what a plain array of bytes holds", .choices = array_names},
    {"radix", 0, FLAG_CHOICE, "NAME", "that of a list's bare numbers", .choices = radix_names},
    {0},
};

static const char **all_of(const flag_set *arguments, const char *name) {
    const char **texts = io_alloc(arguments->value_count + 1, sizeof *texts);
    const flag_value *value;
    for (size_t i = 0; (value = flag_value_at(arguments, name, i)); i++) {
        texts[i] = value->text;
    }
    return texts;
}

static bool read_columns(const char *list, bus_reading *reading, io_error *error) {
    char *copy = io_copy_text(list), *rest = copy;
    unsigned seen = 0;
    int role = 0;
    for (const char *name; role >= 0 && (name = io_next_field(&rest, ","));
         reading->column_count++) {
        role = flag_choose(role_names, "column", name, error);
        if (reading->column_count == BUS_COLUMNS_MAX) {
            role = -1;
            io_error_set(error, "there may be %d at most", BUS_COLUMNS_MAX);
        }
        if (role >= 0) {
            reading->columns[reading->column_count] = (bus_role)role;
            seen |= 1U << role;
        }
    }
    free(copy);
    const bool is_write =
        seen >> BUS_ROLE_REGISTER & 1 &&
        (seen >> BUS_ROLE_VALUE & 1 || (seen >> BUS_ROLE_ON & seen >> BUS_ROLE_MASK & 1));
    return (role >= 0 &&
            (is_write || io_fail(error, "a write needs reg and value, or reg, mask and on"))) ||
           io_fail_in(error, "--columns");
}

bool replay_read_log(const flag_set *arguments, bus_log *log, io_error *error) {
    const char **lists[] = {all_of(arguments, "define"), all_of(arguments, "undefine"),
                            all_of(arguments, "headers"), all_of(arguments, "play")};
    bus_reading reading = {
        .format = (bus_format)flag_number(arguments, "kind", BUS_FORMAT_COUNT),
        .sample_rate_hz = flag_real(arguments, "sample-rate", 0),
        .model = ll_model_at((size_t)flag_number(arguments, "chip", 0)),
        .defines = lists[0],
        .undefines = lists[1],
        .include_folders = lists[2],
        .parts = lists[3],
        .mark = (bus_mark)(flag_number(arguments, "mark", -1) + 1),
        .array = (bus_array)(flag_number(arguments, "array", -1) + 1),
        .radix = !flag_given(arguments, "radix")      ? 0
                 : flag_number(arguments, "radix", 0) ? 10
                                                      : 16,
        .bus = flag_text(arguments, "bus", NULL),
        .scl = flag_text(arguments, "scl", NULL),
        .sda = flag_text(arguments, "sda", NULL),
    };
    *log = (bus_log){0};
    const bool ok = (!flag_given(arguments, "columns") ||
                     read_columns(flag_text(arguments, "columns", ""), &reading, error)) &&
                    bus_log_read_file(arguments->operands[0], reading, log, error);
    for (size_t i = 0; i < IO_COUNT(lists); i++) {
        free(lists[i]);
    }
    return ok;
}
