/* A channel's input stage: input selection, lock, and the raster that follows from them. */
#ifndef LL_INPUT_STAGE_H
#define LL_INPUT_STAGE_H

#include "emu/composite/decoder.h"
#include "emu/lock/clean.h"
#include "emu/lock/quick_lock.h"
#include "emu/signal/source.h"
#include "emu/support/cpu.h"

enum { LL_CONNECTORS_MAX = 4 };

typedef struct ll_input_stage {
    ll_input_config config; /* the model keeps this current; it acts from the next line */
    ll_line_status now;     /* the present line */
    ll_lock_delays delays;
    bool vector; /* use the vector kernels */
    ll_kernel_width kernel_width;

    ll_source sources[LL_CONNECTORS_MAX];
    uint8_t connector; /* that the present line comes from */
    ll_clean_lock clean;
    ll_quick_lock quick_lock;

    /* For composite video: */
    uint64_t origin_clocks[LL_CONNECTORS_MAX]; /* see ll_feed */
    bool decoding;                             /* the present line came from the decoder */
    bool lost_place;                           /* its signal has been replaced */
    bool must_restart;

    /* Not part of the state: */
    ll_picture_cache cache;
    ll_row_buffer scratch;
    bool has_samples; /* of a clean line, which both the slicer and the picture may want */
    uint8_t samples[LL_LINE_CLOCKS_MAX];

    ll_decoder decoder; /* state only while `decoding` */
} ll_input_stage;

void ll_input_stage_init(ll_input_stage *input_stage);

/* As ll_source_connect(); `connector` counts from 0. */
void ll_input_stage_connect(ll_input_stage *input_stage, unsigned connector,
                            const ll_signal *signal, uint64_t now, uint64_t start_clock);

/* Forgets all lock, as a reset does. The raster runs on. */
void ll_input_stage_restart(ll_input_stage *input_stage);

/* Begins the line that starts on `clock`. Returns how many of the lines after it may take the
 * fast path: they are in the picture, with lock and timing as they are now, for as long as nothing
 * is changed. */
unsigned ll_input_stage_next_line(ll_input_stage *input_stage, uint64_t clock);

/* Begins one of those. */
static inline void ll_input_stage_fast_path_line(ll_input_stage *input_stage) {
    input_stage->has_samples = false;
    ll_clean_fast_path_line(&input_stage->sources[input_stage->connector], &input_stage->now);
}

/* The present line as decoded, before picture controls. Valid until the next call. */
ll_row_planes ll_input_stage_picture(ll_input_stage *input_stage);

/* The present line's waveform, a sample a clock from the line's clock 0, on the scale of
 * LL_LEVEL_BLANKING. All LL_LINE_CLOCKS_MAX samples are set. From a clean signal it has sync, luma,
 * VBI waveforms and noise, but no subcarrier. */
void ll_input_stage_samples(ll_input_stage *input_stage, uint8_t samples[LL_LINE_CLOCKS_MAX]);

/* As ll_input_stage_samples(), but with burst and chroma from every kind of signal. */
void ll_input_stage_composite(ll_input_stage *input_stage, uint8_t samples[LL_LINE_CLOCKS_MAX]);

/* The same in mV above blanking. */
void ll_input_stage_waveform(ll_input_stage *input_stage, int16_t millivolts[LL_LINE_CLOCKS_MAX]);

/* The service that the selected source put on the present line. Only for diagnostics: a slicer
 * must find its data in the samples. */
ll_service ll_input_stage_service_sent(const ll_input_stage *input_stage);

/* The test that keeps the signal from locking, if one does. */
ll_finding ll_input_stage_finding(const ll_input_stage *input_stage);

/* Records the assumptions behind the present line status. Called once a field. */
void ll_input_stage_record_assumptions(const ll_input_stage *input_stage, ll_chip *chip);

void ll_input_stage_state(ll_state *state, ll_input_stage *input_stage);

/* Derives what a snapshot leaves out. `missing` gets each connector's ll_source_restored(). */
void ll_input_stage_restored(ll_input_stage *input_stage, const char *missing[LL_CONNECTORS_MAX]);

#endif
