/* The field detector, and the flywheel that numbers the lines.
 *
 * A vertical sync is known only once it has come, so the raster is steered towards the next one:
 * the picture ends early or its last line repeats, until blanking starts at the right time. */
#ifndef LL_COMPOSITE_FIELD_H
#define LL_COMPOSITE_FIELD_H

#include "emu/raster/raster.h"
#include "emu/snapshot/state.h"

typedef struct ll_fields {
    uint8_t broad_halves; /* half lines in a row with a broad pulse */
    bool has_sync;        /* the members below count from one */
    uint8_t field;        /* that it began, from 0 */
    bool is_progressive;  /* so did the one before */
    uint16_t lines;       /* since then */
    uint16_t lengths[2];  /* of the last field and the one before; 0 if not known */
    uint8_t hits;         /* up for each sync that comes where the raster has it, else down */
    bool locked;
} ll_fields;

/* Takes the pulses of the raster's line `line`, and returns the number of the next. The raster runs
 * free unless `steers`. */
unsigned ll_fields_next_line(ll_fields *fields, const bool broad[2], const ll_raster *raster,
                             unsigned line, bool steers, bool fast_lock);

/* Counts lines of the input that were passed over, or uncounts those that were read twice. */
void ll_fields_slip(ll_fields *fields, int32_t lines);

/* In the last frame; 0 if not known. */
unsigned ll_fields_frame_lines(const ll_fields *fields);

void ll_fields_state(ll_state *state, ll_fields *fields);

#endif
