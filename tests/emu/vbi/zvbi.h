/* libzvbi's simulator and decoder on one line, sampled as our slicer sees it. */
#ifndef TESTS_EMU_VBI_ZVBI_H
#define TESTS_EMU_VBI_ZVBI_H

#include "tests/emu/vbi/fixture.h"

#include <libzvbi.h>

/* The VDP's formats that libzvbi knows. It has no VITC, and marks its CGMS as unfinished. */
typedef struct zvbi_service {
    const char *name;
    unsigned format, id, line;
    bool is_simulated;
} zvbi_service;

static const zvbi_service zvbi_services[] = {
    {"teletext B", 0x1, VBI_SLICED_TELETEXT_B, 10, true},
    {"teletext A", 0x0, VBI_SLICED_TELETEXT_A, 10, true},
    {"teletext C", 0x2, VBI_SLICED_TELETEXT_C_625, 10, true},
    {"teletext B 525", 0x3, VBI_SLICED_TELETEXT_B_525, 15, true},
    {"NABTS", 0x4, VBI_SLICED_TELETEXT_C_525, 15, true},
    {"teletext D 525", 0x5, VBI_SLICED_TELETEXT_D_525, 15, true},
    {"captions 625", 0x6, VBI_SLICED_CAPTION_625_F1, 22, true},
    {"captions", 0x7, VBI_SLICED_CAPTION_525_F1, 21, true},
    {"WSS", 0x8, VBI_SLICED_WSS_625, 23, true},
    {"VPS", 0xC, VBI_SLICED_VPS, 16, true},
    {"Gemstar 2x", 0xD, VBI_SLICED_2xCAPTION_525, 16, false},
};

enum { ZVBI_SAMPLES = 1500, ZVBI_OFFSET = 216 }; /* from 8 us after 0H */

/* Sets up for `samples` at 27 MHz, from `offset` clocks after 0H. Ends with
 * vbi_raw_decoder_destroy.
 */
static inline bool zvbi_open(vbi_raw_decoder *decoder, const zvbi_service *service, int offset,
                             int samples) {
    vbi_raw_decoder_init(decoder);
    decoder->scanning = fixture_raster(service->format)->lines;
    decoder->sampling_format = VBI_PIXFMT_YUV420;
    decoder->sampling_rate = LL_CLOCK_HZ;
    decoder->bytes_per_line = samples;
    decoder->offset = offset;
    decoder->start[0] = (int)service->line;
    decoder->count[0] = 1;
    if (vdp_is_teletext(service->format)) { /* it refuses teletext in one field only */
        decoder->start[1] = decoder->scanning / 2 + 1 + (int)service->line;
        decoder->count[1] = 1;
    }
    decoder->synchronous = true;
    return (vbi_raw_decoder_add_services(decoder, service->id, 0) & service->id) != 0;
}

typedef struct zvbi_image {
    uint8_t lines[2 * ZVBI_SAMPLES];
} zvbi_image;

/* At its own levels, which are near ours: it mistakes black on 525 lines when given others. */
static inline bool zvbi_simulate(const vbi_raw_decoder *decoder, const zvbi_service *service,
                                 const ll_vbi_line *data, zvbi_image *image) {
    vbi_sliced sliced = {service->id, service->line};
    memcpy(sliced.data, data->data, data->count);
    return vbi_raw_vbi_image(image->lines, sizeof image->lines, decoder, 0, 0, false, &sliced, 1) !=
           0;
}

static inline bool zvbi_slices(vbi_raw_decoder *decoder, zvbi_image *image,
                               const ll_vbi_line *sent) {
    vbi_sliced sliced[2];
    return vbi_raw_decode(decoder, image->lines, sliced) >= 1 &&
           memcmp(sliced[0].data, sent->data, sent->count) == 0;
}

static inline void zvbi_to_line(const zvbi_image *image, const ll_raster *raster,
                                uint8_t samples[LL_LINE_CLOCKS_MAX]) {
    memset(samples, LL_LEVEL_BLANKING, LL_LINE_CLOCKS_MAX);
    memcpy(samples + raster->sync_clock + ZVBI_OFFSET, image->lines, ZVBI_SAMPLES);
}

#endif
