#include "frontend/window/scene/teletext.h"

#if LINELOCK_HAVE_ZVBI
#include "frontend/base/memory.h"

#include <libzvbi.h>
#include <string.h>

enum { MOSAIC_FIRST = 0xEE00, MOSAIC_LAST = 0xEE7F, MOSAIC_CONTIGUOUS = 0x20 };

typedef struct zvbi_state {
    vbi_decoder *decoder;
    uint64_t packets;
    unsigned completed;
} zvbi_state;

static void note_page(vbi_event *event, void *user) {
    ((zvbi_state *)user)->completed = (unsigned)event->ev.ttx_page.pgno;
}

static void *create(void) {
    zvbi_state *self = io_alloc(1, sizeof *self);
    if (!(self->decoder = vbi_decoder_new())) {
        io_out_of_memory();
    }
    vbi_event_handler_register(self->decoder, VBI_EVENT_TTX_PAGE, note_page, self);
    return self;
}

static void free_state(void *state) {
    vbi_decoder_delete(((zvbi_state *)state)->decoder);
    free(state);
}

static unsigned add(void *state, const uint8_t packet[TELETEXT_BYTES]) {
    zvbi_state *self = state;
    vbi_sliced sliced = {.id = VBI_SLICED_TELETEXT_B};
    memcpy(sliced.data, packet, TELETEXT_BYTES);
    self->completed = 0;
    /* libzvbi takes any other interval for dropped frames. */
    vbi_decode(self->decoder, &sliced, 1, (double)++self->packets / 25);
    return self->completed;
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

static bool format(void *state, unsigned number, page_cell cells[PAGE_ROWS][PAGE_COLUMNS]) {
    vbi_page page;
    if (!vbi_fetch_vt_page(((zvbi_state *)state)->decoder, &page, (vbi_pgno)number, VBI_ANY_SUBNO,
                           VBI_WST_LEVEL_1p5, PAGE_ROWS, TRUE)) {
        return false;
    }
    for (int row = 0; row < PAGE_ROWS; row++) {
        for (int column = 0; column < PAGE_COLUMNS; column++) {
            cells[row][column] = cell_of(&page, &page.text[row * page.columns + column]);
        }
    }
    vbi_unref_page(&page);
    return true;
}

const teletext_decoder teletext_zvbi = {create, free_state, add, format};
#endif
