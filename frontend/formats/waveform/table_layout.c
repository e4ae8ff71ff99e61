/* What each column of a table holds: the time, a wire, or a bus in some radix. The header says what
 * it can, and the digits in the first rows say the rest. */
#include "frontend/base/number.h"
#include "frontend/base/words.h"
#include "frontend/formats/waveform/table.h"

#include <math.h>
#include <string.h>

enum { SURVEY_ROWS_MIN = 4096, SURVEY_ROWS_MAX = 1 << 23, BUSY_CHANGES = 64 };

typedef struct column_survey {
    size_t levels, numbers;   /* cells that are one wire's, and those that may be a bus's */
    size_t shortest, longest; /* in digits */
    unsigned top_digit, marked_radix;
    bool is_signed;
    uint64_t largest[2]; /* read as decimal, and as hex */
    double last;
    size_t rises, falls;
} column_survey;

typedef struct table_survey {
    column_survey *columns;
    size_t rows, repeated_rows; /* the same as the one before, but for the first column */
} table_survey;

static void survey_digits(column_survey *column, table_cell cell) {
    const unsigned marked = cell_take_radix(&cell);
    const bool is_signed = cell.length > 1 && *cell.text == '-';
    uint64_t values[2] = {0};
    unsigned top_digit = 0;
    size_t digits = 0;
    for (size_t i = is_signed; i < cell.length; i++) {
        const int digit = io_hex_digit(cell.text[i]);
        if (digit >= 0) {
            values[0] = values[0] * 10 + (unsigned)digit;
            values[1] = values[1] * (marked ? marked : 16) + (unsigned)digit;
            top_digit = (unsigned)digit > top_digit ? (unsigned)digit : top_digit;
            digits++;
        } else if (!strchr("xXzZuU_ ", cell.text[i])) {
            return;
        }
    }
    column->numbers += cell.length > 0;
    if (digits == 0) {
        return;
    }
    column->marked_radix = marked ? marked : column->marked_radix;
    column->is_signed |= is_signed;
    column->top_digit = top_digit > column->top_digit ? top_digit : column->top_digit;
    column->longest = digits > column->longest ? digits : column->longest;
    column->shortest = !column->shortest || digits < column->shortest ? digits : column->shortest;
    for (size_t i = 0; i < IO_COUNT(values); i++) {
        column->largest[i] = values[i] > column->largest[i] ? values[i] : column->largest[i];
    }
}

/* Gives whether any column but the first has changed. */
static bool survey_row(table_survey *survey, const table_header *header, const char *line) {
    bool has_changed = false;
    for (unsigned i = 0; line && i < header->columns; i++) {
        column_survey *column = &survey->columns[i];
        const table_cell cell = table_next_cell(&line, header->separator);
        table_cell unit;
        double value = cell_real(cell, &unit);
        if (isnan(value) || unit.length > 0) {
            value = 0;
            for (size_t k = 0; k < cell.length; k++) {
                value = fmod(value * 31 + cell.text[k], 1e9);
            }
        }
        column->levels += cell_level(cell) >= 0;
        survey_digits(column, cell);
        column->rises += survey->rows > 0 && value > column->last;
        column->falls += survey->rows > 0 && value < column->last;
        has_changed |= i > 0 && value != column->last;
        column->last = value;
    }
    return has_changed || survey->rows == 0;
}

/* A bus shows its radix only once it has begun to move, which a wire may do long before. */
static bool has_seen_enough(const table_survey *survey, unsigned columns) {
    unsigned wires = 0;
    for (unsigned i = 0; i < columns; i++) {
        const column_survey *column = &survey->columns[i];
        if (column->falls >= BUSY_CHANGES && column->levels < survey->rows / 2) {
            return true;
        }
        wires += column->falls > 0;
    }
    return wires >= 8;
}

static bool take_survey(waveform *self, const table_header *header, table_survey *survey) {
    text_lines *lines = text_lines_open(self->source, false);
    for (const char *line; survey->rows < SURVEY_ROWS_MAX && (line = text_lines_next(lines));) {
        if (text_lines_number(lines) < header->first_line ||
            table_is_remark(line, header->separator)) {
            continue;
        }
        survey->repeated_rows += !survey_row(survey, header, line);
        if (++survey->rows % SURVEY_ROWS_MIN == 0 && has_seen_enough(survey, header->columns)) {
            break;
        }
    }
    const bool is_ok = text_lines_ok(lines, &self->failure);
    text_lines_close(lines);
    return is_ok;
}

/* ---- Buses ---- */

/* 0 if the word names none, and 1 for text, which leaves out what cannot be printed. */
static unsigned radix_named(const char *word) {
    return strcasestr(word, "hex")                                 ? 16
           : strcasestr(word, "signed") || strcasestr(word, "dec") ? 10
           : strcasestr(word, "oct")                               ? 8
           : strcasestr(word, "bin")                               ? 2
                                                                   : !!strcasestr(word, "ascii");
}

static unsigned declared_radix(const table_header *header, unsigned column, const char *name) {
    for (size_t i = 0; i < header->groups.count; i++) {
        const char *group = header->groups.items[i];
        const char *last = strrchr(group, ']');
        if (io_starts_with(group, name) && group[strlen(name)] == ' ' && last) {
            return radix_named(last);
        }
    }
    return column < header->radixes.count ? radix_named(header->radixes.items[column]) : 0;
}

/* Video soon shows a letter in hex, and 128 in decimal. `width` is 0 if the name does not give it.
 */
static unsigned guess_radix(const column_survey *column, unsigned width) {
    const size_t hex_digits = width ? (width + 3) / 4 : 2;
    const bool is_padded = column->shortest == column->longest;
    if (column->top_digit > 9) {
        return 16;
    }
    if (column->top_digit <= 1 && column->longest > hex_digits + 1 && !column->is_signed) {
        return 2;
    }
    if (is_padded && column->longest > hex_digits && column->top_digit < 8 && width > 0) {
        return 8;
    }
    return is_padded && column->longest == hex_digits && !column->is_signed ? 16 : 10;
}

static unsigned guess_width(const column_survey *column, unsigned radix) {
    const uint64_t largest = column->largest[radix != 10];
    if (radix == 2 && !column->marked_radix) {
        return column->longest < 8 ? 8 : (unsigned)column->longest;
    }
    if (largest >> 16) {
        return largest >> 32 ? 64 : 32;
    }
    return largest >> 10 ? 16 : largest >> 8 ? 10 : radix != 10 && column->longest >= 4 ? 16 : 8;
}

/* SignalTap follows a bus with its wires, which then say the same with no doubt of their radix. */
static bool is_spelled_out(const table_header *header, unsigned column, unsigned width) {
    const char *name = header->names.items[column];
    const size_t stem = (size_t)(strrchr(name, '[') - name) + 1;
    unsigned count = 0;
    while (++column < header->names.count &&
           strncmp(header->names.items[column], name, stem) == 0 &&
           waveform_range_width(header->names.items[column]) == 0) {
        count++;
    }
    return count >= width;
}

/* ---- Columns ---- */

static bool names_time(const char *name) {
    return io_starts_with(name, "time") || io_same_word(name, "start_time") ||
           strstr(name, "seconds");
}

static bool names_bookkeeping(const char *name) {
    static const char *const names[] = {"name",    "type",   "duration",         "TRIGGER",
                                        "GAP",     "Sample", "Sample in Buffer", "Sample in Window",
                                        "samples", NULL};
    return io_find_word(name, names) >= 0;
}

static double unit_in(const char *name) {
    static const struct {
        const char *symbol, *word;
        double seconds;
    } units[] = {{"ps", "pico", 1e-12},
                 {"ns", "nano", 1e-9},
                 {"us", "micro", 1e-6},
                 {"\xC2\xB5s", "micro", 1e-6},
                 {"ms", "milli", 1e-3}};
    for (size_t i = 0; i < IO_COUNT(units); i++) {
        if (strstr(name, units[i].symbol) || strstr(name, units[i].word)) {
            return units[i].seconds;
        }
    }
    return 1;
}

/* Names from sigrok's comment leave out a column of times. Without names, columns go by number. */
static void settle_names(table_header *header) {
    table_cells *names = &header->names;
    if (names->count + 1 == header->columns && names->count > 1) {
        (void)IO_PUSH(names);
        memmove(names->items + 1, names->items, (names->count - 1) * sizeof *names->items);
        names->items[0] = io_copy_text("time");
    }
    if (names->count != header->columns) {
        while (names->count > 0) {
            free(names->items[--names->count]);
        }
        while (names->count < header->columns) {
            char *name = io_format("column %zu", names->count + 1);
            *IO_PUSH(names) = name;
        }
    }
}

static void declare_column(waveform *self, const table_header *header, const table_survey *survey,
                           unsigned index, unsigned radix, table_layout *layout) {
    enum { RISES_MIN = 3 };
    const column_survey *column = &survey->columns[index];
    const char *name = header->names.items[index];
    unsigned width = waveform_range_width(name);
    const bool only_rises =
        index == 0 && column->falls == 0 && column->rises >= RISES_MIN && !width;
    radix = radix ? radix : declared_radix(header, index, name);
    radix = column->marked_radix ? column->marked_radix
            : radix              ? radix
                                 : guess_radix(column, width);
    layout->radixes[index] = radix;
    if (layout->time_column < 0 && !width && (names_time(name) || only_rises)) {
        layout->time_column = (int)index;
        layout->unit_seconds = unit_in(name);
    } else if (names_bookkeeping(name) || radix == 1 ||
               (width && is_spelled_out(header, index, width))) {
        width = 0;
    } else if (!width && column->longest <= 1 && 4 * column->levels >= 3 * survey->rows) {
        width = 1;
    } else if (!width && 4 * column->numbers >= 3 * survey->rows) {
        width = guess_width(column, radix);
    }
    waveform_declare(self, name, width);
}

static const char *kind_of(const table_header *header) {
    const char *first = header->names.items[0];
    if (io_starts_with(first, "Sample in Buffer")) {
        return "Vivado ILA CSV";
    }
    return io_starts_with(first, "time unit") ? "SignalTap CSV" : "CSV";
}

bool table_find_layout(waveform *self, unsigned radix, table_layout *layout) {
    table_header header = {.columns = 0};
    bool is_ok = table_read_header(self->source, &header, &self->failure);
    table_survey survey = {io_alloc(header.columns, sizeof *survey.columns)};
    *layout = (table_layout){header.separator, header.first_line,
                             io_alloc(header.columns, sizeof *layout->radixes), .time_column = -1,
                             .rate_hz = header.rate_hz};
    is_ok = is_ok && take_survey(self, &header, &survey);
    if (is_ok) {
        settle_names(&header);
        for (unsigned i = 0; i < header.columns; i++) {
            declare_column(self, &header, &survey, i, radix, layout);
        }
        snprintf(self->kind, sizeof self->kind, "%s", kind_of(&header));
        /* Vivado and SignalTap number their samples, whatever they call the column. */
        const bool is_timed = layout->time_column >= 0 && strcmp(self->kind, "CSV") == 0 &&
                              names_time(header.names.items[layout->time_column]);
        self->holds_changes = is_timed && layout->time_column == 0 && survey.repeated_rows <= 1;
        self->has_times = is_timed || layout->rate_hz > 0;
        layout->rate_hz = self->holds_changes ? 0 : layout->rate_hz;
    }
    free(survey.columns);
    table_header_free(&header);
    return is_ok;
}
