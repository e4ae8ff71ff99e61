/* Directives: conditions, definitions, and the headers that lie near the file. */
#include "frontend/base/words.h"
#include "frontend/formats/bus_log/c/machine.h"
#include "frontend/platform/input.h"
#include "frontend/platform/path.h"

enum { CONDITIONS_MAX = 64, HEADERS_MAX = 64, OPEN_NAMES_MAX = 200 };

typedef struct condition {
    bool is_taken, was_taken;
} condition;

typedef struct preprocessor {
    const bus_parser *parser;
    c_pool *pool;
    c_source *source;
    c_macros macros;
    c_map settled; /* names that a flag, a #define or an #undef has spoken of */
    io_paths headers;
    condition conditions[CONDITIONS_MAX];
    size_t depth;
} preprocessor;

static bool fail_at(const preprocessor *self, const c_token *at, const char *cause) {
    return io_fail(self->parser->error, "%s:%u: %s", at->file, at->line, cause);
}

static bool is_active(const preprocessor *self, size_t depth) {
    return depth == 0 || self->conditions[depth - 1].is_taken;
}

static void define(preprocessor *self, const c_token *name, const c_token *end) {
    c_define(&self->macros, name, end);
    c_map_set(self->pool, &self->settled, name->text, self);
}

/* "NAME" or "NAME=VALUE", as a compiler's -D takes it. */
static void define_from_text(preprocessor *self, const char *text) {
    const int length = (int)strcspn(text, "=");
    char *line = io_format("%.*s %s", length, text, text[length] ? text + length + 1 : "1");
    c_tokens tokens = {0};
    c_split(self->pool, "-D", line, &tokens);
    if (tokens.count > 0) {
        define(self, tokens.items, IO_END(&tokens));
    }
    free(tokens.items);
    free(line);
}

static void suppose(preprocessor *self, const c_token *name, int64_t value) {
    c_source *source = self->source;
    bool is_new =
        !c_map_get(&self->settled, name->text) && source->open_names.count < OPEN_NAMES_MAX;
    for (size_t i = 0; is_new && i < source->open_names.count; i++) {
        is_new = source->open_names.items[i].value != value ||
                 !c_is(name, source->open_names.items[i].name);
    }
    if (is_new) {
        *IO_PUSH(&source->open_names) = (c_open_name){name->text, name->file, name->line, value};
    }
}

static c_token truth_of(preprocessor *self, const c_token *name) {
    suppose(self, name, 1);
    return (c_token){c_map_get(&self->macros.map, name->text) ? "1" : "0", name->file,
                     .line = name->line, .kind = C_NUMBER};
}

/* A macro from elsewhere, such as KERNEL_VERSION(3, 0, 0), becomes "+ + ... 0". */
static void zero_call(preprocessor *self, c_token *name) {
    char *spelled = io_format("%s(...)", name->text);
    c_token call = *name;
    call.text = c_keep(self->pool, spelled, strlen(spelled));
    free(spelled);
    if (!c_map_get(&self->settled, name->text)) {
        suppose(self, &call, 1);
    }
    const c_token *last = c_over(name + 1) - 1;
    for (c_token *each = name; each <= last; each++) {
        *each = (c_token){each < last ? "+" : "0", call.file, .line = call.line,
                          .kind = each < last ? C_MARK : C_NUMBER};
    }
}

/* A name that is left counts as 0, as in C. Each number beside it is a value to try it with. */
static void zero_open_names(preprocessor *self, c_tokens *line) {
    for (c_token *name = line->items; name < IO_END(line); name++) {
        if (name->kind != C_NAME || c_is_among(name, " true false ")) {
            continue;
        }
        if (c_is(name + 1, "(")) {
            zero_call(self, name);
            continue;
        }
        suppose(self, name, 1);
        for (size_t i = 0; i < line->count; i++) {
            int64_t number;
            if (c_number(&line->items[i], &number) && number > 0 && number < INT32_MAX) {
                suppose(self, name, number);
                suppose(self, name, number + 1);
            }
        }
        *name = (c_token){"0", name->file, .line = name->line, .kind = C_NUMBER};
    }
}

static bool holds(preprocessor *self, const c_token *at, const c_token *end, bool *result) {
    const c_token *directive = at - 1;
    c_tokens asked = {0}, line = {0};
    for (; at < end; at++) {
        const bool in_brackets = at + 3 < end && c_is(at + 1, "(");
        if (c_is_among(at, " defined IS_ENABLED IS_BUILTIN IS_REACHABLE ") && at + 1 < end) {
            *IO_PUSH(&asked) = truth_of(self, at + 1 + in_brackets);
            at += in_brackets ? 3 : 1;
        } else {
            *IO_PUSH(&asked) = *at;
        }
    }
    bool good = c_expand(&self->macros, asked.items, asked.count, &line);
    c_finish_tokens(&line, directive->file);
    zero_open_names(self, &line);
    good = good && c_condition_holds(self->pool, line.items, result);
    free(asked.items);
    free(line.items);
    return good || fail_at(self, directive,
                           "this condition cannot be worked out; define its names with -D");
}

/* `#ifndef NAME` just before `#define NAME` guards a header or gives a default. */
static bool is_guard(const c_token *name, const c_token *file_end) {
    return name + 3 < file_end && c_is(name + 1, "#") && c_is(name + 2, "define") &&
           c_is(name + 3, name->text);
}

static bool take_condition(preprocessor *self, const c_token *word, const c_token *end,
                           const c_token *file_end) {
    const bool opens = c_is_among(word, " if ifdef ifndef ");
    if (opens ? self->depth == CONDITIONS_MAX : self->depth == 0) {
        return fail_at(self, word,
                       opens ? "conditions are nested too deeply"
                             : "this has no #if above it; paste the whole condition");
    }
    if (c_is(word, "endif")) {
        self->depth--;
        return true;
    }
    if (opens) {
        self->conditions[self->depth++] = (condition){0};
    }
    condition *now = &self->conditions[self->depth - 1];
    now->is_taken = !now->was_taken && is_active(self, self->depth - 1);
    bool good = true;
    if (now->is_taken && c_is_among(word, " if elif ")) {
        good = holds(self, word + 1, end, &now->is_taken);
    } else if (now->is_taken && !c_is(word, "else") && word + 1 < end) {
        if (c_is(word, "ifndef") && is_guard(word + 1, file_end)) {
            c_map_set(self->pool, &self->settled, word[1].text, self);
        }
        now->is_taken = (*truth_of(self, word + 1).text == '1') == c_is(word, "ifdef");
    }
    now->was_taken |= now->is_taken;
    return good;
}

/* In the folders of -I, beside the file, or where projects keep their headers. */
static char *find_header(const preprocessor *self, const char *from, const char *name) {
    static const char *const near[] = {"", "include/", "inc/", "../include/", "../inc/", "../Inc/"};
    char *path = NULL;
    for (const char *const *folder = self->parser->reading.include_folders;
         folder && *folder && !path; folder++) {
        path = io_path_join(*folder, name);
        path = io_is_file(path) ? path : (free(path), NULL);
    }
    for (size_t i = 0; i < IO_COUNT(near) && !path && self->parser->reading.path; i++) {
        char *relative = io_format("%s%s", near[i], name);
        path = io_path_beside(from, relative);
        path = io_is_file(path) ? path : (free(path), NULL);
        free(relative);
    }
    return path;
}

/* A header that is missing often includes the driver's own. */
static char *find_own_header(const preprocessor *self) {
    const char *file = io_path_name(self->parser->name);
    char *name = io_format("%.*s.h", (int)(strlen(file) - strlen(io_path_ending(file))), file);
    char *path = io_ends_with(file, ".h") ? NULL : find_header(self, self->parser->name, name);
    free(name);
    return path;
}

static bool take_text(preprocessor *self, const char *file, const char *text);

// NOLINTNEXTLINE(misc-no-recursion)
static bool include(preprocessor *self, const c_token *at, const c_token *end) {
    io_buffer spelled = {0};
    io_buffer_clear(&spelled);
    for (const c_token *part = at; part < end; part++) {
        io_buffer_print(&spelled, "%s", part->text);
    }
    const char *name = c_keep(self->pool, spelled.data + (spelled.size > 1),
                              spelled.size > 1 ? spelled.size - 2 : 0);
    io_buffer_free(&spelled);
    char *path = *name != '/' ? find_header(self, at[-1].file, name) : NULL;
    if (!path && at < end && at->kind == C_STRING && !self->source->missing_header) {
        self->source->missing_header = name;
        path = find_own_header(self);
    }
    bool is_new = path && self->headers.count < HEADERS_MAX;
    for (size_t i = 0; is_new && i < self->headers.count; i++) {
        is_new = !io_same_file(self->headers.items[i], path);
    }
    if (!is_new) {
        free(path);
        return true;
    }
    *IO_PUSH(&self->headers) = path;
    char *text = io_read_text(path, NULL, self->parser->error);
    const bool good = text && take_text(self, c_keep(self->pool, path, strlen(path)), text);
    free(text);
    return good;
}

// NOLINTNEXTLINE(misc-no-recursion)
static bool take_directive(preprocessor *self, const c_token *word, const c_token *end,
                           const c_token *file_end) {
    if (word < end && c_is_among(word, " if ifdef ifndef elif else endif ")) {
        return take_condition(self, word, end, file_end);
    }
    if (word + 1 >= end || !is_active(self, self->depth)) {
        return true;
    }
    if (c_is(word, "define")) {
        define(self, word + 1, end);
    } else if (c_is(word, "undef")) {
        c_map_set(self->pool, &self->macros.map, word[1].text, NULL);
        c_map_set(self->pool, &self->settled, word[1].text, self);
    }
    return !c_is(word, "include") || include(self, word + 1, end);
}

static bool begins_directive(const c_token *token) {
    return token->starts_line && c_is(token, "#");
}

// NOLINTNEXTLINE(misc-no-recursion)
static bool take_text(preprocessor *self, const char *file, const char *text) {
    c_tokens tokens = {0};
    c_split(self->pool, file, text, &tokens);
    *IO_PUSH(&tokens) = (c_token){"", file, .starts_line = true};
    const c_token *file_end = tokens.items + tokens.count - 1;
    bool good = true;
    for (const c_token *at = tokens.items, *end = at; good && at < file_end; at = end) {
        const bool is_directive = begins_directive(at);
        for (end++; end < file_end && !(is_directive ? end->starts_line : begins_directive(end));) {
            end++;
        }
        if (is_directive) {
            good = take_directive(self, at + 1, end, file_end);
        } else if (is_active(self, self->depth)) {
            good = c_expand(&self->macros, at, (size_t)(end - at), &self->source->tokens) ||
                   fail_at(self, at, "the macros from here on are nested too deeply");
        }
    }
    free(tokens.items);
    return good;
}

bool c_preprocess(const bus_parser *parser, c_pool *pool, const c_open_name *supposed, size_t count,
                  c_source *source) {
    preprocessor *self = c_alloc(pool, 1, sizeof *self);
    self->parser = parser;
    self->pool = self->macros.pool = pool;
    self->source = source;
    for (const char *const *text = parser->reading.defines; text && *text; text++) {
        define_from_text(self, *text);
    }
    for (const char *const *name = parser->reading.undefines; name && *name; name++) {
        c_map_set(pool, &self->settled, *name, self);
    }
    c_map_set(pool, &self->settled, "__cplusplus", self);
    for (size_t i = 0; i < count; i++) {
        char *text = io_format("%s=%jd", supposed[i].name, (intmax_t)supposed[i].value);
        define_from_text(self, text);
        free(text);
    }
    const bool good = take_text(self, parser->name, parser->rest);
    c_finish_tokens(&source->tokens, parser->name);
    io_paths_free(&self->headers);
    return good;
}
