/* The luma shaping and peaking filters, as one filter on decoded pixels. Figures 18 and 27. */
#ifndef LL_ADV_LUMA_H
#define LL_ADV_LUMA_H

#include "emu/raster/raster.h"

enum {
    ADV_LUMA_REACH = 13,   /* pixels to either side */
    ADV_WIDEST_SVHS = 18,  /* the shaping filter that passes everything */
    ADV_FLAT_PEAKING = 64, /* the peaking gain that does */
};

typedef struct ll_adv_luma_filter {
    unsigned svhs, peaking; /* what it was designed for */
    bool is_flat;
    int32_t taps[ADV_LUMA_REACH + 1]; /* from the middle outward */
} ll_adv_luma_filter;

/* `svhs` is 1 to 18, and `peaking` is PEAKING_GAIN. */
void ll_adv_luma_design(ll_adv_luma_filter *filter, unsigned svhs, unsigned peaking);

void ll_adv_luma_apply(const ll_adv_luma_filter *filter, const uint8_t in[LL_ACTIVE_PIXELS],
                       uint8_t out[LL_ACTIVE_PIXELS]);

#endif
