/* Telling the kinds of bus log apart, and what their readers share. */
#include "frontend/base/limits.h"
#include "frontend/base/words.h"
#include "frontend/formats/bus_log/formats.h"

#include <ctype.h>
#include <errno.h>
#include <string.h>

static const struct {
    const char *name;
    bool (*read)(bus_parser *parser);
    const char *marks[4]; /* any of these gives the format away */
} formats[BUS_FORMAT_COUNT] = {
    [BUS_SIGROK] = {"sigrok", bus_read_sigrok, {"address write:", "address read:"}},
    [BUS_TRACE] = {"trace",
                   bus_read_trace,
                   {"i2c_write:", "i2c_read:", "smbus_write:", "smbus_read:"}},
    [BUS_SCRIPT] = {"script", bus_read_script, {"i2cset", "i2cget", "i2ctransfer"}},
    [BUS_DUMP] = {"dump", bus_read_dump, {"i2cdump", "0123456789abcdef", "00: "}},
    [BUS_TABLE] = {"table", bus_read_table, {","}},
};

const char *bus_format_name(size_t format) {
    return format < BUS_FORMAT_COUNT ? formats[format].name : NULL;
}

char *bus_next_line(bus_parser *parser) {
    for (char *line; (line = io_next_field(&parser->rest, "\n"));) {
        parser->line++;
        if (*line) {
            return line;
        }
    }
    return NULL;
}

bus_entry *bus_add(bus_parser *parser, bus_action action, uint8_t address) {
    bus_entry *entry = IO_PUSH(&parser->log->entries);
    *entry = (bus_entry){.action = action,
                         .address = address,
                         .has_bytes = action != BUS_READ,
                         .line = parser->line,
                         .first_byte = parser->log->bytes.size};
    return entry;
}

bool bus_add_byte(bus_parser *parser, uint8_t byte) {
    bus_log *log = parser->log;
    bus_entry *entry = &log->entries.items[log->entries.count - 1];
    if (entry->count == LIMIT_TRANSFER_BYTES) {
        return bus_fail(parser, "a transfer may have %d bytes at most", LIMIT_TRANSFER_BYTES);
    }
    if (log->bytes.size >= LIMIT_TEXT_BYTES) {
        return bus_fail(parser, "a log may have %zu bytes of traffic at most", LIMIT_TEXT_BYTES);
    }
    io_buffer_add(&log->bytes, &byte, 1);
    entry->count++;
    entry->has_bytes = true;
    return true;
}

void bus_set_result(bus_parser *parser, size_t index, const uint8_t *bytes, size_t count) {
    bus_entry *entry = &parser->log->entries.items[index];
    if (entry->action == BUS_READ && entry->count == count) {
        entry->first_byte = parser->log->bytes.size;
        entry->has_bytes = true;
        io_buffer_add(&parser->log->bytes, bytes, count);
    }
}

bool bus_c_number(const char *word, unsigned long most, unsigned long *value) {
    bool is_binary = io_starts_with(word, "0b");
    char *end = NULL;
    errno = 0;
    *value = strtoul(word + (is_binary ? 2 : 0), &end, is_binary ? 2 : 0);
    return isdigit((unsigned char)*word) && errno == 0 && *value <= most &&
           end[strspn(end, "ul")] == '\0';
}

bool bus_define(bus_parser *parser, bus_symbols *symbols, const char *name, const char *value) {
    if (symbols->list.count == BUS_SYMBOLS_MAX) {
        return bus_fail(parser, "a log may define %d names at most", BUS_SYMBOLS_MAX);
    }
    *IO_PUSH(&symbols->list) = (bus_symbol){name, value};
    return true;
}

const char *bus_look_up(const bus_symbols *symbols, const char *name, size_t length) {
    for (size_t i = symbols->list.count; i-- > 0;) {
        const bus_symbol *symbol = &symbols->list.items[i];
        if (strncmp(symbol->name, name, length) == 0 && symbol->name[length] == '\0') {
            return symbol->value;
        }
    }
    return NULL;
}

static bus_format recognise(const char *text) {
    for (bus_format format = 0; format < BUS_FORMAT_COUNT; format++) {
        for (size_t i = 0; i < IO_COUNT(formats[format].marks) && formats[format].marks[i]; i++) {
            if (strstr(text, formats[format].marks[i])) {
                return format;
            }
        }
    }
    return BUS_FORMAT_COUNT;
}

/* Letter case and the width of gaps mean nothing in any of the formats. */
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

bool bus_log_read(io_text *text, bus_reading reading, bus_log *log, io_error *error) {
    *log = (bus_log){0};
    char *all = io_text_all(text, NULL, error);
    if (!all) {
        return false;
    }
    flatten(all);
    bus_parser parser = {log, reading, io_text_name(text), all, 0, error};
    log->format = reading.format != BUS_FORMAT_COUNT ? reading.format : recognise(all);
    bool ok = log->format == BUS_FORMAT_COUNT || formats[log->format].read(&parser);
    free(all);
    if (ok && log->format == BUS_FORMAT_COUNT) {
        return io_fail(error,
                       "%s: this is no bus log that linelock knows: sigrok's I2C decoder output, "
                       "Linux i2c trace events, i2cset and i2ctransfer lines, an i2cdump, or a C "
                       "table of registers and values",
                       parser.name);
    }
    if (ok && log->entries.count == 0) {
        return io_fail(error, "%s: read as a %s, it has no transfers; --kind picks another",
                       parser.name, formats[log->format].name);
    }
    return ok;
}

void bus_log_free(bus_log *log) {
    free(log->entries.items);
    io_buffer_free(&log->bytes);
}
