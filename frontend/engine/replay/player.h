/* Does again what a bus log did, and compares the chip's answers with the log's. */
#ifndef ENGINE_REPLAY_PLAYER_H
#define ENGINE_REPLAY_PLAYER_H

#include "frontend/engine/rig/rig.h"
#include "frontend/formats/bus_log/bus_log.h"

enum { REPLAY_DIFFERENCES_MAX = 10000 }; /* that are kept */

typedef struct replay_difference {
    size_t line;
    bool is_acknowledge; /* then `logged` and `got` are 1 for an ACK */
    uint8_t subaddress, logged, got;
} replay_difference;

typedef struct replay_tally {
    size_t transfers;
    size_t compared, differing;              /* answers: reads and acknowledges */
    size_t foreign;                          /* transfers to other devices, which are left out */
    IO_ARRAY(replay_difference) differences; /* the caller frees the items */
} replay_tally;

/* Prints each access with its meaning, and each difference, to `stream`. Then runs on until the
 * chip has had time to lock, so that the report shows where the log leaves it. */
bool replay_play(const bus_log *log, const char *name, ll_rig *rig, FILE *stream,
                 replay_tally *tally, io_error *error);

#endif
