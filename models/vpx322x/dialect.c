/* The stream of the VPX 322xE (its data sheet, pp.19-21 and 35).
 *
 *   00 FF FF  DID  count[11:6]  count[5:0]  data...
 *
 * The count is of four-byte words, and there is no checksum. A sliced byte takes two: a nibble in
 * each, with odd parity, or else the whole byte in the luma position. */
#include "emu/support/support.h"
#include "models/dialects.h"

enum { DID_RAW = 0x02, SLICED_WORDS = 32 /* or fewer, by FP 139h */, RAW_WORDS = 285 };

typedef struct framing {
    uint8_t code;
    uint16_t frame_lines; /* 0 for either */
    ll_service service;
    uint8_t bytes;
    uint8_t bits, elements; /* for a service that is sent with several elements to a bit */
} framing;

/* VPX 3225D data sheet p.30, table 2-11. */
static const framing framings[] = {
    {0x27, 525, LL_SERVICE_TELETEXT_B, 34}, {0x27, 0, LL_SERVICE_TELETEXT_B, 42},
    {0xE7, 525, LL_SERVICE_NABTS, 33},      {0xE7, 0, LL_SERVICE_TELETEXT_A, 37},
    {0xA7, 0, LL_SERVICE_TELETEXT_D, 34},   {0x51, 0, LL_SERVICE_VPS, 13},
    {0xC2, 0, LL_SERVICE_CC, 4, 16, 2},     {0xF8, 0, LL_SERVICE_WSS, 11, 14, 6},
};

static bool is_nibble_word(uint8_t byte) {
    return (byte & 15U) == (byte >> 4 ^ 1U);
}

/* Joins the pairs of bytes, and returns how many there were. */
static size_t unpack(const ll_packet_bytes *in, ll_packet_reading *reading, uint8_t *sliced) {
    const uint8_t *data = in->bytes + LL_SHORT_HEADER_BYTES;
    const size_t length = reading->packet.data_length;
    size_t nibble_words = 0;
    for (size_t i = 0; i < length; i++) {
        nibble_words += is_nibble_word(data[i]);
    }
    const bool is_split = 4 * nibble_words > 3 * length;
    for (size_t i = 0; is_split && i < length; i++) {
        if (!is_nibble_word(data[i])) {
            ll_packet_set_flaw(reading, LL_STREAM_PACKET_PARITY, LL_SHORT_HEADER_BYTES + i,
                               "a data byte has wrong parity");
        }
    }
    const size_t count = length / 2 < LL_VBI_BYTES_MAX ? length / 2 : LL_VBI_BYTES_MAX;
    for (size_t i = 0; i < count; i++) {
        const uint8_t luma = data[2 * i + 1];
        sliced[i] = is_split ? (uint8_t)((data[2 * i] & 0xF0U) | luma >> 4) : luma;
    }
    return count;
}

/* The second element of a bit has its value, both in a caption's 11 and in WSS's 111000. */
static void set_payload(ll_packet *packet, const framing *known, const uint8_t *sliced) {
    if (known->bits == 0) {
        ll_packet_set_data(packet, known->service, sliced, known->bytes);
        return;
    }
    uint8_t payload[2] = {0, 0};
    for (unsigned bit = 0; bit < known->bits; bit++) {
        const unsigned element = bit * known->elements + 1;
        payload[bit / 8] |= (uint8_t)((sliced[element / 8] >> element % 8 & 1U) << bit % 8);
    }
    ll_packet_set_data(packet, known->service, payload, sizeof payload);
}

/* The packet does not name its service; its first byte, the framing code, does. */
static void read_sliced(const ll_packet_bytes *in, ll_packet_reading *reading) {
    uint8_t sliced[LL_VBI_BYTES_MAX] = {0};
    const size_t count = unpack(in, reading, sliced);
    for (size_t i = 0; i < LL_COUNT(framings); i++) {
        const framing *known = &framings[i];
        if (sliced[0] == known->code && count > known->bytes &&
            (known->frame_lines == 0 || known->frame_lines == in->frame_lines)) {
            set_payload(&reading->packet, known, sliced + 1);
            return;
        }
    }
    /* A line without data has only dummy bytes: 00h, or 01h behind the limiter. */
    for (size_t i = 0; i < count; i++) {
        if (sliced[i] > 1) {
            ll_packet_set_data(&reading->packet, LL_SERVICE_CUSTOM, sliced, count);
            return;
        }
    }
}

static bool read_packet(const ll_packet_bytes *in, ll_packet_reading *reading) {
    if (!ll_packet_has_header(in) || (in->bytes[LL_DID_INDEX] & 0x39U) != 0x11U) {
        return false;
    }
    const unsigned words =
        (in->bytes[LL_SDID_INDEX] & 0x3FU) << 6 | (in->bytes[LL_COUNT_INDEX] & 0x3FU);
    const bool is_raw = in->bytes[LL_DID_INDEX] & DID_RAW;
    if (is_raw ? words != RAW_WORDS : words > SLICED_WORDS) {
        return false;
    }
    ll_packet *packet = &reading->packet;
    packet->kind = is_raw ? LL_PACKET_SAMPLES : LL_PACKET_SLICED;
    packet->header_length = LL_SHORT_HEADER_BYTES;
    packet->data_length = 4 * words;
    reading->unusual = words < SLICED_WORDS;
    if (ll_packet_claim(in, reading, LL_SHORT_HEADER_BYTES + 4 * words) && !is_raw) {
        read_sliced(in, reading);
    }
    return true;
}

const ll_dialect ll_vpx322x_dialect = {
    .name = "vpx322x",
    .chips = {"vpx3226e", "vpx3225e", "vpx3224e"},
    .quirks = LL_QUIRK_TASK_BIT | LL_QUIRK_CODELESS_LINES | LL_QUIRK_NULL_FIELDS |
              LL_QUIRK_FLAGS_AT_SAV | LL_QUIRK_WINDOWS | LL_QUIRK_VARYING_LINES |
              LL_QUIRK_OTHER_WIDTHS | LL_QUIRK_MOVED_V | LL_QUIRK_PROGRESSIVE,
    .telltales = LL_QUIRK_FLAGS_AT_SAV | LL_QUIRK_WINDOWS,
    .read_packet = read_packet,
};
