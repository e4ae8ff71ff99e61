/* libzvbi reads the raw VBI output, knowing only its sampling rate and where it starts. */
#include "tests/models/vpx322x/fixture.h"
#include "tests/support/test.h"

#include <libzvbi.h>
#include <string.h>

enum { SAMPLES = 1140, FIELD_LINES = 17, FIRST_ODD = 6, FIRST_EVEN = 319, FRAMES = 3 };

typedef struct raw_case {
    uint16_t formatter, multiplexer;
    ll_signal_path path;
    uint32_t noise_mv;
    const char *marker; /* the four bytes before a line's samples, in each field */
} raw_case;

static const raw_case cases[] = {
    {0x801, 0x200, LL_SIGNAL_CLEAN, 0, "\xFF\x00\x00\x0E\xFF\x00\x00\x49"},    /* active lines */
    {0x019, 0x200, LL_SIGNAL_CLEAN, 15, "\xFF\x53\x44\x9D\xFF\x97\x44\x9D"},   /* blocks, parity */
    {0x011, 0x200, LL_SIGNAL_ENCODED, 15, "\xFF\x53\x44\x9D\xFF\x97\x44\x9D"}, /* composite */
    {0x010, 0x000, LL_SIGNAL_CLEAN, 0, NULL}, /* the vpx32xx driver's: 16 bits, by VACT */
};

typedef struct image {
    uint8_t samples[2 * FIELD_LINES * SAMPLES];
    size_t count;
} image;

static void capture_by_marker(ll_chip *chip, const char *marker, image *raw) {
    static uint8_t frame[VPX_RIG_FRAME_CLOCKS];
    ll_run(chip, frame, sizeof frame);
    for (size_t i = 0; i + 4 + SAMPLES <= sizeof frame && raw->count < sizeof raw->samples; i++) {
        const bool is_even = raw->count >= sizeof raw->samples / 2;
        if (memcmp(frame + i, marker + (is_even ? 4 : 0), 4) == 0) {
            memcpy(raw->samples + raw->count, frame + i + 4, SAMPLES);
            raw->count += SAMPLES;
        }
    }
}

static void capture_by_vact(ll_chip *chip, image *raw) {
    for (size_t i = 0; i < VPX_RIG_FRAME_CLOCKS; i++) {
        const ll_pins pins = ll_tick(chip, LL_PINS_IDLE);
        if ((pins & LL_PIN_AVID) != 0 && (pins & LL_PIN_CLK2) != 0) {
            ck_assert_uint_lt(raw->count, sizeof raw->samples);
            raw->samples[raw->count++] = LL_DATA_B(pins);
            raw->samples[raw->count++] = LL_DATA(pins);
        }
    }
}

static void open_decoder(vbi_raw_decoder *decoder) {
    vbi_raw_decoder_init(decoder);
    decoder->scanning = 625;
    decoder->sampling_format = VBI_PIXFMT_YUV420;
    decoder->sampling_rate = 20250000;
    decoder->bytes_per_line = SAMPLES;
    decoder->offset = 138;
    decoder->start[0] = FIRST_ODD;
    decoder->start[1] = FIRST_EVEN;
    decoder->count[0] = decoder->count[1] = FIELD_LINES;
    decoder->synchronous = TRUE;
    ck_assert_uint_ne(vbi_raw_decoder_add_services(decoder, VBI_SLICED_TELETEXT_B, 0), 0);
}

TEST_EACH(libzvbi_decodes_teletext_from_raw_samples, LL_COUNT(cases)) {
    const raw_case *test = &cases[_i];
    const ll_signal signal = {.size = sizeof signal,
                              .path = test->path,
                              .noise_mv = test->noise_mv,
                              .vbi = vpx_rig_teletext};
    const vpx_word words[] = {{0x121, 0xC00},
                              {0x134, FIRST_EVEN},
                              {0x135, 335},
                              {0x136, FIRST_ODD},
                              {0x137, 22},
                              {0x138, 0x801},
                              {0x150, test->formatter},
                              {0x154, test->multiplexer}};
    ll_chip *chip = vpx_rig_start("vpx3224e", &signal, words, LL_COUNT(words));
    vbi_raw_decoder decoder;
    open_decoder(&decoder);
    for (uint64_t frame = 8; frame < 8 + FRAMES; frame++) {
        static image raw;
        raw.count = 0;
        if (test->marker) {
            capture_by_marker(chip, test->marker, &raw);
        } else {
            capture_by_vact(chip, &raw);
        }
        ck_assert_uint_eq(raw.count, sizeof raw.samples);
        vbi_sliced sliced[2 * FIELD_LINES];
        ck_assert_int_eq(vbi_raw_decode(&decoder, raw.samples, sliced), 32);
        for (size_t i = 0; i < 32; i++) {
            ll_vbi_line sent = {.size = sizeof sent};
            ck_assert(vpx_rig_teletext(NULL, frame, sliced[i].line, &sent));
            ck_assert_bytes_eq(sliced[i].data, sent.data, sent.count);
        }
    }
    vbi_raw_decoder_destroy(&decoder);
    ll_board_free(ll_chip_board(chip));
}
