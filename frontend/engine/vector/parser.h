/* What the parts of the vector parser share.
 *
 * The first error sticks. After it every reader gives a harmless value, so callers check `failed`
 * only to end a loop. A reader that takes `otherwise` gives that for a node that is NULL. */
#ifndef ENGINE_VECTOR_PARSER_H
#define ENGINE_VECTOR_PARSER_H

#include "frontend/base/limits.h"
#include "frontend/base/memory.h"
#include "frontend/base/words.h"
#include "frontend/engine/vector/vector.h"

#define KEYS(...) ((const char *const[]){__VA_ARGS__, NULL})

enum { WARNINGS_MAX = 32 }; /* of one vector */

typedef struct vec_memory_chunk vec_memory_chunk;
typedef IO_ARRAY(const char *) name_list;

typedef struct vec_source {
    const json_document *document;
    const char *path, *folder;
} vec_source;

struct vec_file {
    IO_ARRAY(vec_source) sources; /* the file itself, then those that it includes */
    IO_ARRAY(json_document *) documents;
    IO_ARRAY(vec_vector) vectors;
    IO_ARRAY(const vec_input *) inputs;
    vec_memory_chunk *memory;
};

typedef struct vec_block {
    const char *key; /* its name as io_word_key() spells it */
    const cJSON *steps;
    size_t order;
    bool used;
} vec_block;

/* A `blocks` object. */
typedef struct vec_library {
    vec_source source;
    const cJSON *blocks;
    const cJSON *for_chips; /* the names of those that see it; NULL for all */
    size_t count;
    vec_block *index; /* sorted by key, then by order */
} vec_library;

typedef IO_ARRAY(vec_library) vec_libraries;

typedef struct parser {
    vec_file *file;
    vec_source source; /* being read */
    io_error *error;
    bool failed;
    size_t effort, steps_read; /* against the limits on a file */
    vec_libraries libraries;   /* in sight, the nearest last */
    vec_libraries shipped;     /* behind those; read when a block is first missed */
    vec_vector *vector;        /* being built */
    IO_ARRAY(vec_step) steps;
    size_t warning_count;
    const cJSON *warned_of[WARNINGS_MAX];
    const char *warnings[WARNINGS_MAX];
    const cJSON *open[LIMIT_BLOCK_DEPTH]; /* the lists of steps that are being read */
    size_t depth;
    vec_step step; /* what the JSON step being read gives each step that it becomes */
} parser;

/* ---- values.c ---- */

/* Fails at a node, with the message that is in p->error or with a new one. */
void parse_blame(parser *p, const cJSON *node);
void parse_fail(parser *p, const cJSON *node, const char *format, ...) IO_PRINTF(3, 4);
void parse_unknown(parser *p, const cJSON *node, const char *what, const char *word,
                   const char *const *known);
/* Of an expectation that cannot fail or is ignored. A node is warned of once. */
void parse_warn(parser *p, const cJSON *node, const char *format, ...) IO_PRINTF(3, 4);
/* Counts bytes made or read, which blocks within blocks could multiply without end. */
void parse_spend(parser *p, const cJSON *node, size_t bytes);

/* Zeroed, and freed with the file. */
IO_NEW_MEMORY void *parse_alloc(parser *p, size_t count, size_t size);
IO_NEW_MEMORY void *parse_keep(parser *p, const void *bytes, size_t size);
void parse_free_memory(vec_file *file);

/* An object with no key twice, and none but these. `more_keys` may be NULL. */
bool parse_object(parser *p, const cJSON *node, const char *const *keys,
                  const char *const *more_keys);
/* The number of items of a list, or 0 for NULL. */
size_t parse_list(parser *p, const cJSON *node);
const cJSON *parse_need(parser *p, const cJSON *object, const char *key);

const char *parse_text(parser *p, const cJSON *node, const char *otherwise);
bool parse_flag(parser *p, const cJSON *node, bool otherwise);
int64_t parse_integer(parser *p, const cJSON *node, int64_t min, int64_t max, int64_t otherwise);
unsigned parse_hex(parser *p, const cJSON *node, unsigned max, unsigned otherwise);
int parse_word(parser *p, const cJSON *node, const char *what, const char *const *known,
               int otherwise);
vec_range parse_range(parser *p, const cJSON *node);
vec_duration parse_duration(parser *p, const cJSON *node, vec_duration otherwise);
vec_place parse_place(parser *p, const cJSON *node);

/* ---- bytes.c. `bits` is 8 or 16. ---- */

vec_values parse_data(parser *p, const cJSON *node, unsigned bits);
vec_values parse_data_text(parser *p, const cJSON *node, const char *text, unsigned bits);
/* Values with a mask or "XX". parse_expected() also warns of those that check nothing. */
vec_values parse_masked(parser *p, const cJSON *node, const cJSON *mask, unsigned bits);
vec_values parse_expected(parser *p, const cJSON *node, const cJSON *mask, unsigned bits);

/* ---- names.c: what the present step's chip calls things ---- */

const ll_model *parse_model(const parser *p);
const ll_model *parse_model_name(parser *p, const cJSON *node);
ll_standard parse_standard(parser *p, const cJSON *node);
ll_preset parse_preset(parser *p, const cJSON *node);
int parse_service(parser *p, const cJSON *node);
ll_space parse_space(parser *p, const cJSON *node);
ll_space parse_space_name(parser *p, const cJSON *node, const char *word);
unsigned parse_register(parser *p, const cJSON *node, const char *text, ll_space space);
unsigned parse_connector(parser *p, const cJSON *node);
/* `name` may be the node's key or its value. */
ll_pins parse_output_pin(parser *p, const cJSON *node, const char *name);
ll_pins parse_input_pin(parser *p, const cJSON *node, const char *name);
const char *parse_diagnostic_name(parser *p, const cJSON *member);
vec_parameters parse_parameters(parser *p, const cJSON *node, const ll_model *model);

/* ---- file.c ---- */

/* Fills in `shipped`, if that has not been done and the program's vectors can be found. */
void parse_shipped_blocks(parser *p, const cJSON *node);

/* ---- blocks.c ---- */

vec_library parse_library(parser *p, const cJSON *blocks, const cJSON *for_chips);
/* The block of that name that the present chip sees, with its source; NULL after failing. */
const cJSON *parse_find_block(parser *p, const cJSON *name, vec_source *source);
/* Warns of the library's blocks that expect something and were not used. */
void parse_warn_of_unused(parser *p, const vec_library *library);
/* Whether there is an expectation anywhere in this JSON. */
bool parse_expects(const cJSON *node);

/* ---- inputs.c ---- */

const vec_input *parse_input(parser *p, const cJSON *node);

/* ---- steps.c, and the readers of its actions. Each takes the step and its action's value. ---- */

void parse_steps(parser *p, const cJSON *list);
/* Valid until the next is added. */
vec_step *parse_add(parser *p, vec_action action);
/* Checks a step's keys: these, and those that any step may have. */
bool parse_step_keys(parser *p, const cJSON *step, const char *const *keys);

typedef void parse_action(parser *p, const cJSON *step, const cJSON *value);
/* access.c */
parse_action parse_write, parse_writes, parse_read, parse_modify, parse_peek, parse_drain,
    parse_host_write, parse_host_read, parse_start, parse_send, parse_receive, parse_stop,
    parse_bus;
/* lessons.c */
parse_action parse_lesson;
/* checks.c */
parse_action parse_wait, parse_check;
void parse_add_place_wait(parser *p, vec_place place);
/* Sets a step's time-out from the `timeout` and `optional` of a JSON step. */
void parse_timeout(parser *p, const cJSON *step, vec_step *added);
const vec_check *parse_diagnostics(parser *p, const cJSON *node);

#endif
