/* JSON that is written as it goes, so that a long list is never in memory twice. */
#ifndef BASE_JSON_WRITER_H
#define BASE_JSON_WRITER_H

#include <cjson/cJSON.h>
#include <linelock/stream.h>
#include <stdio.h>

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
/* Bytes that are not UTF-8, as a file's name may have, become '?'. */
void json_put_text(json_writer *json, const char *key, const char *text);

/* An object with "offset", "field_index", "field" and "line"; the last two are null if unknown. */
cJSON *json_from_place(ll_stream_place place);
/* Null for 0. */
cJSON *json_from_known(uint64_t number);

#endif
