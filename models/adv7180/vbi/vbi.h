/* The two VBI slicers. pp.49-69.
 *
 *   line assignment -> VDP -----+-> read-back registers -> interrupts     vdp.c, readback.c
 *                               +-> ancillary packet                      packet.c
 *   48h-4Bh -> VBI System 2 ----+-> 99h, 9Ah -> interrupts                system2.c
 *
 * A line is sliced as it begins, and takes effect as it ends. */
#ifndef LL_ADV_VBI_H
#define LL_ADV_VBI_H

#include "emu/board/model.h"

struct ll_adv;

enum {
    ADV_PAYLOAD_BYTES_MAX = 42,
    ADV_PACKET_BYTES_MAX = 103, /* WST in nibbles */
};

/* What a line is sliced as: VBI_DATA_STD, table 67. */
typedef enum ll_adv_service {
    ADV_NO_SERVICE,
    ADV_TELETEXT,
    ADV_VPS,
    ADV_VITC,
    ADV_WSS_CGMS,
    ADV_GEMSTAR_1X,
    ADV_GEMSTAR_2X,
    ADV_CAPTIONS,
} ll_adv_service;

/* What a slicer made of a line. */
typedef struct ll_adv_sliced {
    ll_adv_service service; /* that was looked for */
    uint8_t count;          /* 0 if it was not found */
    uint8_t teletext_type;
    bool is_625;
    uint16_t line;
    uint8_t data[ADV_PAYLOAD_BYTES_MAX]; /* packed as linelock/vbi.h says */
} ll_adv_sliced;

typedef struct ll_adv_packet {
    uint8_t length;
    uint8_t bytes[ADV_PACKET_BYTES_MAX];
} ll_adv_packet;

/* For content-based updating: whether a service is coming, and the lines since it last did. */
typedef struct ll_adv_presence {
    bool is_present;
    uint8_t missed_lines;
} ll_adv_presence;

typedef struct ll_adv_vbi {
    ll_adv_sliced vdp, system_2; /* of the present line */
    ll_adv_packet packet;        /* of the line before */
    ll_adv_presence wss, shared;
    bool field_has_teletext;
    uint8_t caption_fields, gemstar_fields; /* until CCAPD and GEMD clear */
    uint16_t reported_services;             /* a bit for each ll_service */
} ll_adv_vbi;

/* ---- vbi.c ---- */

void ll_adv_vbi_begin_line(struct ll_adv *adv);

/* Whether the rest of this field's picture can change nothing, unless a line has data. */
bool ll_adv_vbi_is_idle(const struct ll_adv *adv);

void ll_adv_vbi_state(ll_state *state, ll_adv_vbi *vbi);

/* ---- slicing.c ---- */

/* The library's name for a service, or LL_SERVICE_NONE if the system lacks it. */
ll_service ll_adv_library_service(const ll_adv_sliced *sliced);

/* Looks for a service on the present line. Returns whether it was there. */
bool ll_adv_slice(const struct ll_adv *adv, ll_adv_service service, ll_adv_sliced *sliced);

/* For a WST packet: 1 or 2 if it is packet 8/30 in that format, else 0. */
unsigned ll_adv_service_data_format(const uint8_t *packet);

/* The data as the chip gives it: first bit in bit 0, and WST decoded if 60h asks for that. */
void ll_adv_data_bytes(const struct ll_adv *adv, const ll_adv_sliced *sliced,
                       uint8_t bytes[ADV_PAYLOAD_BYTES_MAX]);

/* ---- vdp.c ---- */

/* What the VDP looks for on a line of the present raster. */
ll_adv_service ll_adv_assigned_service(const struct ll_adv *adv, unsigned line);

void ll_adv_vdp_slice(struct ll_adv *adv);

/* ---- readback.c ---- */

/* Acts on what the VDP found, or missed. Returns whether data went to the registers. */
bool ll_adv_read_back(struct ll_adv *adv, const ll_adv_sliced *sliced);

/* ---- system2.c ---- */

void ll_adv_system_2_slice(struct ll_adv *adv);

/* Sets its registers from data that it found. Returns whether that line is enabled for packets. */
bool ll_adv_system_2_take(struct ll_adv *adv, const ll_adv_sliced *sliced);

void ll_adv_system_2_begin_field(struct ll_adv *adv);

/* ---- packet.c ---- */

/* The VDP's format, and the ADV7183B's. */
void ll_adv_frame_packet(const struct ll_adv *adv, const ll_adv_sliced *sliced,
                         ll_adv_packet *packet);
void ll_adv_frame_old_packet(const struct ll_adv *adv, const ll_adv_sliced *sliced,
                             ll_adv_packet *packet);

/* Data lines lie after the field sync, so the middle of the frame parts the fields. */
static inline unsigned ll_adv_sliced_field(const ll_adv_sliced *sliced) {
    return sliced->line > (sliced->is_625 ? 313 : 263);
}

/* The line within its field, from 1. */
static inline unsigned ll_adv_field_line(const ll_adv_sliced *sliced) {
    return sliced->line - ll_adv_sliced_field(sliced) * (sliced->is_625 ? 313U : 263U);
}

#endif
