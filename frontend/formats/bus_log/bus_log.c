/* What the readers of bus logs share. */
#include "frontend/base/limits.h"
#include "frontend/base/words.h"
#include "frontend/formats/bus_log/formats.h"

#include <ctype.h>
#include <errno.h>
#include <stdio.h>
#include <string.h>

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
                         .bus = parser->bus,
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

void bus_select(bus_parser *parser, const char *name, size_t length) {
    enum { BUSES_MAX = 256 };
    bus_log *log = parser->log;
    size_t index = 0;
    while (index < log->buses.count && (strncmp(log->buses.items[index], name, length) != 0 ||
                                        log->buses.items[index][length])) {
        index++;
    }
    if (index == log->buses.count && index < BUSES_MAX) {
        *IO_PUSH(&log->buses) = io_copy(name, length);
    }
    parser->bus = (uint16_t)(index < BUSES_MAX ? index + 1 : BUSES_MAX);
}

void bus_skip_at(bus_parser *parser, const char *file, size_t line, bool is_suspect,
                 const char *why) {
    enum { RECENT = 64 }; /* a loop skips the same lines on every lap */
    bus_log *log = parser->log;
    bus_skip skip = {line, is_suspect};
    snprintf(skip.text, sizeof skip.text, "%.100s:%zu: %.100s",
             file + (strlen(file) > 100 ? strlen(file) - 100 : 0), line, why);
    for (size_t i = log->skips.count, looked = 0; i-- > 0 && looked++ < RECENT;) {
        if (log->skips.items[i].line == line && strcmp(log->skips.items[i].text, skip.text) == 0) {
            return;
        }
    }
    if (log->skips.count < BUS_SKIPS_MAX) {
        *IO_PUSH(&log->skips) = skip;
    } else {
        log->unlisted_skips++;
    }
}

/* A lone subaddress only prepares a read. */
static bool is_write(const bus_entry *entry) {
    return entry->action == BUS_MODIFY || (entry->action == BUS_WRITE && entry->count > 1);
}

size_t bus_count_writes(const bus_log *log, size_t first_entry) {
    size_t count = 0;
    for (size_t i = first_entry; i < log->entries.count; i++) {
        count += is_write(&log->entries.items[i]);
    }
    return count;
}

bool bus_same_writes(const bus_log *a, const bus_log *b) {
    bool same = bus_count_writes(a, 0) == bus_count_writes(b, 0);
    for (size_t i = 0, j = 0; same && i < a->entries.count; i++) {
        const bus_entry *left = &a->entries.items[i];
        if (!is_write(left)) {
            continue;
        }
        while (!is_write(&b->entries.items[j])) {
            j++;
        }
        const bus_entry *right = &b->entries.items[j++];
        same = left->action == right->action && left->address == right->address &&
               left->count == right->count &&
               memcmp(bus_entry_bytes(a, left), bus_entry_bytes(b, right), left->count) == 0;
    }
    return same;
}

void bus_log_free(bus_log *log) {
    for (size_t i = 0; i < log->buses.count; i++) {
        free(log->buses.items[i]);
    }
    for (size_t i = 0; i < log->parts.count; i++) {
        free(log->parts.items[i].name);
        free(log->parts.items[i].trouble);
    }
    free(log->buses.items);
    free(log->parts.items);
    free(log->skips.items);
    free(log->entries.items);
    io_buffer_free(&log->bytes);
}
