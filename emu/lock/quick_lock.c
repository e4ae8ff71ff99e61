#include "emu/lock/quick_lock.h"

/* The set-up is over once the port is driven and this long has passed without a write. */
enum { QUIET_CLOCKS = 5000 * LL_CLOCKS_PER_US };

void ll_quick_lock_see_write(ll_quick_lock *quick, uint64_t clock, bool was_driven) {
    if (quick->lines == 0 || quick->set_up_is_over) {
        return;
    }
    quick->set_up_is_over =
        was_driven && quick->write_clock != 0 && clock - quick->write_clock > QUIET_CLOCKS;
    quick->has_jumped &= quick->set_up_is_over;
    quick->write_clock = clock;
}

/* Chips latch their settings as a field begins, so that line is always among those sent. */
static void move_source(ll_quick_lock *quick, ll_source *source, uint64_t clock) {
    const ll_raster *raster = ll_raster_of(source->signal.standard);
    const int wanted = raster->first_active_line[0] - quick->lines;
    const bool skips = wanted > raster->field_line[0];
    const int line = skips ? raster->field_line[0] : wanted < 1 ? wanted + raster->lines : wanted;
    const uint64_t frame = source->frame;
    source->start_clock = clock - source->clocks;
    source->next_line = (uint16_t)line;
    source->repeats_left = 0;
    ll_source_step(source);
    source->frame = frame;
    quick->leads_in = wanted < 1;

    /* As if whole fields had gone before. */
    source->field = (uint8_t)ll_raster_field(raster, source->line);
    source->is_interlaced = true;
    source->field_lines =
        (uint16_t)((wanted + raster->lines - raster->field_line[source->field]) % raster->lines);
    source->past_field_lines[source->field] = (uint16_t)(raster->lines / 2 + 1);
    source->past_field_lines[!source->field] = raster->lines / 2;
    if (skips) {
        source->next_line = (uint16_t)(wanted + 1);
    }
}

void ll_quick_lock_next_line(ll_quick_lock *quick, ll_clean_lock *lock, ll_source *source,
                             const ll_input_config *config, uint64_t clock, ll_line_status *now) {
    if (!config->running || !source->connected) {
        return;
    }
    const ll_raster *raster = ll_raster_of(source->signal.standard);
    const uint64_t frame = source->frame;
    ll_source_seek(source, clock + raster->line_clocks / 2U);
    if (quick->leads_in && source->frame != frame) {
        source->frame = frame;
        quick->leads_in = false;
    }
    const ll_standard standard =
        ll_nearest_candidate(config, source->signal.standard, now->standard);
    if (!quick->has_jumped && !source->is_lost && ll_raster_of(standard) == raster) {
        quick->has_jumped = true;
        move_source(quick, source, clock);
        ll_clean_lock_at_once(lock, source, standard, now);
    }
}

void ll_quick_lock_state(ll_state *state, ll_quick_lock *quick) {
    ll_state_enter(state, "quick_lock", 0);
    LL_STATE_RANGE(state, "lines", quick->lines, 0, LL_QUICK_LOCK_LINES_MAX);
    LL_STATE_BOOL(state, "has_jumped", quick->has_jumped);
    LL_STATE_BOOL(state, "set_up_is_over", quick->set_up_is_over);
    LL_STATE_BOOL(state, "leads_in", quick->leads_in);
    LL_STATE_CLOCK(state, "write_clock", quick->write_clock);
    ll_state_leave(state);
}
