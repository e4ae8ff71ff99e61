/* Which of the blocks in vectors/setup.json make a chip slice an input's VBI data. */
#ifndef ENGINE_FLAGS_SLICER_H
#define ENGINE_FLAGS_SLICER_H

#include "frontend/engine/vector/vector.h"

/* A list of block names, in the order in which to use them; empty if the chip can slice none of
 * those services. `entries` is an input's `vbi`. The caller deletes the list. */
cJSON *slicer_blocks(const ll_model *model, const cJSON *entries, ll_standard standard);

#endif
