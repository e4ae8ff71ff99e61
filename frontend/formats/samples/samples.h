/* Sampled composite video in files and pipes. Memory does not grow with their length. */
#ifndef FORMATS_SAMPLES_SAMPLES_H
#define FORMATS_SAMPLES_SAMPLES_H

#include "frontend/base/error.h"

#include <linelock/signal.h>

#include <stdio.h>

/* "s16", "u8", "u16", "f32", "tbc", "s8", "s32", "s24", "wav", "csv", then NULL. */
extern const char *const samples_format_names[];

/* 8 to 100 MHz, with room for a clock that is known to be a little off. */
enum { SAMPLES_RATE_MIN_HZ = 7970000, SAMPLES_RATE_MAX_HZ = 100300000 };

typedef struct samples_request {
    const char *path;        /* composite video, or S-video's luma; "-" is standard input */
    const char *chroma_path; /* S-video's chroma, or NULL */
    const char *format;      /* NULL goes by the file's content and ending, or else is "s16" */
    uint32_t rate_hz;        /* 0 if not given, which only a .tbc, WAV and CSV allow */
    const io_notes *notes;   /* for a warning about the rate; may be NULL */
    bool loops;              /* its whole frames repeat for ever */
} samples_request;

typedef struct samples_input samples_input;

/* Looks at the first few fields, and fails if they are video at another rate or in another format:
 * the message then gives the line rate and what to try. Silence and noise are not errors. */
samples_input *samples_open(const samples_request *request, io_error *error);
/* The same on streams, which it borrows. `chroma` may be NULL; the paths are only for messages. */
samples_input *samples_open_streams(const samples_request *request, FILE *luma, FILE *chroma,
                                    io_error *error);
void samples_close(samples_input *input); /* takes NULL */

/* Sets path, s_video, sample_rate_hz, bandwidth_hz, samples and samples_user. It also sets
 * `standard` to LL_PAL or LL_NTSC by the line rate that it saw, which tells how long a frame is.
 * One input can feed any number of connectors. */
void samples_attach(samples_input *input, ll_signal *signal);

/* How long the signal lasts, in 27 MHz clocks; 0 for a pipe or a loop. */
uint64_t samples_clocks(const samples_input *input);
/* Whether the last request for samples reached past the end, or past a loop's first. */
bool samples_ended(const samples_input *input);
/* Fails if reading has failed, which the chip saw as the end of the signal. Call it after a run. */
bool samples_ok(const samples_input *input, io_error *error);

/* "13500000", "13.5e6", "13.5M" or "13.5 MHz". */
bool samples_parse_rate(const char *text, uint32_t *rate_hz, io_error *error);

#endif
