/* Numbers as manuals, drivers and people spell them. White space around them is allowed. The
 * messages give the cause; the caller adds the place with io_fail_in(). `error` may be NULL. */
#ifndef BASE_NUMBER_H
#define BASE_NUMBER_H

#include "frontend/base/error.h"
#include "frontend/base/memory.h"

#include <stdint.h>

/* Always hex: "0d", "0x0D", "0Dh", "$0D". */
bool io_parse_hex(const char *text, uint64_t max, uint64_t *value, io_error *error);
/* Decimal, unless marked as hex: "13", "0x0D", "0Dh". */
bool io_parse_unsigned(const char *text, uint64_t min, uint64_t max, uint64_t *value,
                       io_error *error);
bool io_parse_signed(const char *text, int64_t min, int64_t max, int64_t *value, io_error *error);
/* Finite and decimal: "0.5", "-3", "13.5e6". */
bool io_parse_real(const char *text, double min, double max, double *value, io_error *error);

/* Adds a list of hex bytes to `bytes`: "94 2C", "0x94, 0x2c", "{94h; 2Ch}", "94:2c" or "942C".
 * The list may be empty. */
bool io_parse_bytes(const char *text, io_buffer *bytes, io_error *error);

/* 0-15, or -1. */
int io_hex_digit(char c);

#endif
