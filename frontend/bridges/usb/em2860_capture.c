/* The bridge's input. It knows only what the pins carry: it finds timing codes, counts lines from
 * the edges of V and pixels from SAV, and takes whatever bytes lie in its two windows. */
#include "frontend/bridges/usb/em2860.h"

#include "frontend/base/memory.h"

#include <string.h>

enum { CODE_ALWAYS_SET = 0x80, CODE_F = 0x40, CODE_V = 0x20, CODE_H = 0x10, PREAMBLE_BYTES = 3 };

enum {
    HEADER_BYTES = 4,
    ROWS_MAX = 320, /* of a field */
    VBI_BYTES_MAX = 4 * UINT8_MAX * UINT8_MAX,
    FIELD_BYTES_MAX = HEADER_BYTES + VBI_BYTES_MAX + ROWS_MAX * 2 * EM2860_PIXELS_MAX,
    LINE_BYTES_MAX = 2 * (UINT8_MAX + EM2860_PIXELS_MAX),
    QUEUE_FIELDS = 6,         /* lets a guest under emulation fall 0.1 s behind */
    SLOTS = QUEUE_FIELDS + 1, /* one more is being filled */
    LONG_AGO = UINT16_MAX,    /* in lines */
};

/* A field's header goes on with 1 for a bottom field, and 0. */
static const uint8_t picture_header[] = {0x22, 0x5A}, vbi_header[] = {0x33, 0x95};
static const uint8_t continuation_header[HEADER_BYTES] = {0x88, 0x88, 0x88, 0x88};

typedef struct field {
    size_t bytes, sent;
    uint8_t data[FIELD_BYTES_MAX];
} field;

/* In pixels from SAV, and in lines from the rise of V (VBI) or from its fall (picture). */
typedef struct window {
    unsigned left, top, width, height;
} window;

struct em2860_capture {
    const uint8_t *registers;
    em2860_counts counts;

    unsigned preamble_bytes; /* of FF 00 00 seen just now */
    bool in_blanking, field_due;
    unsigned lines_since_rise, lines_since_fall;

    /* The field being filled. */
    bool filling, is_bottom, has_vbi;
    window vbi, picture;
    em2860_pixels pixels;
    uint32_t row_step;
    unsigned rows, rows_stored;

    /* The line being collected, and where its samples go; NULL if it is outside that window. */
    uint8_t line[LINE_BYTES_MAX];
    size_t line_bytes, line_bytes_wanted;
    uint8_t *vbi_row, *picture_row;

    bool dropping_frame;
    unsigned oldest, queued;
    field slots[SLOTS];
};

em2860_capture *em2860_capture_new(const uint8_t *registers) {
    em2860_capture *self = io_alloc(1, sizeof *self);
    self->registers = registers;
    em2860_capture_restart(self);
    return self;
}

void em2860_capture_restart(em2860_capture *self) {
    self->preamble_bytes = self->queued = 0;
    self->line_bytes = self->line_bytes_wanted = 0;
    self->filling = self->field_due = false;
    self->in_blanking = self->dropping_frame = true;
    self->lines_since_rise = self->lines_since_fall = LONG_AGO;
}

em2860_counts em2860_capture_counts(const em2860_capture *self) {
    return self->counts;
}

/* ---- Fields ---- */

static field *filling_slot(em2860_capture *self) {
    return &self->slots[(self->oldest + self->queued) % SLOTS];
}

static unsigned at_most(unsigned value, unsigned most) {
    return value < most ? value : most;
}

static void begin_field(em2860_capture *self) {
    const uint8_t *r = self->registers;
    const unsigned width = 4 * (r[EM2860_WIDTH] | (r[EM2860_SIZE_HIGH] & 1U) << 8);
    const unsigned height = 2 * (r[EM2860_HEIGHT] | (r[EM2860_SIZE_HIGH] & 2U) << 7);
    self->picture = (window){r[EM2860_LEFT], r[EM2860_TOP], at_most(width, EM2860_PIXELS_MAX),
                             at_most(height, ROWS_MAX)};
    self->has_vbi = r[EM2860_INPUT_CONTROL] & EM2860_RAW_VBI;
    self->vbi = (window){r[EM2860_VBI_LEFT], r[EM2860_VBI_TOP], 4U * r[EM2860_VBI_WIDTH],
                         self->has_vbi ? r[EM2860_VBI_HEIGHT] : 0};
    em2860_pixels_set_up(&self->pixels, r, self->picture.width);
    self->row_step = em2860_scale_step(r, EM2860_VERTICAL_SCALE, EM2860_SCALE_DOWN);
    /* Half the scaled frame's rows, rounded up. */
    self->rows = ((2 * self->picture.height << EM2860_SCALE_BITS) / self->row_step + 1) / 2;
    self->rows_stored = 0;

    field *slot = filling_slot(self);
    slot->sent = 0;
    slot->bytes = HEADER_BYTES + (size_t)self->vbi.width * self->vbi.height;
    memset(slot->data, 0, slot->bytes);
    self->filling = true;
    self->field_due = false;
}

/* Frames are dropped whole, or the driver would weave fields that do not belong together. */
static void end_field(em2860_capture *self) {
    field *slot = filling_slot(self);
    memcpy(slot->data, self->has_vbi ? vbi_header : picture_header, sizeof picture_header);
    slot->data[2] = self->is_bottom;
    self->filling = false;
    if (!self->is_bottom) {
        self->dropping_frame = self->queued + 2 > QUEUE_FIELDS;
    } else if (self->dropping_frame && self->queued == 0) {
        return; /* half a frame, at the start */
    }

    self->counts.fields++;
    self->counts.short_fields += self->rows_stored < self->rows;
    if (self->dropping_frame || self->queued == QUEUE_FIELDS) {
        self->counts.dropped++;
    } else {
        self->queued++;
    }
}

static bool is_like_header(const uint8_t *bytes) {
    return memcmp(bytes, picture_header, sizeof picture_header) == 0 ||
           memcmp(bytes, vbi_header, sizeof vbi_header) == 0 ||
           memcmp(bytes, continuation_header, HEADER_BYTES) == 0;
}

/* em28xx looks for a header at the start of every transfer, and pixels can pass for one. A real
 * header in front of them, in place of bytes that have gone already, keeps them pixels. */
static void shield_pixels(field *slot) {
    if (slot->sent < HEADER_BYTES || slot->bytes - slot->sent < HEADER_BYTES ||
        !is_like_header(slot->data + slot->sent)) {
        return;
    }
    slot->sent -= HEADER_BYTES;
    memcpy(slot->data + slot->sent, continuation_header, HEADER_BYTES);
}

size_t em2860_capture_take(em2860_capture *self, size_t most, uint8_t **data) {
    if (self->queued == 0) {
        return 0;
    }
    field *slot = &self->slots[self->oldest];
    if (most > HEADER_BYTES) {
        shield_pixels(slot);
    }
    const size_t left = slot->bytes - slot->sent, bytes = left < most ? left : most;
    *data = slot->data + slot->sent;
    slot->sent += bytes;
    if (slot->sent == slot->bytes) {
        self->oldest = (self->oldest + 1) % SLOTS;
        self->queued--;
    }
    return bytes;
}

/* ---- Lines ---- */

static void end_line(em2860_capture *self) {
    if (self->line_bytes_wanted == 0) {
        return;
    }
    for (size_t i = self->line_bytes; i < self->line_bytes_wanted; i++) {
        self->line[i] = i % 2 ? 0x10 : 0x80;
    }
    self->line_bytes = self->line_bytes_wanted = 0;

    for (size_t i = 0; self->vbi_row && i < self->vbi.width; i++) {
        self->vbi_row[i] = self->line[2 * (self->vbi.left + i) + 1];
    }
    if (self->picture_row) {
        em2860_pixels_convert(&self->pixels, self->line + 2 * self->picture.left,
                              self->picture_row);
        filling_slot(self)->bytes += 2 * self->pixels.width;
        if (++self->rows_stored == self->rows) {
            end_field(self);
        }
    }
}

static void want_line(em2860_capture *self, const window *area) {
    const size_t bytes = 2 * (area->left + area->width);
    if (bytes > self->line_bytes_wanted) {
        self->line_bytes_wanted = bytes;
    }
}

static bool field_begins(const em2860_capture *self) {
    const bool vbi_begins = self->registers[EM2860_INPUT_CONTROL] & EM2860_RAW_VBI &&
                            self->lines_since_rise == self->registers[EM2860_VBI_TOP];
    return self->field_due && (vbi_begins || !self->in_blanking);
}

static void begin_line(em2860_capture *self, bool second_field) {
    end_line(self);
    if (field_begins(self)) {
        if (self->filling) {
            end_field(self);
        }
        begin_field(self);
        if (self->in_blanking) {
            self->lines_since_fall = LONG_AGO;
        }
    }
    if (!self->filling) {
        return;
    }
    if (self->lines_since_fall == 0) {
        self->is_bottom = second_field;
    }

    /* A line above a window wraps round to a row far below it. */
    const unsigned vbi_row = self->lines_since_rise - self->vbi.top;
    const unsigned picture_row = self->lines_since_fall - self->picture.top;
    field *slot = filling_slot(self);
    self->vbi_row = self->picture_row = NULL;
    if (vbi_row < self->vbi.height && !self->field_due) {
        self->vbi_row = slot->data + HEADER_BYTES + (size_t)vbi_row * self->vbi.width;
        want_line(self, &self->vbi);
    }
    if (picture_row < self->picture.height && self->rows_stored < self->rows &&
        picture_row >= self->rows_stored * self->row_step >> EM2860_SCALE_BITS) {
        self->picture_row = slot->data + slot->bytes;
        want_line(self, &self->picture);
    }
}

static void count_line(em2860_capture *self, bool blanking) {
    self->lines_since_rise = at_most(self->lines_since_rise + 1, LONG_AGO);
    self->lines_since_fall = at_most(self->lines_since_fall + 1, LONG_AGO);
    if (blanking && !self->in_blanking) {
        self->lines_since_rise = 0;
        self->field_due = true;
    } else if (!blanking && self->in_blanking) {
        self->lines_since_fall = 0;
    }
    self->in_blanking = blanking;
}

/* ---- Bytes ---- */

static void collect(em2860_capture *self, const uint8_t *bytes, size_t count) {
    const size_t room = self->line_bytes_wanted - self->line_bytes;
    memcpy(self->line + self->line_bytes, bytes, count < room ? count : room);
    self->line_bytes += count < room ? count : room;
    if (count >= room) {
        end_line(self);
    }
}

static void take_code(em2860_capture *self, uint8_t code) {
    if (!(code & CODE_ALWAYS_SET)) {
        return;
    }
    if (code & CODE_H) {
        count_line(self, code & CODE_V);
    } else {
        begin_line(self, code & CODE_F);
    }
}

void em2860_capture_span(void *user, const ll_span *span) {
    em2860_capture *self = user;
    if (span->port & LL_FLOATS(LL_PIN_CLK) ||
        !(self->registers[EM2860_INPUT_CONTROL] & EM2860_TIMING_CODES)) {
        return;
    }

    const uint8_t *at = span->bytes, *uncollected = at, *const end = at + span->clocks;
    while (at < end) {
        if (self->preamble_bytes == 0 && !(at = memchr(at, 0xFF, (size_t)(end - at)))) {
            break;
        }
        const uint8_t byte = *at++;
        if (self->preamble_bytes == PREAMBLE_BYTES) {
            self->preamble_bytes = 0;
            collect(self, uncollected, (size_t)(at - uncollected));
            uncollected = at;
            take_code(self, byte);
        } else {
            self->preamble_bytes = byte == 0xFF ? 1 : byte == 0 ? self->preamble_bytes + 1 : 0;
        }
    }
    collect(self, uncollected, (size_t)(end - uncollected));
}
