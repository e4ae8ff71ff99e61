/* How a service lies on a line: a lead-in (run-in and framing code), then the payload, all in cells
 * of one length that are either low or high. */
#ifndef LL_VBI_FORMAT_H
#define LL_VBI_FORMAT_H

#include "emu/raster/raster.h"

#include <linelock/vbi.h>

typedef enum ll_coding {
    LL_CODING_NRZ,     /* a 1 is high */
    LL_CODING_BIPHASE, /* a 1 is high, then low */
    LL_CODING_GROUPS,  /* NRZ, with the bits 1 0 between bytes, as VITC has; one cell a bit */
} ll_coding;

typedef enum ll_packing {
    LL_PACKING_LSB_FIRST,
    LL_PACKING_MSB_FIRST,
    LL_PACKING_CGMS, /* as LSB first, but the first byte has only six bits */
} ll_packing;

typedef struct ll_payload_format {
    ll_coding coding;
    ll_packing packing;
    uint8_t cells_per_bit; /* 1 to 8; even for biphase */
    uint16_t bits;         /* up to 8 * LL_VBI_BYTES_MAX */
} ll_payload_format;

typedef struct ll_vbi_format {
    uint32_t cell_hz;
    uint32_t start_ns; /* from 0H to the first cell */
    uint64_t lead_in;  /* the first cell in bit 0 */
    uint8_t lead_in_cells;
    uint8_t run_in_cells; /* the part of the lead-in that only alternates */
    uint8_t sine_cells;   /* the part of the run-in that is a sine wave, whatever `edge_ns` is */
    uint16_t level_mv;
    uint16_t edge_ns; /* from level to level; no edge is longer than a cell */
    ll_payload_format payload;
} ll_vbi_format;

/* The standard's format, or NULL if the system lacks the service or no standard fixes it. */
const ll_vbi_format *ll_service_format(ll_service service, unsigned frame_lines);

/* The format that a line asks for, without its errors. False for none, and for raw samples. */
bool ll_vbi_line_format(const ll_vbi_line *data, unsigned frame_lines, ll_vbi_format *format);

bool ll_vbi_samples_are_valid(const ll_vbi_samples *samples);

/* The ninth group of a VITC payload, from the first eight. */
uint8_t ll_vitc_crc(const uint8_t payload[8]);

/* Where the payload's bit `index`, in order of sending, is kept: 8 * byte + bit. */
static inline unsigned ll_packed_position(ll_packing packing, unsigned index) {
    if (packing == LL_PACKING_CGMS) {
        return index < 6 ? index : index + 2;
    }
    return packing == LL_PACKING_MSB_FIRST ? index ^ 7U : index;
}

static inline uint8_t ll_reversed_byte(unsigned byte) {
    byte = (byte & 0x55) << 1 | (byte >> 1 & 0x55);
    byte = (byte & 0x33) << 2 | (byte >> 2 & 0x33);
    return (uint8_t)(byte << 4 | byte >> 4);
}

static inline unsigned ll_payload_bytes(const ll_payload_format *payload) {
    return (payload->bits + 7U) / 8;
}

static inline unsigned ll_payload_cells(const ll_payload_format *payload) {
    const bool has_pairs = payload->coding == LL_CODING_GROUPS && payload->bits > 0;
    return payload->bits * (unsigned)payload->cells_per_bit +
           (has_pairs ? 2 * (ll_payload_bytes(payload) - 1) : 0);
}

/* Places along a line are in clocks, with this many bits of fraction. */
enum { LL_FINE_BITS = 16, LL_FINE_CLOCK = 1 << LL_FINE_BITS };

/* `rate_hz` is at least 1000. */
static inline int32_t ll_fine_period(uint32_t rate_hz) {
    return (int32_t)((((uint64_t)LL_CLOCK_HZ << LL_FINE_BITS) + rate_hz / 2) / rate_hz);
}

/* Up to a millisecond either way. */
static inline int32_t ll_fine_from_ns(int32_t ns) {
    return (int32_t)((int64_t)ns * LL_CLOCKS_PER_US * LL_FINE_CLOCK / 1000);
}

#endif
