#include "frontend/formats/samples/scope_csv.h"

#include "frontend/base/memory.h"
#include "frontend/formats/samples/format.h"
#include "frontend/platform/spool.h"

#include <ctype.h>
#include <inttypes.h>
#include <math.h>
#include <string.h>

enum {
    LINE_BYTES = 1024,
    FIELDS_MAX = 32,
    HEADER_LINES_MAX = 200,
    FIRST_ROWS = 32, /* of one shape, which show that the samples have begun */
};

/* The numbers at the end of a line. Some scopes keep their settings in the columns before them. */
typedef struct row {
    size_t first_field, count;
    double values[SCOPE_COLUMNS_MAX];
} row;

typedef struct reader {
    read_buffer *buffer;
    uint64_t offset, line_number;
    char line[LINE_BYTES];
    char *fields[FIELDS_MAX];
    size_t field_count;
} reader;

/* What the lines before the samples say. */
typedef struct header {
    double interval_s, time_unit_s;
    size_t interval_field; /* from 1, where the next line will have the interval; 0 for none */
} header;

bool scope_recognise(read_buffer *buffer) {
    enum { LOOK_BYTES = 4096, DIGITS_LEAST = LOOK_BYTES / 8, LINES_LEAST = 16 };
    const uint8_t *bytes = NULL;
    const size_t count = read_buffer_at(buffer, 0, LOOK_BYTES, &bytes);
    size_t digits = 0;
    size_t lines = 0;
    for (size_t i = 0; i < count; i++) {
        if (bytes[i] < ' ' && !isspace(bytes[i])) {
            return false;
        }
        digits += isdigit(bytes[i]) != 0;
        lines += bytes[i] == '\n';
    }
    return digits >= DIGITS_LEAST && lines >= LINES_LEAST;
}

/* With semicolons or tabs between the fields, a comma is a decimal point. */
static void split_fields(reader *self) {
    const char *separator = strchr(self->line, ';') && self->line[0] != ';' ? ";"
                            : strchr(self->line, '\t')                      ? "\t"
                            : strchr(self->line, ',')                       ? ","
                                                                            : " ";
    self->field_count = 0;
    for (char *at = self->line; at && self->field_count < FIELDS_MAX;) {
        at += strspn(at, " \"");
        self->fields[self->field_count++] = at;
        char *end = strchr(at, *separator);
        if (end) {
            *end = '\0';
        }
        for (; *at; at++) {
            *at = (char)(*at == ',' ? '.' : tolower((unsigned char)*at));
        }
        at = end ? end + 1 : NULL;
    }
    while (self->field_count > 0 && !*self->fields[self->field_count - 1]) {
        self->field_count--;
    }
}

static bool next_line(reader *self) {
    const uint8_t *bytes = NULL;
    const size_t got = read_buffer_at(self->buffer, self->offset, LINE_BYTES - 1, &bytes);
    const uint8_t *end = memchr(bytes, '\n', got);
    const size_t length = end ? (size_t)(end - bytes) : got;
    memcpy(self->line, bytes, length);
    self->line[length] = '\0';
    self->line[strcspn(self->line, "\r")] = '\0';
    self->offset += length + (end ? 1 : 0);
    self->line_number++;
    split_fields(self);
    return got != 0;
}

static bool read_number(const char *field, double *value) {
    char *end = NULL;
    *value = strtod(field, &end);
    return end != field && !end[strspn(end, " \"")] && fabs(*value) < 1e30;
}

static row read_row(const reader *self) {
    double values[FIELDS_MAX];
    size_t first = self->field_count;
    while (first > 0 && read_number(self->fields[first - 1], &values[first - 1])) {
        first--;
    }
    row found = {first, self->field_count - first};
    found.count = found.count < SCOPE_COLUMNS_MAX ? found.count : SCOPE_COLUMNS_MAX;
    memcpy(found.values, values + first, found.count * sizeof *values);
    return found;
}

/* The first number in the text, times any prefix of its unit; 0 if there is none. */
static double quantity_in(const char *text, bool is_rate) {
    const char *colon = strrchr(text, ':');
    text = colon ? colon : text;
    char *unit = NULL;
    const double value = strtod(text + strcspn(text, "0123456789"), &unit);
    unit += strspn(unit, " ");
    const char *prefixes = is_rate ? "kmg" : "mun";
    const char *prefix = *unit ? strchr(prefixes, *unit) : NULL;
    return value * (prefix ? pow(is_rate ? 1e3 : 1e-3, (double)(prefix - prefixes + 1)) : 1);
}

/* A setting's value follows its name: in the same field, in the next, or on the next line. */
static void read_setting(const reader *self, size_t i, header *head) {
    static const char *const names[] = {"sample rate", "samplerate", "sample interval", "increment",
                                        "tinc"};
    for (size_t n = 0; n < IO_COUNT(names); n++) {
        const char *name = strstr(self->fields[i], names[n]);
        if (!name) {
            continue;
        }
        const bool is_rate = n < 2;
        double value = quantity_in(name, is_rate);
        if (value == 0 && i + 1 < self->field_count) {
            value = quantity_in(self->fields[i + 1], is_rate);
        }
        if (value > 0) {
            head->interval_s = is_rate ? 1 / value : value;
        } else if (!is_rate) {
            head->interval_field = i + 1;
        }
    }
}

static void read_header_line(const reader *self, header *head) {
    static const struct {
        const char *name;
        double seconds;
    } units[] = {{"(ms)", 1e-3},      {"[ms]", 1e-3}, {"(us)", 1e-6}, {"[us]", 1e-6},
                 {"\xC2\xB5s", 1e-6}, {"(ns)", 1e-9}, {"[ns]", 1e-9}};
    if (head->interval_field != 0 && head->interval_field <= self->field_count) {
        head->interval_s = quantity_in(self->fields[head->interval_field - 1], false);
    }
    head->interval_field = 0;
    for (size_t i = 0; i < self->field_count; i++) {
        read_setting(self, i, head);
    }
    for (size_t u = 0; u < IO_COUNT(units) && self->field_count > 0; u++) {
        head->time_unit_s =
            strstr(self->fields[0], units[u].name) ? units[u].seconds : head->time_unit_s;
    }
}

static bool has_shape(const row *a, const row *b) {
    return a->count != 0 && a->count == b->count && a->first_field == b->first_field;
}

static bool find_first_rows(reader *self, header *head, row rows[FIRST_ROWS], io_error *error) {
    size_t count = 0;
    while (count < FIRST_ROWS) {
        if (!next_line(self) || self->line_number > HEADER_LINES_MAX + FIRST_ROWS) {
            return io_fail(error, "no rows of samples begin in its first %d lines",
                           HEADER_LINES_MAX);
        }
        read_header_line(self, head);
        const row found = read_row(self);
        count = count != 0 && has_shape(&found, &rows[0]) ? count : 0;
        rows[count] = found;
        count += found.count != 0;
    }
    return true;
}

/* Times may be rounded, so that neighbours are equal. */
static bool begins_with_times(const row rows[FIRST_ROWS]) {
    for (size_t i = 1; i < FIRST_ROWS; i++) {
        if (rows[i].values[0] < rows[i - 1].values[0]) {
            return false;
        }
    }
    return rows[0].count > 1 && rows[FIRST_ROWS - 1].values[0] > rows[0].values[0];
}

static void keep_row(scope_table *table, const row *found) {
    float values[SCOPE_COLUMNS_MAX];
    for (size_t i = 0; i < table->channels; i++) {
        values[i] = (float)found->values[found->count - table->channels + i];
        table->least[i] = table->row_count == 0 ? values[i] : fminf(table->least[i], values[i]);
        table->most[i] = table->row_count == 0 ? values[i] : fmaxf(table->most[i], values[i]);
    }
    fwrite(values, sizeof *values, table->channels, table->rows);
    table->row_count++;
}

bool scope_read(read_buffer *buffer, scope_table *table, io_error *error) {
    *table = (scope_table){0};
    reader self = {buffer};
    header head = {.time_unit_s = 1};
    row rows[FIRST_ROWS];
    if (!find_first_rows(&self, &head, rows, error)) {
        return false;
    }
    const bool has_times = begins_with_times(rows);
    table->channels = rows[0].count - has_times;
    if (!(table->rows = io_spool_open(error))) {
        return false;
    }
    for (size_t i = 0; i < FIRST_ROWS; i++) {
        keep_row(table, &rows[i]);
    }
    double last_time = rows[FIRST_ROWS - 1].values[0];
    uint64_t bad_line = 0;
    while (next_line(&self)) {
        const row found = read_row(&self);
        /* A file may end in words, or in the middle of a row, but samples may not follow either. */
        if (!has_shape(&found, &rows[0])) {
            bad_line = bad_line == 0 && self.field_count != 0 ? self.line_number : bad_line;
        } else if (bad_line != 0) {
            return io_fail(error,
                           "line %" PRIu64 " is not a row of %zu numbers, as those around it are",
                           bad_line, rows[0].count);
        } else {
            keep_row(table, &found);
            last_time = found.values[0];
        }
    }
    /* A first column that goes up by one only counts the rows. */
    const double step = (last_time - rows[0].values[0]) / (double)(table->row_count - 1);
    const bool counts_rows = step == 1 && head.time_unit_s == 1;
    const double interval_s = has_times && !counts_rows ? step * head.time_unit_s : head.interval_s;
    table->rate_hz = interval_s > 0 ? 1 / interval_s : 0;
    return (fflush(table->rows) == 0 && !ferror(table->rows)) ||
           io_fail_errno(error, "a temporary file");
}

void scope_close(scope_table *table) {
    if (table->rows) {
        fclose(table->rows);
    }
}

FILE *scope_channel(const scope_table *table, size_t channel, unsigned run, io_error *error) {
    enum { SPAN = 32000 }; /* about a volt's worth, as the whole signal should be */
    FILE *out = io_spool_open(error);
    if (!out) {
        return NULL;
    }
    const double range = (double)table->most[channel] - table->least[channel];
    const double gain = range > 0 ? SPAN / range : 0;
    float values[SCOPE_COLUMNS_MAX];
    double sum = 0;
    bool good = fseeko(table->rows, 0, SEEK_SET) == 0;
    for (uint64_t i = 1; good && i <= table->row_count; i++) {
        good = fread(values, sizeof *values, table->channels, table->rows) == table->channels;
        sum += good ? (double)values[channel] - table->least[channel] : 0;
        if (i % run == 0) {
            const int16_t sample = (int16_t)(lround(sum / run * gain) - SPAN / 4);
            uint8_t bytes[sizeof sample];
            sample_store(SAMPLE_S16, &sample, 1, bytes);
            good &= fwrite(bytes, sizeof bytes, 1, out) == 1;
            sum = 0;
        }
    }
    if (good && fseeko(out, 0, SEEK_SET) == 0) {
        return out;
    }
    io_error_errno(error, "a temporary file");
    fclose(out);
    return NULL;
}
