/* C, whole or pasted: finds its tables and set-up functions, and plays the one that is meant. */
#include "frontend/formats/bus_log/c/machine.h"

#include <ctype.h>

enum { SUPPOSED_MAX = 48 };

static const char pasted_name[] = "pasted";

/* Something that writes: a table, a function, or with neither the statements outside any function.
 */
typedef struct candidate {
    const char *name;
    uint32_t line;
    const c_object *table;
    const c_function *function;
    size_t writes;
    const char *trouble; /* why it cannot be played, or NULL */
    bool is_used;        /* by another candidate */
} candidate;

typedef struct reading_of_c {
    c_pool pool;
    c_source source;
    c_machine machine;
    IO_ARRAY(candidate) candidates;
} reading_of_c;

static void play(c_machine *m, const candidate *chosen) {
    m->transfer = (c_transfer){0};
    if (chosen->table) {
        m->at = chosen->table->token;
        c_play_table(m, chosen->table);
    } else if (chosen->function) {
        c_run_function(m, chosen->function, NULL, 0);
    }
    for (size_t i = 0;
         !chosen->table && !chosen->function && i < m->loose_statements.count && m->flow == C_GO_ON;
         i++) {
        m->at = m->loose_statements.items[i];
        c_statement(m);
    }
    c_settle_doubt(m);
    m->entry = NULL;
    m->flow = C_GO_ON;
    m->locals.count = 0;
}

/* A function that is given a register to write is a helper, and not a set-up. */
static bool is_helper(c_machine *m, const c_function *function) {
    c_cell *parameters[C_ARGUMENTS_MAX];
    const char *names[C_ARGUMENTS_MAX];
    bus_role roles[C_ARGUMENTS_MAX];
    const size_t count = c_parameters(m, function, parameters);
    for (size_t i = 0; i < count; i++) {
        names[i] = parameters[i]->name;
    }
    return c_roles_by_name(names, count, roles);
}

static void consider(reading_of_c *self, candidate each, size_t *steps) {
    enum { STEPS_OF_ALL_MAX = 20000000 };
    c_machine *m = &self->machine;
    const c_mark mark = c_mark_now(m);
    m->steps = *steps > STEPS_OF_ALL_MAX ? SIZE_MAX / 2 : 0;
    play(m, &each);
    *steps += m->steps % (SIZE_MAX / 2);
    each.writes = bus_count_writes(m->parser->log, mark.entries);
    each.trouble =
        m->failed ? c_keep(m->pool, m->failure.message, strlen(m->failure.message)) : NULL;
    const bool only_reads =
        !each.table && !each.function && m->parser->log->entries.count > mark.entries;
    c_go_back(m, &mark);
    m->steps = 0;
    if (!m->is_learning && (each.writes > 0 || only_reads ||
                            (each.trouble && !(each.function && is_helper(m, each.function))))) {
        /* Most plain arrays of a driver hold something else. */
        each.is_used = each.trouble && strstr(each.trouble, "--array");
        *IO_PUSH(&self->candidates) = each;
    }
}

static void note_uses(reading_of_c *self, const candidate *user, const c_token *at,
                      const c_token *end) {
    for (; at < end; at++) {
        for (size_t i = 0; at->kind == C_NAME && i < self->candidates.count; i++) {
            candidate *used = &self->candidates.items[i];
            used->is_used |= used != user && c_is(at, used->name);
        }
    }
}

static void find_candidates(reading_of_c *self) {
    c_machine *m = &self->machine;
    size_t steps = 0;
    /* The first pass learns how each function takes its arguments. */
    for (int pass = 0; pass < 2; pass++) {
        m->is_learning = pass == 0;
        for (const c_table *table = m->tables.items; pass > 0 && table < IO_END(&m->tables);
             table++) {
            if (!table->name || c_looks_like_table(m, table->rows)) {
                consider(self,
                         (candidate){table->name ? table->name->text : "rows",
                                     table->rows->token->line, table->rows},
                         &steps);
            }
        }
        for (size_t i = 0; i < m->defined.count; i++) {
            const c_function *function = m->defined.items[i];
            consider(self, (candidate){function->name->text, function->name->line, NULL, function},
                     &steps);
        }
        if (m->loose_statements.count > 0) {
            consider(self, (candidate){pasted_name, m->loose_statements.items[0]->line}, &steps);
        }
    }
    for (const candidate *user = self->candidates.items; user < IO_END(&self->candidates); user++) {
        if (user->function) {
            note_uses(self, user, user->function->body,
                      user->function->body + user->function->body->span);
        }
        for (size_t i = 0; !user->function && !user->table && i < m->loose_statements.count; i++) {
            note_uses(self, user, m->loose_statements.items[i],
                      c_past_statement(m->loose_statements.items[i]));
        }
    }
}

static void describe(const reading_of_c *self, bus_log *log) {
    for (size_t i = 0; i < self->candidates.count; i++) {
        const candidate *each = &self->candidates.items[i];
        *IO_PUSH(&log->parts) = (bus_part){io_copy_text(each->name),
                                           each->table      ? "table"
                                           : each->function ? "function"
                                                            : "statements",
                                           each->line, each->writes,
                                           each->trouble ? io_copy_text(each->trouble) : NULL};
    }
}

static const candidate *named(const reading_of_c *self, const char *name) {
    const candidate *found = NULL;
    const bool is_line = isdigit((unsigned char)*name);
    for (const candidate *each = self->candidates.items; each < IO_END(&self->candidates); each++) {
        if (is_line ? each->line == strtoul(name, NULL, 10) : strcmp(each->name, name) == 0) {
            if (found) {
                return NULL;
            }
            found = each;
        }
    }
    return found;
}

/* The one that nothing else uses, if there is just one. */
static const candidate *only_root(const reading_of_c *self) {
    const candidate *found = NULL;
    size_t roots = 0;
    for (size_t i = 0; i < self->candidates.count; i++) {
        found = self->candidates.items[i].is_used ? found : &self->candidates.items[i];
        roots += !self->candidates.items[i].is_used;
    }
    return roots == 1 ? found : self->candidates.count == 1 ? self->candidates.items : NULL;
}

static bool play_one(reading_of_c *self, const candidate *chosen) {
    c_machine *m = &self->machine;
    bus_log *log = m->parser->log;
    play(m, chosen);
    log->parts.items[chosen - self->candidates.items].is_played = true;
    if (!m->failed) {
        return true;
    }
    io_error_set(m->parser->error, "%s", m->failure.message);
    if (self->source.missing_header && strstr(m->failure.message, "is not known")) {
        io_error_append(m->parser->error,
                        ". Its header %s was not found; -I names a folder to look in",
                        self->source.missing_header);
    }
    if (strstr(m->failure.message, "running")) {
        io_error_append(m->parser->error, ". Build such code with a firmware kit "
                                          "(docs/firmware.md), or run it under `linelock exec`");
    }
    log->wants_choice = self->candidates.count > 1;
    if (log->wants_choice) {
        io_error_append(m->parser->error, ". --play NAME chooses another of these");
    }
    return false;
}

/* A choice with arguments is played by a function that is added to the text. */
static char *wrapper_name(const bus_parser *parser, const char *const *choice) {
    return strchr(*choice, '(') ? io_format("call_%td", 1 + choice - parser->reading.parts) : NULL;
}

static bool play_chosen(reading_of_c *self) {
    bus_parser *parser = self->machine.parser;
    const char *const *names = parser->reading.parts;
    if (!names || !*names) {
        const candidate *root = only_root(self);
        parser->log->wants_choice = !root && self->candidates.count > 0;
        return root ? play_one(self, root)
                    : self->candidates.count == 0 ||
                          io_fail(parser->error,
                                  "%s: it has several tables and functions that write; choose with "
                                  "--play NAME",
                                  parser->name);
    }
    for (; *names; names++) {
        char *wrapper = wrapper_name(parser, names);
        const candidate *chosen = named(self, wrapper ? wrapper : *names);
        free(wrapper);
        if (!chosen) {
            parser->log->wants_choice = true;
            return io_fail(parser->error,
                           "%s: --play %s is not just one of the tables and functions that write; "
                           "give a name, or a line's number",
                           parser->name, *names);
        }
        bus_part *part = &parser->log->parts.items[chosen - self->candidates.items];
        if (strchr(*names, '(')) {
            free(part->name);
            part->name = io_copy_text(*names);
        }
        if (!play_one(self, chosen)) {
            return false;
        }
    }
    return true;
}

/* ---- Conditions that the file leaves open ---- */

static bool read_supposing(bus_parser *parser, reading_of_c *self, const c_open_name *supposed,
                           size_t count) {
    c_machine *m = &self->machine;
    m->parser = parser;
    m->pool = &self->pool;
    if (!c_preprocess(parser, &self->pool, supposed, count, &self->source)) {
        return false;
    }
    c_load(m, self->source.tokens.items);
    if (m->failed) {
        *parser->error = m->failure;
        return false;
    }
    find_candidates(self);
    describe(self, parser->log);
    return play_chosen(self);
}

static void release(reading_of_c *self) {
    c_machine_free(&self->machine);
    free(self->source.tokens.items);
    free(self->source.open_names.items);
    free(self->candidates.items);
    c_pool_free(&self->pool);
    free(self);
}

/* Whether the same choice gives the same writes with some open names defined. */
static bool is_unchanged_by(const bus_parser *parser, const c_open_name *supposed, size_t count) {
    bus_log other = {0};
    io_error ignored;
    bus_parser again = *parser;
    again.log = &other;
    again.error = &ignored;
    const char *only[2] = {NULL};
    for (size_t i = 0; i < parser->log->parts.count; i++) {
        only[0] =
            parser->log->parts.items[i].is_played ? parser->log->parts.items[i].name : only[0];
    }
    again.reading.parts =
        parser->reading.parts && *parser->reading.parts ? parser->reading.parts : only;
    reading_of_c *self = io_alloc(1, sizeof *self);
    const bool same =
        read_supposing(&again, self, supposed, count) && bus_same_writes(parser->log, &other);
    release(self);
    bus_log_free(&other);
    return same;
}

/* The first undefined name that changes the writes, or `count` if none does. */
static size_t find_doubtful(bus_parser *parser, const c_open_name *names, size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (i == SUPPOSED_MAX || !is_unchanged_by(parser, &names[i], 1)) {
            return i;
        }
    }
    /* For conditions that need two names at once. */
    for (size_t i = 0; i + 1 < count; i++) {
        if (names[i].line == names[i + 1].line && strcmp(names[i].name, names[i + 1].name) != 0 &&
            !is_unchanged_by(parser, &names[i], 2)) {
            return i;
        }
    }
    return count;
}

static bool check_open_names(bus_parser *parser, const c_source *source) {
    const size_t index = find_doubtful(parser, source->open_names.items, source->open_names.count);
    if (index == source->open_names.count) {
        return true;
    }
    const c_open_name *doubtful = &source->open_names.items[index];
    return io_fail(parser->error,
                   "%s:%u: the writes depend on %s, which the file does not define; "
                   "give -D %s=%jd or another value, or -U %s",
                   doubtful->file, doubtful->line, doubtful->name, doubtful->name,
                   (intmax_t)doubtful->value, doubtful->name);
}

bool bus_read_c(bus_parser *parser) {
    io_buffer text = {0};
    io_buffer_print(&text, "%s\n", parser->rest);
    for (const char *const *choice = parser->reading.parts; choice && *choice; choice++) {
        char *wrapper = wrapper_name(parser, choice);
        if (wrapper) {
            io_buffer_print(&text, "; void %s(void) { %s; }\n", wrapper, *choice);
        }
        free(wrapper);
    }
    parser->rest = text.data;
    reading_of_c *self = io_alloc(1, sizeof *self);
    const bool good =
        read_supposing(parser, self, NULL, 0) && check_open_names(parser, &self->source);
    release(self);
    io_buffer_free(&text);
    return good;
}
