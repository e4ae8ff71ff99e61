#include "tests/emu/composite/fixture.h"

#include "frontend/base/memory.h"

#include <linelock/composite.h>
#include <math.h>
#include <string.h>

recording record_encoder(ll_signal signal, unsigned frames) {
    const size_t count = (size_t)frames * ll_standard_lines(signal.standard) *
                         ll_standard_line_clocks(signal.standard);
    const recording samples = {io_alloc(count, sizeof(int16_t)),
                               signal.s_video ? io_alloc(count, sizeof(int16_t)) : NULL, count};
    ck_assert_int_eq(ll_encode(&signal, 0, count, samples.luma, samples.chroma), LL_OK);
    return samples;
}

static size_t play(void *user, uint64_t first, size_t count, int16_t *luma, int16_t *chroma) {
    recording *samples = user;
    first += samples->skipped;
    if (first >= samples->count) {
        return 0;
    }
    count = count < samples->count - first ? count : (size_t)(samples->count - first);
    memcpy(luma, samples->luma + first, count * sizeof *luma);
    if (chroma) {
        memcpy(chroma, samples->chroma + first, count * sizeof *chroma);
    }
    return count;
}

ll_signal recording_signal(recording *samples, uint32_t rate_hz) {
    return (ll_signal){.size = sizeof(ll_signal),
                       .path = LL_SIGNAL_SAMPLED,
                       .s_video = samples->chroma,
                       .sample_rate_hz = rate_hz,
                       .samples = play,
                       .samples_user = samples};
}

void recording_add_noise(recording *samples, double rms, uint64_t seed) {
    enum { TABLE = 4096 };
    double normal[TABLE];
    for (size_t i = 0; i < TABLE; i += 2) {
        normal[i] = rms * sqrt(-2 * log((test_random(&seed) + 1.0) / 0x1p32)) *
                    cos(2 * M_PI * test_random(&seed) / 0x1p32);
        normal[i + 1] = -normal[i];
    }
    for (size_t i = 0; i < samples->count; i++) {
        const double value = samples->luma[i] + normal[test_random(&seed) % TABLE];
        samples->luma[i] = (int16_t)(value < INT16_MIN   ? INT16_MIN
                                     : value > INT16_MAX ? INT16_MAX
                                                         : value);
    }
}

void recording_free(recording *samples) {
    free(samples->luma);
    free(samples->chroma);
}

ll_signal encoded_signal(ll_standard standard, ll_pattern pattern) {
    return (ll_signal){.size = sizeof(ll_signal),
                       .standard = standard,
                       .pattern = pattern,
                       .path = LL_SIGNAL_ENCODED};
}

static void keep_span(void *user, const ll_span *span) {
    fixture *bench = user;
    memcpy(bench->lines[span->place.line] + span->place.line_clock, span->bytes, span->clocks);
    bench->active_clock = ll_standard_line_clocks(span->standard) - 2 * LL_ACTIVE_PIXELS;
    if (span->line_clocks < bench->shortest_line) {
        bench->shortest_line = span->line_clocks;
    }
    if (span->line_clocks > bench->longest_line) {
        bench->longest_line = span->line_clocks;
    }
    bench->was_locked |= span->locked;
    bench->was_unlocked |= !span->locked;
}

fixture *fixture_new(const ll_signal *signal) {
    fixture *bench = io_alloc(1, sizeof *bench);
    bench->board = ll_board_new();
    bench->chip = ll_board_add(bench->board, ll_model_find("tvp5150am1"), 0);
    ck_assert_ptr_nonnull(bench->chip);
    fixture_write(bench, 0x03, 0x09);
    fixture_write(bench, 0x04, 0xC0);
    fixture_write(bench, 0x07, ll_standard_lines(signal->standard) == 525 ? 0x20 : 0x60);
    fixture_connect(bench, signal);
    ck_assert_int_eq(ll_tap_add(bench->chip, 1, LL_TAP_BYTES, keep_span, bench), LL_OK);
    fixture_forget(bench);
    return bench;
}

void fixture_free(fixture *bench) {
    ll_board_free(bench->board);
    free(bench);
}

void fixture_connect(fixture *bench, const ll_signal *signal) {
    ck_assert_int_eq(ll_connect(bench->chip, LL_ALL, LL_ALL, signal), LL_OK);
}

void fixture_write(fixture *bench, uint8_t subaddress, uint8_t value) {
    ck_assert_int_eq(ll_i2c_write(bench->board, 0x5C, subaddress, &value, 1), LL_OK);
}

void fixture_forget(fixture *bench) {
    bench->shortest_line = LL_LINE_CLOCKS_MAX;
    bench->longest_line = 0;
    bench->was_locked = bench->was_unlocked = false;
}

void fixture_run(fixture *bench, double frames) {
    ll_board_run(bench->board, (uint64_t)(frames * PAL_FRAME_CLOCKS));
}

ll_status fixture_status(const fixture *bench) {
    ll_status status = {.size = sizeof status};
    (void)ll_channel_status(bench->chip, 1, &status);
    return status;
}

void fixture_await_lock(fixture *bench, unsigned frames) {
    for (unsigned line = 0; line < frames * 525; line++) {
        const ll_status status = fixture_status(bench);
        if (status.horizontal_lock && status.vertical_lock && status.colour_lock) {
            fixture_forget(bench);
            return;
        }
        ll_board_run(bench->board, 1716);
    }
    ck_abort_msg("no lock after %u frames: 88h is %02Xh", frames, ll_peek(bench->chip, 1, 0x88));
}

int fixture_pixel(const fixture *bench, unsigned line, unsigned x, component which) {
    const uint8_t *active = bench->lines[line] + bench->active_clock;
    return which == Y ? active[2 * x + 1] : active[x / 2 * 4 + (which == CR ? 2 : 0)];
}

bars_error fixture_bars_error(const fixture *bench, double left, double bar_pixels, bool averaged) {
    /* BT.601's equations for white, and for R, G and B at 75 %. */
    static const int bars[8][3] = {{235, 128, 128}, {162, 44, 142}, {131, 156, 44}, {112, 72, 58},
                                   {84, 184, 198},  {65, 100, 212}, {35, 212, 114}, {16, 128, 128}};
    enum { REACH = 8, LINES = 40 };
    static const unsigned first_lines[] = {120, 400};
    double worst[3] = {0};
    for (unsigned bar = 0; bar < 8; bar++) {
        const unsigned middle = (unsigned)(left + bar_pixels * (bar + 0.5));
        for (component which = Y; which <= CR; which++) {
            double sum = 0;
            for (unsigned i = 0; i < 2 * LINES * 2 * REACH; i++) {
                const unsigned line = first_lines[i % 2] + i / 2 % LINES;
                const unsigned x = middle - REACH + i / (2 * LINES);
                const int error = fixture_pixel(bench, line, x, which) - bars[bar][which];
                sum += error;
                worst[which] = fmax(worst[which], averaged ? 0 : abs(error));
            }
            worst[which] = fmax(worst[which], fabs(sum) / (2 * LINES * 2 * REACH));
        }
    }
    return (bars_error){worst[Y], fmax(worst[CB], worst[CR])};
}
