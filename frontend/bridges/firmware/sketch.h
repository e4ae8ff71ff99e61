/* linelock sketch: what the Arduino IDE does to a sketch before it compiles it. */
#ifndef FIRMWARE_SKETCH_H
#define FIRMWARE_SKETCH_H

#include "frontend/engine/tool.h"

/* Its operands are the sketch's files. */
tool_function sketch_tool;

#endif
