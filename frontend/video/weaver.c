#include "frontend/video/weaver.h"

#include "frontend/base/memory.h"
#include "frontend/video/field.h"

#include <string.h>

enum { BLACK = 16, NO_COLOUR = 128 };

struct weaver {
    bool scaled;
    weaver_fn *on_frame;
    void *user;
    unsigned field, line; /* of the last line; 0 before the first */
    field_store fields[2];
    unsigned frame_lines[2];
    unsigned locked_lines[2]; /* of those where the standard has picture, in a row from the first */
    bool has_ended[2];        /* in blanking, with lock kept */
    uint8_t planes[2 * FIELD_ROWS_MAX * LL_LINE_CLOCKS_MAX];
};

weaver *weaver_new(bool scaled, weaver_fn *on_frame, void *user) {
    weaver *self = io_alloc(1, sizeof *self);
    self->scaled = scaled;
    self->on_frame = on_frame;
    self->user = user;
    return self;
}

void weaver_free(weaver *self) {
    free(self);
}

static unsigned standard_rows(unsigned frame_lines) {
    return frame_lines == 525 ? 480 : 576;
}

/* A source's fields may be a few lines short. */
static bool is_whole(const weaver *self, unsigned f) {
    enum { LINES_MISSING_MOST = 12 };
    const unsigned rows = standard_rows(self->frame_lines[f]) / 2;
    return self->locked_lines[f] + (self->has_ended[f] ? LINES_MISSING_MOST : 0) >= rows;
}

/* Raw VBI may take a few lines from the top of a field that is otherwise the standard's. */
static bool covers_picture(const field_store *field, unsigned rows) {
    unsigned covered = 0;
    for (unsigned i = 0; i < field->row_count; i++) {
        covered += ll_picture_row(rows, field->rows[i].line) >= 0;
    }
    return field->row_count > 0 && 16 * covered >= 15 * (rows / 2) &&
           field->rows[field->row_count - 1].line - field->rows[0].line < field->row_count;
}

static void unpack_row(const field_row *row, size_t pairs, uint8_t *restrict y,
                       uint8_t *restrict cb, uint8_t *restrict cr) {
    const uint8_t *restrict bytes = row ? row->bytes : NULL;
    const size_t given = row ? pairs : 0;
    for (size_t i = 0; i < given; i++) {
        cb[i] = bytes[4 * i];
        y[2 * i] = bytes[4 * i + 1];
        cr[i] = bytes[4 * i + 2];
        y[2 * i + 1] = bytes[4 * i + 3];
    }
    memset(y + 2 * given, BLACK, 2 * (pairs - given));
    memset(cb + given, NO_COLOUR, pairs - given);
    memset(cr + given, NO_COLOUR, pairs - given);
}

/* Which of a field's rows goes to each of its `count` places; returns that count. */
static unsigned place_rows(const weaver *self, unsigned f, const field_row **places) {
    const field_store *field = &self->fields[f];
    const unsigned rows = standard_rows(self->frame_lines[f]);
    const bool by_line =
        !self->scaled && field->row_count != rows / 2 && covers_picture(field, rows);
    for (unsigned i = 0; i < field->row_count; i++) {
        const int row = by_line ? ll_picture_row(rows, field->rows[i].line) : (int)(2 * i);
        if (row >= 0) {
            places[row / 2] = &field->rows[i];
        }
    }
    return by_line ? rows / 2 : field->row_count;
}

static void deliver(weaver *self, bool progressive) {
    const field_row *places[2][FIELD_ROWS_MAX] = {{NULL}};
    woven_frame frame = {.scaled = self->scaled, .progressive = progressive};
    unsigned counts[2];
    for (unsigned f = 0; f < 2; f++) {
        const field_store *field = &self->fields[f];
        counts[f] = place_rows(self, f, places[f]);
        frame.has_field[f] = counts[f] > 0;
        if (2 * counts[f] > frame.height) {
            frame.height = 2 * counts[f];
            frame.width = field->rows[field->row_count / 2].width;
            frame.frame_lines = self->frame_lines[f];
        }
    }
    if (frame.width == 0) {
        return;
    }
    const size_t pairs = frame.width / 2;
    uint8_t *y = self->planes;
    uint8_t *cb = y + 2 * pairs * frame.height;
    uint8_t *cr = cb + pairs * frame.height;
    for (size_t row = 0; row < frame.height; row++) {
        const size_t f = row / 2 < counts[row % 2] ? row % 2 : 1 - row % 2;
        unpack_row(places[f][row / 2], pairs, y + row * 2 * pairs, cb + row * pairs,
                   cr + row * pairs);
    }
    frame.resized = self->scaled || frame.height != standard_rows(frame.frame_lines);
    frame.y = y;
    frame.cb = cb;
    frame.cr = cr;
    self->on_frame(self->user, &frame);
}

static void end_frame(weaver *self, bool lone_field) {
    if (lone_field ? is_whole(self, self->field - 1)
                   : is_whole(self, 0) && is_whole(self, 1) &&
                         self->frame_lines[0] == self->frame_lines[1]) {
        deliver(self, lone_field);
    }
    for (size_t f = 0; f < 2; f++) {
        self->locked_lines[f] = self->fields[f].row_count = 0;
        self->has_ended[f] = false;
    }
}

void weaver_flush(weaver *self) {
    end_frame(self, false);
    self->field = self->line = 0;
}

void weaver_add(weaver *self, const video_line *line) {
    /* In 525 lines, field 2 runs on through lines 1 to 3. */
    enum { FIRST_LINES = 4 };
    const bool runs_on = line->field == 2 && line->number < FIRST_LINES;
    const bool goes_back = line->number < self->line;
    if (self->field != 0) {
        const unsigned last = self->field - 1;
        self->has_ended[last] =
            line->locked && (goes_back || line->number > self->line + 1 || self->has_ended[last]);
    }
    if (self->field == 2 && (line->field == 1 || (runs_on && self->line >= FIRST_LINES))) {
        end_frame(self, false);
    } else if (goes_back && (self->field == 1 || !runs_on)) {
        end_frame(self, true); /* a non-interlaced source */
    }
    self->field = line->field == 2 ? 2 : 1;
    self->line = line->number;

    const unsigned f = self->field - 1;
    self->frame_lines[f] = line->frame_lines;
    const int row = ll_picture_row(standard_rows(line->frame_lines), line->number);
    self->locked_lines[f] += line->locked && row >= 0 && (unsigned)row / 2 == self->locked_lines[f];
    field_put(&self->fields[f], self->fields[f].row_count, line,
              self->scaled ? LL_CONTENT_SCALED : LL_CONTENT_PICTURE);
}
