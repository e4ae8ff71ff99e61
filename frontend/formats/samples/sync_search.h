/* A first look at samples: is there video in them, at the rate and in the format given? */
#ifndef FORMATS_SAMPLES_SYNC_SEARCH_H
#define FORMATS_SAMPLES_SYNC_SEARCH_H

#include "frontend/base/error.h"
#include "frontend/formats/samples/format.h"
#include "frontend/formats/samples/read_buffer.h"

#define LINE_HZ_625 15625.0
#define LINE_HZ_525 (4.5e6 / 286)

/* Sets `line_samples` to the length of a line, or to 0 if no video was seen. Fails if the samples
 * are video in another format, upside down, or too far from `rate_hz` to lock to. With a rate of 0
 * any rate will do. */
bool sync_search(read_buffer *buffer, sample_format format, uint32_t rate_hz, double *line_samples,
                 io_error *error);

/* Whether the lines are nearer in length to those of a 525-line signal. */
bool sync_is_525(double line_samples, uint32_t rate_hz);

/* How far the line rate is from the nearer standard one, as a fraction. */
double sync_rate_error(double line_samples, uint32_t rate_hz);

/* Adds the sample rates at which such lines would be standard ones. */
void sync_suggest_rates(double line_samples, io_error *error);
/* Adds the line rate that was measured, and then those. */
void sync_explain_rate(double line_samples, uint32_t rate_hz, io_error *error);

#endif
