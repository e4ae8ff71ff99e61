#include "frontend/base/json_writer.h"

#include "frontend/base/memory.h"

static void begin_item(json_writer *json, const char *key) {
    if (json->depth > 0) {
        fprintf(json->stream, "%s\n%*s", json->has_sibling ? "," : "", 2 * json->depth, "");
    }
    if (key) {
        fprintf(json->stream, "\"%s\": ", key);
    }
    json->has_sibling = true;
}

void json_begin(json_writer *json, const char *key, char bracket) {
    begin_item(json, key);
    fputc(bracket, json->stream);
    json->depth++;
    json->has_sibling = false;
}

void json_end(json_writer *json, char bracket) {
    json->depth--;
    if (json->has_sibling) {
        fprintf(json->stream, "\n%*s", 2 * json->depth, "");
    }
    fprintf(json->stream, json->depth == 0 ? "%c\n" : "%c", bracket);
    json->has_sibling = true;
}

void json_put(json_writer *json, const char *key, cJSON *value) {
    char *text = cJSON_PrintUnformatted(value);
    begin_item(json, key);
    fputs(text ? text : "null", json->stream);
    cJSON_free(text);
    cJSON_Delete(value);
}

void json_put_number(json_writer *json, const char *key, uint64_t number) {
    json_put(json, key, cJSON_CreateNumber((double)number));
}

/* The length of the UTF-8 character here, or 0. */
static size_t character_length(const unsigned char *text) {
    const size_t length = *text < 0x80 ? 1 : (*text < 0xE0 ? 2 : (*text < 0xF0 ? 3 : 4));
    for (size_t i = 1; i < length; i++) {
        if ((text[i] & 0xC0) != 0x80) {
            return 0;
        }
    }
    return length > 1 && (*text < 0xC2 || *text > 0xF4) ? 0 : length;
}

void json_put_text(json_writer *json, const char *key, const char *text) {
    char *clean = io_copy_text(text);
    for (char *at = clean; *at;) {
        const size_t length = character_length((const unsigned char *)at);
        if (length == 0) {
            *at = '?';
        }
        at += length;
    }
    json_put(json, key, cJSON_CreateString(clean));
    free(clean);
}

cJSON *json_from_known(uint64_t number) {
    return number ? cJSON_CreateNumber((double)number) : cJSON_CreateNull();
}

cJSON *json_from_place(ll_stream_place place) {
    cJSON *object = cJSON_CreateObject();
    cJSON_AddNumberToObject(object, "offset", (double)place.offset);
    cJSON_AddNumberToObject(object, "field_index", (double)place.field_index);
    cJSON_AddItemToObject(object, "field", json_from_known(place.field));
    cJSON_AddItemToObject(object, "line", json_from_known(place.line));
    return object;
}
