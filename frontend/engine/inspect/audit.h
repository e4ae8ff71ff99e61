/* Judges a stream as a whole. The library's reader finds what is out of step with its surroundings;
 * a fault that repeats on every line or frame looks to it like a chip's quirk. The audit gathers
 * those quirks, and excuses them only if one chip can send them all. It also finds a picture or
 * codes that are absent or stop, and wrong blanking. */
#ifndef ENGINE_INSPECT_AUDIT_H
#define ENGINE_INSPECT_AUDIT_H

#include "frontend/base/error.h"

#include <linelock/stream.h>

enum { QUIRK_COUNT = 11, AUDIT_TEXT_BYTES = 200 };

typedef struct sighting {
    ll_stream_place place;
    char text[AUDIT_TEXT_BYTES];
} sighting;

typedef struct quirk_record {
    unsigned quirks;
    sighting first[QUIRK_COUNT]; /* by the number of the bit */
} quirk_record;

/* Lines in a row without codes. */
typedef struct code_gap {
    ll_stream_place place;
    uint64_t lines, floating_lines; /* those that are all 00h */
    bool begins_field, in_blanking, follows_narrow_line;
    bool has_fault;
    bool lacks_eav; /* the first line goes on past its place, and does not float */
} code_gap;

typedef void audit_reporter(void *user, const char *id, ll_stream_place place, const char *text);

/* Starts as {report, user}. */
typedef struct stream_audit {
    audit_reporter *report;
    void *user;
    bool has_discrete_syncs; /* so BT.656's blanking is not due */

    quirk_record shown;
    uint64_t silent_senders; /* a bit for each dialect that cannot have sent the packets */
    unsigned floats;         /* times that the port floated, after the first codes */
    ll_stream_place first_float;

    /* The present field, whose quirks count only if it has no fault: */
    bool has_fault;
    unsigned zeroed_lines, blanked_lines, blanked_gap_lines;
    ll_stream_place first_zeroed, first_blanked_gap;
    unsigned falls; /* of V */
    ll_stream_place last_fall;

    uint64_t whole_fields, split_fields; /* those in which V falls more than once */
    ll_stream_place first_split;
    ll_stream_field earlier[2][2]; /* the last two sound fields of each F, the older first */

    code_gap gap;
    bool has_resumed;                         /* after a field without picture */
    bool was_narrow, was_zeroed, was_blanked; /* the last line */
    bool was_unsound;                         /* this one: the reader has reported it */
    ll_stream_place first_cut;
    ll_stream_field last_field;
    bool last_began_at_v;
    unsigned progressive_lines; /* of the field before the last, if it was progressive */
    unsigned cut_lines;         /* in a row, that have lost or gained pixels */
    uint64_t lines, picture_lines, lines_without_picture;
    ll_stream_place first_place, picture_end;
    unsigned frame_lines;
    uint32_t line_bytes;
} stream_audit;

/* As the reader's callbacks come. */
void audit_fault(stream_audit *self, const ll_stream_fault *fault);
void audit_line(stream_audit *self, const ll_stream_line *line);
void audit_field(stream_audit *self, const ll_stream_field *field);
/* Drops the quirks so far, as those of a decoder that had not locked. */
void audit_forget(stream_audit *self);
void audit_finish(stream_audit *self, bool has_second_stream);

/* The id of the fault that a quirk is where it is not excused. */
const char *audit_fault_id(ll_quirk quirk);

#endif
