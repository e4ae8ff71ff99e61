/* The ADV7180's ancillary packets: the VDP's (pp.53-55), and the ADV7183B's (pp.64-68).
 *
 *   VDP        00 FF FF  DID SDID N  padding, service  line  line  teletext type  framing  data...
 *   ADV7183B   00 FF FF  50h SDID N  data...
 *
 * N counts four-byte groups up to the checksum, and padding comes before that. The VDP's DID and
 * SDID are programmable, so its packets are known by their length, as is nibble or byte form. */
#include "emu/bt656/codes.h"
#include "emu/support/support.h"
#include "emu/vbi/format.h"
#include "models/dialects.h"

enum {
    ID_INDEX = LL_SHORT_HEADER_BYTES,
    ID_BYTES = 4,
    FRAMING_BYTES = 3,
    PADDING = 0x80,
    OLD_DID = 0x50,
    ANY_TYPE = 4,
    FIELD_1_LINES = 263, /* of 525 */
};

typedef struct data_kind {
    uint8_t code, teletext_type; /* tables 67 and 69 */
    ll_service service;
    uint8_t bytes; /* table 75 */
} data_kind;

static const data_kind kinds[] = {
    {1, 0, LL_SERVICE_TELETEXT_A, 37},    {1, 1, LL_SERVICE_TELETEXT_B, 42},
    {1, 1, LL_SERVICE_TELETEXT_B, 34},    {1, 2, LL_SERVICE_NABTS, 33},
    {1, 3, LL_SERVICE_TELETEXT_D, 34},    {2, ANY_TYPE, LL_SERVICE_VPS, 13},
    {3, ANY_TYPE, LL_SERVICE_VITC, 9},    {4, ANY_TYPE, LL_SERVICE_WSS, 2},
    {4, ANY_TYPE, LL_SERVICE_CGMS, 3},    {5, ANY_TYPE, LL_SERVICE_GEMSTAR, 2},
    {6, ANY_TYPE, LL_SERVICE_GEMSTAR, 4}, {7, ANY_TYPE, LL_SERVICE_CC, 2},
};

static unsigned user_words(const ll_packet_bytes *in) {
    return 4 * (in->bytes[LL_COUNT_INDEX] & 0x3FU);
}

static void check_parity(const ll_packet_bytes *in, ll_packet_reading *reading, size_t first,
                         size_t end) {
    for (size_t i = first; i < end; i++) {
        if (in->bytes[i] != ll_parity_word(in->bytes[i])) {
            ll_packet_set_flaw(reading, LL_STREAM_PACKET_PARITY, i, "a word has wrong parity");
        }
    }
}

/* The last byte has the low seven bits of the sum, under the inverse of the highest. */
static void check_tail(const ll_packet_bytes *in, ll_packet_reading *reading, size_t padding_at) {
    const size_t at = reading->packet.length - 1;
    unsigned sum = 0;
    for (size_t i = LL_DID_INDEX; i < at; i++) {
        sum += in->bytes[i];
        if (i >= padding_at && in->bytes[i] != PADDING) {
            ll_packet_set_flaw(reading, LL_STREAM_PACKET_LAYOUT, i, "a padding word is wrong");
        }
    }
    reading->packet.has_checksum = true;
    if (((in->bytes[at] ^ sum) & 0x7FU) != 0) {
        ll_packet_set_flaw(reading, LL_STREAM_PACKET_CHECKSUM, at, "its checksum is wrong");
    } else if (in->bytes[at] >> 7 == (sum >> 6 & 1U)) {
        ll_packet_set_flaw(reading, LL_STREAM_PACKET_PARITY, at, "its checksum has wrong parity");
    }
}

static void unpack(const uint8_t *words, bool is_nibbles, size_t count, uint8_t *bytes) {
    for (size_t i = 0; i < count; i++) {
        bytes[i] = is_nibbles ? (uint8_t)(words[2 * i] << 4 | (words[2 * i + 1] & 15)) : words[i];
    }
}

/* The chip always puts the first bit in bit 0; linelock/vbi.h packs VPS and CGMS otherwise. */
static void repack(ll_service service, uint8_t *bytes, size_t count) {
    for (size_t i = 0; service == LL_SERVICE_VPS && i < count; i++) {
        bytes[i] = ll_reversed_byte(bytes[i]);
    }
    if (service == LL_SERVICE_CGMS) {
        const unsigned bits = bytes[0] | (unsigned)bytes[1] << 8 | (unsigned)bytes[2] << 16;
        bytes[0] = bits & 0x3F;
        bytes[1] = (uint8_t)(bits >> 6);
        bytes[2] = bits >> 14 & 0x3F;
    }
}

/* The kind that the ID words name and that fills the packet, and its words for each byte. */
static const data_kind *find_kind(const ll_packet_bytes *in, unsigned *words_per_byte) {
    const uint8_t *id = in->bytes + ID_INDEX;
    const unsigned padding = id[0] >> 4 & 3U;
    for (const data_kind *kind = kinds; kind < kinds + LL_COUNT(kinds); kind++) {
        if (kind->code != (id[0] & 15) ||
            (kind->teletext_type != ANY_TYPE && kind->teletext_type != (id[3] & 0x3F))) {
            continue;
        }
        for (*words_per_byte = 1; *words_per_byte <= 2; ++*words_per_byte) {
            const unsigned words = *words_per_byte * (FRAMING_BYTES + (unsigned)kind->bytes);
            if (ID_BYTES + words + padding == user_words(in)) {
                return kind;
            }
        }
    }
    return NULL;
}

static bool read_vdp_packet(const ll_packet_bytes *in, ll_packet_reading *reading) {
    unsigned words_per_byte = 0;
    const bool has_id = in->count >= ID_INDEX + ID_BYTES && (in->bytes[LL_DID_INDEX] & 0x20) == 0;
    const data_kind *kind = has_id ? find_kind(in, &words_per_byte) : NULL;
    if (!kind) {
        return false;
    }
    ll_packet *packet = &reading->packet;
    packet->kind = LL_PACKET_SLICED;
    packet->header_length = ID_INDEX + ID_BYTES;
    packet->data_length = user_words(in) - ID_BYTES;
    if (!ll_packet_claim(in, reading, ID_INDEX + user_words(in) + 1)) {
        return true;
    }
    const size_t data_at = packet->header_length + words_per_byte * FRAMING_BYTES;
    const size_t padding_at = data_at + (size_t)words_per_byte * kind->bytes;
    check_parity(in, reading, ID_INDEX, words_per_byte == 2 ? padding_at : packet->header_length);
    check_tail(in, reading, padding_at);

    /* With 525 lines the number counts within the field; with 625 an even field's is higher. */
    const uint8_t *id = in->bytes + ID_INDEX;
    const unsigned line = (id[1] & 31U) << 5 | (id[2] & 31U);
    const bool is_in_field = (id[2] & 0x20) != 0 && line <= FIELD_1_LINES;
    packet->source_line = (uint16_t)(line + (is_in_field ? FIELD_1_LINES : 0));
    uint8_t data[LL_VBI_BYTES_MAX] = {0};
    unpack(in->bytes + data_at, words_per_byte == 2, kind->bytes, data);
    repack(kind->service, data, kind->bytes);
    ll_packet_set_data(packet, kind->service, data, kind->bytes);
    return true;
}

/* Two bytes fill four words either as nibbles or with padding. Line code 11 is the caption line of
 * 525, and with 625 lines there are only captions. */
static bool read_old_packet(const ll_packet_bytes *in, ll_packet_reading *reading) {
    enum { CAPTION_CODE = 11 };
    const unsigned sdid = in->bytes[LL_SDID_INDEX];
    const unsigned words = user_words(in);
    const unsigned count = (sdid & 0x10U) != 0 ? 4 : 2;
    if (in->bytes[LL_DID_INDEX] != OLD_DID || (words != 4 && words != 2 * count)) {
        return false;
    }
    ll_packet *packet = &reading->packet;
    packet->kind = LL_PACKET_SLICED;
    packet->header_length = ID_INDEX;
    packet->data_length = words;
    if (!ll_packet_claim(in, reading, ID_INDEX + words + 1)) {
        return true;
    }
    const uint8_t *user = in->bytes + ID_INDEX;
    const bool is_nibbles = count == 4 ? words == 8 : user[2] != PADDING || user[3] != PADDING;
    check_parity(in, reading, ID_INDEX, ID_INDEX + (is_nibbles ? words : 0));
    check_tail(in, reading, ID_INDEX + (is_nibbles ? words : count));

    const bool is_625 = in->frame_lines == 625;
    const unsigned field_start = (sdid & 0x20U) == 0 ? 0 : is_625 ? 313 : FIELD_1_LINES;
    const bool is_caption = count == 2 && (is_625 || (sdid & 15U) == CAPTION_CODE);
    packet->source_line = (uint16_t)(field_start + (sdid & 15U) + (is_625 ? 12 : 10));
    uint8_t data[4];
    unpack(user, is_nibbles, count, data);
    ll_packet_set_data(packet, is_caption ? LL_SERVICE_CC : LL_SERVICE_GEMSTAR, data, count);
    return true;
}

static bool read_packet(const ll_packet_bytes *in, ll_packet_reading *reading) {
    return ll_packet_has_header(in) &&
           (read_vdp_packet(in, reading) || read_old_packet(in, reading));
}

const ll_dialect ll_adv7180_dialect = {.name = "adv7180",
                                       .quirks = LL_QUIRK_MOVED_V | LL_QUIRK_MOVED_F |
                                                 LL_QUIRK_PROGRESSIVE,
                                       .read_packet = read_packet};
