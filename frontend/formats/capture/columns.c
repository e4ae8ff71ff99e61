/* Which columns of a CSV capture are the data and the clock. */
#include "frontend/base/memory.h"
#include "frontend/base/number.h"
#include "frontend/base/words.h"
#include "frontend/formats/capture/formats.h"

#include <ctype.h>
#include <string.h>

typedef struct census {
    uint64_t logic; /* the columns that are mostly 0 or 1 */
    size_t toggles[CSV_COLUMNS_MAX];
} census;

static census take_census(const csv_reader *self) {
    census found = {0};
    for (unsigned column = 0; column < self->column_count; column++) {
        size_t others = 0;
        for (size_t i = 0; i < self->survey_count; i++) {
            const csv_row *row = &self->survey[i];
            others += row->other >> column & 1;
            found.toggles[column] += i > 0 && ((row->high ^ row[-1].high) >> column & 1);
        }
        if (4 * others <= self->survey_count && !io_starts_with(self->names[column], "time")) {
            found.logic |= UINT64_C(1) << column;
        }
    }
    return found;
}

/* By name, or by number from 1. */
static bool find_column(const csv_reader *self, const char *word, unsigned *column,
                        io_error *error) {
    const char *known[CSV_COLUMNS_MAX + 1] = {NULL};
    for (unsigned i = 0; i < self->column_count; i++) {
        known[i] = self->names[i];
    }
    const int index = io_find_word(word, known);
    uint64_t number = 0;
    if (index < 0 && !io_parse_unsigned(word, 1, self->column_count, &number, NULL)) {
        return io_fail_unknown(error, "column", word, known);
    }
    *column = index >= 0 ? (unsigned)index : (unsigned)number - 1;
    return true;
}

static bool parse_data(csv_reader *self, const char *list, io_error *error) {
    char *copy = io_copy_text(list);
    char *rest = copy;
    unsigned count = 0;
    bool is_ok = true;
    for (const char *word; is_ok && (word = io_next_field(&rest, ",")); count++) {
        is_ok = count >= CSV_DATA_BITS || find_column(self, word, &self->data[count], error);
    }
    free(copy);
    return is_ok && (count == CSV_DATA_BITS ||
                     io_fail(error, "--data names %u columns, and needs 8", count));
}

/* ---- The clock ---- */

static bool sounds_like_clock(const char *name) {
    return strcasestr(name, "clk") || strcasestr(name, "clock") || strcasestr(name, "llc");
}

/* A clock toggles twice a byte, data once at most. A clock that the analyser sampled on stands
 * still while the data moves. */
static int guess_clock(const csv_reader *self, const census *found, uint64_t candidates) {
    int named = -1;
    int busiest = -1;
    size_t most = 0;
    size_t most_unnamed = 0;
    size_t second_most = 0;
    for (unsigned column = 0; column < self->column_count; column++) {
        const size_t toggles = found->logic >> column & 1 ? found->toggles[column] : 0;
        const bool is_candidate = candidates >> column & 1;
        if (is_candidate && sounds_like_clock(self->names[column])) {
            named = named < 0 || toggles > found->toggles[named] ? (int)column : named;
        } else if (toggles > most_unnamed) {
            most_unnamed = toggles;
        }
        second_most = toggles > most ? most : (toggles > second_most ? toggles : second_most);
        if (toggles > most) {
            most = toggles;
            busiest = is_candidate ? (int)column : -1;
        }
    }
    if (named >= 0 && (found->toggles[named] > 0 || 64 * most_unnamed < self->survey_count)) {
        return named;
    }
    return __builtin_popcountll(found->logic) > CSV_DATA_BITS && 2 * most > 3 * second_most &&
                   64 * most > self->survey_count
               ? busiest
               : -1;
}

/* ---- The data ---- */

/* "YOUT[3]" has the stem "YOUT[" and the number 3; -1 if there is none. */
static int number_of(const char *name, size_t *stem) {
    size_t end = strlen(name);
    end -= end > 0 && strchr("])", name[end - 1]);
    int number = 0;
    int weight = 1;
    for (*stem = end; *stem > 0 && weight < 100 && isdigit((unsigned char)name[*stem - 1]);
         weight *= 10) {
        number += weight * (name[--*stem] - '0');
    }
    return *stem < end ? number : -1;
}

/* The eight lowest numbers with the stem that `leader` has. */
static bool find_bus(csv_reader *self, uint64_t usable, unsigned leader) {
    size_t stem = 0;
    unsigned count = 0;
    if (number_of(self->names[leader], &stem) < 0) {
        return false;
    }
    for (int wanted = 0; wanted < 100 && count < CSV_DATA_BITS; wanted++) {
        for (unsigned column = 0; column < self->column_count; column++) {
            size_t own_stem = 0;
            if ((usable >> column & 1) && number_of(self->names[column], &own_stem) == wanted &&
                own_stem == stem &&
                strncasecmp(self->names[column], self->names[leader], stem) == 0) {
                self->data[count++] = column;
                break;
            }
        }
    }
    return count == CSV_DATA_BITS;
}

static bool guess_data(csv_reader *self, const census *found, uint64_t usable, io_error *error) {
    /* sigrok rounds fast times to 0, and columns without usable labels do not say so. */
    if (__builtin_popcountll(usable) == CSV_DATA_BITS + 1 && found->toggles[0] == 0 &&
        self->name_count != self->column_count) {
        usable &= ~UINT64_C(1);
    }
    if (__builtin_popcountll(usable) < CSV_DATA_BITS) {
        return io_fail(error, "BT.656 needs 8 data columns of 0 and 1, and there are %d",
                       __builtin_popcountll(usable));
    }
    for (unsigned column = 0; column < self->column_count; column++) {
        if ((usable >> column & 1) && find_bus(self, usable, column)) {
            return true;
        }
    }
    if (__builtin_popcountll(usable) != CSV_DATA_BITS) {
        return io_fail(error,
                       "cannot tell which 8 of the %d columns of 0 and 1 are the data; "
                       "name them with --data",
                       __builtin_popcountll(usable));
    }
    for (unsigned bit = 0; bit < CSV_DATA_BITS; bit++, usable &= usable - 1) {
        self->data[bit] = (unsigned)__builtin_ctzll(usable);
    }
    return true;
}

bool csv_choose_columns(csv_reader *self, const capture_options *options, io_error *error) {
    const census found = take_census(self);
    uint64_t usable = found.logic;
    if (options->data && !parse_data(self, options->data, error)) {
        return false;
    }
    for (unsigned bit = 0; options->data && bit < CSV_DATA_BITS; bit++) {
        usable &= ~(UINT64_C(1) << self->data[bit]);
    }
    unsigned clock = 0;
    if (!options->clock) {
        self->clock = guess_clock(self, &found, usable);
    } else if (io_same_word(options->clock, "none")) {
        self->clock = -1;
    } else if (find_column(self, options->clock, &clock, error)) {
        self->clock = (int)clock;
    } else {
        return false;
    }
    if (self->clock >= 0) {
        usable &= ~(UINT64_C(1) << self->clock);
    }
    return options->data || guess_data(self, &found, usable, error);
}
