/* A TVP5150AM1 whose output is kept by frame line, and samples in memory to feed it. */
#ifndef TESTS_EMU_COMPOSITE_FIXTURE_H
#define TESTS_EMU_COMPOSITE_FIXTURE_H

#include "tests/support/test.h"

#include <linelock/probe.h>

enum {
    STANDARDS = LL_NTSC_443 + 1 /* of the TVP5150 */,
    FIXTURE_LINES = 625,
    PAL_FRAME_CLOCKS = 1080000
};

typedef struct recording {
    int16_t *luma, *chroma; /* `chroma` is NULL unless it is S-video */
    size_t count;
    size_t skipped; /* the signal begins this far in */
} recording;

/* From our encoder, at 27 MHz. */
recording record_encoder(ll_signal signal, unsigned frames);
ll_signal recording_signal(recording *samples, uint32_t rate_hz);
/* Gaussian, with an RMS value in sample steps. */
void recording_add_noise(recording *samples, double rms, uint64_t seed);
void recording_free(recording *samples);

ll_signal encoded_signal(ll_standard standard, ll_pattern pattern);

typedef struct fixture {
    ll_board *board;
    ll_chip *chip;
    uint8_t lines[FIXTURE_LINES + 1][LL_LINE_CLOCKS_MAX]; /* the last of each number */
    unsigned active_clock;
    /* Since fixture_forget(): */
    unsigned shortest_line, longest_line;
    bool was_locked, was_unlocked;
} fixture;

/* Sends BT.656, with every standard allowed. The pedestal is taken off 525-line signals. */
fixture *fixture_new(const ll_signal *signal);
void fixture_free(fixture *bench);
void fixture_connect(fixture *bench, const ll_signal *signal);
void fixture_write(fixture *bench, uint8_t subaddress, uint8_t value);
void fixture_forget(fixture *bench);
/* Frames of 625 lines. */
void fixture_run(fixture *bench, double frames);
ll_status fixture_status(const fixture *bench);
/* Runs until there is every kind of lock, and fails after so many frames of 525 lines. */
void fixture_await_lock(fixture *bench, unsigned frames);

typedef enum component { Y, CB, CR } component;
int fixture_pixel(const fixture *bench, unsigned line, unsigned x, component which);

/* The greatest difference from 75 % bars, over the middles of eight bars that begin at pixel
 * `left`. With `averaged`, that of each middle's mean. */
typedef struct bars_error {
    double luma, chroma;
} bars_error;
bars_error fixture_bars_error(const fixture *bench, double left, double bar_pixels, bool averaged);

#endif
