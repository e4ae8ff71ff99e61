/* Picture controls: from a row of planes to the multiplex Cb Y Cr Y. */
#ifndef LL_CONTROLS_H
#define LL_CONTROLS_H

#include "emu/lock/line_status.h"
#include "emu/support/cpu.h"

enum { LL_LUMA_UNITY = 128, LL_CHROMA_UNITY = 4096 };

/* With y, cb and cr taken about 128:
 *
 *   y'  = floor((y * luma_gain + luma_offset) / 128)
 *   cb' = cb * chroma_cosine - cr * chroma_sine
 *   cr' = cb * chroma_sine + cr * chroma_cosine     each product kept to 1/32, the sum rounded
 *
 * Results are limited, and chroma is then XORed with `chroma_flip`. */
typedef struct ll_controls {
    uint8_t luma_gain;
    int16_t luma_offset;
    int16_t chroma_cosine, chroma_sine; /* within twice LL_CHROMA_UNITY */
    uint8_t luma_least, luma_most, chroma_least, chroma_most;
    uint8_t chroma_flip;
} ll_controls;

/* Changes nothing but 00h and FFh. */
extern const ll_controls ll_neutral_controls;

/* Whether they do no more than limit and flip. */
static inline bool ll_controls_are_neutral(const ll_controls *controls) {
    return controls->luma_gain == LL_LUMA_UNITY && controls->luma_offset >= 0 &&
           controls->luma_offset < LL_LUMA_UNITY && controls->chroma_cosine == LL_CHROMA_UNITY &&
           controls->chroma_sine == 0;
}

/* `gain` up to twice LL_CHROMA_UNITY; `phase` turns Cb towards Cr, a full turn being 2^32. */
void ll_controls_set_chroma(ll_controls *controls, int32_t gain, uint32_t phase);

void ll_controls_apply_planes(const ll_controls *controls, const uint8_t *y, const uint8_t *cb,
                              const uint8_t *cr, ll_kernel_width width, uint8_t *bytes);

/* Stores LL_ACTIVE_CLOCKS bytes. The planes go on in registers: a copy of the struct just after it
 * was made stalls the processor, on every line. */
static inline void ll_controls_apply(const ll_controls *controls, ll_row_planes row,
                                     ll_kernel_width width, uint8_t *bytes) {
    ll_controls_apply_planes(controls, row.y, row.cb, row.cr, width, bytes);
}

#endif
