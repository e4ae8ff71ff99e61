/* Expressions, over values that may be unknown. The grammar is recursive, to a depth that c_step()
 * bounds. */
#include "frontend/formats/bus_log/c/machine.h"

#include <stdio.h>

// NOLINTBEGIN(misc-no-recursion)

/* A value, and the cell that holds it if it can be assigned to. */
typedef struct operand {
    c_value value;
    c_cell *cell;
    bool is_name;
} operand;

static operand unary(c_machine *m);

static bool take(c_machine *m, const char *text) {
    const bool is_next = c_is(m->at, text);
    m->at += is_next;
    return is_next;
}

static void expect(c_machine *m, const char *text) {
    m->confused |= !take(m, text);
}

static operand in_cell(c_cell *cell, c_value otherwise) {
    return (operand){cell ? cell->value : otherwise, cell};
}

/* An unknown that comes of these two keeps the name to blame, and whether a call gave it. */
static c_value unknown_from(c_value a, c_value b) {
    const bool blames_a =
        a.kind != C_INTEGER && (b.kind == C_INTEGER || !b.from_call || a.from_call);
    return (c_value){C_UNKNOWN,
                     (a.from_call || a.kind == C_INTEGER) && (b.from_call || b.kind == C_INTEGER),
                     .token = blames_a ? a.token : b.token};
}

static c_value truth(c_value value) {
    return value.kind == C_INTEGER                ? c_integer(value.number != 0, value.token)
           : value.object || value.kind == C_TEXT ? c_integer(1, value.token)
                                                  : unknown_from(value, value);
}

/* ---- Operators ---- */

static bool calculate(const char *sign, int64_t a, int64_t b, int64_t *result) {
    const uint64_t left = (uint64_t)a, right = (uint64_t)b;
    const bool is_double = sign[1] == sign[0], or_equal = sign[1] == '=';
    switch (*sign) {
    case '+':
    case '-':
        *result = (int64_t)(*sign == '+' ? left + right : left - right);
        return true;
    case '*':
        *result = (int64_t)(left * right);
        return true;
    case '/':
    case '%':
        *result = b <= 0 ? 0 : *sign == '/' ? a / b : a % b;
        return b > 0;
    case '<':
        *result = is_double ? (int64_t)(left << (right & 63)) : or_equal ? a <= b : a < b;
        return true;
    case '>':
        *result = is_double ? a >> (right & 63) : or_equal ? a >= b : a > b;
        return true;
    default:
        *result = *sign == '&'   ? a & b
                  : *sign == '|' ? a | b
                  : *sign == '^' ? a ^ b
                                 : (a == b) == (*sign == '=');
        return true;
    }
}

/* Setting and clearing bits of what was read stays a read-modify-write. */
static c_value change_read_back(c_value read, char sign, int64_t bits) {
    read.number = (sign == '&' ? read.number & bits : read.number | bits) & UINT8_MAX;
    read.keep &= (uint8_t)(sign == '&' ? bits : ~bits);
    return read;
}

static c_value combine(const char *sign, c_value a, c_value b) {
    const bool is_bitwise = *sign == '&' || *sign == '|', is_sum = *sign == '+' || *sign == '-';
    int64_t result;
    if (a.kind == C_INTEGER && b.kind == C_INTEGER &&
        calculate(sign, a.number, b.number, &result)) {
        return c_integer(result,
                         a.token && b.token && a.token->macro == b.token->macro && a.token->macro
                             ? a.token
                             : NULL);
    }
    if (is_bitwise && ((a.kind == C_READ_BACK && b.kind == C_INTEGER) ||
                       (b.kind == C_READ_BACK && a.kind == C_INTEGER))) {
        return a.kind == C_READ_BACK ? change_read_back(a, *sign, b.number)
                                     : change_read_back(b, *sign, a.number);
    }
    if (a.object && is_sum && b.kind == C_INTEGER &&
        calculate(sign, a.number, b.number, &a.number)) {
        a.kind = C_POINTER;
        return a;
    }
    if (a.object && a.object == b.object && calculate(sign, a.number, b.number, &result)) {
        return c_integer(result, NULL);
    }
    const bool against_zero = b.kind == C_INTEGER && b.number == 0;
    if (a.object && against_zero && (*sign == '=' || *sign == '!')) {
        return c_integer(*sign == '!', NULL);
    }
    const bool succeeded = a.kind == C_STATUS || a.kind == C_READ_BACK;
    if (succeeded && against_zero && (strcmp(sign, "<") == 0 || strcmp(sign, ">=") == 0)) {
        return c_integer(*sign == '>', NULL);
    }
    return unknown_from(a, b);
}

/* ---- Names, calls and members ---- */

static c_value built_in_name(const c_token *name) {
    if (c_is_among(name, " true TRUE True HIGH ")) {
        return c_integer(1, name);
    }
    if (c_is_among(name, " false FALSE False LOW NULL nullptr HAL_OK ESP_OK ")) {
        return c_integer(0, name);
    }
    if (name->text[0] == 'B' && name->text[1] && !name->text[1 + strspn(name->text + 1, "01")]) {
        return c_integer(strtoll(name->text + 1, NULL, 2), name); /* Arduino's B00001101 */
    }
    return c_unknown(name);
}

static c_value call(c_machine *m, const c_token *name, const c_token *receiver) {
    c_call made = {name, receiver};
    const c_token *end = m->at + m->at->span;
    m->at++;
    while (m->at < end && c_step(m)) {
        const c_value argument = c_assignment(m);
        made.arguments[made.count] = argument;
        made.count += made.count + 1 < C_ARGUMENTS_MAX;
        m->confused |= m->at < end && !take(m, ",");
    }
    expect(m, ")");
    return c_step(m) && name ? c_make_call(m, &made) : c_unknown(end);
}

static operand primary(c_machine *m) {
    const c_token *token = m->at;
    m->confused |= token->kind == C_END || token->kind == C_MARK;
    m->at += !m->confused;
    int64_t number;
    if (c_number(token, &number)) {
        return (operand){c_integer(number, token)};
    }
    while (token->kind == C_STRING &&
           (m->at->kind == C_STRING || (m->at->kind == C_NAME && m->at[1].kind == C_STRING))) {
        m->at++;
    }
    if (token->kind != C_NAME) {
        return (operand){{token->kind == C_STRING ? C_TEXT : C_UNKNOWN, .token = token}};
    }
    for (; c_is(m->at, "::") && m->at[1].kind == C_NAME; m->at += 2) {
        token = m->at + 1;
    }
    if (m->at->kind == C_STRING) { /* KERN_INFO "text" */
        return primary(m);
    }
    if (c_is(m->at, "(")) {
        return (operand){call(m, token, NULL)};
    }
    operand named = in_cell(c_variable(m, token->text), built_in_name(token));
    named.value.token = named.value.token ? named.value.token : token;
    named.is_name = true;
    return named;
}

static operand member(c_machine *m, operand of) {
    const c_token *receiver = m->at - 1, *name = ++m->at;
    m->confused |= name->kind != C_NAME;
    m->at += !m->confused;
    if (c_is(m->at, "(")) {
        return (operand){call(m, name, c_is(receiver, "this") ? NULL : receiver)};
    }
    if (c_is(name - 1, "->")) {
        of = in_cell(c_cell_at(of.value, 0), unknown_from(of.value, of.value));
    }
    if (of.cell && of.value.kind == C_UNKNOWN && !m->dry) {
        c_store(m, of.cell, (c_value){C_OBJECT, .object = c_new_object(m, name)});
        of.value = of.cell->value;
    }
    c_cell *cell =
        of.value.kind == C_OBJECT && !m->confused ? c_member(m, of.value.object, name->text) : NULL;
    operand found = in_cell(cell, (c_value){C_UNKNOWN, of.value.from_call, .token = name});
    found.value.token = found.value.kind == C_UNKNOWN ? name : found.value.token;
    return found;
}

static c_value step_by_one(c_machine *m, operand target, const c_token *sign) {
    c_store(m, target.cell,
            combine(*sign->text == '+' ? "+" : "-", target.value, c_integer(1, NULL)));
    return target.cell ? target.cell->value : target.value;
}

static operand postfix(c_machine *m, operand now) {
    while (c_step(m)) {
        if (take(m, "[")) {
            const c_value index = c_expression(m);
            expect(m, "]");
            if (index.kind != C_INTEGER && c_is(m->at, "=")) {
                c_forget(m, now.value, m->at);
            }
            if (now.value.kind == C_OBJECT && now.value.object->is_array &&
                now.value.object->count > 0 && index.kind == C_INTEGER &&
                !c_cell_at(now.value, index.number) && !m->dry) {
                c_fail(m, m->at - 1, "index %jd is outside the array, which has %zu elements",
                       (intmax_t)index.number, now.value.object->count);
            }
            now = in_cell(index.kind == C_INTEGER ? c_cell_at(now.value, index.number) : NULL,
                          unknown_from(index, now.value));
        } else if (c_is_among(m->at, " . -> ")) {
            now = member(m, now);
        } else if (c_is_among(m->at, " ++ -- ")) {
            step_by_one(m, now, m->at++);
            now.cell = NULL;
        } else if (c_is(m->at, "(") && !m->at->starts_line) {
            now = (operand){call(m, NULL, NULL)};
        } else {
            break;
        }
    }
    return now;
}

/* ---- Prefixes ---- */

static bool is_cast(const c_machine *m, const c_token *open) {
    const c_token *close = open + open->span, *next = c_over(open);
    bool is_type = c_is(open, "(") && open[1].kind == C_NAME && !c_variable(m, open[1].text);
    for (const c_token *at = open + 1; is_type && at < close; at++) {
        is_type =
            at->kind == C_NAME ? !c_is(at - 1, "*") || c_is(at, "const") : c_is_among(at, " * :: ");
    }
    if (!is_type) {
        return false;
    }
    const bool is_surely_type = c_begins_declaration(m, open + 1) || c_is(close - 1, "*");
    return next->kind != C_END &&
           (next->kind != C_MARK ||
            c_is_among(next, is_surely_type ? " ( ~ ! & * - { " : " ( ~ ! { "));
}

static c_value narrowed(c_machine *m, unsigned bits) {
    return c_narrow(unary(m).value, bits);
}

static operand cast(c_machine *m) {
    const c_token *open = m->at++;
    const c_type type = c_read_type(m);
    m->at = c_over(open);
    if (c_is(m->at, "{")) {
        c_cell literal = {0};
        c_read_initialiser(m, &literal, type, 0);
        return (operand){literal.value};
    }
    return (operand){narrowed(m, c_is(m->at - 2, "*") ? 0 : type.bits)};
}

static c_value size_of(c_machine *m) {
    const c_token *word = m->at++, *open = m->at;
    if (c_is(open, "(") && open[1].kind == C_NAME && !c_variable(m, open[1].text)) {
        m->at++;
        const c_type type = c_read_type(m);
        m->at = c_over(open);
        const c_cell example = {
            {type.members ? C_OBJECT : C_UNKNOWN, .object = (c_object *)type.members},
            .bits = type.bits};
        return type.members || type.bits ? c_integer(c_size_of(&example), word)
                                         : c_unknown(open + 1);
    }
    m->dry++;
    const c_cell *cell = unary(m).cell;
    m->dry--;
    return cell && (cell->value.kind == C_OBJECT || cell->bits) ? c_integer(c_size_of(cell), word)
                                                                : c_unknown(word);
}

static operand address_of(c_machine *m) {
    const operand target = unary(m);
    if (!target.cell || (target.value.kind == C_OBJECT && target.value.object->is_array)) {
        return (operand){target.cell ? target.value : unknown_from(target.value, target.value)};
    }
    c_object *around = c_new_object(m, m->at);
    c_add_cell(m, around, (c_cell){0});
    around->cells[0] = target.cell;
    return (operand){{C_POINTER, .object = around, .token = m->at - 1}};
}

static operand assigned(c_machine *m);

static operand prefixed(c_machine *m) {
    const c_token *sign = m->at;
    if (c_is(sign, "sizeof")) {
        return (operand){size_of(m)};
    }
    if (is_cast(m, sign)) {
        return cast(m);
    }
    if (c_is_among(sign, " static_cast reinterpret_cast ") && c_is(sign + 1, "<")) {
        m->at += 2;
        const c_type type = c_read_type(m);
        const bool is_pointer = take(m, "*");
        expect(m, ">");
        return (operand){narrowed(m, is_pointer ? 0 : type.bits)};
    }
    if (take(m, "(")) {
        operand inside = assigned(m);
        while (take(m, ",") && c_step(m)) {
            inside = assigned(m);
        }
        expect(m, ")");
        return postfix(m, inside);
    }
    if (!c_is_among(sign, " + - ~ ! * & ++ -- ")) {
        return postfix(m, primary(m));
    }
    m->at++;
    if (c_is(sign, "&")) {
        return address_of(m);
    }
    const operand of = unary(m);
    if (c_is(sign, "*")) {
        return in_cell(c_cell_at(of.value, 0), unknown_from(of.value, of.value));
    }
    return (operand){sign->text[1]     ? step_by_one(m, of, sign)
                     : c_is(sign, "!") ? combine("==", truth(of.value), c_integer(0, NULL))
                     : c_is(sign, "~") ? combine("^", of.value, c_integer(-1, NULL))
                                       : combine(sign->text, c_integer(0, NULL), of.value)};
}

static operand unary(c_machine *m) {
    m->depth++;
    const operand result = c_step(m) ? prefixed(m) : (operand){c_unknown(m->at)};
    m->depth--;
    return result;
}

/* ---- Infixes ---- */

static int precedence(const c_token *token) {
    static const char *const levels[] = {" || ",    " && ",        " | ",     " ^ ",   " & ",
                                         " == != ", " < > <= >= ", " << >> ", " + - ", " * / % "};
    for (size_t i = 0; token->kind == C_MARK && i < IO_COUNT(levels); i++) {
        if (c_is_among(token, levels[i])) {
            return (int)i + 1;
        }
    }
    return 0;
}

static operand binary(c_machine *m, int least);

/* What may or may not be worked out must not write. */
static c_value optional(c_machine *m, c_value condition, bool when, int least) {
    const c_value known = truth(condition);
    const bool is_skipped = known.kind == C_INTEGER && known.number != when;
    const size_t first_entry = m->parser ? m->parser->log->entries.count : 0;
    m->dry += is_skipped;
    const c_value value = least ? binary(m, least).value : c_assignment(m);
    m->dry -= is_skipped;
    if (known.kind != C_INTEGER && m->parser && c_has_written(m, first_entry)) {
        c_fail(m, m->at, "whether this writes depends on \"%s\", which needs running",
               c_spelling(condition));
    }
    return value;
}

static operand binary(c_machine *m, int least) {
    operand left = unary(m);
    for (int level; (level = precedence(m->at)) >= least && c_step(m);) {
        const c_token *sign = m->at++;
        if (level > 2) {
            left = (operand){combine(sign->text, left.value, binary(m, level + 1).value)};
            continue;
        }
        const bool goes_on_when = c_is(sign, "&&");
        const c_value a = truth(left.value), b = truth(optional(m, a, goes_on_when, level + 1));
        const bool a_decides = a.kind == C_INTEGER && a.number != goes_on_when;
        const bool b_decides =
            a.kind == C_INTEGER || (b.kind == C_INTEGER && b.number != goes_on_when);
        left = (operand){a_decides ? a : b_decides ? b : unknown_from(a, b)};
    }
    return left;
}

static operand assigned(c_machine *m) {
    m->depth++;
    operand left = binary(m, 1);
    if (c_step(m) && take(m, "?")) {
        const c_value chooser = truth(left.value), yes = optional(m, chooser, true, 0);
        expect(m, ":");
        const c_value no = optional(m, chooser, false, 0);
        left = (operand){chooser.kind != C_INTEGER ? chooser : chooser.number ? yes : no};
    } else if (c_step(m) && c_is_among(m->at, " = += -= *= /= %= &= |= ^= <<= >>= ")) {
        char sign[3] = {0};
        snprintf(sign, sizeof sign, "%.*s", (int)strcspn(m->at->text, "="), m->at->text);
        const c_token *name = m->at++ - 1;
        c_value value = c_assignment(m);
        value = *sign ? combine(sign, left.value, value) : value;
        /* Pasted code may set a variable that was declared above it. */
        if (!left.cell && left.is_name && name->kind == C_NAME && !m->dry) {
            left.cell = *IO_PUSH(&m->locals) = c_alloc(m->pool, 1, sizeof(c_cell));
            *left.cell = (c_cell){c_unknown(name), name->text};
        }
        c_store(m, left.cell, value);
        left = (operand){value};
    }
    m->depth--;
    return left;
}

c_value c_assignment(c_machine *m) {
    return assigned(m).value;
}

c_value c_expression(c_machine *m) {
    c_value value = c_assignment(m);
    while (c_step(m) && take(m, ",")) {
        value = c_assignment(m);
    }
    return value;
}

// NOLINTEND(misc-no-recursion)

bool c_condition_holds(c_pool *pool, const c_token *tokens, bool *holds) {
    c_machine *m = io_alloc(1, sizeof *m);
    m->pool = pool;
    m->at = tokens;
    m->dry = 1;
    const c_value value = c_expression(m);
    *holds = value.number != 0;
    const bool is_constant = c_step(m) && m->at->kind == C_END && value.kind == C_INTEGER;
    free(m);
    return is_constant;
}
