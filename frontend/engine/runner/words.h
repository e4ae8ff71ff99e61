/* Places, ranges, values and failures in words. Each function adds to a text. */
#ifndef ENGINE_RUNNER_WORDS_H
#define ENGINE_RUNNER_WORDS_H

#include "frontend/base/memory.h"
#include "frontend/engine/runner/runner.h"

/* "frame 3 field 1 line 21 clock 412" */
void words_place(io_buffer *text, const ll_place *place);
/* "12.5 ms" */
void words_time(io_buffer *text, uint64_t clocks);
/* "3 lines", "1 line" */
void words_count(io_buffer *text, uint64_t count, const char *singular);
/* "288", "286 to 290", "at least 1" */
void words_range(io_buffer *text, vec_range range);
/* "94 2C XX", with "..." for those that are not near `focus`. `bits` is 8 or 16. */
void words_values(io_buffer *text, vec_values values, size_t focus, unsigned bits);
/* "hsync wanted 1, got z" for each pin that differs. */
void words_pin_differences(io_buffer *text, const ll_model *model, vec_pins wanted, ll_pins got);
/* "tvp5154 at 5Ch channel 2", leaving out what a board has only one of. May add nothing. */
void words_chip(io_buffer *text, const ll_chip *chip, unsigned channel);
/* "file.json:12:5", or "command line" */
void words_origin(io_buffer *text, vec_origin origin);

/* Whole lines, each after `indent`. A diagnostic's text may be NULL. */
void words_failure(io_buffer *text, const run_failure *failure, const char *indent);
void words_diagnostic(io_buffer *text, const run_diagnostic *diagnostic, const char *indent);

/* The index of the first of `got` that is not as expected, or SIZE_MAX. Those that `got` lacks
 * differ. */
size_t values_differ(vec_values expected, const uint16_t *got, size_t count);

/* A control pin's level in a pin word, or a bus line's. */
vec_level pin_level(ll_pins pins, ll_pins pin, bool second_half);
const char *level_name(vec_level level);
const char *pin_name(const ll_model *model, ll_pins pin);

#endif
