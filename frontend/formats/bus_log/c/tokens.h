/* C source as tokens, before and after its preprocessor. */
#ifndef FORMATS_BUS_LOG_C_TOKENS_H
#define FORMATS_BUS_LOG_C_TOKENS_H

#include "frontend/formats/bus_log/formats.h"

#include <string.h>

/* Memory that is freed all at once, and names in it. */
typedef struct c_pool {
    IO_ARRAY(void *) blocks;
    char *spare;
    size_t spare_bytes, bytes;
} c_pool;

IO_NEW_MEMORY void *c_alloc(c_pool *pool, size_t count, size_t size); /* zeroed */
IO_NEW_MEMORY char *c_keep(c_pool *pool, const char *text, size_t length);
void c_pool_free(c_pool *pool);

enum { C_MAP_BUCKETS = 1024 };

typedef struct c_map {
    struct c_map_entry *buckets[C_MAP_BUCKETS];
} c_map;

/* A later value hides an earlier one. The name is borrowed. */
void c_map_set(c_pool *pool, c_map *map, const char *name, void *value);
void *c_map_get(const c_map *map, const char *name);

typedef enum c_token_kind { C_END, C_NAME, C_NUMBER, C_STRING, C_CHARACTER, C_MARK } c_token_kind;

typedef struct c_token {
    const char *text;
    const char *file;
    const char *macro; /* the plain macro that the source has in this place, or NULL */
    uint32_t line;
    uint32_t span; /* of an opening bracket: the tokens to its partner, or to the end */
    c_token_kind kind;
    bool starts_line, follows_space;
} c_token;

typedef IO_ARRAY(c_token) c_tokens;

static inline bool c_is(const c_token *token, const char *text) {
    return token->text[0] == text[0] && strcmp(token->text, text) == 0;
}

/* `words` has a space before and after each. */
bool c_is_among(const c_token *token, const char *words);
/* The token after this one, or after its partner if it opens a bracket. It stays at the end. */
const c_token *c_over(const c_token *token);

/* Adds the tokens of a text, without its comments and with no C_END. */
void c_split(c_pool *pool, const char *file, const char *text, c_tokens *tokens);
/* Adds the C_END, and pairs the brackets. */
void c_finish_tokens(c_tokens *tokens, const char *file);

/* A name that a condition asks about, and that neither the source nor a flag has settled. */
typedef struct c_open_name {
    const char *name, *file;
    uint32_t line;
    int64_t value; /* with which the condition may come out otherwise */
} c_open_name;

typedef struct c_source {
    c_tokens tokens;
    IO_ARRAY(c_open_name) open_names;
    const char *missing_header; /* the first in quotes that was not found, or NULL */
} c_source;

/* Preprocesses the parser's text, with some of the open names of an earlier pass defined. */
bool c_preprocess(const bus_parser *parser, c_pool *pool, const c_open_name *supposed, size_t count,
                  c_source *source);

typedef struct c_macros {
    c_pool *pool;
    c_map map;
    size_t work;
} c_macros;

/* From a name, its parameters if it has any, and its body. */
void c_define(c_macros *macros, const c_token *name, const c_token *end);
/* False if they grow without bound. */
bool c_expand(c_macros *macros, const c_token *first, size_t count, c_tokens *out);

#endif
