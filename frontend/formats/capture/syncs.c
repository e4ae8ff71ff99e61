/* Writes timing codes where sync pins put them.
 *
 * SAV goes just before AVID rises and EAV just after it falls. Where there is no AVID, they go at
 * the same distance from HSYNC as on the last line that had one, or else as on a TVP5150. Lines are
 * counted from VSYNC, or from the end of AVID's rest in vertical blanking. */
#include "frontend/formats/capture/syncs.h"

#include "frontend/formats/capture/evidence.h"

#include <linelock/stream.h>
#include <string.h>

enum {
    WINDOW_BYTES = 1400000, /* more than a frame, so that it holds two marks of fields */
    HELD_BYTES = 8192,      /* on either side of an edge, where its codes may go */
    FIRST_LOOK_BYTES = 1 << 16,
    REST_LINES_MIN = 8,
};

/* By field. The places of VSYNC are a TVP5150's, in the middle of a line in field 1 and at the
 * start of one in field 2. */
typedef struct raster_lines {
    unsigned field_line[2], first_active[2], last_active[2], vsync_line[2];
    unsigned avid_delay; /* from HSYNC, in bytes */
} raster_lines;

static const raster_lines lines_625 = {{1, 313}, {23, 336}, {310, 623}, {1, 314}, 256};
static const raster_lines lines_525 = {{4, 266}, {20, 283}, {263, 525}, {4, 267}, 248};

struct sync_coder {
    sampler *samples;
    bool passes, has_ended;
    sync_facts facts;
    sync_meter meter;
    const raster_lines *raster;
    uint8_t polarity;

    /* The line that is being coded: */
    unsigned line;
    uint64_t line_start; /* its EAV */
    uint64_t sav_end;    /* 0 until it has an SAV */
    uint64_t avid_delay, avid_width;
    unsigned mark_lines[2], next_field; /* for the marks of fields */
    unsigned next_line;                 /* if a mark has said; else 0 */

    uint64_t base;              /* the offset of the window */
    size_t given, coded, count; /* in it */
    uint8_t bytes[WINDOW_BYTES], pins[WINDOW_BYTES];
};

static bool fill(sync_coder *self, size_t up_to, io_error *error) {
    size_t got = 0;
    const size_t room = up_to - self->count;
    const bool is_ok = sampler_read(self->samples, self->bytes + self->count,
                                    self->pins + self->count, room, &got, error);
    self->count += got;
    self->has_ended = got < room;
    return is_ok;
}

static bool is_active(const sync_coder *self, size_t at, sync_pin pin) {
    return (self->pins[at] ^ self->polarity) >> pin & 1;
}

static bool begins(const sync_coder *self, size_t at, sync_pin pin) {
    return at > 0 && is_active(self, at, pin) && !is_active(self, at - 1, pin);
}

static bool has_pulses(const sync_coder *self, sync_pin pin) {
    return self->facts.pins[pin].width > 0;
}

/* ---- Codes ---- */

static void put_code(sync_coder *self, uint64_t offset, bool h) {
    const raster_lines *raster = self->raster;
    const unsigned field = self->line >= raster->field_line[1];
    const bool f = field || self->line < raster->field_line[0];
    const bool v =
        self->line < raster->first_active[field] || self->line > raster->last_active[field];
    const uint8_t code[CODE_BYTES] = {0xFF, 0, 0, timing_code(f, v, h)};
    for (uint64_t i = 0; i < CODE_BYTES; i++) {
        const uint64_t at = offset + i - self->base;
        if (at >= self->given && at < self->count) {
            self->bytes[at] = code[i];
        }
    }
}

static void put_eav(sync_coder *self, uint64_t offset) {
    /* Without codes a port may use every value, but these two would now be taken for codes. */
    for (uint64_t at = self->sav_end;
         self->sav_end > 0 && at < offset && at - self->base < self->count; at++) {
        uint8_t *byte = &self->bytes[at - self->base];
        *byte = *byte == 0 ? 1 : *byte == 0xFF ? 0xFE : *byte;
    }
    self->line = self->next_line ? self->next_line : self->line % self->facts.frame_lines + 1;
    self->next_line = 0;
    self->line_start = offset;
    self->sav_end = 0;
    put_code(self, offset, true);
}

static void put_sav(sync_coder *self, uint64_t offset) {
    const uint64_t blanking = self->facts.line_bytes - self->avid_width;
    if (self->line_start == 0 && offset >= blanking) {
        put_code(self, offset - blanking, true); /* the first line's, which no pin has marked */
    }
    put_code(self, offset - CODE_BYTES, false);
    self->sav_end = offset;
}

/* Whether the pin has a pulse that begins within a line from here. */
static bool is_coming(const sync_coder *self, size_t at, sync_pin pin) {
    for (size_t i = at; i < at + self->facts.line_bytes && i < self->count; i++) {
        if (begins(self, i, pin)) {
            return true;
        }
    }
    return false;
}

/* ---- Fields ---- */

static bool is_mark(const sync_coder *self, size_t at, uint64_t last_avid) {
    if (has_pulses(self, SYNC_VSYNC)) {
        return begins(self, at, SYNC_VSYNC);
    }
    return begins(self, at, SYNC_AVID) &&
           self->base + at - last_avid > (uint64_t)REST_LINES_MIN * self->facts.line_bytes;
}

/* Numbers the first line, by counting back from the first mark of a field. Which field that is
 * shows in where VSYNC lies in its line, or else in the distance to the next mark. */
static void number_first_line(sync_coder *self, size_t first_line_start) {
    const raster_lines *raster = self->raster;
    const size_t line_bytes = self->facts.line_bytes;
    const unsigned frame_lines = self->facts.frame_lines;
    size_t marks[2] = {0}, found = 0, last_avid = 0;
    for (size_t at = 1; at < self->count && found < 2; at++) {
        if (is_mark(self, at, last_avid)) {
            marks[found++] = at;
        }
        last_avid = begins(self, at, SYNC_AVID) ? at : last_avid;
    }
    self->facts.marks_fields = found > 0;
    const bool by_vsync = has_pulses(self, SYNC_VSYNC);
    const size_t apart = found == 2 ? marks[1] - marks[0] : 0;
    const size_t position = marks[0] + line_bytes - first_line_start % line_bytes;
    const bool by_phase =
        by_vsync && (found < 2 || (apart + line_bytes / 4) % line_bytes > line_bytes / 2);
    memcpy(self->mark_lines,
           !by_vsync  ? raster->first_active
           : by_phase ? raster->vsync_line
                      : raster->field_line,
           sizeof self->mark_lines);
    self->next_field = by_phase ? (position + 3 * line_bytes / 4) % line_bytes >= line_bytes / 2
                                : found == 2 && (apart + line_bytes / 2) / line_bytes !=
                                                    self->mark_lines[1] - self->mark_lines[0];
    const size_t lines_before =
        position / line_bytes + (size_t)2 * frame_lines - first_line_start / line_bytes;
    const size_t line = self->mark_lines[self->next_field] + (size_t)8 * frame_lines - lines_before;
    self->line = found > 0 ? (unsigned)((line - 1) % frame_lines) + 1 : raster->first_active[0] - 1;
}

/* ---- Following the pins ---- */

static void take_edges(sync_coder *self, size_t at) {
    const uint64_t offset = self->base + at;
    if (self->facts.marks_fields && is_mark(self, at, self->meter.starts[SYNC_AVID])) {
        const unsigned line = self->mark_lines[self->next_field];
        self->next_line = line % self->facts.frame_lines + 1;
        self->next_field = !self->next_field;
    }
    for (sync_pin pin = 0; pin < SYNC_PINS; pin++) {
        if (is_active(self, at, pin) != is_active(self, at - 1, pin)) {
            sync_meter_edge(&self->meter, pin, is_active(self, at, pin), offset);
        }
    }
    if (begins(self, at, SYNC_AVID)) {
        put_sav(self, offset);
    } else if (is_active(self, at - 1, SYNC_AVID) && !is_active(self, at, SYNC_AVID)) {
        put_eav(self, offset);
    }
}

/* For a line without AVID, the codes are due at the usual distance from HSYNC, or from the last
 * EAV. */
static void stand_in(sync_coder *self, size_t at) {
    const uint64_t offset = self->base + at;
    const uint64_t line_bytes = self->facts.line_bytes;
    const bool by_hsync = has_pulses(self, SYNC_HSYNC);
    const bool is_due = by_hsync ? self->facts.pins[SYNC_HSYNC].count > 0 &&
                                       offset == self->meter.starts[SYNC_HSYNC] + self->avid_delay
                                 : self->line_start > 0 &&
                                       offset == self->line_start + line_bytes - self->avid_width;
    if (self->sav_end > 0 && offset == self->sav_end + self->avid_width) {
        put_eav(self, offset);
    } else if (self->sav_end == 0 && is_due &&
               !is_coming(self, at + 1 - line_bytes / 2 * (at > line_bytes), SYNC_AVID)) {
        put_sav(self, offset);
    }
}

static void code_up_to(sync_coder *self, size_t end) {
    for (; self->coded < end; self->coded++) {
        const size_t at = self->coded;
        if (at > 0 && self->pins[at] != self->pins[at - 1]) {
            take_edges(self, at);
        }
        if (!is_active(self, at, SYNC_AVID)) {
            stand_in(self, at);
        }
    }
}

/* Where the first line that the pins show would have its EAV, plus a line; and the usual AVID. */
static size_t find_first_line(sync_coder *self) {
    const sync_facts *facts = &self->facts;
    const size_t line_bytes = facts->line_bytes;
    size_t hsync = 0, avid = 0, last_hsync = 0;
    for (size_t at = 1;
         at < self->count && !(avid > 0 && (last_hsync > 0 || !has_pulses(self, SYNC_HSYNC)));
         at++) {
        last_hsync = begins(self, at, SYNC_HSYNC) ? at : last_hsync;
        hsync = hsync ? hsync : last_hsync;
        avid = begins(self, at, SYNC_AVID) && (last_hsync > 0 || !has_pulses(self, SYNC_HSYNC))
                   ? at
                   : avid;
    }
    const size_t full_width = line_bytes == 1888 ? 1536 : line_bytes == 1560 ? 1280 : 1440;
    const uint64_t width = facts->pins[SYNC_AVID].width;
    self->avid_width = width > 0 && width + 2 * CODE_BYTES <= line_bytes ? width : full_width;
    self->avid_delay = avid > 0 && last_hsync > 0 ? avid - last_hsync : self->raster->avid_delay;
    return (hsync > 0 ? hsync + (size_t)self->avid_delay : avid) + (size_t)self->avid_width;
}

static void start_coding(sync_coder *self) {
    for (sync_pin pin = 0; pin < SYNC_PINS; pin++) {
        self->polarity |= (uint8_t)(self->facts.pins[pin].is_active_low << pin);
    }
    self->raster = self->facts.frame_lines == 625 ? &lines_625 : &lines_525;
    self->meter = (sync_meter){&self->facts};
    const size_t first_eav = find_first_line(self);
    number_first_line(self, first_eav);
    /* AVID may fall, and so begin a line, before the first pulse that was found. */
    for (size_t at = 1; at + self->facts.line_bytes / 2 < first_eav && at < self->count; at++) {
        if (is_active(self, at - 1, SYNC_AVID) && !is_active(self, at, SYNC_AVID)) {
            self->line = self->line > 1 ? self->line - 1 : self->facts.frame_lines;
        }
    }
}

/* ---- The whole ---- */

sync_coder *sync_coder_new(sampler *samples, const waveform *wave, const port_choice *port,
                           io_error *error) {
    sync_coder *self = io_alloc(1, sizeof *self);
    self->samples = samples;
    ll_wiring wiring;
    bool is_ok = fill(self, FIRST_LOOK_BYTES, error);
    self->passes = ll_wiring_find(self->bytes, self->count, &wiring);
    if (is_ok && !self->passes) {
        is_ok = self->has_ended || fill(self, WINDOW_BYTES, error);
        sync_measure(self->pins, self->count, &self->facts);
        self->passes =
            self->facts.line_bytes == 0 || ll_wiring_find(self->bytes, self->count, &wiring);
    }
    if (!is_ok) {
        free(self);
        return NULL;
    }
    for (sync_pin pin = 0; pin < SYNC_PINS; pin++) {
        if ((self->facts.pins[pin].is_present = port->syncs[pin] != NO_WIRE)) {
            self->facts.pins[pin].name = waveform_wire_name(wave, (unsigned)port->syncs[pin]);
        }
    }
    if (!self->passes) {
        start_coding(self);
    }
    return self;
}

void sync_coder_free(sync_coder *self) {
    free(self);
}

const sync_facts *sync_coder_facts(const sync_coder *self) {
    return self->passes ? NULL : &self->facts;
}

/* Codes what it can, and gives the end of what no later code can change. */
static size_t advance(sync_coder *self) {
    if (self->passes) {
        return self->count;
    }
    const size_t end = self->has_ended ? self->count : self->count - HELD_BYTES;
    if (self->coded < end) {
        code_up_to(self, end);
        if (self->has_ended) {
            sync_meter_finish(&self->meter, self->base + end);
        }
    }
    return self->has_ended ? end : end - HELD_BYTES;
}

bool sync_coder_read(sync_coder *self, uint8_t *bytes, size_t capacity, size_t *count,
                     io_error *error) {
    for (*count = 0; *count < capacity;) {
        const size_t ready = advance(self) - self->given;
        const size_t used = ready < capacity - *count ? ready : capacity - *count;
        memcpy(bytes + *count, self->bytes + self->given, used);
        self->given += used;
        *count += used;
        if (used > 0) {
            continue;
        }
        if (self->has_ended) {
            break;
        }
        if (self->passes) {
            size_t got = 0;
            const bool is_ok =
                sampler_read(self->samples, bytes + *count, NULL, capacity - *count, &got, error);
            *count += got;
            return is_ok;
        }
        self->count -= self->given;
        memmove(self->bytes, self->bytes + self->given, self->count);
        memmove(self->pins, self->pins + self->given, self->count);
        self->base += self->given;
        self->coded -= self->given;
        self->given = 0;
        if (!fill(self, WINDOW_BYTES, error)) {
            return false;
        }
    }
    return true;
}
