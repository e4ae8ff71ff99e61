/* What `inspect` learns of a capture. Totals cover all of it; lists stop at a limit, so that memory
 * does not grow with its length. */
#ifndef ENGINE_INSPECT_FINDINGS_H
#define ENGINE_INSPECT_FINDINGS_H

#include "frontend/base/memory.h"
#include "frontend/engine/inspect/audit.h"
#include "frontend/engine/inspect/lock_in.h"
#include "frontend/formats/capture/feed.h"
#include "frontend/formats/output/output.h"
#include "frontend/formats/vbi/words.h"

enum {
    PACKET_KINDS = LL_PACKET_UNKNOWN + 1,
    SHAPES_MAX = 24,
    DIALECTS_MAX = 8,
    SEQUENCE_FIELDS = 64,
    OUTPUTS_MAX = 8,
};

typedef struct found_fault {
    const char *id;
    ll_stream_place place;
    unsigned lane;
    uint64_t order;
    bool is_early;    /* and of a kind that lock-in causes */
    bool before_lock; /* it was caused so, and is no fault */
    char *text;
} found_fault;

typedef struct fault_total {
    const char *id;
    uint64_t count;
} fault_total;

typedef struct found_packet {
    ll_stream_place place;
    const ll_dialect *dialect;
    ll_packet_kind kind;
    ll_service service;
    uint32_t length;
    uint16_t source_line;
    uint8_t did, count, matches;
    bool intact, error_flag;
    uint8_t data[LL_VBI_BYTES_MAX];
} found_packet;

/* Whole fields that are alike. */
typedef struct field_shape {
    ll_stream_field field; /* the first, with the extremes of all their line lengths */
    uint64_t count;
} field_shape;

typedef struct findings findings;

/* A stream, or one of the two in a 54 MHz capture. */
typedef struct lane_findings {
    findings *all;
    unsigned index;
    uint64_t lines, first_offset;
    uint64_t end_of_codes;          /* the offset after the last line that has any */
    uint16_t frame_lines, revision; /* the latest that were seen */
    uint32_t line_bytes;
    bool opens_with_sav;

    uint64_t field_count, whole_fields;
    IO_ARRAY(ll_stream_field) fields;
    field_shape shapes[SHAPES_MAX];
    size_t shape_count;
    uint64_t other_shapes;
    ll_content recent[SEQUENCE_FIELDS]; /* of whole fields, by their count */

    uint64_t packet_count, packet_kinds[PACKET_KINDS];
    IO_ARRAY(found_packet) packets;
    const ll_dialect *dialects[DIALECTS_MAX];
    uint64_t marker_dids[256];
    vbi_digest *digest;

    stream_audit audit;
    lock_in settling;
    uint64_t settled_offset; /* where lock-in ends, or 0 */
} lane_findings;

typedef struct findings_options {
    const ll_dialect *dialect; /* a chip's, or the standard's; or NULL */
    size_t limit;              /* of each list */
    bool strict;               /* lock-in and a floating port count as faults */
    bool lists_packets;
    FILE *progress;       /* or NULL */
    output_stream stream; /* that the outputs take */
    output *outputs[OUTPUTS_MAX];
    size_t output_count;
} findings_options;

struct findings {
    findings_options options;
    feed *source;
    lane_findings lanes[FEED_LANES_MAX];
    IO_ARRAY(found_fault) faults; /* in order of offset, once it has ended */
    uint64_t fault_count;
    IO_ARRAY(fault_total) totals; /* by id, in the order first met */
    uint64_t early_faults;
    uint64_t before_lock; /* timing faults that are put down to lock-in */
    bool is_foreign;      /* it has no timing codes, and does not look like a decoder's port */
    unsigned quirks;      /* those that are excused */
    uint64_t senders;     /* a bit for each dialect that can send the stream, if there are any */
};

/* It takes over the capture. */
findings *findings_new(capture *source, const findings_options *options);
void findings_free(findings *found); /* takes NULL */

/* Reads the capture to its end. */
bool findings_gather(findings *found, io_error *error);

/* The shortest pattern that the latest whole fields repeat, beginning with an unscaled one if it
 * can; its length, or 0. */
size_t findings_sequence(const lane_findings *lane, ll_content sequence[LL_SEQUENCE_MAX]);

/* "unscaled", "scaled" or "null". */
const char *findings_content_name(ll_content content);

vbi_words findings_packet_words(const found_packet *packet);

/* ---- Judging (verdict.c) ---- */

/* `lane` is NULL for a fault of the whole capture, and `text` for one that is only counted. */
void findings_add_fault(findings *found, const lane_findings *lane, const char *id,
                        ll_stream_place place, const char *text);
/* Adds the faults that only show once the capture has ended. */
void findings_judge(findings *found);

typedef IO_ARRAY(char *) phrase_list;

typedef struct verdict {
    const char *result; /* "sound", "excused" or "faulty" */
    phrase_list chips, excused, not_judged;
    io_buffer text; /* all that in one line */
} verdict;

verdict verdict_of(const findings *found);
void verdict_free(verdict *self);

/* The lines of each field, if they are all alike, as a non-interlaced source's are; else 0. */
unsigned findings_progressive_lines(const lane_findings *lane);
/* The bytes of a line as the capture has them, and its raster if that is known. */
uint32_t findings_line_bytes(const lane_findings *lane);
unsigned findings_frame_lines(const lane_findings *lane);

/* ---- Reports ---- */

typedef struct report_options {
    bool lists_fields, lists_packets;
    size_t faults_shown;
} report_options;

void report_text(const findings *found, const report_options *options, FILE *stream);
void report_json(const findings *found, FILE *stream);

#endif
