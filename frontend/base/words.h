/* Matching what people type against names that we know. */
#ifndef BASE_WORDS_H
#define BASE_WORDS_H

#include "frontend/base/error.h"

#include <stddef.h>
#include <stdint.h>

/* Ignores letter case and white space at either end; '-', '_' and ' ' are alike. */
bool io_same_word(const char *a, const char *b);
/* One spelling for all that are the same word, to sort them by. The caller frees it. */
char *io_word_key(const char *word);
/* These two ignore letter case. */
bool io_starts_with(const char *text, const char *start);
bool io_ends_with(const char *text, const char *end);

/* Cuts the white space off both ends, in place. */
char *io_trim(char *text);
/* The text up to the first of `separators`, trimmed; moves `rest` past it. NULL after the last. */
char *io_next_field(char **rest, const char *separators);

/* The ending of a noun that follows this count: "" or "s". */
static inline const char *io_plural(uint64_t count) {
    return count == 1 ? "" : "s";
}

/* A list of words is an array that ends with NULL. */

/* The index of the same word, or -1. */
int io_find_word(const char *word, const char *const *known);
/* The likeliest one meant, or NULL if none is close. */
const char *io_nearest_word(const char *word, const char *const *known);
/* `unknown <what> "<word>"; did you mean "<nearest>"?`, or the choices when none is close. */
void io_error_unknown(io_error *error, const char *what, const char *word,
                      const char *const *known);
#define io_fail_unknown(...) (io_error_unknown(__VA_ARGS__), io_false())

/* For names that are not in an array: show it each in turn, then read `nearest` (NULL if none is
 * close). Start with {.word = ...}. */
typedef struct io_guess {
    const char *word;
    const char *nearest;
    size_t distance;
} io_guess;
void io_guess_consider(io_guess *guess, const char *known);

#endif
