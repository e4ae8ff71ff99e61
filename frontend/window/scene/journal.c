#include "frontend/window/scene/journal.h"

#include <linelock/faults.h>
#include <string.h>

const journal_event *journal_event_at(const journal *self, uint64_t number) {
    return &self->events[number % JOURNAL_EVENTS];
}

const journal_packet *journal_packet_at(const journal *self, uint64_t number) {
    return &self->packets[number % JOURNAL_PACKETS];
}

const journal_symbol *journal_symbol_at(const journal *self, uint64_t number) {
    return &self->symbols[number % JOURNAL_SYMBOLS];
}

static journal_symbol *last_symbol(journal *self) {
    return self->end.symbols > self->first.symbols
               ? &self->symbols[(self->end.symbols - 1) % JOURNAL_SYMBOLS]
               : NULL;
}

/* The first byte after a write's address is the subaddress. */
static symbol_kind kind_after(const journal_symbol *last) {
    if (last && last->kind == SYMBOL_ADDRESS) {
        return last->value & 1 ? SYMBOL_READ : SYMBOL_SUBADDRESS;
    }
    return last && last->kind == SYMBOL_READ ? SYMBOL_READ : SYMBOL_WRITE;
}

static void add_symbol(journal *self, const ll_event *event) {
    const symbol_kind kind = event->kind == LL_EVENT_START  ? SYMBOL_ADDRESS
                             : event->kind == LL_EVENT_STOP ? SYMBOL_STOP
                                                            : kind_after(last_symbol(self));
    const bool chooses = kind == SYMBOL_SUBADDRESS && event->chip;
    const ll_location reg =
        chooses ? ll_locate(event->chip, (uint8_t)event->value) : self->last_read;
    self->symbols[self->end.symbols++ % JOURNAL_SYMBOLS] =
        (journal_symbol){event->place.clock,
                         event->chip ? ll_chip_model(event->chip) : NULL,
                         kind,
                         chooses || (kind == SYMBOL_READ && self->has_read) ? (int)reg.address : -1,
                         reg.space,
                         (uint8_t)event->value,
                         event->acknowledged};
    self->first.symbols += self->end.symbols - self->first.symbols > JOURNAL_SYMBOLS;
    self->has_read = false;
}

/* A register is read before its byte crosses the bus, and written after. */
static void name_symbol(journal *self, const ll_event *access) {
    journal_symbol *last = last_symbol(self);
    if (access->kind == LL_EVENT_READ) {
        self->has_read = true;
        self->last_read = (ll_location){access->space, access->address};
    } else if (last && last->kind == SYMBOL_WRITE && last->address < 0) {
        last->address = (int)access->address;
        last->space = access->space;
    }
}

static void add_packet(journal *self, const ll_event *event) {
    const size_t count = event->data->count;
    journal_packet *packet = &self->packets[self->end.packets++ % JOURNAL_PACKETS];
    *packet = (journal_packet){event->place,
                               event->chip,
                               event->channel,
                               event->address,
                               event->value,
                               event->data->service,
                               (uint8_t)(count < LL_VBI_BYTES_MAX ? count : LL_VBI_BYTES_MAX)};
    memcpy(packet->data, event->data->data, packet->count);
    self->first.packets += self->end.packets - self->first.packets > JOURNAL_PACKETS;
}

/* One line stands for a burst at a port, and for a write that reaches several channels. */
static bool joins_last(journal *self, const ll_event *event) {
    journal_event *last = &self->events[(self->end.events - 1) % JOURNAL_EVENTS];
    if (!self->in_burst || last->kind != event->kind || last->chip != event->chip ||
        last->space != event->space || last->address != event->address) {
        return false;
    }
    last->count += last->channel == event->channel;
    return true;
}

void journal_add(journal *self, const ll_event *event) {
    const bool is_access = event->kind == LL_EVENT_WRITE || event->kind == LL_EVENT_READ;
    if (event->kind == LL_EVENT_PACKET && event->data) {
        add_packet(self, event);
    }
    if (event->kind == LL_EVENT_START || event->kind == LL_EVENT_BYTE ||
        event->kind == LL_EVENT_STOP) {
        add_symbol(self, event);
    } else if (is_access && ll_locate(event->chip, (uint8_t)event->address).space == event->space) {
        name_symbol(self, event);
    }
    if (event->kind == LL_EVENT_STOP) {
        self->in_burst = false;
    }
    const bool is_kept = is_access
                             ? !event->is_step && !joins_last(self, event)
                             : event->kind == LL_EVENT_LOCK || event->kind == LL_EVENT_INTERRUPT ||
                                   event->kind == LL_EVENT_FAULT ||
                                   (event->kind == LL_EVENT_START && !event->acknowledged);
    if (!is_kept) {
        return;
    }
    self->in_burst = is_access;
    self->events[self->end.events++ % JOURNAL_EVENTS] = (journal_event){
        .kind = event->kind,
        .place = event->place,
        .chip = event->chip,
        .model = event->chip ? ll_chip_model(event->chip) : NULL,
        .channel = event->channel,
        .space = event->space,
        .address = event->address,
        .value = event->value,
        .old_value = event->old_value,
        .count = 1,
    };
    self->first.events += self->end.events - self->first.events > JOURNAL_EVENTS;
}

void journal_rewind(journal *self, journal_position end) {
    self->end = end;
    self->first.events = self->first.events < end.events ? self->first.events : end.events;
    self->first.packets = self->first.packets < end.packets ? self->first.packets : end.packets;
    self->first.symbols = self->first.symbols < end.symbols ? self->first.symbols : end.symbols;
    self->in_burst = self->has_read = false;
    self->rewinds++;
}

void journal_copy(journal *to, const journal *from) {
    /* The last event may have grown since. */
    for (uint64_t i = to->end.events > from->first.events ? to->end.events - 1 : from->first.events;
         i < from->end.events; i++) {
        to->events[i % JOURNAL_EVENTS] = *journal_event_at(from, i);
    }
    for (uint64_t i = to->end.packets > from->first.packets ? to->end.packets : from->first.packets;
         i < from->end.packets; i++) {
        to->packets[i % JOURNAL_PACKETS] = *journal_packet_at(from, i);
    }
    for (uint64_t i = to->end.symbols > from->first.symbols ? to->end.symbols - 1
                                                            : from->first.symbols;
         i < from->end.symbols; i++) {
        to->symbols[i % JOURNAL_SYMBOLS] = *journal_symbol_at(from, i);
    }
    to->first = from->first;
    to->end = from->end;
}

static void access_words(const journal_event *event, io_buffer *what, io_buffer *meaning) {
    const bool is_write = event->kind == LL_EVENT_WRITE;
    const bool is_direct = event->space == LL_SPACE_DIRECT;
    const bool is_word = event->model && ll_model_space_bits(event->model, event->space) > 8;
    io_buffer_print(what, "%s %0*X=%0*X", is_write ? "write" : "read ", is_direct ? 2 : 3,
                    event->address, is_word ? 4 : 2, event->value);
    ll_register reg = {.size = sizeof reg};
    if (!event->model || !ll_model_register(event->model, event->space, event->address, &reg)) {
        io_buffer_print(meaning, "reserved");
    } else if (event->count > 1) {
        io_buffer_print(meaning, "%s, %u bytes", reg.name, event->count);
    } else {
        const uint16_t changed = (uint16_t)(event->value ^ event->old_value);
        char text[400];
        ll_register_text(event->model, event->space, event->address, (uint16_t)event->value,
                         is_write && changed ? changed : UINT16_MAX, text, sizeof text);
        io_buffer_print(meaning, "%s", text);
    }
}

void journal_event_words(const journal_event *event, io_buffer *what, io_buffer *meaning) {
    io_buffer_clear(what);
    io_buffer_clear(meaning);
    switch (event->kind) {
    case LL_EVENT_START:
        io_buffer_print(what, "NACK at %02Xh", event->value >> 1);
        io_buffer_print(meaning, "no chip acknowledged this address");
        return;
    case LL_EVENT_LOCK:
        io_buffer_print(what, "lock %s", event->value ? "gained" : "lost");
        break;
    case LL_EVENT_INTERRUPT:
        io_buffer_print(what, "interrupt");
        io_buffer_print(meaning, "%s ", event->value ? "active" : "idle");
        break;
    case LL_EVENT_FAULT:
        io_buffer_print(what, "fault");
        io_buffer_print(meaning, "%s ", ll_fault_name((ll_fault_kind)event->value));
        break;
    default:
        access_words(event, what, meaning);
        return;
    }
    if (event->channel && event->model && ll_model_describe(event->model)->channels > 1) {
        io_buffer_print(meaning, "on channel %u", event->channel);
    }
}

ll_vbi_line journal_packet_data(const journal_packet *packet) {
    ll_vbi_line line = {.size = sizeof line, .service = packet->service, .count = packet->count};
    memcpy(line.data, packet->data, packet->count);
    return line;
}
