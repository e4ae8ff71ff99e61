/* The top level of a file or a pasted piece: declarations, functions, and statements and rows that
 * stand outside any. */
#include "frontend/formats/bus_log/c/machine.h"

/* The name of the function that is declared or defined here, or NULL. */
static const c_token *function_name(const c_token *at, const c_token *end) {
    for (const c_token *first = at; at < end && !c_is_among(at, " = { ; "); at = c_over(at)) {
        if (c_is(at, "(") && at > first && at[-1].kind == C_NAME &&
            !c_is(at - 1, "__attribute__") && !c_is(at + 1, "*")) {
            return at - 1;
        }
    }
    return NULL;
}

static void add_table(c_machine *m, const c_cell *cell) {
    if (cell && cell->value.kind == C_OBJECT && cell->value.object->is_array) {
        *IO_PUSH(&m->tables) = (c_table){cell->value.token, cell->value.object};
    }
}

/* Declares with no effects. A declaration that cannot be read costs only its own names. */
static void declare(c_machine *m, const c_token *at, bool is_global) {
    const size_t locals = m->locals.count;
    const c_token *end = c_past_statement(at);
    m->at = at;
    m->dry = m->in_table = true;
    c_declare(m, is_global);
    m->dry = m->in_table = m->confused = false;
    for (size_t i = locals; i < m->locals.count; i++) {
        add_table(m, m->locals.items[i]);
    }
    m->locals.count = locals;
    for (; is_global && at < end; at = c_over(at)) {
        if (at->kind == C_NAME && c_is(at + 1, "[")) {
            add_table(m, c_map_get(&m->globals, at->text));
        }
    }
}

static void find_local_tables(c_machine *m, const c_token *body) {
    for (const c_token *at = body + 1; at < body + body->span && c_step(m); at++) {
        if (c_is_among(at - 1, " ; { } ") && c_begins_declaration(m, at)) {
            declare(m, at, false);
            at = c_past_statement(at) - 1;
        }
    }
}

/* Gives the token after the function. */
static const c_token *add_function(c_machine *m, const c_token *name) {
    const c_token *after = c_over(name + 1);
    while (after->kind != C_END && !c_is_among(after, " { ; } ") &&
           !(after->starts_line && after->kind == C_NAME && !c_is_among(after - 1, " : , "))) {
        after = c_over(after);
    }
    c_function *function = c_alloc(m->pool, 1, sizeof *function);
    *function = (c_function){name, name + 1, c_is(after, "{") ? after : NULL,
                             c_map_get(&m->functions, name->text)};
    c_map_set(m->pool, &m->functions, name->text, function);
    if (function->body) {
        *IO_PUSH(&m->defined) = function;
        find_local_tables(m, after);
    }
    return function->body ? c_over(after) : after;
}

static bool is_statement(const c_token *at) {
    if (c_is_among(at, " if for while do switch return ")) {
        return true;
    }
    const c_token *end = c_past_statement(at);
    for (const c_token *each = at; each < end; each = c_over(each)) {
        if (c_is(each, ",")) {
            return false;
        }
    }
    return at->kind == C_NAME && end - at > 2 && c_is_among(end - 1, " ; ) ");
}

/* Braces hold statements if they hold a semicolon. */
static bool is_block(const c_token *open) {
    bool is = false;
    for (const c_token *at = open + 1; at < open + open->span && !is; at = c_over(at)) {
        is = c_is(at, ";");
    }
    return is;
}

static const c_token *add_loose_row(c_machine *m, c_object *rows, const c_token *at) {
    c_cell *cell = c_add_cell(m, rows, (c_cell){0});
    rows->token = rows->count == 1 ? at : rows->token;
    m->at = at;
    m->dry = m->in_table = true;
    c_read_initialiser(m, cell, (c_type){0}, 0);
    m->dry = m->in_table = false;
    if (m->confused || m->at == at) {
        m->confused = false;
        c_fail(m, at, "\"%.40s\" begins no row, statement or declaration that can be read",
               at->text);
    }
    /* The braces of a whole table, pasted without its name. */
    const c_object *inner = cell->value.kind == C_OBJECT ? cell->value.object : NULL;
    if (inner && inner->count > 0 && inner->cells[0]->value.kind == C_OBJECT) {
        rows->count--;
        for (size_t i = 0; i < inner->count; i++) {
            c_add_cell(m, rows, *inner->cells[i]);
        }
    }
    return m->at;
}

/* The brace that opens a namespace, a class or an extern "C" whose inside is read as the top level.
 */
static const c_token *scope_opening(const c_token *at) {
    const bool may = c_is_among(at, " namespace class ") ||
                     (c_is(at, "extern") && at[1].kind == C_STRING && c_is(at + 2, "{"));
    while (may && at->kind != C_END && !c_is_among(at, " { ; ")) {
        at++;
    }
    return may ? at : NULL;
}

static bool has_call(const c_token *at, const c_token *end) {
    bool has = false;
    for (; at < end && !has && !c_is(at, "{"); at++) {
        has = at->kind == C_NAME && c_is(at + 1, "(");
    }
    return has;
}

static const c_token *take_item(c_machine *m, c_object *loose_rows, const c_token *at) {
    const c_token *scope = scope_opening(at);
    if (scope || c_is_among(at, " ; , } ")) {
        return (scope ? scope : at) + (!scope || scope->kind != C_END);
    }
    if (at->kind == C_NAME && c_is(at + 1, ":")) {
        return at + 2;
    }
    const c_token *end = c_past_statement(at);
    const bool declares = c_begins_declaration(m, at) || c_is_among(at, " using template ~ ");
    const c_token *name =
        c_is_among(at, " if for while do switch return { ") ? NULL : function_name(at, end);
    if (name &&
        (declares || c_is_among(c_over(name + 1), " { : ") ||
         (c_begins_declaration(m, name + 2) && name[3].kind != C_MARK)) &&
        !c_is(at, "typedef")) {
        return add_function(m, name);
    }
    if (declares) {
        declare(m, at, true);
    }
    if (declares ? has_call(at, end) : c_is(at, "{") ? is_block(at) : is_statement(at)) {
        *IO_PUSH(&m->loose_statements) = at;
        return end;
    }
    return declares ? end : add_loose_row(m, loose_rows, at);
}

void c_load(c_machine *m, const c_token *tokens) {
    c_object *loose_rows = c_new_object(m, tokens);
    m->at = tokens;
    io_error first_failure = {""};
    for (const c_token *at = tokens; at->kind != C_END && c_step(m);) {
        const size_t rows = loose_rows->count;
        const c_token *next = take_item(m, loose_rows, at);
        if (m->failed && loose_rows->count > rows) {
            first_failure = *first_failure.message ? first_failure : m->failure;
            loose_rows->count = rows;
            next = c_past_statement(at);
            m->failed = false;
        }
        at = next > at ? next : at + 1;
    }
    /* Among whole functions, a stray word is something of the compiler's. Among rows, it is a
     * fault. */
    if (m->defined.count > 0 && !c_looks_like_table(m, loose_rows)) {
        return;
    }
    if (*first_failure.message && !m->failed) {
        m->failure = first_failure;
        m->failed = true;
    }
    if (loose_rows->count > 0) {
        *IO_PUSH(&m->tables) = (c_table){NULL, loose_rows};
    }
}

void c_machine_free(c_machine *m) {
    free(m->locals.items);
    free(m->changes.items);
    free(m->defined.items);
    free(m->tables.items);
    free(m->loose_statements.items);
}
