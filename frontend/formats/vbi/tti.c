/* Teletext pages as MRG Systems' .tti text, which editors such as wxTED and edit.tf save. Each line
 * is a command of two letters and its values. The packets are those of ETS 300 706. */
#include "frontend/base/limits.h"
#include "frontend/base/number.h"
#include "frontend/base/words.h"
#include "frontend/formats/vbi/entry.h"
#include "frontend/platform/input.h"

#include <string.h>

enum {
    PACKET_BYTES = 42,
    COLUMNS = 40,
    HEADER_COLUMNS = 8,
    LAST_TEXT_ROW = 25,
    LINK_ROW = 27,
    LAST_ROW = 28
};
enum { LINKS = 6, TRIPLETS = 13, NO_PAGE = 0x8FF, ANY_SUBCODE = 0x3F7F, ESCAPE = 0x1B };
enum { STATUS_C5_TO_C14 = 0x03FF };

typedef struct page_reader {
    io_buffer *packets;
    io_error *error;
    bool has_page;
    uint64_t page, subcode, status;
    uint8_t title[COLUMNS];
    io_buffer rows; /* of the present page, which follow its header */
    unsigned open_magazines;
} page_reader;

static void encode_page(uint8_t *to, uint64_t page, uint64_t subcode, unsigned spare_bits) {
    const uint64_t nibbles[] = {page,         page >> 4,
                                subcode,      (subcode >> 4 & 7) | (spare_bits & 1) << 3,
                                subcode >> 8, (subcode >> 12 & 3) | (spare_bits & 6) << 1};
    for (size_t i = 0; i < IO_COUNT(nibbles); i++) {
        to[i] = ll_hamming_encode(nibbles[i] & 15);
    }
}

/* Section 9.3.1. The control bits C4 to C14 follow one another. */
static void add_header(page_reader *reader, uint64_t page, uint64_t subcode, unsigned control) {
    uint8_t packet[PACKET_BYTES];
    ll_teletext_address_encode((unsigned)(page >> 8), 0, packet);
    encode_page(packet + 2, page, subcode, control);
    packet[8] = ll_hamming_encode(control >> 3 & 15);
    packet[9] = ll_hamming_encode(control >> 7 & 15);
    for (size_t i = HEADER_COLUMNS; i < COLUMNS; i++) {
        packet[2 + i] = ll_parity_add(reader->title[i]);
    }
    io_buffer_add(reader->packets, packet, sizeof packet);
}

/* Every page erases the one before, so that no row of an earlier subpage shows through. */
static void end_page(page_reader *reader) {
    if (!reader->has_page) {
        return;
    }
    add_header(reader, reader->page, reader->subcode,
               1 | (unsigned)(reader->status & STATUS_C5_TO_C14) << 1);
    io_buffer_add(reader->packets, reader->rows.data, reader->rows.size);
    io_buffer_clear(&reader->rows);
    reader->open_magazines |= 1U << (reader->page >> 8);
}

static bool begin_page(page_reader *reader, const char *text) {
    end_page(reader);
    char digits[4];
    snprintf(digits, sizeof digits, "%.3s", text);
    if (!io_parse_hex(digits, NO_PAGE, &reader->page, NULL) || reader->page < 0x100) {
        return io_fail(reader->error, "a page number is 100 to 8FF, not \"%.10s\"", text);
    }
    reader->has_page = true;
    reader->subcode = 0;
    return true;
}

/* A control code is ESC and a letter, or has bit 7 set. 10h stands for 0Dh, which would end the
 * line. */
static void decode_cells(const char *text, uint8_t cells[COLUMNS]) {
    memset(cells, ' ', COLUMNS);
    for (size_t column = 0; column < COLUMNS && *text; column++) {
        const uint8_t byte = (uint8_t)*text++;
        cells[column] = byte == ESCAPE && *text ? *text++ & 0x3F
                        : byte == 0x10          ? 0x0D
                                                : byte & 0x7F;
    }
}

/* Hamming 24/18, section 8.3: a check bit at each power of two, and odd parity throughout. */
static void encode_triplet(uint8_t *to, uint32_t data) {
    uint32_t word =
        (data & 1) << 2 | (data & 0xE) << 3 | (data & 0x7F0) << 4 | (data & 0x3F800) << 5;
    for (unsigned check = 1; check <= 16; check *= 2) {
        unsigned ones = 0;
        for (unsigned place = 1; place < 24; place++) {
            ones += place & check ? word >> (place - 1) & 1 : 0;
        }
        word |= (~ones & 1) << (check - 1);
    }
    word |= __builtin_parity(word) ? 0 : 1U << 23;
    for (size_t i = 0; i < 3; i++) {
        to[i] = (uint8_t)(word >> 8 * i);
    }
}

/* Rows after the text have a designation code, then six bits to a character, or four for links. */
static void encode_cells(uint8_t *to, const uint8_t *cells, uint64_t row) {
    const bool has_triplets = row > LAST_TEXT_ROW && (row != LINK_ROW || (cells[0] & 15) > 3);
    for (size_t i = 0; i < COLUMNS; i++) {
        to[i] = row <= LAST_TEXT_ROW ? ll_parity_add(cells[i]) : ll_hamming_encode(cells[i] & 15);
    }
    for (size_t i = 1; has_triplets && i < 1 + 3 * TRIPLETS; i += 3) {
        encode_triplet(to + i, (cells[i] & 0x3FU) | (cells[i + 1] & 0x3FU) << 6 |
                                   (cells[i + 2] & 0x3FU) << 12);
    }
}

static bool add_row(page_reader *reader, char *text) {
    uint64_t row;
    char *comma = strchr(text, ',');
    if (comma) {
        *comma = '\0';
    }
    if (!io_parse_unsigned(text, 0, LAST_ROW + 1, &row, reader->error)) {
        return io_fail_in(reader->error, "the row");
    }
    uint8_t cells[COLUMNS], packet[PACKET_BYTES];
    decode_cells(comma ? comma + 1 : "", row == 0 ? reader->title : cells);
    if (row > 0) {
        ll_teletext_address_encode((unsigned)(reader->page >> 8), (unsigned)row, packet);
        encode_cells(packet + 2, cells, row);
        io_buffer_add(&reader->rows, packet, sizeof packet);
    }
    return true;
}

/* Section 9.6.1. A link's magazine is given against the page's own. */
static bool add_links(page_reader *reader, char *text) {
    uint8_t packet[PACKET_BYTES] = {0};
    ll_teletext_address_encode((unsigned)(reader->page >> 8), LINK_ROW, packet);
    packet[2] = ll_hamming_encode(0);
    for (size_t i = 0; i < LINKS; i++) {
        const char *link = io_next_field(&text, ",");
        uint64_t page = NO_PAGE;
        if (link && *link && !io_parse_hex(link, NO_PAGE, &page, reader->error)) {
            return io_fail_in(reader->error, "a link");
        }
        page = page < 0x100 ? NO_PAGE : page;
        encode_page(packet + 3 + 6 * i, page, ANY_SUBCODE, (unsigned)((page ^ reader->page) >> 8));
    }
    packet[3 + 6 * LINKS] = ll_hamming_encode(15); /* show row 24 */
    io_buffer_add(&reader->rows, packet, sizeof packet);
    return true;
}

/* Other commands describe the file, or when to send it. */
static bool read_command(page_reader *reader, char *line) {
    if (strlen(line) < 3 || line[2] != ',') {
        return !*io_trim(line) || *line == ';' || *line == 0x1A ||
               io_fail(reader->error, "expected a command such as PN or OL, and a comma");
    }
    char *value = line + 3;
    if (io_starts_with(line, "PN")) {
        return begin_page(reader, io_trim(value));
    }
    if (io_starts_with(line, "SC") || io_starts_with(line, "PS")) {
        return io_parse_hex(io_trim(value), UINT16_MAX,
                            io_starts_with(line, "SC") ? &reader->subcode : &reader->status,
                            reader->error);
    }
    if (!io_starts_with(line, "OL") && !io_starts_with(line, "FL")) {
        return true;
    }
    if (!reader->has_page) {
        return io_fail(reader->error, "this comes before the PN line that gives the page's number");
    }
    return (io_starts_with(line, "OL") ? add_row : add_links)(reader, value);
}

bool vbi_tti_parse(const char *name, char *text, size_t size, io_buffer *packets, io_error *error) {
    page_reader reader = {packets, error};
    memset(reader.title, ' ', sizeof reader.title);
    /* Bytes above 7Fh are control codes, so this is not read as other text is. */
    char *line = strncmp(text, "\xEF\xBB\xBF", 3) == 0 ? text + 3 : text, *end = text + size;
    for (char *zero = text; (zero = memchr(zero, 0, (size_t)(end - zero)));) {
        *zero = '\x80';
    }
    const char *line_end = strchr(text, '\n') ? "\n" : "\r";
    bool read = true;
    for (size_t number = 1; read && line < end; number++) {
        const size_t length = strcspn(line, line_end);
        line[length - (length > 0 && line[length - 1] == '\r')] = '\0';
        read = read_command(&reader, line) || io_fail_in(error, "%s:%zu", name, number);
        line += length + 1;
    }
    end_page(&reader);
    /* A page is complete once another header of its magazine follows it. */
    for (unsigned magazine = 1; magazine <= 8; magazine++) {
        if (reader.open_magazines >> magazine & 1) {
            add_header(&reader, magazine << 8 | 0xFF, ANY_SUBCODE, 0);
        }
    }
    io_buffer_free(&reader.rows);
    return read && (reader.has_page || io_fail(error, "%s: there is no PN line, so no page", name));
}

bool vbi_read_tti(const char *path, vbi_entry *entry, io_error *error) {
    size_t size;
    char *text = io_read_file(path, LIMIT_TEXT_BYTES, &size, error);
    const bool read = text && vbi_tti_parse(path, text, size, &entry->made, error);
    free(text);
    return read;
}
