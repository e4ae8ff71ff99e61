/* Finds the data among a waveform's signals. Any eight wires in a row are a candidate, be they of a
 * bus or single wires with numbers. What they carry decides; their names only break ties. */
#include "frontend/base/words.h"
#include "frontend/formats/capture/evidence.h"
#include "frontend/formats/capture/port.h"

#include <string.h>

enum {
    FIRST_LOOK_ROWS = 16384,
    CANDIDATES_MAX = 8192,
    STRETCHES = 12,
    BLANKS_MIN = 8,
    ENOUGH_CODES = 16,
    ENOUGH_ALTERNATIONS = 1 << 15,
    ENOUGH_CHANGES = 1 << 22,
    TEN_BITS = 10,
};

typedef struct candidate {
    port_wires wires;
    int preference; /* by its name and its place in its bus */
    size_t group;
    port_evidence evidence;
    uint64_t first_busy_row;
    uint64_t hash, stretches[STRETCHES]; /* of the values from one code to the next */
} candidate;

typedef struct search {
    waveform *wave;
    int clock; /* what seems to be one, or NO_WIRE */
    IO_ARRAY(candidate) candidates;
    size_t groups;
    waveform_word *before; /* the last row */
    uint64_t *changed;     /* in this one */
    port_census *census;
} search;

/* ---- Candidates ---- */

typedef IO_ARRAY(unsigned) wire_list;

static int name_preference(const char *name) {
    static const char *const likeliest[] = {"656", "yout", "td_data", "ycbcr", "yuv", "vid", "itu"};
    static const char *const likely[] = {"data", "pix", "out", "port"};
    int preference = 0;
    for (size_t i = 0; i < IO_COUNT(likely); i++) {
        preference = strcasestr(name, likely[i]) ? 1 : preference;
    }
    for (size_t i = 0; i < IO_COUNT(likeliest); i++) {
        preference = strcasestr(name, likeliest[i]) ? 2 : preference;
    }
    return preference;
}

/* With nothing else to go by, the data is the lowest eight wires, or the highest of a bus of ten.
 */
static void add_group(search *self, const wire_list *wires, const char *name, bool is_bus) {
    const size_t usual = is_bus && wires->count == TEN_BITS ? TEN_BITS - PORT_BITS : 0;
    const bool has_room = self->candidates.count + wires->count < CANDIDATES_MAX;
    for (size_t first = 0; first + PORT_BITS <= wires->count; first++) {
        if (first == usual || has_room) {
            candidate *added = IO_PUSH(&self->candidates);
            memcpy(added->wires.of, wires->items + first, sizeof added->wires.of);
            added->group = self->groups;
            added->preference =
                8 * (first == usual) + 2 * name_preference(name) + (wires->count <= TEN_BITS);
        }
    }
    self->groups++;
}

typedef struct numbered_wire {
    const waveform_signal *signal;
    size_t stem_length;
    int number;
} numbered_wire;

static int by_stem(const numbered_wire *a, const numbered_wire *b) {
    return a->stem_length != b->stem_length
               ? (a->stem_length > b->stem_length ? 1 : -1)
               : strncasecmp(a->signal->name, b->signal->name, a->stem_length);
}

static int by_stem_and_number(const void *left, const void *right) {
    const numbered_wire *a = left, *b = right;
    const int order = by_stem(a, b);
    return order                    ? order
           : a->number != b->number ? a->number - b->number
                                    : (a->signal > b->signal) - (a->signal < b->signal);
}

static bool is_clock(const search *self, const waveform_signal *signal) {
    return (int)signal->first_wire == self->clock || sounds_like_clock(signal->leaf);
}

static void add_numbered_wires(search *self) {
    IO_ARRAY(numbered_wire) all = {0};
    for (size_t i = 0; i < self->wave->signals.count; i++) {
        numbered_wire each = {&self->wave->signals.items[i]};
        each.number = waveform_name_number(each.signal->name, &each.stem_length);
        if (each.signal->width == 1 && each.number >= 0 && !is_clock(self, each.signal)) {
            *IO_PUSH(&all) = each;
        }
    }
    if (all.count > 0) {
        qsort(all.items, all.count, sizeof *all.items, by_stem_and_number);
    }
    wire_list wires = {0};
    for (size_t i = 0; i < all.count; i++) {
        const waveform_signal *signal = all.items[i].signal;
        *IO_PUSH(&wires) = signal->first_wire;
        if (i + 1 == all.count || by_stem(&all.items[i], &all.items[i + 1]) != 0) {
            add_group(self, &wires, signal->leaf, strchr(signal->leaf, '['));
            wires.count = 0;
        }
    }
    free(wires.items);
    free(all.items);
}

static void add_buses(search *self) {
    wire_list wires = {0};
    unsigned next_wire = 0; /* a signal with lower ones is another name of an earlier one */
    for (size_t i = 0; i < self->wave->signals.count; i++) {
        const waveform_signal *signal = &self->wave->signals.items[i];
        wires.count = 0;
        for (unsigned bit = 0; signal->first_wire >= next_wire && bit < signal->width; bit++) {
            *IO_PUSH(&wires) = signal->first_wire + bit;
        }
        add_group(self, &wires, signal->leaf, true);
        next_wire = wires.count > 0 ? signal->first_wire + signal->width : next_wire;
    }
    free(wires.items);
}

/* Wires with unrelated names, in the order of the file. */
static void add_single_wires(search *self) {
    wire_list wires = {0};
    for (size_t i = 0; i < self->wave->signals.count; i++) {
        const waveform_signal *signal = &self->wave->signals.items[i];
        if (signal->width == 1 && !is_clock(self, signal)) {
            *IO_PUSH(&wires) = signal->first_wire;
        }
    }
    const size_t first = self->candidates.count;
    add_group(self, &wires, "", false);
    for (size_t i = first; i < self->candidates.count; i++) {
        self->candidates.items[i].preference = 0;
    }
    free(wires.items);
}

/* ---- Watching them ---- */

static void count_toggles(search *self) {
    const waveform *wave = self->wave;
    for (unsigned i = 0; 64 * i < wave->wire_count; i++) {
        const waveform_word now = wave->now[i], before = self->before[i];
        self->changed[i] = (now.low_bits ^ before.low_bits) | (now.high_bits ^ before.high_bits);
        uint64_t toggled = (now.low_bits ^ before.low_bits) & ~now.high_bits & ~before.high_bits;
        for (; toggled; toggled &= toggled - 1) {
            self->census->toggles[64 * i + (unsigned)__builtin_ctzll(toggled)]++;
        }
        self->before[i] = now;
    }
    self->census->rows = wave->rows;
}

static bool start_pass(search *self, io_error *error) {
    const size_t words = self->wave->wire_count / 64 + 1;
    memset(self->before, 0xFF, words * sizeof *self->before);
    memset(self->census->toggles, 0, 64 * words * sizeof *self->census->toggles);
    return waveform_rewind(self->wave, false, error);
}

/* A clock toggles twice a byte, and data once at most. It may be among the data's numbers. */
static bool spot_clock(search *self, io_error *error) {
    if (!start_pass(self, error)) {
        return false;
    }
    while (self->wave->rows < FIRST_LOOK_ROWS && waveform_next(self->wave)) {
        count_toggles(self);
    }
    uint64_t most = 0, second_most = 0;
    int busiest = NO_WIRE;
    for (unsigned wire = 0; wire < self->wave->wire_count; wire++) {
        const uint64_t toggles = self->census->toggles[wire];
        second_most = toggles > most ? most : toggles > second_most ? toggles : second_most;
        busiest = toggles > most ? (int)wire : busiest;
        most = toggles > most ? toggles : most;
    }
    if (self->wave->wire_count > PORT_BITS && 2 * most > 3 * second_most &&
        64 * most > self->wave->rows) {
        self->clock = busiest;
    }
    return waveform_ok(self->wave, error);
}

/* Gives whether this one has shown enough. */
static bool watch(const search *self, candidate *each) {
    port_evidence *evidence = &each->evidence;
    bool is_unknown;
    const uint8_t value = port_byte(self->wave, &each->wires, &is_unknown);
    if (value == (uint8_t)evidence->recent) {
        return false;
    }
    each->hash = each->hash * 1099511628211U + value;
    if (port_evidence_add(evidence, value)) {
        if (evidence->codes >= 2 && evidence->codes - 2 < STRETCHES) {
            each->stretches[evidence->codes - 2] = each->hash;
        }
        each->hash = 0;
    }
    if (evidence->changes <= 2) {
        each->first_busy_row = self->wave->rows;
    }
    return (evidence->codes >= ENOUGH_CODES && evidence->blanks >= BLANKS_MIN) ||
           evidence->alternations >= ENOUGH_ALTERNATIONS || evidence->changes >= ENOUGH_CHANGES;
}

static bool watch_all(search *self, io_error *error) {
    if (!start_pass(self, error)) {
        return false;
    }
    for (bool is_enough = false; !is_enough && waveform_next(self->wave);) {
        count_toggles(self);
        for (size_t i = 0; i < self->candidates.count; i++) {
            candidate *each = &self->candidates.items[i];
            const unsigned low = each->wires.of[0] / 64, high = each->wires.of[PORT_BITS - 1] / 64;
            if (self->changed[low] || self->changed[high] || low != high) {
                is_enough |= watch(self, each);
            }
        }
    }
    return waveform_ok(self->wave, error);
}

/* ---- Choosing ---- */

typedef enum likeness { STILL, MOVING, LIKE_MISWIRED, LIKE_BLANKING, LIKE_BT656 } likeness;

static likeness likeness_of(const candidate *each) {
    const port_evidence *found = &each->evidence;
    if (found->blanks >= BLANKS_MIN) {
        return found->codes > 0 ? LIKE_BT656 : LIKE_BLANKING;
    }
    return found->alternations >= BLANKS_MIN ? LIKE_MISWIRED : found->changes > 1 ? MOVING : STILL;
}

/* Above 0 if `a` is the likelier. */
static int compare(const candidate *a, const candidate *b) {
    if (likeness_of(a) != likeness_of(b)) {
        return (int)likeness_of(a) - (int)likeness_of(b);
    }
    const int preambles = (a->evidence.preambles > 0) - (b->evidence.preambles > 0);
    return likeness_of(a) > MOVING && preambles ? preambles : a->preference - b->preference;
}

/* A copy that a register has delayed may lack the first stretch or the last. */
static bool is_copy(const candidate *a, const candidate *b) {
    for (size_t lag = 0; lag <= 2; lag++) {
        const uint64_t *early = a->stretches + (lag == 1), *late = b->stretches + (lag == 2);
        size_t same = 0;
        while (same + 1 < STRETCHES && early[same] == late[same] && early[same] != 0) {
            same++;
        }
        if (same + 1 == STRETCHES || early[same] == 0 || late[same] == 0) {
            return true;
        }
    }
    return false;
}

static bool choose(const search *self, port_choice *port, io_error *error) {
    const candidate *first = self->candidates.items, *end = first + self->candidates.count;
    const candidate *best = first;
    for (const candidate *each = first; each < end; each++) {
        best = compare(each, best) > 0 ? each : best;
    }
    for (const candidate *each = first; each < end; each++) {
        if (memcmp(&each->wires, &best->wires, sizeof best->wires) == 0) {
            continue;
        }
        const bool has_stream = likeness_of(each) == LIKE_BT656;
        if (has_stream && is_copy(each, best)) {
            port->first_copy = port->copies++ == 0 ? each->wires : port->first_copy;
        } else if (has_stream || (likeness_of(best) <= MOVING && compare(each, best) == 0)) {
            return io_fail(error, "the data may be %s or %s%s; name it with --data",
                           waveform_bus_name(self->wave, best->wires.of, PORT_BITS).text,
                           waveform_bus_name(self->wave, each->wires.of, PORT_BITS).text,
                           has_stream ? ", which carry different streams" : "");
        }
    }
    port->data = best->wires;
    self->census->first_busy_row = best->first_busy_row;
    return true;
}

static bool list_candidates(search *self, io_error *error) {
    if (self->clock == NO_WIRE && !spot_clock(self, error)) {
        return false;
    }
    add_buses(self);
    add_numbered_wires(self);
    if (self->candidates.count == 0) {
        add_single_wires(self);
    }
    return self->candidates.count > 0 ||
           io_fail(error,
                   "%s: BT.656 needs a bus of 8 bits or 8 wires beside the clock, and this has %u "
                   "wire%s in all. A table must give a bus in hex, decimal, octal or binary",
                   byte_source_name(self->wave->source), self->wave->wire_count,
                   io_plural(self->wave->wire_count));
}

bool port_find_data(waveform *wave, const port_wires *given, int clock, port_choice *port,
                    port_census *census, io_error *error) {
    const size_t words = wave->wire_count / 64 + 1;
    search self = {wave, clock, .before = io_alloc(words, sizeof *self.before),
                   .changed = io_alloc(words, sizeof *self.changed), .census = census};
    census->toggles = io_alloc(64 * words, sizeof *census->toggles);
    if (given) {
        IO_PUSH(&self.candidates)->wires = *given;
    }
    const bool is_ok =
        (given || list_candidates(&self, error)) && watch_all(&self, error) &&
        (choose(&self, port, error) || io_fail_in(error, "%s", byte_source_name(wave->source)));
    free(self.candidates.items);
    free(self.before);
    free(self.changed);
    return is_ok;
}
