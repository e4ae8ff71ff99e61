/* One line on its way through the decoder. */
#ifndef LL_COMPOSITE_LINE_H
#define LL_COMPOSITE_LINE_H

#include "emu/composite/burst.h"

enum {
    LL_WAVE_CLOCKS = 1808,
    /* Planes hold a value a pixel, and reach well into the blanking so that filters settle. */
    LL_PLANE_LEAD = 48,
    LL_PLANE_PIXELS = 800,
    LL_PLANE_MARGIN = LL_FILTER_TAPS_MAX / 2,
    LL_COLOUR_SAMPLES = 368, /* a row's 360, in whole lanes */
};

/* The margins are for filters to read, and stay zero. */
typedef struct ll_plane {
    int16_t values[LL_PLANE_MARGIN + LL_PLANE_PIXELS + LL_PLANE_MARGIN];
} ll_plane;

#define LL_PLANE(plane) ((plane).values + LL_PLANE_MARGIN)
#define LL_PLANE_ACTIVE(plane) (LL_PLANE(plane) + LL_PLANE_LEAD)

typedef struct ll_line {
    bool has_picture; /* the planes are set */
    bool has_carrier; /* SECAM's */
    bool broad[2];    /* the sync pulse in each half */
    int32_t late;     /* how much longer than a steady line it makes the output's, in input time */
    ll_carrier carrier;
    int16_t wave[LL_WAVE_CLOCKS]; /* from the line's clock 0 */
    ll_plane composite;
    ll_plane u, v; /* the chroma band mixed down, with whatever luma lies in it */
    int16_t secam[LL_COLOUR_SAMPLES]; /* Cb or Cr, in sixteenths of a code */
} ll_line;

#endif
