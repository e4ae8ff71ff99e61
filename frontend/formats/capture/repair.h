/* What may have happened to a stream on its way into a capture, and how to undo it. */
#ifndef FORMATS_CAPTURE_REPAIR_H
#define FORMATS_CAPTURE_REPAIR_H

#include "frontend/base/memory.h"
#include "frontend/formats/capture/clock_recovery.h"

#include <linelock/stream.h>

typedef enum repair_kind {
    REPAIR_NONE,
    REPAIR_WIRES,       /* bit i arrived as bit `wires[i]`, inverted where `mask` has a 1 */
    REPAIR_LATE_BITS,   /* those in `mask` arrive a byte late */
    REPAIR_WORD_ORDER,  /* byte i of a word arrived as byte i ^ `mask`; a word begins at `place` */
    REPAIR_STRAY_BYTES, /* `count` of them before byte `place` of each code */
    REPAIR_SHORT_CODES, /* FF 00 XY */
    REPAIR_TEXT_MODE,   /* 0Dh was put before each 0Ah */
    REPAIR_CLOCK,       /* the bytes were sampled on another clock, `clock` */
    REPAIR_BLANKING,    /* a line has only `count` bytes of picture and the codes in `mask` */
} repair_kind;

enum { REPAIR_KEPT_SAV = 1, REPAIR_KEPT_EAV = 2 };

/* All zero changes nothing. */
typedef struct repair {
    repair_kind kind;
    uint8_t wires[8], mask;
    unsigned place, count;
    unsigned line_bytes; /* that REPAIR_BLANKING fills lines up to */
    recovered_clock clock;
    ll_wiring lanes; /* only its `repeats` and `interleaved`, which the reader sees to */
} repair;

/* Whether offsets in the repaired stream are not the capture's. */
bool repair_moves_bytes(const repair *self);
/* Adds the mistake in words; nothing for none. */
void repair_describe(const repair *self, io_buffer *text);

/* Starts as {repair}. */
typedef struct repairer {
    repair how;
    io_buffer waiting; /* for the bytes after them */
    uint64_t position; /* of the first of those */
    uint8_t last;
    io_buffer repaired;
} repairer;

/* Gives the next bytes of the repaired stream, which last until the next call. */
const uint8_t *repairer_run(repairer *self, const uint8_t *bytes, size_t *count, bool is_last);
void repairer_free(repairer *self);

#endif
