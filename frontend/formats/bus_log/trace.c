/* The Linux kernel's i2c and smbus trace events:
 *
 *     modprobe-311 [000] ..... 12.500310: i2c_write: i2c-1 #0 a=05c f=0000 l=2 [03-09]
 *     i2cget-402 [001] ..... 14.100200: smbus_read: i2c-1 a=05c f=0000 c=80 BYTE_DATA
 */
#include "frontend/base/limits.h"
#include "frontend/base/number.h"
#include "frontend/base/words.h"
#include "frontend/formats/bus_log/formats.h"

#include <string.h>

enum { NO_SUCH_ADDRESS = -6, REMOTE_IO_ERROR = -121 }; /* -ENXIO and -EREMOTEIO */

/* Other adapters' events may come between a transfer and its result. */
enum { ADAPTERS = 256 };

typedef struct transfer {
    size_t first, end;  /* of its entries */
    bool in_smbus_call; /* whose entries give way if the kernel turns it into I2C messages */
} transfer;

typedef struct tracer {
    bus_parser *parser;
    transfer latest[ADAPTERS];
    transfer *now;  /* that of the present line's adapter */
    io_buffer data; /* of the present line */
} tracer;

typedef struct event {
    const char *text; /* after its name */
    double seconds;
    uint8_t address;
} event;

static bool number_after(const event *e, const char *key, int base, long *value) {
    const char *found = strstr(e->text, key);
    char *end = NULL;
    *value = found ? strtol(found + strlen(key), &end, base) : 0;
    return found && end != found + strlen(key);
}

static bool need(tracer *t, const event *e, const char *key, int base, long most, long *value) {
    if (number_after(e, key, base, value) && *value >= 0 && *value <= most) {
        return true;
    }
    return bus_fail(t->parser, "this trace event has no usable \"%s\"", key + 1);
}

static bool read_data(tracer *t, char *text) {
    io_buffer_clear(&t->data);
    char *rest = strchr(text, '[');
    if (!rest) {
        return true;
    }
    if (!strchr(rest, ']')) {
        return bus_fail(t->parser, "the list of bytes is cut short");
    }
    *rest++ = '\0';
    *strchr(rest, ']') = '\0';
    for (char *dash = rest; (dash = strchr(dash, '-'));) {
        *dash = ' ';
    }
    return io_parse_bytes(rest, &t->data, t->parser->error) || bus_fail_in(t->parser);
}

static bus_entry *add(tracer *t, const event *e, bus_action action, bool follows) {
    bus_log *log = t->parser->log;
    follows = follows && t->now->end == log->entries.count && t->now->end != 0;
    t->now->first = follows ? t->now->first : log->entries.count;
    bus_entry *entry = bus_add(t->parser, action, e->address);
    entry->follows = follows;
    t->now->end = log->entries.count;
    entry->seconds = e->seconds;
    return entry;
}

/* The kernel prints no more than 64 bytes of a message; zeros stand for the rest. */
static bool add_data(tracer *t, size_t skipped, size_t count) {
    for (size_t i = skipped; i < count; i++) {
        if (!bus_add_byte(t->parser, i < t->data.size ? (uint8_t)t->data.data[i] : 0)) {
            return false;
        }
    }
    return true;
}

static void take_result(tracer *t, long result, bool succeeded) {
    bus_log *log = t->parser->log;
    for (size_t i = t->now->first; i < t->now->end; i++) {
        if (succeeded) {
            log->entries.items[i].answer = BUS_ANSWERED;
        } else if (i == t->now->first && (result == NO_SUCH_ADDRESS || result == REMOTE_IO_ERROR)) {
            log->entries.items[i].answer = BUS_UNANSWERED;
        }
    }
}

static void withdraw(tracer *t) {
    bus_log *log = t->parser->log;
    transfer gone = *t->now;
    size_t count = gone.end - gone.first;
    memmove(log->entries.items + gone.first, log->entries.items + gone.end,
            (log->entries.count - gone.end) * sizeof(bus_entry));
    log->entries.count -= count;
    *t->now = (transfer){0};
    for (transfer *other = t->latest; other < t->latest + ADAPTERS; other++) {
        if (other->first >= gone.end) {
            other->first -= count;
            other->end -= count;
        }
    }
}

static bool take_i2c(tracer *t, const char *kind, const event *e) {
    long index = 0;
    long length = 0;
    if (!need(t, e, " #", 10, UINT16_MAX, &index) ||
        !need(t, e, " l=", 10, LIMIT_TRANSFER_BYTES, &length)) {
        return false;
    }
    if (t->now->in_smbus_call) {
        withdraw(t);
    }
    if (io_starts_with(kind, "write")) {
        add(t, e, BUS_WRITE, index != 0);
        return add_data(t, 0, (size_t)length);
    }
    if (io_starts_with(kind, "read")) {
        add(t, e, BUS_READ, index != 0)->count = (size_t)length;
    } else if (t->now->first + (size_t)index < t->now->end) {
        bus_set_result(t->parser, t->now->first + (size_t)index, (uint8_t *)t->data.data,
                       t->data.size);
    }
    return true;
}

static bool take_smbus(tracer *t, const char *kind, const event *e) {
    bus_log *log = t->parser->log;
    long command = 0;
    if (!need(t, e, " c=", 16, UINT8_MAX, &command)) {
        return false;
    }
    bool is_quick = strstr(e->text, " quick");
    bool has_data = strstr(e->text, "_data");
    /* The count in front of an I2C block is the kernel's, and not on the bus. */
    size_t skipped = strstr(e->text, "i2c_block_data") && t->data.size != 0 ? 1 : 0;
    if (io_starts_with(kind, "reply")) {
        if (t->now->in_smbus_call && log->entries.items[t->now->end - 1].action == BUS_READ) {
            size_t count = t->data.size - skipped;
            log->entries.items[t->now->end - 1].count = count;
            bus_set_result(t->parser, t->now->end - 1, (uint8_t *)t->data.data + skipped, count);
        }
        return true;
    }
    bool reads = io_starts_with(kind, "read");
    t->now->in_smbus_call = true;
    if (!reads || has_data) {
        add(t, e, BUS_WRITE, false);
        if (!is_quick && !bus_add_byte(t->parser, (uint8_t)command)) {
            return false;
        }
    }
    if (reads) {
        add(t, e, BUS_READ, has_data)->count = is_quick ? 0 : strstr(e->text, "word_data") ? 2 : 1;
    }
    return reads || !has_data || add_data(t, skipped, t->data.size);
}

/* The time stamp is the word before the event's name. */
static double seconds_before(const char *line, const char *name) {
    const char *start = name;
    while (start > line && strchr(" :", start[-1])) {
        start--;
    }
    while (start > line && strchr("0123456789.", start[-1])) {
        start--;
    }
    return start != name && *start >= '0' && *start <= '9' ? strtod(start, NULL) : 0;
}

static bool take_line(tracer *t, char *line) {
    static const char *const names[] = {
        "i2c_write:",   "i2c_read:",   "i2c_reply:",   "i2c_result:",
        "smbus_write:", "smbus_read:", "smbus_reply:", "smbus_result:"};
    char *name = NULL;
    for (size_t i = 0; i < IO_COUNT(names) && !name && *line != '#'; i++) {
        name = strstr(line, names[i]);
    }
    if (!name) {
        if (*line != '#') {
            bus_skip_line(t->parser, false, "no I2C or SMBus event");
        }
        return true;
    }
    const char *kind = strchr(name, '_') + 1;
    event e = {.text = strchr(name, ':'), .seconds = seconds_before(line, name)};
    t->parser->log->is_timed |= e.seconds > 0;
    long number = 0;
    number_after(&e, " i2c-", 10, &number);
    char bus[24];
    bus_select(t->parser, bus, (size_t)snprintf(bus, sizeof bus, "%ld", number));
    t->now = &t->latest[(unsigned long)number % ADAPTERS];
    if (io_starts_with(kind, "result")) {
        if (*name == 'i' ? number_after(&e, " ret=", 10, &number)
                         : t->now->in_smbus_call && number_after(&e, " res=", 10, &number)) {
            take_result(t, number, number >= 0);
        }
        t->now->in_smbus_call = false;
        return true;
    }
    if (!read_data(t, name) || !need(t, &e, " a=", 16, 0x7F, &number)) {
        return false;
    }
    e.address = (uint8_t)number;
    return *name == 'i' ? take_i2c(t, kind, &e) : take_smbus(t, kind, &e);
}

bool bus_read_trace(bus_parser *parser) {
    tracer t = {.parser = parser};
    bool ok = true;
    for (char *line; ok && (line = bus_next_line(parser));) {
        ok = take_line(&t, line);
    }
    io_buffer_free(&t.data);
    return ok;
}
