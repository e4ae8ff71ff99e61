/* From a line's samples to its data bytes. */
#include "emu/vbi/slicer.h"
#include "models/adv7180/adv.h"

#include <string.h>

enum { TYPE_WST = 1, TYPE_NABTS = 2 };

ll_service ll_adv_library_service(const ll_adv_sliced *sliced) {
    static const ll_service systems[] = {LL_SERVICE_TELETEXT_A, LL_SERVICE_TELETEXT_B,
                                         LL_SERVICE_NABTS, LL_SERVICE_TELETEXT_D};
    const ll_service services[] = {
        [ADV_TELETEXT] = systems[sliced->teletext_type],
        [ADV_VPS] = LL_SERVICE_VPS,
        [ADV_VITC] = LL_SERVICE_VITC,
        [ADV_WSS_CGMS] = sliced->is_625 ? LL_SERVICE_WSS : LL_SERVICE_CGMS,
        [ADV_GEMSTAR_1X] = LL_SERVICE_GEMSTAR,
        [ADV_GEMSTAR_2X] = LL_SERVICE_GEMSTAR,
        [ADV_CAPTIONS] = LL_SERVICE_CC,
    };
    const ll_service service = services[sliced->service];
    return ll_service_format(service, sliced->is_625 ? 625 : 525) ? service : LL_SERVICE_NONE;
}

/* Table 69, or by default table 66's WST and NABTS. */
static uint8_t teletext_type(const ll_adv *adv) {
    if (ll_is_set(&adv->sub, ADV_VDP_TTXT_TYPE_MAN_ENABLE)) {
        return (uint8_t)ll_get(&adv->sub, ADV_VDP_TTXT_TYPE_MAN);
    }
    return ll_adv_is_625(adv) ? TYPE_WST : TYPE_NABTS;
}

bool ll_adv_slice(const ll_adv *adv, ll_adv_service service, ll_adv_sliced *sliced) {
    ll_input_stage *input_stage = &adv->channel->input_stage;
    *sliced = (ll_adv_sliced){.service = service,
                              .teletext_type = teletext_type(adv),
                              .is_625 = ll_adv_is_625(adv),
                              .line = input_stage->now.line};
    if (!ll_adv_is_locked(adv) || ll_adv_line_is_known_empty(adv)) {
        return false;
    }
    /* Gemstar 1x has the waveform of a caption. */
    const ll_service known = ll_adv_library_service(sliced);
    const bool is_1x = service == ADV_GEMSTAR_1X && known != LL_SERVICE_NONE;
    ll_slicer_setup setup;
    if (!ll_slicer_for_service(is_1x ? LL_SERVICE_CC : known, ll_adv_raster(adv), &setup)) {
        return false;
    }
    setup.vector = input_stage->vector;
    uint8_t samples[LL_LINE_CLOCKS_MAX];
    ll_input_stage_samples(input_stage, samples);
    ll_sliced found;
    if (!ll_slice(&setup, samples, &found)) {
        return false;
    }
    sliced->count = (uint8_t)found.count;
    memcpy(sliced->data, found.data, found.count);
    return true;
}

/* Two error bits and the data nibble. Table 76. */
static uint8_t decode_hamming(uint8_t byte) {
    enum { PARITY_BIT = 0x40, PARITY_WRONG = 0x40, TWO_WRONG = 0x80, CORRECTED = 0xC0 };
    const int nibble = ll_hamming_decode(byte);
    if (nibble < 0) {
        return (uint8_t)(TWO_WRONG | (byte >> 1 & 1) | (byte >> 2 & 2) | (byte >> 3 & 4) |
                         (byte >> 4 & 8));
    }
    const unsigned wrong = byte ^ ll_hamming_encode((unsigned)nibble);
    return (uint8_t)(nibble | (wrong == 0 ? 0 : wrong == PARITY_BIT ? PARITY_WRONG : CORRECTED));
}

/* How many bytes of a WST packet are decoded. Table 77. */
static size_t hamming_bytes(const uint8_t *packet) {
    enum { ADDRESS = 2, DESIGNATION = 3, HEADER = 10, SERVICE_DATA = 22, LAST_TEXT_ROW = 25 };
    unsigned magazine = 0;
    unsigned row = 0;
    if (!ll_teletext_address_decode(packet, &magazine, &row)) {
        return ADDRESS;
    }
    if (row <= LAST_TEXT_ROW) {
        return row == 0 ? HEADER : ADDRESS;
    }
    return ll_adv_service_data_format(packet) != 0 ? SERVICE_DATA : DESIGNATION;
}

unsigned ll_adv_service_data_format(const uint8_t *packet) {
    unsigned magazine = 0;
    unsigned row = 0;
    const int designation = ll_hamming_decode(packet[2]);
    const bool is_8_30 =
        ll_teletext_address_decode(packet, &magazine, &row) && magazine == 8 && row == 30;
    return is_8_30 && designation >= 0 && designation < 4 ? 1 + (unsigned)designation / 2 : 0;
}

void ll_adv_data_bytes(const ll_adv *adv, const ll_adv_sliced *sliced,
                       uint8_t bytes[ADV_PAYLOAD_BYTES_MAX]) {
    const uint8_t *data = sliced->data;
    memcpy(bytes, data, ADV_PAYLOAD_BYTES_MAX);
    if (sliced->service == ADV_VPS) {
        for (size_t i = 0; i < sliced->count; i++) {
            bytes[i] = ll_reversed_byte(data[i]);
        }
    } else if (sliced->service == ADV_WSS_CGMS && !sliced->is_625) {
        const uint32_t bits = (data[0] & 0x3FU) | (uint32_t)data[1] << 6 | (data[2] & 0x3FU) << 14;
        for (size_t i = 0; i < 3; i++) {
            bytes[i] = (uint8_t)(bits >> 8 * i);
        }
    } else if (ll_adv_library_service(sliced) == LL_SERVICE_TELETEXT_B &&
               !ll_is_set(&adv->sub, ADV_WST_PKT_DECODE_DISABLE)) {
        const size_t count = hamming_bytes(data);
        for (size_t i = 0; i < count; i++) {
            bytes[i] = decode_hamming(data[i]);
        }
    }
}
