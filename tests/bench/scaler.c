/* The TVP5154's scalers, against libswscale and real time. The rows differ in what else they count:
 *
 *   Scaler alone   the vertical and horizontal kernels, which do the work that libswscale does
 *   whole chip     one scaling channel with all its bytes stored, and three idle rasters
 *   each of four   a quarter of a chip whose channels all scale, with their lines handed to taps
 */
#include "emu/pixels/average.h"
#include "emu/pixels/resampler.h"
#include "emu/support/cpu.h"
#include "tests/bench/bench.h"

#include <libswscale/swscale.h>
#include <linelock/scaler.h>
#include <malloc.h>

enum { FRAME_CLOCKS = 1080000, ROWS = 576, PAN_ROWS = 16, BRIGHTNESS = 0x09 };

static uint8_t frame[FRAME_CLOCKS];
static uint8_t planes[3][ROWS + PAN_ROWS][720];

/* A picture in memory that pans a row in each frame. */
static bool give_picture(void *user, uint64_t number, ll_picture *picture) {
    (void)user;
    const size_t top = (size_t)(number % PAN_ROWS);
    *picture = (ll_picture){
        sizeof *picture, ROWS, planes[0][top], planes[1][top], planes[2][top], 720, 720};
    return true;
}

/* The first `channels` have a signal, and send it at 360x288. */
static ll_chip *start(unsigned channels) {
    for (size_t i = 0; i < sizeof planes; i++) {
        ((uint8_t *)planes)[i] = (uint8_t)(16 + (i + i / 240) % 220);
    }
    ll_chip *chip = ll_board_add(ll_board_new(), ll_model_find("tvp5154"), 0);
    const ll_scaler_request request = {.size = sizeof request, .width = 360, .height = 288};
    ll_scaler_setup setup = {.size = sizeof setup};
    bench_require(chip && ll_scaler_calculate(ll_chip_model(chip), &request, &setup) == LL_OK);
    bench_require(ll_write_register(chip, 0, LL_SPACE_DIRECT, 0x7F, 0x00) == LL_OK);
    for (unsigned channel = 1; channel <= channels; channel++) {
        const ll_signal signal = {.size = sizeof signal, .picture = give_picture};
        bench_require(ll_connect(chip, channel, 1, &signal) == LL_OK);
        bench_require(ll_write_register(chip, channel, LL_SPACE_DIRECT, 0x03, 0x09) == LL_OK);
        for (const ll_scaler_write *w = setup.writes; w < setup.writes + setup.write_count; w++) {
            bench_require(ll_write_register(chip, channel, w->space, w->address, w->value) ==
                          LL_OK);
        }
    }
    ll_board_run(ll_chip_board(chip), UINT64_C(8) * FRAME_CLOCKS);
    return chip;
}

static void count_scaled(void *clocks, const ll_span *span) {
    bench_keep(span->bytes);
    *(size_t *)clocks += span->layout.content == LL_CONTENT_SCALED ? span->clocks : 0;
}

static void run_frame(void *chip) {
    ll_run(chip, frame, sizeof frame);
    bench_keep(frame);
}

static void run_board(void *board) {
    ll_board_run(board, FRAME_CLOCKS);
}

static void run_swscale(void *context) {
    const uint8_t *const in[4] = {planes[0][0], planes[1][0], planes[2][0]};
    uint8_t *const out[4] = {frame, frame + 384 * 288, frame + 2 * 384 * 288};
    bench_require(sws_scale(context, in, (const int[4]){720, 720, 720}, 0, ROWS, out,
                            (const int[4]){384, 192, 192}) == 288);
}

static bench_work new_swscale(int width) {
    struct SwsContext *context = sws_getContext(720, ROWS, AV_PIX_FMT_YUV422P, width, 288,
                                                AV_PIX_FMT_YUV422P, SWS_BICUBIC, NULL, NULL, NULL);
    bench_require(context);
    return (bench_work){run_swscale, context, "libswscale bicubic"};
}

static void run_kernels(void *plan) {
    static ll_row_sums sums;
    const ll_kernel_width width = ll_cpu_kernel_width();
    for (size_t line = 0; line < ROWS; line++) {
        const size_t row = 2 * line % ROWS + 2 * line / ROWS;
        const ll_row_planes in = {planes[0][row], planes[1][row], planes[2][row]};
        ll_padded_row mean;
        if (line % 2 == 0) {
            ll_average_add(&sums, &in, 128, width);
        } else {
            ll_average_finish(&sums, &in, 64, 64, width, &mean);
            ll_resample(plan, &mean, &ll_neutral_controls, width, frame + row / 2 * 720);
        }
    }
    bench_keep(frame);
}

static void compare_kernels(const char *what, unsigned width, bench_work yardstick, double target) {
    static ll_resampler plan;
    ll_polyphase filter;
    ll_polyphase_low_pass(&filter, 7, 128);
    const int32_t step = (int32_t)(720 * LL_RESAMPLER_PIXEL / width);
    ll_resampler_plan(
        &plan, &(ll_resampling){&filter, &filter, ll_resampling_aligned_start(step), step, width});
    bench_compare(what, (bench_work){run_kernels, &plan}, yardstick, target);
}

BENCH(one_scaler) {
    ll_chip *chip = start(1);
    size_t scaled_clocks = 0;
    bench_require(ll_tap_add(chip, 1, LL_TAP_BYTES, count_scaled, &scaled_clocks) == LL_OK);
    run_frame(chip);
    bench_require(scaled_clocks == (size_t)288 * 1728);
    ll_tap_remove(chip, 1, count_scaled, &scaled_clocks);
    const bench_work swscale = new_swscale(360);
    const bench_work swscale_cif = new_swscale(352);
    compare_kernels("Scaler alone, 720x576 to 360x288", 360, swscale, 1.0 / 3);
    compare_kernels("Scaler alone, 720x576 to 352x288", 352, swscale_cif, 0);
    sws_freeContext(swscale_cif.context);
    const bench_work whole_chip = {run_frame, chip};
    bench_compare("TVP5154 whole chip, one channel to 360x288", whole_chip, swscale, 1.0 / 3);
    bench_require(ll_write_register(chip, 1, LL_SPACE_DIRECT, BRIGHTNESS, 0x90) == LL_OK);
    bench_compare("The same, with picture controls", whole_chip, swscale, 0);
    sws_freeContext(swscale.context);
    ll_board_free(ll_chip_board(chip));
}

static double heap_megabytes(void) {
    const struct mallinfo2 heap = mallinfo2();
    return (double)(heap.uordblks + heap.hblkhd) / 1e6;
}

BENCH(four_scalers) {
    const double megabytes_before = heap_megabytes();
    ll_chip *chip = start(4);
    ll_board *board = ll_chip_board(chip);
    size_t scaled_clocks = 0;
    for (unsigned channel = 1; channel <= 4; channel++) {
        bench_require(ll_tap_add(chip, channel, LL_TAP_BYTES, count_scaled, &scaled_clocks) ==
                      LL_OK);
    }
    run_board(board);
    bench_require(scaled_clocks == (size_t)4 * 288 * 1728);
    bench_compare("TVP5154 PAL frame, four channels to 360x288", (bench_work){run_board, board},
                  bench_real_time(25), 1.0 / 10);
    bench_figure("TVP5154 memory, four channels", heap_megabytes() - megabytes_before, "MB", 64);
    const bench_work swscale = new_swscale(360);
    bench_compare("TVP5154, each of four channels to 360x288",
                  (bench_work){run_board, board, .units = 4}, swscale, 0);
    sws_freeContext(swscale.context);
    ll_board_free(board);
}
