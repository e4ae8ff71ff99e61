/* The runs of a sweep: what the manuals leave open, and what goes wrong on real boards. */
#ifndef ENGINE_SWEEP_PLAN_H
#define ENGINE_SWEEP_PLAN_H

#include "frontend/base/flags.h"
#include "frontend/base/memory.h"

#include <linelock/types.h>

extern const flag_spec sweep_plan_flags[]; /* --only --wide --seeds */

/* What the plain run showed. */
typedef struct sweep_subject {
    const ll_model *models[LL_CHIPS_MAX];
    size_t model_count;
    bool can_delay;
    uint64_t transfers, clocks;
} sweep_subject;

/* Each is a value for --vary. Those of one parameter or fault follow each other. */
typedef IO_ARRAY(char *) sweep_plan;

sweep_plan sweep_make_plan(const sweep_subject *subject, const flag_set *arguments);
void sweep_free_plan(sweep_plan *plan);

#endif
