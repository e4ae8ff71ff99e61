/* The two CSV exports of Saleae's I2C analyzer: the analyzer's own, with a row for each data byte,
 * and Logic 2's data table, with a row for each start, address, byte and stop.
 *
 *     Time [s],Packet ID,Address,Data,Read/Write,ACK/NAK
 *     name,type,start_time,duration,"ack","address","read","data"
 */
#include "frontend/base/words.h"
#include "frontend/formats/bus_log/formats.h"

#include <string.h>

enum { TIME, PACKET, ADDRESS, DATA, DIRECTION, ACK, TYPE, COLUMNS, CELLS_MAX = 32 };

typedef struct export {
    bus_parser *parser;
    const char *separator;
    int columns[COLUMNS]; /* -1 for one that it lacks */
    const char *cells[COLUMNS];
    bool in_transfer, is_repeated;
    /* Of the row before, in the analyzer's own export: */
    const char *last[COLUMNS];
    double shortest_gap, longest_gap; /* between bytes of one packet */
    bool has_two_packets;
}
export;

static size_t split(const export *self, char *line, char *cells[CELLS_MAX]) {
    size_t count = 0;
    for (; count < CELLS_MAX && (cells[count] = io_next_field(&line, self->separator)); count++) {
        cells[count] += *cells[count] == '"';
        cells[count][strcspn(cells[count], "\"")] = '\0';
    }
    return count;
}

static bool take_header(export *self, char *line) {
    static const char *const names[COLUMNS][2] = {[TIME] = {"time [s]", "start_time"},
                                                  [PACKET] = {"packet id", "packet id"},
                                                  [ADDRESS] = {"address", "address"},
                                                  [DATA] = {"data", "data"},
                                                  [DIRECTION] = {"read/write", "read"},
                                                  [ACK] = {"ack/nak", "ack"},
                                                  [TYPE] = {"type", "type"}};
    char *cells[CELLS_MAX];
    self->separator = strchr(line, ';') ? ";" : ",";
    const size_t count = split(self, line, cells);
    for (size_t column = 0; column < COLUMNS; column++) {
        self->columns[column] = -1;
        for (size_t i = 0; i < count; i++) {
            if (io_same_word(cells[i], names[column][0]) ||
                io_same_word(cells[i], names[column][1])) {
                self->columns[column] = (int)i;
            }
        }
    }
    return self->columns[ADDRESS] >= 0 && self->columns[DIRECTION] >= 0 &&
           (self->columns[TYPE] >= 0 || self->columns[PACKET] >= 0);
}

/* As Logic shows it: 0x5C, 92, 0b 0101 1100, or '\' (0x5C). */
static bool byte_in(const export *self, int column, uint8_t *byte) {
    const char *cell = self->cells[column], *hex = strstr(cell, "(0x");
    char digits[32] = "", *to = digits;
    for (const char *at = hex ? hex + 1 : cell;
         *at && *at != ')' && to + 1 < digits + sizeof digits; at++) {
        *to = *at;
        to += *at != ' ';
    }
    *to = '\0';
    unsigned long value = 0;
    const bool is_number = bus_c_number(digits, UINT8_MAX, &value);
    *byte = (uint8_t)value;
    return is_number ||
           bus_fail(self->parser,
                    "\"%.20s\" is not a byte; export with the radix set to hexadecimal", cell);
}

static double seconds_in(const char *cell) {
    char text[40];
    snprintf(text, sizeof text, "%s", cell);
    text[strcspn(text, ",")] = strchr(text, ',') ? '.' : '\0';
    return strtod(text, NULL);
}

static bool begin_message(export *self, bool is_answer) {
    uint8_t address;
    if (!byte_in(self, ADDRESS, &address)) {
        return false;
    }
    const bool reads = *self->cells[DIRECTION] == 'r' || *self->cells[DIRECTION] == 't';
    const bool is_refused = *self->cells[ACK] == 'n' || *self->cells[ACK] == 'f';
    bus_entry *entry = bus_add(self->parser, reads ? BUS_READ : BUS_WRITE, address);
    entry->follows = self->is_repeated;
    entry->seconds = seconds_in(self->cells[TIME]);
    entry->answer = is_answer && is_refused ? BUS_UNANSWERED : BUS_ANSWERED;
    self->parser->log->is_timed = self->columns[TIME] >= 0;
    self->in_transfer = true;
    return true;
}

static bool take_data(const export *self) {
    uint8_t byte;
    return byte_in(self, DATA, &byte) && bus_add_byte(self->parser, byte);
}

static bool take_event(export *self) {
    const char *type = self->cells[TYPE];
    if (strcmp(type, "address") == 0) {
        return begin_message(self, true);
    }
    if (strcmp(type, "data") == 0 && self->in_transfer) {
        return take_data(self);
    }
    if (strcmp(type, "start") == 0 || strcmp(type, "stop") == 0) {
        self->is_repeated = self->in_transfer && strcmp(type, "start") == 0;
        self->in_transfer = false;
    } else {
        bus_skip_line(self->parser, false, "a row that is no part of an I2C transfer");
    }
    return true;
}

static bool take_byte_row(export *self) {
    const bool same_packet =
        self->in_transfer && strcmp(self->last[PACKET], self->cells[PACKET]) == 0;
    const bool goes_on = same_packet && *self->cells[DATA] && *self->last[DATA] &&
                         strcmp(self->last[ADDRESS], self->cells[ADDRESS]) == 0 &&
                         strcmp(self->last[DIRECTION], self->cells[DIRECTION]) == 0;
    self->has_two_packets |= self->in_transfer && !same_packet;
    if (goes_on) {
        const double gap = seconds_in(self->cells[TIME]) - seconds_in(self->last[TIME]);
        self->shortest_gap =
            self->shortest_gap > 0 && self->shortest_gap < gap ? self->shortest_gap : gap;
        self->longest_gap = gap > self->longest_gap ? gap : self->longest_gap;
    }
    memcpy(self->last, self->cells, sizeof self->last);
    return (goes_on || begin_message(self, !*self->cells[DATA])) &&
           (!*self->cells[DATA] || take_data(self));
}

bool bus_read_saleae(bus_parser *parser) {
    export self = {parser};
    bool has_header = false, ok = true;
    for (char *line; ok && (line = bus_next_line(parser));) {
        if (!has_header) {
            has_header = take_header(&self, line);
            continue;
        }
        char *cells[CELLS_MAX];
        const size_t count = split(&self, line, cells);
        for (size_t i = 0; i < COLUMNS; i++) {
            self.cells[i] = self.columns[i] >= 0 && (size_t)self.columns[i] < count
                                ? cells[self.columns[i]]
                                : "";
        }
        ok = self.columns[TYPE] >= 0 ? take_event(&self)
                                     : !*self.cells[ADDRESS] || take_byte_row(&self);
    }
    /* A new transfer has an address before its first byte, and so a gap of at least twice a byte's.
     */
    if (ok && !self.has_two_packets && self.longest_gap > 1.9 * self.shortest_gap) {
        return io_fail(parser->error,
                       "%s: every row has the same packet ID, so a pause may be a new transfer or "
                       "a held clock; export the data table, or the raw data, instead",
                       parser->name);
    }
    bus_settle_address_bits(parser);
    return ok;
}
