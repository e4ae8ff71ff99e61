/* A signal's raster timing, with the faults that disturb it. */
#include "emu/signal/source.h"

#include "emu/signal/patterns.h"
#include "emu/signal/presets.h"
#include "emu/support/support.h"

enum {
    NOISE_MV_MAX = 1000,
    FRAME_CLOCKS_MAX = 1080000,
    WANDER_LINES = 16,   /* between the turns of tape-like timing error */
    DROPOUT_LINES = 150, /* of a flicker: long enough to lose lock */
};

bool ll_signal_is_valid(const ll_signal *signal) {
    const bool has_rate = signal->sample_rate_hz >= LL_SAMPLE_RATE_MIN_HZ &&
                          signal->sample_rate_hz <= LL_SAMPLE_RATE_MAX_HZ;
    return ll_standard_name(signal->standard) && ll_pattern_name(signal->pattern) &&
           ll_preset_name(signal->preset) && (unsigned)signal->path <= LL_SIGNAL_SAMPLED &&
           signal->noise_mv <= NOISE_MV_MAX && signal->jitter_clocks <= LL_JITTER_CLOCKS_MAX &&
           signal->delay_clocks <= FRAME_CLOCKS_MAX &&
           (signal->path != LL_SIGNAL_SAMPLED ||
            (signal->samples && has_rate && signal->preset == LL_PRESET_NONE));
}

static const ll_raster *raster_of(const ll_source *source) {
    return ll_raster_of(source->signal.standard);
}

/* A slow wander between seeded turning points, on the grid of four clocks. */
static int16_t wander_clocks(const ll_source *source, uint64_t line_index) {
    const bool is_fault = source->start_clock < source->faults.jitter_until;
    const int32_t peak =
        is_fault ? source->faults.jitter_clocks : (int32_t)source->signal.jitter_clocks;
    if (peak == 0) {
        return 0;
    }
    const uint32_t seed = is_fault ? source->faults.jitter_seed : source->signal.seed;
    const int32_t steps = ll_max(peak / 4, 1);
    const uint32_t choices = (uint32_t)(2 * steps + 1);
    const int32_t from = (int32_t)(ll_random(seed, line_index / WANDER_LINES) % choices);
    const int32_t to = (int32_t)(ll_random(seed, line_index / WANDER_LINES + 1) % choices);
    const int32_t part = (int32_t)(line_index % WANDER_LINES);
    const int32_t between =
        (from * (WANDER_LINES - part) + to * part + WANDER_LINES / 2) / WANDER_LINES;
    return (int16_t)(4 * (between - steps));
}

/* Of the next line. A tape's two heads take turns, and each changes over before its field. */
static int16_t skew_clocks(const ll_source *source) {
    enum { SWITCH_LINES = 7 };
    const ll_raster *raster = raster_of(source);
    const int32_t step = ll_presets[source->signal.preset].head_switch_clocks;
    const unsigned later = (source->next_line + SWITCH_LINES - 1U) % raster->lines + 1;
    const int32_t head = ll_raster_field(raster, later) != 0 ? step / 2 : -step / 2;
    return (int16_t)ll_clamp(wander_clocks(source, source->lines_sent + 1) + head,
                             -LL_JITTER_CLOCKS_MAX, LL_JITTER_CLOCKS_MAX);
}

static bool is_lost(const ll_source *source) {
    const ll_source_faults *faults = &source->faults;
    if (source->start_clock < faults->loss_until) {
        return true;
    }
    return source->start_clock < faults->flicker_until && source->field_lines < DROPOUT_LINES &&
           faults->flicker_fields != 0 &&
           ll_random(faults->flicker_seed, source->fields_sent) % faults->flicker_fields == 0;
}

/* A field loses or gains lines at the end of its picture, where receivers can bear it. Without
 * interlace, the first half of the frame is sent over and over. */
static unsigned choose_next_line(ll_source *source, const ll_raster *raster) {
    ll_source_faults *faults = &source->faults;
    const ll_console *console = ll_signal_console(&source->signal);
    const bool repeats_half = (console || source->start_clock < faults->non_interlaced_until) &&
                              source->line <= raster->lines / 2U;
    const int32_t frame_end = repeats_half ? raster->lines / 2 : raster->lines;
    const int32_t picture_end = ll_min(raster->last_active_line[source->field], frame_end);
    int32_t line = source->line;
    if (source->repeats_left != 0) {
        source->repeats_left--;
    } else if (faults->odd_fields != 0 &&
               line == picture_end + ll_min(faults->field_extra_lines, 0)) {
        faults->odd_fields--;
        source->repeats_left = (uint16_t)ll_max(faults->field_extra_lines, 0);
        line = picture_end;
    } else if (console && line == picture_end) {
        source->repeats_left = (uint16_t)(console->field_lines - raster->lines / 2);
    }
    return (unsigned)(source->repeats_left != 0 ? line : line >= frame_end ? 1 : line + 1);
}

/* Fills in the line that `start_clock` and `line` now stand for. */
static void plan_line(ll_source *source) {
    const ll_raster *raster = raster_of(source);
    source->clocks = raster->line_clocks;
    source->line_is_odd = source->faults.odd_lines != 0;
    if (source->line_is_odd) {
        source->faults.odd_lines--;
        source->clocks = (uint16_t)(source->clocks + source->faults.line_extra_clocks);
    }
    source->next_line = (uint16_t)choose_next_line(source, raster);
    source->skew_clocks = source->next_skew_clocks;
    source->next_skew_clocks = skew_clocks(source);
    source->is_lost = is_lost(source);
}

void ll_source_step(ll_source *source) {
    const ll_raster *raster = raster_of(source);
    source->start_clock += source->clocks;
    source->line = source->next_line;
    source->lines_sent++;
    source->field_lines++;
    source->frame += source->line == 1;
    if (ll_raster_starts_field(raster, source->line)) {
        const uint8_t field = (uint8_t)ll_raster_field(raster, source->line);
        source->is_interlaced = field != source->field;
        source->field = field;
        source->fields_sent++;
        source->past_field_lines[1] = source->past_field_lines[0];
        source->past_field_lines[0] = source->field_lines;
        source->field_lines = 0;
    }
    plan_line(source);
}

bool ll_source_is_steady(const ll_source *source) {
    const ll_source_faults *faults = &source->faults;
    const uint64_t now = source->start_clock;
    return source->next_line == source->line + 1 && source->signal.jitter_clocks == 0 &&
           source->clocks == raster_of(source)->line_clocks && source->repeats_left == 0 &&
           faults->odd_lines == 0 && faults->odd_fields == 0 && now >= faults->loss_until &&
           now >= faults->jitter_until && now >= faults->non_interlaced_until &&
           now >= faults->flicker_until;
}

static uint32_t left_after(uint32_t count, uint64_t passed) {
    return count > passed ? count - (uint32_t)passed : 0;
}

void ll_source_seek(ll_source *source, uint64_t clock) {
    if (!source->connected || clock < source->start_clock + source->clocks) {
        return;
    }
    /* Nobody watched, so whole frames can pass at once, as if they had been steady. */
    if (clock - source->start_clock > 3 * (uint64_t)FRAME_CLOCKS_MAX) {
        const ll_raster *raster = raster_of(source);
        const ll_console *console = ll_signal_console(&source->signal);
        const uint64_t frame_lines = console ? console->field_lines : raster->lines;
        const uint64_t frame_clocks = frame_lines * raster->line_clocks;
        const uint64_t frames = (clock - source->start_clock) / frame_clocks - 2;
        const uint64_t fields = console ? frames : 2 * frames;
        source->start_clock += frames * frame_clocks;
        source->frame += frames;
        source->lines_sent += frames * frame_lines;
        source->fields_sent += (uint32_t)fields;
        source->faults.odd_lines = left_after(source->faults.odd_lines, frames * frame_lines);
        source->faults.odd_fields = left_after(source->faults.odd_fields, fields);
    }
    while (clock >= source->start_clock + source->clocks) {
        ll_source_step(source);
    }
}

void ll_source_connect(ll_source *source, const ll_signal *signal, uint64_t now,
                       uint64_t start_clock) {
    if (!signal) {
        *source = (ll_source){.faults = source->faults};
        return;
    }
    ll_signal whole = *signal;
    ll_signal_apply_preset(&whole);
    signal = &whole;
    const bool keeps_phase =
        ll_signal_console(signal) == ll_signal_console(&source->signal) && source->connected &&
        !signal->restart && signal->delay_clocks == 0 && signal->path == source->signal.path &&
        signal->path != LL_SIGNAL_SAMPLED && ll_raster_of(signal->standard) == raster_of(source);
    if (keeps_phase) {
        ll_source_seek(source, now);
        source->signal = *signal;
        source->frame = 0;
        return;
    }
    *source = (ll_source){
        .connected = true,
        .signal = *signal,
        .faults = source->faults,
        .start_clock = start_clock + (uint64_t)signal->delay_clocks / 4 * 4,
        .line = 1,
        .field = (uint8_t)ll_raster_field(ll_raster_of(signal->standard), 1),
        .is_interlaced = true,
    };
    plan_line(source);
}

void ll_source_inject(ll_source *source, const ll_fault *fault, uint64_t now) {
    ll_source_seek(source, now);
    ll_source_faults *faults = &source->faults;
    const uint64_t until = now + fault->clocks;
    switch (fault->kind) {
    case LL_FAULT_SIGNAL_LOSS:
        faults->loss_until = until;
        break;
    case LL_FAULT_JITTER:
        faults->jitter_until = until;
        faults->jitter_clocks = (uint16_t)fault->amount;
        faults->jitter_seed = fault->seed;
        break;
    case LL_FAULT_NON_INTERLACED:
        faults->non_interlaced_until = until;
        break;
    case LL_FAULT_LOCK_FLICKER:
        faults->flicker_until = until;
        faults->flicker_fields = (uint16_t)fault->amount;
        faults->flicker_seed = fault->seed;
        break;
    case LL_FAULT_LINE_LENGTH:
        faults->odd_lines = fault->count;
        faults->line_extra_clocks = (int16_t)fault->amount;
        break;
    case LL_FAULT_FIELD_LENGTH:
        faults->odd_fields = fault->count;
        faults->field_extra_lines = (int16_t)fault->amount;
        break;
    default:
        break;
    }
}

static uint32_t fewer(uint32_t a, uint64_t b) {
    return a < b ? a : (uint32_t)b;
}

void ll_sources_spend_faults(ll_source *sources, size_t count, uint64_t now) {
    uint32_t lines = UINT32_MAX;
    uint32_t fields = UINT32_MAX;
    for (ll_source *source = sources; source < sources + count; source++) {
        if (!source->connected) {
            continue;
        }
        if (source->faults.odd_lines != 0 || source->faults.odd_fields != 0) {
            ll_source_seek(source, now);
        }
        lines = fewer(lines, (uint64_t)source->faults.odd_lines + source->line_is_odd);
        fields = fewer(fields, source->faults.odd_fields);
    }
    for (ll_source *source = sources; source < sources + count; source++) {
        if (!source->connected) {
            source->faults.odd_lines = fewer(source->faults.odd_lines, lines);
            source->faults.odd_fields = fewer(source->faults.odd_fields, fields);
        }
    }
}

/* A callback cannot be saved, but that there was one can. */
static void callback_state(ll_state *state, const char *key, bool has_callback, bool *lacks) {
    bool had_callback = has_callback;
    LL_STATE_BOOL(state, key, had_callback);
    if (had_callback && !has_callback) {
        *lacks = true;
    }
}

static void signal_state(ll_state *state, ll_signal *signal) {
    ll_state_enter(state, "signal", 0);
    LL_STATE_RANGE(state, "standard", signal->standard, 0, LL_STANDARD_COUNT - 1);
    LL_STATE_RANGE(state, "pattern", signal->pattern, 0, LL_PATTERN_COUNT - 1);
    LL_STATE_RANGE(state, "path", signal->path, 0, LL_SIGNAL_SAMPLED);
    LL_STATE_ARRAY(state, "colour", signal->colour);
    LL_STATE_BOOL(state, "monochrome", signal->monochrome);
    LL_STATE_BOOL(state, "s_video", signal->s_video);
    LL_STATE_RANGE(state, "noise_mv", signal->noise_mv, 0, NOISE_MV_MAX);
    LL_STATE_RANGE(state, "jitter_clocks", signal->jitter_clocks, 0, LL_JITTER_CLOCKS_MAX);
    LL_STATE_RANGE(state, "preset", signal->preset, 0, LL_PRESET_COUNT - 1);
    LL_STATE(state, "bandwidth_hz", signal->bandwidth_hz);
    LL_STATE(state, "seed", signal->seed);
    LL_STATE(state, "sample_rate_hz", signal->sample_rate_hz);
    ll_state_leave(state);
}

static void faults_state(ll_state *state, ll_source_faults *faults) {
    ll_state_enter(state, "faults", 0);
    LL_STATE(state, "loss_until", faults->loss_until);
    LL_STATE(state, "jitter_until", faults->jitter_until);
    LL_STATE(state, "non_interlaced_until", faults->non_interlaced_until);
    LL_STATE(state, "flicker_until", faults->flicker_until);
    LL_STATE(state, "jitter_seed", faults->jitter_seed);
    LL_STATE(state, "flicker_seed", faults->flicker_seed);
    LL_STATE(state, "odd_lines", faults->odd_lines);
    LL_STATE(state, "odd_fields", faults->odd_fields);
    LL_STATE_RANGE(state, "line_extra_clocks", faults->line_extra_clocks, -LL_LINE_EXTRA_CLOCKS_MAX,
                   LL_LINE_EXTRA_CLOCKS_MAX);
    LL_STATE_RANGE(state, "field_extra_lines", faults->field_extra_lines, -LL_FIELD_EXTRA_LINES_MAX,
                   LL_FIELD_EXTRA_LINES_MAX);
    LL_STATE_RANGE(state, "jitter_clocks", faults->jitter_clocks, 0, LL_JITTER_CLOCKS_MAX);
    LL_STATE(state, "flicker_fields", faults->flicker_fields);
    ll_state_leave(state);
}

void ll_source_state(ll_state *state, ll_source *source) {
    faults_state(state, &source->faults);
    if (!ll_state_optional(state, "connected", &source->connected)) {
        return;
    }
    signal_state(state, &source->signal);
    callback_state(state, "has_picture", source->signal.picture, &source->lacks_picture);
    callback_state(state, "has_vbi", source->signal.vbi, &source->lacks_vbi);
    LL_STATE_CLOCK(state, "start_clock", source->start_clock);
    LL_STATE_RANGE(state, "clocks", source->clocks, LL_LINE_CLOCKS_MIN, LL_LINE_CLOCKS_MAX);
    LL_STATE_RANGE(state, "line", source->line, 1, LL_LINES_MAX);
    LL_STATE_RANGE(state, "next_line", source->next_line, 1, LL_LINES_MAX);
    LL_STATE_RANGE(state, "skew_clocks", source->skew_clocks, -LL_JITTER_CLOCKS_MAX,
                   LL_JITTER_CLOCKS_MAX);
    LL_STATE_RANGE(state, "next_skew_clocks", source->next_skew_clocks, -LL_JITTER_CLOCKS_MAX,
                   LL_JITTER_CLOCKS_MAX);
    LL_STATE_RANGE(state, "repeats_left", source->repeats_left, 0, LL_FIELD_EXTRA_LINES_MAX);
    LL_STATE(state, "frame", source->frame);
    LL_STATE(state, "lines_sent", source->lines_sent);
    LL_STATE(state, "fields_sent", source->fields_sent);
    LL_STATE(state, "field_lines", source->field_lines);
    LL_STATE_ARRAY(state, "past_field_lines", source->past_field_lines);
    LL_STATE_BOOL(state, "is_interlaced", source->is_interlaced);
    LL_STATE_RANGE(state, "field", source->field, 0, 1);
    LL_STATE_BOOL(state, "is_lost", source->is_lost);
    LL_STATE_BOOL(state, "line_is_odd", source->line_is_odd);
}

static const char *missing_input(const ll_source *source) {
    if (source->signal.path == LL_SIGNAL_SAMPLED) {
        return source->signal.samples ? NULL : "samples, so it now has no signal";
    }
    if (source->lacks_picture) {
        return "pictures, so it now shows a pattern";
    }
    return source->lacks_vbi ? "VBI data, so it now carries none" : NULL;
}

const char *ll_source_restored(ll_source *source) {
    const char *missing = source->connected ? missing_input(source) : NULL;
    source->lacks_picture = source->lacks_vbi = false;
    /* Samples that nobody connected again, for one, are no signal. */
    if (!source->connected || !ll_signal_is_valid(&source->signal)) {
        /* The signal stays for its callbacks, which a later snapshot may need. */
        *source = (ll_source){.signal = source->signal, .faults = source->faults};
        source->signal.path = LL_SIGNAL_CLEAN;
    }
    return missing;
}
