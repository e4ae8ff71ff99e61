/* The table that i2cdump prints, a byte for each subaddress:
 *
 *     80: 51 50 04 00 02 71 9e 00 7e 10 50 00 83 00 00 00    QP?.?q?.~?P.?...
 */
#include "frontend/base/number.h"
#include "frontend/base/words.h"
#include "frontend/formats/bus_log/formats.h"

#include <string.h>

enum { ROW_BYTES = 16 };

static bool is_cell(const char *word) {
    return strlen(word) == 2 &&
           (strcmp(word, "xx") == 0 || (io_hex_digit(word[0]) >= 0 && io_hex_digit(word[1]) >= 0));
}

/* `first` is where a range given to i2cdump begins; a row before that is blank up to there. */
static bool take_row(bus_parser *parser, char *line, uint8_t address, unsigned first) {
    unsigned subaddress = 16 * (unsigned)io_hex_digit(line[0]);
    unsigned end = subaddress + ROW_BYTES;
    subaddress = first > subaddress && first < end ? first : subaddress;
    bool is_whole = subaddress + ROW_BYTES == end;
    size_t cells = 0;
    line += strlen("00: ");
    for (char *word; subaddress < end && (word = io_next_field(&line, " ")) && is_cell(word);
         subaddress++, cells++) {
        if (*word == 'x') {
            continue;
        }
        bus_add(parser, BUS_STATE, address);
        if (!bus_add_byte(parser, (uint8_t)subaddress) ||
            !bus_add_byte(parser, (uint8_t)strtoul(word, NULL, 16))) {
            return false;
        }
    }
    if (cells == 0) {
        return bus_fail(parser, "expected bytes; dumps of words cannot be replayed");
    }
    if (is_whole && cells < ROW_BYTES && first > UINT8_MAX) {
        return bus_fail(parser,
                        "this row has %zu bytes, not 16; for a dump of a range, paste the i2cdump "
                        "command above it",
                        cells);
    }
    return true;
}

/* "i2cdump -y -r 0x03-0x0f 1 0x5c b" */
static void take_command(char *command, uint8_t *address, unsigned *first) {
    unsigned numbers = 0;
    *first = UINT8_MAX + 1;
    for (char *word; (word = io_next_field(&command, " "));) {
        unsigned long value = 0;
        if (*word != '-' && strchr(word, '-') && !io_starts_with(word, "i2c")) {
            *first = (uint8_t)strtoul(word, NULL, 0);
        } else if (bus_c_number(word, 0x7F, &value) && ++numbers == 2) {
            *address = (uint8_t)value;
        }
    }
}

bool bus_read_dump(bus_parser *parser) {
    uint8_t address = BUS_ANY_ADDRESS;
    unsigned first = UINT8_MAX + 1;
    for (char *line; (line = bus_next_line(parser));) {
        char *command = strstr(line, "i2cdump ");
        if (command) {
            take_command(command, &address, &first);
        } else if (io_hex_digit(line[0]) >= 0 && io_starts_with(line + 1, "0: ")) {
            if (!take_row(parser, line, address, first)) {
                return false;
            }
        } else if (!io_starts_with(line, "0 1 2 3")) {
            bus_skip_line(parser, false, "no row of the dump");
        }
    }
    return true;
}
