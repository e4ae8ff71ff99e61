/* linelock sweep: a program on a rig, run again with each change of a plan. */
#ifndef ENGINE_SWEEP_SWEEP_H
#define ENGINE_SWEEP_SWEEP_H

#include "frontend/engine/sweep/plan.h"
#include "frontend/engine/tool.h"

extern const flag_spec sweep_flags[];

/* Its operands are the program and its arguments. */
tool_function sweep_tool;

#endif
