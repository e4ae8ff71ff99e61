/* What has happened lately: bus accesses and other events in one ring, sliced packets in another.
 */
#ifndef WINDOW_SCENE_JOURNAL_H
#define WINDOW_SCENE_JOURNAL_H

#include "frontend/base/memory.h"

#include <linelock/probe.h>

enum { JOURNAL_EVENTS = 4096, JOURNAL_PACKETS = 16384 };

typedef struct journal_event {
    ll_event_kind kind;
    ll_place place;
    const ll_chip *chip; /* only to tell chips apart */
    const ll_model *model;
    unsigned channel;
    ll_space space;
    uint32_t address, value, old_value;
    unsigned count; /* of the accesses to this address in one transfer */
} journal_event;

typedef struct journal_packet {
    ll_place place;
    const ll_chip *chip;
    unsigned channel, line;
    unsigned flags; /* LL_PACKET_* */
    ll_service service;
    uint8_t count;
    uint8_t data[LL_VBI_BYTES_MAX];
} journal_packet;

/* Entries are numbered from the start of the run. */
typedef struct journal_position {
    uint64_t events, packets;
} journal_position;

typedef struct journal {
    journal_position first, end;
    unsigned rewinds;
    bool in_burst;
    journal_event events[JOURNAL_EVENTS];
    journal_packet packets[JOURNAL_PACKETS];
} journal;

/* Keeps what is worth a line in the log, and every packet. */
void journal_add(journal *self, const ll_event *event);
void journal_rewind(journal *self, journal_position end);
/* Adds what `to` lacks. */
void journal_copy(journal *to, const journal *from);

const journal_event *journal_event_at(const journal *self, uint64_t number);
const journal_packet *journal_packet_at(const journal *self, uint64_t number);

/* Such as "write 03=09" and "Miscellaneous controls: YOUT_ENABLE on". */
void journal_event_words(const journal_event *event, io_buffer *what, io_buffer *meaning);
ll_vbi_line journal_packet_data(const journal_packet *packet);

#endif
