#include "frontend/formats/output/chart.h"

#include "frontend/formats/output/png_file.h"

#include <string.h>

enum {
    ROW_HEIGHT = 2,
    LEFT = 112,
    TITLE_Y = 16,
    TOP = 76,
    RIGHT = 40,
    BOTTOM = 56,
    BAR_WIDTH = 10,
    F_BAR = LEFT - 40,
    V_BAR = LEFT - 22,
    TICK = 6,
    WIDTH_MIN = 1716,
    ROWS_MIN = 16,
};

static int row_y(unsigned row) {
    return TOP + (int)row * ROW_HEIGHT;
}

static void draw_rows(canvas *picture, const raster *frame, const chart_style *style, int width) {
    colour pixels[LL_LINE_CLOCKS_MAX] = {0};
    for (unsigned i = 0; i < frame->row_count; i++) {
        const raster_row *row = &frame->rows[i];
        if (!canvas_row(picture, row_y(i) - 1) && !canvas_row(picture, row_y(i) + ROW_HEIGHT)) {
            continue;
        }
        raster_row_colours(frame, row, pixels);
        const bool is_marked =
            style->retouch ? style->retouch(style->user, i, pixels) : row->has_fault;
        for (int y = row_y(i); y < row_y(i + 1); y++) {
            colour *target = canvas_row(picture, y);
            if (target) {
                memcpy(target + LEFT, pixels, row->length * sizeof *pixels);
            }
        }
        canvas_fill(picture, F_BAR, row_y(i), BAR_WIDTH, ROW_HEIGHT,
                    row->field == 2 ? RASTER_COLOUR_FIELD_2 : RASTER_COLOUR_FIELD_1);
        if (row->blanked && row->has_codes) {
            canvas_fill(picture, V_BAR, row_y(i), BAR_WIDTH, ROW_HEIGHT, RASTER_COLOUR_V);
        }
        if (is_marked) {
            canvas_fill(picture, LEFT + width + TICK, row_y(i) - 1, 3 * TICK, ROW_HEIGHT + 2,
                        RASTER_COLOUR_FAULT);
        }
    }
}

/* A picture that resumes after dropped lines does not begin there. */
static bool is_landmark(const raster *frame, unsigned i) {
    const raster_row *row = &frame->rows[i];
    if (i == 0 || row->field != row[-1].field) {
        return true;
    }
    bool begins = row->has_codes && !row->blanked;
    while (begins && i-- > 0 && frame->rows[i].field == row->field) {
        begins = frame->rows[i].blanked;
    }
    return begins;
}

/* Numbers the lines on which a field or its picture begins, then every fiftieth that has room. */
static void draw_line_numbers(canvas *picture, const raster *frame) {
    enum { ROOM_ROWS = CANVAS_TEXT_HEIGHT / ROW_HEIGHT + 2 };
    bool taken[RASTER_ROWS_MAX + 2 * ROOM_ROWS] = {false};
    for (int pass = 0; pass < 2; pass++) {
        for (unsigned i = 0; i < frame->row_count; i++) {
            const unsigned line = frame->rows[i].line;
            const bool is_wanted = pass == 0 ? is_landmark(frame, i) : line % 50 == 0;
            if (is_wanted && line != 0 && !taken[i + ROOM_ROWS]) {
                const colour shade = pass == 0 ? COLOUR_TEXT : COLOUR_FAINT;
                canvas_text(picture, F_BAR - 2 * TICK - 4 * CANVAS_CHARACTER_WIDTH,
                            row_y(i) - CANVAS_TEXT_HEIGHT / 2 + 1, shade, "%4u", line);
                canvas_fill(picture, F_BAR - TICK - 2, row_y(i), TICK, ROW_HEIGHT, shade);
                memset(taken + i + 1, true, 2 * ROOM_ROWS - 1);
            }
        }
    }
}

static void draw_ruler(canvas *picture, int width) {
    const int y = TOP - 2 * TICK - CANVAS_TEXT_HEIGHT;
    canvas_text(picture, F_BAR, y, COLOUR_TEXT, "F");
    canvas_text(picture, V_BAR, y, COLOUR_TEXT, "V");
    for (int clock = 0; clock < width; clock += 100) {
        canvas_fill(picture, LEFT + clock, TOP - TICK - 2, 2, TICK, COLOUR_FAINT);
        if (clock % 200 == 0) {
            canvas_text(picture, LEFT + clock, y, COLOUR_FAINT, "%d", clock);
        }
    }
}

static int draw_swatch(canvas *picture, int x, const char *name, colour shade) {
    const int y = picture->height - BOTTOM / 2 - CANVAS_TEXT_HEIGHT / 2;
    canvas_fill(picture, x, y - 2, CANVAS_TEXT_HEIGHT + 4, CANVAS_TEXT_HEIGHT + 4, shade);
    return canvas_text(picture, x + 26, y, COLOUR_TEXT, "%s", name) + 26;
}

static void draw_key(canvas *picture, const chart_style *style) {
    int x = LEFT;
    const raster_key *key = NULL;
    for (size_t i = 0; (key = (style->key_at ? style->key_at : raster_key_at)(i)); i++) {
        x = draw_swatch(picture, x, key->name, key->shade);
    }
    x = draw_swatch(picture, x, "F=1", RASTER_COLOUR_FIELD_2);
    x = draw_swatch(picture, x, "V=1", RASTER_COLOUR_V);
    if (!style->retouch) {
        draw_swatch(picture, x, "fault", RASTER_COLOUR_FAULT);
    }
}

typedef struct subject {
    const raster *frame;
    const chart_style *style;
} subject;

static void draw_chart(canvas *picture, const void *user) {
    const raster *frame = ((const subject *)user)->frame;
    const chart_style *style = ((const subject *)user)->style;
    const int width = picture->width - LEFT - RIGHT;
    canvas_fill(picture, 0, 0, picture->width, picture->height, COLOUR_PAGE);
    canvas_text(picture, LEFT, TITLE_Y, COLOUR_TEXT, "%s%s%u lines of %u clocks%s", style->title,
                *style->title ? ": " : "", frame->row_count, frame->line_clocks,
                raster_is_whole(frame) ? "" : ", not a whole frame");
    draw_ruler(picture, width);
    draw_rows(picture, frame, style, width);
    draw_line_numbers(picture, frame);
    draw_key(picture, style);
}

bool chart_write(const raster *frame, const chart_style *style, io_output *file, io_error *error) {
    unsigned width = WIDTH_MIN;
    for (unsigned i = 0; i < frame->row_count; i++) {
        width = frame->rows[i].length > width ? frame->rows[i].length : width;
    }
    const unsigned rows = frame->row_count > ROWS_MIN ? frame->row_count : ROWS_MIN;
    const canvas_drawing drawing = {LEFT + (int)width + RIGHT, row_y(rows) + BOTTOM, draw_chart,
                                    &(subject){frame, style}};
    return png_file_draw(&drawing, file, error);
}
