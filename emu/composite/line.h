/* One line on its way through the decoder. */
#ifndef LL_COMPOSITE_LINE_H
#define LL_COMPOSITE_LINE_H

#include "emu/composite/burst.h"

enum {
    LL_WAVE_CLOCKS = 1808,
    /* Planes reach well into the blanking, so that filters settle. */
    LL_PLANE_LEAD = 48,
    LL_PLANE_PIXELS = 800,
    LL_PLANE_MARGIN = 32,
    LL_BAND_LEAD = LL_PLANE_LEAD / 2,
    LL_BAND_SAMPLES = LL_PLANE_PIXELS / 2,
    LL_BAND_MARGIN = 16,
    LL_COLOUR_SAMPLES = 368, /* a row's 360, in whole lanes */
};

/* A value a pixel. The margins are for filters to read, and stay zero. */
typedef struct ll_plane {
    int16_t values[LL_PLANE_MARGIN + LL_PLANE_PIXELS + LL_PLANE_MARGIN];
} ll_plane;

/* The same with a value for every second pixel, in units of LL_COLOUR_MV. */
typedef struct ll_band {
    int16_t values[LL_BAND_MARGIN + LL_BAND_SAMPLES + LL_BAND_MARGIN];
} ll_band;

#define LL_PLANE(plane) ((plane).values + LL_PLANE_MARGIN)
#define LL_BAND(band) ((band).values + LL_BAND_MARGIN)

typedef struct ll_line {
    int16_t wave[LL_WAVE_CLOCKS]; /* from the line's clock 0 */
    ll_plane composite;
    ll_band u, v; /* the chroma band mixed down, with whatever luma lies in it */
    int16_t secam[LL_COLOUR_SAMPLES]; /* Cb or Cr, in sixteenths of a code */

    bool has_picture; /* the planes are set */
    bool has_carrier; /* SECAM's */
    bool broad[2];    /* the sync pulse in each half */
    bool has_stripe;  /* part of the burst is turned over */
    int32_t late;     /* how much longer than a steady line it makes the output's, in input time */
    ll_carrier carrier;
} ll_line;

#endif
