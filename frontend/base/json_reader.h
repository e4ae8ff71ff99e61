/* JSON as people save it, with comments and trailing commas, and with the place of every value. */
#ifndef BASE_JSON_READER_H
#define BASE_JSON_READER_H

#include "frontend/base/error.h"

#include <cjson/cJSON.h>
#include <stddef.h>

typedef struct json_document json_document;

/* `text` is what io_text_all() gives; the document takes it over, even on failure. */
json_document *json_parse(const char *name, char *text, io_error *error);
/* Takes over a tree that stands for command-line flags. Its errors name flags, not places. */
json_document *json_adopt(cJSON *root);
void json_free(json_document *document); /* takes NULL */

const cJSON *json_root(const json_document *document);
const char *json_name(const json_document *document);
const char *json_text(const json_document *document); /* "" for flags */

typedef struct json_place {
    size_t offset;       /* in json_text() */
    size_t line, column; /* from 1; 0 for flags */
} json_place;

json_place json_locate(const json_document *document, const cJSON *node);

/* Puts "file:line:column: steps[2].data: " in front of a message. */
void json_blame(const json_document *document, const cJSON *node, io_error *error);

/* An object's member, however its key is spelled (see io_same_word()), or NULL. */
const cJSON *json_member(const cJSON *object, const char *key);

#endif
