/* Streams built from the tables of BT.656 and the manuals, with none of the library's code, and a
 * record of what the reader makes of them. */
#ifndef TESTS_SUPPORT_SYNTHETIC_H
#define TESTS_SUPPORT_SYNTHETIC_H

#include "frontend/base/memory.h"
#include "tests/support/test.h"

#include <linelock/stream.h>

enum { PAL_LINE = 1728, PAL_FRAME = 625 * PAL_LINE, ACTIVE = 1440, PAL_SAV = 284 };

typedef struct line_plan {
    unsigned frame_lines, line, field_index;
    uint8_t eav, sav; /* XY */
    bool has_codes;   /* the SAV, and the EAV after it */
    unsigned width;   /* bytes after the SAV; the EAV follows at once */
    int extra_blanking;
    int fill;       /* of the rest of the active part; -1 for blanking */
    bool is_filled; /* and of the width too */
    const uint8_t *packet;
    size_t packet_length;
    bool packet_after_sav;
} line_plan;

/* Changes the standard's plan for a line. */
typedef void line_planner(line_plan *plan);

typedef struct stream {
    uint8_t *bytes;
    size_t count;
} stream;

/* From line 1. `planner` may be NULL. The caller frees the bytes. */
stream synthesise(unsigned frame_lines, unsigned frames, line_planner *planner);

/* XY from BT.656 table 3. */
uint8_t standard_code(bool f, bool v, bool h);

/* SLES209E p.14: "94 2C" sliced from line 21. */
extern const uint8_t caption_packet[12];

typedef struct seen_fault {
    ll_stream_fault_kind kind;
    ll_stream_place place;
    char text[200];
} seen_fault;

typedef struct reading {
    IO_ARRAY(ll_stream_line) lines; /* without their pointers */
    IO_ARRAY(ll_stream_field) fields;
    IO_ARRAY(ll_packet) packets;
    IO_ARRAY(seen_fault) faults;
} reading;

/* Pushes pieces of `piece` bytes; 0 for all at once. The callbacks of `options` are replaced. */
reading read_with(ll_reader_options options, const uint8_t *bytes, size_t count, size_t piece);
/* `chip` may be NULL. */
reading read_stream(const char *chip, stream in);
void reading_free(reading *seen);

/* Fails with the first one. */
void assert_no_faults(const reading *seen);

#endif
