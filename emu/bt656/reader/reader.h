/* The reader's stages. It gathers a batch of bytes, and then:
 *
 *   scanner.c  finds the timing codes, stepping over packets
 *   framer.c   cuts the bytes into slots, one a line, with a flywheel where codes are absent
 *   quirks.c   sees which quirks the batch shows regularly
 *   flags.c    settles each line's F and V, its number and its field
 *   checks.c   judges codes and lengths
 *   contents.c reads packets and finds reserved bytes
 *   fields.c   sums up each field
 *   blanking.c judges where V changes in it
 *   departures.c notes where it departs from BT.656 in ways that a setting can cause
 *
 * The last slots of a batch wait for the next, so that every line is judged with a field of
 * hindsight. A position counts the bytes of one lane from the start of the stream. */
#ifndef LL_READER_H
#define LL_READER_H

#include "emu/bt656/codes.h"
#include "emu/bt656/dialect.h"
#include "emu/raster/raster.h"
#include "emu/support/support.h"

enum {
    LL_BATCH_BYTES = 3 << 20,
    LL_BATCH_SLOTS = 4096,
    LL_MARKS_AHEAD = 32, /* a power of two */
    LL_LINE_PACKETS_MAX = 32,
    LL_MOST_OF_A_FIELD = 200, /* lines */
    LL_REVISION_3_LINES = 10, /* by which BT.656-3 lets V fall sooner than -4, in 525 lines */
};

/* ---- Scanner ---- */

/* The ways in which XY is protected. */
typedef enum ll_code_family {
    LL_FAMILY_NONE,
    LL_FAMILY_STANDARD,
    LL_FAMILY_TASK_0,       /* the protection bits take in the cleared top bit */
    LL_FAMILY_PLAIN_TASK_0, /* they ignore it */
} ll_code_family;

typedef struct ll_mark {
    uint64_t position;
    uint8_t xy;
    ll_code_family family; /* in which `xy` is valid as it stands */
} ll_mark;

typedef struct ll_scanner {
    uint64_t position;
    ll_mark marks[LL_MARKS_AHEAD];
    unsigned first, count;
    ll_code_family family;     /* of the last code taken */
    const ll_dialect *dialect; /* of the last packet that was intact */
} ll_scanner;

/* ---- Framer ---- */

typedef struct ll_line_format {
    uint32_t period;         /* bytes from one line to the next */
    uint32_t active;         /* of a full-width line */
    const ll_raster *raster; /* NULL if the period is no standard's */
    bool measured;           /* false while there are too few codes to tell */
    bool approximate;        /* the lines are only near that period */
} ll_line_format;

typedef struct ll_slot {
    uint64_t position;
    uint32_t length;
    ll_line_format format;
    ll_code eav, sav;
    int32_t sav_error; /* how late the SAV is, by the one before it */
    bool whole;
    bool closed; /* an EAV follows it */
    bool flat;   /* without SAV: it holds only fill */
    bool zeroed; /* with SAV: only 00h follows */
    uint32_t extra_codes, first_extra_code;
    uint32_t gap_ahead; /* slots without SAV from this one on; LL_GAP_ENDLESS if the stream ends */
} ll_slot;

enum { LL_GAP_ENDLESS = INT32_MAX };

typedef struct ll_framer {
    bool started;
    bool is_first;
    uint64_t position; /* of the next slot */
    ll_code eav;       /* that opens it */
    uint64_t sav_due;
    uint32_t width; /* bytes between the last SAV and its EAV */
    ll_line_format format;
} ll_framer;

/* ---- Judgement ---- */

typedef struct ll_flags {
    bool f, v;
} ll_flags;

/* What is remembered of the lines that have been delivered. */
typedef struct ll_history {
    bool started;
    ll_flags flags;
    bool flags_seen;   /* the last line showed them in a code */
    uint16_t line;     /* its number, or 0 */
    uint32_t gap;      /* lines without SAV up to here */
    bool gap_reported; /* as a fault */
    uint32_t width;    /* of the last line with both codes, or 0 */
    bool width_is_picture;
    bool length_reported; /* of the last line */
    bool odd_period_reported;
} ll_history;

/* A change of V. */
typedef struct ll_v_edge {
    unsigned count;                /* in this field; the rest is of the last one */
    unsigned lines_before;         /* in this field */
    ll_stream_place before, after; /* the lines on either side */
    bool recurs, moves;            /* a frame later; neither if that is out of sight */
} ll_v_edge;

typedef enum ll_v_placement { LL_V_UNKNOWN, LL_V_STANDARD, LL_V_OTHER } ll_v_placement;

typedef struct ll_field_tally {
    ll_stream_field field;
    bool begins_at_edge; /* F was seen to change */
    bool looks_scaled;   /* though its codes do not say so */
    unsigned unblanked_lines, scaled_lines;
    unsigned votes;      /* for `field.pixels` */
    unsigned last_lines; /* of the field before, if it was measured and sound; else 0 */
    ll_v_edge fall, rise;
    unsigned v_run;                 /* lines in a row with the same V, over fields too */
    unsigned optional_vs;           /* a bit for each V seen where BT.656-3 and -4 differ */
    ll_stream_place last_place;     /* of its last line, */
    bool last_blanked;              /* and its V */
    ll_v_placement v_placements[2]; /* of the last field of each F */
    const ll_raster *raster;        /* of its last line */
} ll_field_tally;

struct ll_reader {
    ll_reader_options options;
    uint8_t undo[256]; /* the wiring */
    unsigned stride;   /* pushed bytes for each one that is read */

    /* Zeroed for each stream: */
    struct {
        uint64_t pushed;
        uint64_t base, end; /* the positions that `bytes` holds */
        bool finishing;
        size_t slot_count;
        unsigned quirks; /* those that are legal so far */
        bool flags_at_sav, flags_order_seen;
        bool has_task_0, is_progressive;
        uint32_t widest; /* of the lines with V = 0 */
        ll_scanner scanner;
        ll_framer framer;
        ll_history history;
        ll_field_tally tally;
    } now;

    ll_packet packets[LL_LINE_PACKETS_MAX];
    const ll_packet *packet_list[LL_LINE_PACKETS_MAX];
    ll_slot slots[LL_BATCH_SLOTS];
    uint8_t bytes[LL_BATCH_BYTES];
};

static inline const uint8_t *ll_reader_at(const ll_reader *reader, uint64_t position) {
    return reader->bytes + (size_t)(position - reader->now.base);
}

static inline bool ll_reader_allows(const ll_reader *reader, ll_quirk quirk) {
    return (reader->now.quirks & quirk) != 0;
}

/* The slot that many after another, or NULL. */
static inline const ll_slot *ll_slot_after(const ll_reader *reader, const ll_slot *slot,
                                           size_t distance) {
    const size_t index = (size_t)(slot - reader->slots) + distance;
    return index < reader->now.slot_count ? &reader->slots[index] : NULL;
}

/* In a line of full width. */
static inline uint32_t ll_nominal_sav_start(const ll_line_format *format) {
    return format->period - format->active - LL_CODE_BYTES;
}

static inline bool ll_code_arrived(const ll_code *code) {
    return code->state != LL_CODE_ABSENT && code->state != LL_CODE_MISSING;
}

static inline ll_flags ll_code_flags(const ll_code *code) {
    return (ll_flags){code->f, code->v};
}

static inline bool ll_same_flags(ll_flags a, ll_flags b) {
    return a.f == b.f && a.v == b.v;
}

static inline bool ll_slot_has_width(const ll_slot *slot) {
    return ll_code_arrived(&slot->sav) && slot->closed;
}

/* The bytes between its SAV and the next EAV. */
static inline uint32_t ll_slot_width(const ll_slot *slot) {
    return slot->length - slot->sav.start - LL_CODE_BYTES;
}

/* Whether two slots in a row both have a good SAV. */
static inline bool ll_both_good(const ll_slot *slot, const ll_slot *next) {
    return next && slot->sav.state == LL_CODE_GOOD && next->sav.state == LL_CODE_GOOD;
}

/* scanner.c */
ll_code_family ll_code_family_of(uint8_t xy);
/* The codes that have not been taken, from 0; NULL past the last that is in sight. */
const ll_mark *ll_scanner_peek(ll_reader *reader, unsigned index);
void ll_scanner_drop(ll_reader *reader);
/* Takes the next code as an EAV (`h`) or an SAV of the line that begins at `line_position`. */
ll_code ll_scanner_take(ll_reader *reader, bool h, uint64_t line_position);

/* format.c: from the codes in sight. */
ll_line_format ll_format_guess(ll_reader *reader);
/* Changes `format` if those codes keep to a standard's period. */
void ll_format_follow(ll_reader *reader, ll_line_format *format);

/* framer.c: false if it stopped because the slots ran out. */
bool ll_framer_run(ll_reader *reader);

/* quirks.c */
void ll_detect_quirks(ll_reader *reader);

/* For each line, in this order: */
void ll_flags_place(ll_reader *reader, const ll_slot *slot, ll_stream_line *line);
void ll_check_line(ll_reader *reader, const ll_slot *slot, ll_stream_line *line);

void ll_field_add(ll_reader *reader, const ll_slot *slot, const ll_stream_line *line);

/* contents.c */
void ll_read_contents(ll_reader *reader, const ll_slot *slot, ll_stream_line *line);

/* checks.c: whether the slot lies at a long gap, where codes may stop or resume in mid-line. */
bool ll_borders_long_gap(const ll_reader *reader, const ll_slot *slot);

/* fields.c. `at_edge` says that F was seen to change. */
void ll_field_begin(ll_reader *reader, const ll_slot *slot, ll_stream_place place, bool whole,
                    bool at_edge);
void ll_field_end(ll_reader *reader, bool whole, bool at_edge);

/* blanking.c: before the field counts the line, and at its end, with false for a fault. */
void ll_blanking_add(ll_reader *reader, const ll_slot *slot, const ll_stream_line *line);
bool ll_blanking_check(ll_reader *reader, bool ends_at_edge);

/* departures.c: for each line that has an SAV, before ll_blanking_add(); and for a whole field. */
void ll_departures_add(ll_reader *reader, const ll_slot *slot, const ll_stream_line *line);
void ll_departures_end(ll_reader *reader);

/* reader.c: a fault at a byte of the line that begins at `place`. */
void ll_report(const ll_reader *reader, ll_stream_fault_kind kind, ll_stream_place place,
               size_t index, const char *format, ...) LL_PRINTF(5);

/* wiring.c: what each byte was before the wiring changed it. */
void ll_wiring_invert(const ll_wiring *wiring, uint8_t undo[256]);

/* describe.c: "caption", "marker", ... */
const char *ll_packet_noun(const ll_packet *packet);

#endif
