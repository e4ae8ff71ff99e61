/* A log of I2C traffic, from whichever tool made it, as a list of things to do again. */
#ifndef FORMATS_BUS_LOG_BUS_LOG_H
#define FORMATS_BUS_LOG_BUS_LOG_H

#include "frontend/base/memory.h"
#include "frontend/base/text.h"

#include <linelock/registers.h>

enum {
    BUS_ANY_ADDRESS = 0x80,  /* in a log that does not name one */
    BUS_OTHER_DEVICE = 0x7F, /* in place of an address of the chip's that another device has */
};

typedef enum bus_format {
    BUS_SIGROK,
    BUS_TRACE,
    BUS_SCRIPT,
    BUS_DUMP,
    BUS_TABLE, /* C, and what is written like it */
    BUS_ROM,
    BUS_LIST,
    BUS_SALEAE,
    BUS_KERNEL_LOG,
    BUS_WIRES,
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
    uint16_t bus;      /* from 1, in the log's `buses`; 0 if the log does not say */
    size_t line;
    size_t first_byte, count; /* in the log's `bytes` */
    double seconds; /* how long a sleep is; or when the entry began, if the log is timed */
} bus_entry;

enum { BUS_WHY_BYTES = 120, BUS_SKIPS_MAX = 20000, BUS_COLUMNS_MAX = 6 };

/* A line that was not played. */
typedef struct bus_skip {
    size_t line;
    bool is_suspect;              /* it may have been meant to send something */
    char text[2 * BUS_WHY_BYTES]; /* "place: why" */
} bus_skip;

/* A table, a function or a ROM that was found in source code. */
typedef struct bus_part {
    char *name;
    const char *kind;
    size_t line, writes;
    char *trouble; /* why it cannot be played, or NULL */
    bool is_played;
} bus_part;

typedef struct bus_log {
    bus_format format;
    bool is_timed;
    IO_ARRAY(bus_entry) entries;
    io_buffer bytes;
    IO_ARRAY(char *) buses; /* their names or numbers */
    IO_ARRAY(bus_skip) skips;
    size_t unlisted_skips; /* past BUS_SKIPS_MAX */
    IO_ARRAY(bus_part) parts;
    bool wants_choice; /* reading failed, and another of the parts may do */
    char chosen[400];  /* the wires of a capture, or "" */
} bus_log;

/* What a number in a row or a call is. */
typedef enum bus_role {
    BUS_ROLE_REGISTER,
    BUS_ROLE_VALUE,
    BUS_ROLE_MASK,
    BUS_ROLE_ON, /* whether the bits of the mask are set or cleared */
    BUS_ROLE_DEVICE,
    BUS_ROLE_DELAY, /* in ms, after the write */
    BUS_ROLE_COUNT,
    BUS_ROLE_IGNORED,
    BUS_ROLE_OPERATION,
    BUS_ROLE_UNKNOWN,
    BUS_ROLES,
} bus_role;

/* What a row does whose register may be only a mark. */
typedef enum bus_mark {
    BUS_MARK_UNKNOWN,
    BUS_MARK_WRITE,
    BUS_MARK_DELAY,
    BUS_MARK_END,
    BUS_MARK_SKIP
} bus_mark;

typedef enum bus_array { BUS_ARRAY_UNKNOWN, BUS_ARRAY_PAIRS, BUS_ARRAY_BURST } bus_array;

/* What the user has said of a log. Each list ends with NULL, and may be NULL. */
typedef struct bus_reading {
    bus_format format;
    double sample_rate_hz; /* of sigrok's sample numbers; 0 if not known */
    const ll_model
        *model;       /* whose addresses and registers tell readings apart; NULL for the first */
    const char *path; /* NULL if no header beside it may be read */
    const char *const *defines, *const *undefines, *const *include_folders, *const *parts;
    size_t column_count;
    bus_role columns[BUS_COLUMNS_MAX];
    bus_mark mark;
    bus_array array;
    unsigned radix; /* of bare numbers in a list; 0 if not given */
    const char *bus, *scl, *sda;
} bus_reading;

/* "sigrok", "trace", "script", "dump", "table", "rom", "list", "saleae", "dmesg", "capture"; NULL
 * past the last. */
const char *bus_format_name(size_t format);

/* Reads all of `text`. Free the log whether or not this succeeds. */
bool bus_log_read(io_text *text, bus_reading reading, bus_log *log, io_error *error);
/* The same for a file, which may also be a capture of SCL and SDA. */
bool bus_log_read_file(const char *path, bus_reading reading, bus_log *log, io_error *error);
void bus_log_free(bus_log *log);

static inline const uint8_t *bus_entry_bytes(const bus_log *log, const bus_entry *entry) {
    return entry->count != 0 && entry->has_bytes
               ? (const uint8_t *)log->bytes.data + entry->first_byte
               : NULL;
}

#endif
