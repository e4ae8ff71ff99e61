/* What comes before the samples of a table.
 *
 *   sigrok     comments with the channels and the rate; a row of names or of units, or neither
 *   Vivado     names, beginning "Sample in Buffer"; then "Radix - UNSIGNED,...", unless it is old
 *   SignalTap  "Groups:", a line for each bus that ends with its radix, "Data:", "time unit:
 * ns,..." Saleae     "Time [s],..." for levels and for the Simple Parallel analyser's own export,
 * or "name,type,start_time,duration,..." for its data table
 */
#include "frontend/base/text.h"
#include "frontend/base/words.h"
#include "frontend/formats/waveform/table.h"

#include <math.h>
#include <string.h>

enum { HEADER_LINES_MAX = 1000, LEVELS_MIN = 8 };

static const char channels_comment[] = "Channels (";

/* The text of a comment, or NULL. A spreadsheet may have quoted it. */
static const char *comment_of(const char *line) {
    line += *line == '"';
    return *line == ';' || *line == '#' ? line + 1 + strspn(line + 1, " ") : NULL;
}

static bool is_number(table_cell cell) {
    table_cell unit;
    return cell_level(cell) >= 0 || (!isnan(cell_real(cell, &unit)) && unit.length == 0);
}

typedef struct row_shape {
    unsigned cells, levels, numbers;
    unsigned values; /* numbers, or what could be in hex */
    bool begins_with_number;
    bool counts; /* 0, 1, 2, ...: the names of channels */
} row_shape;

static row_shape shape_of(const char *line, char separator) {
    row_shape shape = {.cells = table_count_cells(line, separator)};
    unsigned counted = 0;
    double last = NAN;
    for (unsigned i = 0; i < shape.cells; i++) {
        table_cell cell = table_next_cell(&line, separator), unit;
        const double real = cell_real(cell, &unit);
        const bool is_numeric = is_number(cell) || cell_take_radix(&cell);
        waveform_word words[WAVEFORM_WIDTH_MAX / 64];
        counted += real == last + 1;
        last = real;
        shape.begins_with_number |= i == 0 && is_numeric;
        shape.levels += cell_level(cell) >= 0;
        shape.numbers += is_numeric;
        shape.values += is_numeric || cell_value(cell, 16, WAVEFORM_WIDTH_MAX, words);
    }
    shape.counts = counted >= 3 && counted + 2 >= shape.cells;
    return shape;
}

bool table_is_remark(const char *line, char separator) {
    if (comment_of(line)) {
        return true;
    }
    while (line) {
        table_cell cell = table_next_cell(&line, separator);
        if (is_number(cell) || cell_take_radix(&cell)) {
            return false;
        }
    }
    return true;
}

/* `names` is how many the row of names had, if there was one. */
static bool holds_samples(row_shape shape, unsigned names) {
    if (shape.cells < 2 || shape.counts) {
        return false;
    }
    return shape.levels >= LEVELS_MIN ||
           (shape.begins_with_number && shape.values == shape.cells) ||
           (shape.cells == names && shape.numbers > 0 &&
            (shape.begins_with_number || 2 * shape.values >= shape.cells));
}

/* ---- Recognising a table ---- */

static bool is_heading(const char *line) {
    const char *comment = comment_of(line);
    line += *line == '"';
    return comment ? io_starts_with(comment, channels_comment) ||
                         io_starts_with(comment, "CSV generated")
                   : io_starts_with(line, "Sample in Buffer") ||
                         io_starts_with(line, "time unit:") || io_starts_with(line, "Groups:");
}

/* A list of bytes may have commas too. A table has a row of names above rows as long as it, a row
 * of eight levels, or a first column that only rises. */
bool waveform_looks_like_csv(const byte_source *source) {
    enum { LINES_MAX = 48, RISING_ROWS = 16 };
    size_t count = 0;
    const uint8_t *head = byte_source_head(source, &count);
    io_text *text = io_text_from_memory("", head, count);
    bool is_table = false;
    unsigned names = 0, rising = 0;
    double time = NAN;
    const char *line = NULL;
    for (int i = 0; i < LINES_MAX && !is_table && (line = io_text_line(text)); i++) {
        const char separator = table_separator(line);
        const row_shape shape = shape_of(line, separator);
        is_table = is_heading(line);
        if (comment_of(line) || *line == '/') {
            continue;
        }
        if (!holds_samples(shape, names)) {
            names = separator != ' ' && shape.values < shape.cells ? shape.cells : names;
            continue;
        }
        table_cell unit;
        const double before = time;
        time = cell_real(table_next_cell(&line, separator), &unit);
        rising = time > before && shape.cells <= LEVELS_MIN ? rising + 1 : 0;
        const bool is_of_levels = shape.levels >= LEVELS_MIN && 2 * shape.levels > shape.cells;
        is_table |=
            rising == RISING_ROWS || (separator != ' ' && (shape.cells == names || is_of_levels));
    }
    io_text_close(text);
    return is_table;
}

/* ---- Reading the header ---- */

static void free_cells(table_cells *cells) {
    for (size_t i = 0; i < cells->count; i++) {
        free(cells->items[i]);
    }
    free(cells->items);
    *cells = (table_cells){0};
}

void table_header_free(table_header *header) {
    free_cells(&header->names);
    free_cells(&header->radixes);
    free_cells(&header->groups);
}

static void take_cells(table_cells *cells, const char *line) {
    const char separator = table_separator(line);
    free_cells(cells);
    for (unsigned left = table_count_cells(line, separator); left > 0; left--) {
        const table_cell cell = table_next_cell(&line, separator);
        *IO_PUSH(cells) = io_copy(cell.text, cell.length);
    }
}

/* Units, such as sigrok's usual "logic", repeat and name nothing. */
static bool is_row_of_units(const char *line, char separator) {
    table_cell cells[3];
    for (size_t i = 0; i < IO_COUNT(cells); i++) {
        cells[i] = line ? table_next_cell(&line, separator) : (table_cell){"", 0};
    }
    const table_cell other = cells[2].length > 0 ? cells[2] : cells[0];
    return cells[1].length == other.length &&
           strncasecmp(cells[1].text, other.text, other.length) == 0;
}

static void take_comment(table_header *header, const char *comment) {
    const char *value = strchr(comment, ':');
    if (value && io_starts_with(comment, channels_comment)) {
        take_cells(&header->names, value + 1);
    } else if (value && io_starts_with(comment, "Samplerate")) {
        table_cell unit;
        value++;
        const double rate = cell_real(table_next_cell(&value, '\n'), &unit);
        header->rate_hz = rate * (*unit.text == 'k'   ? 1e3
                                  : *unit.text == 'M' ? 1e6
                                  : *unit.text == 'G' ? 1e9
                                                      : 1);
    }
}

static void take_line(table_header *header, const char *line, char separator, unsigned cells) {
    const char *comment = comment_of(line);
    if (comment) {
        take_comment(header, comment);
    } else if (io_starts_with(line + (*line == '"'), "Radix - ")) {
        take_cells(&header->radixes, line);
    } else if (strstr(line, " =") && cells > 2) {
        *IO_PUSH(&header->groups) = io_copy_text(line + (*line == '"'));
    } else if (cells >= 2 && !is_row_of_units(line, separator) &&
               (separator != ' ' || header->names.count == 0)) {
        take_cells(&header->names, line);
    }
}

bool table_read_header(byte_source *source, table_header *header, io_error *error) {
    text_lines *lines = text_lines_open(source, false);
    const char *line = NULL;
    for (int i = 0; i < HEADER_LINES_MAX && !header->columns && (line = text_lines_next(lines));
         i++) {
        const char separator = table_separator(line);
        const row_shape shape = shape_of(line, separator);
        if (!comment_of(line) && holds_samples(shape, (unsigned)header->names.count)) {
            header->columns = shape.cells;
            header->separator = separator;
            header->first_line = text_lines_number(lines);
        } else {
            take_line(header, line, separator, shape.cells);
        }
    }
    const bool is_ok = text_lines_ok(lines, error);
    text_lines_close(lines);
    return is_ok && (header->columns > 0 || io_fail(error, "%s: this table has no rows of samples",
                                                    byte_source_name(source)));
}
