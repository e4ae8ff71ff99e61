/* What `inspect` learns of a capture. Totals cover all of it; lists stop at a limit, so that memory
 * does not grow with its length. */
#ifndef ENGINE_INSPECT_FINDINGS_H
#define ENGINE_INSPECT_FINDINGS_H

#include "frontend/base/memory.h"
#include "frontend/formats/capture/feed.h"
#include "frontend/formats/output/output.h"
#include "frontend/formats/vbi/words.h"

enum {
    FAULT_KINDS = LL_STREAM_RESERVED_BYTE + 1,
    PACKET_KINDS = LL_PACKET_UNKNOWN + 1,
    SHAPES_MAX = 24,
    DIALECTS_MAX = 8,
    SEQUENCE_FIELDS = 64,
    SETTLING_FIELDS = 24,
    OUTPUTS_MAX = 8,
};

typedef struct found_fault {
    const char *id;
    ll_stream_place place;
    unsigned lane;
    ll_stream_fault_kind kind; /* unless `id` is one of inspect's own */
    uint64_t order;
    bool is_early;    /* and of a kind that lock-in causes */
    bool before_lock; /* it was caused so, and is no fault */
    char *text;
} found_fault;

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
    unsigned quirks;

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

    /* The start of the capture, while the decoder finds lock: */
    unsigned odd_fields, sound_fields;
    bool last_was_odd;
    bool has_settled; /* a sound field has followed the odd ones */
    bool is_settling; /* where it ends */
    uint64_t settled_offset;
} lane_findings;

typedef struct findings_options {
    const ll_dialect *dialect; /* or NULL */
    size_t limit;              /* of each list */
    bool strict;               /* lock-in counts as faults */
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
    uint64_t fault_count, fault_kinds[FAULT_KINDS];
    uint64_t early_faults;
    uint64_t before_lock; /* timing faults that are put down to lock-in */
    bool is_foreign;      /* it has no timing codes, and does not look like a decoder's port */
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

typedef struct report_options {
    bool lists_fields, lists_packets;
    size_t faults_shown;
} report_options;

void report_text(const findings *found, const report_options *options, FILE *stream);
void report_json(const findings *found, FILE *stream);

#endif
