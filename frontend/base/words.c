#include "frontend/base/words.h"

#include "frontend/base/memory.h"

#include <ctype.h>
#include <string.h>

enum { WORD_MAX = 64, CHOICES_LISTED_MAX = 40, STEM_MIN = 3 };

static int folded(char c) {
    return c == '_' || c == ' ' ? '-' : tolower((unsigned char)c);
}

static const char *past_space(const char *text) {
    while (isspace((unsigned char)*text)) {
        text++;
    }
    return text;
}

bool io_same_word(const char *a, const char *b) {
    a = past_space(a);
    b = past_space(b);
    for (; *a && folded(*a) == folded(*b); a++) {
        b++;
    }
    return !*past_space(a) && !*past_space(b);
}

bool io_starts_with(const char *text, const char *start) {
    return strncasecmp(text, start, strlen(start)) == 0;
}

bool io_ends_with(const char *text, const char *end) {
    size_t length = strlen(text);
    return length >= strlen(end) && strcasecmp(text + length - strlen(end), end) == 0;
}

char *io_trim(char *text) {
    text += past_space(text) - text;
    size_t length = strlen(text);
    while (length && isspace((unsigned char)text[length - 1])) {
        length--;
    }
    text[length] = '\0';
    return text;
}

char *io_next_field(char **rest, const char *separators) {
    char *field = strsep(rest, separators);
    return field ? io_trim(field) : NULL;
}

int io_find_word(const char *word, const char *const *known) {
    for (int i = 0; known[i]; i++) {
        if (io_same_word(word, known[i])) {
            return i;
        }
    }
    return -1;
}

static size_t smaller(size_t a, size_t b) {
    return a < b ? a : b;
}

/* Letters added, dropped, changed or swapped with a neighbour. */
static size_t edit_distance(const char *a, size_t a_length, const char *b, size_t b_length) {
    size_t rows[3][WORD_MAX + 1] = {{0}};
    for (size_t i = 0; i <= a_length; i++) {
        size_t *row = rows[i % 3];
        const size_t *above = rows[(i + 2) % 3];
        const size_t *two_above = rows[(i + 1) % 3];
        for (size_t j = 0; j <= b_length; j++) {
            if (i == 0 || j == 0) {
                row[j] = i + j;
                continue;
            }
            row[j] = smaller(smaller(above[j], row[j - 1]) + 1,
                             above[j - 1] + (folded(a[i - 1]) != folded(b[j - 1])));
            if (i > 1 && j > 1 && folded(a[i - 1]) == folded(b[j - 2]) &&
                folded(a[i - 2]) == folded(b[j - 1])) {
                row[j] = smaller(row[j], two_above[j - 2] + 1);
            }
        }
    }
    return rows[a_length % 3][b_length];
}

void io_guess_consider(io_guess *guess, const char *known) {
    size_t length = strnlen(guess->word, WORD_MAX);
    size_t known_length = strnlen(known, WORD_MAX);
    size_t distance = edit_distance(guess->word, length, known, known_length);
    bool share_stem = smaller(length, known_length) >= STEM_MIN &&
                      (strcasestr(known, guess->word) || io_starts_with(guess->word, known));
    bool close = share_stem || (distance <= 1 + length / 4 && distance < length) || distance == 0;
    if (close && (!guess->nearest || distance < guess->distance)) {
        guess->nearest = known;
        guess->distance = distance;
    }
}

const char *io_nearest_word(const char *word, const char *const *known) {
    io_guess guess = {.word = word};
    for (; *known; known++) {
        io_guess_consider(&guess, *known);
    }
    return guess.nearest;
}

void io_error_unknown(io_error *error, const char *what, const char *word,
                      const char *const *known) {
    io_error_set(error, "unknown %s \"%.*s\"", what, WORD_MAX, word);
    const char *nearest = io_nearest_word(word, known);
    if (nearest) {
        io_error_append(error, "; did you mean \"%s\"?", nearest);
        return;
    }
    for (size_t i = 0; known[i]; i++) {
        if (i == CHOICES_LISTED_MAX) {
            io_error_append(error, ", ...");
            break;
        }
        io_error_append(error, "%s%s", i ? ", " : "; choose from ", known[i]);
    }
}

char *io_word_key(const char *word) {
    char *key = io_copy_text(word), *to = key;
    for (const char *at = io_trim(key); *at; at++) {
        *to++ = (char)folded(*at);
    }
    *to = '\0';
    return key;
}
