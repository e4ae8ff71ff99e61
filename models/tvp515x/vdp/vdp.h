/* The VBI data processor (VDP) of the TVP5150 and TVP5154: registers 90h-FCh, but for the interrupt
 * registers C0h-C2h, which are the core's. SLES209E pp.13-15, 61-73; SLES163A pp.9, 10, 48-60.
 *
 *   samples -> slicer -> error check -> filters -+-> data registers
 *                ^                               +-> packet -> FIFO or ancillary data
 *   line mode -> configuration RAM
 */
#ifndef LL_VDP_H
#define LL_VDP_H

#include "emu/board/model.h"
#include "emu/vbi/fifo.h"

/* ALIKE is a field that an earlier row has named already. */
enum {
#define REGISTER(id, at, ...) VDP_##id = (at),
#define FIELD(reg, id, high, low, ...) VDP_##id = LL_FIELD_ID(VDP_##reg, high, low),
#define ALIKE(...)
#include "models/tvp515x/vdp/registers.def"
#undef REGISTER
#undef FIELD
#undef ALIKE
};

enum {
    LL_VDP_CRAM_BYTES = 512,
    LL_VDP_FIFO_BYTES = 512,
    LL_VDP_PACKET_BYTES_MAX = 72,
    LL_VDP_LINE_MODES = 44,
};

/* Bits 2:0 of C0h. */
enum { LL_VDP_DATA_INTERRUPT = 1, LL_VDP_LINE_INTERRUPT = 2, LL_VDP_THRESHOLD_INTERRUPT = 4 };

typedef struct ll_vdp_packet_buffer {
    uint8_t length; /* 0 for none */
    uint8_t bytes[LL_VDP_PACKET_BYTES_MAX];
} ll_vdp_packet_buffer;

/* What was sliced from the present line, until it leaves the pipeline. */
typedef struct ll_vdp_result {
    bool waiting;
    uint16_t ready_clock; /* of the line; 0 for its end */
    uint8_t route;        /* LL_PACKET_* */
    uint8_t format;       /* bits 3:0 of the line mode */
    uint8_t field;        /* from 0 */
    uint16_t line;        /* frame line */
    ll_service service;
    uint8_t count;      /* of data bytes in the packet */
    bool has_sync_byte; /* the first of them is the framing code */
    ll_vdp_packet_buffer packet;
} ll_vdp_result;

/* What has been said already, so that a diagnostic comes once for each cause. */
typedef struct ll_vdp_reported {
    uint64_t faulted_modes; /* a bit for each line mode register, then one for FCh */
    uint64_t idle_modes;    /* likewise: its line carried nothing when it last came by */
    uint16_t empty_slots;   /* a bit for each format */
    bool cram_conflict, cram_advice, empty_read, switch_pixel;
    bool streamed; /* a packet has gone to the video port */
} ll_vdp_reported;

typedef struct ll_vdp {
    ll_channel *channel;
    ll_registers *registers;
    ll_parts part;

    ll_vdp_result result;
    ll_vdp_packet_buffer sent; /* for the stream, from the previous line */
    uint16_t cram_address;
    uint8_t cram[LL_VDP_CRAM_BYTES];
    ll_fifo fifo;
    ll_vdp_reported reported;
    uint16_t assumed; /* a bit for each assumption */
} ll_vdp;

extern const ll_table ll_vdp_table;
extern const ll_assumptions ll_vdp_assumptions;
extern const ll_diagnostic_types ll_vdp_diagnostics;

/* Binds the pointers and resets. The registers are already at their reset values. */
void ll_vdp_reset(ll_vdp *vdp, ll_channel *channel, ll_registers *registers, ll_parts part);

/* Each returns the interrupt bits to latch now. Take LL_LATCH_LINE before beginning a line. A write
 * goes through ll_registers_write(). */
unsigned ll_vdp_begin_line(ll_vdp *vdp, bool in_vblk);
unsigned ll_vdp_event(ll_vdp *vdp);
unsigned ll_vdp_write(ll_vdp *vdp, uint8_t address, uint8_t value);

/* Whether the picture lines that are left of this field hold no work for it. */
bool ll_vdp_is_done_with_field(const ll_vdp *vdp);

/* The board clock on which to call ll_vdp_event(), or LL_NEVER. */
static inline uint64_t ll_vdp_event_clock(const ll_vdp *vdp) {
    return vdp->result.waiting && vdp->result.ready_clock != 0
               ? vdp->channel->line_start_clock + vdp->result.ready_clock
               : LL_NEVER;
}

/* The caller tells ll_registers_read(). */
uint8_t ll_vdp_read(ll_vdp *vdp, uint8_t address);
uint8_t ll_vdp_peek(const ll_vdp *vdp, uint8_t address);

/* The ancillary packet from the present line or the previous one; NULL and 0 for none. Both are
 * known from the line's start and stay the same all through it. */
static inline const uint8_t *ll_vdp_packet(const ll_vdp *vdp, bool previous_line, size_t *bytes) {
    const ll_vdp_packet_buffer *packet = previous_line ? &vdp->sent : &vdp->result.packet;
    *bytes = previous_line || (vdp->result.route & LL_PACKET_TO_STREAM) != 0 ? packet->length : 0;
    return *bytes != 0 ? packet->bytes : NULL;
}

void ll_vdp_status(const ll_vdp *vdp, ll_status *status);
void ll_vdp_state(ll_state *state, ll_vdp *vdp);
void ll_vdp_review(ll_vdp *vdp);

#endif
