/* The levels and colour signals of composite video, from BT.470 tables 1 and 2. */
#ifndef LL_COMPOSITE_LEVELS_H
#define LL_COMPOSITE_LEVELS_H

#include "emu/raster/raster.h"

/* Waveforms count in sixteenths of a millivolt above blanking. U and V count in eighths. */
enum { LL_MV = 16, LL_COLOUR_MV = 8 };

/* The phase per 27 MHz clock of a frequency. */
#define LL_STEP_OF_KHZ(khz) ((uint32_t)(((uint64_t)(khz) << 32) / (LL_CLOCK_HZ / 1000)))

static inline bool ll_is_525(const ll_raster *raster) {
    return raster->lines == 525;
}

static inline int32_t ll_sync_height(const ll_raster *raster) {
    return ll_is_525(raster) ? 2000 * LL_MV / 7 : 300 * LL_MV;
}

static inline int32_t ll_white_level(const ll_raster *raster) {
    return ll_is_525(raster) ? 5000 * LL_MV / 7 : 700 * LL_MV;
}

static inline int32_t ll_black_level(const ll_raster *raster, bool pedestal) {
    return pedestal ? ll_white_level(raster) * 3 / 40 : 0;
}

/* Half the peak-to-peak height: 3/7 of white in PAL, 40 IRE in NTSC. */
static inline int32_t ll_burst_amplitude(ll_standard standard) {
    const int32_t white = ll_white_level(ll_raster_of(standard));
    return ll_standards[standard].colour == LL_COLOUR_NTSC ? white / 5 : white * 3 / 14;
}

/* The codes of Cb and Cr for a U or V as great as white is above black. U is 0.493 (B - Y) and
 * V is 0.877 (R - Y). */
enum { LL_LUMA_CODES = LL_WHITE - LL_BLACK, LL_CB_CODES = 256, LL_CR_CODES = 182 };

/* SECAM sends Db on one line and Dr on the next. Frequencies are in Hz from the bell's centre. */
enum { LL_SECAM_BELL_KHZ = 4286, LL_SECAM_LEAST_HZ = -386000, LL_SECAM_MOST_HZ = 470250 };

static inline int32_t ll_secam_rest_hz(bool is_db) {
    return is_db ? -36000 : 120250;
}

/* Db is 1.505 (B - Y) at 230 kHz; Dr is -1.902 (R - Y) at 280 kHz. */
static inline int32_t ll_secam_hz_per_code(bool is_db) {
    return is_db ? 2738 : -3333;
}

#endif
