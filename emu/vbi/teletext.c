#include "emu/vbi/teletext.h"

#include <string.h>

static void correct_hamming(uint8_t *bytes, size_t count, ll_teletext_errors *errors) {
    for (size_t i = 0; i < count; i++) {
        const int nibble = ll_hamming_decode(bytes[i]);
        if (nibble < 0) {
            errors->hamming = true;
            continue;
        }
        const uint8_t right = ll_hamming_encode((unsigned)nibble);
        errors->corrected |= right != bytes[i];
        bytes[i] = right;
    }
}

static bool all_odd(const uint8_t *bytes, size_t count) {
    const uint64_t low_bits = UINT64_C(0x0101010101010101);
    uint64_t odd = low_bits;
    size_t i = 0;
    for (uint64_t eight; i + sizeof eight <= count; i += sizeof eight) {
        memcpy(&eight, bytes + i, sizeof eight);
        eight ^= eight >> 4;
        eight ^= eight >> 2;
        odd &= eight ^ eight >> 1;
    }
    while (i < count && ll_parity_holds(bytes[i])) {
        i++;
    }
    return odd == low_bits && i == count;
}

ll_teletext_errors ll_wst_correct(uint8_t *packet, size_t count) {
    enum { LAST_TEXT_ROW = 25 };
    ll_teletext_errors errors = {0};
    correct_hamming(packet, count < LL_WST_HEADER_BYTES ? count : LL_WST_HEADER_BYTES, &errors);
    unsigned magazine = 0;
    unsigned row = 0;
    if (count > LL_WST_HEADER_BYTES && ll_teletext_address_decode(packet, &magazine, &row) &&
        row <= LAST_TEXT_ROW) {
        errors.parity = !all_odd(packet + LL_WST_HEADER_BYTES, count - LL_WST_HEADER_BYTES);
    }
    return errors;
}

ll_teletext_errors ll_nabts_correct(uint8_t *packet, size_t count) {
    ll_teletext_errors errors = {0};
    if (count <= LL_NABTS_HEADER_BYTES) {
        correct_hamming(packet, count, &errors);
        return errors;
    }
    correct_hamming(packet, LL_NABTS_HEADER_BYTES, &errors);
    const uint8_t *block = packet + LL_NABTS_HEADER_BYTES;
    const size_t block_bytes = count - LL_NABTS_HEADER_BYTES;
    errors.parity = !all_odd(block, block_bytes);

    /* Bits 3:2 of the last prefix byte give the suffix; a 1 there is one byte of column parity. */
    const int structure = ll_hamming_decode(packet[LL_NABTS_HEADER_BYTES - 1]);
    if (structure >= 0 && structure >> 2 == 1) {
        unsigned columns = 0;
        for (size_t i = 0; i < block_bytes; i++) {
            columns ^= block[i];
        }
        errors.longitudinal = columns != 0xFF;
    }
    return errors;
}

bool ll_teletext_matches(const uint16_t *filter, const uint8_t *packet, size_t header_bytes) {
    for (size_t i = 0; i < header_bytes; i++) {
        const unsigned byte = packet[i];
        const unsigned nibble =
            (byte >> 1 & 1) | (byte >> 2 & 2) | (byte >> 3 & 4) | (byte >> 4 & 8);
        if (((nibble ^ filter[i]) & filter[i] >> 4U & 15) != 0) {
            return false;
        }
    }
    return true;
}
