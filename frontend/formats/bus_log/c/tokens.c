#include "frontend/formats/bus_log/c/tokens.h"

#include <ctype.h>
#include <stdalign.h>

/* ---- Memory and names ---- */

void *c_alloc(c_pool *pool, size_t count, size_t size) {
    enum { BLOCK_BYTES = 1 << 16 };
    const size_t bytes = (count * size / alignof(max_align_t) + 1) * alignof(max_align_t);
    if (bytes > pool->spare_bytes) {
        pool->spare_bytes = bytes > BLOCK_BYTES ? bytes : BLOCK_BYTES;
        pool->spare = *IO_PUSH(&pool->blocks) = io_alloc(pool->spare_bytes, 1);
        pool->bytes += pool->spare_bytes;
    }
    pool->spare += bytes;
    pool->spare_bytes -= bytes;
    return pool->spare - bytes;
}

char *c_keep(c_pool *pool, const char *text, size_t length) {
    return memcpy(c_alloc(pool, length + 1, 1), text, length);
}

void c_pool_free(c_pool *pool) {
    for (size_t i = 0; i < pool->blocks.count; i++) {
        free(pool->blocks.items[i]);
    }
    free(pool->blocks.items);
}

struct c_map_entry {
    const char *name;
    void *value;
    struct c_map_entry *next;
};

static size_t bucket_of(const char *name) {
    size_t hash = 0;
    for (; *name; name++) {
        hash = (hash * 31 + (unsigned char)*name) % C_MAP_BUCKETS;
    }
    return hash;
}

static struct c_map_entry *find(const c_map *map, const char *name) {
    struct c_map_entry *entry = map->buckets[bucket_of(name)];
    while (entry && strcmp(entry->name, name) != 0) {
        entry = entry->next;
    }
    return entry;
}

void c_map_set(c_pool *pool, c_map *map, const char *name, void *value) {
    struct c_map_entry *entry = find(map, name), **bucket = &map->buckets[bucket_of(name)];
    if (!entry) {
        entry = c_alloc(pool, 1, sizeof *entry);
        *entry = (struct c_map_entry){name, NULL, *bucket};
        *bucket = entry;
    }
    entry->value = value;
}

void *c_map_get(const c_map *map, const char *name) {
    const struct c_map_entry *entry = find(map, name);
    return entry ? entry->value : NULL;
}

/* ---- Tokens ---- */

bool c_is_among(const c_token *token, const char *words) {
    const size_t length = strlen(token->text);
    for (const char *at = words; length && (at = strstr(at + 1, token->text));) {
        if (at[-1] == ' ' && at[length] == ' ') {
            return true;
        }
    }
    return false;
}

const c_token *c_over(const c_token *token) {
    token += token->span;
    return token + (token->kind != C_END);
}

static bool is_name_letter(char c) {
    return isalnum((unsigned char)c) || c == '_' || c == '$';
}

static size_t token_length(const char *text, c_token_kind *kind) {
    static const char *const marks[] = {"<<=", ">>=", "...", "->", "++", "--", "<<", ">>",
                                        "<=",  ">=",  "==",  "!=", "&&", "||", "+=", "-=",
                                        "*=",  "/=",  "%=",  "&=", "|=", "^=", "::", "##"};
    size_t length = 1;
    if (is_name_letter(*text)) {
        *kind = isdigit((unsigned char)*text) ? C_NUMBER : C_NAME;
        while (is_name_letter(text[length]) || (*kind == C_NUMBER && text[length] == '.')) {
            length++;
        }
        return length;
    }
    if (*text == '"' || *text == '\'') {
        *kind = *text == '"' ? C_STRING : C_CHARACTER;
        while (text[length] && text[length] != *text && text[length] != '\n') {
            length += text[length] == '\\' && text[length + 1] ? 2 : 1;
        }
        return length + (text[length] == *text);
    }
    *kind = C_MARK;
    for (size_t i = 0; i < IO_COUNT(marks); i++) {
        if (*text == *marks[i] && strncmp(text, marks[i], strlen(marks[i])) == 0) {
            return strlen(marks[i]);
        }
    }
    return 1;
}

/* The length of the white space, joined line or comment that begins here. */
static size_t gap_length(const char *text) {
    if (text[0] == '/' && text[1] == '*') {
        const char *end = strstr(text + 2, "*/");
        return end ? (size_t)(end + 2 - text) : strlen(text);
    }
    if (text[0] == '/' && text[1] == '/') {
        return strcspn(text, "\n");
    }
    if (text[0] == '\\' && text[1 + strspn(text + 1, " \t")] == '\n') {
        return 2 + strspn(text + 1, " \t");
    }
    return (unsigned char)*text <= ' ';
}

void c_split(c_pool *pool, const char *file, const char *text, c_tokens *tokens) {
    c_token next = {.file = file, .line = 1, .starts_line = true};
    while (*text) {
        size_t length = gap_length(text);
        if (length) {
            next.follows_space = true;
            next.starts_line |= *text == '\n';
        } else {
            length = token_length(text, &next.kind);
            next.text = c_keep(pool, text, length);
            *IO_PUSH(tokens) = next;
            next.starts_line = next.follows_space = false;
        }
        for (; length > 0; length--) {
            next.line += *text++ == '\n';
        }
    }
}

/* A closing bracket that has no partner is left as it is: a pasted piece may begin anywhere. */
void c_finish_tokens(c_tokens *tokens, const char *file) {
    const uint32_t line = tokens->count ? tokens->items[tokens->count - 1].line : 1;
    *IO_PUSH(tokens) = (c_token){"", file, .line = line, .starts_line = true};
    IO_ARRAY(c_token *) open = {0};
    c_token *end = &tokens->items[tokens->count - 1];
    for (c_token *token = tokens->items; token < end; token++) {
        if (token->kind != C_MARK) {
            continue;
        }
        if (strchr("([{", *token->text)) {
            token->span = (uint32_t)(end - token);
            *IO_PUSH(&open) = token;
        } else if (strchr(")]}", *token->text) && open.count > 0) {
            c_token *partner = open.items[--open.count];
            partner->span = (uint32_t)(token - partner);
        }
    }
    free(open.items);
}
