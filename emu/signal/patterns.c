#include "emu/signal/patterns.h"

#include "emu/support/support.h"

#include <stdlib.h>
#include <string.h>

enum { BAR_COUNT = 8, BAR_PIXELS = LL_ACTIVE_PIXELS / BAR_COUNT };

/* White, then yellow to blue at 75 %, then black, by the equations of BT.601. */
static const uint8_t bars[BAR_COUNT][3] = {
    {235, 128, 128}, {162, 44, 142}, {131, 156, 44}, {112, 72, 58},
    {84, 184, 198},  {65, 100, 212}, {35, 212, 114}, {16, 128, 128},
};
static const uint8_t *const white = bars[0];
static const uint8_t *const black = bars[BAR_COUNT - 1];

const char *ll_pattern_name(ll_pattern pattern) {
    static const char *const names[LL_PATTERN_COUNT] = {"bars",  "ramp",      "moving",    "flat",
                                                        "stamp", "ramp-down", "zone-plate"};
    return (unsigned)pattern < LL_PATTERN_COUNT ? names[pattern] : NULL;
}

/* With constant lengths, compilers would use string instructions, which are slow to start. */
LL_NOINLINE void ll_row_fill(ll_row_buffer *row, size_t first, size_t end,
                             const uint8_t colour[3]) {
    memset(row->y + first, colour[0], end - first);
    memset(row->cb + first / 2, colour[1], end / 2 - first / 2);
    memset(row->cr + first / 2, colour[2], end / 2 - first / 2);
}

ll_row_planes ll_row_black(ll_row_buffer *row) {
    ll_row_fill(row, 0, LL_ACTIVE_PIXELS, black);
    return ll_row_planes_of(row);
}

static uint8_t ramp_level(int32_t step, int32_t last_step) {
    return (uint8_t)(LL_BLACK + ((LL_WHITE - LL_BLACK) * step + last_step / 2) / last_step);
}

static void draw_bars(ll_row_buffer *row) {
    for (size_t i = 0; i < BAR_COUNT; i++) {
        ll_row_fill(row, i * BAR_PIXELS, (i + 1) * BAR_PIXELS, bars[i]);
    }
}

static void draw_ramp(ll_row_buffer *row) {
    (void)ll_row_black(row);
    for (int32_t x = 0; x < LL_ACTIVE_PIXELS; x++) {
        row->y[x] = ramp_level(x, LL_ACTIVE_PIXELS - 1);
    }
}

/* Goes from 0 to `span` and back. */
static int32_t bounce(uint64_t steps, int32_t span) {
    const int32_t position = (int32_t)(steps % (uint64_t)(2 * span));
    return position <= span ? position : 2 * span - position;
}

enum { SLIDE_PIXELS = 2, BOX = 96, BORDER = 12, BOX_PIXELS = 8, BOX_ROWS = 4 };
enum { BESIDE_BOX, ON_BORDER, INSIDE_BOX };

static int32_t box_band(const ll_pattern_place *place, uint64_t fields) {
    const int32_t in_box = place->row - bounce(fields * BOX_ROWS, place->rows - BOX);
    if (in_box < 0 || in_box >= BOX) {
        return BESIDE_BOX;
    }
    return in_box < BORDER || in_box >= BOX - BORDER ? ON_BORDER : INSIDE_BOX;
}

/* Bars that slide to the right, behind a box that bounces. Both move in every field. */
static void draw_moving(uint64_t fields, int32_t band, ll_row_buffer *row) {
    const size_t slide = (size_t)(fields * SLIDE_PIXELS % LL_ACTIVE_PIXELS);
    for (size_t x = 0; x < LL_ACTIVE_PIXELS;) {
        const size_t in_bars = (x + LL_ACTIVE_PIXELS - slide) % LL_ACTIVE_PIXELS;
        const size_t bar_end = x + BAR_PIXELS - in_bars % BAR_PIXELS;
        const size_t end = bar_end < LL_ACTIVE_PIXELS ? bar_end : LL_ACTIVE_PIXELS;
        ll_row_fill(row, x, end, bars[in_bars / BAR_PIXELS]);
        x = end;
    }
    const size_t left = (size_t)bounce(fields * BOX_PIXELS, LL_ACTIVE_PIXELS - BOX);
    if (band != BESIDE_BOX) {
        ll_row_fill(row, left, left + BOX, black);
    }
    if (band == INSIDE_BOX) {
        ll_row_fill(row, left + BORDER, left + BOX - BORDER, white);
    }
}

/* The frequency grows with the radius and reaches half the pixel rate at the left and right. */
static void draw_zone_plate(int32_t dy, uint8_t *luma) {
    enum { CENTRE = LL_ACTIVE_PIXELS / 2, GREY = 126, SWING = 100 };
    const uint32_t phase_per_square = UINT32_MAX / (4 * CENTRE);
    for (int32_t x = 0; x < LL_ACTIVE_PIXELS; x++) {
        const uint32_t square = (uint32_t)((x - CENTRE) * (x - CENTRE) + dy * dy);
        luma[x] = (uint8_t)((GREY * 32768 + SWING * ll_cosine(square * phase_per_square)) >> 15);
    }
}

static const uint8_t *zone_plate_luma(const ll_pattern_place *place, ll_pattern_cache *cache) {
    const int32_t dy = abs(place->row - place->rows / 2);
    ll_zone_plate *plate = cache->zone_plate;
    if (!plate || dy >= LL_ZONE_PLATE_ROWS) {
        draw_zone_plate(dy, cache->row.y);
        return cache->row.y;
    }
    if (!plate->is_drawn[dy]) {
        draw_zone_plate(dy, plate->rows[dy]);
        plate->is_drawn[dy] = true;
    }
    return plate->rows[dy];
}

static ll_pattern_key key_of(const ll_signal *signal, const ll_pattern_place *place) {
    const uint64_t fields = 2 * place->frame + place->field;
    ll_pattern_key key = {.rows = (uint16_t)place->rows, .pattern = (uint16_t)signal->pattern};
    if (signal->pattern == LL_PATTERN_MOVING) {
        key.variant = fields;
        key.band = box_band(place, fields);
    } else if (signal->pattern == LL_PATTERN_STAMP) {
        key.variant = fields;
        key.band = ll_stamp_band(place);
    } else if (signal->pattern == LL_PATTERN_FLAT) {
        key.variant =
            (uint32_t)(signal->colour[0] << 16 | signal->colour[1] << 8 | signal->colour[2]);
    } else if (signal->pattern == LL_PATTERN_RAMP_DOWN) {
        key.band = ramp_level(place->row, place->rows - 1);
    }
    return key;
}

/* Draws what the rows with the cache's key share. */
LL_NOINLINE static void draw_row(const ll_signal *signal, const ll_pattern_place *place,
                                 ll_pattern_cache *cache) {
    ll_row_buffer *row = &cache->row;
    switch (signal->pattern) {
    case LL_PATTERN_BARS:
        draw_bars(row);
        break;
    case LL_PATTERN_RAMP:
        draw_ramp(row);
        break;
    case LL_PATTERN_MOVING:
        draw_moving(cache->key.variant, cache->key.band, row);
        break;
    case LL_PATTERN_FLAT:
        ll_row_fill(row, 0, LL_ACTIVE_PIXELS, signal->colour);
        break;
    case LL_PATTERN_STAMP:
        ll_stamp_draw_panel(place, row);
        cache->stamp_cells = 0;
        break;
    case LL_PATTERN_RAMP_DOWN:
        ll_row_fill(row, 0, LL_ACTIVE_PIXELS,
                    (const uint8_t[]){(uint8_t)cache->key.band, LL_NO_COLOUR, LL_NO_COLOUR});
        break;
    case LL_PATTERN_ZONE_PLATE:
        (void)ll_row_black(row);
        break;
    }
}

ll_row_planes ll_pattern_row(const ll_signal *signal, const ll_pattern_place *place,
                             ll_pattern_cache *cache) {
    const ll_pattern_key key = key_of(signal, place);
    if (key.variant != cache->key.variant || key.band != cache->key.band ||
        key.rows != cache->key.rows || key.pattern != cache->key.pattern) {
        cache->key = key;
        draw_row(signal, place, cache);
    }
    const uint8_t *luma = cache->row.y;
    if (signal->pattern == LL_PATTERN_STAMP) {
        cache->stamp_cells = ll_stamp_draw_cells(place, cache->stamp_cells, &cache->row);
    } else if (signal->pattern == LL_PATTERN_ZONE_PLATE) {
        luma = zone_plate_luma(place, cache);
    }
    return (ll_row_planes){luma, cache->row.cb, cache->row.cr};
}
