#include "frontend/formats/capture/port.h"

#include "frontend/base/words.h"

#include <ctype.h>
#include <string.h>

/* ---- Names ---- */

bool name_has_word(const char *name, const char *const *words) {
    for (; *words; words++) {
        for (const char *at = name; (at = strcasestr(at, *words)); at++) {
            const bool begins = at == name || !isalpha((unsigned char)at[-1]) ||
                                (islower((unsigned char)at[-1]) && isupper((unsigned char)*at));
            if (begins && !isalpha((unsigned char)at[strlen(*words)])) {
                return true;
            }
        }
    }
    return false;
}

bool sounds_like_clock(const char *name) {
    return strcasestr(name, "clk") || strcasestr(name, "clock") || strcasestr(name, "llc");
}

size_t shared_scope(const waveform *wave, const waveform_signal *signal, unsigned wire) {
    const waveform_signal *other = waveform_signal_of(wave, wire);
    const size_t length = (size_t)(signal->leaf - signal->name);
    size_t shared = 0;
    while (shared < length && signal->name[shared] == other->name[shared]) {
        shared++;
    }
    return 2 * shared + (shared == length && other->leaf == other->name + length);
}

/* ---- What the flags say ---- */

static bool is_none(const char *name) {
    return name && io_same_word(name, "none");
}

static bool find_named(const waveform *wave, const char *flag, const char *name, int *wire,
                       io_error *error) {
    unsigned found = 0;
    *wire = NO_WIRE;
    if (!name || is_none(name)) {
        return true;
    }
    if (!waveform_find_wire(wave, name, &found, error)) {
        return io_fail_in(error, "--%s", flag);
    }
    *wire = (int)found;
    return true;
}

/* Of ten bits, the low two are a fraction. */
static bool find_data(const waveform *wave, const char *list, port_wires *data, io_error *error) {
    enum { TEN_BITS = 10 };
    char *copy = io_copy_text(list);
    char *rest = copy;
    waveform_wires found = {.count = 0};
    bool is_ok = true;
    for (const char *name; is_ok && (name = io_next_field(&rest, ","));) {
        is_ok = waveform_find(wave, name, &found, error) || io_fail_in(error, "--data");
    }
    free(copy);
    if (is_ok && found.count != PORT_BITS && found.count != TEN_BITS) {
        return io_fail(error, "--data names %u wire%s, and needs 8 or 10", found.count,
                       io_plural(found.count));
    }
    if (is_ok) {
        memcpy(data->of, found.of + found.count - PORT_BITS, sizeof data->of);
    }
    return is_ok;
}

/* ---- Sync pins ---- */

/* The single wire with such a name that is nearest to the data. */
static int find_by_words(const waveform *wave, const port_choice *port, const char *const *words) {
    int found = NO_WIRE;
    size_t best = 0;
    for (size_t i = 0; i < wave->signals.count; i++) {
        const waveform_signal *signal = &wave->signals.items[i];
        /* Our own names of shared pins, such as VSYNC/PALI, look like scopes. */
        const char *last_scope = strrchr(signal->name, '.');
        const char *name = last_scope ? last_scope + 1 : signal->leaf;
        if (signal->width == 1 && name_has_word(name, words) &&
            shared_scope(wave, signal, port->data.of[0]) + 1 > best) {
            best = shared_scope(wave, signal, port->data.of[0]) + 1;
            found = (int)signal->first_wire;
        }
    }
    return found;
}

/* HREF is the active video of a camera, and the line sync of a chip that has VACT for that. */
static void guess_syncs(const waveform *wave, const capture_options *options, port_choice *port) {
    static const char *const words[SYNC_PINS][8] = {
        [SYNC_HSYNC] = {"hsync", "h_sync", "hs", "hsyn", "hsyncn"},
        [SYNC_VSYNC] = {"vsync", "v_sync", "vs", "vsyn", "vsyncn", "vref"},
        [SYNC_AVID] = {"avid", "vact", "de", "active_video", "lval"},
    };
    int found[SYNC_PINS];
    for (size_t pin = 0; pin < SYNC_PINS; pin++) {
        found[pin] = find_by_words(wave, port, words[pin]);
    }
    int *href = &found[found[SYNC_AVID] == NO_WIRE ? SYNC_AVID : SYNC_HSYNC];
    if (*href == NO_WIRE) {
        *href = find_by_words(wave, port, (const char *const[]){"href", NULL});
    }
    for (size_t pin = 0; pin < SYNC_PINS; pin++) {
        port->syncs[pin] = options->syncs[pin] ? port->syncs[pin] : found[pin];
    }
}

/* ---- The whole ---- */

static bool take_flags(const waveform *wave, const capture_options *options, port_choice *port,
                       io_error *error) {
    static const char *const sync_flags[SYNC_PINS] = {"hsync", "vsync", "avid"};
    *port = (port_choice){.timing.at_falling_edge = options->falling_edge};
    bool is_ok = (!options->data || find_data(wave, options->data, &port->data, error)) &&
                 find_named(wave, "clock", options->clock, &port->timing.clock, error) &&
                 find_named(wave, "enable", options->enable, &port->timing.enable, error);
    for (size_t pin = 0; is_ok && pin < SYNC_PINS; pin++) {
        is_ok = find_named(wave, sync_flags[pin], options->syncs[pin], &port->syncs[pin], error);
    }
    return is_ok || io_fail_in(error, "%s", byte_source_name(wave->source));
}

bool port_choose(waveform *wave, const capture_options *options, port_choice *port,
                 io_error *error) {
    port_census census = {NULL};
    const bool is_ok = take_flags(wave, options, port, error) &&
                       port_find_data(wave, options->data ? &port->data : NULL, port->timing.clock,
                                      port, &census, error) &&
                       port_find_timing(wave, options, &census, port, error);
    free(census.toggles);
    if (!is_ok) {
        return false;
    }
    guess_syncs(wave, options, port);
    const int others[] = {port->timing.clock, port->timing.enable, port->syncs[SYNC_HSYNC],
                          port->syncs[SYNC_VSYNC], port->syncs[SYNC_AVID]};
    for (size_t i = 0; i < IO_COUNT(others); i++) {
        if (others[i] != NO_WIRE) {
            waveform_watch(wave, (unsigned)others[i]);
        }
    }
    for (size_t bit = 0; bit < PORT_BITS; bit++) {
        waveform_watch(wave, port->data.of[bit]);
    }
    return true;
}

void port_describe(const waveform *wave, const port_choice *port, io_buffer *text) {
    const port_timing *timing = &port->timing;
    io_buffer_print(text, "data %s", waveform_bus_name(wave, port->data.of, PORT_BITS).text);
    if (timing->clock != NO_WIRE) {
        io_buffer_print(text, ", %s %s edges of %s", timing->after_edge ? "just after" : "at",
                        timing->at_falling_edge ? "falling" : "rising",
                        waveform_wire_name(wave, (unsigned)timing->clock).text);
    } else if (timing->recovered.period > 0) {
        io_buffer_print(text, ", no clock: a byte every %.4g ns", timing->recovered.period * 1e9);
    } else {
        io_buffer_print(text, strstr(wave->kind, "CSV") ? ", a byte a row" : ", a byte a sample");
    }
    if (timing->enable != NO_WIRE) {
        io_buffer_print(text, " while %s is high",
                        waveform_wire_name(wave, (unsigned)timing->enable).text);
    }
    if (port->copies > 0) {
        io_buffer_print(text, "; %s%s the same way, and --data chooses",
                        waveform_bus_name(wave, port->first_copy.of, PORT_BITS).text,
                        port->copies > 1 ? " and others begin" : " begins");
    }
}
