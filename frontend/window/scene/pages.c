#include "frontend/window/scene/pages.h"

#if LINELOCK_HAVE_ZVBI
static const teletext_decoder *const decoder = &teletext_zvbi;
#else
static const teletext_decoder *const decoder = &teletext_level_1;
#endif

struct pages {
    void *teletext; /* the decoder's state; NULL until there is a packet for it */
    const ll_chip *chip;
    unsigned channel, rewinds;
    uint64_t next_packet;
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

static void forget(pages *self) {
    if (self && self->teletext) {
        decoder->free(self->teletext);
    }
}

void pages_free(pages *self) {
    forget(self);
    free(self);
}

/* Pages with a hex digit in their number are not for display. */
static void note_page(pages *self, unsigned number) {
    if (number - FIRST_PAGE < PAGE_NUMBERS && (number & 0x0F) <= 9 && (number & 0xF0) <= 0x90) {
        self->view.page_count += !self->has_come[number - FIRST_PAGE];
        self->has_come[number - FIRST_PAGE] = true;
    }
}

static void decode(pages *self, const journal_packet *packet) {
    enum { SECOND_FIELD_FROM = 263 }; /* no caption lies between the two systems' first lines */
    if (packet->flags & LL_PACKET_LOST) {
        return;
    }
    if (packet->service == LL_SERVICE_TELETEXT_B && packet->count >= TELETEXT_BYTES) {
        self->teletext = self->teletext ? self->teletext : decoder->create();
        note_page(self, decoder->add(self->teletext, packet->data));
    } else if (packet->service == LL_SERVICE_CC) {
        self->view.has_captions = true;
        captions_add(&self->view.captions, packet->line >= SECOND_FIELD_FROM, packet->data);
    }
}

const page_view *pages_look(pages *self, const scene *from, unsigned wanted) {
    const journal *past = &from->journal;
    if (self->chip != from->chip || self->channel != from->channel ||
        self->rewinds != past->rewinds) {
        forget(self);
        *self = (pages){NULL, from->chip, from->channel, past->rewinds};
    }
    if (self->next_packet < past->first.packets) {
        self->next_packet = past->first.packets;
    }
    for (; self->next_packet < past->end.packets; self->next_packet++) {
        if (scene_owns_packet(from, journal_packet_at(past, self->next_packet))) {
            decode(self, journal_packet_at(past, self->next_packet));
        }
    }
    page_view *view = &self->view;
    const bool has_wanted =
        wanted - FIRST_PAGE < PAGE_NUMBERS && self->has_come[wanted - FIRST_PAGE];
    view->number = 0;
    const unsigned number = has_wanted ? wanted : pages_neighbour(self, 1);
    view->number = number && decoder->format(self->teletext, number, view->cells) ? number : 0;
    return view;
}
