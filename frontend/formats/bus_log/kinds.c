/* Telling the kinds of bus log apart, and reading one. */
#include "frontend/base/limits.h"
#include "frontend/base/words.h"
#include "frontend/formats/bus_log/formats.h"
#include "frontend/formats/waveform/waveform.h"
#include "frontend/platform/path.h"

#include <ctype.h>
#include <string.h>

static const struct {
    const char *name;
    bool (*read)(bus_parser *parser);
    const char *marks[6]; /* any of these gives the format away, in what is not source code */
} formats[BUS_FORMAT_COUNT] = {
    [BUS_SIGROK] = {"sigrok", bus_read_sigrok, {"address write:", "address read:"}},
    [BUS_TRACE] = {"trace",
                   bus_read_trace,
                   {"i2c_write:", "i2c_read:", "smbus_write:", "smbus_read:"}},
    [BUS_SCRIPT] = {"script", bus_read_script, {"i2cset", "i2cget", "i2ctransfer"}},
    [BUS_DUMP] = {"dump", bus_read_dump, {"i2cdump", "0123456789abcdef", "\n00: "}},
    [BUS_TABLE] = {"table", bus_read_c},
    [BUS_ROM] = {"rom", bus_read_rom},
    [BUS_LIST] = {"list", bus_read_list},
    [BUS_SALEAE] = {"saleae", bus_read_saleae, {"packet id", "start_time"}},
    [BUS_KERNEL_LOG] = {"dmesg",
                        bus_read_kernel_log,
                        {": read 0x", ": writing ", ": write 0x", " addr=", "regmap_reg_"}},
    [BUS_WIRES] = {"capture"},
};

const char *bus_format_name(size_t format) {
    return format < BUS_FORMAT_COUNT ? formats[format].name : NULL;
}

/* Letter case and the width of gaps mean nothing in any format but C. */
static void flatten(char *text) {
    char *out = text;
    for (const char *in = text; *in; in++) {
        char c = (char)(*in == '\t' ? ' ' : tolower((unsigned char)*in));
        if (c != ' ' || out == text || out[-1] != ' ') {
            *out++ = c;
        }
    }
    *out = '\0';
}

static bool has_any(const char *text, const char *const *marks) {
    while (*marks && !strstr(text, *marks)) {
        marks++;
    }
    return *marks;
}

#define MARKS(...) ((const char *const[]){__VA_ARGS__, NULL})

/* Such as 16'h0309 or x"0309". */
static bool has_hdl_number(const char *text) {
    for (const char *at = text + 1; (at = strpbrk(at, "'\"")); at++) {
        const bool is_verilog = *at == '\'' && isdigit((unsigned char)at[-1]) &&
                                (at[1] == 'h' || at[1] == 'b') && isxdigit((unsigned char)at[2]);
        const bool is_vhdl = *at == '"' && at[-1] == 'x' && at > text + 1 &&
                             !isalnum((unsigned char)at[-2]) && at[-2] != '%' &&
                             isxdigit((unsigned char)at[1]);
        if (is_verilog || is_vhdl) {
            return true;
        }
    }
    return false;
}

/* `text` is flattened, with a line end before and after it. */
static bus_format recognise(const char *text) {
    const bool has_directive = has_any(text, MARKS("\n#include", "\n#define"));
    if (!has_directive &&
        (has_hdl_number(text) || has_any(text, MARKS("\nlibrary ieee", "\nendmodule")))) {
        return BUS_ROM;
    }
    if (has_directive || has_any(text, MARKS(");\n", "};\n", "); /", "},\n", "}, /"))) {
        return BUS_TABLE;
    }
    for (bus_format format = 0; format < BUS_FORMAT_COUNT; format++) {
        if (has_any(text, formats[format].marks)) {
            return format;
        }
    }
    if (bus_is_list(text)) {
        return BUS_LIST;
    }
    return has_any(text, MARKS("0x", "{", ");", ",\n")) && strchr(text, ',') ? BUS_TABLE
                                                                             : BUS_FORMAT_COUNT;
}

static bus_format recognise_raw(const char *text) {
    char *copy = io_format("\n%s\n", text);
    flatten(copy);
    const bus_format format = recognise(copy);
    free(copy);
    return format;
}

/* C keeps its letter case, unless it has been saved all in capitals. */
static bool keeps_case(bus_format format, const char *text) {
    return format == BUS_TABLE && (strpbrk(text, "abcdefghijklmnopqrstuvwyz") ||
                                   !has_any(text, MARKS("#DEFINE", "CONST ", "STATIC ", "VOID ")));
}

/* ---- After reading ---- */

static bool is_for_chip(const bus_parser *parser, const bus_entry *entry) {
    return entry->action != BUS_SLEEP && bus_chip_address_bits(parser, entry->address) == 7;
}

/* The same address on another bus is another device. */
static bool choose_bus(bus_parser *parser) {
    bus_log *log = parser->log;
    const char *wanted = parser->reading.bus, *first = NULL;
    for (bus_entry *entry = log->entries.items; entry < IO_END(&log->entries); entry++) {
        const char *bus = entry->bus ? log->buses.items[entry->bus - 1] : NULL;
        if (!bus || !is_for_chip(parser, entry)) {
            continue;
        }
        if (wanted && !io_same_word(bus, wanted)) {
            entry->address = BUS_OTHER_DEVICE;
        } else if (first && first != bus) {
            parser->line = entry->line;
            return bus_fail(parser,
                            "a device at %02Xh is on bus %s and on bus %s; choose with --bus",
                            entry->address, first, bus);
        } else {
            first = bus;
        }
    }
    return true;
}

static int by_place(const void *a, const void *b) {
    const bus_skip *left = a, *right = b;
    return left->line != right->line ? (left->line > right->line) - (left->line < right->line)
                                     : strcmp(left->text, right->text);
}

static void sort_skips(bus_log *log) {
    size_t kept = 0;
    if (log->skips.count > 0) {
        qsort(log->skips.items, log->skips.count, sizeof(bus_skip), by_place);
    }
    for (size_t i = 0; i < log->skips.count; i++) {
        if (kept == 0 || by_place(&log->skips.items[kept - 1], &log->skips.items[i]) != 0) {
            log->skips.items[kept++] = log->skips.items[i];
        }
    }
    log->skips.count = kept;
}

static bool finish(bus_parser *parser) {
    const bus_log *log = parser->log;
    sort_skips(parser->log);
    size_t transfers = 0;
    for (size_t i = 0; i < log->entries.count; i++) {
        transfers += log->entries.items[i].action != BUS_SLEEP;
    }
    if (transfers == 0) {
        return io_fail(parser->error, "%s: read as a %s, it has no transfers; --kind picks another",
                       parser->name, formats[log->format].name);
    }
    return choose_bus(parser);
}

/* ---- Reading ---- */

static bool refuse_kind(const char *name, io_error *error) {
    return io_fail(error,
                   "%s: this is no bus log that linelock knows. It reads C and Arduino source, "
                   "Verilog and VHDL ROMs, lists of "
                   "registers and values, i2cset lines, an i2cdump, Linux's trace events and debug "
                   "lines, the I2C exports of sigrok and Saleae, "
                   "and captures of SCL and SDA",
                   name);
}

bool bus_log_read(io_text *text, bus_reading reading, bus_log *log, io_error *error) {
    *log = (bus_log){0};
    char *all = io_text_all(text, NULL, error);
    if (!all) {
        return false;
    }
    reading.model = reading.model ? reading.model : ll_model_at(0);
    log->format = reading.format != BUS_FORMAT_COUNT ? reading.format : recognise_raw(all);
    if (!keeps_case(log->format, all)) {
        flatten(all);
    }
    bus_parser parser = {log, reading, io_text_name(text), all, 0, error};
    const bool is_text = log->format != BUS_FORMAT_COUNT && formats[log->format].read;
    const bool ok = is_text ? formats[log->format].read(&parser) && finish(&parser)
                            : refuse_kind(parser.name, error);
    free(all);
    return ok;
}

static bool is_capture(byte_source *source, const bus_reading *reading) {
    const waveform_format format = waveform_recognise(source);
    if (reading->format != BUS_FORMAT_COUNT) {
        return reading->format == BUS_WIRES;
    }
    if (reading->scl || reading->sda || (format != WAVEFORM_NONE && format != WAVEFORM_CSV)) {
        return true;
    }
    size_t count;
    const uint8_t *head = byte_source_head(source, &count);
    io_text *text = io_text_from_memory("", head, count);
    char *start = io_text_all(text, NULL, &(io_error){""});
    const bool is = start && (format == WAVEFORM_CSV || strstr(start, "1,1")) &&
                    recognise_raw(start) == BUS_FORMAT_COUNT;
    free(start);
    io_text_close(text);
    return is;
}

bool bus_log_read_file(const char *path, bus_reading reading, bus_log *log, io_error *error) {
    *log = (bus_log){0};
    byte_source *source = byte_source_open(path, error);
    if (!source) {
        return false;
    }
    char *name = io_copy_text(byte_source_name(source));
    reading.model = reading.model ? reading.model : ll_model_at(0);
    reading.path = io_is_dash(path) ? NULL : path;
    bool ok;
    if (is_capture(source, &reading)) {
        bus_parser parser = {log, reading, name, .error = error};
        log->format = BUS_WIRES;
        ok = bus_read_wires(&parser, source) && finish(&parser);
    } else {
        FILE *copy = byte_source_copy(source, error);
        io_text *text = copy ? io_text_adopt_stream(name, copy) : NULL;
        ok = text && bus_log_read(text, reading, log, error);
        io_text_close(text);
        byte_source_close(source);
    }
    free(name);
    return ok;
}
