#include "emu/raster/raster.h"

#include <linelock/signal.h>

const ll_raster ll_raster_525 = {525, 1716, 32, 276, {4, 266}, {20, 283}, {263, 525}};
const ll_raster ll_raster_625 = {625, 1728, 24, 288, {1, 313}, {23, 336}, {310, 623}};

#define STEP(centihertz) \
    (uint32_t)(((UINT64_C(centihertz) << 32) + UINT64_C(1350000000)) / UINT64_C(2700000000))

/* BT.470 table 2. */
const ll_standard_facts ll_standards[LL_STANDARD_COUNT] = {
    [LL_PAL] = {"pal", &ll_raster_625, LL_COLOUR_PAL, STEP(443361875)},
    [LL_NTSC] = {"ntsc", &ll_raster_525, LL_COLOUR_NTSC, STEP(357954545)},
    [LL_SECAM] = {"secam", &ll_raster_625, LL_COLOUR_SECAM, STEP(440625000)},
    [LL_PAL_M] = {"pal-m", &ll_raster_525, LL_COLOUR_PAL, STEP(357561189)},
    [LL_PAL_NC] = {"pal-nc", &ll_raster_625, LL_COLOUR_PAL, STEP(358205625)},
    [LL_NTSC_443] = {"ntsc-443", &ll_raster_525, LL_COLOUR_NTSC, STEP(443361875)},
    [LL_PAL_60] = {"pal-60", &ll_raster_525, LL_COLOUR_PAL, STEP(443361875)},
};

static bool is_standard(ll_standard standard) {
    return (unsigned)standard < LL_STANDARD_COUNT;
}

const char *ll_standard_name(ll_standard standard) {
    return is_standard(standard) ? ll_standards[standard].name : NULL;
}

unsigned ll_standard_lines(ll_standard standard) {
    return is_standard(standard) ? ll_raster_of(standard)->lines : 0;
}

unsigned ll_standard_line_clocks(ll_standard standard) {
    return is_standard(standard) ? ll_raster_of(standard)->line_clocks : 0;
}

int ll_picture_row(unsigned rows, unsigned line) {
    unsigned top = 23;
    unsigned second = 0;
    switch (rows) {
    case 576:
        second = 336;
        break;
    case 480:
        second = 286;
        break;
    case 486:
        top = 283;
        second = 21;
        break;
    default:
        return -1;
    }
    if (line >= top && line < top + rows / 2) {
        return (int)(2 * (line - top));
    }
    if (line >= second && line < second + rows / 2) {
        return (int)(2 * (line - second) + 1);
    }
    return -1;
}

unsigned ll_raster_pulse_clocks(const ll_raster *raster, unsigned line, unsigned half) {
    /* BT.470 table 1-2: three groups of 6 (525) or 5 (625) half lines, the broad ones between. */
    enum { LINE_SYNC = 127, EQUALISING = 63 };
    const bool is_525 = raster->lines == 525;
    const unsigned group = is_525 ? 6 : 5;
    const unsigned since_start = (2 * (line - 1) + half + (is_525 ? 0 : group)) % raster->lines;
    if (since_start >= 3 * group) {
        return half == 0 ? LINE_SYNC : 0;
    }
    return since_start / group == 1 ? raster->line_clocks / 2U - LINE_SYNC : EQUALISING;
}
