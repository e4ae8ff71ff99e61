/* A log of I2C traffic, from whichever tool made it, as a list of things to do again. */
#ifndef FORMATS_BUS_LOG_BUS_LOG_H
#define FORMATS_BUS_LOG_BUS_LOG_H

#include "frontend/base/memory.h"
#include "frontend/base/text.h"

#include <stdint.h>

enum { BUS_ANY_ADDRESS = 0x80 }; /* in a log that does not name one */

typedef enum bus_format {
    BUS_SIGROK,
    BUS_TRACE,
    BUS_SCRIPT,
    BUS_DUMP,
    BUS_TABLE,
    BUS_FORMAT_COUNT, /* for "find out" */
} bus_format;

typedef enum bus_action {
    BUS_WRITE,
    BUS_READ,
    BUS_MODIFY, /* a subaddress, a mask and a value: read, replace the masked bits, write */
    BUS_SLEEP,
    BUS_STATE, /* a subaddress and the value that a dump shows there */
} bus_action;

typedef enum bus_answer { BUS_ANSWER_UNKNOWN, BUS_ANSWERED, BUS_UNANSWERED } bus_answer;

typedef struct bus_entry {
    bus_action action;
    uint8_t address;
    bool follows;      /* the last entry after a repeated START, not after a STOP */
    bool has_bytes;    /* always, but for a read whose result the log lacks */
    bus_answer answer; /* to the address */
    size_t line;
    size_t first_byte, count; /* in the log's `bytes` */
    double seconds; /* how long a sleep is; or when the entry began, if the log is timed */
} bus_entry;

typedef struct bus_log {
    bus_format format;
    bool is_timed;
    IO_ARRAY(bus_entry) entries;
    io_buffer bytes;
} bus_log;

typedef struct bus_reading {
    bus_format format;
    double sample_rate_hz; /* of sigrok's sample numbers; 0 if not known */
} bus_reading;

/* "sigrok", "trace", "script", "dump", "table"; NULL past the last. */
const char *bus_format_name(size_t format);

/* Reads all of `text`. Free the log whether or not this succeeds. */
bool bus_log_read(io_text *text, bus_reading reading, bus_log *log, io_error *error);
void bus_log_free(bus_log *log);

static inline const uint8_t *bus_entry_bytes(const bus_log *log, const bus_entry *entry) {
    return entry->count != 0 && entry->has_bytes
               ? (const uint8_t *)log->bytes.data + entry->first_byte
               : NULL;
}

#endif
