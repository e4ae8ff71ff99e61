/* A signal on a connector: its raster timing, and what each line carries. */
#ifndef LL_SOURCE_H
#define LL_SOURCE_H

#include "emu/lock/line_status.h"
#include "emu/signal/picture_cache.h"
#include "emu/snapshot/state.h"

#include <linelock/faults.h>
#include <linelock/signal.h>
#include <linelock/vbi.h>

enum {
    LL_JITTER_CLOCKS_MAX = 64,
    LL_LINE_EXTRA_CLOCKS_MAX = 128,
    LL_FIELD_EXTRA_LINES_MAX = 100,
};

typedef struct ll_source_faults {
    uint64_t loss_until, jitter_until, non_interlaced_until, flicker_until;
    uint32_t jitter_seed, flicker_seed;
    uint32_t odd_lines, odd_fields; /* how many more have a wrong length */
    int16_t line_extra_clocks, field_extra_lines;
    uint16_t jitter_clocks, flicker_fields;
} ll_source_faults;

typedef struct ll_source {
    bool connected;
    ll_signal signal;
    ll_source_faults faults;

    /* The present line: */
    uint64_t start_clock; /* without skew; 0H is the raster's sync_clock later */
    uint16_t clocks;
    uint16_t line, next_line;
    int16_t skew_clocks, next_skew_clocks; /* tape-like timing error; multiples of 4 */
    uint16_t repeats_left;                 /* of the last active line, in a long field */
    uint64_t frame;                        /* as the callbacks count them */
    uint64_t lines_sent; /* never restarts while the phase is kept: for noise and subcarrier */
    uint32_t fields_sent;
    uint16_t field_lines;         /* before this one, in the present field */
    uint16_t past_field_lines[2]; /* of the last field and the one before */
    bool is_interlaced;           /* the last field change changed F */
    uint8_t field;                /* F */
    bool is_lost;                 /* to a fault */
    bool line_is_odd;             /* a fault changed its length */

    /* Not part of the state: a snapshot that is being restored had these callbacks. */
    bool lacks_picture, lacks_vbi;
} ll_source;

bool ll_signal_is_valid(const ll_signal *signal);

/* A signal that does not keep the last one's phase begins at `start_clock`. NULL unplugs. */
void ll_source_connect(ll_source *source, const ll_signal *signal, uint64_t now,
                       uint64_t start_clock);
void ll_source_inject(ll_source *source, const ll_fault *fault, uint64_t now);

/* Faults that count lines or fields belong to the channel. So that an empty connector does not
 * keep them for later, it is left with no more than the connected ones have left `now`. */
void ll_sources_spend_faults(ll_source *sources, size_t count, uint64_t now);

/* Moves to the next line, or on to the line that holds `clock`. Sources never go back. */
void ll_source_step(ll_source *source);
void ll_source_seek(ll_source *source, uint64_t clock);

/* Whether no fault or jitter is at work, now or later. */
bool ll_source_is_steady(const ll_source *source);

/* ll_source_step() for a steady source that stays inside its picture. */
static inline void ll_source_fast_path_line(ll_source *source) {
    source->start_clock += source->clocks;
    source->line = source->next_line++;
    source->lines_sent++;
    source->field_lines++;
}

/* The data on the present line, if any. */
bool ll_source_vbi(const ll_source *source, ll_vbi_line *data);

/* The present line's picture, without VBI waveforms; black in vertical blanking. The planes may
 * be in `scratch`. */
ll_row_planes ll_source_picture(const ll_source *source, ll_picture_cache *cache,
                                ll_row_buffer *scratch);

/* The present line's waveform, as ll_input_stage_samples() gives it. */
void ll_source_samples(const ll_source *source, ll_picture_cache *cache, bool vector,
                       uint8_t samples[LL_LINE_CLOCKS_MAX]);

void ll_source_state(ll_state *state, ll_source *source);

/* Returns what the snapshot's signal had and the connector now lacks, in words; NULL for nothing.
 */
const char *ll_source_restored(ll_source *source);

#endif
