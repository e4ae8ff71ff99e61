/* Reading a BT.656 byte stream: ours or a capture from hardware, starting and ending anywhere.
 *
 * Push bytes in pieces of any size; lines, fields and faults come back by callback, in order, the
 * same however the bytes were split. The reader judges a line by what surrounds it, so callbacks
 * lag by up to four frames until ll_reader_finish(). It allocates about 4 MB, once.
 *
 * The library owns the structs that it hands to callbacks. They, and what they point to, are valid
 * during the call, and may gain members at their end. Only ll_packet does not: see there.
 */
#ifndef LINELOCK_STREAM_H
#define LINELOCK_STREAM_H

#include <linelock/probe.h>
#include <linelock/vbi.h>

LL_BEGIN_DECLS

/* ---- Dialects: a chip family's packets, and where it may depart from BT.656 ---- */

typedef struct ll_dialect ll_dialect;

/* By its own name or that of one of its chips, or by index from 0. NULL if there is none. */
LL_API const ll_dialect *ll_dialect_find(const char *name);
LL_API const ll_dialect *ll_dialect_at(size_t index);
LL_API const char *ll_dialect_name(const ll_dialect *dialect);

typedef enum ll_quirk {
    LL_QUIRK_TASK_BIT = 1,       /* bit 7 of a code's last byte may be 0 */
    LL_QUIRK_CODELESS_LINES = 2, /* a line without content has no SAV and no closing EAV */
    LL_QUIRK_NULL_FIELDS = 4,    /* whole fields have no codes, or only fill */
    LL_QUIRK_FLAGS_AT_SAV = 8,   /* F and V change at SAV */
    LL_QUIRK_WINDOWS = 16,       /* V and the width follow windows, line by line */
    LL_QUIRK_VARYING_LINES = 32, /* the blanking of a line varies in length */
    /* The reader notes these three in each field, and reports no fault for them in any dialect. */
    LL_QUIRK_OTHER_WIDTHS = 64, /* SAV and EAV are nearer or further apart than a full line's */
    LL_QUIRK_MOVED_V = 128,     /* V changes on other lines than BT.656's */
    LL_QUIRK_MOVED_F = 256,     /* field 1 is the longer one */
    /* F stays, and every field has as many lines as the last. Legal only without a dialect. */
    LL_QUIRK_PROGRESSIVE = 512,
    LL_QUIRK_TWO_STREAMS = 1024, /* they take turns at 54 MHz; a reader sees only its own */
} ll_quirk;

/* "task-bit", "codeless-lines", ...; NULL for anything but one known bit. */
LL_API const char *ll_quirk_name(ll_quirk quirk);
/* The ll_quirk bits that a dialect's chips can show. */
LL_API unsigned ll_dialect_quirks(const ll_dialect *dialect);
/* "bt656", which has no quirks and allows any packet. It is not among those above. */
LL_API const ll_dialect *ll_dialect_standard(void);

/* ---- Wiring: what happened to the bytes between the chip and the capture ---- */

typedef enum ll_wiring_kind {
    LL_WIRING_STRAIGHT,
    LL_WIRING_REVERSED,     /* bit 0 arrives as bit 7 */
    LL_WIRING_INVERTED,     /* every bit */
    LL_WIRING_SHIFTED_UP,   /* by `bit` places; the open bits read `level` */
    LL_WIRING_SHIFTED_DOWN, /* likewise */
    LL_WIRING_STUCK,        /* `bit` always reads `level` */
    LL_WIRING_SWAPPED,      /* `bit` and `other_bit` */
    LL_WIRING_ROTATED,      /* up by `bit` places */
} ll_wiring_kind;

/* All zero is a plain capture. This struct never grows. */
typedef struct ll_wiring {
    ll_wiring_kind kind;
    uint8_t bit, other_bit, level;
    uint8_t repeats;  /* extra copies of every byte: 1 if the capture's clock is twice too fast */
    bool interleaved; /* two streams take turns, as in a 54 MHz mode; no mistake */
} ll_wiring;

/* Finds the wiring that best explains the timing codes in some lines' worth of bytes. False if
 * there are none under any wiring. */
LL_API bool ll_wiring_find(const uint8_t *bytes, size_t count, ll_wiring *wiring);

/* Whether bits were lost, so that the reader cannot undo it. */
LL_API bool ll_wiring_loses_bits(const ll_wiring *wiring);

/* The mistake in words; empty for none. Cuts and returns the full length as snprintf() does. */
LL_API size_t ll_wiring_text(const ll_wiring *wiring, char *text, size_t capacity);

/* ---- What the reader finds ---- */

/* This struct never grows. */
typedef struct ll_stream_place {
    uint64_t offset;      /* in the bytes that were pushed, from 0 */
    uint64_t field_index; /* the stream's fields, from 0; the first may be cut */
    uint16_t field;       /* 1 or 2: F + 1 */
    uint16_t line;        /* frame line; 0 if the stream is too short to tell */
} ll_stream_place;

typedef enum ll_code_state {
    LL_CODE_ABSENT, /* legally, or because the capture is cut */
    LL_CODE_GOOD,
    LL_CODE_CORRECTED, /* one bit was wrong */
    LL_CODE_BAD,       /* more were; the flags are those of its neighbours */
    LL_CODE_MISSING,   /* it belongs here; the flags are those of its neighbours */
} ll_code_state;

/* FF 00 00 XY. This struct never grows. */
typedef struct ll_code {
    ll_code_state state;
    uint32_t start; /* in the line's bytes */
    uint8_t xy;     /* as it arrived */
    bool task, f, v;
} ll_code;

typedef enum ll_packet_kind {
    LL_PACKET_SLICED,  /* VBI data */
    LL_PACKET_SAMPLES, /* raw samples of a line, or only the header before them */
    LL_PACKET_MARKER,  /* marks a stream or a moment */
    LL_PACKET_UNKNOWN, /* in no dialect that the library knows */
} ll_packet_kind;

/* "sliced", "samples", "marker" or "unknown". */
LL_API const char *ll_packet_kind_name(ll_packet_kind kind);

/* An ancillary packet: 00 FF FF, the rest of the header, data, a checksum if it has one, fill.
 * `data` stays the last member and is the one that may grow; its `size` says how far it has. What
 * later releases tell of a packet itself comes from functions that take one. */
typedef struct ll_packet {
    const ll_dialect *dialect; /* NULL if unknown */
    ll_packet_kind kind;
    uint32_t start; /* in the line's bytes */
    uint32_t length, header_length, data_length;
    bool has_checksum;
    bool intact; /* parity, checksum and layout are right */
    uint8_t did;
    uint16_t source_line; /* the frame line that was sliced or marked; 0 if not known */
    bool error_flag;      /* the chip found an error in the data */
    uint8_t matches;      /* of the chip's teletext filters: bit 0 the first, bit 1 the second */
    ll_vbi_line data;     /* LL_SERVICE_NONE unless it holds sliced data */
} ll_packet;

/* From one EAV to the next. Lines without codes are cut where the codes would have been. */
typedef struct ll_stream_line {
    ll_stream_place place;
    const uint8_t *bytes; /* with the wiring undone */
    uint32_t length;
    uint32_t nominal_length; /* 1716, 1728 or whatever the stream keeps to; 0 if not known */
    uint16_t frame_lines;    /* 525 or 625; 0 if not known */
    bool whole;              /* not cut by the start or end of the stream */
    bool blanked;            /* V */
    ll_code eav, sav;
    ll_content content;                   /* SCALED by the task bit, or by its field's shape */
    uint32_t active_start, active_length; /* from SAV to the end; length 0 without SAV */
    size_t packet_count;
    const ll_packet *const *packets;
} ll_stream_line;

/* Whether a dialect's chips can send this packet of the line, though it may read as another's. */
LL_API bool ll_dialect_sends(const ll_dialect *dialect, const ll_stream_line *line,
                             const ll_packet *packet);

typedef struct ll_stream_field {
    ll_stream_place place; /* of its first line */
    bool whole;            /* not cut by the start or end of the stream */
    ll_content content;    /* PICTURE, SCALED, or NONE for a null field */
    uint16_t frame_lines;  /* 525 or 625; 0 if not known */
    uint16_t revision;     /* of BT.656, 3 or 4, where V shows it; else 0 */
    unsigned lines;
    unsigned active_lines; /* with V = 0 and content */
    unsigned codeless_lines;
    unsigned first_active_line;           /* frame line; 0 for none */
    unsigned pixels;                      /* of most active lines */
    uint32_t shortest_line, longest_line; /* in bytes, of whole lines with both codes */
    unsigned packets;
    unsigned quirks; /* the ll_quirk bits that it uses */
} ll_stream_field;

typedef enum ll_stream_fault_kind {
    LL_STREAM_CORRECTABLE_CODE, /* one wrong bit in XY */
    LL_STREAM_BAD_CODE,         /* more */
    LL_STREAM_MISSING_CODE,
    LL_STREAM_UNEXPECTED_CODE,
    LL_STREAM_LINE_LENGTH,
    LL_STREAM_ACTIVE_LENGTH,
    LL_STREAM_FIELD_LENGTH,
    LL_STREAM_FLAG_ORDER, /* F or V */
    LL_STREAM_PACKET_PARITY,
    LL_STREAM_PACKET_CHECKSUM,
    LL_STREAM_PACKET_LAYOUT,
    LL_STREAM_RESERVED_BYTE, /* 00h or FFh outside codes and packets; once a line */
} ll_stream_fault_kind;

/* "correctable-code", "bad-code", ...; NULL past the last. */
LL_API const char *ll_stream_fault_id(ll_stream_fault_kind kind);

typedef struct ll_stream_fault {
    ll_stream_fault_kind kind;
    ll_stream_place place;
    const char *text;
} ll_stream_fault;

/* ---- The reader ---- */

typedef struct ll_reader ll_reader;

/* A line's faults come before the line, and a field after its last line. Any callback may be NULL.
 */
typedef struct ll_reader_options {
    size_t size;
    /* With a dialect, only its packets and quirks are legal. With NULL any packet is, and any quirk
     * that the stream shows regularly. */
    const ll_dialect *dialect;
    ll_wiring wiring; /* to undo */
    unsigned lane;    /* of interleaved streams: 0 for the even offsets, 1 for the odd */
    void (*on_line)(void *user, const ll_stream_line *line);
    void (*on_field)(void *user, const ll_stream_field *field);
    void (*on_fault)(void *user, const ll_stream_fault *fault);
    void *user;
} ll_reader_options;

/* NULL if `size` is not set or memory ran out. */
LL_API ll_reader *ll_reader_new(const ll_reader_options *options);
LL_API void ll_reader_free(ll_reader *reader);

LL_API void ll_reader_push(ll_reader *reader, const uint8_t *bytes, size_t count);

/* Ends the stream and delivers the rest. The next push begins another, at offset 0. */
LL_API void ll_reader_finish(ll_reader *reader);

/* ---- What a byte is ---- */

typedef enum ll_byte_role {
    LL_BYTE_BLANKING,          /* horizontal, or a line without codes */
    LL_BYTE_VERTICAL_BLANKING, /* after an SAV with V = 1 */
    LL_BYTE_VIDEO,
    LL_BYTE_EAV,
    LL_BYTE_SAV,
    LL_BYTE_PACKET_HEADER,
    LL_BYTE_PACKET_DATA,
    LL_BYTE_PACKET_CHECKSUM,
    LL_BYTE_PACKET_FILL,
} ll_byte_role;

/* Stores the ll_byte_role of each of the line's bytes. */
LL_API void ll_line_roles(const ll_stream_line *line, uint8_t *roles);

/* "EAV, line 23, F=0 V=0 H=1, protection good"; "checksum of a caption packet, good". Cuts and
 * returns the full length as snprintf() does. */
LL_API size_t ll_line_byte_text(const ll_stream_line *line, size_t index, char *text,
                                size_t capacity);

LL_END_DECLS

#endif
