/* The ADV7180's cost for a frame, against the TVP5150AM1's with the same signal. */
#include "emu/board/board.h"
#include "tests/bench/bench.h"
#include "tests/support/scene.h"

enum { FRAME_CLOCKS = 1080000 };

static uint8_t frame[FRAME_CLOCKS];

static void run_frame(void *chip) {
    ll_run(chip, frame, sizeof frame);
    bench_keep(frame);
}

static ll_chip *start(const char *model, const ll_signal *signal) {
    ll_chip *chip = scene_new(ll_model_find(model), signal, 0);
    ll_board_run(ll_chip_board(chip), UINT64_C(4) * FRAME_CLOCKS);
    ll_status status = {.size = sizeof status};
    bench_require(ll_channel_status(chip, 1, &status) == LL_OK && status.colour_lock);
    return chip;
}

static void measure(const char *what, ll_signal_path path, bool has_vbi) {
    ll_signal signal = scene_signal(LL_PAL, path);
    signal.vbi = has_vbi ? signal.vbi : NULL;
    ll_chip *adv = start("adv7180", &signal);
    ll_chip *tvp = start("tvp5150am1", &signal);
    bench_compare(what, (bench_work){run_frame, adv}, (bench_work){run_frame, tvp, "TVP5150 frame"},
                  1.5);
    ll_board_free(ll_chip_board(adv));
    ll_board_free(ll_chip_board(tvp));
}

BENCH(adv7180_frame) {
    measure("ADV7180 PAL frame", LL_SIGNAL_CLEAN, false);
    measure("ADV7180 PAL frame, with teletext", LL_SIGNAL_CLEAN, true);
    measure("ADV7180 PAL frame, composite", LL_SIGNAL_ENCODED, true);
    const size_t bytes = sizeof(ll_board) + sizeof(ll_chip) + sizeof(ll_output) +
                         ll_model_find("adv7180")->state_bytes;
    bench_figure("ADV7180 board, all that the library allocates", (double)bytes / 1e6, "MB", 32);
}
