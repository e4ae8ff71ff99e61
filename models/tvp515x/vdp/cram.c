/* The configuration RAM, and what its slots tell the slicer. TI publishes the contents but not
 * their meaning; this reading fits every row of both tables (SLES209E p.68, SLES163A p.54). */
#include "models/tvp515x/vdp/internal.h"

#include <string.h>

void ll_vdp_cram_seek(ll_vdp *vdp) {
    vdp->cram_address = (uint16_t)(ll_get(vdp->registers, VDP_CRAM_ADDRESS_HIGH) << 8 |
                                   ll_get(vdp->registers, VDP_CRAM_ADDRESS_LOW));
}

void ll_vdp_cram_reset(ll_vdp *vdp) {
    ll_vdp_cram_seek(vdp);
    vdp->cram[vdp->cram_address] = (uint8_t)ll_get(vdp->registers, VDP_CRAM_BYTE);
}

/* SLES209E p.67; p.14 adds FCh. */
static void check_access(ll_vdp *vdp, const char *verb) {
    const uint16_t *written = vdp->registers->written;
    unsigned address = VDP_LINE_MODE;
    while (address < VDP_FULL_FIELD_MODE && written[address] == VDP_MODE_UNUSED) {
        address++;
    }
    if (address == VDP_FULL_FIELD_MODE &&
        ll_field_of(written[VDP_FULL_FIELD], VDP_FULL_FIELD_ENABLE) != 0) {
        address = VDP_FULL_FIELD;
    }
    if (address != VDP_FULL_FIELD_MODE && !vdp->reported.cram_conflict) {
        vdp->reported.cram_conflict = true;
        VDP_DIAGNOSE(vdp, VDP_DIAG_CRAM_CONFLICT,
                     "the configuration RAM was %s while %02Xh held %02Xh%s; first write FFh to "
                     "all of D0h-FBh and 00h to CFh",
                     verb, address, written[address],
                     address == VDP_LINE_MODE && written[address] == 0 ? ", its reset value" : "");
    } else if (address == VDP_FULL_FIELD_MODE && written[address] != VDP_MODE_UNUSED &&
               !vdp->reported.cram_advice) {
        vdp->reported.cram_advice = true;
        VDP_DIAGNOSE(vdp, VDP_DIAG_CRAM_FULL_FIELD_MODE,
                     "the configuration RAM was %s while FCh held %02Xh; write FFh there too, as "
                     "one page of the manual asks, though another does not",
                     verb, written[address]);
    }
}

static uint8_t *next_byte(ll_vdp *vdp, const char *verb) {
    check_access(vdp, verb);
    vdp_assume(vdp, VDP_ASSUME_CRAM_ACCESS);
    uint8_t *byte = &vdp->cram[vdp->cram_address];
    vdp->cram_address = (vdp->cram_address + 1U) % LL_VDP_CRAM_BYTES;
    return byte;
}

uint8_t ll_vdp_cram_read(ll_vdp *vdp) {
    return *next_byte(vdp, "read");
}

void ll_vdp_cram_write(ll_vdp *vdp, uint8_t value) {
    vdp->reported.empty_slots &= (uint16_t) ~(1U << vdp->cram_address / (2 * VDP_SLOT_BYTES));
    *next_byte(vdp, "written") = value;
}

/* A slot, taken apart. The RAM has the run-in's last cell in bit 0; these have its first there. */
typedef struct slot_fields {
    uint32_t run_in, mask;
    unsigned framing, bytes;
    uint32_t clock_hz;
} slot_fields;

enum { RUN_IN_CELLS = 16 };

/* Bytes 5 and 6, which are the same for all services of one kind. */
enum { KIND_CAPTION = 0x6E51, KIND_WSS = 0x6E71, KIND_VITC = 0x6D8F, KIND_VPS = 0x2BCE };

static uint32_t word_at(const uint8_t *bytes) {
    return bytes[0] | (uint32_t)bytes[1] << 8;
}

static uint32_t reversed_word_at(const uint8_t *bytes) {
    return ll_reversed_byte(bytes[1]) | (uint32_t)ll_reversed_byte(bytes[0]) << 8;
}

/* Adds cells to the lead-in. */
static void append(ll_slicer_setup *setup, uint32_t pattern, uint32_t mask, unsigned cells) {
    const uint64_t all = (UINT64_C(1) << cells) - 1;
    setup->pattern |= (pattern & all) << setup->pattern_cells;
    setup->mask |= (mask & all) << setup->pattern_cells;
    setup->pattern_cells = (uint8_t)(setup->pattern_cells + cells);
}

static void append_run_in(ll_slicer_setup *setup, const slot_fields *fields, unsigned cells,
                          uint8_t errors) {
    setup->tolerances[0] =
        (ll_tolerance){((UINT64_C(1) << cells) - 1) << setup->pattern_cells, errors};
    append(setup, fields->run_in, fields->mask, cells);
}

static ll_payload_format plain_bytes(unsigned bytes, uint8_t cells_per_bit) {
    return (ll_payload_format){LL_CODING_NRZ, LL_PACKING_LSB_FIRST, cells_per_bit,
                               (uint16_t)(8 * bytes)};
}

/* The clock is the bit rate. The framing code must be exact: those of systems B, C and D differ in
 * a single bit. */
static void describe_teletext(const slot_fields *fields, vdp_slot *slot) {
    slot->setup.cell_hz = fields->clock_hz;
    append_run_in(&slot->setup, fields, RUN_IN_CELLS, 2);
    append(&slot->setup, fields->framing, 0xFF, 8);
    slot->setup.payload = plain_bytes(fields->bytes - 1, 1);
    slot->framing_cells_per_bit = 1;
}

/* The clock is eight times the bit rate, the run-in is in half bits, and the framing code has three
 * bits. For captions they begin within the run-in's last cell. A longer payload is Gemstar 2x,
 * where they end eleven bits of framing, of which the last eight count as data. */
static void describe_caption(const slot_fields *fields, vdp_slot *slot) {
    ll_slicer_setup *setup = &slot->setup;
    setup->cell_hz = fields->clock_hz / 4;
    if (fields->bytes <= 2) {
        append_run_in(setup, fields, RUN_IN_CELLS - 1, 1);
        setup->payload = plain_bytes(fields->bytes, 2);
    } else {
        /* The two tables place this run-in half a bit apart. */
        const bool ends_mid_bit = (fields->run_in >> 15 ^ (fields->run_in >> 14 & 1)) != 0;
        append(setup, 0, 0x3, 3);
        append(setup, 0, 0, ends_mid_bit);
        append_run_in(setup, fields, RUN_IN_CELLS - ends_mid_bit, 2);
        append(setup, 0, 0, 16);
        setup->payload = plain_bytes(fields->bytes - 1, 2);
        slot->framing_cells_per_bit = 2;
    }
    for (unsigned bit = 0; bit < 3; bit++) {
        append(setup, (fields->framing >> bit & 1) * 3, 3, 2);
    }
}

/* The clock is eight times the bit rate. The pattern is the end of run-in and start code, looked at
 * every half bit. */
static void describe_wss(const slot_fields *fields, vdp_slot *slot) {
    slot->setup.cell_hz = fields->clock_hz / 4;
    append(&slot->setup, fields->run_in, fields->mask, RUN_IN_CELLS);
    slot->setup.payload = (ll_payload_format){LL_CODING_BIPHASE, LL_PACKING_LSB_FIRST, 2,
                                              (uint16_t)(8 * fields->bytes - 2)};
}

/* The pattern is the edge between the two reference bits, in quarters of a bit. */
static void describe_cgms(const slot_fields *fields, vdp_slot *slot) {
    enum { CELLS = 6 };
    ll_slicer_setup *setup = &slot->setup;
    setup->cell_hz = fields->clock_hz / 2;
    append(setup, 0, 0x3, 3);
    append(setup, fields->run_in >> (RUN_IN_CELLS - CELLS), fields->mask >> (RUN_IN_CELLS - CELLS),
           CELLS);
    append(setup, 0, 0, 1);
    setup->payload =
        (ll_payload_format){LL_CODING_NRZ, LL_PACKING_CGMS, 4, (uint16_t)(8 * fields->bytes - 4)};
}

/* The clock is twice the bit rate. There is no run-in: blanking and the first sync pair serve. */
static void describe_vitc(const slot_fields *fields, vdp_slot *slot) {
    slot->setup.cell_hz = fields->clock_hz / 2;
    append(&slot->setup, 0x4, 0xF, 4);
    slot->setup.payload = plain_bytes(fields->bytes, 1);
    slot->setup.payload.coding = LL_CODING_GROUPS;
}

/* The clock is that of the biphase halves. The framing code has the first half of each bit. */
static void describe_vps(const slot_fields *fields, vdp_slot *slot) {
    slot->setup.cell_hz = fields->clock_hz;
    append_run_in(&slot->setup, fields, RUN_IN_CELLS, 2);
    for (unsigned bit = 8; bit-- > 0;) {
        append(&slot->setup, fields->framing >> bit & 1, 1, 2);
    }
    slot->setup.payload = (ll_payload_format){LL_CODING_BIPHASE, LL_PACKING_MSB_FIRST, 2,
                                              (uint16_t)(8 * fields->bytes)};
}

bool ll_vdp_cram_slot(const ll_vdp *vdp, unsigned format, const ll_raster *raster, vdp_slot *slot) {
    const uint8_t *bytes = vdp->cram + vdp_slot_address(format);
    const slot_fields fields = {
        .run_in = reversed_word_at(bytes),
        .mask = reversed_word_at(bytes + 2),
        .framing = bytes[4],
        .bytes = bytes[7] & 0x3FU,
        .clock_hz = (uint32_t)((uint64_t)word_at(bytes + 9) * (LL_CLOCK_HZ / 2) / 8192),
    };
    if (fields.bytes == 0 || fields.clock_hz == 0) {
        return false;
    }
    memset(slot, 0, sizeof *slot);
    const bool is_625 = (bytes[8] & 0x80) != 0;
    switch (word_at(bytes + 5)) {
    case KIND_CAPTION:
        describe_caption(&fields, slot);
        break;
    case KIND_WSS:
        (is_625 ? describe_wss : describe_cgms)(&fields, slot);
        break;
    case KIND_VITC:
        describe_vitc(&fields, slot);
        break;
    case KIND_VPS:
        describe_vps(&fields, slot);
        break;
    default:
        describe_teletext(&fields, slot);
    }
    ll_slicer_open_window(&slot->setup, raster);
    return true;
}
