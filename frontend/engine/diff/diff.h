/* linelock diff. */
#ifndef ENGINE_DIFF_DIFF_H
#define ENGINE_DIFF_DIFF_H

#include "frontend/engine/tool.h"
#include "frontend/formats/capture/capture.h"

extern const flag_spec diff_flags[];
#define DIFF_FLAG_GROUPS              \
    {                                 \
        {"Options", diff_flags}, {    \
            "Captures", capture_flags \
        }                             \
    }

/* Its operands are two captures, or one with --stamp. */
tool_function diff_tool;

#endif
