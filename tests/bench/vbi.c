/* The slicer against libzvbi's, and teletext from waveform to ancillary data. */
#include "emu/support/cpu.h"
#include "tests/bench/bench.h"
#include "tests/emu/vbi/zvbi.h"

#include <stdio.h>

enum { LINES = 32 };

typedef struct race {
    ll_slicer_setup setup;
    vbi_raw_decoder decoder;
    ll_vbi_line sent[LINES];
    zvbi_image images[LINES];
    uint8_t samples[LINES][LL_LINE_CLOCKS_MAX];
} race;

static void slice_ours(void *context) {
    const race *r = context;
    for (size_t i = 0; i < LINES; i++) {
        bench_require(fixture_slices(&r->setup, r->samples[i], &r->sent[i]));
    }
}

static void slice_theirs(void *context) {
    race *r = context;
    for (size_t i = 0; i < LINES; i++) {
        bench_require(zvbi_slices(&r->decoder, &r->images[i], &r->sent[i]));
    }
}

BENCH(vbi_slicer) {
    static race r;
    for (size_t i = 0; i < LL_COUNT(zvbi_services); i++) {
        const zvbi_service *service = &zvbi_services[i];
        const unsigned format = service->format;
        if (format != 0x1 && format != 0x7 && format != 0x8 && format != 0xC) {
            continue;
        }
        r.setup = fixture_setup(FIXTURE_CURRENT_TABLE, format);
        r.setup.vector = ll_cpu_has_avx2();
        bench_require(zvbi_open(&r.decoder, service, ZVBI_OFFSET, ZVBI_SAMPLES));
        for (size_t line = 0; line < LINES; line++) {
            r.sent[line] = fixture_format_payload(format, line);
            bench_require(zvbi_simulate(&r.decoder, service, &r.sent[line], &r.images[line]));
            memcpy(r.images[line].lines + ZVBI_SAMPLES, r.images[line].lines, ZVBI_SAMPLES);
            zvbi_to_line(&r.images[line], fixture_raster(format), r.samples[line]);
        }
        char what[64];
        snprintf(what, sizeof what, "slicing %s", service->name);
        bench_compare(what, (bench_work){slice_ours, &r, NULL, LINES},
                      (bench_work){slice_theirs, &r, "libzvbi", LINES * (1 + r.decoder.count[1])},
                      1);
        vbi_raw_decoder_destroy(&r.decoder);
    }
}

enum { FRAME_BYTES = 625 * 1728, PAYLOADS = 1009 };

typedef struct broadcast {
    ll_chip *chip;
    ll_vbi_line payloads[PAYLOADS];
    uint8_t frame[FRAME_BYTES];
} broadcast;

static bool send_teletext(void *user, uint64_t frame, unsigned line, ll_vbi_line *data) {
    const unsigned rank = line % 313 - 7;
    if (rank < LINES / 2) {
        const broadcast *b = user;
        *data = b->payloads[(frame * LINES + line / 313 * LINES / 2 + rank) % PAYLOADS];
    }
    return rank < LINES / 2;
}

static void run_frame(void *context) {
    broadcast *b = context;
    ll_run(b->chip, b->frame, FRAME_BYTES);
    bench_keep(b->frame);
}

BENCH(vbi_teletext_frame) {
    static broadcast b;
    for (size_t i = 0; i < PAYLOADS; i++) {
        b.payloads[i] = fixture_payload(LL_SERVICE_TELETEXT_B, 625, i);
    }
    const ll_signal signal = {sizeof signal, LL_PAL, .vbi = send_teletext, .vbi_user = &b};
    b.chip = fixture_start(&signal, FIXTURE_CURRENT_TABLE);
    ll_board *board = ll_chip_board(b.chip);
    for (unsigned i = 0; i < LINES; i++) {
        fixture_write(board, fixture_mode_address(625, 7) + i,
                      0xD1); /* with filters and error checks */
    }
    fixture_write(board, 0xCD, 0x00);
    ll_board_run(board, 2 * FRAME_BYTES - ll_board_clock(board) % FRAME_BYTES);
    bench_compare("PAL frame with 32 teletext lines", (bench_work){run_frame, &b},
                  bench_frame_copy(), 8);
    unsigned packets = 0;
    for (size_t line = 0; line < 625; line++) {
        packets += memcmp(b.frame + line * 1728 + 4, "\x00\xFF\xFF", 3) == 0;
    }
    bench_require(packets == LINES);
    ll_board_free(board);
}
