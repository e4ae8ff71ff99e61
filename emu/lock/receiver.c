#include "emu/lock/receiver.h"

#include "emu/composite/encoder.h"
#include "emu/composite/wave.h"
#include "emu/signal/patterns.h"
#include "emu/support/support.h"

#include <string.h>

void ll_receiver_init(ll_receiver *receiver) {
    receiver->now = (ll_reception){.standard = LL_NTSC, .next_line = 1};
    ll_receiver_restart(receiver);
}

void ll_receiver_connect(ll_receiver *receiver, unsigned connector, const ll_signal *signal,
                         uint64_t now, uint64_t start_clock) {
    ll_source *source = &receiver->sources[connector];
    ll_source_connect(source, signal, now, start_clock);
    receiver->origin_clocks[connector] = source->start_clock;
    /* An encoded signal keeps the board's time, so the place in one is the place in the next. */
    const bool keeps_place =
        receiver->decoder.input.is_encoded && source->signal.path == LL_SIGNAL_ENCODED;
    receiver->lost_place |= receiver->decoding && connector == receiver->connector && !keeps_place;
    receiver->cache.source = NULL;
}

void ll_receiver_restart(ll_receiver *receiver) {
    ll_clean_forget(&receiver->clean, &receiver->now);
    receiver->clean.shows_source = false;
    receiver->must_restart = receiver->decoding;
}

/* Lets a sampled signal run on from where the decoder has got to, on every connector that has it.
 */
static void leave_signal(ll_receiver *receiver, uint64_t clock) {
    const ll_signal *signal = &receiver->sources[receiver->connector].signal;
    if (!receiver->lost_place && signal->path == LL_SIGNAL_SAMPLED) {
        const uint64_t was = receiver->origin_clocks[receiver->connector];
        const uint64_t is = ll_input_origin(&receiver->decoder.input, signal->sample_rate_hz,
                                            ll_decoder_due_clock(&receiver->now, clock));
        for (size_t i = 0; i < LL_CONNECTORS_MAX; i++) {
            if (receiver->origin_clocks[i] == was &&
                receiver->sources[i].signal.samples_user == signal->samples_user) {
                receiver->origin_clocks[i] = is;
            }
        }
    }
    receiver->lost_place = true;
}

static void decode_line(ll_receiver *receiver, uint64_t clock) {
    ll_source *source = &receiver->sources[receiver->connector];
    ll_decoder *decoder = &receiver->decoder;
    ll_reception *now = &receiver->now;
    ll_source_seek(source, clock + ll_raster_of(now->standard)->line_clocks / 2U);
    const ll_feed feed = {source, &receiver->cache, receiver->vector,
                          receiver->origin_clocks[receiver->connector]};
    if (!receiver->decoding) {
        ll_clean_forget(&receiver->clean, now);
        receiver->clean = (ll_clean_lock){0};
        ll_decoder_start(decoder, &feed, &receiver->tuning, clock, now);
    } else if (receiver->lost_place) {
        receiver->cache.source = NULL;
        ll_input_place(&decoder->input, &feed, ll_decoder_due_clock(now, clock));
    }
    ll_decoder_next_line(decoder, &feed, &receiver->tuning, clock, now);
}

/* Returns whether the decoder took the line. Lock carries over to a signal in the same phase. */
LL_NOINLINE static bool next_composite_line(ll_receiver *receiver, uint64_t clock) {
    const ll_source *source = &receiver->sources[receiver->tuning.connector];
    const bool decodes =
        receiver->tuning.running && source->connected && source->signal.path != LL_SIGNAL_CLEAN;
    const bool stops = !decodes || receiver->must_restart;
    if (receiver->decoding && (stops || receiver->connector != receiver->tuning.connector)) {
        leave_signal(receiver, clock);
    }
    if (receiver->decoding && stops) {
        receiver->decoding = false;
        receiver->cache.source = NULL;
        if (source->connected) {
            ll_clean_forget(&receiver->clean, &receiver->now);
        }
    }
    receiver->connector = receiver->tuning.connector;
    if (decodes) {
        decode_line(receiver, clock);
    }
    receiver->decoding = decodes;
    receiver->lost_place = receiver->must_restart = false;
    return decodes;
}

unsigned ll_receiver_next_line(ll_receiver *receiver, uint64_t clock) {
    receiver->has_samples = false;
    const ll_signal *signal = &receiver->sources[receiver->tuning.connector].signal;
    if ((receiver->decoding || signal->path != LL_SIGNAL_CLEAN) &&
        next_composite_line(receiver, clock)) {
        return 0;
    }
    receiver->connector = receiver->tuning.connector;
    return ll_clean_next_line(&receiver->clean, &receiver->sources[receiver->connector],
                              &receiver->tuning, &receiver->delays, clock, &receiver->now);
}

/* NULL if the present line has no clean signal in it. */
static const ll_source *shown_source(const ll_receiver *receiver) {
    const ll_source *source = &receiver->sources[receiver->connector];
    const bool is_clean = source->connected && source->signal.path == LL_SIGNAL_CLEAN;
    return receiver->clean.shows_source && is_clean ? source : NULL;
}

/* Moves `count` values later by `shift`, or earlier if that is negative, with `fill` behind. */
static void shift_bytes(uint8_t *to, const uint8_t *from, int32_t count, int32_t shift,
                        uint8_t fill) {
    const size_t gap = (size_t)ll_min(shift < 0 ? -shift : shift, count);
    const size_t kept = (size_t)count - gap;
    memmove(shift < 0 ? to : to + gap, shift < 0 ? from + gap : from, kept);
    memset(shift < 0 ? to + kept : to, fill, gap);
}

static const uint8_t *clean_samples(ll_receiver *receiver) {
    const ll_source *source = shown_source(receiver);
    uint8_t *samples = receiver->samples;
    if (!source) {
        return memset(samples, LL_LEVEL_BLANKING, LL_LINE_CLOCKS_MAX);
    }
    if (!receiver->has_samples) {
        ll_source_samples(source, &receiver->cache, receiver->vector, samples);
        if (receiver->clean.shift_clocks != 0) {
            shift_bytes(samples, samples, LL_LINE_CLOCKS_MAX, receiver->clean.shift_clocks,
                        LL_LEVEL_BLANKING);
        }
        receiver->has_samples = true;
    }
    return samples;
}

void ll_receiver_samples(ll_receiver *receiver, uint8_t samples[LL_LINE_CLOCKS_MAX]) {
    if (receiver->decoding) {
        ll_wave_in_steps(ll_kernels_for(receiver->vector), ll_decoder_wave(&receiver->decoder),
                         LL_WAVE_CLOCKS, samples);
    } else {
        memcpy(samples, clean_samples(receiver), LL_LINE_CLOCKS_MAX);
    }
}

static void luma_of_samples(uint8_t *restrict luma, const uint8_t *restrict samples) {
    enum {
        GAIN = 64 * (LL_WHITE - LL_BLACK) / (LL_LEVEL_WHITE - LL_LEVEL_BLANKING),
        OFFSET = 64 * LL_BLACK - LL_LEVEL_BLANKING * GAIN + 32,
    };
    for (size_t x = 0; x < LL_ACTIVE_PIXELS; x++) {
        const int16_t code = (int16_t)((int16_t)(samples[2 * x] * GAIN + OFFSET) >> 6);
        luma[x] = (uint8_t)(code < 0 ? 0 : code > UINT8_MAX ? UINT8_MAX : code);
    }
}

/* A data waveform, seen as picture. */
static ll_row_planes picture_of_waveform(ll_receiver *receiver) {
    const uint8_t *samples = clean_samples(receiver);
    const ll_row_planes row = ll_row_black(&receiver->scratch);
    luma_of_samples(receiver->scratch.y,
                    samples + ll_raster_of(receiver->now.standard)->active_clock);
    return row;
}

ll_row_planes ll_receiver_picture(ll_receiver *receiver) {
    if (receiver->decoding) {
        return ll_row_planes_of(&receiver->decoder.row);
    }
    const ll_source *source = shown_source(receiver);
    ll_row_buffer *scratch = &receiver->scratch;
    if (!source) {
        return ll_row_black(scratch);
    }
    if (source->signal.vbi && ll_receiver_service_sent(receiver) != LL_SERVICE_NONE) {
        return picture_of_waveform(receiver);
    }
    ll_row_planes row = ll_source_picture(source, &receiver->cache, scratch);
    const int32_t shift_pairs = receiver->clean.shift_clocks / 4;
    if (shift_pairs != 0) {
        shift_bytes(scratch->y, row.y, LL_ACTIVE_PIXELS, 2 * shift_pairs, LL_BLACK);
        shift_bytes(scratch->cb, row.cb, LL_ACTIVE_PIXELS / 2, shift_pairs, LL_NO_COLOUR);
        shift_bytes(scratch->cr, row.cr, LL_ACTIVE_PIXELS / 2, shift_pairs, LL_NO_COLOUR);
        row = ll_row_planes_of(scratch);
    }
    if (receiver->now.colour_killed || source->signal.monochrome) {
        memset(scratch->cb, LL_NO_COLOUR, sizeof scratch->cb);
        row.cb = row.cr = scratch->cb;
    } else if (!receiver->now.colour_lock && (source->lines_sent & 4U) != 0) {
        /* With the killer off and no lock, hue wanders down the picture. */
        row = (ll_row_planes){row.y, row.cr, row.cb};
    }
    return row;
}

/* A clean signal with its subcarrier, in units of LL_MV above blanking. */
static void clean_waveform(ll_receiver *receiver, int16_t wave[LL_LINE_CLOCKS_MAX]) {
    uint8_t samples[LL_LINE_CLOCKS_MAX];
    ll_receiver_samples(receiver, samples);
    for (size_t i = 0; i < LL_LINE_CLOCKS_MAX; i++) {
        wave[i] = (int16_t)((samples[i] - LL_LEVEL_BLANKING) * LL_LEVEL_STEP_MV * LL_MV);
    }
    const ll_source *source = shown_source(receiver);
    if (!source) {
        return;
    }
    int16_t chroma[LL_LINE_CLOCKS_MAX] = {0};
    const bool has_data = ll_receiver_service_sent(receiver) != LL_SERVICE_NONE;
    ll_add_chroma(ll_kernels_for(receiver->vector), source,
                  has_data ? ll_row_black(&receiver->scratch)
                           : ll_source_picture(source, &receiver->cache, &receiver->scratch),
                  chroma);
    const int32_t shift = receiver->clean.shift_clocks;
    const int32_t end = LL_LINE_CLOCKS_MAX + ll_min(shift, 0);
    for (int32_t i = ll_max(shift, 0); i < end; i++) {
        wave[i] = (int16_t)(wave[i] + chroma[i - shift]);
    }
}

void ll_receiver_waveform(ll_receiver *receiver, int16_t millivolts[LL_LINE_CLOCKS_MAX]) {
    const ll_kernels *kernels = ll_kernels_for(receiver->vector);
    if (receiver->decoding) {
        ll_wave_in_millivolts(kernels, ll_decoder_wave(&receiver->decoder), LL_WAVE_CLOCKS,
                              millivolts);
        return;
    }
    clean_waveform(receiver, millivolts);
    ll_wave_in_millivolts(kernels, millivolts, LL_LINE_CLOCKS_MAX, millivolts);
}

void ll_receiver_composite(ll_receiver *receiver, uint8_t samples[LL_LINE_CLOCKS_MAX]) {
    if (receiver->decoding) {
        ll_receiver_samples(receiver, samples);
        return;
    }
    int16_t wave[LL_LINE_CLOCKS_MAX];
    clean_waveform(receiver, wave);
    ll_wave_in_steps(ll_kernels_for(receiver->vector), wave, LL_LINE_CLOCKS_MAX, samples);
}

ll_service ll_receiver_service_sent(const ll_receiver *receiver) {
    const ll_source *source = &receiver->sources[receiver->connector];
    const bool is_encoded = receiver->decoding && source->signal.path == LL_SIGNAL_ENCODED;
    if (!is_encoded || source->is_lost || !receiver->now.vertical_lock) {
        source = shown_source(receiver);
    }
    ll_vbi_line data;
    return source && ll_source_vbi(source, &data) ? data.service : LL_SERVICE_NONE;
}

static void reception_state(ll_state *state, ll_reception *now) {
    ll_state_enter(state, "reception", 0);
    LL_STATE_RANGE(state, "standard", now->standard, 0, LL_STANDARD_COUNT - 1);
    LL_STATE_RANGE(state, "clocks", now->clocks, LL_LINE_CLOCKS_MIN, LL_LINE_CLOCKS_MAX);
    LL_STATE_RANGE(state, "line", now->line, 1, LL_LINES_MAX);
    LL_STATE_RANGE(state, "next_line", now->next_line, 1, LL_LINES_MAX);
    LL_STATE_BOOL(state, "has_signal", now->has_signal);
    LL_STATE_BOOL(state, "horizontal_lock", now->horizontal_lock);
    LL_STATE_BOOL(state, "vertical_lock", now->vertical_lock);
    LL_STATE_BOOL(state, "colour_lock", now->colour_lock);
    LL_STATE_BOOL(state, "colour_killed", now->colour_killed);
    LL_STATE_BOOL(state, "is_50_hz", now->is_50_hz);
    LL_STATE_BOOL(state, "alternates", now->alternates);
    LL_STATE_BOOL(state, "is_vcr", now->is_vcr);
    LL_STATE_BOOL(state, "is_unsteady", now->is_unsteady);
    LL_STATE_BOOL(state, "is_interlaced", now->is_interlaced);
    LL_STATE_BOOL(state, "is_weak", now->is_weak);
    LL_STATE_BOOL(state, "peak_white", now->peak_white);
    LL_STATE_BOOL(state, "pal_inverted", now->pal_inverted);
    LL_STATE(state, "measured_lines", now->measured_lines);
    LL_STATE(state, "measured_line_hz", now->measured_line_hz);
    LL_STATE(state, "subcarrier_step", now->subcarrier_step);
    LL_STATE(state, "sch_phase", now->sch_phase);
    LL_STATE(state, "gain", now->gain);
    LL_STATE(state, "chroma_gain", now->chroma_gain);
    ll_state_leave(state);
}

void ll_receiver_state(ll_state *state, ll_receiver *receiver) {
    reception_state(state, &receiver->now);
    LL_STATE_RANGE(state, "connector", receiver->connector, 0, LL_CONNECTORS_MAX - 1);
    for (unsigned i = 0; i < LL_CONNECTORS_MAX; i++) {
        ll_state_enter(state, "connector", i + 1);
        ll_source_state(state, &receiver->sources[i]);
        ll_state_leave(state);
    }
    ll_clean_state(state, &receiver->clean);
    LL_STATE_ARRAY(state, "origin_clocks", receiver->origin_clocks);
    LL_STATE_BOOL(state, "lost_place", receiver->lost_place);
    LL_STATE_BOOL(state, "must_restart", receiver->must_restart);
    if (ll_state_optional(state, "decoding", &receiver->decoding)) {
        ll_state_enter(state, "decoder", 0);
        ll_decoder_state(state, &receiver->decoder);
        ll_state_leave(state);
    }
}

void ll_receiver_restored(ll_receiver *receiver) {
    receiver->cache.source = NULL;
    receiver->now.clocks &= (uint16_t)~1U;
    for (size_t i = 0; i < LL_CONNECTORS_MAX; i++) {
        ll_source_restored(&receiver->sources[i]);
    }
    const bool is_encoded = receiver->sources[receiver->connector].signal.path == LL_SIGNAL_ENCODED;
    receiver->lost_place |= receiver->decoding && is_encoded != receiver->decoder.input.is_encoded;
}
