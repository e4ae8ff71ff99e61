/* The bytes of a line in the VBI window: raw samples, or a sliced packet. pp.19, 20, 34, 35. */
#include "emu/bt656/codes.h"
#include "models/vpx322x/vpx.h"

static uint8_t with_parity_lsb(uint8_t byte) {
    unsigned ones = byte >> 1;
    ones ^= ones >> 4;
    ones ^= ones >> 2;
    ones ^= ones >> 1;
    return (uint8_t)((byte & 0xFEU) | (~ones & 1U));
}

static uint8_t limited(uint8_t byte, uint8_t least, uint8_t most) {
    return byte < least ? least : byte > most ? most : byte;
}

/* Keeps the format's reserved codes out of the data. */
static void protect(const ll_vpx *vpx, uint8_t *bytes, size_t count) {
    const ll_vpx_settings *settings = &vpx->settings;
    if (ll_is_set(&vpx->fp, VPX_VBI_PARITY)) {
        for (size_t i = 0; i < count; i++) {
            bytes[i] = with_parity_lsb(bytes[i]);
        }
    }
    if (settings->format == VPX_ITU_601) {
        return;
    }
    const uint8_t chroma_most = settings->chroma_most;
    const uint8_t luma_least = settings->luma_least;
    const uint8_t luma_most = settings->luma_most;
    for (size_t i = 0; i < count; i += 2) {
        bytes[i] = limited(bytes[i], LL_VIDEO_LEAST, chroma_most);
        bytes[i + 1] = limited(bytes[i + 1], luma_least, luma_most);
    }
}

/* The cubic through four samples, a third of the way from `near` to `far`. */
static uint8_t third_way(int32_t before, int32_t near, int32_t far, int32_t after) {
    return (uint8_t)ll_clamp((47 * near + 24 * far - 4 * before - 3 * after + 32) >> 6, 0,
                             UINT8_MAX);
}

void ll_vpx_draw_raw(const ll_vpx *vpx, uint8_t *bytes) {
    enum { START_CLOCKS = 184 }; /* after 0H */
    ll_input_stage *input_stage = &vpx->channel->input_stage;
    uint8_t samples[LL_LINE_CLOCKS_MAX];
    if (input_stage->config.s_video) {
        ll_input_stage_samples(input_stage, samples);
    } else {
        ll_input_stage_composite(input_stage, samples);
    }
    /* Three samples at 20.25 MHz for four at 27. */
    const uint8_t *at =
        samples + ll_raster_of(input_stage->now.standard)->sync_clock + START_CLOCKS;
    for (size_t i = 0; i < VPX_RAW_SAMPLES; i += 3, at += 4) {
        bytes[i] = at[0];
        bytes[i + 1] = third_way(at[0], at[1], at[2], at[3]);
        bytes[i + 2] = third_way(at[4], at[3], at[2], at[1]);
    }
    protect(vpx, bytes, VPX_RAW_SAMPLES);
}

/* Table 2-13: the nibble, then the nibble again with its last bit inverted. */
static uint8_t nibble_word(unsigned nibble) {
    return (uint8_t)(nibble << 4 | (nibble ^ 1U));
}

void ll_vpx_draw_sliced(const ll_vpx *vpx, size_t count, uint8_t *bytes) {
    if (ll_is_set(&vpx->fp, VPX_WHOLE_BYTES)) {
        for (size_t i = 0; i < count; i++) {
            bytes[2 * i] = LL_BLANK_CHROMA;
            bytes[2 * i + 1] = vpx->packet[i];
        }
        protect(vpx, bytes, 2 * count);
        return;
    }
    for (size_t i = 0; i < count; i++) {
        bytes[2 * i] =
            limited(nibble_word(vpx->packet[i] >> 4U), LL_VIDEO_LEAST, vpx->settings.chroma_most);
        bytes[2 * i + 1] = nibble_word(vpx->packet[i] & 15U);
    }
}
