/* What Linux's drivers print of their traffic when they are told to debug:
 *
 *     [ 7.10] tvp5150 1-005c: tvp5150: read 0x80 = 0x51
 *     [ 7.11] tvp5150 1-005c: tvp5150: writing 0x03 0x0d
 *     [ 7.12] em28xx 1-1:1.0: i2c: em28xx_i2c_xfer: write stop addr=b8 len=2: 03 0d
 *     regmap_reg_write: 1-005c reg=3 val=d
 */
#include "frontend/base/number.h"
#include "frontend/base/words.h"
#include "frontend/formats/bus_log/formats.h"

#include <ctype.h>
#include <string.h>

typedef struct message {
    bus_parser *parser;
    uint8_t address;
    double seconds;
} message;

/* An I2C device's name is its bus and its address, as in 1-005c. */
static uint8_t address_in(bus_parser *parser, const char *line) {
    for (const char *dash = line; (dash = strstr(dash, "-00")); dash++) {
        const char *bus = dash;
        while (bus > line && isdigit((unsigned char)bus[-1])) {
            bus--;
        }
        if (bus < dash && io_hex_digit(dash[3]) >= 0 && io_hex_digit(dash[3]) < 8 &&
            io_hex_digit(dash[4]) >= 0 && !isalnum((unsigned char)dash[5])) {
            bus_select(parser, bus, (size_t)(dash - bus));
            return (uint8_t)(io_hex_digit(dash[3]) << 4 | io_hex_digit(dash[4]));
        }
    }
    parser->bus = 0;
    return BUS_ANY_ADDRESS;
}

static bool add(const message *self, bus_action action, bool follows, const uint8_t *bytes,
                size_t count) {
    bus_entry *entry = bus_add(self->parser, action, self->address);
    entry->follows = follows;
    entry->seconds = self->seconds;
    self->parser->log->is_timed |= self->seconds > 0;
    bool ok = true;
    for (size_t i = 0; ok && i < count; i++) {
        ok = bus_add_byte(self->parser, bytes[i]);
    }
    return ok;
}

/* Two hex numbers, with or without "=" or "val=" between them. */
static bool take_access(const message *self, const char *text, bool reads) {
    char *end;
    const unsigned long subaddress = strtoul(text, &end, 16);
    const char *second = end + strspn(end, " =");
    second += io_starts_with(second, "val=") ? strlen("val=") : 0;
    const bool has_first = end != text;
    const unsigned long value = strtoul(second, &end, 16);
    if (!has_first || end == second || isalnum((unsigned char)*end) || subaddress > UINT8_MAX ||
        value > UINT8_MAX) {
        bus_skip_line(self->parser, true, "a read or a write without a register and a byte");
        return true;
    }
    const uint8_t bytes[] = {(uint8_t)subaddress, (uint8_t)value};
    return add(self, BUS_WRITE, false, bytes, reads ? 1 : 2) &&
           (!reads || add(self, BUS_READ, true, bytes + 1, 1));
}

static bool take_bridge_transfer(message *self, const char *line, const char *address) {
    const char *data = strchr(address, ':');
    io_buffer bytes = {0};
    self->address = (uint8_t)(strtoul(address, NULL, 16) >> 1 & 0x7F);
    bool ok = true;
    if (data && io_parse_bytes(data + 1, &bytes, NULL) && bytes.size > 0) {
        ok = add(self, strstr(line, " read ") ? BUS_READ : BUS_WRITE, false,
                 (const uint8_t *)bytes.data, bytes.size);
    } else {
        bus_skip_line(self->parser, true, "a transfer that failed, or has no bytes");
    }
    io_buffer_free(&bytes);
    return ok;
}

static bool take_line(bus_parser *parser, const char *line) {
    static const struct {
        const char *mark;
        bool reads;
    } accesses[] = {{": read ", true}, {": writing ", false}, {": write ", false}};
    const char *stamp = *line == '[' ? line + 1 : "", *found;
    message self = {parser, address_in(parser, line), strtod(stamp, NULL)};
    if ((found = strstr(line, " addr=")) && strstr(line, " len=")) {
        return take_bridge_transfer(&self, line, found + strlen(" addr="));
    }
    if ((found = strstr(line, " reg=")) &&
        (strstr(line, "regmap_reg_write:") || strstr(line, "regmap_reg_read:"))) {
        return take_access(&self, found + strlen(" reg="), strstr(line, "regmap_reg_read:"));
    }
    for (size_t i = 0; i < IO_COUNT(accesses); i++) {
        if ((found = strstr(line, accesses[i].mark)) &&
            (self.address != BUS_ANY_ADDRESS || strstr(line, "tvp"))) {
            return take_access(&self, found + strlen(accesses[i].mark), accesses[i].reads);
        }
    }
    bus_skip_line(parser, false, "a line that tells of no transfer");
    return true;
}

bool bus_read_kernel_log(bus_parser *parser) {
    bool ok = true;
    for (const char *line; ok && (line = bus_next_line(parser));) {
        ok = take_line(parser, line);
    }
    return ok;
}
