/* From what a user types to wires, and back. */
#include "frontend/base/number.h"
#include "frontend/base/words.h"
#include "frontend/formats/waveform/waveform.h"

#include <ctype.h>
#include <string.h>

int waveform_name_number(const char *name, size_t *stem_length) {
    size_t end = strlen(name);
    end -= end > 0 && strchr("])>", name[end - 1]);
    int number = 0;
    int weight = 1;
    for (*stem_length = end;
         *stem_length > 0 && weight < 10000 && isdigit((unsigned char)name[*stem_length - 1]);
         weight *= 10) {
        number += weight * (name[--*stem_length] - '0');
    }
    return *stem_length < end ? number : -1;
}

/* ---- Finding ---- */

/* 2 if it is the whole name, 1 if it is the name with scopes left off, else 0. */
static int fit_of(const char *name, const char *wanted) {
    for (const char *at = name; at; at = strpbrk(at, "./|:")) {
        at += at != name || strspn(at, "./|:") > 0;
        if (io_same_word(at, wanted)) {
            return at == name ? 2 : 1;
        }
    }
    return 0;
}

/* Sets `found` to NULL if there is none, and fails if several fit as well as each other. */
static bool find_signal(const waveform *self, const char *wanted, const waveform_signal **found,
                        io_error *error) {
    const waveform_signal *rival = NULL;
    int best = 0;
    *found = NULL;
    for (size_t i = 0; i < self->signals.count; i++) {
        const waveform_signal *signal = &self->signals.items[i];
        const int fit = signal->width > 0 ? fit_of(signal->name, wanted) : 0;
        if (fit > best) {
            best = fit;
            *found = signal;
            rival = NULL;
        } else if (fit > 0 && fit == best && signal->first_wire != (*found)->first_wire) {
            rival = signal;
        }
    }
    return !rival || io_fail(error, "\"%s\" may be %s or %s; give more of its name", wanted,
                             (*found)->name, rival->name);
}

static bool add_wire(waveform_wires *found, unsigned wire, io_error *error) {
    if (found->count == WAVEFORM_FOUND_MAX) {
        return io_fail(error, "that is more than %d wires", WAVEFORM_FOUND_MAX);
    }
    found->of[found->count++] = wire;
    return true;
}

static bool add_signal(waveform_wires *found, const waveform_signal *signal, io_error *error) {
    bool is_ok = true;
    for (unsigned bit = 0; is_ok && bit < signal->width; bit++) {
        is_ok = add_wire(found, signal->first_wire + bit, error);
    }
    return is_ok;
}

/* Wire `index` of a bus, or the single wire that has that number in its name. Adds nothing if there
 * is none. */
static bool add_numbered(const waveform *self, const char *stem, long index, waveform_wires *found,
                         io_error *error) {
    static const char *const brackets[][2] = {{"[", "]"}, {"", ""}, {"(", ")"}, {"_", ""}};
    const waveform_signal *signal = NULL;
    for (size_t i = 0; i < IO_COUNT(brackets); i++) {
        char *name = io_format("%s%s%ld%s", stem, brackets[i][0], index, brackets[i][1]);
        const bool is_ok = find_signal(self, name, &signal, error);
        free(name);
        if (!is_ok || signal) {
            return is_ok && add_signal(found, signal, error);
        }
    }
    if (!find_signal(self, stem, &signal, error)) {
        return false;
    }
    const long bit = !signal ? -1 : (index - signal->low_index) * (signal->is_ascending ? -1 : 1);
    return bit < 0 || bit >= (long)signal->width ||
           add_wire(found, signal->first_wire + (unsigned)bit, error);
}

/* "data[9:2]", "data[3]", or a stem alone. */
static bool add_range(const waveform *self, const char *name, waveform_wires *found,
                      io_error *error) {
    enum { INDEX_MAX = 9999 };
    const char *open = strrchr(name, '[');
    long left = WAVEFORM_FOUND_MAX - 1, right = 0;
    if (open) {
        char *end = NULL;
        left = right = strtol(open + 1, &end, 10);
        if (*end == ':' || *end == '.') {
            right = strtol(end + strspn(end, ":."), &end, 10);
        }
        if (strcmp(end, "]") != 0 || left < 0 || right < 0 || left > INDEX_MAX ||
            right > INDEX_MAX) {
            return true;
        }
    }
    char *stem = io_copy(name, open ? (size_t)(open - name) : strlen(name));
    const unsigned before = found->count;
    const long count = labs(left - right) + 1;
    bool is_ok = true;
    for (long i = 0; is_ok && i < count; i++) {
        is_ok = add_numbered(self, stem, left < right ? right - i : right + i, found, error);
    }
    free(stem);
    if (open && found->count - before != (unsigned)count) {
        found->count = before;
    }
    return is_ok;
}

static bool fail_unknown(const waveform *self, const char *name, io_error *error) {
    const char **known = io_alloc(self->signals.count + 1, sizeof *known);
    size_t count = 0;
    for (size_t i = 0; i < self->signals.count; i++) {
        if (self->signals.items[i].width > 0) {
            known[count++] = self->signals.items[i].leaf;
        }
    }
    io_error_unknown(error, "signal", name, known);
    free(known);
    return false;
}

bool waveform_find(const waveform *self, const char *name, waveform_wires *found, io_error *error) {
    const unsigned before = found->count;
    const waveform_signal *signal = NULL;
    uint64_t number = 0;
    if (!find_signal(self, name, &signal, error)) {
        return false;
    }
    if (!signal && io_parse_unsigned(name, 1, self->signals.count, &number, NULL)) {
        signal = &self->signals.items[number - 1];
    }
    return (signal ? add_signal(found, signal, error) : add_range(self, name, found, error)) &&
           (found->count > before || fail_unknown(self, name, error));
}

bool waveform_find_wire(const waveform *self, const char *name, unsigned *wire, io_error *error) {
    waveform_wires found = {.count = 0};
    if (!waveform_find(self, name, &found, error)) {
        return false;
    }
    *wire = found.of[0];
    return found.count == 1 || io_fail(error, "\"%s\" has %u wires, not one", name, found.count);
}

/* ---- Naming ---- */

const waveform_signal *waveform_signal_of(const waveform *self, unsigned wire) {
    const waveform_signal *signal = self->signals.items;
    while (wire - signal->first_wire >= signal->width) {
        signal++;
    }
    return signal;
}

static int index_of(const waveform_signal *signal, unsigned wire) {
    return signal->low_index + (int)(wire - signal->first_wire) * (signal->is_ascending ? -1 : 1);
}

/* Names come from files, and must not steer the terminal. */
static waveform_name tidied(waveform_name name) {
    for (char *at = name.text; *at; at++) {
        if (iscntrl((unsigned char)*at)) {
            *at = '?';
        }
    }
    return name;
}

waveform_name waveform_wire_name(const waveform *self, unsigned wire) {
    const waveform_signal *signal = waveform_signal_of(self, wire);
    waveform_name name;
    snprintf(name.text, sizeof name.text, signal->width == 1 ? "%.140s" : "%.140s[%d]",
             signal->name, index_of(signal, wire));
    return tidied(name);
}

waveform_name waveform_bus_name(const waveform *self, const unsigned *wires, unsigned count) {
    const unsigned top = wires[count - 1];
    const waveform_signal *first = waveform_signal_of(self, wires[0]);
    const waveform_signal *last = waveform_signal_of(self, top);
    waveform_name name;
    if (first == last) {
        snprintf(name.text, sizeof name.text, "%.130s[%d:%d]", first->name, index_of(first, top),
                 index_of(first, wires[0]));
    } else {
        snprintf(name.text, sizeof name.text, "%.100s to %.50s",
                 waveform_wire_name(self, wires[0]).text,
                 last->width == 1 ? last->leaf : waveform_wire_name(self, top).text);
    }
    return tidied(name);
}
