#include "tests/emu/composite/odd_signal.h"

#include "frontend/base/memory.h"

#include <math.h>

static const double left_us = 10.5;
static const double bar_us = 6.3;
static const double steps_per_mv = 24;

typedef struct yuv {
    double y, u, v;
} yuv;

/* BT.470, with white as 1. */
static yuv bar_colour(unsigned bar) {
    const double r = 0.75 * (bar % 4 < 2);
    const double g = 0.75 * (bar < 4);
    const double b = 0.75 * (bar % 2 == 0);
    const double y = 0.299 * r + 0.587 * g + 0.114 * b;
    return (yuv){y, 0.492111 * (b - y), 0.877283 * (r - y)};
}

static odd_signal with_defaults(odd_signal signal) {
    const bool is_pal = signal.standard == LL_PAL;
    signal.line_us = signal.line_us != 0 ? signal.line_us : is_pal ? 64 : 286 / 4.5;
    signal.field_lines = signal.field_lines != 0 ? signal.field_lines : is_pal ? 312.5 : 262.5;
    signal.sync_us = signal.sync_us != 0 ? signal.sync_us : 4.7;
    signal.fields = signal.fields != 0 ? signal.fields : 10;
    signal.rate_hz = signal.rate_hz != 0 ? signal.rate_hz : ODD_RATE_HZ;
    return signal;
}

/* 1 between two times and 0 outside, with smooth edges of 0.3 us. */
static double between(double us, double from, double to) {
    const double inside = (us - from < to - us ? us - from : to - us) / 0.3 + 0.5;
    return inside <= 0 ? 0 : inside >= 1 ? 1 : inside * inside * (3 - 2 * inside);
}

/* The width of the pulse that begins a half line; 0 for none. */
static double pulse_us(const odd_signal *signal, long half) {
    const long halves = lround(2 * signal->field_lines);
    const long in_field = (half + halves - (long)signal->first_half_line) % halves;
    const long group = signal->standard == LL_PAL ? 5 : 6;
    if (signal->field_sync == STANDARD_PULSES &&
        (in_field < 2 * group || in_field >= halves - group)) {
        return in_field < group ? signal->line_us / 2 - 4.7 : 2.3;
    }
    if (signal->field_sync != NO_FIELD_SYNC && in_field < 6) {
        return signal->field_sync == ONE_BLOCK || half % 2 == 0 ? 99 : signal->line_us / 2 - 4.7;
    }
    return half % 2 == 0 ? signal->sync_us : 0;
}

static yuv level_at(const odd_signal *signal, const yuv bars[8], long half, double us) {
    const bool is_pal = signal->standard == LL_PAL;
    const double half_us = signal->line_us / 2;
    const double width = pulse_us(signal, half);
    const double low = between(us, 0, width) +
                       (us > half_us - 1 && width < half_us && pulse_us(signal, half + 1) != 0
                            ? between(us, half_us, 99)
                            : 0);
    const bool goes_on = us < 1 && half > 0 && pulse_us(signal, half - 1) > half_us;
    yuv mv = {-(is_pal ? 300 : 286) * (goes_on ? 1 : low)};
    if (signal->pilot_mv != 0 && half % 2 == 0 && width != 0 && us > 0.5 && us < 4.1 &&
        us < width - 0.5) {
        mv.y = fmax(mv.y + signal->pilot_mv * sin(2 * M_PI * 3.75 * us), -305);
    }
    if (width == signal->sync_us) {
        const double start = fmax(5.4, signal->sync_us + 0.5);
        mv.u = -between(us, start, start + 2.4) * (is_pal ? 106 : 143);
        mv.v = is_pal ? -mv.u : 0;
    }
    const long halves = lround(2 * signal->field_lines);
    const double bar = (us + (double)(half % 2) * half_us - left_us) / bar_us;
    if (half % halves >= 44 && half % halves < halves - 6 && bar >= 0 && bar < 8) {
        const double white = is_pal ? 700 : 714;
        mv = (yuv){white * bars[(int)bar].y, white * bars[(int)bar].u, white * bars[(int)bar].v};
    }
    return mv;
}

recording record_odd_signal(odd_signal given) {
    const odd_signal signal = with_defaults(given);
    const bool is_pal = signal.standard == LL_PAL;
    const double sample_us = 1e6 / signal.rate_hz;
    const size_t count =
        (size_t)(signal.fields * signal.field_lines * signal.line_us / sample_us + 0.5);
    const recording samples = {.luma = io_alloc(count, sizeof(int16_t)), .count = count};
    yuv bars[8];
    for (unsigned bar = 0; bar < 8; bar++) {
        bars[bar] = bar_colour(bar);
    }
    const double turn = 2 * M_PI * (is_pal ? 4.43361875 : 315.0 / 88) *
                        (1 + signal.subcarrier_ppm / 1e6) * sample_us;
    const double turn_cosine = cos(turn);
    const double turn_sine = sin(turn);
    double sine = 0;
    double cosine = 1;
    for (size_t i = 0; i < count; i++) {
        double lines = (double)i * sample_us / signal.line_us;
        if (signal.head_switch_us != 0 && (long)((lines + 7) / signal.field_lines) % 2 != 0) {
            lines -= signal.head_switch_us / signal.line_us;
        }
        const long half = (long)(2 * lines);
        const yuv mv = level_at(&signal, bars, half, (lines - (double)half / 2) * signal.line_us);
        const bool is_spliced = signal.splice_line != 0 && lines >= signal.splice_line;
        const double v = is_pal && (half / 2 % 2 != 0) != is_spliced ? -mv.v : mv.v;
        samples.luma[i] = (int16_t)(steps_per_mv * (mv.y + mv.u * sine + v * cosine));
        const double next_sine = sine * turn_cosine + cosine * turn_sine;
        cosine = cosine * turn_cosine - sine * turn_sine;
        sine = next_sine;
    }
    return samples;
}

fixture *play_odd_signal(const odd_signal *given, recording *samples) {
    const odd_signal signal = with_defaults(*given);
    *samples = record_odd_signal(signal);
    const ll_signal sampled = recording_signal(samples, signal.rate_hz);
    fixture *bench = fixture_new(&sampled);
    const double lines = signal.fields * signal.field_lines - 20;
    fixture_run(bench, lines * ll_standard_line_clocks(signal.standard) / PAL_FRAME_CLOCKS);
    return bench;
}

double odd_bars_error(const fixture *bench, const odd_signal *given, unsigned first,
                      unsigned last) {
    const odd_signal signal = with_defaults(*given);
    const double clocks = ll_standard_line_clocks(signal.standard);
    const double first_clock = signal.standard == LL_PAL ? 264 : 244;
    double worst = 0;
    for (unsigned bar = 0; bar < 8; bar++) {
        const yuv colour = bar_colour(bar);
        const double codes[] = {16 + 219 * colour.y, 128 + 224 * colour.u / 0.492111 / 1.772,
                                128 + 224 * colour.v / 0.877283 / 1.402};
        const unsigned middle =
            (unsigned)(((left_us + bar_us * (bar + 0.5)) / signal.line_us * clocks - first_clock) /
                       2);
        for (unsigned line = first; line <= last; line++) {
            for (component which = Y; which <= CR; which++) {
                for (unsigned x = middle - 4; x < middle + 4; x++) {
                    worst = fmax(worst, fabs(fixture_pixel(bench, line, x, which) - codes[which]));
                }
            }
        }
    }
    return worst;
}
