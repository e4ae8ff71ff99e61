#include "frontend/window/scene/transfers.h"

static symbol_kind kind_at(const journal *past, uint64_t symbol) {
    return journal_symbol_at(past, symbol)->kind;
}

static int last_bit(const journal *past, uint64_t symbol) {
    return kind_at(past, symbol) == SYMBOL_STOP ? BIT_CONDITION : BIT_ACKNOWLEDGE;
}

bus_place bus_first_bit(const journal *past, uint64_t symbol) {
    const symbol_kind kind = kind_at(past, symbol);
    return (bus_place){symbol, kind == SYMBOL_ADDRESS || kind == SYMBOL_STOP ? BIT_CONDITION : 7};
}

bool bus_holds(const journal *past, bus_place place) {
    return place.symbol >= past->first.symbols && place.symbol < past->end.symbols &&
           place.bit <= bus_first_bit(past, place.symbol).bit &&
           place.bit >= last_bit(past, place.symbol);
}

bool bus_step(const journal *past, bus_place *place, int direction) {
    bus_place next = {place->symbol, place->bit - direction};
    if (!bus_holds(past, next)) {
        next = direction > 0 ? bus_first_bit(past, place->symbol + 1)
                             : (bus_place){place->symbol - 1, last_bit(past, place->symbol - 1)};
    }
    if (!bus_holds(past, next)) {
        return false;
    }
    *place = next;
    return true;
}

bus_transfer bus_transfer_of(const journal *past, uint64_t symbol) {
    bus_transfer found = {symbol, symbol + 1};
    while (found.first > past->first.symbols && kind_at(past, found.first - 1) != SYMBOL_STOP) {
        found.first--;
    }
    while (found.end < past->end.symbols && kind_at(past, found.end - 1) != SYMBOL_STOP) {
        found.end++;
    }
    return found;
}

bool bus_level(const journal *past, bus_place place) {
    const journal_symbol *symbol = journal_symbol_at(past, place.symbol);
    return place.bit == BIT_CONDITION     ? symbol->kind == SYMBOL_STOP
           : place.bit == BIT_ACKNOWLEDGE ? !symbol->acknowledged
                                          : symbol->value >> place.bit & 1;
}

/* Whoever receives a byte acknowledges it. */
bool bus_chip_drives(const journal *past, bus_place place) {
    return place.bit != BIT_CONDITION &&
           (kind_at(past, place.symbol) == SYMBOL_READ) != (place.bit == BIT_ACKNOWLEDGE);
}

/* ---- Words ---- */

static bool is_repeated_start(const journal *past, uint64_t symbol) {
    return symbol > past->first.symbols && kind_at(past, symbol - 1) != SYMBOL_STOP;
}

void bus_bit_label(const journal *past, bus_place place, io_buffer *text) {
    const bool is_high = bus_level(past, place),
               is_address = kind_at(past, place.symbol) == SYMBOL_ADDRESS;
    io_buffer_clear(text);
    if (place.bit == BIT_CONDITION) {
        io_buffer_print(text, "%s",
                        is_high                                 ? "P"
                        : is_repeated_start(past, place.symbol) ? "Sr"
                                                                : "S");
    } else if (place.bit == BIT_ACKNOWLEDGE) {
        io_buffer_print(text, "%s", is_high ? "NAK" : "ACK");
    } else if (is_address && place.bit == 0) {
        io_buffer_print(text, "%s", is_high ? "R" : "W");
    } else {
        io_buffer_print(text, "%c%d", is_address ? 'A' : 'D', place.bit - is_address);
    }
}

static const char *condition_words(const journal *past, uint64_t symbol) {
    if (kind_at(past, symbol) == SYMBOL_STOP) {
        return "STOP. The master lets SDA rise while SCL is high. The bus is free again.";
    }
    return is_repeated_start(past, symbol)
               ? "Repeated START. SDA falls while SCL is high, with no STOP before it. The master "
                 "keeps the bus, and sends an address again."
               : "START. The master pulls SDA low while SCL is high. Data changes only while SCL "
                 "is low, so every chip knows that an address follows.";
}

static const char *acknowledge_words(const journal_symbol *symbol) {
    if (symbol->kind == SYMBOL_READ) {
        return symbol->acknowledged ? "ACK. The master pulls SDA low: it wants another byte."
                                    : "NACK. The master leaves SDA high: it wants no more bytes. "
                                      "This is how a read ends.";
    }
    if (symbol->kind == SYMBOL_ADDRESS) {
        return symbol->acknowledged
                   ? "ACK. The master lets go of SDA, and the chip with this address pulls it low."
                   : "NACK. SDA stays high, because no chip answers to this address.";
    }
    return symbol->acknowledged ? "ACK. The chip pulls SDA low: it has the byte."
                                : "NACK. SDA stays high: no chip has taken the byte.";
}

static void add_field_name(const journal_symbol *symbol, int bit, io_buffer *text) {
    ll_field field = {.size = sizeof field};
    for (size_t i = 0;
         symbol->model && symbol->address >= 0 && symbol->kind != SYMBOL_SUBADDRESS &&
         ll_model_field(symbol->model, symbol->space, (unsigned)symbol->address, i, &field);
         i++) {
        if ((unsigned)bit - field.shift < field.bits) {
            io_buffer_print(text, " It belongs to `%s`: %s.", field.name, field.meaning);
        }
    }
}

void bus_bit_words(const journal *past, bus_place place, io_buffer *text) {
    static const char *const nouns[] = {"address", "subaddress", "data", "data"};
    const journal_symbol *symbol = journal_symbol_at(past, place.symbol);
    const bool is_high = bus_level(past, place), is_address = symbol->kind == SYMBOL_ADDRESS;
    io_buffer_clear(text);
    if (place.bit == BIT_CONDITION) {
        io_buffer_print(text, "%s", condition_words(past, place.symbol));
    } else if (place.bit == BIT_ACKNOWLEDGE) {
        io_buffer_print(text, "%s", acknowledge_words(symbol));
    } else if (is_address && place.bit == 0) {
        io_buffer_print(text,
                        "The direction is %d: the master will %s. With this bit, address %02Xh "
                        "makes the byte %02Xh.",
                        is_high, is_high ? "read" : "write", symbol->value >> 1, symbol->value);
    } else {
        io_buffer_print(text, "Bit %d of the %s is %d: the %s %s while SCL is high. So far: `",
                        place.bit - is_address, nouns[symbol->kind], is_high,
                        bus_chip_drives(past, place) ? "chip" : "master",
                        is_high ? "leaves SDA high" : "holds SDA low");
        for (int bit = 7; bit >= is_address; bit--) {
            io_buffer_print(text, "%c", bit < place.bit ? '-' : '0' + (symbol->value >> bit & 1));
        }
        io_buffer_print(text, "`.");
        add_field_name(symbol, place.bit, text);
    }
}

void bus_symbol_words(const journal *past, uint64_t number, io_buffer *text) {
    const journal_symbol *symbol = journal_symbol_at(past, number);
    ll_register about = {.size = sizeof about};
    const bool is_known =
        symbol->model && symbol->address >= 0 &&
        ll_model_register(symbol->model, symbol->space, (unsigned)symbol->address, &about);
    io_buffer_clear(text);
    if (symbol->kind == SYMBOL_STOP) {
        io_buffer_print(text, "STOP");
    } else if (symbol->kind == SYMBOL_ADDRESS) {
        io_buffer_print(text, "%s %02Xh", symbol->value & 1 ? "Read from" : "Write to",
                        symbol->value >> 1);
    } else if (symbol->kind == SYMBOL_SUBADDRESS) {
        io_buffer_print(text, "Subaddress %02Xh", symbol->value);
    } else {
        io_buffer_print(text, "Data %02Xh", symbol->value);
    }
    if (is_known) {
        io_buffer_print(text, "%s %s",
                        symbol->kind == SYMBOL_SUBADDRESS ? ":"
                        : symbol->kind == SYMBOL_READ     ? " from"
                                                          : " for",
                        about.name);
    }
}

void bus_transfer_words(const journal *past, bus_transfer transfer, io_buffer *text) {
    enum { SYMBOLS_MAX = 40 };
    io_buffer_clear(text);
    for (uint64_t i = transfer.first; i < transfer.end && i - transfer.first < SYMBOLS_MAX; i++) {
        const journal_symbol *symbol = journal_symbol_at(past, i);
        if (symbol->kind == SYMBOL_ADDRESS) {
            io_buffer_print(text, "%02X %c ", symbol->value >> 1, symbol->value & 1 ? 'R' : 'W');
        } else if (symbol->kind != SYMBOL_STOP) {
            io_buffer_print(text, "%02X ", symbol->value);
        }
        if (symbol->kind < SYMBOL_READ && !symbol->acknowledged) {
            io_buffer_print(text, "NACK ");
        }
    }
}
