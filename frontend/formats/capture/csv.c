/* A logic analyser's CSV: a row a sample, a column of 0 and 1 a channel. sigrok names the channels
 * in a comment, in a row of labels or not at all, and may put the time first. */
#include "frontend/base/memory.h"
#include "frontend/base/words.h"
#include "frontend/formats/capture/formats.h"

#include <ctype.h>
#include <string.h>

enum { HEADER_LINES_MAX = 1000 };

static const char channels_comment[] = "Channels (";

/* A comma may be a decimal one, or part of a name. */
static const char *separator_of(const char *line) {
    if (strchr(line, ';')) {
        return ";";
    }
    return strchr(line, '\t') ? "\t" : (strchr(line, ',') ? "," : (strchr(line, '|') ? "|" : " "));
}

/* Moves past a field and its separator, without changing the line. The field is trimmed of spaces
 * and quotes. */
static bool next_field(const char **rest, char separator, const char **field, size_t *length) {
    const char *start = *rest;
    if (!start) {
        return false;
    }
    while (*start == ' ') {
        start++;
    }
    const char *closing = *start == '"' ? strchr(start + 1, '"') : NULL;
    const char *end = closing ? closing : start;
    while (*end && *end != separator) {
        end++;
    }
    *rest = *end ? end + 1 : NULL;
    while (start < end && (*start == '"' || isspace((unsigned char)*start))) {
        start++;
    }
    while (end > start && (end[-1] == '"' || isspace((unsigned char)end[-1]))) {
        end--;
    }
    *field = start;
    *length = (size_t)(end - start);
    return true;
}

/* 0 or 1, which a spreadsheet may have made 1.0, 1,00 or 1.00E+00. */
static bool is_level(const char *field, size_t length) {
    if (length == 0 || (*field != '0' && *field != '1')) {
        return false;
    }
    size_t at = 1;
    if (at + 1 < length && (field[at] == '.' || field[at] == ',')) {
        at += 1 + strspn(field + at + 1, "0");
    }
    if (at + 2 < length && tolower((unsigned char)field[at]) == 'e') {
        at += 1 + strspn(field + at + 1, "+-0");
    }
    return at >= length;
}

/* Returns the number of columns, without empty ones at the end. */
static unsigned parse_row(const char *line, csv_row *row) {
    const char separator = *separator_of(line);
    const char *field = NULL;
    size_t length = 0;
    unsigned count = 0;
    *row = (csv_row){0, UINT64_MAX};
    for (unsigned i = 0; i < CSV_COLUMNS_MAX && next_field(&line, separator, &field, &length);
         i++) {
        if (is_level(field, length)) {
            row->other &= ~(UINT64_C(1) << i);
            row->high |= (uint64_t)(*field == '1') << i;
        }
        count = length > 0 ? i + 1 : count;
    }
    return count;
}

static unsigned count_levels(csv_row row) {
    return (unsigned)__builtin_popcountll(~row.other);
}

/* The text of a comment, or NULL. A spreadsheet may have quoted it. */
static const char *comment_of(const char *line) {
    line += *line == '"';
    return *line == ';' || *line == '#' ? line + 1 + strspn(line + 1, " ") : NULL;
}

bool csv_recognises(const char *line) {
    csv_row row;
    const char *comment = comment_of(line);
    if (comment) {
        return io_starts_with(comment, channels_comment) ||
               io_starts_with(comment, "CSV generated");
    }
    parse_row(line, &row);
    return count_levels(row) >= CSV_DATA_BITS && *separator_of(line) != ' ';
}

/* ---- The header ---- */

static void take_names(csv_reader *self, const char *list) {
    const char separator = *separator_of(list);
    const char *field = NULL;
    size_t length = 0;
    self->name_count = 0;
    for (unsigned i = 0; i < CSV_COLUMNS_MAX && next_field(&list, separator, &field, &length);
         i++) {
        snprintf(self->names[i], CSV_NAME_BYTES, "%.*s", (int)length, field);
        self->name_count = length > 0 ? i + 1 : self->name_count;
    }
}

/* Units, such as sigrok's usual "logic", repeat and name nothing. */
static bool is_row_of_units(const char *line) {
    const char separator = *separator_of(line);
    const char *fields[3] = {NULL};
    size_t lengths[3] = {0};
    for (size_t i = 0; i < IO_COUNT(fields); i++) {
        if (!next_field(&line, separator, &fields[i], &lengths[i])) {
            return false;
        }
    }
    return lengths[1] == lengths[2] && strncasecmp(fields[1], fields[2], lengths[1]) == 0;
}

static void take_header_line(csv_reader *self, const char *line, unsigned columns) {
    const char *comment = comment_of(line);
    if (comment && io_starts_with(comment, channels_comment) && strchr(comment, ':')) {
        take_names(self, strchr(comment, ':') + 1);
    } else if (!comment && columns >= CSV_DATA_BITS && *separator_of(line) != ' ' &&
               !is_row_of_units(line)) {
        take_names(self, line);
    }
}

/* Names from the comment leave out a column of times. Without names, columns go by number. */
static void settle_names(csv_reader *self) {
    if (self->name_count + 1 == self->column_count) {
        memmove(self->names[1], self->names[0], self->name_count * sizeof self->names[0]);
        snprintf(self->names[0], CSV_NAME_BYTES, "time");
        return;
    }
    for (unsigned i = 0; self->name_count != self->column_count && i < self->column_count; i++) {
        snprintf(self->names[i], CSV_NAME_BYTES, "column %u", i + 1);
    }
}

static bool read_header(csv_reader *self, io_text *text, io_error *error) {
    unsigned most_levels = 0;
    const char *line = NULL;
    for (int i = 0; i < HEADER_LINES_MAX && (line = io_text_line(text)); i++) {
        csv_row row;
        const unsigned columns = parse_row(line, &row);
        const unsigned levels = comment_of(line) ? 0 : count_levels(row);
        if (levels >= CSV_DATA_BITS) {
            self->column_count = columns;
            settle_names(self);
            io_text_unread(text);
            return true;
        }
        most_levels = levels > most_levels ? levels : most_levels;
        take_header_line(self, line, columns);
    }
    return io_text_ok(text, error) &&
           io_fail(error, "%s: BT.656 needs 8 columns of 0 and 1, and no row has more than %u",
                   io_text_name(text), most_levels);
}

/* ---- Rows ---- */

typedef enum row_result { ROW_READ, ROW_END, ROW_FAILED } row_result;

static row_result read_row(csv_reader *self, io_text *text, csv_row *row, io_error *error) {
    for (const char *line; (line = io_text_line(text));) {
        const unsigned columns = parse_row(line, row);
        /* Comments, empty rows, and labels or remarks of the analyser's. */
        if (comment_of(line) || (count_levels(*row) == 0 && !isdigit((unsigned char)*line))) {
            continue;
        }
        if (columns >= self->column_count) {
            return ROW_READ;
        }
        io_error_set(error, "this row has %u columns, and the first had %u", columns,
                     self->column_count);
        io_text_fail_in(text, error);
        if (io_text_line(text)) {
            return ROW_FAILED; /* otherwise the capture is cut in its last row */
        }
    }
    return io_text_ok(text, error) ? ROW_END : ROW_FAILED;
}

static bool check_levels(const csv_reader *self, const io_text *text, csv_row row,
                         io_error *error) {
    for (int i = self->clock < 0 ? 0 : -1; i < CSV_DATA_BITS; i++) {
        const unsigned column = i < 0 ? (unsigned)self->clock : self->data[i];
        if (row.other >> column & 1) {
            return io_fail(error, "%s: sample %zu: %s is neither 0 nor 1", io_text_name(text),
                           self->rows_used, self->names[column]);
        }
    }
    return true;
}

bool csv_start(csv_reader *self, io_text *text, const capture_options *options, io_error *error) {
    if (!read_header(self, text, error)) {
        return false;
    }
    row_result result = ROW_READ;
    while (self->survey_count < CSV_SURVEY_ROWS &&
           (result = read_row(self, text, &self->survey[self->survey_count], error)) == ROW_READ) {
        self->survey_count++;
    }
    self->falling_edge = options->falling_edge;
    self->before = self->survey[0].high;
    return result != ROW_FAILED && (csv_choose_columns(self, options, error) ||
                                    io_fail_in(error, "%s", io_text_name(text)));
}

static uint8_t byte_of(const csv_reader *self, uint64_t levels) {
    unsigned byte = 0;
    for (unsigned bit = 0; bit < CSV_DATA_BITS; bit++) {
        byte |= (unsigned)(levels >> self->data[bit] & 1) << bit;
    }
    return (uint8_t)byte;
}

bool csv_read(csv_reader *self, io_text *text, uint8_t *bytes, size_t capacity, size_t *count,
              io_error *error) {
    while (*count < capacity) {
        csv_row row;
        if (self->rows_used < self->survey_count) {
            row = self->survey[self->rows_used];
        } else {
            const row_result result = read_row(self, text, &row, error);
            if (result != ROW_READ) {
                return result == ROW_END;
            }
        }
        self->rows_used++;
        if (!check_levels(self, text, row, error)) {
            return false;
        }
        if (self->clock < 0) {
            bytes[(*count)++] = byte_of(self, row.high);
        } else if (((row.high ^ self->before) >> self->clock & 1) &&
                   (row.high >> self->clock & 1) != self->falling_edge) {
            /* As a flip-flop does: the data may change with this very edge. */
            bytes[(*count)++] = byte_of(self, self->before);
        }
        self->before = row.high;
    }
    return true;
}
