#include "frontend/base/json_writer.h"

#include "frontend/base/memory.h"
#include "frontend/base/utf8.h"

static void begin_item(json_writer *json, const char *key) {
    if (json->depth > 0) {
        fprintf(json->stream, "%s\n%*s", json->has_sibling ? "," : "", 2 * json->depth, "");
    }
    if (key) {
        char *name = json_to_text(&(cJSON){.type = cJSON_String, .valuestring = (char *)key});
        fprintf(json->stream, "%s: ", name);
        free(name);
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

char *json_to_text(const cJSON *value) {
    char *text = value ? cJSON_PrintUnformatted(value) : NULL;
    if (!text) {
        io_out_of_memory();
    }
    /* cJSON escapes only the control characters below a space. */
    io_buffer clean = {0};
    for (const char *at = text; *at;) {
        uint32_t code = 0;
        const size_t length = io_utf8_character(at, &code);
        if (length > 0 && code >= 0x7F && code <= 0x9F) {
            io_buffer_print(&clean, "\\u%04x", (unsigned)code);
        } else {
            io_buffer_add(&clean, length ? at : "?", length ? length : 1);
        }
        at += length ? length : 1;
    }
    free(text);
    return clean.data;
}

static void put_line(json_writer *json, const char *key, const cJSON *value) {
    char *text = json_to_text(value);
    begin_item(json, key);
    fputs(text, json->stream);
    free(text);
}

/* A value takes one line, unless it holds lists or objects that are not empty. */
static void put_tree(json_writer *json, const char *key, const cJSON *value) {
    const cJSON *nested = value->child;
    while (nested && !nested->child) {
        nested = nested->next;
    }
    if (!nested && json->depth > 0) {
        put_line(json, key, value);
        return;
    }
    json_begin(json, key, cJSON_IsArray(value) ? '[' : '{');
    json_put_members(json, value);
    json_end(json, cJSON_IsArray(value) ? ']' : '}');
}

void json_put_members(json_writer *json, const cJSON *container) {
    for (const cJSON *member = container->child; member; member = member->next) {
        put_tree(json, cJSON_IsArray(container) ? NULL : member->string, member);
    }
}

void json_print(FILE *stream, cJSON *value) {
    put_tree(&(json_writer){stream}, NULL, value);
    cJSON_Delete(value);
}

void json_put(json_writer *json, const char *key, cJSON *value) {
    put_line(json, key, value);
    cJSON_Delete(value);
}

void json_put_number(json_writer *json, const char *key, uint64_t number) {
    json_put(json, key, cJSON_CreateNumber((double)number));
}

void json_put_text(json_writer *json, const char *key, const char *text) {
    json_put(json, key, text ? cJSON_CreateString(text) : cJSON_CreateNull());
}

bool json_put_spooled(json_writer *json, const char *key, const json_writer *items) {
    if (fflush(items->stream) != 0 || ferror(items->stream) ||
        fseeko(items->stream, 0, SEEK_SET) != 0) {
        return false;
    }
    json_begin(json, key, '[');
    char piece[BUFSIZ];
    for (size_t got; (got = fread(piece, 1, sizeof piece, items->stream)) > 0;) {
        fwrite(piece, 1, got, json->stream);
    }
    json->has_sibling = items->has_sibling;
    json_end(json, ']');
    return !ferror(items->stream);
}

cJSON *json_add_object(cJSON *list) {
    cJSON *item = cJSON_CreateObject();
    cJSON_AddItemToArray(list, item);
    return item;
}

void json_add_text(cJSON *object, const char *key, const char *text) {
    cJSON_AddItemToObject(object, key, text ? cJSON_CreateString(text) : cJSON_CreateNull());
}

void json_add_count(cJSON *object, const char *key, uint64_t count) {
    cJSON_AddNumberToObject(object, key, (double)count);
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
