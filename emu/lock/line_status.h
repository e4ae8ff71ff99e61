/* What a chip asks of its input stage, and what it learns from it for each line. The clean
 * path and the composite decoder both speak these terms, so no model knows which is at work. */
#ifndef LL_LINE_STATUS_H
#define LL_LINE_STATUS_H

#include "emu/raster/raster.h"

typedef enum ll_sync_mode { LL_SYNC_MODE_AUTO, LL_SYNC_MODE_VCR, LL_SYNC_MODE_TV } ll_sync_mode;
typedef enum ll_gain_mode { LL_GAIN_AUTO, LL_GAIN_FIXED, LL_GAIN_HOLD } ll_gain_mode;
typedef enum ll_killer_mode { LL_KILLER_AUTO, LL_KILLER_ALWAYS, LL_KILLER_NEVER } ll_killer_mode;

enum { LL_GAIN_UNITY = 4096 }; /* the gain that a 1 V signal needs */

/* Derived from the registers, so never saved. */
typedef struct ll_input_config {
    bool running;       /* otherwise the raster free-runs as if there were no signal */
    uint8_t connector;  /* from 0 */
    bool s_video;       /* chroma comes on a connector of its own */
    uint8_t candidates; /* a bit for each ll_standard that may be used; one bit forces it */
    bool fast_lock;
    bool crystal_clock; /* the output clock is not line-locked, so jitter changes line lengths */
    ll_sync_mode sync_mode;
    ll_killer_mode killer;

    /* These matter only for composite video: */
    uint8_t killer_db; /* colour is killed when the burst is this far below nominal */
    ll_gain_mode gain; /* from the height of sync */
    ll_gain_mode offset;
    ll_gain_mode chroma_gain;
    bool gain_from_burst; /* the burst's height counts too */
    bool limit_peaks;     /* gain drops while the signal would clip */
    bool freeze_subcarrier;
    bool pedestal; /* black is 7.5 IRE above blanking */
    bool luma_comb, chroma_comb;
    bool adaptive_comb;  /* fall back to the trap where lines differ */
    uint8_t peaking;     /* gain at 2.6 MHz, in halves: 0, 1, 2 or 4 */
    uint16_t trap_khz;   /* width of the luma trap's stop band */
    uint16_t chroma_khz; /* bandwidth of the colour differences */
} ll_input_config;

/* `wanted` if it may be used; else one with its line count, the present one first; else any. */
ll_standard ll_nearest_candidate(const ll_input_config *config, ll_standard wanted,
                                 ll_standard present);

static inline bool ll_uses_vcr_mode(const ll_input_config *config, bool is_unsteady) {
    return config->sync_mode == LL_SYNC_MODE_AUTO ? is_unsteady
                                                  : config->sync_mode == LL_SYNC_MODE_VCR;
}

/* How long lock takes on a clean signal: parameters, since no manual gives them. */
typedef struct ll_lock_delays {
    int32_t horizontal_lines, vertical_fields, colour_fields, loss_lines;
} ll_lock_delays;

typedef struct ll_line_status {
    ll_standard standard; /* in use: always one of the candidates */
    uint16_t clocks;      /* of this line: even, LL_LINE_CLOCKS_MIN to LL_LINE_CLOCKS_MAX */
    /* Frame lines of that standard. A short field skips its last active lines and a long one
     * repeats the last. `next_line` is a promise, since an EAV can come early. */
    uint16_t line, next_line;
    bool has_signal;
    bool horizontal_lock, vertical_lock, colour_lock;
    bool colour_killed;
    bool is_50_hz, alternates; /* as measured; false with no signal */
    bool is_vcr;               /* unsteady or non-standard, or forced */
    bool is_unsteady;          /* as measured */
    bool is_interlaced;
    bool is_weak, peak_white;
    bool pal_inverted;       /* this line's V, or SECAM's Db line */
    uint16_t measured_lines; /* in the input's last frame; 0 if not known */
    uint32_t measured_line_hz;
    uint32_t subcarrier_step;   /* of the colour PLL, as in ll_standard_facts */
    uint8_t sch_phase;          /* subcarrier phase at 0H of line 1, in 256ths of a turn */
    uint16_t gain, chroma_gain; /* LL_GAIN_UNITY is nominal */
} ll_line_status;

/* A line of picture: 720 Y, 360 Cb and 360 Cr. */
typedef struct ll_row_planes {
    const uint8_t *y, *cb, *cr;
} ll_row_planes;

typedef struct ll_row_buffer {
    uint8_t y[LL_ACTIVE_PIXELS], cb[LL_ACTIVE_PIXELS / 2], cr[LL_ACTIVE_PIXELS / 2];
} ll_row_buffer;

#endif
