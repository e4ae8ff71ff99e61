/* The values in pasted C, and the names that #define, enum and const give them. */
#ifndef FORMATS_BUS_LOG_C_VALUES_H
#define FORMATS_BUS_LOG_C_VALUES_H

#include "frontend/formats/bus_log/formats.h"

#define C_NAME_LETTERS "abcdefghijklmnopqrstuvwxyz0123456789_"

enum { C_NAME_BYTES_MAX = 80 };

/* Starts with only `parser` set. A name is worked out when it is used, so an unused one may be
 * anything. */
typedef struct c_values {
    bus_parser *parser;
    bus_symbols names;
    size_t work; /* names looked up for the present value */

    bool in_enum;
    const char *enum_base;  /* the last member that was given a value, or "0" */
    size_t enum_offset;     /* of the next member from that */
    IO_ARRAY(char *) texts; /* the values of the others */
} c_values;

/* Whether the line is a directive, a constant or part of an enum. */
bool c_values_is_definition(const c_values *self, const char *line);

/* Takes such a line, which must outlive `self`. */
bool c_values_define(c_values *self, char *line);

/* The whole of `text`; or its first number, name or bracket. */
bool c_values_byte(c_values *self, const char *text, uint8_t *byte);
bool c_values_term(c_values *self, const char *text, unsigned long *value);

void c_values_free(c_values *self);

#endif
