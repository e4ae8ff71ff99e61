/* The shape of a field, from the spans of a tap. */
#ifndef ENGINE_RUNNER_METER_H
#define ENGINE_RUNNER_METER_H

#include "frontend/engine/vector/vector.h"

/* Each measure has the least and the most seen; a count has them equal. All zero is empty. */
typedef struct field_meter {
    ll_place start;
    ll_content content;
    vec_range measures[VEC_MEASURES];
} field_meter;

/* Whether a new field has begun between one line and the next. */
bool field_follows(const ll_place *last, const ll_place *next);

/* Takes a span that begins a line. */
void meter_add_line(field_meter *meter, const ll_span *span, bool second_lane);
/* Takes what a receiver makes of a line with timing codes. */
void meter_add_coded_line(field_meter *meter, bool blanked, unsigned pixels);

#endif
