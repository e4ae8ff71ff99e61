/* Teletext at presentation level 1 (ETSI EN 300 706). */
#include "frontend/base/memory.h"
#include "frontend/window/scene/teletext.h"

#include <linelock/vbi.h>
#include <stdio.h>
#include <string.h>
#include <uchar.h>

enum { MAGAZINES = 8, HEADER_COLUMNS = 8, WHITE = 7 };

/* The spacing attributes. Colours are 00h to 07h for text, and 10h to 17h for mosaics. */
enum {
    NORMAL_HEIGHT = 0x0C,
    DOUBLE_HEIGHT = 0x0D,
    MOSAICS = 0x10,
    CONCEAL = 0x18,
    CONTIGUOUS = 0x19,
    SEPARATED = 0x1A,
    BLACK_BACKGROUND = 0x1C,
    NEW_BACKGROUND = 0x1D,
    HOLD_MOSAICS = 0x1E,
    RELEASE_MOSAICS = 0x1F,
};

typedef struct stored_page {
    unsigned number, nation;
    uint8_t codes[PAGE_ROWS][PAGE_COLUMNS];
} stored_page;

typedef struct page_store {
    stored_page *coming[MAGAZINES]; /* or NULL */
    stored_page pages[PAGE_NUMBERS];
} page_store;

/* ---- Packets ---- */

static void *create(void) {
    return io_alloc(1, sizeof(page_store));
}

/* A character with a parity error leaves the old one in its place. */
static void store_codes(uint8_t *codes, const uint8_t *bytes, size_t count) {
    for (size_t i = 0; i < count; i++) {
        codes[i] = ll_parity_holds(bytes[i]) ? bytes[i] & 0x7F : codes[i];
    }
}

/* A header ends its magazine's page, and begins another. */
static unsigned take_header(page_store *self, unsigned magazine, const uint8_t *bytes) {
    enum { ERASES = 8 /* C4 */ };
    stored_page **coming = &self->coming[magazine - 1];
    const unsigned ended = *coming ? (*coming)->number : 0;
    const int units = ll_hamming_decode(bytes[0]), tens = ll_hamming_decode(bytes[1]);
    const int erasing = ll_hamming_decode(bytes[3]), options = ll_hamming_decode(bytes[7]);
    *coming = NULL;
    if (units < 0 || tens < 0 || erasing < 0 || options < 0) {
        return ended;
    }
    const unsigned number = magazine << 8 | (unsigned)(tens << 4 | units);
    stored_page *page = *coming = &self->pages[number - FIRST_PAGE];
    if (!page->number || (erasing & ERASES)) {
        memset(page->codes, ' ', sizeof page->codes);
    }
    page->number = number;
    page->nation = (unsigned)options >> 1;
    store_codes(page->codes[0] + HEADER_COLUMNS, bytes + HEADER_COLUMNS,
                PAGE_COLUMNS - HEADER_COLUMNS);
    return ended;
}

static unsigned add(void *state, const uint8_t packet[TELETEXT_BYTES]) {
    page_store *self = state;
    unsigned magazine = 0, row = 0;
    if (!ll_teletext_address_decode(packet, &magazine, &row)) {
        return 0;
    }
    if (row == 0) {
        return take_header(self, magazine, packet + 2);
    }
    if (row < PAGE_ROWS && self->coming[magazine - 1]) {
        store_codes(self->coming[magazine - 1]->codes[row], packet + 2, PAGE_COLUMNS);
    }
    return 0;
}

/* ---- Display ---- */

/* Thirteen codes depend on the nation, which is C12 to C14 with C12 as bit 0. */
static uint32_t letter(unsigned nation, uint8_t code) {
    static const char national_codes[] = "#$@[\\]^_`{|}~";
    static const char32_t *const nations[] = {
        U"£$@←½→↑#—¼‖¾÷", /* English */
        U"éïàëêùî#èâôûç", /* French */
        U"#¤ÉÄÖÅÜ_éäöåü", /* Swedish, Finnish and Hungarian */
        U"#ůčťžýířéáěúš", /* Czech and Slovak */
        U"#$§ÄÖÜ^_°äöüß", /* German */
        U"ç$¡áéíóú¿üñèà", /* Portuguese and Spanish */
        U"£$é°ç→↑#ùàòèì", /* Italian */
    };
    const char *at = strchr(national_codes, code);
    return at             ? nations[nation < IO_COUNT(nations) ? nation : 0][at - national_codes]
           : code == 0x7F ? U'■'
                          : code;
}

static colour shade_of(unsigned index) {
    return (index & 1 ? 0xFF0000U : 0) | (index & 2 ? 0xFF00U : 0) | (index & 4 ? 0xFFU : 0);
}

typedef struct row_state {
    unsigned ink, paper;
    bool mosaics, separated, holds, concealed, tall;
    page_cell held; /* the last mosaic */
} row_state;

/* These attributes act on their own cell. */
static void set_at(row_state *now, uint8_t code) {
    now->paper = code == BLACK_BACKGROUND ? 0 : code == NEW_BACKGROUND ? now->ink : now->paper;
    now->separated = code == SEPARATED || (now->separated && code != CONTIGUOUS);
    now->concealed |= code == CONCEAL;
    now->holds |= code == HOLD_MOSAICS;
    if (code == NORMAL_HEIGHT && now->tall) {
        now->tall = false;
        now->held = (page_cell){0};
    }
}

/* These act from the next. A change of mode or height drops the held mosaic. */
static void set_after(row_state *now, uint8_t code) {
    const row_state before = *now;
    if ((code & ~MOSAICS) <= WHITE) {
        now->ink = code & WHITE;
        now->mosaics = code & MOSAICS;
        now->concealed = false;
    }
    now->tall |= code == DOUBLE_HEIGHT;
    now->holds &= code != RELEASE_MOSAICS;
    if (now->mosaics != before.mosaics || now->tall != before.tall) {
        now->held = (page_cell){0};
    }
}

/* True if the row has double height. */
static bool format_row(const uint8_t *codes, unsigned nation, page_cell *cells) {
    row_state now = {.ink = WHITE};
    bool is_tall = false;
    for (size_t i = 0; i < PAGE_COLUMNS; i++) {
        const uint8_t code = codes[i];
        page_cell cell = {' '};
        set_at(&now, code);
        if (code < ' ') {
            cell = now.holds && now.mosaics ? now.held : cell;
        } else if (now.mosaics && (code & 0x20)) {
            cell = now.held = (page_cell){.mosaic = (uint8_t)((code & 0x1F) | (code & 0x40) >> 1),
                                          .separated = now.separated};
        } else {
            cell.character = letter(nation, code);
        }
        cells[i] = now.concealed ? (page_cell){' '} : cell;
        cells[i].half = now.tall;
        cells[i].ink = shade_of(now.ink);
        cells[i].paper = shade_of(now.paper);
        is_tall |= code == DOUBLE_HEIGHT;
        set_after(&now, code);
    }
    return is_tall;
}

static bool format(void *state, unsigned number, page_cell cells[PAGE_ROWS][PAGE_COLUMNS]) {
    stored_page page = ((const page_store *)state)->pages[number - FIRST_PAGE];
    char label[16];
    snprintf(label, sizeof label, "\x02%03X   \x07", number);
    memcpy(page.codes[0], label, HEADER_COLUMNS);
    for (size_t row = 0; row < PAGE_ROWS; row++) {
        if (!format_row(page.codes[row], page.nation, cells[row]) || row + 1 == PAGE_ROWS) {
            continue;
        }
        /* The lower halves take the place of the next row. */
        row++;
        for (size_t i = 0; i < PAGE_COLUMNS; i++) {
            const page_cell *above = &cells[row - 1][i];
            cells[row][i] = above->half ? *above : (page_cell){' ', .paper = above->paper};
            cells[row][i].half = above->half ? 2 : 0;
        }
    }
    return page.number == number;
}

const teletext_decoder teletext_level_1 = {create, free, add, format};
