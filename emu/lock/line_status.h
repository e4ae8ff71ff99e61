/* What a chip asks of its input stage, and what it learns from it for each line. The clean
 * path and the composite decoder both speak these terms, so no model knows which is at work. */
#ifndef LL_LINE_STATUS_H
#define LL_LINE_STATUS_H

#include "emu/raster/raster.h"

typedef enum ll_sync_mode { LL_SYNC_MODE_AUTO, LL_SYNC_MODE_VCR, LL_SYNC_MODE_TV } ll_sync_mode;
typedef enum ll_gain_mode { LL_GAIN_AUTO, LL_GAIN_FIXED, LL_GAIN_HOLD } ll_gain_mode;
typedef enum ll_killer_mode { LL_KILLER_AUTO, LL_KILLER_ALWAYS, LL_KILLER_NEVER } ll_killer_mode;

enum { LL_GAIN_UNITY = 4096 }; /* the gain that a 1 V signal needs */

/* A filter's curve, as a manual plots it. It is zero beyond its last point. The points must lie
 * close enough to show every feature, and for as long as the chip lives. */
typedef struct ll_response {
    const int16_t
        *gains; /* in thousandths, at 0 Hz and each step from there; negative turns over */
    uint8_t count;
    uint16_t step_khz;
    int16_t offset_khz; /* of a trap's middle, above the subcarrier */
} ll_response;

/* A gentle curve for a filter of which only the width is known: 3 dB down at `khz`. */
ll_response ll_low_pass(unsigned khz);

/* The same for a trap that leaves luma 3 dB down at two frequencies `khz` apart. */
static inline ll_response ll_notch(unsigned khz) {
    return ll_low_pass(khz * 4 / 13);
}

/* Signs of copy protection in composite video. */
typedef struct ll_protection {
    bool agc_pulses;
    uint8_t stripe_lines; /* 0, 2 or 4 */
} ll_protection;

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
    bool adaptive_comb;  /* otherwise the comb is a plain average of lines */
    ll_response luma;    /* by frequency, up to 6.75 MHz; no points for a flat one */
    ll_response chroma;  /* of the colour differences */
    ll_response trap[2]; /* what it removes, by distance from a subcarrier of 3.58 or 4.43 MHz */
    uint8_t protection_on_frames, protection_off_frames; /* before a change is believed */
} ll_input_config;

/* `wanted` if it may be used; else one with its line count, the present one first; else any. */
ll_standard ll_nearest_candidate(const ll_input_config *config, ll_standard wanted,
                                 ll_standard present);

static inline bool ll_uses_vcr_mode(const ll_input_config *config, bool is_unsteady) {
    return config->sync_mode == LL_SYNC_MODE_AUTO ? is_unsteady
                                                  : config->sync_mode == LL_SYNC_MODE_VCR;
}

/* The chip's crystal, and how far from it a subcarrier can be followed. */
typedef struct ll_crystal {
    int32_t error_ppm, range_ppm;
} ll_crystal;

/* Whether the colour PLL reaches a subcarrier that is `ppm` above its standard's. */
static inline bool ll_crystal_reaches(ll_crystal crystal, int32_t ppm) {
    return ppm - crystal.error_ppm <= crystal.range_ppm &&
           crystal.error_ppm - ppm <= crystal.range_ppm;
}

/* How long lock takes on a clean signal: parameters, since no manual gives them. */
typedef struct ll_lock_delays {
    int32_t horizontal_lines, vertical_fields, colour_fields, loss_lines;
    ll_crystal crystal; /* for composite video too */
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
    ll_protection protection;
} ll_line_status;

/* A line of picture: 720 Y, 360 Cb and 360 Cr. */
typedef struct ll_row_planes {
    const uint8_t *y, *cb, *cr;
} ll_row_planes;

typedef struct ll_row_buffer {
    uint8_t y[LL_ACTIVE_PIXELS], cb[LL_ACTIVE_PIXELS / 2], cr[LL_ACTIVE_PIXELS / 2];
} ll_row_buffer;

#endif
