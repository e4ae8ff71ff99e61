/* Types, variables and their initialisers. Of a type, only its members and a small width matter. */
#include "frontend/formats/bus_log/c/machine.h"

// NOLINTBEGIN(misc-no-recursion)

enum { ELEMENTS_MAX = 1 << 16, DIMENSIONS_MAX = 4 };

static const char qualifiers[] =
    " static const volatile extern register inline constexpr typedef auto virtual "
    "PROGMEM DRAM_ATTR IRAM_ATTR code xdata idata __code __flash __initconst __initdata __init "
    "__maybe_unused ";
static const char plain_types[] =
    " void char short int long float double signed unsigned bool _Bool ";
static const char byte_types[] =
    " u8 __u8 uint8_t uint8 U8 UINT8 byte BYTE uchar UCHAR u_char INT8U kal_uint8 alt_u8 ";
static const char word_types[] = " u16 __u16 uint16_t uint16 U16 UINT16 WORD INT16U kal_uint16 ";
static const char tags[] = " struct union enum class ";

static const c_token *past_name(const c_token *at) {
    for (at++; c_is(at, "::") && at[1].kind == C_NAME;) {
        at += 2;
    }
    return at;
}

bool c_begins_declaration(const c_machine *m, const c_token *at) {
    if (at->kind != C_NAME || c_variable(m, at->text) ||
        c_is_among(at, " return else goto case do new delete using ")) {
        return false;
    }
    if (c_is_among(at, plain_types) || c_is_among(at, byte_types) || c_is_among(at, word_types) ||
        c_is_among(at, tags) || c_map_get(&m->types, at->text)) {
        return !c_is_among(past_name(at), " = . , ");
    }
    const c_token *next = past_name(at), *name = next;
    while (c_is_among(name, " * & ")) {
        name++;
    }
    return name->kind == C_NAME &&
           (name == next ? !name->starts_line || c_is_among(at, qualifiers) || c_is(name + 1, "(")
                         : c_is_among(past_name(name), " = ; [ ( "));
}

/* ---- Types ---- */

static void read_enumerators(c_machine *m) {
    const c_token *end = m->at + m->at->span;
    c_value next = c_integer(0, NULL);
    for (m->at++; m->at < end && c_step(m); m->at += m->at < end) {
        const c_token *name = m->at++;
        if (c_is(m->at, "=")) {
            m->at++;
            next = c_assignment(m);
        }
        c_cell *cell = c_alloc(m->pool, 1, sizeof *cell);
        *cell = (c_cell){next.kind == C_INTEGER && !m->confused ? c_integer(next.number, name)
                                                                : c_unknown(name),
                         name->text};
        c_map_set(m->pool, &m->globals, name->text, cell);
        next = cell->value;
        next.number += next.number < INT64_MAX;
        for (m->confused = false; m->at < end && !c_is(m->at, ",");) {
            m->at = c_over(m->at);
        }
    }
}

static c_object *read_members(c_machine *m) {
    c_object *members = c_new_object(m, m->at);
    const c_token *end = m->at + m->at->span;
    for (const c_token *line = m->at + 1; line < end && c_step(m); line = c_past_statement(line)) {
        m->at = line;
        const c_type type = c_read_type(m);
        do {
            const c_cell *member = c_read_declarator(m, type, false);
            if (member) {
                c_add_cell(m, members, (c_cell){c_unknown(line), member->name, member->bits});
            }
        } while (c_is(m->at, ",") && m->at++ && c_step(m));
        m->confused = false;
    }
    return members;
}

static void remember(c_machine *m, const char *name, c_type type) {
    c_type *kept = c_alloc(m->pool, 1, sizeof *kept);
    *kept = type;
    c_map_set(m->pool, &m->types, name, kept);
}

static c_type read_tagged(c_machine *m) {
    const bool is_enum = c_is(m->at++, "enum");
    m->at += c_is_among(m->at, tags);
    const c_token *tag = m->at->kind == C_NAME ? m->at++ : NULL;
    const c_type *known = tag ? c_map_get(&m->types, tag->text) : NULL;
    c_type type = known ? *known : (c_type){0};
    for (const bool has_base = c_is(m->at, ":");
         has_base && m->at->kind && !c_is_among(m->at, " { ; ");) {
        m->at++;
    }
    const c_token *open = m->at;
    if (!c_is(open, "{")) {
        return type;
    }
    m->depth++;
    if (is_enum) {
        read_enumerators(m);
    } else {
        type.members = read_members(m);
    }
    m->depth--;
    m->at = c_over(open);
    if (tag) {
        remember(m, tag->text, type);
    }
    return type;
}

c_type c_read_type(c_machine *m) {
    c_type type = {0};
    bool has_type = false, is_unsigned = false;
    while (m->at->kind == C_NAME && c_step(m)) {
        const c_token *word = m->at;
        const c_token *next = past_name(word);
        if (c_is(word, "__attribute__")) {
            m->at = c_over(word + 1);
        } else if (c_is_among(word, tags)) {
            type = read_tagged(m);
            has_type = true;
        } else if (c_is_among(word, plain_types)) {
            is_unsigned |= c_is(word, "unsigned");
            type.bits = is_unsigned && c_is(word, "char")    ? 8
                        : is_unsigned && c_is(word, "short") ? 16
                                                             : type.bits;
            has_type = true;
            m->at++;
        } else if (c_is_among(word, qualifiers) &&
                   (!has_type || next->kind == C_NAME || c_is(next, "*"))) {
            m->at++;
        } else if (!has_type || (next->kind == C_NAME && !c_is_among(next, qualifiers) &&
                                 !c_is(next, "__attribute__"))) {
            const c_type *named = c_map_get(&m->types, next[-1].text);
            const unsigned bits = c_is_among(next - 1, byte_types)   ? 8
                                  : c_is_among(next - 1, word_types) ? 16
                                                                     : type.bits;
            type = named ? *named : (c_type){bits, type.members};
            has_type = true;
            m->at = next;
        } else {
            break;
        }
    }
    return type;
}

/* ---- Initialisers ---- */

static c_value blank(c_machine *m, c_type type, const int64_t *lengths, unsigned dimensions,
                     c_value filler) {
    if (dimensions == 0 && !type.members) {
        return filler;
    }
    c_object *object = c_new_object(m, m->at);
    object->is_array = dimensions > 0;
    object->is_zeroed = filler.kind == C_INTEGER;
    for (int64_t i = 0; dimensions > 0 && lengths && i < *lengths && c_step(m); i++) {
        c_add_cell(m, object,
                   (c_cell){blank(m, type, lengths + 1, dimensions - 1, filler), NULL, type.bits});
    }
    for (size_t i = 0; dimensions == 0 && i < type.members->count && c_step(m); i++) {
        const c_cell *member = type.members->cells[i];
        c_add_cell(m, object, (c_cell){filler, member->name, member->bits});
    }
    return (c_value){C_OBJECT, .object = object, .token = m->at};
}

/* The cell that the next item is for, by its designator or its position. */
static c_cell *next_cell(c_machine *m, c_object *object, size_t *position, unsigned bits) {
    if (c_is(m->at, ".") && m->at[1].kind == C_NAME && c_is(m->at + 2, "=")) {
        m->at += 3;
        c_cell *named = c_member(m, object, m->at[-2].text);
        for (size_t i = 0; i < object->count; i++) {
            *position = object->cells[i] == named ? i + 1 : *position;
        }
        return named;
    }
    if (c_is(m->at, "[")) {
        const c_token *open = m->at++;
        const c_value index = c_expression(m);
        m->confused |= index.kind != C_INTEGER || (uint64_t)index.number > ELEMENTS_MAX ||
                       !c_is(c_over(open), "=");
        m->at = c_over(c_over(open));
        *position = m->confused ? *position : (size_t)index.number;
        object->is_indexed = true;
    }
    while (object->count <= *position && c_step(m)) {
        c_add_cell(m, object, (c_cell){c_integer(0, NULL), NULL, bits});
    }
    return c_step(m) ? object->cells[(*position)++] : NULL;
}

void c_read_initialiser(c_machine *m, c_cell *cell, c_type type, unsigned dimensions) {
    const c_token *open = m->at, *end = open + open->span;
    if (!c_is(open, "{")) {
        cell->value = c_assignment(m);
        /* A row keeps a marker that is too wide for its type; a variable does not. */
        cell->value = c_narrow(cell->value, cell->name || cell->value.number < 0 ? cell->bits : 0);
        cell->value.token = cell->value.token ? cell->value.token : open;
        return;
    }
    cell->value = blank(m, type, NULL, dimensions, c_integer(0, NULL));
    if (cell->value.kind != C_OBJECT) {
        cell->value = (c_value){C_OBJECT, .object = c_new_object(m, open), .token = open};
        cell->value.object->is_zeroed = true;
    }
    c_object *object = cell->value.object;
    size_t position = 0;
    m->depth++;
    for (m->at++; m->at < end && c_step(m); m->at += c_is(m->at, ",")) {
        c_cell *item = next_cell(m, object, &position, type.bits);
        m->confused |= !item;
        if (item) {
            c_read_initialiser(m, item, dimensions > 0 ? type : (c_type){0},
                               dimensions - (dimensions > 0));
        }
        m->confused |= m->at < end && !c_is(m->at, ",");
    }
    m->depth--;
    m->at = m->confused ? m->at : c_over(open);
    /* Braces around one value mean that value. */
    if (dimensions == 0 && !type.members && object->count == 1 && !object->cells[0]->name &&
        object->cells[0]->value.kind != C_OBJECT) {
        cell->value = object->cells[0]->value;
    }
}

static void pad(c_machine *m, const c_cell *cell, c_type type, const int64_t *lengths,
                unsigned dimensions) {
    c_object *array = dimensions > 0 && cell->value.kind == C_OBJECT ? cell->value.object : NULL;
    for (size_t i = 0; array && dimensions > 1 && i < array->count; i++) {
        pad(m, array->cells[i], type, lengths + 1, dimensions - 1);
    }
    for (; array && (int64_t)array->count < lengths[0] && c_step(m); array->padding++) {
        c_add_cell(m, array,
                   (c_cell){blank(m, type, lengths + 1, dimensions - 1, c_integer(0, NULL)), NULL,
                            type.bits});
    }
}

/* ---- Declarators ---- */

c_cell *c_read_declarator(c_machine *m, c_type type, bool is_parameter) {
    bool is_pointer = false;
    for (; c_is_among(m->at, " * & const "); m->at++) {
        is_pointer |= c_is(m->at, "*");
    }
    const bool is_bracketed = c_is(m->at, "(") && c_is(m->at + 1, "*") && m->at[2].kind == C_NAME;
    if (m->at->kind != C_NAME && !is_bracketed) {
        return NULL;
    }
    const c_token *name = is_bracketed ? m->at + 2 : past_name(m->at) - 1;
    m->at = is_bracketed ? c_over(m->at) : name + 1;
    int64_t lengths[DIMENSIONS_MAX] = {0};
    unsigned dimensions = 0;
    while (c_is_among(m->at, " [ ( ") || (m->at->kind == C_NAME && !m->at->starts_line)) {
        const c_token *open = m->at++;
        if (c_is(open, "[") && dimensions < DIMENSIONS_MAX) {
            const c_value length = open->span > 1 ? c_assignment(m) : c_unknown(open);
            lengths[dimensions++] =
                length.kind == C_INTEGER && length.number <= ELEMENTS_MAX ? length.number : 0;
        }
        m->at = c_over(open);
    }
    type = is_pointer || is_bracketed || (is_parameter && dimensions) ? (c_type){0} : type;
    c_cell *cell = c_alloc(m->pool, 1, sizeof *cell);
    *cell = (c_cell){c_unknown(name), name->text, type.bits};
    if (c_is_among(m->at, " = { ")) {
        m->at += c_is(m->at, "=");
        c_read_initialiser(m, cell, type, dimensions);
        pad(m, cell, type, lengths, dimensions);
    } else if (!is_parameter && !is_bracketed) {
        cell->value = blank(m, type, lengths, dimensions, c_unknown(name));
    }
    cell->value.token = cell->value.kind == C_OBJECT ? name : cell->value.token;
    return cell;
}

void c_declare(c_machine *m, bool is_global) {
    const bool is_typedef = c_is(m->at, "typedef");
    const c_type type = c_read_type(m);
    do {
        c_cell *cell = c_read_declarator(m, type, false);
        if (cell && m->confused) {
            cell->value = c_unknown(m->at);
        }
        if (cell && is_typedef) {
            remember(m, cell->name, type);
        } else if (cell && is_global) {
            c_map_set(m->pool, &m->globals, cell->name, cell);
        } else if (cell) {
            *IO_PUSH(&m->locals) = cell;
        }
    } while (c_step(m) && c_is(m->at, ",") && m->at++);
}

// NOLINTEND(misc-no-recursion)
