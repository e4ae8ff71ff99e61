/* Finds when the data counts. Names and toggles suggest a clock. Then every busy wire is tried, at
 * both edges, on some lines of data, and one that gives clearly more whole blanking takes its
 * place. */
#include "frontend/formats/capture/evidence.h"
#include "frontend/formats/capture/port.h"

#include <string.h>

enum { CONTROLS_MAX = 32, ENABLES_MAX = 4, WINDOW_ROWS = 1 << 17, WINDOW_CHANGES = 8192 };

typedef struct window_row {
    uint32_t controls; /* their levels */
    uint8_t data;
} window_row;

typedef struct trial_ground {
    const waveform *wave;
    const port_census *census;
    int controls[CONTROLS_MAX]; /* wires that may be the clock or an enable, the likeliest first */
    unsigned control_count;
    IO_ARRAY(window_row) rows;
    IO_ARRAY(data_change) changes;
    uint8_t *bytes; /* of a trial */
} trial_ground;

/* ---- Suspects ---- */

static bool is_data(const port_choice *port, unsigned wire) {
    for (size_t bit = 0; bit < PORT_BITS; bit++) {
        if (port->data.of[bit] == wire) {
            return true;
        }
    }
    return false;
}

static uint64_t data_toggles(const port_choice *port, const port_census *census) {
    uint64_t most = 0;
    for (size_t bit = 0; bit < PORT_BITS; bit++) {
        const uint64_t toggles = census->toggles[port->data.of[bit]];
        most = toggles > most ? toggles : most;
    }
    return most;
}

/* A clock that the analyser sampled on stands still while the data moves. */
static int named_clock(const trial_ground *ground, const port_choice *port) {
    const uint64_t *toggles = ground->census->toggles;
    const uint64_t of_data = data_toggles(port, ground->census);
    const bool data_is_still = 64 * of_data < ground->census->rows;
    int found = NO_WIRE;
    size_t best = 0;
    for (size_t i = 0; i < ground->wave->signals.count; i++) {
        const waveform_signal *signal = &ground->wave->signals.items[i];
        if (signal->width != 1 || !sounds_like_clock(signal->leaf) ||
            is_data(port, signal->first_wire)) {
            continue;
        }
        const bool is_fast =
            toggles[signal->first_wire] > 0 && toggles[signal->first_wire] >= of_data;
        const size_t rank =
            (is_fast ? SIZE_MAX / 2 : 1) + shared_scope(ground->wave, signal, port->data.of[0]);
        if ((is_fast || data_is_still) && rank > best) {
            best = rank;
            found = (int)signal->first_wire;
        }
    }
    return found;
}

static unsigned add_control(trial_ground *ground, int wire) {
    unsigned index = 0;
    while (index < ground->control_count && ground->controls[index] != wire) {
        index++;
    }
    if (index == ground->control_count && index < CONTROLS_MAX && wire != NO_WIRE) {
        ground->controls[ground->control_count++] = wire;
    }
    return index;
}

static bool sounds_like_enable(const waveform *wave, int wire) {
    static const char *const words[] = {"valid",  "tvalid", "vld", "en",     "ena",
                                        "enable", "ce",     "stb", "strobe", NULL};
    return name_has_word(waveform_signal_of(wave, (unsigned)wire)->leaf, words);
}

/* Single wires, and those of the data's own bus, that toggle at least as often as the data. Gives
 * the busiest if it does so clearly more often, as only a clock can. */
static int add_busy_wires(trial_ground *ground, const port_choice *port) {
    const waveform *wave = ground->wave;
    const uint64_t *toggles = ground->census->toggles;
    const uint64_t of_data = data_toggles(port, ground->census);
    const waveform_signal *bus = waveform_signal_of(wave, port->data.of[0]);
    int busiest = NO_WIRE;
    for (size_t i = 0; i < wave->signals.count; i++) {
        const waveform_signal *signal = &wave->signals.items[i];
        const unsigned width = signal->width == 1 || signal == bus ? signal->width : 0;
        for (unsigned wire = signal->first_wire; wire < signal->first_wire + width; wire++) {
            if (is_data(port, wire) || toggles[wire] == 0 || toggles[wire] < of_data / 8) {
                continue;
            }
            if (toggles[wire] >= of_data || sounds_like_enable(wave, (int)wire)) {
                add_control(ground, (int)wire);
            }
            /* The low bits of a wide sample are as busy as noise. */
            if (signal->width == 1 && 2 * toggles[wire] > 3 * of_data &&
                64 * toggles[wire] > ground->census->rows &&
                (busiest == NO_WIRE || toggles[wire] > toggles[busiest])) {
                busiest = (int)wire;
            }
        }
    }
    return busiest;
}

/* ---- Trials ---- */

static bool read_window(waveform *wave, trial_ground *ground, const port_choice *port,
                        io_error *error) {
    if (!waveform_rewind(wave, false, error)) {
        return false;
    }
    while (ground->rows.count < WINDOW_ROWS && ground->changes.count < WINDOW_CHANGES &&
           waveform_next(wave)) {
        if (wave->rows + 2 < ground->census->first_busy_row) {
            continue;
        }
        bool is_unknown;
        window_row row = {0, port_byte(wave, &port->data, &is_unknown)};
        for (unsigned i = 0; i < ground->control_count; i++) {
            row.controls |=
                (uint32_t)(waveform_level(wave, (unsigned)ground->controls[i]) == WAVEFORM_HIGH)
                << i;
        }
        if (ground->rows.count > 0 && row.data != ground->rows.items[ground->rows.count - 1].data) {
            *IO_PUSH(&ground->changes) = (data_change){waveform_seconds(wave), row.data};
        }
        *IO_PUSH(&ground->rows) = row;
    }
    ground->bytes = io_alloc(ground->rows.count, 1);
    return waveform_ok(wave, error);
}

static size_t count_blanking(const uint8_t *bytes, size_t count, size_t stride) {
    size_t found = 0;
    for (size_t i = 2 * stride; i < count; i++) {
        found += bytes[i] == bytes[i - 2 * stride] && is_blanking_pair(bytes[i], bytes[i - stride]);
    }
    return found;
}

/* Two streams at 54 MHz change at both odd and even bytes, and send their codes together. */
static bool is_interleaved(const uint8_t *bytes, size_t count) {
    enum { SHORT_LINE_BYTES = 2 * 1716, LONG_LINE_BYTES = 2 * 1728 };
    size_t changes[2] = {0};
    bool has_line = false;
    for (size_t i = 1; i < count; i++) {
        changes[i % 2] += bytes[i] != bytes[i - 1];
        has_line |= i + LONG_LINE_BYTES + 4 < count && bytes[i] == 0xFF && !bytes[i + 2] &&
                    !bytes[i + 4] &&
                    (memcmp(bytes + i, bytes + i + SHORT_LINE_BYTES, 5) == 0 ||
                     memcmp(bytes + i, bytes + i + LONG_LINE_BYTES, 5) == 0);
    }
    return has_line && changes[0] > 0 && changes[1] > 0;
}

static size_t try_timing(trial_ground *ground, const port_timing *timing) {
    const unsigned clock = add_control(ground, timing->clock);
    const unsigned enable = add_control(ground, timing->enable);
    const window_row *rows = ground->rows.items;
    size_t count = 0;
    for (size_t i = 1; i < ground->rows.count; i++) {
        const window_row *taken =
            timing->clock == NO_WIRE || timing->after_edge ? &rows[i] : &rows[i - 1];
        const bool is_edge = timing->clock == NO_WIRE ||
                             ((rows[i].controls ^ rows[i - 1].controls) >> clock & 1 &&
                              (rows[i].controls >> clock & 1) != timing->at_falling_edge);
        if (is_edge && (timing->enable == NO_WIRE || taken->controls >> enable & 1)) {
            ground->bytes[count++] = taken->data;
        }
    }
    const size_t plain = count_blanking(ground->bytes, count, 1);
    const size_t paired =
        is_interleaved(ground->bytes, count) ? count_blanking(ground->bytes, count, 2) : 0;
    return plain > paired ? plain : paired;
}

typedef struct contest {
    port_timing best;
    size_t score;
} contest;

/* A few bytes more may be luck, or may hide a real fault of the clock. */
static void enter(trial_ground *ground, contest *so_far, port_timing timing) {
    const size_t score = try_timing(ground, &timing);
    if (score > so_far->score + so_far->score / 128 + 4) {
        *so_far = (contest){timing, score};
    }
}

static void try_edges(trial_ground *ground, const capture_options *options, contest *so_far,
                      port_timing timing) {
    for (unsigned way = 0; way < (timing.clock == NO_WIRE ? 1U : 4U); way++) {
        timing.at_falling_edge = way & 1U;
        timing.after_edge = way & 2U;
        if (timing.clock == NO_WIRE ||
            !(timing.at_falling_edge ? options->rising_edge : options->falling_edge)) {
            enter(ground, so_far, timing);
        }
    }
}

static void try_clocks(trial_ground *ground, const capture_options *options, contest *so_far,
                       port_timing timing) {
    try_edges(ground, options, so_far, timing);
    for (unsigned i = 0; !options->clock && i <= ground->control_count; i++) {
        timing.clock = i < ground->control_count ? ground->controls[i] : NO_WIRE;
        if (timing.clock != timing.enable || timing.clock == NO_WIRE) {
            try_edges(ground, options, so_far, timing);
        }
    }
}

static void hold_trials(trial_ground *ground, const capture_options *options, port_timing *timing) {
    contest so_far = {*timing, try_timing(ground, timing)};
    try_clocks(ground, options, &so_far, *timing);
    unsigned enables = 0;
    for (unsigned i = 0; !options->enable && i < ground->control_count && enables < ENABLES_MAX;
         i++) {
        if (sounds_like_enable(ground->wave, ground->controls[i])) {
            enables++;
            timing->enable = ground->controls[i];
            try_clocks(ground, options, &so_far, *timing);
        }
    }
    *timing = so_far.best;
}

/* A list of changes has no row for the second 00h of a code. A list of bytes with their times has.
 */
static bool has_row_for_each_byte(const trial_ground *ground) {
    const window_row *rows = ground->rows.items;
    size_t whole = 0, cut = 0;
    for (size_t i = 3; i < ground->rows.count; i++) {
        if (rows[i - 3].data == 0xFF && rows[i - 2].data == 0) {
            ++*(rows[i - 1].data == 0 && rows[i].data != 0 ? &whole : &cut);
        }
    }
    return strstr(ground->wave->kind, "CSV") && whole >= cut;
}

bool port_find_timing(waveform *wave, const capture_options *options, const port_census *census,
                      port_choice *port, io_error *error) {
    trial_ground ground = {wave, census};
    port_timing *timing = &port->timing;
    timing->clock = options->clock ? timing->clock : named_clock(&ground, port);
    add_control(&ground, timing->clock);
    add_control(&ground, timing->enable);
    const int busiest = add_busy_wires(&ground, port);
    if (!options->clock && timing->clock == NO_WIRE &&
        add_control(&ground, busiest) < CONTROLS_MAX) {
        timing->clock = busiest;
    }
    const bool had_clock = timing->clock != NO_WIRE;
    const bool is_ok = read_window(wave, &ground, port, error);
    if (is_ok) {
        hold_trials(&ground, options, timing);
        contest edges = {*timing, try_timing(&ground, timing)};
        try_edges(&ground, &(capture_options){0}, &edges, *timing);
        port->other_edge_is_better = edges.best.at_falling_edge != timing->at_falling_edge;
    }
    if (is_ok && timing->clock == NO_WIRE && timing->enable == NO_WIRE && wave->holds_changes &&
        !had_clock && !has_row_for_each_byte(&ground)) {
        timing->recovered = clock_recover(ground.changes.items, ground.changes.count);
    }
    free(ground.rows.items);
    free(ground.changes.items);
    free(ground.bytes);
    return is_ok;
}
