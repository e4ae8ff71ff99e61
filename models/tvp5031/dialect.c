/* The stream of the TVP5031 (its data manual, p.2-31, tables 2-8 and 2-9).
 *
 *   teletext:  00 FF FF  DID  80  N  line[7:0]  flags, line[8]  data...  checksum  fill
 *   dummy:     00 FF FF  DID  80  80
 *
 * Unlike later parts it leaves out the framing code, and sums only the data. */
#include "emu/bt656/codes.h"
#include "models/dialects.h"

enum {
    LINE_INDEX = 6,
    FLAGS_INDEX = 7,
    HEADER_BYTES = 8,
    FLAG_LINE_BIT = 0x01,
    FLAGS_MATCH_SHIFT = 1,
    FLAGS_ERROR = 0x38, /* Hamming, parity and LPC */
    FLAGS_UNUSED = 0xC0,
    FILL = 0x80,
    NABTS_BYTES = 33,
    NABTS_WORDS = 9,
    /* The manual has no table for WST; these follow its pattern. */
    WST_525_BYTES = 34,
    WST_625_BYTES = 42,
    WST_625_WORDS = 11,
};

/* NABTS and 525-line WST have the same count. In NABTS the second last byte is fill. */
static uint32_t find_data_length(const uint8_t *bytes, unsigned words) {
    if (words == WST_625_WORDS) {
        return WST_625_BYTES;
    }
    const size_t end = HEADER_BYTES + NABTS_BYTES;
    const bool is_nabts =
        bytes[end + 1] == FILL && bytes[end] == ll_packet_sum(bytes, HEADER_BYTES, end);
    const bool is_wst = bytes[end + 1] == ll_packet_sum(bytes, HEADER_BYTES, end + 1);
    return is_wst && !is_nabts ? WST_525_BYTES : NABTS_BYTES;
}

static void read_teletext(const ll_packet_bytes *in, ll_packet_reading *reading, unsigned words) {
    ll_packet *packet = &reading->packet;
    packet->kind = LL_PACKET_SLICED;
    packet->header_length = HEADER_BYTES;
    if (!ll_packet_claim(in, reading, HEADER_BYTES + 4 * words)) {
        return;
    }
    packet->data_length = find_data_length(in->bytes, words);
    ll_packet_check_tail(in, reading, HEADER_BYTES, FILL);

    const uint8_t flags = in->bytes[FLAGS_INDEX];
    if (flags & FLAGS_UNUSED) {
        ll_packet_set_flaw(reading, LL_STREAM_PACKET_LAYOUT, FLAGS_INDEX, "an unused flag is set");
    }
    packet->source_line = (uint16_t)((flags & FLAG_LINE_BIT) << 8 | in->bytes[LINE_INDEX]);
    packet->error_flag = flags & FLAGS_ERROR;
    packet->matches = flags >> FLAGS_MATCH_SHIFT & 3U;
    const bool is_nabts = packet->data_length == NABTS_BYTES;
    ll_packet_set_data(packet, is_nabts ? LL_SERVICE_NABTS : LL_SERVICE_TELETEXT_B,
                       in->bytes + HEADER_BYTES, packet->data_length);
}

static bool read_packet(const ll_packet_bytes *in, ll_packet_reading *reading) {
    if (!ll_packet_has_header(in) || (in->bytes[LL_DID_INDEX] & 0x38U) != 0x10U ||
        in->bytes[LL_SDID_INDEX] != ll_parity_word(0)) {
        return false;
    }
    const unsigned words = in->bytes[LL_COUNT_INDEX] & 0x3FU;
    if (words == 0) {
        reading->packet.kind = LL_PACKET_MARKER;
        reading->packet.header_length = LL_SHORT_HEADER_BYTES;
        return ll_packet_claim(in, reading, LL_SHORT_HEADER_BYTES);
    }
    if (words != NABTS_WORDS && words != WST_625_WORDS) {
        return false;
    }
    read_teletext(in, reading, words);
    return true;
}

const ll_dialect ll_tvp5031_dialect = {.name = "tvp5031",
                                       .quirks = LL_QUIRK_OTHER_WIDTHS | LL_QUIRK_PROGRESSIVE,
                                       .read_packet = read_packet};
