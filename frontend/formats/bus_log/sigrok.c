/* The annotations of sigrok's I2C decoder, from sigrok-cli or exported by PulseView:
 *
 *     1200-1267 i2c-1: Address write: 5C
 */
#include "frontend/base/number.h"
#include "frontend/base/words.h"
#include "frontend/formats/bus_log/formats.h"

#include <string.h>

typedef struct decoder {
    bus_parser *parser;
    bool in_transfer, is_repeated, awaits_answer;
} decoder;

static bool take_address(decoder *d, const char *line, bus_action action, const char *number) {
    bus_parser *parser = d->parser;
    uint64_t address = 0;
    if (!io_parse_hex(number, UINT8_MAX, &address, parser->error)) {
        return bus_fail_in(parser);
    }
    bus_entry *entry = bus_add(parser, action, (uint8_t)address);
    entry->follows = d->is_repeated && d->in_transfer;
    char *end = NULL;
    double sample = (double)strtoull(line, &end, 10);
    if (parser->reading.sample_rate_hz > 0) {
        if (end == line || *end != '-') {
            return bus_fail(parser, "--sample-rate needs sample numbers; run sigrok-cli with "
                                    "--protocol-decoder-samplenum");
        }
        entry->seconds = sample / parser->reading.sample_rate_hz;
        parser->log->is_timed = true;
    }
    d->in_transfer = d->awaits_answer = true;
    d->is_repeated = false;
    return true;
}

static bool take_data(decoder *d, const char *number) {
    uint64_t byte = 0;
    d->awaits_answer = false;
    if (!io_parse_hex(number, UINT8_MAX, &byte, d->parser->error)) {
        return bus_fail_in(d->parser);
    }
    /* A capture may begin in the middle of a transfer. */
    return !d->in_transfer || bus_add_byte(d->parser, (uint8_t)byte);
}

static const char *after(const char *line, const char *label) {
    const char *found = strstr(line, label);
    return found ? found + strlen(label) : NULL;
}

static bool take_line(decoder *d, const char *line) {
    const char *value = NULL;
    if ((value = after(line, "address write:"))) {
        return take_address(d, line, BUS_WRITE, value);
    }
    if ((value = after(line, "address read:"))) {
        return take_address(d, line, BUS_READ, value);
    }
    if ((value = after(line, "data write:")) || (value = after(line, "data read:"))) {
        return take_data(d, value);
    }
    const char *colon = strrchr(line, ':');
    const char *word = colon ? colon + 1 : line;
    bool is_nack = io_same_word(word, "nack");
    if ((is_nack || io_same_word(word, "ack")) && d->awaits_answer) {
        bus_log *log = d->parser->log;
        log->entries.items[log->entries.count - 1].answer = is_nack ? BUS_UNANSWERED : BUS_ANSWERED;
        d->awaits_answer = false;
    } else if (io_same_word(word, "start repeat")) {
        d->is_repeated = true;
    } else if (io_same_word(word, "stop") || io_same_word(word, "start")) {
        d->in_transfer = d->is_repeated = d->awaits_answer = false;
    } else if (io_find_word(word, (const char *const[]){"ack", "nack", "read", "write", "0", "1",
                                                        NULL}) < 0) {
        bus_skip_line(d->parser, false, "no annotation of the I2C decoder");
    }
    return true;
}

bool bus_read_sigrok(bus_parser *parser) {
    decoder d = {.parser = parser};
    for (char *line; (line = bus_next_line(parser));) {
        if (!take_line(&d, line)) {
            return false;
        }
    }
    bus_settle_address_bits(parser); /* the decoder may be told to show 8 bits */
    return true;
}
