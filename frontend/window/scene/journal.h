/* What has happened lately: register accesses and other events, sliced packets, and the
 * traffic on the I2C bus, each in a ring. */
#ifndef WINDOW_SCENE_JOURNAL_H
#define WINDOW_SCENE_JOURNAL_H

#include "frontend/base/memory.h"

#include <linelock/probe.h>

enum { JOURNAL_EVENTS = 4096, JOURNAL_PACKETS = 16384, JOURNAL_SYMBOLS = 16384 };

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

typedef enum symbol_kind {
    SYMBOL_ADDRESS,
    SYMBOL_SUBADDRESS,
    SYMBOL_WRITE,
    SYMBOL_READ,
    SYMBOL_STOP
} symbol_kind;

/* A byte on the bus with its acknowledge, or a STOP. An address comes with its START. */
typedef struct journal_symbol {
    uint64_t clock;        /* of its end */
    const ll_model *model; /* that answered, or NULL */
    symbol_kind kind;
    int address; /* the register that the byte chose, went to or came from, or -1 */
    ll_space space;
    uint8_t value;
    bool acknowledged;
} journal_symbol;

/* Entries are numbered from the start of the run. */
typedef struct journal_position {
    uint64_t events, packets, symbols;
} journal_position;

typedef struct journal {
    journal_position first, end;
    unsigned rewinds;
    bool in_burst;
    bool has_read; /* a register, whose byte has yet to cross the bus */
    ll_location last_read;
    journal_event events[JOURNAL_EVENTS];
    journal_packet packets[JOURNAL_PACKETS];
    journal_symbol symbols[JOURNAL_SYMBOLS];
} journal;

/* Keeps what is worth a line in the log, and every packet. */
void journal_add(journal *self, const ll_event *event);
void journal_rewind(journal *self, journal_position end);
/* Adds what `to` lacks. */
void journal_copy(journal *to, const journal *from);

const journal_event *journal_event_at(const journal *self, uint64_t number);
const journal_packet *journal_packet_at(const journal *self, uint64_t number);
const journal_symbol *journal_symbol_at(const journal *self, uint64_t number);

/* Such as "write 03=09" and "Miscellaneous controls: YOUT_ENABLE on". */
void journal_event_words(const journal_event *event, io_buffer *what, io_buffer *meaning);
ll_vbi_line journal_packet_data(const journal_packet *packet);

#endif
