/* What the reader of each kind of bus log is given. Lines come in lower case. */
#ifndef FORMATS_BUS_LOG_FORMATS_H
#define FORMATS_BUS_LOG_FORMATS_H

#include "frontend/formats/bus_log/bus_log.h"

typedef struct bus_parser {
    bus_log *log;
    bus_reading reading;
    const char *name;
    char *rest;  /* of the whole text */
    size_t line; /* the last one given, from 1 */
    io_error *error;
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

/* Names that a script or a C file defines for itself. */
typedef struct bus_symbol {
    const char *name, *value;
} bus_symbol;

enum { BUS_SYMBOLS_MAX = 4096 };

typedef struct bus_symbols {
    IO_ARRAY(bus_symbol) list;
} bus_symbols;

/* Both strings are borrowed. */
bool bus_define(bus_parser *parser, bus_symbols *symbols, const char *name, const char *value);
const char *bus_look_up(const bus_symbols *symbols, const char *name, size_t length);

bool bus_read_sigrok(bus_parser *parser);
bool bus_read_trace(bus_parser *parser);
bool bus_read_script(bus_parser *parser);
bool bus_read_dump(bus_parser *parser);
bool bus_read_table(bus_parser *parser);

#endif
