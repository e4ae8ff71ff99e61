#include "frontend/formats/vbi/words.h"

#include "frontend/base/words.h"
#include "frontend/formats/vbi/captions.h"
#include "frontend/formats/vbi/names.h"
#include "frontend/formats/vbi/time_code.h"

#include <stdarg.h>
#include <string.h>

/* EN 300 294 and IEC 61880. */
const char *const vbi_wss_aspects[] = {"4:3",
                                       "14:9 letterbox",
                                       "14:9 letterbox top",
                                       "16:9 letterbox",
                                       "16:9 letterbox top",
                                       "wider letterbox",
                                       "14:9",
                                       "16:9",
                                       NULL};
const char *const vbi_cgms_aspects[] = {"4:3", "16:9", "16:9 letterbox", "reserved", NULL};
const char *const vbi_wss_copying[] = {"free", "copyright", "restricted", "never", NULL};
const char *const vbi_cgms_copying[] = {"free", "once", "no more", "never", NULL};

bool vbi_service_from_name(const char *name, ll_service *service, io_error *error) {
    const char *names[LL_SERVICE_RAW + 1] = {0};
    for (int i = 0; i < LL_SERVICE_RAW; i++) {
        names[i] = ll_service_name((ll_service)(i + 1));
    }
    const int index = io_find_word(name, names);
    *service = (ll_service)(index + 1);
    return index >= 0 || io_fail_unknown(error, "service", name, names);
}

IO_PRINTF(2, 3) static void say(vbi_words *words, const char *format, ...) {
    const size_t used = strlen(words->text);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(words->text + used, sizeof words->text - used, format, arguments);
    va_end(arguments);
}

static void say_hex(vbi_words *words, const uint8_t *bytes, size_t count) {
    for (size_t i = 0; i < count; i++) {
        say(words, i == 0 ? "%02X" : " %02X", bytes[i]);
    }
}

/* A row's text, with spaces for its attributes and mosaics, and none at either end. */
static void say_row(vbi_words *words, const uint8_t *bytes, size_t count) {
    char row[2 * LL_VBI_BYTES_MAX + 1] = "";
    char *end = row;
    bool in_mosaics = false;
    for (size_t i = 0; i < count; i++) {
        const char c = (char)(bytes[i] & 0x7F);
        in_mosaics = c < 0x08 ? false : in_mosaics || (c >= 0x10 && c < 0x18);
        if (!ll_parity_holds(bytes[i])) {
            *end++ = '?';
        } else if (c < ' ' || c == 0x7F || (in_mosaics && (c & 0x20) != 0)) {
            *end++ = ' ';
        } else if (c == '#') { /* in the English set */
            end = stpcpy(end, "£");
        } else {
            *end++ = c;
        }
    }
    say(words, " \"%s\"", io_trim(row));
}

static void say_teletext(vbi_words *words, const uint8_t *data, size_t count) {
    enum { PAGE_HEADER_BYTES = 10, LAST_TEXT_ROW = 25 };
    unsigned magazine = 0;
    unsigned row = 0;
    if (!ll_teletext_address_decode(data, &magazine, &row)) {
        say(words, "damaged address: ");
        say_hex(words, data, count);
        return;
    }
    const int units = ll_hamming_decode(data[2]);
    const int tens = ll_hamming_decode(data[3]);
    if (row == 0 && units >= 0 && tens >= 0) {
        say(words, "page %u%X%X", magazine, (unsigned)tens, (unsigned)units);
        say_row(words, data + PAGE_HEADER_BYTES, count - PAGE_HEADER_BYTES);
        return;
    }
    say(words, "magazine %u row %u", magazine, row);
    if (row > 0 && row <= LAST_TEXT_ROW) {
        say_row(words, data + 2, count - 2);
    }
}

static void say_nabts(vbi_words *words, const uint8_t *data, size_t count) {
    int prefix[4];
    for (size_t i = 0; i < 4; i++) {
        if ((prefix[i] = ll_hamming_decode(data[i])) < 0) {
            say_hex(words, data, count);
            return;
        }
    }
    say(words, "channel %03X packet %d: ", (unsigned)(prefix[0] << 8 | prefix[1] << 4 | prefix[2]),
        prefix[3]);
    say_hex(words, data + 5, count - 5);
}

static void say_caption(vbi_words *words, const uint8_t *data) {
    const vbi_caption_meaning meaning = vbi_caption_decode(data);
    if (meaning.letters[0] != '\0') {
        say(words, "\"%s\"", meaning.letters);
    }
    say(words, "%s%s", meaning.command,
        ll_parity_holds(data[0]) && ll_parity_holds(data[1]) ? "" : " (wrong parity)");
}

static void say_wss(vbi_words *words, const uint8_t *data) {
    static const char *const flags[] = {[4] = "film",
                                        [5] = "Colour Plus",
                                        [6] = "PALplus helper",
                                        [8] = "teletext subtitles",
                                        [9] = "subtitles in the picture",
                                        [10] = "subtitles outside the picture",
                                        [11] = "surround sound"};
    unsigned bits = 0;
    const bool is_intact = ll_wss_decode(data, &bits);
    say(words, "%s%s", vbi_wss_aspects[bits & 7], (bits & 7) == 7 ? " anamorphic" : "");
    for (size_t bit = 0; bit < IO_COUNT(flags); bit++) {
        if (flags[bit] && (bits >> bit & 1) != 0) {
            say(words, ", %s", flags[bit]);
        }
    }
    if (bits >> VBI_WSS_COPY_SHIFT != 0) {
        say(words, ", copy: %s", vbi_wss_copying[bits >> VBI_WSS_COPY_SHIFT]);
    }
    say(words, "%s", is_intact ? "" : " (wrong parity)");
}

static void say_cgms(vbi_words *words, const uint8_t *data) {
    unsigned bits = 0;
    const bool is_intact = ll_cgms_decode(data, &bits);
    say(words, "%s", vbi_cgms_aspects[bits & 3]);
    if ((bits >> 2 & 15) == 0) {
        say(words, ", copy: %s", vbi_cgms_copying[bits >> VBI_CGMS_COPY_SHIFT & 3]);
    }
    say(words, "%s", is_intact ? "" : " (wrong CRC)");
}

static void say_vitc(vbi_words *words, const uint8_t *data) {
    ll_time_code code;
    const bool is_intact = ll_vitc_decode(data, 625, &code); /* the field mark is not shown */
    vbi_time_code_write(&code, words->text);
    if (code.user_bits != 0) {
        say(words, ", user bits %08X", (unsigned)code.user_bits);
    }
    say(words, "%s", is_intact ? "" : " (wrong CRC)");
}

static void say_vps(vbi_words *words, const uint8_t *data) {
    ll_vps_label label;
    ll_vps_decode(data, &label);
    say(words, "network %03X, label %02u-%02u %02u:%02u", label.network, label.month, label.day,
        label.hour, label.minute);
}

vbi_words vbi_describe(const ll_vbi_line *data) {
    vbi_words words = {""};
    const size_t count = data->count < LL_VBI_BYTES_MAX ? data->count : LL_VBI_BYTES_MAX;
    const bool is_standard = count > 0 && (count == ll_service_bytes(data->service, 525) ||
                                           count == ll_service_bytes(data->service, 625));
    switch (is_standard ? data->service : LL_SERVICE_CUSTOM) {
    case LL_SERVICE_TELETEXT_B:
        say_teletext(&words, data->data, count);
        break;
    case LL_SERVICE_NABTS:
        say_nabts(&words, data->data, count);
        break;
    case LL_SERVICE_CC:
        say_caption(&words, data->data);
        break;
    case LL_SERVICE_WSS:
        say_wss(&words, data->data);
        break;
    case LL_SERVICE_CGMS:
        say_cgms(&words, data->data);
        break;
    case LL_SERVICE_VITC:
        say_vitc(&words, data->data);
        break;
    case LL_SERVICE_VPS:
        say_vps(&words, data->data);
        break;
    default:
        say_hex(&words, data->data, count);
    }
    return words;
}
