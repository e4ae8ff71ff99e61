/* The journal's I2C traffic, transfer by transfer and bit by bit. */
#ifndef WINDOW_SCENE_TRANSFERS_H
#define WINDOW_SCENE_TRANSFERS_H

#include "frontend/window/scene/journal.h"

/* A symbol's bits go from 7 down to 0. A START comes before those of an address, and the
 * acknowledge after. A STOP has BIT_CONDITION alone. */
enum { BIT_CONDITION = 8, BIT_ACKNOWLEDGE = -1 };

typedef struct bus_place {
    uint64_t symbol;
    int bit;
} bus_place;

/* The symbols from a START up to and with the STOP, as far as the journal has them. */
typedef struct bus_transfer {
    uint64_t first, end;
} bus_transfer;

bool bus_holds(const journal *past, bus_place place);
bus_place bus_first_bit(const journal *past, uint64_t symbol);
/* To the next bit (1) or the one before (-1). False, and no move, at either end of the journal. */
bool bus_step(const journal *past, bus_place *place, int direction);
bus_transfer bus_transfer_of(const journal *past, uint64_t symbol);

/* SDA while SCL is high, or for a START or a STOP the level that it goes to. */
bool bus_level(const journal *past, bus_place place);
bool bus_chip_drives(const journal *past, bus_place place);

/* Each replaces what the buffer held. */
/* "START", "7", "W", "ACK". */
void bus_bit_label(const journal *past, bus_place place, io_buffer *text);
/* What happens on the wires at that bit, and why. */
void bus_bit_words(const journal *past, bus_place place, io_buffer *text);
/* What a symbol means, such as "Write to 5Ch". */
void bus_symbol_words(const journal *past, uint64_t number, io_buffer *text);
/* "5C W 03 09". */
void bus_transfer_words(const journal *past, bus_transfer transfer, io_buffer *text);

#endif
