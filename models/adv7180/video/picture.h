/* From decoded pixels to the bytes on the port: filters, delays, gains, picture controls and the
 * free-run screen, between the timing codes. pp.24-41. */
#ifndef LL_ADV_PICTURE_H
#define LL_ADV_PICTURE_H

#include "emu/board/model.h"
#include "emu/pixels/controls.h"
#include "models/adv7180/video/luma.h"

struct ll_adv;

/* code = (code x gain + offset) / LL_GAIN_UNITY */
typedef struct ll_adv_level {
    int32_t gain, offset;
} ll_adv_level;

typedef struct ll_adv_picture {
    ll_adv_luma_filter luma_filter;
    int32_t luma_delay_clocks, chroma_delay_pairs;
    ll_controls limits;   /* RANGE alone */
    ll_controls controls; /* the rest too, or with `needs_levels` only the hue */
    bool needs_levels;    /* the shared kernel cannot give these gains and offsets */
    ll_adv_level luma, cb, cr;
    bool is_plain; /* nothing but `controls` changes a line of picture */
    /* By field: */
    uint16_t first_filtered_line[2], first_colour_line[2];
} ll_adv_picture;

void ll_adv_plan_picture(struct ll_adv *adv);

/* The gains in use, as LG and CG give them. */
unsigned ll_adv_luma_gain(const struct ll_adv *adv);
unsigned ll_adv_chroma_gain(const struct ll_adv *adv);

void ll_adv_draw_line(const struct ll_adv *adv, uint8_t *bytes);
ll_layout ll_adv_layout(const struct ll_adv *adv);

#endif
