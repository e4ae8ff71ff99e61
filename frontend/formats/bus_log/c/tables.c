/* Arrays as tables of writes. */
#include "frontend/formats/bus_log/c/machine.h"

typedef struct row {
    const c_token *at;
    size_t count;
    c_value values[C_ARGUMENTS_MAX];
    const char *names[C_ARGUMENTS_MAX];
} row;

static row row_of(const c_cell *cell, const c_object *table) {
    const c_object *object = cell->value.kind == C_OBJECT ? cell->value.object : NULL;
    row made = {object              ? object->token
                : cell->value.token ? cell->value.token
                                    : table->token,
                !object,
                {cell->value}};
    for (; object && made.count < object->count - object->padding && made.count < C_ARGUMENTS_MAX;
         made.count++) {
        made.values[made.count] = object->cells[made.count]->value;
        made.names[made.count] = object->cells[made.count]->name;
    }
    return made;
}

static bool is_flat(const c_object *rows) {
    bool flat = true;
    for (size_t i = 0; i < rows->count; i++) {
        flat &= rows->cells[i]->value.kind != C_OBJECT;
    }
    return flat;
}

static bool is_number(c_value value) {
    return value.kind == C_INTEGER ? value.number >= INT8_MIN && value.number <= UINT16_MAX
                                   : value.kind == C_UNKNOWN && !value.from_call;
}

/* Most arrays of a driver are not tables of writes: they have strings, wide numbers or other names.
 */
bool c_looks_like_table(const c_machine *m, const c_object *rows) {
    const bool flat = is_flat(rows);
    size_t fitting = 0, known = 0;
    for (size_t i = 0; i < rows->count; i++) {
        const row each = row_of(rows->cells[i], rows);
        bus_role roles[C_ARGUMENTS_MAX];
        bool fits = (flat || (each.count >= 2 && each.count <= BUS_COLUMNS_MAX)) &&
                    (!each.names[0] || c_roles_by_flag(m, each.count, roles) ||
                     c_roles_by_name(each.names, each.count, roles));
        for (size_t j = 0; j < each.count; j++) {
            fits &= is_number(each.values[j]) && (!flat || each.values[j].number <= UINT8_MAX);
            fits &= !each.values[j].token || each.values[j].token->kind != C_CHARACTER;
            known += each.values[j].kind == C_INTEGER && each.values[j].number != 0;
        }
        fitting += fits;
    }
    return known > 0 &&
           (flat ? fitting == rows->count && fitting >= 2 : 2 * fitting >= rows->count);
}

/* ---- Rows that are marks ---- */

/* What a name such as TOK_WRITE, REG_DELAY or TABLE_END says that its row does. */
static bus_mark mark_by_name(c_value value) {
    const char *name = c_spelling(value);
    return c_name_has(name, " delay sleep wait dly ")     ? BUS_MARK_DELAY
           : c_name_has(name, " term end null eof last ") ? BUS_MARK_END
           : c_name_has(name, " skip nop ")               ? BUS_MARK_SKIP
           : c_name_has(name, " write wr put ")           ? BUS_MARK_WRITE
                                                          : BUS_MARK_UNKNOWN;
}

static bus_mark mark_of(c_machine *m, const c_access *access, bool is_last, bool has_row_0) {
    const c_value subaddress = access->of[BUS_ROLE_REGISTER], value = access->of[BUS_ROLE_VALUE];
    if (access->has[BUS_ROLE_OPERATION]) {
        const bus_mark named = mark_by_name(access->of[BUS_ROLE_OPERATION]);
        if (named == BUS_MARK_UNKNOWN) {
            c_fail(m, access->at,
                   "what this row's operation does is not known; if every row is a write, give "
                   "--columns with - for it");
        }
        return named;
    }
    const bus_mark named = mark_by_name(subaddress);
    if (named != BUS_MARK_UNKNOWN &&
        (subaddress.kind != C_INTEGER || !bus_is_register(m->parser, subaddress.number))) {
        return named;
    }
    if (subaddress.kind != C_INTEGER || value.kind != C_INTEGER) {
        return BUS_MARK_WRITE;
    }
    io_error doubt;
    const bus_mark mark =
        bus_mark_of_row(m->parser, subaddress.number, value.number, is_last, has_row_0, &doubt);
    if (mark == BUS_MARK_UNKNOWN) {
        c_fail(m, access->at, "%s", doubt.message);
    }
    return mark;
}

/* False at the end of the table. */
static bool play_row(c_machine *m, const c_access *access, bool is_last, bool *has_row_0) {
    const bus_mark mark = mark_of(m, access, is_last, *has_row_0);
    if (mark == BUS_MARK_WRITE) {
        *has_row_0 |=
            access->of[BUS_ROLE_REGISTER].number == 0 && access->of[BUS_ROLE_VALUE].number != 0;
        c_send_access(m, access);
    } else if (mark == BUS_MARK_DELAY) {
        c_sleep(m, access->at, access->of[BUS_ROLE_VALUE], 1e-3);
    } else if (mark == BUS_MARK_SKIP) {
        c_skip(m, access->at, false, "a row that is marked to be skipped");
    }
    return mark != BUS_MARK_END;
}

/* ---- Tables ---- */

static const bus_role pair[] = {BUS_ROLE_REGISTER, BUS_ROLE_VALUE};

static size_t registers_in(const c_machine *m, const c_object *rows, size_t column, size_t stride) {
    size_t found = 0;
    for (size_t i = stride > 1 ? column : 0; i < rows->count; i += stride) {
        const row each = row_of(rows->cells[i], rows);
        const c_value value = each.values[stride > 1 ? 0 : column];
        found += value.kind != C_INTEGER || value.number >= UINT8_MAX ||
                 bus_is_register(m->parser, value.number);
    }
    return found;
}

static void play_flat(c_machine *m, const c_object *rows) {
    const c_value first = rows->cells[0]->value;
    bus_array kind = m->parser->reading.array;
    const bool pairs_fit =
        rows->count % 2 == 0 && 4 * registers_in(m, rows, 0, 2) >= 3 * (rows->count / 2);
    const bool is_port = first.kind == C_INTEGER && bus_is_port(m->parser, first.number);
    if (kind == BUS_ARRAY_UNKNOWN && rows->count > 2 && (!pairs_fit || is_port)) {
        c_fail(m, rows->token,
               "these %zu bytes may be pairs of a register and a value (--array pairs), or one "
               "burst from register %02Xh (--array burst)",
               rows->count, (unsigned)(first.number & UINT8_MAX));
    } else if (kind == BUS_ARRAY_BURST) {
        c_begin_message(m, &(c_access){rows->token}, BUS_WRITE);
        c_send_bytes(m, rows->token, (c_value){C_OBJECT, .object = (c_object *)rows},
                     c_integer((int64_t)rows->count, NULL));
        return;
    }
    bool has_row_0 = false, goes_on = true;
    for (size_t i = 0; i < rows->count && c_step(m); i += 2) {
        const row each = row_of(rows->cells[i], rows);
        if (!goes_on) {
            c_skip(m, each.at, false, "a pair after the end of its table");
        } else if (i + 1 < rows->count) {
            const c_value values[] = {each.values[0], rows->cells[i + 1]->value};
            const c_access access = c_access_of(each.at, values, pair, 2);
            goes_on = play_row(m, &access, i + 2 >= rows->count, &has_row_0);
        } else if (each.values[0].number != UINT8_MAX) {
            c_fail(m, each.at, "register %02Xh at the end has no value",
                   (unsigned)(each.values[0].number & UINT8_MAX));
        }
    }
}

/* The role that the first of three unnamed columns has in every row, if it shows one. */
static bus_role first_of_three(const c_machine *m, const c_object *rows) {
    bool are_operations = true, has_chip = false;
    for (size_t i = 0; i < rows->count; i++) {
        const row each = row_of(rows->cells[i], rows);
        are_operations &= mark_by_name(each.values[0]) != BUS_MARK_UNKNOWN;
        has_chip |= c_chip_address_bits(m, each.values[0]) != 0;
    }
    const bool repeats = rows->count < 2 || row_of(rows->cells[0], rows).values[0].number ==
                                                row_of(rows->cells[1], rows).values[0].number;
    return are_operations        ? BUS_ROLE_OPERATION
           : has_chip && repeats ? BUS_ROLE_DEVICE
                                 : BUS_ROLE_UNKNOWN;
}

static bool find_roles(c_machine *m, const row *each, bus_role first, bool is_swapped,
                       bus_role *roles) {
    if (c_roles_by_flag(m, each->count, roles)) {
        return true;
    }
    if (each->names[0] && c_roles_by_name(each->names, each->count, roles)) {
        roles[0] = roles[0] == BUS_ROLE_UNKNOWN && first == BUS_ROLE_OPERATION ? first : roles[0];
        const c_access access = c_access_of(each->at, each->values, roles, each->count);
        return !access.has[BUS_ROLE_UNKNOWN] && !access.has[BUS_ROLE_COUNT];
    }
    roles[0] = first;
    memcpy(roles + (each->count == 3), pair, sizeof pair);
    return !each->names[0] &&
           ((each->count == 2 && !is_swapped) || (each->count == 3 && first != BUS_ROLE_UNKNOWN));
}

void c_play_table(c_machine *m, const c_object *whole) {
    c_object written = *whole, *rows = &written;
    written.count -= whole->padding;
    if (rows->count > 0 && is_flat(rows) && !rows->is_indexed) {
        play_flat(m, rows);
        return;
    }
    if (rows->is_indexed && is_flat(rows)) {
        c_fail(m, rows->token,
               "this array is indexed by register, and does not say which are written");
    }
    const bus_role first = first_of_three(m, rows);
    const bool is_swapped = 2 * registers_in(m, rows, 0, 1) < rows->count &&
                            registers_in(m, rows, 1, 1) == rows->count && rows->count > 2;
    bool has_row_0 = false, goes_on = true;
    for (size_t i = 0; i < rows->count && c_step(m); i++) {
        const row each = row_of(rows->cells[i], rows);
        const bool is_last = i + 1 == rows->count;
        bus_role roles[C_ARGUMENTS_MAX];
        if (!goes_on) {
            c_skip(m, each.at, false, "a row after the end of its table");
        } else if (each.count < 2 && (is_last || mark_by_name(each.values[0]) == BUS_MARK_END)) {
            goes_on = false;
        } else if (each.count >= 2 && find_roles(m, &each, first, is_swapped, roles)) {
            c_access access = c_access_of(each.at, each.values, roles, each.count);
            if (!access.has[BUS_ROLE_VALUE] && !access.has[BUS_ROLE_ON]) {
                access.of[BUS_ROLE_VALUE] = c_integer(0, NULL); /* a designator was left out */
            }
            goes_on = play_row(m, &access, is_last, &has_row_0);
        } else {
            c_fail(m, each.at,
                   "this row has %zu number%s, which can be read in more than one way; name them "
                   "with %s",
                   each.count, each.count == 1 ? "" : "s", bus_columns_example(each.count));
        }
    }
}
