#include "emu/composite/generator.h"

#include "emu/composite/filters.h"
#include "emu/composite/levels.h"
#include "emu/composite/waveform.h"
#include "emu/signal/presets.h"

#include <linelock/composite.h>
#include <string.h>

enum {
    MASK = LL_GENERATOR_CLOCKS - 1,
    TAIL_CLOCKS = 16, /* of the filters, past the end of the picture */
    DRAWN_CLOCKS = 1744,
    LEAD_CLOCKS = LL_LINE_CLOCKS_MAX, /* lines that start this long before a read can reach it */
};

/* From LL_MV to LL_SAMPLES_VOLT. Samples before `first` are left out: their places are reused. */
static void add_to_ring(const ll_kernels *kernels, int16_t *ring, uint64_t clock,
                        const int16_t *wave, size_t first, size_t count) {
    enum { EXTRA = (int)(LL_SAMPLES_VOLT * INT64_C(65536) / (1000 * LL_MV) - 2 * 65536 + 1) };
    for (size_t done = first; done < count;) {
        const size_t at = (size_t)((clock + done) & MASK);
        const size_t room = LL_GENERATOR_CLOCKS - at;
        const size_t run = count - done < room ? count - done : room;
        kernels->accumulate(ring + at, wave + done, run, EXTRA);
        done += run;
    }
}

static void draw_line(ll_generator *generator, ll_picture_cache *cache, bool vector,
                      uint64_t read_clock) {
    const ll_kernels *kernels = ll_kernels_for(vector);
    const ll_source *source = &generator->ahead;
    _Alignas(32) int16_t luma[LL_DRAWN_CLOCKS];
    _Alignas(32) int16_t chroma[LL_DRAWN_CLOCKS];
    ll_draw_waveform(source, cache, vector, luma, source->signal.s_video ? chroma : NULL);

    /* A line that is cut short must not spill into the next one's sync. */
    const int32_t clocks = source->clocks + source->next_skew_clocks - source->skew_clocks;
    const size_t count = (size_t)ll_min(clocks + TAIL_CLOCKS, DRAWN_CLOCKS);
    const uint64_t clock = source->start_clock + (uint64_t)(int64_t)source->skew_clocks;
    const int64_t past = (int64_t)(read_clock - clock);
    const size_t first = past < 0 ? 0 : past < DRAWN_CLOCKS ? (size_t)past : DRAWN_CLOCKS;
    if (source->signal.s_video) {
        add_to_ring(kernels, generator->chroma, clock, chroma, first, count);
    }
    add_to_ring(kernels, generator->luma, clock, luma, first, count);
}

/* Nearly Gaussian: the sum of four random bytes, whose deviation is 147.8. */
static int16_t noise_of(uint32_t bytes, int32_t gain) {
    const uint32_t pairs = (bytes & 0x00FF00FFU) + (bytes >> 8 & 0x00FF00FFU);
    const int32_t sum = (int32_t)((pairs & 0xFFFFU) + (pairs >> 16));
    return ll_saturate((sum - 510) * gain / 1024);
}

static void fill_rings(ll_generator *generator, const ll_signal *signal, uint64_t end_clock) {
    const int32_t gain = (int32_t)((int64_t)signal->noise_mv * LL_SAMPLES_VOLT * 1024 / 147800);
    while (generator->filled_clock < end_clock) {
        const uint64_t clock = generator->filled_clock;
        const size_t first = (size_t)(clock & MASK);
        const size_t count =
            (size_t)ll_min((int32_t)(end_clock - clock), (int32_t)(LL_GENERATOR_CLOCKS - first));
        memset(generator->luma + first, 0, count * sizeof(int16_t));
        memset(generator->chroma + first, 0, count * sizeof(int16_t));
        for (size_t i = 0; gain != 0 && i < count; i++) {
            const uint64_t bytes = ll_random(signal->seed, clock + i);
            generator->luma[first + i] = noise_of((uint32_t)bytes, gain);
            generator->chroma[first + i] = noise_of((uint32_t)(bytes >> 32), gain);
        }
        generator->filled_clock += count;
    }
}

static void copy_from_ring(const int16_t *ring, uint64_t first, size_t count, int16_t *out) {
    const size_t room = LL_GENERATOR_CLOCKS - (size_t)(first & MASK);
    const size_t run = count < room ? count : room;
    memcpy(out, ring + (first & MASK), run * sizeof *out);
    memcpy(out + run, ring, (count - run) * sizeof *out);
}

void ll_generator_read(ll_generator *generator, const ll_source *source, ll_picture_cache *cache,
                       bool vector, uint64_t first, size_t count, int16_t *luma, int16_t *chroma) {
    if (generator->filled_clock <= first || generator->filled_clock - first > LL_GENERATOR_CLOCKS ||
        generator->line_clock + LEAD_CLOCKS < first) {
        generator->filled_clock = first;
        generator->line_clock = first > LEAD_CLOCKS ? first - LEAD_CLOCKS : 0;
    }
    const uint64_t end_clock = first + count + LL_JITTER_CLOCKS_MAX;
    fill_rings(generator, &source->signal, end_clock + DRAWN_CLOCKS + LL_JITTER_CLOCKS_MAX);
    generator->ahead = *source;
    while (generator->line_clock < end_clock) {
        /* The nearest line, since a new fault may have moved those that are already drawn. */
        const uint64_t middle = generator->line_clock + LL_LINE_CLOCKS_MIN / 2;
        ll_source_seek(&generator->ahead, middle);
        if (generator->ahead.start_clock >= end_clock) {
            break;
        }
        draw_line(generator, cache, vector, first);
        generator->line_clock = generator->ahead.start_clock + generator->ahead.clocks;
    }
    copy_from_ring(generator->luma, first, count, luma);
    if (chroma && source->signal.s_video) {
        copy_from_ring(generator->chroma, first, count, chroma);
    }
}

void ll_generator_state(ll_state *state, ll_generator *generator) {
    LL_STATE_CLOCK(state, "line_clock", generator->line_clock);
    LL_STATE_CLOCK(state, "filled_clock", generator->filled_clock);
    LL_STATE_ARRAY_RANGE(state, "luma", generator->luma, INT16_MIN, INT16_MAX);
    LL_STATE_ARRAY_RANGE(state, "chroma", generator->chroma, INT16_MIN, INT16_MAX);
}

typedef struct encoder {
    ll_source source;
    ll_generator generator;
    ll_picture_cache cache;
} encoder;

static void read_clocks(encoder *self, uint64_t first, size_t count, int16_t *luma,
                        int16_t *chroma) {
    ll_source_seek(&self->source, first > LEAD_CLOCKS ? first - LEAD_CLOCKS : 0);
    ll_generator_read(&self->generator, &self->source, &self->cache, ll_cpu_has_avx2(), first,
                      count, luma, chroma);
}

/* A console's clocks do not come at 27 MHz, so its signal is resampled. Blocks lie on a grid, so
 * that any split gives the same samples. */
static void encode_console(encoder *self, uint64_t first, size_t count, int16_t *luma,
                           int16_t *chroma) {
    enum { BLOCK = 2048, MARGIN = LL_RESAMPLER_TAPS, SPAN = BLOCK + BLOCK / 64 + 2 * MARGIN };
    const uint32_t rate_hz = ll_signal_clock_hz(&self->source.signal);
    const uint32_t step =
        (uint32_t)((((uint64_t)rate_hz << LL_POSITION_BITS) + LL_CLOCK_HZ / 2) / LL_CLOCK_HZ);
    ll_resampler_taps taps;
    ll_design_resampler(&taps);
    int16_t *const outputs[] = {luma, chroma};
    for (size_t done = 0; done < count;) {
        const size_t skipped = (size_t)((first + done) % BLOCK);
        const size_t run = count - done < BLOCK - skipped ? count - done : BLOCK - skipped;
        const ll_cursor at = ll_cursor_after(first + done - skipped, rate_hz);
        const size_t early = at.sample == 0 ? MARGIN : 0;
        int16_t clocks[2][SPAN] = {{0}};
        read_clocks(self, at.sample + early - MARGIN, SPAN - early, clocks[0] + early,
                    clocks[1] + early);
        for (size_t i = 0; i < 2 && outputs[i]; i++) {
            int16_t block[BLOCK];
            ll_kernels_for(ll_cpu_has_avx2())
                ->resample(block, clocks[i] + MARGIN, BLOCK,
                           (uint32_t)at.fraction << (LL_POSITION_BITS - LL_TIME_BITS), step, &taps);
            memcpy(outputs[i] + done, block + skipped, run * sizeof *block);
        }
        done += run;
    }
}

ll_result ll_encode(const ll_signal *signal, uint64_t first, size_t count, int16_t *luma,
                    int16_t *chroma) {
    ll_signal ours;
    if (!ll_struct_import(&ours, sizeof ours, signal) || !ll_signal_is_valid(&ours) ||
        ours.path == LL_SIGNAL_SAMPLED || !luma || (ours.s_video && !chroma) || first >> 60 != 0) {
        return LL_BAD_ARGUMENT;
    }
    encoder self = {0};
    ll_source_connect(&self.source, &ours, 0, 0);
    if (ll_signal_console(&ours)) {
        encode_console(&self, first, count, luma, ours.s_video ? chroma : NULL);
        return LL_OK;
    }
    for (size_t done = 0; done < count; done += LL_GENERATOR_READ_MAX) {
        read_clocks(&self, first + done,
                    count - done < LL_GENERATOR_READ_MAX ? count - done : LL_GENERATOR_READ_MAX,
                    luma + done, ours.s_video ? chroma + done : NULL);
    }
    return LL_OK;
}
