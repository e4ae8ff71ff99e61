#include "frontend/window/scene/scene.h"

#include <stdio.h>
#include <string.h>

scene *scene_create(void) {
    scene *self = io_alloc(1, sizeof *self);
    self->channel = self->channel_count = 1;
    self->frame.frame_lines = ll_standard_lines(LL_PAL);
    self->frame.line_clocks = ll_standard_line_clocks(LL_PAL);
    self->frame.lanes = 1;
    return self;
}

void scene_clear_video(scene *self) {
    frame_buffer_clear(&self->frame);
    for (size_t i = 0; i < LL_CHANNELS_MAX; i++) {
        screen_clear(&self->channels[i].screens[0]);
        screen_clear(&self->channels[i].screens[1]);
    }
}

void scene_copy(scene *to, const scene *from) {
    memcpy(to, from, offsetof(scene, channels));
    for (size_t i = 0; i < from->channel_count; i++) {
        to->channels[i].status = from->channels[i].status;
        to->channels[i].floating = from->channels[i].floating;
        screen_copy(&to->channels[i].screens[0], &from->channels[i].screens[0]);
        screen_copy(&to->channels[i].screens[1], &from->channels[i].screens[1]);
    }
    frame_buffer_copy(&to->frame, &from->frame);
    journal_copy(&to->journal, &from->journal);
}

void scene_add_note(scene *self, scene_note note, const char *text) {
    if (self->note_count == SCENE_NOTES_MAX) {
        memmove(self->notes, self->notes + 1, --self->note_count * sizeof note);
    }
    snprintf(note.text, sizeof note.text, "%s", text);
    self->notes[self->note_count++] = note;
}

const ll_status *scene_status(const scene *self) {
    return &self->channels[self->channel - 1].status;
}

uint64_t scene_frame_clocks(const scene *self) {
    return (uint64_t)self->frame.frame_lines * self->frame.line_clocks;
}

screen_image scene_image(const scene *self, unsigned channel, bool scaled, unsigned field) {
    const scene_channel *own = &self->channels[channel - 1];
    /* In a sequence of odd length, a field comes round every other time. A capture does not say. */
    const unsigned steps = self->model ? own->status.sequence_length : LL_SEQUENCE_MAX / 2;
    const uint64_t life_clocks = (steps + 1) * (uint64_t)(LL_CLOCK_HZ / 25);
    return screen_image_of(&own->screens[scaled], field,
                           self->clock > life_clocks ? self->clock - life_clocks : 0);
}

double scene_aspect(const scene *self, unsigned channel) {
    enum { LIFE_FRAMES = 3, WSS_ANAMORPHIC = 7, CGMS_ANAMORPHIC = 1 };
    const journal *past = &self->journal;
    for (uint64_t i = past->end.packets; i-- > past->first.packets;) {
        const journal_packet *packet = journal_packet_at(past, i);
        unsigned bits = 0;
        if (packet->place.clock + LIFE_FRAMES * scene_frame_clocks(self) < self->clock) {
            break;
        }
        if (packet->chip != self->chip || (packet->channel && packet->channel != channel)) {
            continue;
        }
        if ((packet->service == LL_SERVICE_WSS && ll_wss_decode(packet->data, &bits)) ||
            (packet->service == LL_SERVICE_CGMS && ll_cgms_decode(packet->data, &bits))) {
            const bool is_wide = packet->service == LL_SERVICE_WSS ? (bits & 7) == WSS_ANAMORPHIC
                                                                   : (bits & 3) == CGMS_ANAMORPHIC;
            return is_wide ? 16.0 / 9 : 4.0 / 3;
        }
    }
    return 4.0 / 3;
}

const char *scene_trouble(const scene *self, unsigned channel) {
    const scene_channel *own = &self->channels[channel - 1];
    if (!self->model) {
        return NULL;
    }
    if (own->floating) {
        return "The data port floats";
    }
    if (!own->status.running) {
        return "The decoder is not running";
    }
    if (!own->status.has_signal) {
        return "No signal on the selected input";
    }
    if (!own->status.horizontal_lock || !own->status.vertical_lock) {
        return "Not locked";
    }
    return own->status.timing_codes ? NULL : "No timing codes: BT.656 receivers get nothing";
}

int scene_find_register(const scene *self, ll_space space, unsigned address) {
    for (size_t i = 0; i < self->register_count; i++) {
        if (self->registers[i].about.space == space &&
            self->registers[i].about.address == address) {
            return (int)i;
        }
    }
    return -1;
}

bool scene_register_is_fresh(const scene *self, const scene_register *reg) {
    return reg->changed_bits && self->clock - reg->changed_clock < LL_CLOCK_HZ;
}

bool scene_owns_packet(const scene *self, const journal_packet *packet) {
    return packet->chip == self->chip && (packet->channel == self->channel || !packet->channel);
}

const journal_packet *scene_packet_of(const scene *self, int line) {
    const journal *past = &self->journal;
    for (uint64_t i = past->end.packets; i-- > past->first.packets;) {
        const journal_packet *packet = journal_packet_at(past, i);
        if (packet->place.clock + scene_frame_clocks(self) < self->clock) {
            break;
        }
        if (scene_owns_packet(self, packet) && (int)packet->line == line) {
            return packet;
        }
    }
    return NULL;
}

static bool is_trigger(const journal_event *event, trigger what) {
    if (what == TRIGGER_WRITE) {
        return event->kind == LL_EVENT_WRITE;
    }
    if (what == TRIGGER_INTERRUPT) {
        return event->kind == LL_EVENT_INTERRUPT && event->value;
    }
    return what == TRIGGER_FAULT &&
           (event->kind == LL_EVENT_FAULT || event->kind == LL_EVENT_START ||
            (event->kind == LL_EVENT_LOCK && !event->value));
}

static const ll_place *earlier(const ll_place *best, const ll_place *other, uint64_t clock) {
    return other->clock >= clock && (!best || other->clock <= best->clock) ? other : best;
}

const ll_place *scene_find(const scene *self, trigger what, uint64_t clock) {
    const journal *past = &self->journal;
    const ll_place *found = NULL;
    for (uint64_t i = past->first.packets; what == TRIGGER_PACKET && i < past->end.packets; i++) {
        if (scene_owns_packet(self, journal_packet_at(past, i))) {
            found = earlier(found, &journal_packet_at(past, i)->place, clock);
        }
    }
    for (uint64_t i = past->first.events; i < past->end.events; i++) {
        if (is_trigger(journal_event_at(past, i), what)) {
            found = earlier(found, &journal_event_at(past, i)->place, clock);
        }
    }
    for (size_t i = 0; what == TRIGGER_FAULT && i < self->note_count; i++) {
        if (self->notes[i].weight == NOTE_FAULT) {
            found = earlier(found, &self->notes[i].place, clock);
        }
    }
    return found;
}
