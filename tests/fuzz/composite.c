/* The composite decoder, under any tuning, on a signal that the input wrecks. Random samples would
 * never get past the sync separator, so they are laid over lines that have a sync and a burst. */
#include "emu/lock/input_stage.h"
#include "tests/fuzz/fuzz.h"

#include <string.h>

enum { LINES = 200, HEADER_BYTES = 12 };

typedef struct wreck {
    const uint8_t *header, *bytes;
    size_t size;
    uint32_t rate_hz;
} wreck;

static size_t make_samples(void *user, uint64_t first, size_t count, int16_t *luma,
                           int16_t *chroma) {
    const wreck *input = user;
    const uint32_t line = input->rate_hz / (15100U + 5U * input->header[1]);
    const int32_t height = 1 << input->header[2] % 16;
    const uint32_t step =
        (uint32_t)(((uint64_t)(3400000 + 5000 * input->header[3]) << 32) / input->rate_hz);
    uint32_t in_line = (uint32_t)(first % line);
    for (size_t i = 0; i < count; i++, in_line = in_line + 1 == line ? 0 : in_line + 1) {
        const uint32_t number = (uint32_t)(first + i);
        const int32_t noise =
            (input->bytes[(number >> input->header[4] % 12) % input->size] - 128) *
            (in_line < line / 8 ? input->header[5] : 512);
        const int32_t carrier = (step * number >> 31 != 0 ? height : -height) / 2;
        luma[i] = ll_saturate(noise + (in_line < line / 14 ? -height : carrier));
        if (chroma) {
            chroma[i] = (int16_t)~luma[i];
        }
    }
    return count;
}

static ll_input_config input_config_of(const uint8_t *bytes) {
    return (ll_input_config){.running = true,
                             .candidates = (uint8_t)(1 + bytes[0] % 127),
                             .s_video = bytes[1] & 1,
                             .crystal_clock = bytes[1] & 2,
                             .fast_lock = bytes[1] & 4,
                             .gain_from_burst = bytes[1] & 8,
                             .limit_peaks = bytes[1] & 16,
                             .pedestal = bytes[1] & 32,
                             .luma_comb = bytes[1] & 64,
                             .chroma_comb = bytes[1] & 128,
                             .sync_mode = (ll_sync_mode)(bytes[2] % 3),
                             .killer = (ll_killer_mode)(bytes[2] / 3 % 3),
                             .gain = (ll_gain_mode)(bytes[2] / 9 % 3),
                             .offset = (ll_gain_mode)(bytes[2] / 27 % 3),
                             .chroma_gain = (ll_gain_mode)(bytes[2] / 81 % 3),
                             .killer_db = bytes[3],
                             .adaptive_comb = bytes[3] & 1,
                             .luma = bytes[3] & 2 ? ll_low_pass(bytes[4] * 32U) : (ll_response){0},
                             .trap = {ll_notch(bytes[4] * 16U), ll_low_pass(bytes[4] * 16U)},
                             .chroma = ll_low_pass(bytes[5] * 16U)};
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (size <= HEADER_BYTES) {
        return 0;
    }
    wreck input = {data, data + HEADER_BYTES, size - HEADER_BYTES, 13500000 + data[0] * 103921U};
    const ll_signal signal = {.size = sizeof signal,
                              .path = LL_SIGNAL_SAMPLED,
                              .s_video = size % 2 != 0,
                              .sample_rate_hz = input.rate_hz,
                              .samples = make_samples,
                              .samples_user = &input};
    ll_input_stage *input_stage = calloc(1, sizeof *input_stage);
    fuzz_require(input_stage);
    ll_input_stage_init(input_stage);
    input_stage->config = input_config_of(data + HEADER_BYTES / 2);
    input_stage->delays.crystal.range_ppm = 500;
    input_stage->vector = ll_cpu_has_avx2();
    ll_input_stage_connect(input_stage, 0, &signal, 0, 0);
    const ll_line_status *now = &input_stage->now;
    uint64_t clock = 0;
    for (int line = 0; line < LINES; line++) {
        ll_input_stage_next_line(input_stage, clock);
        clock += now->clocks;
        fuzz_require(now->clocks % 2 == 0 && now->clocks >= LL_LINE_CLOCKS_MIN &&
                     now->clocks <= LL_LINE_CLOCKS_MAX);
        fuzz_require((input_stage->config.candidates >> now->standard & 1) != 0);
        fuzz_require(now->line >= 1 && now->line <= ll_standard_lines(now->standard));
        const ll_row_planes row = ll_input_stage_picture(input_stage);
        fuzz_require(!memchr(row.y, 0x00, LL_ACTIVE_PIXELS) &&
                     !memchr(row.y, 0xFF, LL_ACTIVE_PIXELS));
    }
    free(input_stage);
    return 0;
}
