/* linelock inspect. */
#ifndef ENGINE_INSPECT_INSPECT_H
#define ENGINE_INSPECT_INSPECT_H

#include "frontend/engine/tool.h"
#include "frontend/formats/capture/capture.h"

extern const flag_spec inspect_report_flags[], inspect_extract_flags[];
#define INSPECT_FLAG_GROUPS                                                        \
    {                                                                              \
        {"Report", inspect_report_flags}, {"Extracting", inspect_extract_flags}, { \
            "Capture", capture_flags                                               \
        }                                                                          \
    }

/* Its one operand is the capture. */
tool_function inspect_tool;

#endif
