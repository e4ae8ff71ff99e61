/* One file or pipe of samples, by their number at its own rate, whatever holds them. */
#ifndef FORMATS_SAMPLES_SAMPLE_FILE_H
#define FORMATS_SAMPLES_SAMPLE_FILE_H

#include "frontend/formats/samples/format.h"
#include "frontend/formats/samples/read_buffer.h"
#include "frontend/formats/samples/tbc.h"

typedef struct sample_file {
    char *name;
    read_buffer buffer; /* without a stream if there is no such file */
    FILE *converted;    /* the temporary file that the buffer reads in place of a table */
    sample_format format;
    float full_scale;
    tbc_layout layout;
    uint32_t rate_hz;      /* as given or as the file says; 0 if neither does */
    uint64_t loop_samples; /* after which it begins again; 0 if it does not */
} sample_file;

/* Borrows the stream. It reads any header, and turns WAV and CSV into plain formats. `format` is
 * SAMPLE_FORMAT_COUNT to go by the content and then by the name. Close it whatever this returns. */
bool sample_file_open(sample_file *file, FILE *stream, const char *path, sample_format format,
                      uint32_t rate_hz, const io_notes *notes, io_error *error);
void sample_file_close(sample_file *file);

/* A rate_change_source, with the file as `user`. */
size_t sample_file_read(void *user, uint64_t first, size_t count, int16_t *samples);

/* Without looping; 0 for a pipe. */
uint64_t sample_file_count(const sample_file *file);

#endif
