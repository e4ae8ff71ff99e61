/* The two rasters of BT.601 and BT.656, and the colour systems on them.
 *
 * Lines are frame lines, from 1, as BT.470 and BT.656 number them (PAL-M is numbered as NTSC).
 * Clock 0 of a line is the first byte of its EAV:
 *
 *   EAV | blanking, with 0H at sync_clock | SAV | 1440 active bytes from active_clock
 */
#ifndef LL_RASTER_H
#define LL_RASTER_H

#include <linelock/types.h>

enum {
    LL_STANDARD_COUNT = LL_PAL_60 + 1,
    LL_ACTIVE_CLOCKS = 2 * LL_ACTIVE_PIXELS,
    LL_LINE_CLOCKS_MIN = 1408,
    LL_LINES_MAX = 625,
    LL_BLACK = 16,
    LL_WHITE = 235,
    LL_NO_COLOUR = 128,
};

/* The 8-bit scale of a line's waveform, as slicers and raw outputs see it: 5 mV a step. */
enum { LL_LEVEL_BLANKING = 64, LL_LEVEL_WHITE = 204, LL_LEVEL_STEP_MV = 5 };

typedef struct ll_raster {
    uint16_t lines;
    uint16_t line_clocks;
    uint16_t sync_clock;   /* 0H, the leading edge of line sync */
    uint16_t active_clock; /* the first Cb */
    /* By field, from 0: */
    uint16_t field_line[2];        /* F changes here */
    uint16_t first_active_line[2]; /* V = 0 from here, in BT.656-4 */
    uint16_t last_active_line[2];
} ll_raster;

typedef enum ll_colour_system { LL_COLOUR_PAL, LL_COLOUR_NTSC, LL_COLOUR_SECAM } ll_colour_system;

typedef struct ll_standard_facts {
    const char *name;
    const ll_raster *raster;
    ll_colour_system colour;
    uint32_t subcarrier_step; /* phase per 27 MHz clock; a turn is 2^32. SECAM: that of Dr */
} ll_standard_facts;

extern const ll_raster ll_raster_525, ll_raster_625;
extern const ll_standard_facts ll_standards[LL_STANDARD_COUNT];

static inline const ll_raster *ll_raster_of(ll_standard standard) {
    return ll_standards[standard].raster;
}

/* The F bit: 0 in field 1. */
static inline unsigned ll_raster_field(const ll_raster *raster, unsigned line) {
    return line < raster->field_line[0] || line >= raster->field_line[1];
}

/* The V bit of BT.656-4. */
static inline bool ll_raster_is_blanked(const ll_raster *raster, unsigned line) {
    const unsigned field = line >= raster->field_line[1];
    return line < raster->first_active_line[field] || line > raster->last_active_line[field];
}

static inline bool ll_raster_starts_field(const ll_raster *raster, unsigned line) {
    return line == raster->field_line[0] || line == raster->field_line[1];
}

/* The sync pulse at the start (half 0) or in the middle (half 1) of a line, in clocks; 0 for none.
 */
unsigned ll_raster_pulse_clocks(const ll_raster *raster, unsigned line, unsigned half);

#endif
