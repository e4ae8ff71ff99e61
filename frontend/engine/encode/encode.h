/* linelock encode: a signal as a file of samples. */
#ifndef ENGINE_ENCODE_ENCODE_H
#define ENGINE_ENCODE_ENCODE_H

#include "frontend/engine/tool.h"

extern const flag_spec encode_signal_flags[], encode_file_flags[];
tool_function encode_tool;

#endif
