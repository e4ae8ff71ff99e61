/* Where to cut a short capture so that it can repeat without a break in its syncs. */
#ifndef FORMATS_SAMPLES_LOOP_H
#define FORMATS_SAMPLES_LOOP_H

#include "frontend/formats/samples/rate_change.h"

#include <stdbool.h>

/* As many whole frames as `total` samples hold. Less than a frame gives the whole lines of one
 * field, which then repeat without interlace, and less than a field gives 0. */
uint64_t loop_length(rate_change_source *source, void *user, uint64_t total, double line_samples,
                     bool is_525);

#endif
