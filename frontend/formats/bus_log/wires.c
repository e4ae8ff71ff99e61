/* I2C from the levels of SCL and SDA, in any capture that `inspect` reads. An entry's "line" is the
 * capture's row. */
#include "frontend/formats/bus_log/formats.h"
#include "frontend/formats/waveform/waveform.h"

#include <stdio.h>
#include <string.h>

enum { CANDIDATES_MAX = 16, BITS_WITH_ACK = 9 };

typedef struct decoder {
    unsigned scl, sda; /* wires */
    bool scl_high, sda_high, in_transfer, is_repeated;
    unsigned bits, shift;
    size_t bytes; /* of the present message, with its address */
    double start_seconds;
    size_t whole, broken; /* messages */
    uint64_t hash;        /* of the traffic, to tell two views of one bus from two buses */
} decoder;

static bool take_byte(decoder *self, bus_parser *parser) {
    const uint8_t byte = (uint8_t)(self->shift >> 1);
    self->hash = self->hash * 31 + self->shift;
    if (self->bytes++ > 0 || !parser) {
        return !parser || bus_add_byte(parser, byte);
    }
    bus_entry *entry = bus_add(parser, byte & 1 ? BUS_READ : BUS_WRITE, byte >> 1);
    entry->follows = self->is_repeated;
    entry->seconds = self->start_seconds;
    entry->answer = self->shift & 1 ? BUS_UNANSWERED : BUS_ANSWERED;
    return true;
}

/* A line that nothing drives is high. Without a parser, it only counts. */
static bool take_levels(decoder *self, const waveform *wave, bus_parser *parser) {
    const bool scl = waveform_level(wave, self->scl) != WAVEFORM_LOW,
               sda = waveform_level(wave, self->sda) != WAVEFORM_LOW;
    const bool rose = scl && !self->scl_high,
               is_condition = scl && self->scl_high && sda != self->sda_high;
    self->scl_high = scl;
    self->sda_high = sda;
    if (is_condition) {
        /* The clock that rises before a START or a STOP carries no bit. */
        const bool has_begun = self->in_transfer && (self->bytes > 0 || self->bits > 1),
                   is_whole = self->bytes > 0 && self->bits <= 1;
        self->whole += has_begun && is_whole;
        self->broken += has_begun && !is_whole;
        if (parser && has_begun && !is_whole) {
            bus_skip_line(parser, true, "a byte that a START or a STOP cuts short");
        }
        self->is_repeated = has_begun && self->bytes > 0;
        self->in_transfer = !sda;
        self->bits = self->shift = 0;
        self->bytes = 0;
        self->start_seconds = parser && wave->has_times ? waveform_seconds(wave) : 0;
    } else if (rose && self->in_transfer) {
        self->shift = (self->shift << 1 | sda) & 0x1FF;
        self->bits = (self->bits + 1) % BITS_WITH_ACK;
        return self->bits > 0 || take_byte(self, parser);
    }
    return true;
}

/* The wire of a flag; else those with the name in theirs; else every single wire. */
static bool list_wires(const waveform *wave, const char *given, const char *name,
                       waveform_wires *wires, io_error *error) {
    wires->count = 0;
    if (given) {
        wires->count = 1;
        return waveform_find_wire(wave, given, wires->of, error);
    }
    for (int any = 0; any < 2 && wires->count == 0; any++) {
        for (size_t i = 0; i < wave->signals.count && wires->count < CANDIDATES_MAX; i++) {
            const waveform_signal *signal = &wave->signals.items[i];
            bool is_new = signal->width == 1 && (any || strcasestr(signal->leaf, name));
            for (unsigned j = 0; j < wires->count; j++) {
                is_new &= wires->of[j] != signal->first_wire;
            }
            wires->of[wires->count] = signal->first_wire;
            wires->count += is_new;
        }
    }
    return true;
}

static const decoder *best_of(const decoder *tried, size_t count, const decoder **rival) {
    const decoder *best = NULL;
    for (const decoder *each = tried; each < tried + count; each++) {
        if (each->whole <= 4 * each->broken && !(count == 1 && each->whole > 0)) {
            continue;
        }
        *rival = best && best->hash != each->hash ? each : *rival;
        best = best ? best : each;
    }
    return best;
}

static bool find_bus(bus_parser *parser, waveform *wave, decoder *found) {
    waveform_wires clocks, data;
    if (!list_wires(wave, parser->reading.scl, "scl", &clocks, parser->error) ||
        !list_wires(wave, parser->reading.sda, "sda", &data, parser->error)) {
        return false;
    }
    decoder tried[CANDIDATES_MAX * CANDIDATES_MAX];
    size_t count = 0;
    for (unsigned i = 0; i < clocks.count * data.count; i++) {
        tried[count] = (decoder){clocks.of[i / data.count], data.of[i % data.count]};
        waveform_watch(wave, tried[count].scl);
        waveform_watch(wave, tried[count].sda);
        count += tried[count].scl != tried[count].sda;
    }
    while (waveform_next(wave)) {
        for (size_t i = 0; i < count; i++) {
            take_levels(&tried[i], wave, NULL);
        }
    }
    const decoder *rival = NULL, *best = best_of(tried, count, &rival);
    if (!waveform_ok(wave, parser->error)) {
        return false;
    }
    if (!best) {
        return io_fail(parser->error,
                       "%s: read as a capture, no two of its wires carry a whole I2C transfer; "
                       "name them with --scl and --sda",
                       parser->name);
    }
    if (rival) {
        return io_fail(
            parser->error,
            "%s: both --scl %s --sda %s and --scl %s --sda %s carry I2C; choose with those flags",
            parser->name, waveform_wire_name(wave, best->scl).text,
            waveform_wire_name(wave, best->sda).text, waveform_wire_name(wave, rival->scl).text,
            waveform_wire_name(wave, rival->sda).text);
    }
    *found = (decoder){best->scl, best->sda};
    snprintf(parser->log->chosen, sizeof parser->log->chosen, "SCL is %s, and SDA is %s",
             waveform_wire_name(wave, best->scl).text, waveform_wire_name(wave, best->sda).text);
    return waveform_rewind(wave, true, parser->error);
}

bool bus_read_wires(bus_parser *parser, byte_source *source) {
    const waveform_format format = waveform_recognise(source);
    waveform *wave =
        waveform_open(source, &(waveform_options){format == WAVEFORM_NONE ? WAVEFORM_CSV : format},
                      parser->error);
    decoder bus;
    bool ok = wave && find_bus(parser, wave, &bus);
    while (ok && waveform_next(wave)) {
        parser->line = (size_t)wave->rows;
        ok = take_levels(&bus, wave, parser);
    }
    parser->log->is_timed = ok && wave->has_times;
    ok = ok && waveform_ok(wave, parser->error);
    waveform_close(wave);
    return ok;
}
