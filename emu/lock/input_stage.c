#include "emu/lock/input_stage.h"

#include "emu/composite/encoder.h"
#include "emu/composite/wave.h"
#include "emu/signal/patterns.h"
#include "emu/support/support.h"

#include <string.h>

void ll_input_stage_init(ll_input_stage *input_stage) {
    input_stage->now = (ll_line_status){.standard = LL_NTSC, .next_line = 1};
    ll_input_stage_restart(input_stage);
}

void ll_input_stage_connect(ll_input_stage *input_stage, unsigned connector,
                            const ll_signal *signal, uint64_t now, uint64_t start_clock) {
    ll_source *source = &input_stage->sources[connector];
    ll_sources_spend_faults(input_stage->sources, LL_CONNECTORS_MAX, now);
    ll_source_connect(source, signal, now, start_clock);
    input_stage->origin_clocks[connector] = source->start_clock;
    if (source->lines_sent == 0 && connector == input_stage->config.connector) {
        input_stage->quick_lock.has_jumped = false; /* the signal has a new phase */
    }
    /* An encoded signal keeps the board's time, so the place in one is the place in the next. */
    const bool keeps_place =
        input_stage->decoder.input.is_encoded && source->signal.path == LL_SIGNAL_ENCODED;
    input_stage->lost_place |=
        input_stage->decoding && connector == input_stage->connector && !keeps_place;
    input_stage->cache.source = NULL;
}

void ll_input_stage_restart(ll_input_stage *input_stage) {
    ll_clean_forget(&input_stage->clean, &input_stage->now);
    input_stage->clean.shows_source = false;
    ll_quick_lock_restart(&input_stage->quick_lock, input_stage->quick_lock.lines);
    input_stage->must_restart = input_stage->decoding;
}

/* Lets a sampled signal run on from where the decoder has got to, on every connector that has it.
 */
static void leave_signal(ll_input_stage *input_stage, uint64_t clock) {
    const ll_signal *signal = &input_stage->sources[input_stage->connector].signal;
    if (!input_stage->lost_place && signal->path == LL_SIGNAL_SAMPLED) {
        const uint64_t was = input_stage->origin_clocks[input_stage->connector];
        const uint64_t is = ll_input_origin(&input_stage->decoder.input, signal->sample_rate_hz,
                                            ll_decoder_due_clock(&input_stage->now, clock));
        for (size_t i = 0; i < LL_CONNECTORS_MAX; i++) {
            if (input_stage->origin_clocks[i] == was &&
                input_stage->sources[i].signal.samples_user == signal->samples_user) {
                input_stage->origin_clocks[i] = is;
            }
        }
    }
    input_stage->lost_place = true;
}

static void decode_line(ll_input_stage *input_stage, uint64_t clock) {
    ll_source *source = &input_stage->sources[input_stage->connector];
    ll_decoder *decoder = &input_stage->decoder;
    ll_line_status *now = &input_stage->now;
    ll_source_seek(source, clock + ll_raster_of(now->standard)->line_clocks / 2U);
    const ll_feed feed = {source, &input_stage->cache, input_stage->vector,
                          input_stage->origin_clocks[input_stage->connector],
                          input_stage->delays.crystal};
    if (!input_stage->decoding) {
        ll_clean_forget(&input_stage->clean, now);
        input_stage->clean = (ll_clean_lock){0};
        ll_decoder_start(decoder, &feed, &input_stage->config, clock, now);
    } else if (input_stage->lost_place) {
        input_stage->cache.source = NULL;
        ll_input_place(&decoder->input, &feed, ll_decoder_due_clock(now, clock));
    }
    ll_decoder_next_line(decoder, &feed, &input_stage->config, clock, now);
}

/* Returns whether the decoder took the line. Lock carries over to a signal in the same phase. */
LL_NOINLINE static bool next_composite_line(ll_input_stage *input_stage, uint64_t clock) {
    const ll_source *source = &input_stage->sources[input_stage->config.connector];
    const bool decodes =
        input_stage->config.running && source->connected && source->signal.path != LL_SIGNAL_CLEAN;
    const bool stops = !decodes || input_stage->must_restart;
    if (input_stage->decoding &&
        (stops || input_stage->connector != input_stage->config.connector)) {
        leave_signal(input_stage, clock);
    }
    if (input_stage->decoding && stops) {
        input_stage->decoding = false;
        input_stage->cache.source = NULL;
        if (source->connected) {
            ll_clean_forget(&input_stage->clean, &input_stage->now);
        }
    }
    input_stage->connector = input_stage->config.connector;
    if (decodes) {
        decode_line(input_stage, clock);
    }
    input_stage->decoding = decodes;
    input_stage->lost_place = input_stage->must_restart = false;
    return decodes;
}

unsigned ll_input_stage_next_line(ll_input_stage *input_stage, uint64_t clock) {
    input_stage->has_samples = false;
    const ll_signal *signal = &input_stage->sources[input_stage->config.connector].signal;
    if ((input_stage->decoding || signal->path != LL_SIGNAL_CLEAN) &&
        next_composite_line(input_stage, clock)) {
        return 0;
    }
    input_stage->connector = input_stage->config.connector;
    if (input_stage->quick_lock.lines != 0) {
        ll_quick_lock_next_line(&input_stage->quick_lock, &input_stage->clean,
                                &input_stage->sources[input_stage->connector], &input_stage->config,
                                clock, &input_stage->now);
    }
    return ll_clean_next_line(&input_stage->clean, &input_stage->sources[input_stage->connector],
                              &input_stage->config, &input_stage->delays, clock, &input_stage->now);
}

/* NULL if the present line has no clean signal in it. */
static const ll_source *shown_source(const ll_input_stage *input_stage) {
    const ll_source *source = &input_stage->sources[input_stage->connector];
    const bool is_clean = source->connected && source->signal.path == LL_SIGNAL_CLEAN;
    return input_stage->clean.shows_source && is_clean ? source : NULL;
}

/* Moves `count` values later by `shift`, or earlier if that is negative, with `fill` behind. */
static void shift_bytes(uint8_t *to, const uint8_t *from, int32_t count, int32_t shift,
                        uint8_t fill) {
    const size_t gap = (size_t)ll_min(shift < 0 ? -shift : shift, count);
    const size_t kept = (size_t)count - gap;
    memmove(shift < 0 ? to : to + gap, shift < 0 ? from + gap : from, kept);
    memset(shift < 0 ? to + kept : to, fill, gap);
}

static const uint8_t *clean_samples(ll_input_stage *input_stage) {
    const ll_source *source = shown_source(input_stage);
    uint8_t *samples = input_stage->samples;
    if (!source) {
        return memset(samples, LL_LEVEL_BLANKING, LL_LINE_CLOCKS_MAX);
    }
    if (!input_stage->has_samples) {
        ll_source_samples(source, &input_stage->cache, input_stage->vector, samples);
        if (input_stage->clean.shift_clocks != 0) {
            shift_bytes(samples, samples, LL_LINE_CLOCKS_MAX, input_stage->clean.shift_clocks,
                        LL_LEVEL_BLANKING);
        }
        input_stage->has_samples = true;
    }
    return samples;
}

void ll_input_stage_samples(ll_input_stage *input_stage, uint8_t samples[LL_LINE_CLOCKS_MAX]) {
    if (input_stage->decoding) {
        ll_wave_in_steps(ll_kernels_for(input_stage->vector),
                         ll_decoder_wave(&input_stage->decoder), LL_WAVE_CLOCKS, samples);
    } else {
        memcpy(samples, clean_samples(input_stage), LL_LINE_CLOCKS_MAX);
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
static ll_row_planes picture_of_waveform(ll_input_stage *input_stage) {
    const uint8_t *samples = clean_samples(input_stage);
    const ll_row_planes row = ll_row_black(&input_stage->scratch);
    luma_of_samples(input_stage->scratch.y,
                    samples + ll_raster_of(input_stage->now.standard)->active_clock);
    return row;
}

ll_row_planes ll_input_stage_picture(ll_input_stage *input_stage) {
    if (input_stage->decoding) {
        return ll_row_planes_of(&input_stage->decoder.row);
    }
    const ll_source *source = shown_source(input_stage);
    ll_row_buffer *scratch = &input_stage->scratch;
    if (!source) {
        return ll_row_black(scratch);
    }
    if (source->signal.vbi && ll_input_stage_service_sent(input_stage) != LL_SERVICE_NONE) {
        return picture_of_waveform(input_stage);
    }
    ll_row_planes row = ll_source_picture(source, &input_stage->cache, scratch);
    const int32_t shift_pairs = input_stage->clean.shift_clocks / 4;
    if (shift_pairs != 0) {
        shift_bytes(scratch->y, row.y, LL_ACTIVE_PIXELS, 2 * shift_pairs, LL_BLACK);
        shift_bytes(scratch->cb, row.cb, LL_ACTIVE_PIXELS / 2, shift_pairs, LL_NO_COLOUR);
        shift_bytes(scratch->cr, row.cr, LL_ACTIVE_PIXELS / 2, shift_pairs, LL_NO_COLOUR);
        row = ll_row_planes_of(scratch);
    }
    if (input_stage->now.colour_killed || source->signal.monochrome) {
        memset(scratch->cb, LL_NO_COLOUR, sizeof scratch->cb);
        row.cb = row.cr = scratch->cb;
    } else if (!input_stage->now.colour_lock && (source->lines_sent & 4U) != 0) {
        /* With the killer off and no lock, hue wanders down the picture. */
        row = (ll_row_planes){row.y, row.cr, row.cb};
    }
    return row;
}

/* A clean signal with its subcarrier, in units of LL_MV above blanking. */
static void clean_waveform(ll_input_stage *input_stage, int16_t wave[LL_LINE_CLOCKS_MAX]) {
    uint8_t samples[LL_LINE_CLOCKS_MAX];
    ll_input_stage_samples(input_stage, samples);
    for (size_t i = 0; i < LL_LINE_CLOCKS_MAX; i++) {
        wave[i] = (int16_t)((samples[i] - LL_LEVEL_BLANKING) * LL_LEVEL_STEP_MV * LL_MV);
    }
    const ll_source *source = shown_source(input_stage);
    if (!source) {
        return;
    }
    const ll_kernels *kernels = ll_kernels_for(input_stage->vector);
    const bool has_data = ll_input_stage_service_sent(input_stage) != LL_SERVICE_NONE;
    ll_drawing drawing = {{0}};
    ll_add_chroma(kernels, source,
                  has_data ? ll_row_black(&input_stage->scratch)
                           : ll_source_picture(source, &input_stage->cache, &input_stage->scratch),
                  &drawing);
    int16_t chroma[LL_LINE_CLOCKS_MAX] = {0};
    ll_drawing_to_wave(kernels, &drawing, chroma);
    const int32_t shift = input_stage->clean.shift_clocks;
    const int32_t end = LL_LINE_CLOCKS_MAX + ll_min(shift, 0);
    for (int32_t i = ll_max(shift, 0); i < end; i++) {
        wave[i] = (int16_t)(wave[i] + chroma[i - shift]);
    }
}

void ll_input_stage_waveform(ll_input_stage *input_stage, int16_t millivolts[LL_LINE_CLOCKS_MAX]) {
    const ll_kernels *kernels = ll_kernels_for(input_stage->vector);
    if (input_stage->decoding) {
        ll_wave_in_millivolts(kernels, ll_decoder_wave(&input_stage->decoder), LL_WAVE_CLOCKS,
                              millivolts);
        return;
    }
    clean_waveform(input_stage, millivolts);
    ll_wave_in_millivolts(kernels, millivolts, LL_LINE_CLOCKS_MAX, millivolts);
}

void ll_input_stage_composite(ll_input_stage *input_stage, uint8_t samples[LL_LINE_CLOCKS_MAX]) {
    if (input_stage->decoding) {
        ll_input_stage_samples(input_stage, samples);
        return;
    }
    int16_t wave[LL_LINE_CLOCKS_MAX];
    clean_waveform(input_stage, wave);
    ll_wave_in_steps(ll_kernels_for(input_stage->vector), wave, LL_LINE_CLOCKS_MAX, samples);
}

ll_finding ll_input_stage_finding(const ll_input_stage *input_stage) {
    const ll_line_status *now = &input_stage->now;
    if (input_stage->decoding) {
        return input_stage->decoder.findings.kept;
    }
    const bool is_out_of_range = now->vertical_lock && !now->colour_lock &&
                                 !ll_crystal_reaches(input_stage->delays.crystal, 0);
    return (ll_finding){is_out_of_range ? LL_FAILED_COLOUR_RANGE : LL_FAILED_NONE};
}

ll_service ll_input_stage_service_sent(const ll_input_stage *input_stage) {
    const ll_source *source = &input_stage->sources[input_stage->connector];
    const bool is_encoded = input_stage->decoding && source->signal.path == LL_SIGNAL_ENCODED;
    if (!is_encoded || source->is_lost || !input_stage->now.vertical_lock) {
        source = shown_source(input_stage);
    }
    ll_vbi_line data;
    return source && ll_source_vbi(source, &data) ? data.service : LL_SERVICE_NONE;
}

static void reception_state(ll_state *state, ll_line_status *now) {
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
    LL_STATE_BOOL(state, "agc_pulses", now->protection.agc_pulses);
    LL_STATE_RANGE(state, "stripe_lines", now->protection.stripe_lines, 0, 4);
    ll_state_leave(state);
}

void ll_input_stage_state(ll_state *state, ll_input_stage *input_stage) {
    reception_state(state, &input_stage->now);
    LL_STATE_RANGE(state, "connector", input_stage->connector, 0, LL_CONNECTORS_MAX - 1);
    for (unsigned i = 0; i < LL_CONNECTORS_MAX; i++) {
        ll_state_enter(state, "connector", i + 1);
        ll_source_state(state, &input_stage->sources[i]);
        ll_state_leave(state);
    }
    ll_clean_state(state, &input_stage->clean);
    ll_quick_lock_state(state, &input_stage->quick_lock);
    LL_STATE_ARRAY(state, "origin_clocks", input_stage->origin_clocks);
    LL_STATE_BOOL(state, "lost_place", input_stage->lost_place);
    LL_STATE_BOOL(state, "must_restart", input_stage->must_restart);
    if (ll_state_optional(state, "decoding", &input_stage->decoding)) {
        ll_state_enter(state, "decoder", 0);
        ll_decoder_state(state, &input_stage->decoder);
        ll_state_leave(state);
    }
}

void ll_input_stage_restored(ll_input_stage *input_stage, const char *missing[LL_CONNECTORS_MAX]) {
    input_stage->cache.source = NULL;
    input_stage->now.clocks &= (uint16_t)~1U;
    for (size_t i = 0; i < LL_CONNECTORS_MAX; i++) {
        missing[i] = ll_source_restored(&input_stage->sources[i]);
    }
    const bool is_encoded =
        input_stage->sources[input_stage->connector].signal.path == LL_SIGNAL_ENCODED;
    input_stage->lost_place |=
        input_stage->decoding && is_encoded != input_stage->decoder.input.is_encoded;
}
