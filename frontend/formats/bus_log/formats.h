/* What the reader of each kind of bus log is given. But for C, lines come in lower case. */
#ifndef FORMATS_BUS_LOG_FORMATS_H
#define FORMATS_BUS_LOG_FORMATS_H

#include "frontend/formats/bus_log/bus_log.h"
#include "frontend/formats/waveform/byte_source.h"

typedef struct bus_parser {
    bus_log *log;
    bus_reading reading;
    const char *name;
    char *rest;  /* of the whole text */
    size_t line; /* the last one given, from 1 */
    io_error *error;
    uint16_t bus; /* of the entries that are added */
} bus_parser;

/* Trimmed and not blank; NULL at the end. */
char *bus_next_line(bus_parser *parser);

/* "<name>:<line>: ...", and false. */
#define bus_fail(parser, ...) (io_error_set((parser)->error, __VA_ARGS__), bus_fail_in(parser))
#define bus_fail_in(parser) io_fail_in((parser)->error, "%s:%zu", (parser)->name, (parser)->line)

/* Both work on the newest entry. The pointer lasts until the next one is added. */
bus_entry *bus_add(bus_parser *parser, bus_action action, uint8_t address);
bool bus_add_byte(bus_parser *parser, uint8_t byte);

/* Gives an earlier read its result. */
void bus_set_result(bus_parser *parser, size_t index, const uint8_t *bytes, size_t count);

/* Numbers as C and the shell spell them: 0x1F, 017, 15, and also 0b1111. */
bool bus_c_number(const char *word, unsigned long most, unsigned long *value);

/* Makes a bus, by its name or number, that of the next entries. */
void bus_select(bus_parser *parser, const char *name, size_t length);

/* Counts a line that is not played. A suspect one is always shown. */
void bus_skip_at(bus_parser *parser, const char *file, size_t line, bool is_suspect,
                 const char *why);
#define bus_skip_line(parser, is_suspect, why) \
    bus_skip_at(parser, (parser)->name, (parser)->line, is_suspect, why)

size_t bus_count_writes(const bus_log *log, size_t first_entry);
bool bus_same_writes(const bus_log *a, const bus_log *b);

/* ---- rows.c: what the chip tells of a number ---- */

/* 7 or 8 if it is an address of the chip with that many bits, or else 0. */
unsigned bus_chip_address_bits(const bus_parser *parser, int64_t number);
/* Gives every entry's address 7 bits, if the log as a whole shows that they have 8. */
void bus_settle_address_bits(bus_parser *parser);
bool bus_is_register(const bus_parser *parser, int64_t number);
bool bus_is_port(const bus_parser *parser, int64_t number);

/* Tables end in marks, and some have marks for delays. BUS_MARK_UNKNOWN, with the question in
 * `doubt`, if a row may be either a mark or a write. `has_row_0`: an earlier row gave register 0 a
 * value. */
bus_mark bus_mark_of_row(const bus_parser *parser, int64_t subaddress, int64_t value, bool is_last,
                         bool has_row_0, io_error *doubt);

typedef struct bus_row {
    size_t line;
    uint8_t address, subaddress, value;
} bus_row;

/* Adds the rows of a table, as far as its end mark. */
bool bus_add_rows(bus_parser *parser, const bus_row *rows, size_t count);

/* Such as "--columns reg,value or --columns value,reg". */
const char *bus_columns_example(size_t count);

/* ---- The readers ---- */

bool bus_read_sigrok(bus_parser *parser);
bool bus_read_trace(bus_parser *parser);
bool bus_read_script(bus_parser *parser);
bool bus_read_dump(bus_parser *parser);
bool bus_read_c(bus_parser *parser);
bool bus_read_rom(bus_parser *parser);
bool bus_read_list(bus_parser *parser);
bool bus_is_list(const char *text);
bool bus_read_saleae(bus_parser *parser);
bool bus_read_kernel_log(bus_parser *parser);
/* It takes over the source. */
bool bus_read_wires(bus_parser *parser, byte_source *source);

#endif
