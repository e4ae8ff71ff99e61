/* Defining and expanding macros. */
#include "frontend/formats/bus_log/c/tokens.h"

enum { PARAMETERS_MAX = 16, DEPTH_MAX = 64, WORK_MAX = 2000000, PASTED_BYTES_MAX = 200 };

typedef struct macro {
    bool takes_arguments, takes_rest, is_expanding;
    size_t parameter_count, body_count;
    const char *parameters[PARAMETERS_MAX];
    const c_token *body;
} macro;

void c_define(c_macros *macros, const c_token *name, const c_token *end) {
    macro *made = c_alloc(macros->pool, 1, sizeof *made);
    const c_token *at = name + 1;
    made->takes_arguments = at < end && c_is(at, "(") && !at->follows_space;
    for (; made->takes_arguments && at < end && !c_is(at - 1, ")"); at++) {
        const bool is_rest = c_is(at, "...");
        made->takes_rest |= is_rest;
        if ((at->kind == C_NAME || (is_rest && at[-1].kind != C_NAME)) &&
            made->parameter_count < PARAMETERS_MAX) {
            made->parameters[made->parameter_count++] = is_rest ? "__VA_ARGS__" : at->text;
        }
    }
    made->body_count = (size_t)(end - at);
    made->body = memcpy(c_alloc(macros->pool, made->body_count, sizeof *at), at,
                        made->body_count * sizeof *at);
    c_map_set(macros->pool, &macros->map, name->text, made);
}

/* What is left to expand, last token first. A C_END names a macro whose expansion ends there. */
typedef struct expansion {
    c_macros *macros;
    c_tokens waiting;
    unsigned depth;
} expansion;

static bool expand(c_macros *macros, const c_token *first, size_t count, c_tokens *out,
                   unsigned depth);

static const c_token *peek(expansion *work) {
    for (; work->waiting.count > 0; work->waiting.count--) {
        const c_token *top = &work->waiting.items[work->waiting.count - 1];
        if (top->kind != C_END) {
            return top;
        }
        ((macro *)c_map_get(&work->macros->map, top->text))->is_expanding = false;
    }
    return NULL;
}

static void take_arguments(expansion *work, const macro *called, c_tokens *arguments) {
    size_t index = 0, depth = 0;
    work->waiting.count--;
    for (const c_token *next; (next = peek(work));) {
        work->waiting.count--;
        work->macros->work++;
        if (depth == 0 && c_is(next, ")")) {
            return;
        }
        const bool is_last =
            index + 1 >= (called->takes_rest ? called->parameter_count : PARAMETERS_MAX);
        if (depth == 0 && c_is(next, ",") && !is_last) {
            index++;
            continue;
        }
        depth += (size_t)c_is(next, "(") - (size_t)c_is(next, ")");
        *IO_PUSH(&arguments[index]) = *next;
    }
}

static const c_tokens *argument_for(const macro *called, const c_token *token,
                                    const c_tokens *arguments) {
    for (size_t i = 0; i < called->parameter_count; i++) {
        if (c_is(token, called->parameters[i])) {
            return &arguments[i];
        }
    }
    return NULL;
}

/* Joins the token at `at` to the one before it, if the two can make one. */
static void paste(c_pool *pool, c_tokens *tokens, size_t at) {
    c_token *right = &tokens->items[at], *left = right - 1;
    if (left->kind == C_MARK || strlen(left->text) + strlen(right->text) > PASTED_BYTES_MAX) {
        return;
    }
    char *text = io_format("%s%s", left->text, right->text);
    left->text = c_keep(pool, text, strlen(text));
    free(text);
    memmove(right, right + 1, (--tokens->count - at) * sizeof *right);
}

// NOLINTNEXTLINE(misc-no-recursion)
static bool substitute(expansion *work, const macro *called, const c_token *use,
                       const c_tokens *arguments, c_tokens *out) {
    bool good = true;
    for (size_t i = 0; good && i < called->body_count; i++) {
        const bool is_pasted = c_is(&called->body[i], "##") && i + 1 < called->body_count;
        const bool is_quoted = c_is(&called->body[i], "#") && i + 1 < called->body_count;
        i += is_pasted || is_quoted;
        const c_tokens *argument = argument_for(called, &called->body[i], arguments);
        const size_t first = out->count;
        if (!argument || is_quoted) {
            c_token token = is_quoted ? (c_token){"\"\"", .kind = C_STRING} : called->body[i];
            token.file = use->file;
            token.line = use->line;
            token.macro = use->macro || called->takes_arguments ? use->macro : use->text;
            token.starts_line = i == 0 && use->starts_line;
            *IO_PUSH(out) = token;
        } else if (is_pasted || (i + 1 < called->body_count && c_is(&called->body[i + 1], "##"))) {
            for (size_t j = 0; j < argument->count; j++) {
                *IO_PUSH(out) = argument->items[j];
            }
        } else {
            good = expand(work->macros, argument->items, argument->count, out, work->depth + 1);
        }
        if (is_pasted && first > 0 && out->count > first) {
            paste(work->macros->pool, out, first);
        }
        work->macros->work += 1 + out->count - first;
        good &= work->macros->work < WORK_MAX;
    }
    return good;
}

static void push_back(expansion *work, const c_token *first, size_t count) {
    while (count-- > 0) {
        *IO_PUSH(&work->waiting) = first[count];
    }
}

// NOLINTNEXTLINE(misc-no-recursion)
static bool expand(c_macros *macros, const c_token *first, size_t count, c_tokens *out,
                   unsigned depth) {
    expansion work = {macros, .depth = depth};
    push_back(&work, first, count);
    bool good = depth < DEPTH_MAX;
    for (const c_token *next; good && (next = peek(&work));) {
        const c_token use = *next;
        work.waiting.count--;
        macro *called = use.kind == C_NAME ? c_map_get(&macros->map, use.text) : NULL;
        if (!called || called->is_expanding ||
            (called->takes_arguments && !((next = peek(&work)) && c_is(next, "(")))) {
            *IO_PUSH(out) = use;
            continue;
        }
        c_tokens arguments[PARAMETERS_MAX] = {0}, body = {0};
        if (called->takes_arguments) {
            take_arguments(&work, called, arguments);
        }
        good = substitute(&work, called, &use, arguments, &body) && ++macros->work < WORK_MAX;
        called->is_expanding = true;
        *IO_PUSH(&work.waiting) = (c_token){use.text};
        push_back(&work, body.items, body.count);
        free(body.items);
        for (size_t i = 0; i < PARAMETERS_MAX; i++) {
            free(arguments[i].items);
        }
    }
    free(work.waiting.items);
    return good;
}

bool c_expand(c_macros *macros, const c_token *first, size_t count, c_tokens *out) {
    return expand(macros, first, count, out, 0);
}
