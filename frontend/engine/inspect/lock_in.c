#include "frontend/engine/inspect/lock_in.h"

enum {
    LINES_OFF_MIN = 8,
    SOUND_FIELDS_MAX = 6,
    SEEK_LINES = 24,
    UNSETTLED_FIELDS_MAX = 16,
    PULL_BYTES = 64
};

/* Lines are cut by a fixed amount while they are pulled in. */
static bool has_pulled_lines(const ll_stream_field *field) {
    return field->shortest_line == 1728 - PULL_BYTES || field->shortest_line == 1716 - PULL_BYTES;
}

/* The standard may change on the way, so in the first field of all either raster will do. That is a
 * few lines shorter still, since the port is enabled within it. */
static bool is_seeking(const ll_stream_field *field) {
    static const unsigned field_lines[] = {312, 262};
    const unsigned slack = field->place.field_index <= 1 ? LINES_OFF_MIN : 0;
    for (size_t i = 0; i < sizeof field_lines / sizeof *field_lines; i++) {
        const unsigned due = field_lines[i] - SEEK_LINES;
        const bool may_be =
            field->place.field_index <= 1 || field_lines[i] == field->frame_lines / 2U;
        if (may_be && field->lines + slack >= due && field->lines <= due + 1) {
            return true;
        }
    }
    return has_pulled_lines(field);
}

/* Odd fields count right after a floating port, or else if at least two come before any sound one.
 */
bool lock_in_add(lock_in *self, const ll_stream_field *field, bool opened_floating) {
    const bool follows_odd = self->last_was_odd && (opened_floating || self->odd_fields >= 2);
    self->is_settling = follows_odd && !field->whole;
    if (follows_odd) {
        self->end_offset = field->place.offset;
    }
    const unsigned usual = field->frame_lines / 2U;
    const bool is_odd =
        field->lines + LINES_OFF_MIN < usual || field->lines > usual + LINES_OFF_MIN;
    const bool was_odd = self->last_was_odd;
    self->last_was_odd =
        ((field->whole && is_odd) || (field->place.field_index == 0 && has_pulled_lines(field))) &&
        field->place.field_index < LOCK_IN_FIELDS_MAX &&
        self->sound_fields < (opened_floating ? SOUND_FIELDS_MAX : 1);
    self->odd_fields += self->last_was_odd;
    self->has_run |= self->last_was_odd && (was_odd || has_pulled_lines(field));
    self->seeking_fields += self->last_was_odd && is_seeking(field);
    self->has_changed_standard |= self->frame_lines != 0 &&
                                  field->frame_lines != self->frame_lines &&
                                  (follows_odd || self->last_was_odd);
    self->frame_lines = field->frame_lines;
    self->has_settled = !self->last_was_odd && (self->has_settled || (field->whole && !is_odd));
    self->sound_fields += field->whole && !is_odd && self->sound_fields < SOUND_FIELDS_MAX;
    return follows_odd;
}

/* Fields that never come right are a fault, unless the capture ends too soon after the port was
 * enabled to tell, and they are still seeking. */
uint64_t lock_in_end(const lock_in *self, bool opened_floating, uint64_t field_count) {
    const bool looks_so =
        (self->seeking_fields > 0 && 3 * self->seeking_fields >= self->odd_fields) ||
        (self->has_changed_standard && self->has_settled);
    if (looks_so && self->has_settled && self->has_run && self->odd_fields >= 2) {
        return self->end_offset;
    }
    if (!looks_so || self->has_settled || !opened_floating || field_count > UNSETTLED_FIELDS_MAX) {
        return 0;
    }
    return self->is_settling ? UINT64_MAX : self->end_offset;
}
