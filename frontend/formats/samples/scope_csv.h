/* The tables that oscilloscopes save: a header of any shape, then a row of numbers for each sample.
 */
#ifndef FORMATS_SAMPLES_SCOPE_CSV_H
#define FORMATS_SAMPLES_SCOPE_CSV_H

#include "frontend/base/error.h"
#include "frontend/formats/samples/read_buffer.h"

enum { SCOPE_COLUMNS_MAX = 9 };

typedef struct scope_table {
    FILE *rows; /* temporary: `channels` floats for each */
    size_t channels;
    uint64_t row_count;
    double rate_hz; /* 0 if neither a column of times nor the header gives it */
    float least[SCOPE_COLUMNS_MAX], most[SCOPE_COLUMNS_MAX];
} scope_table;

/* Whether the first bytes are all text. */
bool scope_recognise(read_buffer *buffer);

/* Reads the whole of it. Close the table whether or not this succeeds. */
bool scope_read(read_buffer *buffer, scope_table *table, io_error *error);
void scope_close(scope_table *table);

/* A temporary file of one channel as s16, each sample the mean of `run` rows. */
FILE *scope_channel(const scope_table *table, size_t channel, unsigned run, io_error *error);

#endif
