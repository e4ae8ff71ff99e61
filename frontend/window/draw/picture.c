/* The picture view: what a receiver shows, for every channel and stream. */
#include "frontend/window/draw/parts.h"

#include <ctype.h>
#include <math.h>

enum { CAPTION = 24, STRIP = 52, SHRINK_MAX = 8 };

/* From this many pixels to a sample, each is drawn as a block. */
static const double blocks_from = 3;

/* The two samples that a pixel lies between. */
typedef struct tap {
    unsigned first, second, share;
} tap;

static tap tap_at(int pixel, int first_pixel, int end_pixel, unsigned samples, bool as_blocks) {
    const double at = (pixel + 0.5 - first_pixel) / (end_pixel - first_pixel) * samples;
    const double exact = clamp(as_blocks ? floor(at) : at - 0.5, 0, samples - 1);
    const unsigned first = (unsigned)exact;
    return (tap){first, first + (first + 1 < samples), (unsigned)((exact - first) * OPAQUE)};
}

/* Two source rows, at the width of the target. Even rows go in one and odd rows in the other. */
typedef struct row_cache {
    const screen_image *from;
    unsigned shrink;
    const tap *taps;
    int width;
    unsigned numbers[2];
    colour *rows[2];
} row_cache;

static const colour *cached_row(row_cache *cache, unsigned number) {
    colour *row = cache->rows[number % 2], samples[FIELD_PIXELS_MAX];
    if (cache->numbers[number % 2] == number) {
        return row;
    }
    cache->numbers[number % 2] = number;
    screen_image_row(cache->from, cache->shrink, number, samples);
    for (int x = 0; x < cache->width; x++) {
        const tap *each = &cache->taps[x];
        row[x] = blend(samples[each->first], samples[each->second], each->share);
    }
    return row;
}

static void draw_image(painter *paint, box area, const screen_image *from) {
    const pixel_box all = paint_pixels(paint, area), to = paint_visible(paint, area);
    const int width = to.right - to.left;
    if (width <= 0) {
        return;
    }
    const bool as_blocks = all.right - all.left >= blocks_from * from->width;
    tap *taps = io_alloc((size_t)width, sizeof *taps);
    colour *rows = io_alloc(2 * (size_t)width, sizeof *rows);
    const double ratio = (double)from->height / fmax(all.bottom - all.top, 1);
    const unsigned shrink =
        (unsigned)clamp(ratio + 0.6, 1, fmin(SHRINK_MAX, fmin(from->width, from->height)));
    row_cache cache = {from, shrink, taps, width, {UINT_MAX, UINT_MAX}, {rows, rows + width}};
    for (int x = 0; x < width; x++) {
        taps[x] = tap_at(to.left + x, all.left, all.right, from->width / shrink, as_blocks);
    }
    for (int y = to.top; y < to.bottom; y++) {
        const tap down = tap_at(y, all.top, all.bottom, from->height / shrink, as_blocks);
        const colour *upper = cached_row(&cache, down.first),
                     *lower = cached_row(&cache, down.second);
        colour *pixels = paint_row(paint, y) + to.left;
        for (int x = 0; x < width; x++) {
            pixels[x] = blend(upper[x], lower[x], down.share);
        }
    }
    free(taps);
    free(rows);
}

typedef struct tile {
    unsigned channel, field;
    bool scaled;
    range across, down;
} tile;

/* Where the whole screen lies, of which the tile shows a part. */
static box whole_screen(box area, const tile *which) {
    const double width = area.w / which->across.span, height = area.h / which->down.span;
    return (box){area.x - which->across.first * width, area.y - which->down.first * height, width,
                 height};
}

static void draw_trouble(renderer *self, box area, const char *text) {
    painter *paint = &self->paint;
    const font size =
        text_width(paint, FONT_BODY, text) + 4 * GAP < area.w ? FONT_BODY : FONT_SMALL;
    const double width = fmin(text_width(paint, size, text) + 2, area.w - 3 * GAP);
    const box words = centred(area, width, prose_height(paint, width, size, text));
    paint_round(paint, inset(words, -GAP, -4), RADIUS, RAISED);
    paint_prose(paint, words, (style){size, INK}, text);
}

/* A smaller picture is shown smaller, so that its samples keep their size. */
static screen_image draw_tile(renderer *self, box area, const tile *which) {
    painter *paint = &self->paint;
    const scene *shown = self->scene;
    const screen_image picture = scene_image(shown, which->channel, which->scaled, which->field);
    const unsigned lines = ll_standard_lines(shown->channels[which->channel - 1].status.standard);
    const box all = whole_screen(area, which);
    const double across = (double)picture.width / LL_ACTIVE_PIXELS;
    const double down = picture.height / (lines == 525 ? 480.0 : 576.0);
    paint_outline(paint, inset(area, -1, -1), 1, RULE);
    const pixel_box old = paint_clip(paint, area);
    const bool fills = across > 0.85 && down > 0.85;
    if (!fills) {
        paint_fill(paint, area, WELL);
    }
    if (picture.height > 0) {
        draw_image(paint,
                   fills ? all : centred(all, all.w * fmin(across, 1), all.h * fmin(down, 1)),
                   &picture);
    }
    const char *trouble = scene_trouble(shown, which->channel);
    if (trouble && (!which->scaled || picture.height > 0)) {
        draw_trouble(self, area, trouble);
    } else if (picture.height == 0) {
        draw_empty(self, area, which->scaled ? "No scaled fields" : "No unscaled fields", NULL);
    }
    paint->clip = old;
    return picture;
}

static bool has_scaled(const scene *shown, unsigned channel) {
    return scene_image(shown, channel, true, 0).height > 0;
}

void draw_monitor(renderer *self, box area) {
    const unsigned channel = self->scene->channel;
    const bool scaled =
        has_scaled(self->scene, channel) && scene_image(self->scene, channel, false, 0).height == 0;
    draw_tile(self, fitted(area, scene_aspect(self->scene, channel)),
              &(tile){channel, 0, scaled, {0, 1}, {0, 1}});
}

static void draw_captioned(renderer *self, box area, tile which, const char *name) {
    painter *paint = &self->paint;
    const viewer *shown = self->viewer;
    const bool is_chosen = self->scene->channel_count > 1 && which.channel == self->scene->channel;
    which.across = shown->picture_across;
    which.down = shown->picture_down;
    box caption = cut_top(&area, CAPTION);
    const double aspect = scene_aspect(self->scene, which.channel);
    area = fitted(area, aspect);
    const screen_image picture = draw_tile(self, area, &which);
    add_hotspot(self, area, ACT_PLOT, (int)which.channel, "The wheel zooms. Drag to pan");
    char size[32] = "";
    if (picture.height > 0) {
        snprintf(size, sizeof size, "%u×%u%s", picture.width, picture.lines,
                 aspect > 1.5 ? ", 16:9" : "");
    }
    cut_right(
        &caption,
        paint_text(paint, caption, (style){FONT_TINY_MONO, INK_SOFT, ALIGN_RIGHT}, "%s", size) + 4);
    paint_text(paint, caption, (style){FONT_BODY, is_chosen ? ACCENT : INK}, "%s", name);
    range across, down;
    if (is_pointing(self) && which.channel == self->scene->channel &&
        viewer_point_in_picture(shown, &across, &down)) {
        const box all = whole_screen(area, &which);
        draw_pointer(self, area,
                     (box){all.x + across.first * all.w, all.y + down.first * all.h,
                           across.span * all.w, down.span * all.h});
    }
}

/* ---- The field sequence ---- */

static const raster_key steps[] = {[LL_CONTENT_NONE] = {"null", 0x4A515D},
                                   [LL_CONTENT_PICTURE] = {"unscaled", COLOUR_SKY},
                                   [LL_CONTENT_SCALED] = {"scaled", COLOUR_ORANGE}};

static void draw_sequence(renderer *self, box area, const ll_status *status) {
    painter *paint = &self->paint;
    cut_top(&area, 8);
    box row = cut_top(&area, 22);
    if (status->sequence_length == 0) {
        paint_text(paint, row, (style){FONT_SMALL, INK_DIM}, "No field sequence");
        return;
    }
    const double each = fmin((row.w + 3) / status->sequence_length, 90);
    for (unsigned i = 0; i < status->sequence_length; i++) {
        const raster_key *kind = &steps[status->sequence[i] % IO_COUNT(steps)];
        const bool is_now = i == status->sequence_step;
        const box cell = {row.x + i * each, row.y, each - 3, row.h};
        const colour paper = is_now ? kind->shade : blend(PANEL, kind->shade, OPAQUE / 3);
        const style how = {FONT_SMALL, is_now ? ink_on(paper) : INK, ALIGN_CENTRE};
        paint_round(paint, cell, 4, paper);
        const bool is_spelt = text_width(paint, FONT_SMALL, "unscaled") + 4 < cell.w;
        if (is_spelt) {
            paint_text(paint, cell, how, "%s", kind->name);
        } else {
            paint_text(paint, cell, how, "%c", toupper(kind->name[0]));
        }
        if (is_now && !is_spelt) {
            const double middle = clamp(cell.x + cell.w / 2, row.x + 26, row.x + row.w - 26);
            paint_text(paint, (box){middle - 30, cell.y + cell.h + 9, 60, 14},
                       (style){FONT_SMALL, INK_SOFT, ALIGN_CENTRE}, "%s", kind->name);
        }
        if (is_now) {
            paint_triangle(paint, (box){cell.x + cell.w / 2 - 5, cell.y + cell.h + 3, 10, 6},
                           TO_TOP, INK_BRIGHT);
        }
    }
}

/* ---- Layout ---- */

typedef struct grid {
    unsigned columns, rows;
    unsigned stack; /* tiles in a cell, one above the other */
    double strip, aspect;
    double tile_width;
} grid;

/* Cells have the shape of the chosen channel's picture. */
static grid grid_of(const scene *shown, box area, unsigned columns, unsigned rows, unsigned stack,
                    double strip) {
    const double aspect = scene_aspect(shown, shown->channel);
    const double height = ((area.h + GAP) / rows - GAP - strip) / stack - CAPTION;
    const double width = fmin((area.w + GAP) / columns - GAP, height * aspect);
    return (grid){columns, rows, stack, strip, aspect, floor(fmax(width, 1))};
}

static box grid_cell(const grid *layout, box area, unsigned index) {
    const double width = layout->tile_width;
    const double height = layout->stack * (floor(width / layout->aspect) + CAPTION) + layout->strip;
    const box all =
        centred(area, layout->columns * (width + GAP) - GAP, layout->rows * (height + GAP) - GAP);
    const unsigned column = index % layout->columns, row = index / layout->columns;
    return (box){all.x + column * (width + GAP), all.y + row * (height + GAP), width, height};
}

static void draw_fields_apart(renderer *self, box area) {
    const scene *shown = self->scene;
    const bool scaled = scene_image(shown, shown->channel, false, 0).height == 0 &&
                        has_scaled(shown, shown->channel);
    const grid layout = grid_of(shown, area, 2, 1, 1, 0);
    for (unsigned i = 0; i < 2; i++) {
        draw_captioned(self, grid_cell(&layout, area, i), (tile){shown->channel, i + 1, scaled},
                       i ? "Field 2" : "Field 1");
    }
}

static void draw_channels(renderer *self, box area, unsigned field) {
    const scene *shown = self->scene;
    const unsigned count = shown->channel_count;
    unsigned stack = 1;
    double strip = 0;
    for (unsigned i = 0; i < count; i++) {
        const bool has_both =
            has_scaled(shown, i + 1) && scene_image(shown, i + 1, false, 0).height;
        strip = shown->channels[i].status.sequence_length > 0 ? STRIP : strip;
        stack = has_both || strip > 0 ? 2 : stack;
    }
    const grid wide = grid_of(shown, area, count, 1, stack, strip);
    const grid square = grid_of(shown, area, (count + 1) / 2, 2, stack, strip);
    const grid *layout = count > 2 && square.tile_width > wide.tile_width ? &square : &wide;
    for (unsigned i = 0; i < count; i++) {
        box cell = grid_cell(layout, area, i);
        for (unsigned level = 0; level < stack; level++) {
            const bool scaled = stack == 2 ? level == 1 : has_scaled(shown, i + 1);
            char name[48];
            if (count == 1 || level == 1) {
                snprintf(name, sizeof name, "%s", scaled ? "Scaled" : stack == 2 ? "Unscaled" : "");
            } else {
                snprintf(name, sizeof name, "%s %u%s", shown->model ? "Channel" : "Lane", i + 1,
                         scaled ? ", scaled" : "");
            }
            draw_captioned(self, cut_top(&cell, floor(cell.w / layout->aspect) + CAPTION),
                           (tile){i + 1, field, scaled}, name);
        }
        if (strip > 0) {
            draw_sequence(self, cell, &shown->channels[i].status);
        }
    }
}

void draw_picture(renderer *self, box area) {
    const weave chosen = self->viewer->weave;
    const button weaves[] = {
        {"Woven", ACT_WEAVE, WEAVE_BOTH, "Both fields, line by line (E)", chosen == WEAVE_BOTH},
        {"Field 1", ACT_WEAVE, WEAVE_FIELD_1, "Only field 1 (E)", chosen == WEAVE_FIELD_1},
        {"Field 2", ACT_WEAVE, WEAVE_FIELD_2, "Only field 2 (E)", chosen == WEAVE_FIELD_2},
        {"Both", ACT_WEAVE, WEAVE_APART, "The two side by side (E)", chosen == WEAVE_APART}};
    box header, inside = draw_panel(self, area, self->viewer->bare ? NULL : "Picture", &header);
    if (!self->viewer->bare) {
        zoom_buttons(self, &header);
        buttons_right(self, &header, weaves, IO_COUNT(weaves));
        paint_text(&self->paint, header, (style){FONT_SMALL, INK_SOFT}, "as a receiver shows it");
    }
    if (chosen == WEAVE_APART) {
        draw_fields_apart(self, inside);
    } else {
        draw_channels(self, inside, chosen);
    }
}
