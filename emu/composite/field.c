#include "emu/composite/field.h"

#include "emu/composite/phasor.h"

enum {
    SYNC_HALVES = 4, /* of broad pulses make a vertical sync */
    FIELD_LINES_LEAST = 150,
    FIELD_LINES_MOST = 425,
    HITS_TO_LOCK = 3,
    HITS_MOST = 4,
};

/* The line on which a field's vertical sync is recognised. */
static unsigned sync_line(const ll_raster *raster, unsigned field) {
    return raster->field_line[field] + 1U + field;
}

static unsigned following(const ll_raster *raster, unsigned line) {
    return line >= raster->lines ? 1 : line + 1;
}

static int32_t lines_from(const ll_raster *raster, unsigned from, unsigned to) {
    return (int32_t)((to + raster->lines - from) % raster->lines);
}

/* The field that begins, or -1. Field 1's broad pulses start with a line, field 2's half way. */
static int detect_sync(ll_fields *fields, const bool broad[2]) {
    int field = -1;
    for (int half = 0; half < 2; half++) {
        fields->broad_halves =
            (uint8_t)(broad[half] ? ll_min(fields->broad_halves + 1, SYNC_HALVES + 1) : 0);
        field = fields->broad_halves == SYNC_HALVES ? 1 - half : field;
    }
    return fields->has_sync && fields->lines < FIELD_LINES_LEAST ? -1 : field;
}

static void score(ll_fields *fields, bool is_hit, bool fast_lock) {
    fields->hits = (uint8_t)ll_clamp(fields->hits + (is_hit ? 1 : -1), 0, HITS_MOST);
    fields->locked = fields->hits >= (fields->locked || (fast_lock && is_hit) ? 1 : HITS_TO_LOCK);
}

static void begin_field(ll_fields *fields, unsigned field) {
    fields->lengths[1] = fields->lengths[0];
    fields->lengths[0] = fields->has_sync ? fields->lines : 0;
    fields->is_progressive = fields->has_sync && field == fields->field;
    fields->has_sync = true;
    fields->field = (uint8_t)field;
    fields->lines = 0;
}

/* A length that is not the standard's is expected again once it has come twice. */
static int32_t expected_length(const ll_fields *fields, const ll_raster *raster) {
    if (fields->lengths[1] != 0 && ll_magnitude(fields->lengths[0] - fields->lengths[1]) <= 1) {
        return fields->lengths[fields->is_progressive ? 0 : 1];
    }
    return fields->is_progressive ? raster->lines / 2
                                  : lines_from(raster, sync_line(raster, fields->field),
                                               sync_line(raster, 1U - fields->field));
}

static unsigned steer(const ll_fields *fields, const ll_raster *raster, unsigned line) {
    const unsigned field = fields->is_progressive ? 0 : 1U - fields->field;
    const int32_t left = expected_length(fields, raster) - fields->lines - 1; /* after the next */
    unsigned blanking = following(raster, raster->last_active_line[1 - field]);
    int32_t needed = lines_from(raster, blanking, sync_line(raster, field));
    if (fields->is_progressive) {
        /* Field 1 leads into itself from the middle of the frame. */
        const unsigned middle = raster->lines / 2U;
        if (line == middle && (ll_raster_is_blanked(raster, line) || left <= needed)) {
            return 1;
        }
        if (raster->last_active_line[0] < middle) {
            blanking = raster->last_active_line[0] + 1U;
            needed = (int32_t)(middle - blanking + sync_line(raster, 0));
        }
    }
    if (ll_raster_is_blanked(raster, line) || left < needed) {
        return following(raster, line);
    }
    if (left == needed) {
        return blanking;
    }
    return line == raster->last_active_line[ll_raster_field(raster, line)] ? line : line + 1;
}

unsigned ll_fields_next_line(ll_fields *fields, const bool broad[2], const ll_raster *raster,
                             unsigned line, bool steers, bool fast_lock) {
    fields->lines++;
    const int field = detect_sync(fields, broad);
    if (field >= 0) {
        begin_field(fields, (unsigned)field);
        /* Without interlace every field is a field 1, wherever in the line its sync begins. */
        const unsigned raster_field = fields->is_progressive ? 0 : (unsigned)field;
        score(fields, steers && line == sync_line(raster, raster_field), fast_lock);
    } else if (fields->lines >= FIELD_LINES_MOST) {
        score(fields, false, fast_lock);
        *fields = (ll_fields){
            .broad_halves = fields->broad_halves, .hits = fields->hits, .locked = fields->locked};
    }
    fields->locked &= steers;
    return steers && fields->has_sync ? steer(fields, raster, line) : following(raster, line);
}

void ll_fields_slip(ll_fields *fields, int32_t lines) {
    fields->lines = (uint16_t)ll_clamp(fields->lines + lines, 0, FIELD_LINES_MOST);
}

unsigned ll_fields_frame_lines(const ll_fields *fields) {
    return fields->lengths[1] != 0 && fields->lengths[0] != 0
               ? (unsigned)fields->lengths[0] + fields->lengths[1]
               : 0;
}

void ll_fields_state(ll_state *state, ll_fields *fields) {
    LL_STATE_RANGE(state, "broad_halves", fields->broad_halves, 0, SYNC_HALVES + 1);
    LL_STATE_BOOL(state, "has_sync", fields->has_sync);
    LL_STATE_RANGE(state, "field", fields->field, 0, 1);
    LL_STATE_BOOL(state, "is_progressive", fields->is_progressive);
    LL_STATE_RANGE(state, "lines", fields->lines, 0, FIELD_LINES_MOST);
    LL_STATE_ARRAY_RANGE(state, "lengths", fields->lengths, 0, FIELD_LINES_MOST + 1);
    LL_STATE_RANGE(state, "hits", fields->hits, 0, HITS_MOST);
    LL_STATE_BOOL(state, "locked", fields->locked);
}
