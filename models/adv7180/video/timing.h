/* Where V, F and the sync pins change. pp.42-48. */
#ifndef LL_ADV_TIMING_H
#define LL_ADV_TIMING_H

#include "emu/board/model.h"

struct ll_adv;

/* A signal that rises and falls twice a frame, at half lines counted from the start of line 1. */
typedef struct ll_adv_edges {
    int32_t rises[2], falls[2];
} ll_adv_edges;

typedef struct ll_adv_timing {
    ll_adv_edges v, f;
    ll_adv_edges pin; /* VS or FIELD, before its polarity */
} ll_adv_timing;

typedef struct ll_adv_flags {
    bool f, v;
} ll_adv_flags;

void ll_adv_plan_timing(struct ll_adv *adv);

/* Those of the present line's timing codes. */
ll_adv_flags ll_adv_line_flags(const struct ll_adv *adv);

void ll_adv_draw_pins(const struct ll_adv *adv, ll_pin_planes *planes);

#endif
