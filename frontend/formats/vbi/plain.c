/* Payloads from plain words: captions, a teletext page, an aspect ratio, a time code, a label. */
#include "frontend/base/number.h"
#include "frontend/base/words.h"
#include "frontend/formats/vbi/entry.h"
#include "frontend/formats/vbi/names.h"
#include "frontend/formats/vbi/time_code.h"

#include <ctype.h>
#include <string.h>

vbi_key vbi_plain_key(ll_service service) {
    switch (service) {
    case LL_SERVICE_CC:
    case LL_SERVICE_TELETEXT_B:
        return VBI_KEY_TEXT;
    case LL_SERVICE_WSS:
    case LL_SERVICE_CGMS:
        return VBI_KEY_ASPECT;
    case LL_SERVICE_VITC:
        return VBI_KEY_TIME_CODE;
    case LL_SERVICE_VPS:
        return VBI_KEY_LABEL;
    default:
        return VBI_KEY_DATA;
    }
}

typedef bool text_fn(vbi_reader *reader, const char *text, vbi_entry *entry);

static bool read_texts(vbi_reader *reader, text_fn *read, vbi_entry *entry) {
    const cJSON *value = vbi_take(reader, VBI_KEY_TEXT);
    const bool is_list = cJSON_IsArray(value) && value->child;
    for (const cJSON *item = is_list ? value->child : value; item;
         item = is_list ? item->next : NULL) {
        reader->fault = item;
        if (!cJSON_IsString(item)) {
            return io_fail(reader->error, "\"text\" must be a string or a list of strings");
        }
        if (!read(reader, item->valuestring, entry)) {
            return false;
        }
    }
    return true;
}

static bool add_caption(vbi_reader *reader, const char *text, vbi_entry *entry) {
    return vbi_captions_add_text(&entry->captions, text,
                                 reader->first_line > reader->frame_lines / 2, reader->error);
}

/* ---- Teletext, EN 300 706 section 9.3 ---- */

enum { PAGE_HEADER_BYTES = 10, LAST_ROW = 24 };

/* Fills a row from `*text` up to a newline, and moves `*text` there. */
static bool fill_row(const char **text, uint8_t *cells, size_t count, io_error *error) {
    memset(cells, ' ', count);
    for (size_t column = 0; **text != '\0' && **text != '\n'; column++) {
        const bool is_pound = io_starts_with(*text, "£");
        if (column == count) {
            return io_fail(error, "a teletext row holds %zu characters", count);
        }
        if (!is_pound && (**text & 0x80) != 0) {
            return io_fail(error, "teletext text may hold only ASCII characters and £");
        }
        cells[column] = ll_parity_add((uint8_t)(is_pound ? '#' : **text));
        *text += is_pound ? strlen("£") : 1;
    }
    return true;
}

static void add_page_header(vbi_entry *entry, unsigned page, const char *title) {
    enum { ERASE_PAGE = 8 };
    uint8_t packet[LL_VBI_BYTES_MAX];
    const unsigned nibbles[8] = {page & 15, page >> 4 & 15, 0, ERASE_PAGE};
    ll_teletext_address_encode(page >> 8, 0, packet);
    for (size_t i = 0; i < IO_COUNT(nibbles); i++) {
        packet[2 + i] = ll_hamming_encode(nibbles[i]);
    }
    io_error ignored;
    fill_row(&title, packet + PAGE_HEADER_BYTES, entry->record_bytes - PAGE_HEADER_BYTES, &ignored);
    io_buffer_add(&entry->made, packet, entry->record_bytes);
}

static bool add_rows(vbi_reader *reader, const char *text, vbi_entry *entry) {
    unsigned magazine = 0;
    unsigned row = 0;
    ll_teletext_address_decode((const uint8_t *)entry->made.data, &magazine, &row);
    do {
        row = (unsigned)(entry->made.size / entry->record_bytes);
        if (row > LAST_ROW) {
            return io_fail(reader->error, "a teletext page holds %d rows", LAST_ROW);
        }
        uint8_t packet[LL_VBI_BYTES_MAX];
        ll_teletext_address_encode(magazine, row, packet);
        if (!fill_row(&text, packet + 2, entry->record_bytes - 2, reader->error)) {
            return false;
        }
        io_buffer_add(&entry->made, packet, entry->record_bytes);
    } while (*text++ == '\n');
    return true;
}

/* A page is known by its hex digits, so the number 888 is page 888h. */
static bool take_page(vbi_reader *reader, uint64_t *page) {
    const cJSON *value = vbi_take(reader, VBI_KEY_PAGE);
    if (!value) {
        return true;
    }
    char digits[32];
    snprintf(digits, sizeof digits, "%g", value->valuedouble);
    return (io_parse_hex(cJSON_IsString(value) ? value->valuestring : digits, 0x8FE, page, NULL) &&
            *page >= 0x100 && (*page & 0xFF) != 0xFF) ||
           io_fail(reader->error, "expected a page from 100 to 8FE");
}

static bool read_page(vbi_reader *reader, vbi_entry *entry) {
    uint64_t page = 0x100;
    if (!take_page(reader, &page)) {
        return false;
    }
    char title[32];
    snprintf(title, sizeof title, "linelock %03X", (unsigned)page);
    add_page_header(entry, (unsigned)page, title);
    if (!read_texts(reader, add_rows, entry)) {
        return false;
    }
    /* A page is complete once another header follows it. */
    add_page_header(entry, (unsigned)page | 0xFF, title);
    return true;
}

/* ---- The rest ---- */

static bool read_aspect(vbi_reader *reader, vbi_entry *entry) {
    const bool is_wss = entry->line.service == LL_SERVICE_WSS;
    unsigned aspect = 0;
    unsigned copy = 0;
    if (!vbi_take_word(reader, VBI_KEY_ASPECT, is_wss ? vbi_wss_aspects : vbi_cgms_aspects,
                       &aspect) ||
        !vbi_take_word(reader, VBI_KEY_COPY, is_wss ? vbi_wss_copying : vbi_cgms_copying, &copy)) {
        return false;
    }
    uint8_t payload[3];
    if (is_wss) {
        ll_wss_encode(aspect | copy << VBI_WSS_COPY_SHIFT, payload);
    } else {
        ll_cgms_encode(aspect | copy << VBI_CGMS_COPY_SHIFT, payload);
    }
    io_buffer_add(&entry->made, payload, entry->record_bytes);
    return true;
}

static bool read_time_code(vbi_reader *reader, vbi_entry *entry) {
    const ll_time_code *code = &entry->first_code;
    entry->supply = VBI_SUPPLY_TIME_CODE;
    if (!vbi_take_time_code(reader, VBI_KEY_TIME_CODE, &entry->first_code)) {
        return false;
    }
    if (reader->frame_lines == 625 && (code->drop_frame || code->frames >= 25)) {
        return io_fail(reader->error,
                       "a time code on 625 lines counts frames 0 to 24, and drops none");
    }
    return !code->drop_frame || code->minutes % 10 == 0 || code->seconds > 0 || code->frames > 1 ||
           io_fail(reader->error, "drop-frame counting leaves out this time code");
}

/* "12-31 20:15", with every value that the bits can hold, since some are service codes. */
static bool parse_label(const char *text, ll_vps_label *label) {
    uint8_t *const parts[] = {&label->month, &label->day, &label->hour, &label->minute};
    static const unsigned long most[] = {15, 31, 31, 63};
    for (size_t i = 0; i < IO_COUNT(parts); i++) {
        char *end = NULL;
        const unsigned long value = isdigit((unsigned char)*text) ? strtoul(text, &end, 10) : 0;
        if (!end || value > most[i] || *end != "- :"[i]) {
            return false;
        }
        *parts[i] = (uint8_t)value;
        text = end + 1;
    }
    return true;
}

static bool read_label(vbi_reader *reader, vbi_entry *entry) {
    ll_vps_label label = {0};
    const char *text = "";
    if (!vbi_take_text(reader, VBI_KEY_LABEL, &text) || !parse_label(text, &label)) {
        return io_fail(reader->error, "expected a month, day and time such as \"12-31 20:15\"");
    }
    const cJSON *network = vbi_take(reader, VBI_KEY_NETWORK);
    uint64_t code = 0;
    int64_t number = 0;
    if (cJSON_IsString(network) ? !io_parse_hex(network->valuestring, 0xFFF, &code, reader->error)
                                : !vbi_take_integer(reader, VBI_KEY_NETWORK, 0, 0xFFF, &number)) {
        return false;
    }
    label.network = (uint16_t)(code | (uint64_t)number);
    uint8_t payload[13];
    ll_vps_encode(&label, payload);
    io_buffer_add(&entry->made, payload, sizeof payload);
    return true;
}

bool vbi_read_plain(vbi_reader *reader, vbi_key key, vbi_entry *entry) {
    const ll_service service = entry->line.service;
    if (key != vbi_plain_key(service)) {
        vbi_take(reader, key);
        return io_fail(reader->error, "%s has no \"%s\"; give it \"%s\"", ll_service_name(service),
                       vbi_key_name(key), vbi_key_name(vbi_plain_key(service)));
    }
    switch (service) {
    case LL_SERVICE_CC:
        entry->supply = VBI_SUPPLY_CAPTIONS;
        return read_texts(reader, add_caption, entry);
    case LL_SERVICE_TELETEXT_B:
        return read_page(reader, entry);
    case LL_SERVICE_VITC:
        return read_time_code(reader, entry);
    case LL_SERVICE_VPS:
        return read_label(reader, entry);
    default:
        return read_aspect(reader, entry);
    }
}
