/* The machine's values, its memory, and taking changes back. */
#include "frontend/formats/bus_log/c/machine.h"

#include <errno.h>
#include <stdarg.h>

enum { STEPS_MAX = 3000000, DEPTH_MAX = 300, POOL_BYTES_MAX = 256 << 20, NESTING_MAX = 8 };

void c_fail(c_machine *m, const c_token *at, const char *format, ...) {
    if (m->failed) {
        return;
    }
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(m->failure.message, sizeof m->failure.message, format, arguments);
    va_end(arguments);
    io_error_prefix(&m->failure, "%s:%u", at->file, at->line);
    m->failed = true;
}

void c_fail_unknown(c_machine *m, const c_token *at, c_value value, bool is_condition) {
    const char *name = c_spelling(value);
    const c_token *parameters = m->entry ? m->entry->parameters : NULL;
    if (parameters && value.token > parameters && value.token < parameters + parameters->span) {
        c_fail(m, at,
               "this depends on the parameter \"%s\"; give the arguments, as in --play '%s(1)'",
               name, m->entry->name->text);
    } else if (is_condition) {
        c_fail(m, at, "loops and conditions need running when what they write depends on \"%s\"",
               name);
    } else if (value.from_call) {
        c_fail(m, at, "this writes what a read or a call gives (\"%s\"), which needs running",
               name);
    } else if (*name) {
        c_fail(m, at, "\"%s\" is not known; paste its definition above, or give -D %s=VALUE", name,
               name);
    } else {
        c_fail(m, at, "this writes something that is not a known byte");
    }
}

void c_skip(c_machine *m, const c_token *at, bool is_suspect, const char *format, ...) {
    char why[BUS_WHY_BYTES];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(why, sizeof why, format, arguments);
    va_end(arguments);
    bus_skip_at(m->parser, at->file, at->line, is_suspect, why);
}

bool c_step(c_machine *m) {
    if (++m->steps > STEPS_MAX || m->pool->bytes > POOL_BYTES_MAX || m->depth > DEPTH_MAX) {
        c_fail(m, m->at,
               m->depth > DEPTH_MAX ? "this is nested too deeply" : "this does not come to an end");
    }
    return !m->failed && !m->confused;
}

/* ---- Values ---- */

c_value c_integer(int64_t number, const c_token *token) {
    return (c_value){C_INTEGER, .number = number, .token = token};
}

c_value c_unknown(const c_token *token) {
    return (c_value){C_UNKNOWN, .token = token};
}

c_value c_narrow(c_value value, unsigned bits) {
    if (value.kind == C_INTEGER && bits) {
        value.number &= (INT64_C(1) << bits) - 1;
    }
    return value;
}

const char *c_spelling(c_value value) {
    const c_token *token = value.token;
    return !token ? "" : token->macro ? token->macro : token->kind == C_NAME ? token->text : "";
}

bool c_number(const c_token *token, int64_t *number) {
    const char *text = token->text;
    if (token->kind == C_CHARACTER) {
        *number = (unsigned char)text[1];
        return strlen(text) == 3;
    }
    const bool is_binary = text[0] == '0' && (text[1] == 'b' || text[1] == 'B');
    char *end;
    errno = 0;
    *number = (int64_t)strtoull(text + (is_binary ? 2 : 0), &end, is_binary ? 2 : 0);
    return token->kind == C_NUMBER && errno == 0 && !end[strspn(end, "uUlL")];
}

/* ---- Memory ---- */

c_object *c_new_object(c_machine *m, const c_token *token) {
    c_object *object = c_alloc(m->pool, 1, sizeof *object);
    object->token = token;
    return object;
}

c_cell *c_add_cell(c_machine *m, c_object *object, c_cell cell) {
    if (object->count == object->capacity) {
        object->capacity = 2 * object->count + 2;
        c_cell **cells = c_alloc(m->pool, object->capacity, sizeof(c_cell *));
        object->cells =
            object->count ? memcpy(cells, object->cells, object->count * sizeof(c_cell *)) : cells;
    }
    c_cell *added = object->cells[object->count++] = c_alloc(m->pool, 1, sizeof cell);
    *added = cell;
    return added;
}

c_cell *c_cell_at(c_value value, int64_t index) {
    const uint64_t place = (uint64_t)value.number + (uint64_t)index;
    return value.object && place < value.object->count ? value.object->cells[place] : NULL;
}

/* A struct whose type is not in sight gains its members as they are named. */
c_cell *c_member(c_machine *m, c_object *object, const char *name) {
    for (size_t i = 0; i < object->count; i++) {
        m->steps++;
        if (object->cells[i]->name && strcmp(object->cells[i]->name, name) == 0) {
            return object->cells[i];
        }
    }
    const bool is_by_position = object->count > 0 && !object->cells[0]->name;
    return is_by_position
               ? NULL
               : c_add_cell(
                     m, object,
                     (c_cell){object->is_zeroed ? c_integer(0, NULL) : c_unknown(m->at), name});
}

c_cell *c_variable(const c_machine *m, const char *name) {
    for (size_t i = m->locals.count; i-- > m->frame;) {
        if (strcmp(m->locals.items[i]->name, name) == 0) {
            return m->locals.items[i];
        }
    }
    return c_map_get(&m->globals, name);
}

void c_store(c_machine *m, c_cell *cell, c_value value) {
    if (!cell || m->dry) {
        return;
    }
    *IO_PUSH(&m->changes) = (c_change){cell, cell->value};
    cell->value = c_narrow(value, cell->bits);
}

// NOLINTNEXTLINE(misc-no-recursion)
static void forget(c_machine *m, const c_object *object, const c_token *cause, unsigned depth) {
    for (size_t i = 0; i < object->count && c_step(m); i++) {
        c_cell *cell = object->cells[i];
        if (cell->value.kind == C_OBJECT && depth < NESTING_MAX) {
            forget(m, cell->value.object, cause, depth + 1);
        } else {
            c_store(m, cell, (c_value){C_UNKNOWN, true, .token = cause});
        }
    }
}

void c_forget(c_machine *m, c_value value, const c_token *cause) {
    if (value.object) {
        forget(m, value.object, cause, 0);
    }
}

/* Sizes are only good for counting elements, so a member of an unknown type takes one byte. */
// NOLINTNEXTLINE(misc-no-recursion)
static int64_t size_of(const c_cell *cell, unsigned depth) {
    const c_object *object =
        cell->value.kind == C_OBJECT && depth < NESTING_MAX ? cell->value.object : NULL;
    if (!object || object->count == 0) {
        return cell->bits > 8 ? cell->bits / 8 : 1;
    }
    const int64_t first = size_of(object->cells[0], depth + 1);
    return first > INT32_MAX ? first : (int64_t)object->count * first;
}

int64_t c_size_of(const c_cell *cell) {
    return size_of(cell, 0);
}

/* ---- Trying and taking back ---- */

c_mark c_mark_now(const c_machine *m) {
    const bus_log *log = m->parser->log;
    return (c_mark){m->changes.count, log->entries.count, log->bytes.size,
                    log->skips.count, m->doubt,           m->transfer};
}

void c_go_back(c_machine *m, const c_mark *mark) {
    while (m->changes.count > mark->changes) {
        const c_change *change = &m->changes.items[--m->changes.count];
        change->cell->value = change->before;
    }
    bus_log *log = m->parser->log;
    log->entries.count = mark->entries;
    log->bytes.size = mark->bytes;
    log->skips.count = mark->skips;
    if (mark->transfer.is_open && mark->entries > 0) {
        bus_entry *open = &log->entries.items[mark->entries - 1];
        open->count = open->action == BUS_WRITE ? mark->bytes - open->first_byte : open->count;
    }
    m->transfer = mark->transfer;
    m->doubt = mark->doubt;
    m->flow = C_GO_ON;
    m->failed = m->confused = false;
}

bool c_has_written(const c_machine *m, size_t first_entry) {
    return bus_count_writes(m->parser->log, first_entry) > 0;
}
