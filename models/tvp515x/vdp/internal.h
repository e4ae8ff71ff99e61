/* What the VDP's own files share. */
#ifndef LL_VDP_INTERNAL_H
#define LL_VDP_INTERNAL_H

#include "emu/vbi/slicer.h"
#include "emu/vbi/teletext.h"
#include "models/tvp515x/parts.h"
#include "models/tvp515x/vdp/vdp.h"

typedef enum vdp_assumption {
    VDP_ASSUME_CRAM_LAYOUT,
    VDP_ASSUME_CRAM_ACCESS,
    VDP_ASSUME_LINE_NUMBERS,
    VDP_ASSUME_SLICER,
    VDP_ASSUME_TIMING,
    VDP_ASSUME_PAYLOAD_LAYOUT,
    VDP_ASSUME_PACKETS,
    VDP_ASSUME_ERROR_CHECKS,
    VDP_ASSUME_NULL_CAPTIONS,
    VDP_ASSUME_FILTERS,
    VDP_ASSUME_FIFO,
    VDP_ASSUME_LINE_INTERRUPT,
    VDP_ASSUME_SWITCH_PIXEL,
    VDP_ASSUMPTION_COUNT,
} vdp_assumption;

typedef enum vdp_diagnostic {
    VDP_DIAG_CRAM_CONFLICT,
    VDP_DIAG_CRAM_FULL_FIELD_MODE,
    VDP_DIAG_SLOT_EMPTY,
    VDP_DIAG_WRONG_MODE,
    VDP_DIAG_MODE_OFFSET,
    VDP_DIAG_SWITCH_IN_DATA,
    VDP_DIAG_FIFO_OVERFLOW,
    VDP_DIAG_FIFO_UNDERRUN,
    VDP_DIAG_FIFO_NOT_READABLE,
    VDP_DIAG_DISCARDED,
    VDP_DIAG_NO_ANCILLARY,
    VDP_DIAGNOSTIC_COUNT,
} vdp_diagnostic;

#define VDP_DIAGNOSE(vdp, which, ...)                                                             \
    ll_diagnose((vdp)->channel->chip, (vdp)->channel->number, &ll_vdp_diagnostics.entries[which], \
                __VA_ARGS__)

static inline void vdp_assume(ll_vdp *vdp, vdp_assumption which) {
    if ((vdp->assumed >> which & 1) == 0) {
        vdp->assumed |= (uint16_t)(1U << which);
        ll_assume(vdp->channel->chip, &ll_vdp_assumptions.entries[which]);
    }
}

/* ---- Formats: bits 3:0 of a line mode ---- */

enum {
    VDP_FORMAT_GEMSTAR = 0xD,
    VDP_FORMAT_CUSTOM = 0xE,
    VDP_FORMAT_OFF = 0xF,
    VDP_MODE_UNUSED = 0xFF,
    VDP_FIRST_LINE = 6,      /* that has a line mode register */
    VDP_LINES_AHEAD_625 = 3, /* of the source's count */
    VDP_SLOT_BYTES = 16,
};

typedef struct vdp_format {
    ll_service service;
    uint16_t frame_lines; /* 0 for either */
    uint8_t header_bytes; /* of teletext with Hamming bytes */
    uint8_t data_address; /* for field 1; 0 if it has no data registers */
    uint8_t data_bytes;
    bool by_field;       /* field 2 has the registers that follow */
    ll_field_id flag[2]; /* in C6h, by field; 0 for none */
} vdp_format;

extern const vdp_format ll_vdp_formats[VDP_FORMAT_OFF];

static inline bool vdp_is_teletext(unsigned format) {
    return ll_vdp_formats[format].flag[0] == VDP_TELETEXT_AVAILABLE;
}

/* A line, and the register that steers it. */
typedef struct vdp_line {
    const ll_raster *raster;
    unsigned number; /* frame line */
    unsigned field;  /* from 0 */
    unsigned mode_address, mode, format;
} vdp_line;

/* ---- cram.c ---- */

static inline unsigned vdp_slot_address(unsigned format) {
    return (2 * format + 1) * VDP_SLOT_BYTES;
}

typedef struct vdp_slot {
    ll_slicer_setup setup;
    uint8_t framing_cells_per_bit; /* unless 0, the lead-in's last 8 bits are the first data byte */
} vdp_slot;

void ll_vdp_cram_reset(ll_vdp *vdp);
void ll_vdp_cram_seek(ll_vdp *vdp);
uint8_t ll_vdp_cram_read(ll_vdp *vdp);
void ll_vdp_cram_write(ll_vdp *vdp, uint8_t value);

/* False if the slot has no length or no clock, as when it was never loaded. */
bool ll_vdp_cram_slot(const ll_vdp *vdp, unsigned format, const ll_raster *raster, vdp_slot *slot);

/* ---- line.c ---- */

/* Slices the present line into `result`. */
void ll_vdp_slice_line(ll_vdp *vdp, const vdp_line *line);

enum { VDP_PACKET_HEADER_BYTES = 8 };

/* ---- advice.c: why a line gave nothing, said once for each register or slot ---- */

void ll_vdp_explain_empty_slot(ll_vdp *vdp, const vdp_line *line);
void ll_vdp_explain_no_data(ll_vdp *vdp, const vdp_line *line);
void ll_vdp_explain_unsliced(ll_vdp *vdp, const vdp_line *line);
void ll_vdp_explain_switch(ll_vdp *vdp, const vdp_line *line, unsigned pixel);
void ll_vdp_explain_discard(ll_vdp *vdp, const vdp_line *line);
void ll_vdp_explain_stream(ll_vdp *vdp);

static inline uint64_t vdp_mode_bit(unsigned mode_address) {
    return UINT64_C(1) << (mode_address - VDP_LINE_MODE);
}

#endif
