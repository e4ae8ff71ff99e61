#include "emu/composite/input.h"

#include "emu/signal/presets.h"

#include <string.h>

/* Sample numbers wrap, so those before the signal's start are the upper half. */
static uint64_t shortfall(uint64_t number) {
    return number >> 63 != 0 ? 0 - number : 0;
}

uint32_t ll_feed_rate_hz(const ll_feed *feed) {
    const ll_signal *signal = &feed->source->signal;
    return signal->path == LL_SIGNAL_SAMPLED ? signal->sample_rate_hz : ll_signal_clock_hz(signal);
}

void ll_input_place(ll_input *input, const ll_feed *feed, uint64_t clock) {
    const bool was_encoded = input->is_encoded;
    input->is_encoded = feed->source->signal.path == LL_SIGNAL_ENCODED;
    if (input->is_encoded && !was_encoded) {
        memset(&input->generator, 0, sizeof input->generator);
    }
    const uint64_t clocks = clock - feed->origin_clock;
    if (input->is_encoded) {
        input->cursor = (ll_cursor){clock, 0};
    } else if (shortfall(clocks) != 0) {
        input->cursor =
            (ll_cursor){0 - ll_cursor_after(shortfall(clocks), ll_feed_rate_hz(feed)).sample, 0};
    } else {
        input->cursor = ll_cursor_after(clocks, ll_feed_rate_hz(feed));
    }
}

static uint64_t clocks_of(ll_cursor cursor, uint32_t rate_hz) {
    const uint64_t rest = cursor.sample % rate_hz * LL_CLOCK_HZ +
                          (((uint64_t)cursor.fraction * LL_CLOCK_HZ) >> LL_TIME_BITS);
    return cursor.sample / rate_hz * LL_CLOCK_HZ + (rest + rate_hz / 2) / rate_hz;
}

uint64_t ll_input_origin(const ll_input *input, uint32_t rate_hz, uint64_t clock) {
    const uint64_t early = shortfall(input->cursor.sample);
    return early != 0 ? clock + clocks_of((ll_cursor){early, 0}, rate_hz)
                      : clock - clocks_of(input->cursor, rate_hz);
}

static void fill(int16_t *samples, size_t from, size_t to, int16_t level) {
    for (size_t i = from; i < to; i++) {
        samples[i] = level;
    }
}

void ll_input_read(ll_input *input, const ll_feed *feed, int16_t silence, ll_stretch *stretch) {
    const ll_signal *signal = &feed->source->signal;
    ll_stretch_place(stretch, input->cursor, ll_feed_rate_hz(feed));
    stretch->has_chroma = signal->s_video;
    const uint64_t early = shortfall(stretch->first);
    const size_t from = early < stretch->count ? (size_t)early : stretch->count;
    const size_t wanted = stretch->count - from;
    int16_t *chroma = signal->s_video ? stretch->chroma + from : NULL;
    size_t got = wanted;
    if (wanted != 0 && signal->path == LL_SIGNAL_ENCODED) {
        ll_generator_read(&input->generator, feed->source, feed->cache, feed->vector,
                          stretch->first + from, wanted, stretch->luma + from, chroma);
    } else if (wanted != 0) {
        got = signal->samples(signal->samples_user, stretch->first + from, wanted,
                              stretch->luma + from, chroma);
    }
    const size_t to = feed->source->is_lost ? from : from + (got < wanted ? got : wanted);
    fill(stretch->luma, 0, from, silence);
    fill(stretch->luma, to, stretch->count, silence);
    if (signal->s_video) {
        fill(stretch->chroma, 0, from, 0);
        fill(stretch->chroma, to, stretch->count, 0);
    }
}

void ll_input_state(ll_state *state, ll_input *input) {
    LL_STATE(state, "cursor.sample", input->cursor.sample);
    LL_STATE(state, "cursor.fraction", input->cursor.fraction);
    if (ll_state_optional(state, "is_encoded", &input->is_encoded)) {
        ll_generator_state(state, &input->generator);
    }
}
