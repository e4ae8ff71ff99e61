/* The streams of the TVP5150 (SLES209E pp.14-15) and the TVP5154 (SLES163A pp.10, 41-42, 63-65).
 *
 *   00 FF FF  DID  line mode  N  line[7:0]  flags, line[9:8]  data...  checksum  fill
 *
 * N counts the four-byte words after the header. */
#include "emu/bt656/codes.h"
#include "emu/support/support.h"
#include "models/dialects.h"

enum {
    LINE_INDEX = 6,
    FLAGS_INDEX = 7,
    HEADER_BYTES = 8,
    FLAG_LINE_BITS = 0x03,
    FLAG_MATCH_2 = 0x04,
    FLAG_MATCH_1 = 0x08,
    FLAG_ERROR = 0x10,
    FLAGS_UNUSED = 0xE0,
    RAW_DID = 0x60, /* borrowed from the TVP5146M2, SLES141H p.36 */
    MARKER_BYTES = 12,
};

typedef struct line_mode {
    ll_service service;
    uint8_t bytes;         /* with the recommended configuration RAM; 0 if there is no such row */
    uint8_t framing_bytes; /* among them */
} line_mode;

/* SLES209E pp.13, 73; the sizes are those of SLEU046 table 1. */
static const line_mode line_modes[] = {
    {LL_SERVICE_TELETEXT_A, 38, 1}, {LL_SERVICE_TELETEXT_B, 43, 1}, {LL_SERVICE_NABTS, 34, 1},
    {LL_SERVICE_TELETEXT_B, 35, 1}, {LL_SERVICE_NABTS, 34, 1},      {LL_SERVICE_TELETEXT_D, 35, 1},
    {LL_SERVICE_CC, 2, 0},          {LL_SERVICE_CC, 2, 0},          {LL_SERVICE_WSS, 2, 0},
    {LL_SERVICE_CGMS, 3, 0},        {LL_SERVICE_VITC, 9, 0},        {LL_SERVICE_VITC, 9, 0},
    {LL_SERVICE_VPS, 13, 0},        {LL_SERVICE_GEMSTAR, 5, 1},     {LL_SERVICE_CUSTOM, 0, 0},
};

static uint16_t stated_line(const uint8_t *bytes) {
    return (uint16_t)((bytes[FLAGS_INDEX] & FLAG_LINE_BITS) << 8 | bytes[LINE_INDEX]);
}

/* The count leaves four lengths open. Takes the shortest that checksum and fill bear out. */
static uint32_t find_data_length(const ll_packet_bytes *in, const ll_packet_reading *reading,
                                 uint8_t fill) {
    const uint32_t longest = reading->packet.length - HEADER_BYTES - 1;
    for (uint32_t length = longest - 3; length < longest; length++) {
        ll_packet_reading trial = *reading;
        trial.packet.data_length = length;
        ll_packet_check_tail(in, &trial, LL_DID_INDEX, fill);
        if (!trial.flaw) {
            return length;
        }
    }
    return longest;
}

static bool read_sliced(const ll_packet_bytes *in, ll_packet_reading *reading, uint8_t fill) {
    if (!ll_packet_has_header(in)) {
        return false;
    }
    const uint8_t *bytes = in->bytes;
    const unsigned mode_number = bytes[LL_SDID_INDEX] & 0x3FU;
    const unsigned words = bytes[LL_COUNT_INDEX] & 0x3FU;
    const bool is_data_did = (bytes[LL_DID_INDEX] & 0x39U) == 0x11U; /* 91h, 53h, 55h or 97h */
    if (!is_data_did || mode_number >= LL_COUNT(line_modes) || words == 0) {
        return false;
    }
    const line_mode *mode = &line_modes[mode_number];
    ll_packet *packet = &reading->packet;
    packet->kind = LL_PACKET_SLICED;
    packet->header_length = HEADER_BYTES;
    reading->unusual = mode->bytes == 0 || words != mode->bytes / 4U + 1;
    if (!ll_packet_claim(in, reading, HEADER_BYTES + 4 * words)) {
        return true;
    }
    packet->data_length = reading->unusual ? find_data_length(in, reading, fill) : mode->bytes;
    ll_packet_check_tail(in, reading, LL_DID_INDEX, fill);

    const uint8_t flags = bytes[FLAGS_INDEX];
    if (flags & FLAGS_UNUSED) {
        ll_packet_set_flaw(reading, LL_STREAM_PACKET_LAYOUT, FLAGS_INDEX, "an unused flag is set");
    }
    packet->source_line = stated_line(bytes);
    packet->error_flag = flags & FLAG_ERROR;
    packet->matches = (uint8_t)((flags & FLAG_MATCH_1 ? 1 : 0) | (flags & FLAG_MATCH_2 ? 2 : 0));
    const uint32_t framing = packet->data_length > 0 ? mode->framing_bytes : 0;
    ll_packet_set_data(packet, mode->service, bytes + HEADER_BYTES + framing,
                       packet->data_length - framing);
    return true;
}

static bool read_raw_header(const ll_packet_bytes *in, ll_packet_reading *reading) {
    if (in->bytes[LL_DID_INDEX] != RAW_DID) {
        return false;
    }
    reading->packet.kind = LL_PACKET_SAMPLES;
    reading->packet.header_length = LL_DID_INDEX + 1;
    return ll_packet_claim(in, reading, LL_DID_INDEX + 1);
}

/* The manual gives the checksum both as 80h and as a sum, so either passes. */
static bool read_marker(const ll_packet_bytes *in, ll_packet_reading *reading) {
    const uint8_t *bytes = in->bytes;
    if (!ll_packet_has_header(in) || (bytes[LL_DID_INDEX] & 0x30U) != 0x10U ||
        bytes[LL_SDID_INDEX] != ll_parity_word(0) || bytes[LL_COUNT_INDEX] != ll_parity_word(1)) {
        return false;
    }
    ll_packet *packet = &reading->packet;
    packet->kind = LL_PACKET_MARKER;
    packet->header_length = HEADER_BYTES;
    packet->data_length = 2;
    if (!ll_packet_claim(in, reading, MARKER_BYTES)) {
        return true;
    }
    const size_t checksum = HEADER_BYTES + packet->data_length;
    ll_packet_check_tail(in, reading, bytes[checksum] == 0x80 ? checksum : LL_DID_INDEX, 0x80);
    if ((bytes[FLAGS_INDEX] & ~FLAG_LINE_BITS) || bytes[HEADER_BYTES] || bytes[HEADER_BYTES + 1]) {
        ll_packet_set_flaw(reading, LL_STREAM_PACKET_LAYOUT, FLAGS_INDEX, "a fixed bit is set");
    }
    packet->source_line = stated_line(bytes);
    return true;
}

static bool read_tvp5150_packet(const ll_packet_bytes *in, ll_packet_reading *reading) {
    return read_raw_header(in, reading) || read_sliced(in, reading, 0x80);
}

static bool read_tvp5154_packet(const ll_packet_bytes *in, ll_packet_reading *reading) {
    return read_raw_header(in, reading) || read_marker(in, reading) ||
           read_sliced(in, reading, 0x00);
}

const ll_dialect ll_tvp5150_dialect = {
    .name = "tvp5150",
    .chips = {"tvp5150a", "tvp5150am1", "tvp5151"},
    .quirks = LL_QUIRK_OTHER_WIDTHS | LL_QUIRK_PROGRESSIVE,
    .read_packet = read_tvp5150_packet,
};

const ll_dialect ll_tvp5154_dialect = {
    .name = "tvp5154",
    .chips = {"tvp5154a"},
    .quirks = LL_QUIRK_TASK_BIT | LL_QUIRK_CODELESS_LINES | LL_QUIRK_NULL_FIELDS |
              LL_QUIRK_TWO_STREAMS | LL_QUIRK_OTHER_WIDTHS | LL_QUIRK_PROGRESSIVE,
    .telltales = LL_QUIRK_TASK_BIT,
    .read_packet = read_tvp5154_packet,
};
