#include "frontend/window/scene/pages.h"

#include <string.h>

enum { FIRST_PAGE = 0x100, PAGE_NUMBERS = 0x800 };

struct pages {
    struct vbi_decoder *decoder;
    const ll_chip *chip;
    unsigned channel, rewinds;
    uint64_t next_packet, calls;
    bool has_come[PAGE_NUMBERS];
    page_view view;
};

pages *pages_new(void) {
    return io_alloc(1, sizeof(pages));
}

unsigned pages_neighbour(const pages *self, int direction) {
    unsigned index = self->view.number ? self->view.number - FIRST_PAGE : PAGE_NUMBERS - 1;
    for (unsigned tries = 0; tries < PAGE_NUMBERS; tries++) {
        index = (index + (direction > 0 ? 1 : PAGE_NUMBERS - 1)) % PAGE_NUMBERS;
        if (self->has_come[index]) {
            return FIRST_PAGE + index;
        }
    }
    return 0;
}

#if LINELOCK_HAVE_ZVBI
#include "frontend/base/words.h"

#include <libzvbi.h>

enum { MOSAIC_FIRST = 0xEE00, MOSAIC_LAST = 0xEE7F, MOSAIC_CONTIGUOUS = 0x20, TELETEXT_BYTES = 42 };

void pages_free(pages *self) {
    if (self && self->decoder) {
        vbi_decoder_delete(self->decoder);
    }
    free(self);
}

static void note_page(vbi_event *event, void *user) {
    pages *self = user;
    if (event->type != VBI_EVENT_TTX_PAGE) {
        return;
    }
    const int number = event->ev.ttx_page.pgno;
    if (number < FIRST_PAGE || number >= FIRST_PAGE + PAGE_NUMBERS ||
        !vbi_is_bcd((unsigned)number)) {
        return;
    }
    self->view.page_count += !self->has_come[number - FIRST_PAGE];
    self->has_come[number - FIRST_PAGE] = true;
}

static void start_again(pages *self, const scene *from) {
    if (self->decoder) {
        vbi_decoder_delete(self->decoder);
    }
    *self = (pages){vbi_decoder_new(), from->chip, from->channel, from->journal.rewinds};
    if (self->decoder) {
        vbi_event_handler_register(self->decoder, VBI_EVENT_TTX_PAGE | VBI_EVENT_CAPTION, note_page,
                                   self);
    }
}

static void decode(pages *self, const journal_packet *packet) {
    vbi_sliced sliced = {.line = packet->line};
    if (packet->service == LL_SERVICE_TELETEXT_B && packet->count >= TELETEXT_BYTES) {
        sliced.id = VBI_SLICED_TELETEXT_B;
    } else if (packet->service == LL_SERVICE_CC) {
        self->view.has_captions = true;
        sliced.id = VBI_SLICED_CAPTION_525;
        sliced.line = packet->line < 263 ? 21 : 284;
    }
    if (!sliced.id || (packet->flags & LL_PACKET_LOST)) {
        return;
    }
    memcpy(sliced.data, packet->data, TELETEXT_BYTES);
    /* libzvbi takes any other interval for dropped frames. */
    vbi_decode(self->decoder, &sliced, 1, (double)++self->calls / 25);
}

static colour colour_of(const vbi_page *page, unsigned index) {
    const vbi_rgba abgr = page->color_map[index];
    return (abgr & 0xFFU) << 16 | (abgr & 0xFF00U) | (abgr >> 16 & 0xFFU);
}

static page_cell cell_of(const vbi_page *page, const vbi_char *from) {
    page_cell cell = {.character = from->conceal ? ' ' : from->unicode,
                      .ink = colour_of(page, from->foreground),
                      .paper = colour_of(page, from->background)};
    if (from->size == VBI_DOUBLE_HEIGHT || from->size == VBI_DOUBLE_SIZE) {
        cell.half = 1;
    } else if (from->size == VBI_DOUBLE_HEIGHT2 || from->size == VBI_DOUBLE_SIZE2) {
        cell.half = 2;
    }
    if (cell.character >= MOSAIC_FIRST && cell.character <= MOSAIC_LAST) {
        cell.mosaic = (uint8_t)((cell.character & 0x1FU) | (cell.character & 0x40U) >> 1);
        cell.separated = !(cell.character & MOSAIC_CONTIGUOUS);
        cell.character = 0;
    } else if (!vbi_is_print(cell.character)) {
        cell.character = ' ';
    }
    return cell;
}

static void format_teletext(pages *self, unsigned wanted) {
    page_view *view = &self->view;
    const bool has_wanted =
        wanted - FIRST_PAGE < PAGE_NUMBERS && self->has_come[wanted - FIRST_PAGE];
    view->number = 0;
    const unsigned number = has_wanted ? wanted : pages_neighbour(self, 1);
    vbi_page page;
    if (!number || !vbi_fetch_vt_page(self->decoder, &page, (vbi_pgno)number, VBI_ANY_SUBNO,
                                      VBI_WST_LEVEL_1p5, PAGE_ROWS, TRUE)) {
        return;
    }
    view->number = number;
    for (int row = 0; row < PAGE_ROWS; row++) {
        for (int column = 0; column < PAGE_COLUMNS; column++) {
            view->cells[row][column] = cell_of(&page, &page.text[row * page.columns + column]);
        }
    }
    vbi_unref_page(&page);
}

static char *add_utf8(char *at, unsigned character) {
    if (character >= 0x800) {
        *at++ = (char)(0xE0 | character >> 12);
    }
    if (character >= 0x80) {
        *at++ = (char)(character >= 0x800 ? 0x80 | (character >> 6 & 0x3F) : 0xC0 | character >> 6);
    }
    *at++ = (char)(character >= 0x80 ? 0x80 | (character & 0x3F) : character);
    return at;
}

static void format_captions(pages *self) {
    page_view *view = &self->view;
    view->caption_rows = 0;
    vbi_page page;
    if (!vbi_fetch_cc_page(self->decoder, &page, 1, TRUE)) {
        return;
    }
    for (int row = 0; row < page.rows && view->caption_rows < CAPTION_ROWS; row++) {
        char text[CAPTION_BYTES] = "", *at = text;
        for (int column = 0; column < page.columns && column < PAGE_COLUMNS; column++) {
            at = add_utf8(at, page.text[row * page.columns + column].unicode);
        }
        const char *trimmed = io_trim(text);
        if (*trimmed) {
            snprintf(view->captions[view->caption_rows++], CAPTION_BYTES, "%s", trimmed);
        }
    }
    vbi_unref_page(&page);
}

const page_view *pages_look(pages *self, const scene *from, unsigned wanted) {
    const journal *past = &from->journal;
    if (!self->decoder || self->chip != from->chip || self->channel != from->channel ||
        self->rewinds != past->rewinds) {
        start_again(self, from);
    }
    if (!self->decoder) {
        return NULL;
    }
    if (self->next_packet < past->first.packets) {
        self->next_packet = past->first.packets;
    }
    for (; self->next_packet < past->end.packets; self->next_packet++) {
        if (scene_owns_packet(from, journal_packet_at(past, self->next_packet))) {
            decode(self, journal_packet_at(past, self->next_packet));
        }
    }
    format_teletext(self, wanted);
    format_captions(self);
    return &self->view;
}
#else
void pages_free(pages *self) {
    free(self);
}

const page_view *pages_look(pages *self, const scene *from, unsigned wanted) {
    (void)self, (void)from, (void)wanted;
    return NULL;
}
#endif
