/* The text formats of a capture. Each reads from the one text reader. */
#ifndef FORMATS_CAPTURE_FORMATS_H
#define FORMATS_CAPTURE_FORMATS_H

#include "frontend/base/text.h"
#include "frontend/formats/capture/capture.h"

/* Starts as {0}. */
typedef struct hex_reader {
    char *rest; /* of the present line */
    bool in_comment;
    unsigned titles;
    size_t digits; /* of the first word */
    uint64_t address;
} hex_reader;

bool hex_read(hex_reader *self, io_text *text, uint8_t *bytes, size_t capacity, size_t *count,
              io_error *error);

enum { CSV_COLUMNS_MAX = 64, CSV_NAME_BYTES = 48, CSV_SURVEY_ROWS = 16384, CSV_DATA_BITS = 8 };

/* A bit for each column. */
typedef struct csv_row {
    uint64_t high;
    uint64_t other; /* neither 0 nor 1 */
} csv_row;

/* Starts as {0}. */
typedef struct csv_reader {
    char names[CSV_COLUMNS_MAX][CSV_NAME_BYTES];
    unsigned name_count, column_count;
    unsigned data[CSV_DATA_BITS];
    int clock; /* -1 for none */
    bool falling_edge;
    csv_row survey[CSV_SURVEY_ROWS]; /* the first rows, from which the columns are chosen */
    size_t survey_count, rows_used;
    uint64_t before; /* the last row's levels */
} csv_reader;

/* Whether a line can only be from a CSV file. */
bool csv_recognises(const char *line);
bool csv_start(csv_reader *self, io_text *text, const capture_options *options, io_error *error);
bool csv_read(csv_reader *self, io_text *text, uint8_t *bytes, size_t capacity, size_t *count,
              io_error *error);

/* columns.c: sets `data` and `clock`. */
bool csv_choose_columns(csv_reader *self, const capture_options *options, io_error *error);

#endif
