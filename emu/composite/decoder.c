#include "emu/composite/decoder.h"

#include "emu/composite/secam.h"
#include "emu/signal/patterns.h"

#include <string.h>

enum {
    SLEW_CLOCKS = 128, /* the most that a line is stretched or cut */
    OWED_MOST = 4096 * LL_TIME_CLOCK,
    PERIOD_BETWEEN = (1716 + 1728) / 2 * LL_TIME_CLOCK,
    COUNT_TOLERANCE_LINES = 40,
    NEW_COLOUR_LINES = 32, /* before another standard's colour is believed */
    NO_COLOUR_LINES = 640, /* before its absence is */
    WEAK_NOISE_RATIO = 32, /* a signal-to-noise ratio of about 23 dB */
};

enum { DRIFT_CLOCKS = 1024, DRIFT_MOST_CLOCKS = 2400, SLIP_FIRST_LINE = 10, SLIP_LAST_LINE = 250 };

/* `offset` lines after the present one. */
static ll_line *line_at(ll_decoder *decoder, int offset) {
    return &decoder->lines[(decoder->present + LL_COMB_LINES + offset) % LL_COMB_LINES];
}

/* ---- Two lines ahead ---- */

/* The count of lines decides once it is known, since the rate that was stated may be out. */
static void judge_raster(ll_decoder *decoder) {
    const int32_t lines = (int32_t)ll_fields_frame_lines(&decoder->fields);
    const bool is_regular =
        ll_magnitude(decoder->fields.lengths[0] - decoder->fields.lengths[1]) <= 1;
    if (is_regular && ll_magnitude(lines - ll_raster_625.lines) <= COUNT_TOLERANCE_LINES) {
        decoder->is_625 = true;
    } else if (is_regular && ll_magnitude(lines - ll_raster_525.lines) <= COUNT_TOLERANCE_LINES) {
        decoder->is_625 = false;
    } else if (decoder->fields.lengths[0] == 0 && !decoder->fields.locked) {
        decoder->is_625 = decoder->sync.mean_period > PERIOD_BETWEEN;
    }
}

/* S-video's chroma, on the same clock and with the same gain. Its level is that of its sync. */
static void take_chroma(const ll_stretch *stretch, int32_t from, uint32_t pace, ll_scaling scaling,
                        int16_t chroma[LL_WAVE_CLOCKS]) {
    enum { QUIET_CLOCK = 48, QUIET_CLOCKS = 64 };
    ll_stretch_resample(stretch, stretch->chroma, from, pace, LL_WAVE_CLOCKS, chroma);
    int32_t sum = 0;
    for (size_t i = QUIET_CLOCK; i < QUIET_CLOCK + QUIET_CLOCKS; i++) {
        sum += chroma[i];
    }
    scaling.from = (int16_t)(sum / QUIET_CLOCKS);
    scaling.least = -LL_CONVERTER_MOST;
    stretch->kernels->scale(chroma, chroma, LL_WAVE_CLOCKS, scaling);
}

static void demodulate(ll_decoder *decoder, const ll_input_config *config, ll_crystal crystal,
                       const ll_burst_input *input, ll_line *line) {
    line->carrier = ll_burst_next_line(&decoder->burst, config, crystal, input);
    line->has_stripe = decoder->burst.has_stripe;
    const ll_separator separator = {input->kernels, &decoder->filters, config, input->standard};
    ll_mix_down(&separator, line, input->wave != line->wave ? input->wave : NULL);
    if (input->standard == LL_SECAM) {
        ll_secam_demodulate(input->kernels, line);
    }
}

/* Quickly or slowly. A source that merely runs fast does not. */
static bool wanders(const ll_sync *sync) {
    return sync->unsteady_lines != 0 ||
           ll_magnitude(sync->period - sync->mean_period) > LL_TIME_CLOCK / 16;
}

static void read_ahead(ll_decoder *decoder, const ll_feed *feed, const ll_input_config *config,
                       const ll_line_status *now) {
    const ll_raster *raster = ll_raster_of(now->standard);
    ll_sync *sync = &decoder->sync;
    decoder->present = (uint8_t)((decoder->present + 1) % LL_COMB_LINES);
    ll_line *line = line_at(decoder, LL_COMB_REACH);

    ll_stretch stretch;
    stretch.kernels = ll_kernels_for(feed->vector);
    stretch.taps = &decoder->filters.resampler;
    ll_input_read(&decoder->input, feed, ll_saturate(sync->blanking >> LL_SYNC_LEVEL_BITS),
                  &stretch);
    const bool was_tracking = sync->tracking;
    ll_sync_line timing = ll_sync_next_line(sync, &stretch, raster->line_clocks);
    ll_cursor_advance(&decoder->input.cursor, stretch.rate_hz, timing.advance);
    line->has_picture = was_tracking && sync->tracking;
    line->has_carrier = line->has_stripe = false;
    memcpy(line->broad, timing.broad, sizeof line->broad);

    uint32_t pace = LL_PACE_STEADY;
    line->late = timing.jump;
    if (sync->tracking) {
        judge_raster(decoder);
    }
    if (line->has_picture) {
        const int32_t clocks = raster->line_clocks;
        pace = (uint32_t)(((int64_t)sync->mean_period << (LL_PACE_BITS - LL_TIME_BITS)) / clocks);
        /* VCR mode starts each line at its own sync, where TV mode trusts the PLL. */
        const int32_t extra = now->is_vcr && timing.found ? timing.edge - timing.start : 0;
        timing.start += extra;
        if (config->crystal_clock && wanders(sync)) {
            line_at(decoder, LL_COMB_REACH - 1)->late += extra;
            line->late = timing.advance - extra - clocks * LL_TIME_CLOCK;
        }
    }

    const int32_t from =
        timing.start - (int32_t)((raster->sync_clock * pace) >> (LL_PACE_BITS - LL_TIME_BITS));
    const ll_scaling scaling =
        ll_gain_next_line(&decoder->gain, config, sync, raster, decoder->burst.level);
    ll_stretch_resample(&stretch, stretch.luma, from, pace, LL_WAVE_CLOCKS, line->wave);
    const int16_t greatest =
        stretch.kernels->scale(line->wave, line->wave, LL_WAVE_CLOCKS, scaling);
    if (!line->has_picture) {
        decoder->burst = (ll_burst){.chroma_gain = decoder->burst.chroma_gain};
        ll_findings_next_line(&decoder->findings, sync, &timing, &decoder->fields, &decoder->burst);
        return;
    }
    ll_gain_watch_peaks(&decoder->gain, config, line->wave, LL_WAVE_CLOCKS, greatest);

    /* A composite signal is taken to be on both of the S-video pins. */
    int16_t chroma[LL_WAVE_CLOCKS];
    const bool is_apart = config->s_video && stretch.has_chroma;
    if (is_apart) {
        take_chroma(&stretch, from, pace, scaling, chroma);
    }
    const ll_burst_input input = {
        stretch.kernels, is_apart ? chroma : line->wave,   now->standard, pace, sync, &timing,
        now->is_vcr,     feed->source->signal.bandwidth_hz};
    demodulate(decoder, config, feed->crystal, &input, line);
    ll_findings_next_line(&decoder->findings, sync, &timing, &decoder->fields, &decoder->burst);
}

/* ---- The present line ---- */

static void identify_colour(ll_decoder *decoder, const ll_raster *raster) {
    ll_standard heard = decoder->colour;
    const bool hears = ll_probes_identify(&decoder->burst.probes, raster, &heard);
    if (hears == decoder->has_colour && heard == decoder->colour) {
        decoder->colour_lines = 0;
    } else if (++decoder->colour_lines >= (hears ? NEW_COLOUR_LINES : NO_COLOUR_LINES)) {
        decoder->has_colour = hears;
        decoder->colour = heard;
        decoder->colour_lines = 0;
    }
    decoder->has_colour &= decoder->sync.locked && ll_raster_of(decoder->colour) == raster;
}

ll_standard ll_decoder_standard(const ll_decoder *decoder) {
    /* Without a burst, only the line count can be told. */
    const ll_standard plain = decoder->is_625 ? LL_PAL : LL_NTSC;
    const bool fits = decoder->has_colour && ll_raster_of(decoder->colour) == ll_raster_of(plain);
    return fits ? decoder->colour : plain;
}

static void choose_standard(ll_decoder *decoder, const ll_input_config *config,
                            ll_line_status *now) {
    identify_colour(decoder, ll_raster_of(now->standard));
    const ll_standard wanted = decoder->sync.locked ? ll_decoder_standard(decoder) : now->standard;
    const ll_standard standard = ll_nearest_candidate(config, wanted, now->standard);
    if (standard == now->standard) {
        return;
    }
    if (ll_raster_of(standard) != ll_raster_of(now->standard)) {
        decoder->fields.hits = 0;
        decoder->fields.locked = false;
        now->line = now->line > ll_raster_of(standard)->lines ? 1 : now->line;
    }
    ll_burst_restart(&decoder->burst);
    now->standard = standard;
}

/* An encoded signal shares the board's clock, so the output's lines can start with its own. */
static void follow_source(const ll_source *source, const ll_input_config *config, uint64_t clock,
                          ll_line_status *now) {
    const int32_t error = (int32_t)(uint32_t)(source->start_clock - clock);
    const int32_t late = ll_clamp(error, -LL_LINE_CLOCKS_MAX, LL_LINE_CLOCKS_MAX) +
                         (config->crystal_clock ? source->next_skew_clocks : 0);
    const int32_t clocks = source->clocks + ll_clamp(late, -SLEW_CLOCKS, SLEW_CLOCKS);
    now->clocks = (uint16_t)(ll_clamp(clocks, LL_LINE_CLOCKS_MIN, LL_LINE_CLOCKS_MAX) & ~1);
}

static void time_line(ll_decoder *decoder, const ll_feed *feed, const ll_input_config *config,
                      uint64_t clock, ll_line_status *now) {
    const ll_raster *raster = ll_raster_of(now->standard);
    if (decoder->input.is_encoded && decoder->sync.tracking &&
        (config->crystal_clock || raster == ll_raster_of(feed->source->signal.standard))) {
        follow_source(feed->source, config, clock, now);
        return;
    }
    decoder->owed = ll_clamp(decoder->owed + line_at(decoder, 0)->late, -OWED_MOST, OWED_MOST);
    /* In whole pixel pairs. */
    const int32_t paid =
        ll_clamp(decoder->owed / (4 * LL_TIME_CLOCK) * 4, -SLEW_CLOCKS, SLEW_CLOCKS);
    decoder->owed = decoder->sync.tracking ? decoder->owed - paid * LL_TIME_CLOCK : 0;
    now->clocks = (uint16_t)(raster->line_clocks + (decoder->sync.tracking ? paid : 0));
}

static void report_sync(const ll_decoder *decoder, const ll_input_config *config,
                        ll_line_status *now) {
    const ll_sync *sync = &decoder->sync;
    now->has_signal = sync->tracking;
    now->horizontal_lock = sync->locked;
    now->vertical_lock = decoder->fields.locked;
    now->is_50_hz = sync->locked && decoder->is_625;
    now->measured_lines = (uint16_t)ll_fields_frame_lines(&decoder->fields);
    now->measured_line_hz =
        sync->locked
            ? (uint32_t)(((uint64_t)LL_CLOCK_HZ * LL_TIME_CLOCK + (uint32_t)sync->mean_period / 2) /
                         (uint32_t)ll_max(sync->mean_period, 1))
            : 0;
    now->is_interlaced = !decoder->fields.is_progressive;
    const unsigned lines = decoder->is_625 ? ll_raster_625.lines : ll_raster_525.lines;
    now->is_unsteady =
        sync->unsteady_lines != 0 || (now->measured_lines != 0 && now->measured_lines != lines);
    now->is_vcr = ll_uses_vcr_mode(config, now->is_unsteady);
    now->is_weak = sync->locked && ll_sync_noise_ratio(sync) > WEAK_NOISE_RATIO;
    now->peak_white = sync->locked && decoder->gain.peak_lines != 0;
    now->gain = ll_gain_reading(&decoder->gain);
}

static void report_colour(const ll_decoder *decoder, const ll_line *line,
                          const ll_input_config *config, ll_line_status *now) {
    const ll_burst *burst = &decoder->burst;
    const ll_standard_facts *facts = &ll_standards[now->standard];
    now->colour_lock = decoder->sync.locked && burst->locked;
    now->colour_killed =
        config->killer == LL_KILLER_AUTO
            ? !now->colour_lock || ll_burst_is_too_weak(burst, now->standard, config->killer_db)
            : config->killer == LL_KILLER_ALWAYS;
    now->alternates = decoder->has_colour && ll_standards[decoder->colour].colour != LL_COLOUR_NTSC;
    now->pal_inverted = facts->colour != LL_COLOUR_NTSC &&
                        (now->colour_lock ? line->carrier.inverted : !now->pal_inverted);
    const bool has_phase = now->colour_lock && facts->colour != LL_COLOUR_SECAM;
    now->subcarrier_step = has_phase ? line->carrier.step : facts->subcarrier_step;
    if (!has_phase) {
        now->sch_phase = 0;
    } else if (now->line == 1) {
        const uint32_t phase = line->carrier.phase + line->carrier.step * facts->raster->sync_clock;
        now->sch_phase = (uint8_t)((phase + (1U << 23)) >> 24);
    }
    now->chroma_gain = burst->chroma_gain != 0 ? burst->chroma_gain : LL_GAIN_UNITY;
}

static void draw_row(ll_decoder *decoder, const ll_feed *feed, const ll_input_config *config,
                     const ll_line_status *now) {
    if (!now->horizontal_lock || !line_at(decoder, 0)->has_picture) {
        (void)ll_row_black(&decoder->row);
        return;
    }
    const ll_line *lines[LL_COMB_LINES];
    for (int i = 0; i < LL_COMB_LINES; i++) {
        lines[i] = line_at(decoder, i - LL_COMB_REACH);
    }
    const ll_separator separator = {ll_kernels_for(feed->vector), &decoder->filters, config,
                                    now->standard};
    ll_separate(&separator, lines, now, &decoder->row);
}

uint64_t ll_decoder_due_clock(const ll_line_status *now, uint64_t clock) {
    const ll_raster *raster = ll_raster_of(now->standard);
    return clock + raster->sync_clock + (uint64_t)LL_COMB_REACH * raster->line_clocks;
}

/* An encoded signal cannot drift from the board's time, as it would under the wrong raster. So a
 * line is dropped or read twice, well away from the vertical sync, and counted as it was sent. */
static void keep_up(ll_decoder *decoder, const ll_feed *feed, uint64_t due_clock) {
    const ll_source *source = feed->source;
    ll_input *input = &decoder->input;
    const int64_t lead = (int64_t)(input->cursor.sample - due_clock);
    if (lead < -DRIFT_MOST_CLOCKS || lead > DRIFT_MOST_CLOCKS) {
        ll_input_place(input, feed, due_clock);
    } else if (ll_magnitude((int32_t)lead) > DRIFT_CLOCKS &&
               source->field_lines >= SLIP_FIRST_LINE && source->field_lines <= SLIP_LAST_LINE) {
        const int32_t lines = lead < 0 ? 1 : -1;
        ll_cursor_advance(&input->cursor, LL_CLOCK_HZ,
                          lines * ll_raster_of(source->signal.standard)->line_clocks *
                              LL_TIME_CLOCK);
        ll_fields_slip(&decoder->fields, lines);
    }
}

void ll_decoder_start(ll_decoder *decoder, const ll_feed *feed, const ll_input_config *config,
                      uint64_t clock, const ll_line_status *now) {
    memset(decoder, 0, offsetof(ll_decoder, filters));
    ll_filter_bank_tune(&decoder->filters, config);
    ll_input_place(&decoder->input, feed, clock + ll_raster_of(now->standard)->sync_clock);
    for (int i = 0; i < LL_COMB_REACH; i++) {
        read_ahead(decoder, feed, config, now);
    }
}

void ll_decoder_next_line(ll_decoder *decoder, const ll_feed *feed, const ll_input_config *config,
                          uint64_t clock, ll_line_status *now) {
    if (decoder->input.is_encoded) {
        keep_up(decoder, feed, ll_decoder_due_clock(now, clock));
    }
    now->line = now->next_line;
    ll_filter_bank_tune(&decoder->filters, config);
    choose_standard(decoder, config, now);
    read_ahead(decoder, feed, config, now);

    const ll_line *line = line_at(decoder, 0);
    const ll_raster *raster = ll_raster_of(now->standard);
    if (!decoder->sync.tracking) {
        decoder->fields = (ll_fields){0};
    }
    const bool steers = decoder->sync.locked && decoder->is_625 != ll_is_525(raster);
    now->next_line = (uint16_t)ll_fields_next_line(&decoder->fields, line->broad, raster, now->line,
                                                   steers, config->fast_lock);
    time_line(decoder, feed, config, clock, now);
    report_sync(decoder, config, now);
    report_colour(decoder, line, config, now);
    ll_protection_next_line(&decoder->protection, config, line, now);
    draw_row(decoder, feed, config, now);
}

const int16_t *ll_decoder_wave(const ll_decoder *decoder) {
    return decoder->lines[decoder->present].wave;
}
