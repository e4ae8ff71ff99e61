/* The VPX 322xE at full size. 40 times real time is 0.025 of it. */
#include "emu/board/board.h"
#include "tests/bench/bench.h"
#include "tests/models/vpx322x/fixture.h"

#include <string.h>

static uint8_t frame[VPX_RIG_FRAME_CLOCKS];

static void run_frame(void *chip) {
    ll_run(chip, frame, sizeof frame);
    bench_keep(frame);
}

/* `formatter` is FP 150h; `vbi` is FP 138h. */
static void measure(const char *what, uint16_t scaled_pixels, uint16_t peaking, uint16_t formatter,
                    uint16_t vbi) {
    const ll_signal signal = {.size = sizeof signal,
                              .pattern = LL_PATTERN_MOVING,
                              .vbi = vbi != 0 ? vpx_rig_teletext : NULL};
    const vpx_word words[] = {
        {0x125, scaled_pixels}, {0x126, peaking},   {0x127, 5},  {0x128, 0x11E},
        {0x030, 2200},          {0x150, formatter}, {0x138, vbi}};
    ll_chip *chip = vpx_rig_start("vpx3226e", &signal, words, LL_COUNT(words));
    run_frame(chip);
    bench_require(memcmp(frame + 99 * 1728 + 284, "\xFF\x00\x00\x80", 4) == 0 &&
                  (frame[9 * 1728 + 1700] != 0x80) == (vbi != 0));
    bench_compare(what, (bench_work){run_frame, chip}, bench_real_time(25), 0.025);
    ll_board_free(ll_chip_board(chip));
}

BENCH(vpx_frame) {
    measure("VPX PAL frame", 720, 0, 0x001, 0);
    measure("VPX PAL frame, resized and peaked", 736, 4, 0x001, 0);
    measure("VPX PAL frame, sliced teletext", 720, 0, 0x011, 0x803);
    measure("VPX PAL frame, raw VBI", 720, 0, 0x001, 0x801);
    const size_t bytes = sizeof(ll_board) + sizeof(ll_chip) + sizeof(ll_output) +
                         ll_model_find("vpx3226e")->state_bytes;
    bench_figure("VPX board, all that the library allocates", (double)bytes / 1e6, "MB", 32);
}
