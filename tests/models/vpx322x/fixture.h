/* A VPX on a board of its own, for tests and benchmarks. */
#ifndef TESTS_MODELS_VPX322X_FIXTURE_H
#define TESTS_MODELS_VPX322X_FIXTURE_H

#include "emu/support/support.h"

#include <linelock/probe.h>
#include <stdlib.h>

enum { VPX_RIG_FRAME_CLOCKS = 625 * 1728 };

typedef struct vpx_word {
    uint16_t address, value;
} vpx_word;

static inline void vpx_rig_must(ll_result result) {
    if (result != LL_OK) {
        abort();
    }
}

static inline void vpx_rig_write(ll_chip *chip, const vpx_word *words, size_t count) {
    for (size_t i = 0; i < count; i++) {
        vpx_rig_must(
            ll_write_register(chip, 0, LL_SPACE_INDIRECT, words[i].address, words[i].value));
    }
}

/* Locked, in 8-bit ITU-R656 and then `words`, with every latch served, at the start of line 1. */
static inline ll_chip *vpx_rig_start(const char *model, const ll_signal *signal,
                                     const vpx_word *words, size_t count) {
    static const vpx_word format[] = {{0x150, 0x001}, {0x154, 0x200}};
    static const vpx_word latch = {0x140, 0x060};
    ll_board *board = ll_board_new();
    ll_chip *chip = ll_board_add(board, ll_model_find(model), 0);
    vpx_rig_must(chip ? ll_connect(chip, LL_ALL, LL_ALL, signal) : LL_NOT_FOUND);
    vpx_rig_write(chip, format, LL_COUNT(format));
    vpx_rig_write(chip, words, count);
    vpx_rig_write(chip, &latch, 1);
    vpx_rig_must(ll_write_register(chip, 0, LL_SPACE_DIRECT, 0xF2, 0x1F));
    const uint64_t frame_clocks =
        (uint64_t)ll_standard_lines(signal->standard) * ll_standard_line_clocks(signal->standard);
    ll_board_run(board, 8 * frame_clocks - ll_board_clock(board));
    return chip;
}

/* An ll_vbi_fn for 625 lines: teletext on lines 7-22 and 320-335, different on each. */
static inline bool vpx_rig_teletext(void *user, uint64_t frame, unsigned line, ll_vbi_line *data) {
    (void)user;
    data->service = LL_SERVICE_TELETEXT_B;
    data->count = 42;
    const bool has_data = line % 313 >= 7 && line % 313 <= 22;
    for (size_t i = 0; has_data && i < data->count; i++) {
        data->data[i] = (uint8_t)(ll_random(frame * 625 + line, i / 8) >> i % 8 * 8);
    }
    return has_data;
}

#endif
