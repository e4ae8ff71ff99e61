/* The ROM that an FPGA's I2C master plays, in Verilog or VHDL. A word is a register and its value,
 * with or without the device's address before them:
 *
 *     3: data = 16'h030D;     rom[3] = {8'h03, 8'h0D};     when 3 => data <= x"030D";
 *     constant rom : words := (x"030D", x"0D47");
 */
#include "frontend/base/words.h"
#include "frontend/formats/bus_log/hdl_tokens.h"

enum { ROMS_MAX = 32 };

typedef struct word {
    const hdl_token *at;
    uint64_t index, value;
    unsigned bits; /* 0 if it could not be worked out */
    bool has_index;
} word;

typedef struct rom {
    const char *name;
    const char *counter; /* that its case statement goes by, or NULL */
    IO_ARRAY(word) words;
} rom;

typedef struct design {
    bus_parser *parser;
    hdl_source *source;
    IO_ARRAY(rom) roms;
    const char *counter;
} design;

/* Moves past the value, as far as it can be read. */
static void add_word(design *self, const char *name, const hdl_token **at, word made) {
    hdl_token value;
    made.at = *at;
    if (hdl_value(self->source, at, &value) && strchr(";,)}", *(*at)->text)) {
        made.value = value.value;
        made.bits = value.bits;
    }
    rom *into = self->roms.items;
    while (into < IO_END(&self->roms) && strcmp(into->name, name) != 0) {
        into++;
    }
    if (into == IO_END(&self->roms)) {
        if (self->roms.count == ROMS_MAX) {
            return;
        }
        into = IO_PUSH(&self->roms);
        *into = (rom){name, self->counter};
    }
    *IO_PUSH(&into->words) = made;
}

/* The label of a case, or an index, that ends before `end`. */
static word index_before(const design *self, const hdl_token *end) {
    const hdl_token *at = end;
    while (at[-1].is_number || hdl_is(at - 1, "+") ||
           (at[-1].is_name && (at == end || hdl_is(at, "+")))) {
        at--;
    }
    hdl_token value = {0};
    const bool is_known = hdl_value(self->source, &at, &value) && at == end;
    return (word){.index = value.value, .has_index = is_known};
}

static void take_assignment(design *self, const hdl_token *sign) {
    const hdl_token *target = sign - 1, *at = sign + 1;
    if (hdl_is(target, "]") || hdl_is(target, ")")) {
        const word made = index_before(self, target);
        while (*target->text && !hdl_is(target, "[") && !hdl_is(target, "(")) {
            target--;
        }
        if (made.has_index && target[-1].is_name) {
            add_word(self, target[-1].text, &at, made);
        }
        return;
    }
    const hdl_token *colon = target - 1 - hdl_is(target - 1, "begin");
    if (target->is_name && (hdl_is(colon, ":") || hdl_is(colon, "=>")) &&
        !hdl_is(colon - 1, "default") && !hdl_is(colon - 1, "others")) {
        add_word(self, target->text, &at, index_before(self, colon));
    }
}

/* Gives the token after the list. */
static const hdl_token *take_list(design *self, const char *name, const hdl_token *at) {
    for (uint64_t position = 0; *at->text && !hdl_is(at, "others"); position++) {
        word made = {.index = position, .has_index = true};
        if (hdl_is(at + 1, "=>")) {
            made = index_before(self, at + 1);
            at += 2;
        }
        add_word(self, name, &at, made);
        if (!hdl_is(at, ",")) {
            break;
        }
        at++;
    }
    return at;
}

static void find_roms(design *self) {
    const char *declared = "rom";
    const hdl_token *first = self->source->tokens.items + HDL_ENDS;
    for (const hdl_token *at = first; *at->text; at++) {
        if (hdl_is(at, "case")) {
            self->counter = at[1 + hdl_is(at + 1, "(")].text;
        } else if (hdl_is(at - 1, "constant") || hdl_is(at - 1, "signal") ||
                   (at->is_name && hdl_is(at + 1, "["))) {
            declared = at->text;
        } else if (hdl_is(at, ":=") && hdl_is(at + 1, "(")) {
            at = take_list(self, declared, at + 2) - 1;
        } else if (hdl_is(at, "=") && hdl_is(at + 1, "'") && hdl_is(at + 2, "{")) {
            at = take_list(self, declared, at + 3) - 1;
        } else if (hdl_is(at, "=") || hdl_is(at, "<=")) {
            take_assignment(self, at);
        } else if (at == first && at->bits > 0 && !hdl_is(at + 1, ":")) {
            at = take_list(self, declared, at);
            at -= !*at->text;
        }
    }
}

static bool is_write(const word *each) {
    return each->bits == 16 || each->bits == 24;
}

static size_t writes_in(const rom *each) {
    size_t count = 0;
    for (size_t i = 0; i < each->words.count; i++) {
        count += is_write(&each->words.items[i]);
    }
    return 2 * count >= each->words.count ? count : 0;
}

/* ---- Which device each word is for, and how many are sent ---- */

typedef struct routing {
    uint64_t split, end; /* words from `split` go to the second address; none from `end` is sent */
    size_t address_count;
    uint8_t addresses[2];
} routing;

/* As in `if (index < SPLIT) out <= {8'h34, data}; else out <= {8'h40, data};`. */
static bool find_routing(const design *self, const rom *chosen, routing *route) {
    *route = (routing){.end = UINT64_MAX};
    uint64_t bound = 0, first_bound = 0;
    size_t bounds = 0;
    for (const hdl_token *at = self->source->tokens.items + HDL_ENDS; *at->text; at++) {
        const hdl_token *from = at + 2;
        hdl_token value;
        if (chosen->counter && hdl_is(at, chosen->counter) && hdl_is(at + 1, "<") &&
            hdl_value(self->source, &from, &value)) {
            bound = value.value;
            first_bound = bounds++ ? first_bound : bound;
        }
        from = at + 1;
        if (hdl_is(at, "{") && hdl_value(self->source, &from, &value) && value.bits == 8 &&
            hdl_is(from, ",") && hdl_is(from + 1, chosen->name) && hdl_is(from + 2, "}") &&
            (route->address_count == 0 ||
             route->addresses[route->address_count - 1] != value.value)) {
            self->parser->line = at->line;
            if (route->address_count == 2 ||
                (route->address_count == 1 && (bounds == 0 || !hdl_is(at - 3, "else")))) {
                return bus_fail(
                    self->parser,
                    "the words of %s go to several devices; paste only those for the decoder",
                    chosen->name);
            }
            route->addresses[route->address_count++] = (uint8_t)value.value;
            route->split = route->address_count == 2 ? bound : UINT64_MAX;
        }
    }
    route->end =
        bounds > 0 && bounds == 1U + (route->address_count == 2) ? first_bound : UINT64_MAX;
    return true;
}

static int by_index(const void *a, const void *b) {
    const word *left = a, *right = b;
    return left->index != right->index ? (left->index > right->index) - (left->index < right->index)
                                       : (left->at > right->at) - (left->at < right->at);
}

static bool check_words(bus_parser *parser, const rom *chosen, const routing *route,
                        bool *has_indices) {
    *has_indices = true;
    for (const word *each = chosen->words.items; each < IO_END(&chosen->words); each++) {
        parser->line = each->at->line;
        if (each->at->open_name) {
            return bus_fail(
                parser,
                "this word depends on %s, which the file does not define; give -D %s or -U %s",
                each->at->open_name, each->at->open_name, each->at->open_name);
        }
        if (!is_write(each)) {
            return bus_fail(
                parser,
                "this word is not a constant of 16 or 24 bits; run the design with `linelock hdl`");
        }
        if (!each->has_index && route->address_count == 2) {
            return bus_fail(parser, "the number of this word is not known, and it decides the "
                                    "device; paste the constants too");
        }
        *has_indices &= each->has_index;
    }
    return true;
}

static bool play(const design *self, rom *chosen) {
    routing route;
    bool has_indices;
    if (!find_routing(self, chosen, &route) ||
        !check_words(self->parser, chosen, &route, &has_indices)) {
        return false;
    }
    if (has_indices) {
        qsort(chosen->words.items, chosen->words.count, sizeof(word), by_index);
    }
    IO_ARRAY(bus_row) rows = {0};
    bool ok = true;
    for (const word *each = chosen->words.items; ok && each < IO_END(&chosen->words); each++) {
        const bool is_padding = each->value == (UINT64_C(1) << each->bits) - 1;
        const unsigned device = each->bits == 24 ? (uint8_t)(each->value >> 16)
                                                 : route.addresses[each->index >= route.split];
        const bool has_device = !is_padding && (each->bits == 24 || route.address_count > 0);
        self->parser->line = each->at->line;
        if (has_indices && each > chosen->words.items && each[-1].index == each->index) {
            ok = bus_fail(self->parser,
                          "%s has two words numbered %ju; paste only the ROM that is used",
                          chosen->name, (uintmax_t)each->index);
        } else if ((has_indices && each->index >= route.end) ||
                   (has_device && device & 1 && bus_chip_address_bits(self->parser, device) != 7)) {
            bus_skip_line(self->parser, true,
                          each->index >= route.end ? "a word past the last that the design sends"
                                                   : "a word that is sent to a read address");
        } else {
            const uint8_t address =
                (uint8_t)(bus_chip_address_bits(self->parser, device) == 7 ? device : device >> 1);
            *IO_PUSH(&rows) = (bus_row){each->at->line, has_device ? address : BUS_ANY_ADDRESS,
                                        (uint8_t)(each->value >> 8), (uint8_t)each->value};
        }
    }
    ok = ok && bus_add_rows(self->parser, rows.items, rows.count);
    free(rows.items);
    return ok;
}

static bool play_chosen(design *self) {
    bus_log *log = self->parser->log;
    const char *const *names = self->parser->reading.parts;
    size_t most = 0;
    for (size_t i = 0; i < self->roms.count; i++) {
        most = writes_in(&self->roms.items[i]) > most ? writes_in(&self->roms.items[i]) : most;
    }
    rom *found[ROMS_MAX] = {NULL};
    size_t count = 0;
    for (rom *each = self->roms.items; each < IO_END(&self->roms); each++) {
        if (writes_in(each) > (most > 1)) {
            found[count++] = each;
            *IO_PUSH(&log->parts) = (bus_part){io_copy_text(each->name), "ROM",
                                               each->words.items[0].at->line, writes_in(each)};
        }
    }
    const char *const only[] = {count == 1 ? found[0]->name : NULL, NULL};
    names = names && *names ? names : only;
    log->wants_choice = count > 1 && !*names;
    bool ok = !log->wants_choice ||
              io_fail(self->parser->error, "%s: it has several ROMs; choose with --play NAME",
                      self->parser->name);
    for (; ok && *names; names++) {
        size_t i = 0;
        while (i < count && !io_same_word(found[i]->name, *names)) {
            i++;
        }
        if (i == count) {
            log->wants_choice = true;
            return io_fail(self->parser->error, "%s: it has no ROM %s", self->parser->name, *names);
        }
        log->parts.items[i].is_played = true;
        ok = play(self, found[i]);
    }
    return ok;
}

bool bus_read_rom(bus_parser *parser) {
    design self = {parser, hdl_split(parser)};
    find_roms(&self);
    const bool ok = play_chosen(&self);
    for (size_t i = 0; i < self.roms.count; i++) {
        free(self.roms.items[i].words.items);
    }
    free(self.roms.items);
    hdl_free(self.source);
    return ok;
}
