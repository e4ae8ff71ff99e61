/* Rows of bare numbers, as spreadsheets, manuals and $readmemh files have them:
 *
 *     03,0D        03=0D ; outputs on        B8 03 0D        030D
 */
#include "frontend/base/number.h"
#include "frontend/base/words.h"
#include "frontend/formats/bus_log/c/machine.h"

#include <ctype.h>
#include <string.h>

#define SEPARATORS " ,;=:|\""

enum { CELLS_MAX = 8, CELL_BYTES = 32, TITLE_LINES_MAX = 3 };

typedef struct list_line {
    size_t numbers, count; /* the numbers come first */
    char cells[CELLS_MAX][CELL_BYTES];
} list_line;

static bool is_number(const char *cell) {
    return io_parse_hex(cell, 0xFFFFFF, &(uint64_t){0}, NULL);
}

/* A remark may follow the numbers. It may begin with a word that reads as hex, such as "add". */
static list_line split(const char *text) {
    list_line line = {0};
    for (; *(text += strspn(text, SEPARATORS)) && !strchr("\n#/", *text) && line.count < CELLS_MAX;
         line.count++) {
        const size_t length = strcspn(text, SEPARATORS "\n/");
        char *cell = line.cells[line.count];
        snprintf(cell, CELL_BYTES, "%.*s", (int)length, text);
        const bool is_word = line.count >= 2 && length > 2 && !strpbrk(cell, "0123456789");
        line.numbers += line.numbers == line.count && is_number(cell) && !is_word;
        text += length;
        if (line.numbers >= 2 && io_starts_with(text, " ; ")) {
            line.count++;
            break;
        }
    }
    return line;
}

bool bus_is_list(const char *text) {
    size_t rows = 0, titles = 0;
    bool has_more_than_levels = false;
    for (; *text; text += strcspn(text, "\n"), text += *text == '\n') {
        const list_line line = split(text);
        const size_t length = strcspn(text, "\n");
        if (line.numbers == 0 && line.count > 0 && *text != '@' &&
            (rows > 0 || ++titles > TITLE_LINES_MAX || memchr(text, '{', length))) {
            return false;
        }
        /* A comma at the end is C's. */
        if (line.numbers > 0 && text[length - 1] == ',' && line.count == line.numbers &&
            memchr(text, ' ', length)) {
            return false;
        }
        /* A capture has levels in rows, under names such as D0 and D1 that read as hex. */
        has_more_than_levels &= rows != 1 || line.numbers == 0;
        for (size_t i = 0; i < line.numbers; i++) {
            has_more_than_levels |=
                i > 0 ? strlen(line.cells[i]) > 1 || line.cells[i][0] > '1' : line.count == 1;
        }
        rows += line.numbers > 0;
    }
    return rows > 0 && has_more_than_levels;
}

typedef struct list_reader {
    bus_parser *parser;
    unsigned radix;
    size_t role_count;
    bus_role roles[CELLS_MAX];
    IO_ARRAY(bus_row) rows;
    int waiting; /* a register whose value is the next word; or -1 */
} list_reader;

/* 16 if a bare number shows hex by a letter or a leading zero, 10 if one has three digits, 0 if
 * they may be either, and 1 if it does not matter. */
static unsigned radix_shown(const char *text) {
    unsigned radix = 1;
    for (; *text; text += strcspn(text, "\n"), text += *text == '\n') {
        const list_line line = split(text);
        for (size_t i = 0; i < line.numbers; i++) {
            const char *cell = line.cells[i];
            const size_t length = strlen(cell);
            if (strpbrk(cell, "xh$") || (length == 1 && isdigit((unsigned char)*cell))) {
                continue;
            }
            if (strpbrk(cell, "abcdef") || *cell == '0' || length > 3 || line.numbers == 1) {
                return 16;
            }
            radix = length == 3 || radix == 10 ? 10 : 0;
        }
    }
    return radix;
}

static bool value_of(const list_reader *self, const char *cell, uint64_t most, uint64_t *value) {
    return (self->radix == 10 ? io_parse_unsigned(cell, 0, most, value, self->parser->error)
                              : io_parse_hex(cell, most, value, self->parser->error)) ||
           bus_fail_in(self->parser);
}

/* One word of a memory file: a register and a value, perhaps after an address, or just one byte. */
static bool take_word(list_reader *self, const char *cell) {
    uint64_t word;
    if (!value_of(self, cell, 0xFFFFFF, &word)) {
        return false;
    }
    const size_t digits = strlen(cell) - (io_starts_with(cell, "0x") ? 2 : 0);
    if (digits <= 2 && self->waiting < 0) {
        self->waiting = (int)word;
        return true;
    }
    word |= digits <= 2 ? (uint64_t)self->waiting << 8 : 0;
    self->waiting = -1;
    *IO_PUSH(&self->rows) =
        (bus_row){self->parser->line,
                  digits > 4 && word != 0xFFFFFF ? (uint8_t)(word >> 16) : BUS_ANY_ADDRESS,
                  (uint8_t)(word >> 8), (uint8_t)word};
    return true;
}

static bool take_row(list_reader *self, const list_line *line) {
    static const bus_role usual[] = {BUS_ROLE_DEVICE, BUS_ROLE_REGISTER, BUS_ROLE_VALUE};
    uint64_t of[BUS_ROLES] = {[BUS_ROLE_DEVICE] = BUS_ANY_ADDRESS}, first = 0;
    const bus_role *roles = self->role_count ? self->roles : usual + (line->numbers == 2);
    const size_t count = self->role_count ? self->role_count : line->numbers;
    io_parse_hex(line->cells[0], UINT8_MAX, &first, NULL);
    const bool has_device =
        bus_chip_address_bits(self->parser, (int64_t)first) ||
        (self->rows.count > 0 && self->rows.items[0].address != BUS_ANY_ADDRESS);
    if (self->role_count ? line->numbers < count : count > 3 || (count == 3 && !has_device)) {
        return bus_fail(
            self->parser,
            "this row has %zu numbers, which can be read in more than one way; name them with %s",
            line->numbers, bus_columns_example(line->numbers));
    }
    for (size_t i = 0; i < count; i++) {
        if (roles[i] != BUS_ROLE_REGISTER && roles[i] != BUS_ROLE_VALUE &&
            roles[i] != BUS_ROLE_DEVICE && roles[i] != BUS_ROLE_IGNORED) {
            return bus_fail(self->parser, "a list's columns may be device, reg, value and -");
        }
        if (roles[i] != BUS_ROLE_IGNORED &&
            !value_of(self, line->cells[i], UINT8_MAX, &of[roles[i]])) {
            return false;
        }
    }
    *IO_PUSH(&self->rows) = (bus_row){self->parser->line, (uint8_t)of[BUS_ROLE_DEVICE],
                                      (uint8_t)of[BUS_ROLE_REGISTER], (uint8_t)of[BUS_ROLE_VALUE]};
    return true;
}

/* A title of a word or two for each column gives their order. */
static void take_title(list_reader *self, char *text) {
    const char *names[CELLS_MAX];
    bus_role roles[CELLS_MAX];
    size_t count = 0;
    for (const char *separators = strpbrk(text, ",;") ? ",;" : " ";
         count < CELLS_MAX && (names[count] = io_next_field(&text, separators));) {
        count++;
    }
    if (self->parser->reading.column_count > 0 || !c_roles_by_name(names, count, roles)) {
        return;
    }
    while (count > 0 && roles[count - 1] != BUS_ROLE_REGISTER &&
           roles[count - 1] != BUS_ROLE_VALUE) {
        count--;
    }
    self->role_count = count >= 2 ? count : 0;
    for (size_t i = 0; i < count; i++) {
        self->roles[i] = roles[i] == BUS_ROLE_UNKNOWN ? BUS_ROLE_IGNORED : roles[i];
    }
}

static bool take_line(list_reader *self, char *text) {
    const list_line line = split(text);
    if (line.numbers == 0) {
        if (line.count > 0) {
            bus_skip_line(self->parser, self->rows.count > 0, "a line that begins with no number");
            take_title(self, text);
        }
        return true;
    }
    const bool is_words =
        line.numbers == 1 || (strlen(line.cells[0]) >= 4 && !strpbrk(line.cells[0], "xh$"));
    bool ok = is_words || take_row(self, &line);
    for (size_t i = 0; ok && is_words && i < line.numbers; i++) {
        ok = take_word(self, line.cells[i]);
    }
    return ok && (line.numbers < CELLS_MAX ||
                  bus_fail(self->parser, "a line may have %d words at most", CELLS_MAX - 1));
}

bool bus_read_list(bus_parser *parser) {
    const bus_reading *reading = &parser->reading;
    list_reader self = {parser, reading->radix ? reading->radix : radix_shown(parser->rest),
                        reading->column_count, .waiting = -1};
    memcpy(self.roles, reading->columns, sizeof reading->columns);
    if (self.radix == 0) {
        return io_fail(parser->error,
                       "%s: its numbers may be hex or decimal; give --radix hex or --radix decimal",
                       parser->name);
    }
    bool ok = true;
    for (char *line; ok && (line = bus_next_line(parser));) {
        ok = take_line(&self, line);
    }
    ok = ok &&
         (self.waiting < 0 ||
          bus_fail(parser, "register %02Xh at the end has no value", (unsigned)self.waiting)) &&
         bus_add_rows(parser, self.rows.items, self.rows.count);
    bus_settle_address_bits(parser);
    free(self.rows.items);
    return ok;
}
