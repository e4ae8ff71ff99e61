/* The one writer of JSON. What it writes is valid UTF-8: other bytes, as a file's name may have,
 * become '?'. Build a value with cJSON and json_print() it, or write a long one as it goes. */
#ifndef BASE_JSON_WRITER_H
#define BASE_JSON_WRITER_H

#include <cjson/cJSON.h>
#include <linelock/stream.h>
#include <stdio.h>

/* Prints a whole document, and deletes it. */
void json_print(FILE *stream, cJSON *value);
/* A value on one line. The caller frees it. */
char *json_to_text(const cJSON *value);

/* ---- Writing as it goes ---- */

/* Starts as {stream}. */
typedef struct json_writer {
    FILE *stream;
    int depth;
    bool has_sibling;
} json_writer;

/* `key` is NULL inside a list and at the top. `bracket` is '{' or '[', then '}' or ']'. */
void json_begin(json_writer *json, const char *key, char bracket);
void json_end(json_writer *json, char bracket);

/* Writes a value on one line, and deletes it. */
void json_put(json_writer *json, const char *key, cJSON *value);
void json_put_number(json_writer *json, const char *key, uint64_t number);
void json_put_text(json_writer *json, const char *key, const char *text);
/* Writes what an object or a list holds into the one that is open. */
void json_put_members(json_writer *json, const cJSON *container);
/* Writes a list whose items were put in a temporary file, by a writer of their own that began as
 * {file, .depth = 2}. False if that file failed. */
bool json_put_spooled(json_writer *json, const char *key, const json_writer *items);

/* ---- Building values ---- */

/* Adds an empty object to a list, and gives it. */
cJSON *json_add_object(cJSON *list);
void json_add_text(cJSON *object, const char *key, const char *text); /* null for NULL */
void json_add_count(cJSON *object, const char *key, uint64_t count);

/* An object with "offset", "field_index", "field" and "line"; the last two are null if unknown. */
cJSON *json_from_place(ll_stream_place place);
/* Null for 0. */
cJSON *json_from_known(uint64_t number);

#endif
