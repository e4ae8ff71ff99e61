#include "frontend/formats/capture/sampler.h"

enum { UNKNOWN_TAIL_MAX = 16, STILL_BYTES_MAX = 1 << 28 /* ten seconds */ };

typedef struct sample {
    uint8_t data, pins;
    bool is_unknown, is_enabled;
    waveform_value clock;
} sample;

struct sampler {
    waveform *wave;
    const port_choice *port;
    recovered_clock recovered;
    double seconds; /* of the last row, for that clock */
    bool has_ended;
    sample before; /* the last row */
    /* What waits to be given: unknown bytes, and then copies of a known one. */
    uint64_t unknown_due, copies_due;
    sample due;
    uint64_t unknown_held; /* that may yet be the capture's last */
    uint64_t given, unknown_count, first_unknown;
};

sampler *sampler_new(waveform *wave, const port_choice *port) {
    sampler *self = io_alloc(1, sizeof *self);
    *self = (sampler){wave, port, port->timing.recovered,
                      .before = {.is_unknown = true, .clock = WAVEFORM_UNKNOWN}};
    return self;
}

static bool is_high(const waveform *wave, int wire) {
    return wire != NO_WIRE && waveform_level(wave, (unsigned)wire) == WAVEFORM_HIGH;
}

static sample read_row(const sampler *self, bool wants_pins) {
    const port_choice *port = self->port;
    sample now = {.is_enabled =
                      port->timing.enable == NO_WIRE || is_high(self->wave, port->timing.enable)};
    now.data = port_byte(self->wave, &port->data, &now.is_unknown);
    if (port->timing.clock != NO_WIRE) {
        now.clock = waveform_level(self->wave, (unsigned)port->timing.clock);
    }
    for (unsigned pin = 0; wants_pins && pin < SYNC_PINS; pin++) {
        now.pins |= (uint8_t)(is_high(self->wave, port->syncs[pin]) << pin);
    }
    return now;
}

static void take(sampler *self, sample taken, uint64_t copies) {
    if (!taken.is_enabled || copies == 0 || (taken.is_unknown && self->given == 0)) {
        return;
    }
    copies = copies < STILL_BYTES_MAX ? copies : STILL_BYTES_MAX;
    self->unknown_held += taken.is_unknown ? copies : 0;
    if (!taken.is_unknown || self->unknown_held > UNKNOWN_TAIL_MAX) {
        self->first_unknown = self->unknown_count == 0 ? self->given : self->first_unknown;
        self->unknown_count += self->unknown_held;
        self->unknown_due = self->unknown_held;
        self->unknown_held = 0;
        self->copies_due = taken.is_unknown ? 0 : copies;
        self->due = taken;
    }
}

static void take_row(sampler *self, sample now) {
    const port_timing *timing = &self->port->timing;
    if (timing->clock != NO_WIRE) {
        /* As a flip-flop does: the data may change with this very edge. */
        const waveform_value to = timing->at_falling_edge ? WAVEFORM_LOW : WAVEFORM_HIGH;
        if (now.clock == to && self->before.clock == (to ^ 1U)) {
            take(self, timing->after_edge ? now : self->before, 1);
        }
    } else if (self->recovered.period == 0) {
        take(self, now, 1);
    } else {
        self->seconds = waveform_seconds(self->wave);
        if (now.data != self->before.data || now.pins != self->before.pins ||
            now.is_unknown != self->before.is_unknown) {
            take(self, self->before, clock_advance(&self->recovered, self->seconds));
        }
    }
    self->before = now;
}

/* Without a clock, the last value lasts to the last time in the file, and is a byte at least. */
static void finish(sampler *self) {
    self->has_ended = true;
    if (self->recovered.period > 0 && self->wave->rows > 0) {
        const uint64_t copies = clock_advance(&self->recovered, self->seconds);
        take(self, self->before, copies > 0 ? copies : 1);
    }
}

bool sampler_read(sampler *self, uint8_t *bytes, uint8_t *pins, size_t capacity, size_t *count,
                  io_error *error) {
    for (*count = 0; *count < capacity;) {
        if (self->unknown_due > 0 || self->copies_due > 0) {
            const bool is_unknown = self->unknown_due > 0;
            --*(is_unknown ? &self->unknown_due : &self->copies_due);
            if (pins) {
                pins[*count] = self->due.pins;
            }
            bytes[(*count)++] = is_unknown ? 0 : self->due.data;
            self->given++;
        } else if (self->has_ended) {
            break;
        } else if (waveform_next(self->wave)) {
            take_row(self, read_row(self, pins));
        } else {
            finish(self);
        }
    }
    return waveform_ok(self->wave, error);
}

uint64_t sampler_unknown_bytes(const sampler *self, uint64_t *first) {
    *first = self->first_unknown;
    return self->unknown_count;
}
