/* Statements and functions. A branch on an unknown value is tried both ways, and is passed only if
 * the writes do not depend on it. */
#include "frontend/formats/bus_log/c/machine.h"

// NOLINTBEGIN(misc-no-recursion)

enum { LAPS_MAX = 100000 };

/* ---- Finding the ends of statements ---- */

static const c_token *past_plain(const c_token *at) {
    for (const c_token *first = at; at->kind != C_END; at = c_over(at)) {
        if (c_is(at, ";")) {
            return at + 1;
        }
        /* A script's calls end with their lines, and a class's methods with their bodies. */
        if (at > first &&
            (c_is(at, "}") || (at->starts_line && at->kind == C_NAME && c_is(at - 1, ")")))) {
            return at;
        }
        if (c_is(at, "{") && at > first && c_is_among(at - 1, " ) const override ")) {
            return c_over(at);
        }
    }
    return at;
}

static const c_token *past_statement(const c_token *at, unsigned depth) {
    enum { DEPTH_MAX = 100 };
    for (;;) {
        if (c_is(at, "{") || depth == DEPTH_MAX) {
            return c_over(at);
        }
        if (c_is(at, "do")) {
            return past_plain(past_statement(at + 1, depth + 1));
        }
        if (!c_is_among(at, " if for while switch ")) {
            return past_plain(at);
        }
        const bool is_if = c_is(at, "if");
        at = past_statement(c_over(at + 1), depth + 1);
        if (!is_if || !c_is(at, "else")) {
            return at;
        }
        at++;
    }
}

const c_token *c_past_statement(const c_token *at) {
    return past_statement(at, 0);
}

/* ---- Trying a branch ---- */

typedef struct trial {
    bool writes; /* or could not be followed */
    c_flow flow;
    c_value result;
} trial;

typedef IO_ARRAY(c_cell *) cell_list;

static void run_until(c_machine *m, const c_token *from, const c_token *end) {
    const size_t locals = m->locals.count;
    for (m->at = from; m->at < end && m->flow == C_GO_ON && c_step(m);) {
        c_statement(m);
    }
    m->locals.count = locals;
}

/* Runs statements and takes them back. It adds the cells that they change, unless they leave. */
static trial attempt(c_machine *m, const c_token *from, const c_token *end, cell_list *changed) {
    const c_mark mark = c_mark_now(m);
    run_until(m, from, end);
    const bool adds_to_message = mark.transfer.is_open && m->parser->log->bytes.size != mark.bytes;
    const trial tried = {m->failed || adds_to_message || c_has_written(m, mark.entries), m->flow,
                         m->result};
    for (size_t i = mark.changes;
         i < m->changes.count && tried.flow != C_RETURN && tried.flow != C_GOTO; i++) {
        *IO_PUSH(changed) = m->changes.items[i].cell;
    }
    c_go_back(m, &mark);
    return tried;
}

static void forget_changes(c_machine *m, cell_list *changed, c_value cause) {
    for (size_t i = 0; i < changed->count; i++) {
        c_store(m, changed->items[i], (c_value){C_UNKNOWN, cause.from_call, .token = cause.token});
    }
    free(changed->items);
}

/* A guard gives up on a failure: it leaves without writing, after a call or with an error code. */
static bool is_guard(const trial *arm, c_value condition) {
    const bool gives_error =
        arm->flow == C_GOTO ||
        (arm->flow == C_RETURN && arm->result.token &&
         (arm->result.token->text[0] == 'E' || c_is_among(arm->result.token, " false NULL "))) ||
        (arm->flow == C_RETURN && arm->result.kind == C_INTEGER && arm->result.number < 0);
    return !arm->writes && arm->flow != C_GO_ON && (condition.from_call || gives_error);
}

static void doubt(c_machine *m, const c_token *at, c_value condition) {
    if (!m->doubt.at) {
        m->doubt = (c_doubt){at, condition, m->parser->log->entries.count, m->changes.count};
    }
}

void c_settle_doubt(c_machine *m) {
    const c_doubt settled = m->doubt;
    m->doubt = (c_doubt){0};
    if (!settled.at) {
        return;
    }
    if (c_has_written(m, settled.entries)) {
        c_fail_unknown(m, settled.at, settled.condition, true);
    }
    cell_list changed = {0};
    for (size_t i = settled.changes; i < m->changes.count; i++) {
        *IO_PUSH(&changed) = m->changes.items[i].cell;
    }
    forget_changes(m, &changed, settled.condition);
    m->result = (c_value){C_UNKNOWN, settled.condition.from_call, .token = settled.condition.token};
}

static void branch(c_machine *m) {
    const c_token *word = m->at, *yes = c_over(word + 1), *yes_end = c_past_statement(yes);
    const c_token *no = yes_end + c_is(yes_end, "else"),
                  *end = no > yes_end ? c_past_statement(no) : no;
    m->at = word + 2;
    const c_value condition = c_expression(m);
    if (!c_step(m)) {
        return;
    }
    int taken = condition.kind == C_INTEGER ? condition.number != 0 : condition.object ? 1 : -1;
    if (taken < 0) {
        cell_list changed = {0};
        const trial arms[] = {attempt(m, no, end, &changed), attempt(m, yes, yes_end, &changed)};
        const bool leave_alike = arms[0].flow == arms[1].flow && arms[0].flow != C_GOTO;
        if (!arms[0].writes && !arms[1].writes && leave_alike) {
            forget_changes(m, &changed, condition);
            c_skip(m, word, false, "a condition on \"%s\", which writes nothing either way",
                   c_spelling(condition));
            m->flow = arms[0].flow;
            m->result = (c_value){C_UNKNOWN, condition.from_call, .token = condition.token};
            m->at = end;
            return;
        }
        free(changed.items);
        taken = is_guard(&arms[1], condition) ? 0 : is_guard(&arms[0], condition) ? 1 : -1;
        if (taken >= 0) {
            c_skip(m, word, true, "a check on \"%s\", taken as passed", c_spelling(condition));
            m->guards_passed++;
        } else if (arms[0].writes || arms[1].writes) {
            c_fail_unknown(m, word, condition, true);
        } else {
            taken = arms[0].flow != C_GO_ON;
            doubt(m, word, condition);
        }
    }
    run_until(m, taken ? yes : no, taken ? yes_end : end);
    m->at = end;
}

/* A statement whose course is unknown is passed over if none of these parts of it writes. */
static void pass_over(c_machine *m, const c_token *word, c_value condition,
                      const c_token *const *parts, size_t count, const c_token *end) {
    cell_list changed = {0};
    bool writes = false, may_leave = false;
    for (size_t i = 0; i < count; i++) {
        const trial tried = attempt(m, parts[i], end, &changed);
        writes |= tried.writes;
        may_leave |=
            (tried.flow == C_RETURN || tried.flow == C_GOTO) && !is_guard(&tried, condition);
    }
    forget_changes(m, &changed, condition);
    if (writes) {
        c_fail_unknown(m, word, condition, true);
    }
    if (may_leave) {
        doubt(m, word, condition);
    }
    c_skip(m, word, false, "a %s on \"%s\", which writes nothing",
           c_is(word, "switch") ? "switch" : "wait", c_spelling(condition));
}

static const c_token *past_label(const c_token *at) {
    while (at->kind != C_END && !c_is(at, ":")) {
        at = c_over(at);
    }
    return c_over(at);
}

static void choose(c_machine *m) {
    const c_token *word = m->at, *body = c_over(word + 1), *end = body + body->span, *start = NULL;
    m->at = word + 2;
    c_value chosen = c_expression(m);
    IO_ARRAY(const c_token *) cases = {0};
    bool is_found = false;
    for (const c_token *at = body + (body < end); at < end && c_step(m); at = c_over(at)) {
        if (!c_is_among(at, " case default ")) {
            continue;
        }
        *IO_PUSH(&cases) = past_label(at);
        m->at = at + 1;
        const c_value label = c_is(at, "case") ? c_assignment(m) : chosen;
        chosen = label.kind != C_INTEGER && chosen.kind == C_INTEGER && !is_found ? label : chosen;
        if (!is_found && label.number == chosen.number) {
            start = past_label(at);
            is_found = c_is(at, "case");
        }
    }
    if (c_step(m) && chosen.kind != C_INTEGER) {
        pass_over(m, word, chosen, cases.items, cases.count, end);
    } else if (start) {
        run_until(m, start, end);
    }
    free(cases.items);
    m->flow = m->flow == C_BREAK ? C_GO_ON : m->flow;
    m->at = c_over(body);
}

/* ---- Loops ---- */

typedef struct loop {
    const c_token *word, *condition, *step, *body, *body_end;
    c_cell *each; /* of `for (x : list)` */
    c_value list;
} loop;

static loop begin_loop(c_machine *m) {
    loop made = {m->at};
    const c_token *open = m->at + 1;
    made.body = c_is(made.word, "do") ? open : c_over(open);
    made.body_end = c_past_statement(made.body);
    made.condition = c_over(c_is(made.word, "do") ? made.body_end : made.word);
    made.condition += made.condition->kind != C_END;
    if (!c_is(made.word, "for")) {
        return made;
    }
    m->at = made.condition;
    if (c_begins_declaration(m, m->at)) {
        c_declare(m, false);
    } else if (!c_is(m->at, ";")) {
        c_expression(m);
    }
    if (c_is(m->at, ":") && m->locals.count > m->frame) {
        m->at++;
        made.each = m->locals.items[m->locals.count - 1];
        made.list = c_expression(m);
    } else {
        made.condition = c_over(m->at);
        made.step = past_plain(made.condition);
    }
    return made;
}

static c_value goes_on(c_machine *m, const loop *self, int64_t lap) {
    if (self->each) {
        const c_cell *item = c_cell_at(self->list, lap);
        c_store(m, self->each, item ? item->value : c_unknown(self->word));
        return self->list.object ? c_integer(item ? 1 : 0, NULL) : self->list;
    }
    m->at = self->condition;
    const bool is_sure = c_is(m->at, ";") || (lap == 0 && c_is(self->word, "do"));
    return is_sure ? c_integer(1, NULL) : c_expression(m);
}

static bool same_traffic(const bus_log *log, const c_mark *first, const c_mark *second) {
    const size_t bytes = second->bytes - first->bytes;
    return log->bytes.size - second->bytes == bytes &&
           log->entries.count - second->entries == second->entries - first->entries &&
           (bytes == 0 ||
            memcmp(log->bytes.data + first->bytes, log->bytes.data + second->bytes, bytes) == 0);
}

static void repeat(c_machine *m) {
    const size_t locals = m->locals.count;
    const c_token *end = c_past_statement(m->at);
    const loop self = begin_loop(m);
    c_mark last = c_mark_now(m);
    for (int64_t lap = 0; c_step(m); lap++) {
        const c_value condition = goes_on(m, &self, lap);
        if (condition.kind != C_INTEGER && !condition.object && c_step(m)) {
            pass_over(m, self.word, condition, &self.body, 1, self.body_end);
        }
        if (!c_step(m) ||
            !(condition.kind == C_INTEGER ? condition.number != 0 : (bool)condition.object)) {
            break;
        }
        const c_mark now = c_mark_now(m);
        const size_t guards = m->guards_passed;
        run_until(m, self.body, self.body_end);
        m->flow = m->flow == C_CONTINUE ? C_GO_ON : m->flow;
        if (m->flow != C_GO_ON || !c_step(m)) {
            break;
        }
        /* Laps that are alike are retries or polls, or the main loop of a firmware. */
        const bool is_endless = !self.each &&
                                (c_is(self.condition, ";") || c_is(self.condition + 1, ")")) &&
                                !c_variable(m, self.condition->text);
        if (lap > 0 && same_traffic(m->parser->log, &last, &now) &&
            (m->guards_passed > guards || (m->doubt.at && is_endless) ||
             (is_endless && m->changes.count == now.changes) || lap > LAPS_MAX)) {
            if (c_has_written(m, now.entries)) {
                c_fail(m, self.word,
                       "loops and conditions need running when they repeat a write until something "
                       "happens");
            } else {
                c_skip(m, self.word, false, "a loop that waits, and writes nothing");
            }
            break;
        }
        last = now;
        if (self.step && !c_is(self.step, ")")) {
            m->at = self.step;
            c_expression(m);
        }
    }
    m->flow = m->flow == C_BREAK ? C_GO_ON : m->flow;
    m->locals.count = locals;
    m->at = end;
}

/* ---- Statements ---- */

static void leave(c_machine *m) {
    const c_token *word = m->at++;
    m->label = m->at;
    const c_value result =
        c_is(word, "return") && !c_is(m->at, ";") ? c_expression(m) : c_unknown(word);
    m->result = result;
    m->flow = c_is(word, "return")  ? C_RETURN
              : c_is(word, "goto")  ? C_GOTO
              : c_is(word, "break") ? C_BREAK
                                    : C_CONTINUE;
}

/* What could not be read is passed over, unless it may use the bus. Its variables become unknown.
 */
static void pass_confusion(c_machine *m, const c_token *first, const c_token *end) {
    for (const c_token *at = first; at < end && c_step(m); at++) {
        if (at->kind == C_NAME && c_is(at + 1, "(") && c_may_use_bus(m, at)) {
            c_fail(m, first, "this statement calls %s(), and cannot be read", at->text);
        }
        c_cell *variable = at->kind == C_NAME ? c_variable(m, at->text) : NULL;
        if (variable && at[1].kind == C_MARK &&
            (strchr(at[1].text, '=') || c_is_among(at + 1, " ++ -- "))) {
            c_store(m, variable, c_unknown(at));
        }
    }
    c_skip(m, first, true, "a statement that cannot be read");
}

static void run_statement(c_machine *m, const c_token *end) {
    const c_token *first = m->at;
    if (c_is(first, "{")) {
        run_until(m, first + 1, first + first->span);
    } else if (c_is(first, "if") && c_is(first + 1, "(")) {
        branch(m);
    } else if (c_is(first, "switch") && c_is(first + 1, "(")) {
        choose(m);
    } else if (c_is(first, "do") || (c_is_among(first, " for while ") && c_is(first + 1, "("))) {
        repeat(m);
    } else if (c_is_among(first, " return goto break continue ")) {
        leave(m);
    } else if (!c_is(first, ";")) {
        if (c_begins_declaration(m, first)) {
            c_declare(m, false);
        } else {
            c_expression(m);
        }
        m->confused |= m->at < end && !c_is(m->at, ";");
    }
}

void c_statement(c_machine *m) {
    const c_token *first = m->at;
    if (c_is(first, "case") || (first->kind == C_NAME && c_is(first + 1, ":"))) {
        m->at = past_label(first);
        return;
    }
    const c_token *end = c_past_statement(first);
    const c_mark mark = c_mark_now(m);
    m->steps += (size_t)(end - first) / 64;
    m->depth++;
    if (c_step(m)) {
        run_statement(m, end);
    }
    m->depth--;
    if (m->confused && !m->failed) {
        c_go_back(m, &mark);
        pass_confusion(m, first, end);
    }
    m->at = end;
}

/* ---- Functions ---- */

size_t c_parameters(c_machine *m, const c_function *function, c_cell *cells[C_ARGUMENTS_MAX]) {
    const c_token *before = m->at, *end = function->parameters + function->parameters->span;
    size_t count = 0;
    m->dry++;
    for (const c_token *at = function->parameters + 1;
         at < end && count < C_ARGUMENTS_MAX && !(c_is(at, "void") && at + 1 == end);) {
        m->at = at;
        c_cell *cell = c_read_declarator(m, c_read_type(m), true);
        cells[count] = cell ? cell : c_alloc(m->pool, 1, sizeof *cell);
        cells[count++]->name = cell ? cell->name : "";
        m->confused = false;
        while (at < end && !c_is(at, ",")) {
            at = c_over(at);
        }
        at += at < end;
    }
    m->dry--;
    m->at = before;
    return count;
}

c_value c_run_function(c_machine *m, const c_function *function, const c_value *arguments,
                       size_t count) {
    const c_token *before = m->at, *end = function->body + function->body->span;
    const size_t frame = m->frame, locals = m->frame = m->locals.count;
    const c_doubt outer_doubt = m->doubt;
    m->doubt = (c_doubt){0};
    m->entry = arguments ? m->entry : function;
    c_cell *parameters[C_ARGUMENTS_MAX];
    const size_t parameter_count = c_parameters(m, function, parameters);
    for (size_t i = 0; i < parameter_count; i++) {
        *IO_PUSH(&m->locals) = parameters[i];
        if (arguments && i < count) {
            c_store(m, parameters[i], arguments[i]);
        }
    }
    for (m->at = function->body + 1; m->at < end && m->flow != C_RETURN && c_step(m);) {
        c_statement(m);
        if (m->flow == C_GOTO) {
            const c_token *at = function->body + 1;
            while (at < end && !(c_is(at, m->label->text) && c_is(at + 1, ":"))) {
                at = c_over(at);
            }
            if (at >= end) {
                c_fail(m, m->label, "this goto leads into a block, and needs running");
            }
            m->at = at;
        }
        m->flow = m->flow == C_RETURN ? C_RETURN : C_GO_ON;
    }
    m->result = m->flow == C_RETURN ? m->result : c_unknown(function->name);
    c_settle_doubt(m);
    m->doubt = outer_doubt;
    m->flow = C_GO_ON;
    m->locals.count = locals;
    m->frame = frame;
    m->at = before;
    return m->result;
}

// NOLINTEND(misc-no-recursion)
