/* A video window's pixels: peaking and coring, picture controls, then the resizer. p.17. */
#include "models/vpx322x/vpx.h"

#include <string.h>

enum {
    PAIRS = LL_ACTIVE_PIXELS / 2,
    DISTANCE_MAX = 48,         /* between the taps of peaking */
    FILTERED_PIXELS_MIN = 180, /* the resampler's taps reach no further */
};

static bool is_resized(const ll_vpx_window *window) {
    return window->scaled_pixels != LL_ACTIVE_PIXELS || window->first_pixel % 2 != 0;
}

static void plan_resizer(ll_vpx_picture *picture, const ll_vpx_window *window) {
    enum { FULL_BAND = 256 };
    const ll_vpx_window *planned = &picture->planned;
    if (!is_resized(window) ||
        (planned->scaled_pixels == window->scaled_pixels &&
         planned->first_pixel == window->first_pixel && planned->pixels == window->pixels)) {
        return;
    }
    const int32_t scaled = window->scaled_pixels;
    const int32_t step = (LL_ACTIVE_PIXELS * LL_RESAMPLER_PIXEL + scaled / 2) / scaled;
    ll_polyphase filter;
    ll_polyphase_low_pass(&filter, LL_POLYPHASE_TAPS,
                          (unsigned)ll_min(FULL_BAND * scaled / LL_ACTIVE_PIXELS, FULL_BAND));
    const ll_resampling resampling = {
        .luma = &filter,
        .chroma = &filter,
        .start = ll_resampling_aligned_start(step) + window->first_pixel * step,
        .step = step,
        .pixels = (unsigned)window->pixels,
    };
    ll_resampler_plan(&picture->resampler, &resampling);
    picture->planned = *window;
}

static ll_controls luma_controls(const ll_vpx *vpx, unsigned window) {
    enum { TRUNCATED = 1, CONTRAST_UNITY = 32 };
    const int32_t gain =
        (int32_t)ll_vpx_table_get(vpx, window, VPX_CONTRAST) * LL_LUMA_UNITY / CONTRAST_UNITY;
    const int32_t clamp = ll_vpx_table_get(vpx, window, VPX_CLAMP_16) != 0 ? 16 : 32;
    const int32_t brightness = ll_signed(ll_vpx_table_get(vpx, window, VPX_BRIGHTNESS), 8);
    const bool rounds = ll_vpx_table_get(vpx, window, VPX_NOISE_SHAPING) != TRUNCATED;
    ll_controls controls = ll_neutral_controls;
    controls.luma_gain = (uint8_t)gain;
    controls.luma_offset = (int16_t)((128 - clamp) * (gain - LL_LUMA_UNITY) +
                                     brightness * LL_LUMA_UNITY + (rounds ? LL_LUMA_UNITY / 2 : 0));
    controls.luma_least = vpx->settings.luma_least;
    controls.luma_most = vpx->settings.luma_most;
    controls.chroma_most = vpx->settings.chroma_most;
    return controls;
}

void ll_vpx_plan_picture(ll_vpx *vpx, unsigned window) {
    static const int16_t coring_quarters[] = {0, 2, 4, 8};
    ll_vpx_picture *picture = &vpx->pictures[window];
    const ll_vpx_window *shape = &vpx->settings.windows[window];
    const int32_t spacing = (LL_ACTIVE_PIXELS + shape->scaled_pixels / 2) / shape->scaled_pixels;
    picture->swaps_chroma = ll_vpx_table_get(vpx, window, VPX_SWAP_CHROMA) != 0;
    picture->peaking = (int16_t)ll_vpx_table_get(vpx, window, VPX_PEAKING);
    picture->coring = coring_quarters[ll_vpx_table_get(vpx, window, VPX_CORING)];
    picture->peaking_distance = spacing << ll_vpx_table_get(vpx, window, VPX_LOW_PEAKING);

    const int32_t gain =
        (int32_t)ll_get(&vpx->fp, VPX_SATURATION) * LL_CHROMA_UNITY / VPX_NOMINAL_CHROMA;
    const uint32_t tint = ll_get(&vpx->fp, VPX_TINT) << (32 - VPX_FP_BITS);
    /* With the planes swapped, the same turn goes the other way. */
    const uint32_t phases[2] = {0, picture->swaps_chroma ? 0U - tint : tint};
    for (size_t i = 0; i < 2; i++) {
        picture->controls[i] = luma_controls(vpx, window);
        ll_controls_set_chroma(&picture->controls[i], gain, phases[i]);
        picture->is_neutral[i] = ll_controls_are_neutral(&picture->controls[i]);
    }
    plan_resizer(picture, shape);
}

/* In 16 bits throughout, so that compilers make vector code of it. */
static void peak(const ll_vpx_picture *picture, const uint8_t *luma, uint8_t *restrict peaked) {
    uint8_t padded[LL_ACTIVE_PIXELS + 2 * DISTANCE_MAX];
    memset(padded, luma[0], DISTANCE_MAX);
    memcpy(padded + DISTANCE_MAX, luma, LL_ACTIVE_PIXELS);
    memset(padded + DISTANCE_MAX + LL_ACTIVE_PIXELS, luma[LL_ACTIVE_PIXELS - 1], DISTANCE_MAX);
    const uint8_t *middle = padded + DISTANCE_MAX;
    const uint8_t *before = middle - picture->peaking_distance;
    const uint8_t *after = middle + picture->peaking_distance;
    const int16_t eighths = picture->peaking;
    const int16_t most = (int16_t)(8 * picture->coring);
    const int16_t least = (int16_t)-most;
    for (size_t x = 0; x < LL_ACTIVE_PIXELS; x++) {
        const int16_t quarters = (int16_t)(2 * middle[x] - before[x] - after[x]);
        int16_t cored = (int16_t)(quarters * (8 + eighths)); /* in 32nds of a code */
        cored = (int16_t)(cored > most ? most : cored);
        cored = (int16_t)(cored < least ? least : cored);
        int16_t code = (int16_t)(middle[x] + ((int16_t)(quarters * eighths - cored + 16) >> 5));
        code = (int16_t)(code < 0 ? 0 : code);
        peaked[x] = (uint8_t)(code > UINT8_MAX ? UINT8_MAX : code);
    }
}

static void split_multiplex(const uint8_t *restrict bytes, ll_row_buffer *restrict row) {
    uint8_t chroma[LL_ACTIVE_PIXELS];
    for (size_t x = 0; x < LL_ACTIVE_PIXELS; x++) {
        chroma[x] = bytes[2 * x];
        row->y[x] = bytes[2 * x + 1];
    }
    for (size_t i = 0; i < PAIRS; i++) {
        row->cb[i] = chroma[2 * i];
        row->cr[i] = chroma[2 * i + 1];
    }
}

/* The mean of each sample and `reach` more on either side. `to` may be `from`. */
static void moving_average(const uint8_t *from, uint8_t *to, int32_t count, int32_t reach) {
    uint8_t samples[LL_ACTIVE_PIXELS];
    memcpy(samples, from, (size_t)count);
    const int32_t share = (65536 + reach) / (2 * reach + 1);
    int32_t sum = 0;
    for (int32_t x = -reach; x < reach; x++) {
        sum += samples[ll_max(x, 0)];
    }
    for (int32_t x = 0; x < count; x++) {
        sum += samples[ll_min(x + reach, count - 1)];
        to[x] = (uint8_t)((sum * share + 32768) >> 16);
        sum -= samples[ll_max(x - reach, 0)];
    }
}

void ll_vpx_draw_picture(const ll_vpx *vpx, unsigned window, uint8_t *bytes) {
    ll_input_stage *input_stage = &vpx->channel->input_stage;
    const ll_vpx_picture *picture = &vpx->pictures[window];
    const ll_vpx_window *shape = &vpx->settings.windows[window];
    const bool has_tint = ll_standards[input_stage->now.standard].colour == LL_COLOUR_NTSC;
    const ll_controls *controls = &picture->controls[has_tint];
    ll_row_buffer buffer;
    const ll_row_planes buffered = {buffer.y, buffer.cb, buffer.cr};
    uint8_t multiplex[LL_ACTIVE_CLOCKS];

    ll_row_buffer shifted;
    ll_row_planes row =
        ll_vpx_shift_row(&vpx->settings, ll_input_stage_picture(input_stage), &shifted);
    if (picture->swaps_chroma) {
        row = (ll_row_planes){row.y, row.cr, row.cb};
    }
    if (picture->peaking != 0 || picture->coring != 0) {
        peak(picture, row.y, buffer.y);
        row.y = buffer.y;
    }
    if (!is_resized(shape)) {
        const bool is_whole = shape->pixels == LL_ACTIVE_PIXELS;
        ll_controls_apply(controls, row, input_stage->kernel_width, is_whole ? bytes : multiplex);
        if (!is_whole) {
            memcpy(bytes, multiplex + 2 * shape->first_pixel, 2 * (size_t)shape->pixels);
        }
        return;
    }
    if (!picture->is_neutral[has_tint]) {
        ll_controls_apply(controls, row, input_stage->kernel_width, multiplex);
        split_multiplex(multiplex, &buffer);
        row = buffered;
    }
    if (shape->scaled_pixels < FILTERED_PIXELS_MIN) {
        const int32_t reach = PAIRS / shape->scaled_pixels;
        moving_average(row.y, buffer.y, LL_ACTIVE_PIXELS, reach);
        moving_average(row.cb, buffer.cb, PAIRS, reach);
        moving_average(row.cr, buffer.cr, PAIRS, reach);
        row = buffered;
    }
    ll_padded_row padded;
    ll_row_pad_copy(&padded, row);
    ll_resample(&picture->resampler, &padded, controls, input_stage->kernel_width, bytes);
}
