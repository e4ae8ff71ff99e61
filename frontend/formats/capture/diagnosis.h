/* Finds what is wrong with a capture as a whole. A cause is named only if undoing it makes the
 * timing codes and the blanking right, which is tried on a frame or more. */
#ifndef FORMATS_CAPTURE_DIAGNOSIS_H
#define FORMATS_CAPTURE_DIAGNOSIS_H

#include "frontend/formats/capture/repair.h"

enum { CAUSE_BYTES = 900 };

typedef struct diagnosis {
    bool has_lines;          /* once it is repaired */
    bool loses_bits;         /* so that there is no repair */
    size_t skipped_codes;    /* invalid ones before the first valid one, that no repair mends */
    repair how;              /* the likeliest of those that fit */
    char cause[CAUSE_BYTES]; /* all of those, in words; empty for a plain capture */
} diagnosis;

/* Whether there are timing codes, and all of them and the blanking after them are as they should
 * be. */
bool capture_is_plain(const uint8_t *bytes, size_t count);
diagnosis diagnose(const uint8_t *bytes, size_t count);

/* Whether a line's horizontal blanking is 80h and 10h by turns, but for packets; else where it is
 * not. */
bool blanking_is_sound(const ll_stream_line *line, size_t *index);

/* ---- suspects.c ---- */

typedef IO_ARRAY(repair) repair_list;

/* Adds the repairs that are worth trying, the likeliest first. `lanes` is how the bytes repeat. */
void suspect_wires(const uint8_t *bytes, size_t count, ll_wiring lanes, repair_list *list);
void suspect_bytes(const uint8_t *bytes, size_t count, repair_list *list);
/* Adds in words which bits are lost, if the codes are right but for those. */
void describe_lost_bits(const uint8_t *bytes, size_t count, io_buffer *text);
/* Adds in words any two bits that are always alike. */
void describe_tied_bits(const uint8_t *bytes, size_t count, io_buffer *text);

#endif
