/* Waiting for a place, a pin or a status. A wait looks only at clocks of its own choosing, so it
 * ends on the same clock however the run is divided. */
#include "frontend/engine/runner/internal.h"

#include "frontend/engine/runner/meter.h"
#include "frontend/engine/runner/words.h"

#include <inttypes.h>
#include <string.h>

/* BT.656's first lines of each field, for when there is no earlier line to compare with. */
static bool is_usual_first_line(unsigned line, ll_standard standard) {
    if (ll_standard_lines(standard) == ll_standard_lines(LL_PAL)) {
        return line == 1 || line == 313;
    }
    return line == 4 || line == 266;
}

bool field_begins(field_finder *finder, const ll_place *place, ll_standard standard) {
    bool begins = finder->has_looked ? field_follows(&finder->last, place)
                                     : is_usual_first_line(place->line, standard);
    *finder = (field_finder){true, *place};
    return begins && place->line_clock == 0;
}

uint64_t next_line_clock(const ll_status *status) {
    bool in_line = status->line_clocks > status->place.line_clock;
    return status->place.clock + (in_line ? status->line_clocks - status->place.line_clock : 1);
}

static void add_status_value(io_buffer *text, const vec_status_key *key, vec_range value) {
    if (key->type == VEC_FLAG) {
        io_buffer_print(text, "%s", value.min ? "true" : "false");
    } else if (key->type == VEC_STANDARD) {
        io_buffer_print(text, "%s", ll_standard_name((ll_standard)value.min));
    } else {
        words_range(text, value);
    }
}

bool status_holds(vec_status wanted, const ll_status *status, io_buffer *text) {
    bool holds = true;
    const vec_status_key *key;
    for (size_t i = 0; (key = vec_status_key_at(i)); i++) {
        uint64_t got = wanted.ranges[i].given ? vec_status_value(status, i) : 0;
        if (vec_within(wanted.ranges[i], got)) {
            continue;
        }
        if (text) {
            io_buffer_print(text, "%s%s: wanted ", holds ? "" : "; ", key->name);
            add_status_value(text, key, wanted.ranges[i]);
            io_buffer_print(text, ", got ");
            add_status_value(text, key, (vec_range){true, got, got});
        }
        holds = false;
    }
    return holds;
}

static bool is(int wanted, unsigned got) {
    return wanted == VEC_ANY || (unsigned)wanted == got;
}

static bool concerns_interrupt(vec_status wanted) {
    for (size_t i = 0; vec_status_key_at(i); i++) {
        if (wanted.ranges[i].given && strcmp(vec_status_key_at(i)->name, "interrupt") == 0) {
            return true;
        }
    }
    return false;
}

/* Whether the wait is over; if not, sets when to look again. */
static bool look(runner *run, const vec_step *step) {
    const vec_wait *wait = step->wait;
    uint64_t *again = &run->at.walk.poll_clock;
    if (wait->kind == VEC_WAIT_PINS) {
        *again = run_now(run) + ll_clocks_to_pins(run_chip(run, step), run_channel(step),
                                                  wait->pins.mask, wait->pins.levels);
        return *again == run_now(run);
    }
    ll_status status = run_status(run, step);
    const ll_place *place = &status.place;
    *again = next_line_clock(&status);
    if (wait->kind == VEC_WAIT_STATUS) {
        if (concerns_interrupt(wait->status)) {
            *again = run_now(run) + LL_CLOCKS_PER_US;
        }
        return status_holds(wait->status, &status, NULL);
    }
    if (wait->kind == VEC_WAIT_END) {
        input_source *source = connectors_selected(run, step->chip, run_channel(step));
        return !source || source_ended(source, status.signal_frame);
    }
    bool in_field = is(wait->place.field, place->field);
    if (wait->kind == VEC_WAIT_FIELD) {
        return field_begins(&run->at.walk.fields, place, status.standard) && in_field;
    }
    unsigned clock = (unsigned)wait->place.clock;
    if (!in_field || !is(wait->place.line, place->line) || clock < place->line_clock ||
        clock >= status.line_clocks) {
        return false;
    }
    *again = place->clock + clock - place->line_clock;
    return clock == place->line_clock;
}

static void time_out(runner *run, const vec_step *step) {
    const vec_wait *wait = step->wait;
    ll_chip *chip = run_chip(run, step);
    ll_status status = run_status(run, step);
    io_buffer text = {0};
    io_buffer_print(&text, "%s did not come within ", wait->what);
    words_time(&text, run->at.walk.end_clock - run->at.walk.begin_clock);
    io_buffer_print(&text, "\n");
    if (wait->kind == VEC_WAIT_PINS) {
        words_pin_differences(&text, ll_chip_model(chip), wait->pins,
                              ll_next_pins(chip, run_channel(step)));
    }
    if (wait->kind == VEC_WAIT_STATUS) {
        status_holds(wait->status, &status, &text);
    }
    if (!status.running) {
        io_buffer_print(&text, " (the channel is in reset, powered down or not started)");
    } else if (!status.has_signal) {
        io_buffer_print(&text, " (the selected connector has no signal)");
    }
    run_fail(run, step, NULL, "%s", text.data);
    io_buffer_free(&text);
}

bool work_wait(runner *run, const vec_step *step, uint64_t limit) {
    run_walk *at = &run->at.walk;
    bool over = false;
    while (!over && at->poll_clock <= at->end_clock) {
        if (!run_until(run, at->poll_clock, limit)) {
            return false;
        }
        over = look(run, step);
    }
    if (!over && !run_until(run, at->end_clock, limit)) {
        return false;
    }
    if (!over && !step->optional) {
        time_out(run, step);
    }
    return true;
}
