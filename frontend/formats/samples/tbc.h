/* ld-decode's time-base corrected files. Both fields of a frame are stored with as many lines as
 * the first has, so the second ends in padding that was never part of the signal. */
#ifndef FORMATS_SAMPLES_TBC_H
#define FORMATS_SAMPLES_TBC_H

#include "frontend/base/error.h"

#include <stdint.h>
#include <stdio.h>

typedef struct tbc_layout {
    uint32_t line_samples, field_lines;
    bool subcarrier_locked; /* a PAL frame then has four samples more than its lines hold */
    bool starts_with_second_field;
} tbc_layout;

/* From a .tbc.json of any size. */
bool tbc_read_metadata(FILE *stream, tbc_layout *layout, io_error *error);
/* From the length of a line alone. */
bool tbc_guess_layout(double line_samples, tbc_layout *layout, io_error *error);

uint64_t tbc_frame_samples(const tbc_layout *layout);
uint32_t tbc_rate_hz(const tbc_layout *layout);

/* Where a sample of the signal is stored. `run` is how many follow it without a gap. */
uint64_t tbc_locate(const tbc_layout *layout, uint64_t sample, uint64_t *run);
/* How many samples of signal there are in so many stored ones. */
uint64_t tbc_signal_samples(const tbc_layout *layout, uint64_t stored);

#endif
