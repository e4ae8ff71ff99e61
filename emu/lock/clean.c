#include "emu/lock/clean.h"

#include "emu/support/support.h"

enum {
    SLEW_CLOCKS = 64,    /* the most that a line is stretched or cut to find the phase */
    HOLD_CLOCKS = 128,   /* a larger phase error than this breaks horizontal lock */
    SEARCH_LINES = 24,   /* a field ends this much early while vertical sync is sought */
    FAST_FIELDS = 1,     /* to vertical lock, with fast lock */
    COUNTING_FIELDS = 3, /* field changes before a whole frame has been seen */
    UNSTEADY_FIELDS = 4, /* of calm before a tape counts as broadcast again */
};

static void lose_vertical_lock(ll_clean_lock *lock, ll_line_status *now) {
    now->vertical_lock = now->colour_lock = false;
    lock->vertical_fields = lock->colour_fields = 0;
}

static void lose_lock(ll_clean_lock *lock, ll_line_status *now) {
    lose_vertical_lock(lock, now);
    now->horizontal_lock = false;
    lock->signal_lines = 0;
}

void ll_clean_forget(ll_clean_lock *lock, ll_line_status *now) {
    lose_lock(lock, now);
    lock->signal_fields = lock->unsteady_fields = 0;
    now->has_signal = now->is_50_hz = now->alternates = now->is_unsteady = false;
    now->is_weak = now->peak_white = false;
    now->is_interlaced = true;
    now->measured_lines = 0;
    now->measured_line_hz = 0;
    now->sch_phase = 0;
    now->protection = (ll_protection){0};
    now->gain = now->chroma_gain = LL_GAIN_UNITY;
}

void ll_clean_lock_at_once(ll_clean_lock *lock, const ll_source *source, ll_standard standard,
                           ll_line_status *now) {
    ll_clean_forget(lock, now);
    lock->source_fields = source->fields_sent;
    lock->signal_fields = COUNTING_FIELDS;
    lock->vertical_fields = lock->colour_fields = UINT16_MAX;
    now->standard = standard;
    now->next_line = source->line;
    now->measured_lines = ll_raster_of(standard)->lines;
    now->horizontal_lock = now->vertical_lock = true;
}

static void use_standard(ll_clean_lock *lock, ll_line_status *now, ll_standard standard) {
    if (standard == now->standard) {
        return;
    }
    if (ll_raster_of(standard) != ll_raster_of(now->standard)) {
        now->horizontal_lock = false;
        lose_vertical_lock(lock, now);
        now->line = now->line > ll_raster_of(standard)->lines ? 1 : now->line;
    }
    now->colour_lock = false;
    lock->colour_fields = 0;
    now->standard = standard;
}

/* Returns whether the source began a field. */
static bool measure_fields(ll_clean_lock *lock, const ll_source *source, ll_line_status *now) {
    const bool is_new_field = lock->source_fields != source->fields_sent;
    lock->source_fields = source->fields_sent;
    bool is_unsteady = source->skew_clocks != 0 || source->line_is_odd;
    if (is_new_field) {
        if (lock->unsteady_fields != 0) {
            lock->unsteady_fields--;
        }
        if (lock->signal_fields < COUNTING_FIELDS) {
            lock->signal_fields++;
        }
        if (lock->signal_fields == COUNTING_FIELDS && source->fields_sent >= COUNTING_FIELDS) {
            now->measured_lines =
                (uint16_t)(source->past_field_lines[0] + source->past_field_lines[1]);
            now->is_interlaced = source->is_interlaced;
            is_unsteady |= now->measured_lines != ll_raster_of(source->signal.standard)->lines;
        }
    }
    if (is_unsteady) {
        lock->unsteady_fields = UNSTEADY_FIELDS;
    }
    now->is_unsteady = lock->unsteady_fields != 0;
    return is_new_field;
}

static void identify(ll_clean_lock *lock, const ll_signal *signal, const ll_input_config *config,
                     ll_line_status *now) {
    const ll_standard_facts *facts = &ll_standards[signal->standard];
    now->is_50_hz = facts->raster->lines == 625;
    now->measured_line_hz = now->is_50_hz ? LL_CLOCK_HZ / 1728 : LL_CLOCK_HZ / 1716;
    now->alternates = !signal->monochrome && facts->colour != LL_COLOUR_NTSC;
    /* Without a burst, only the line count can be told. */
    const ll_standard plain = now->is_50_hz ? LL_PAL : LL_NTSC;
    use_standard(
        lock, now,
        ll_nearest_candidate(config, signal->monochrome ? plain : signal->standard, now->standard));
}

static unsigned free_next_line(const ll_raster *raster, unsigned line, bool is_searching) {
    const unsigned last = raster->last_active_line[ll_raster_field(raster, line)];
    const unsigned next = is_searching && line == last - SEARCH_LINES ? last + 1 : line + 1;
    return next > raster->lines ? 1 : next;
}

/* Whether, one vertical sync later, a searching raster and the source will both have changed field.
 */
static bool can_change_step(const ll_source *source) {
    const ll_source_faults *faults = &source->faults;
    return source->is_interlaced &&
           (faults->odd_fields == 0 || faults->field_extra_lines > -SEARCH_LINES);
}

/* Chooses the next line while vertical sync is sought. The raster counts the source's vertical
 * syncs and jumps to the source's line at the last one. That jump should toggle F. If the raster
 * is already in the field that the source begins, it goes to the other field and waits one more
 * sync. */
static uint16_t search_vertical_sync(ll_clean_lock *lock, const ll_source *source,
                                     int32_t wanted_fields, const ll_raster *raster,
                                     unsigned line) {
    if (!ll_raster_starts_field(raster, source->next_line)) {
        return (uint16_t)free_next_line(raster, line, true);
    }
    const unsigned field = ll_raster_field(raster, line);
    const bool is_last = lock->vertical_fields + 1 >= wanted_fields;
    if (is_last && field == ll_raster_field(raster, source->next_line) && can_change_step(source)) {
        return raster->field_line[!field];
    }
    lock->vertical_fields = (uint16_t)ll_min(lock->vertical_fields + 1, wanted_fields);
    return is_last ? source->next_line : (uint16_t)free_next_line(raster, line, true);
}

/* SECAM needs no phase, so any crystal will do. */
static bool crystal_will_do(const ll_lock_delays *delays, ll_standard standard) {
    return standard == LL_SECAM || ll_crystal_reaches(delays->crystal, 0);
}

static void follow_fields(ll_clean_lock *lock, const ll_source *source,
                          const ll_input_config *config, const ll_lock_delays *delays,
                          bool is_new_field, ll_line_status *now) {
    const int32_t vertical_fields = config->fast_lock ? FAST_FIELDS : delays->vertical_fields;
    const int32_t colour_fields = config->fast_lock ? 0 : delays->colour_fields;
    if (now->vertical_lock && now->line != source->line) {
        lose_vertical_lock(lock, now);
    } else if (is_new_field && lock->colour_fields < colour_fields) {
        lock->colour_fields++;
    }
    if (!now->vertical_lock) {
        now->vertical_lock = lock->vertical_fields >= vertical_fields && now->line == source->line;
    }
    const ll_raster *raster = ll_raster_of(now->standard);
    now->next_line = now->vertical_lock
                         ? source->next_line
                         : search_vertical_sync(lock, source, vertical_fields, raster, now->line);
    if (source->signal.standard != now->standard || source->signal.monochrome ||
        !crystal_will_do(delays, now->standard)) {
        lock->colour_fields = 0;
        now->colour_lock = false;
    } else if (now->vertical_lock && lock->colour_fields >= colour_fields) {
        now->colour_lock = true;
    }
}

/* The line is stretched or cut so that the next one starts with the source's. */
static void follow_lines(const ll_source *source, const ll_input_config *config,
                         int32_t error_clocks, ll_line_status *now) {
    now->horizontal_lock |= error_clocks == 0;
    const int32_t reach = now->horizontal_lock ? HOLD_CLOCKS : SLEW_CLOCKS;
    const int32_t drift =
        config->crystal_clock ? source->next_skew_clocks - source->skew_clocks : 0;
    const int32_t clocks = source->clocks + ll_clamp(error_clocks + drift, -reach, reach);
    now->clocks = (uint16_t)(ll_clamp(clocks, LL_LINE_CLOCKS_MIN, LL_LINE_CLOCKS_MAX) & ~1);
}

static void run_free(ll_line_status *now) {
    const ll_raster *raster = ll_raster_of(now->standard);
    now->clocks = raster->line_clocks;
    now->next_line = (uint16_t)free_next_line(raster, now->line, false);
}

static void receive(ll_clean_lock *lock, const ll_source *source, const ll_input_config *config,
                    const ll_lock_delays *delays, uint64_t clock, ll_line_status *now) {
    const ll_raster *source_raster = ll_raster_of(source->signal.standard);
    if (now->measured_line_hz != 0 && now->is_50_hz != (source_raster->lines == 625)) {
        ll_clean_forget(lock, now);
    }
    const int32_t error_clocks = (int32_t)((int64_t)source->start_clock - (int64_t)clock) +
                                 (config->crystal_clock ? source->skew_clocks : 0);
    if (now->horizontal_lock && (error_clocks > HOLD_CLOCKS || error_clocks < -HOLD_CLOCKS)) {
        lose_lock(lock, now);
    }
    now->has_signal = true;
    lock->silent_lines = 0;
    const bool is_new_field = measure_fields(lock, source, now);
    const bool is_tracking = now->horizontal_lock || lock->signal_lines >= delays->horizontal_lines;
    if (is_tracking) {
        identify(lock, &source->signal, config, now);
    } else {
        lock->signal_lines++;
    }
    run_free(now);
    if (is_tracking && source_raster == ll_raster_of(now->standard)) {
        follow_lines(source, config, error_clocks, now);
    }
    if (now->horizontal_lock) {
        follow_fields(lock, source, config, delays, is_new_field, now);
    }
    /* The slow loop of TV mode cannot follow a tape. */
    const bool tears = config->sync_mode == LL_SYNC_MODE_TV && !config->crystal_clock;
    lock->shift_clocks = (int16_t)(error_clocks + (tears ? source->skew_clocks : 0));
}

/* On nearly every line, receive() would find that nothing but the line number changes. */
static bool runs_steadily(const ll_clean_lock *lock, const ll_source *source, uint64_t clock,
                          const ll_line_status *now) {
    return now->colour_lock && now->standard == source->signal.standard &&
           !source->signal.monochrome && source->start_clock == clock &&
           now->line == source->line && lock->source_fields == source->fields_sent &&
           lock->silent_lines == 0 && !source->line_is_odd && source->skew_clocks == 0 &&
           source->next_skew_clocks == 0;
}

/* The last line of the picture is left out, since the line after it is another kind. */
static unsigned picture_lines_ahead(const ll_line_status *now) {
    const ll_raster *raster = ll_raster_of(now->standard);
    const int32_t last = raster->last_active_line[ll_raster_field(raster, now->line)];
    return ll_raster_is_blanked(raster, now->line) ? 0 : (unsigned)ll_max(last - 1 - now->line, 0);
}

unsigned ll_clean_next_line(ll_clean_lock *lock, ll_source *source, const ll_input_config *config,
                            const ll_lock_delays *delays, uint64_t clock, ll_line_status *now) {
    now->line = now->next_line;
    if ((config->candidates >> now->standard & 1U) == 0) {
        use_standard(lock, now, ll_nearest_candidate(config, now->standard, now->standard));
    }
    const uint64_t middle_clock = clock + ll_raster_of(now->standard)->line_clocks / 2U;
    ll_source_seek(source, middle_clock);
    lock->shows_source = config->running && source->connected && !source->is_lost &&
                         source->start_clock <= middle_clock;
    bool is_settled = false;
    if (LL_LIKELY(lock->shows_source && crystal_will_do(delays, now->standard) &&
                  runs_steadily(lock, source, clock, now))) {
        now->clocks = source->clocks;
        now->next_line = source->next_line;
        lock->shift_clocks = 0;
        is_settled = ll_source_is_steady(source);
    } else if (lock->shows_source) {
        receive(lock, source, config, delays, clock, now);
    } else {
        if (!config->running || lock->silent_lines >= delays->loss_lines) {
            ll_clean_forget(lock, now);
            is_settled = !source->connected;
        } else {
            lock->silent_lines++;
        }
        run_free(now);
    }
    const ll_standard_facts *facts = &ll_standards[now->standard];
    now->is_vcr = ll_uses_vcr_mode(config, now->is_unsteady);
    now->colour_killed =
        config->killer == LL_KILLER_AUTO ? !now->colour_lock : config->killer == LL_KILLER_ALWAYS;
    const bool follows_burst = now->colour_lock && lock->shows_source;
    now->pal_inverted = facts->colour != LL_COLOUR_NTSC &&
                        (follows_burst ? (source->lines_sent & 1U) != 0 : !now->pal_inverted);
    now->subcarrier_step = facts->subcarrier_step;
    return is_settled ? picture_lines_ahead(now) : 0;
}

void ll_clean_state(ll_state *state, ll_clean_lock *lock) {
    ll_state_enter(state, "clean", 0);
    LL_STATE(state, "signal_lines", lock->signal_lines);
    LL_STATE(state, "silent_lines", lock->silent_lines);
    LL_STATE(state, "source_fields", lock->source_fields);
    LL_STATE_RANGE(state, "signal_fields", lock->signal_fields, 0, COUNTING_FIELDS);
    LL_STATE(state, "vertical_fields", lock->vertical_fields);
    LL_STATE(state, "colour_fields", lock->colour_fields);
    LL_STATE(state, "unsteady_fields", lock->unsteady_fields);
    LL_STATE_RANGE(state, "shift_clocks", lock->shift_clocks, -LL_LINE_CLOCKS_MAX,
                   LL_LINE_CLOCKS_MAX);
    LL_STATE_BOOL(state, "shows_source", lock->shows_source);
    ll_state_leave(state);
}
