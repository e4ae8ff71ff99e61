/* The guest's three streams besides its devices: the kernel's console, the script's output, and
 * the commands of its `rig` program. The device of each protocol is a `guest_channels *const *`. */
#ifndef BRIDGES_KERNEL_CHANNELS_H
#define BRIDGES_KERNEL_CHANNELS_H

#include "frontend/bridges/live/server.h"

typedef struct guest_channels {
    FILE *log;    /* for the kernel's lines */
    FILE *output; /* for the script's */
    int64_t last_output_ns;
    bool has_status;
    int status; /* the script's */
} guest_channels;

extern const guest_protocol console_protocol, output_protocol, control_protocol;

#endif
