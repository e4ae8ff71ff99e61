/* The text of a --vbi flag, as the entry that it stands for. */
#include "frontend/base/number.h"
#include "frontend/base/words.h"
#include "frontend/formats/vbi/entry.h"
#include "frontend/formats/vbi/source.h"
#include "frontend/formats/vbi/words.h"
#include "frontend/platform/path.h"

#include <string.h>

/* Where plain words are possible too, only two or more whole bytes count as hex. */
static bool is_hex(const char *value) {
    io_buffer bytes = {0};
    const bool parses = !strchr(value, ':') && io_parse_bytes(value, &bytes, NULL) &&
                        bytes.size >= 2 && strlen(value) >= 2 * bytes.size;
    io_buffer_free(&bytes);
    return parses;
}

static vbi_key key_for(ll_service service, const char *value) {
    const vbi_key plain = vbi_plain_key(service);
    if (vbi_file_service(value) != LL_SERVICE_NONE || service == LL_SERVICE_RAW) {
        return VBI_KEY_FILE;
    }
    if (is_hex(value)) {
        return VBI_KEY_DATA;
    }
    return plain == VBI_KEY_DATA && io_is_file(value) ? VBI_KEY_FILE : plain;
}

/* `head` is SERVICE[@LINES]. */
static cJSON *entry_from_parts(char *head, const char *value, io_error *error) {
    ll_service service = LL_SERVICE_NONE;
    if (!vbi_service_from_name(io_next_field(&head, "@"), &service, error)) {
        return NULL;
    }
    cJSON *entry = cJSON_CreateObject();
    cJSON_AddStringToObject(entry, vbi_key_name(VBI_KEY_SERVICE), ll_service_name(service));
    if (head) {
        cJSON_AddStringToObject(entry, vbi_key_name(VBI_KEY_LINES), head);
    }
    cJSON_AddStringToObject(entry, vbi_key_name(key_for(service, value)), value);
    return entry;
}

cJSON *vbi_entry_from_flag(const char *text, io_error *error) {
    if (text[strspn(text, " \t")] == '{') {
        cJSON *entry = cJSON_ParseWithOpts(text, NULL, true);
        if (!entry) {
            io_error_set(error, "\"%.60s\" is not valid JSON", text);
        }
        return entry;
    }
    const char *equals = strchr(text, '=');
    if (vbi_file_service(text) != LL_SERVICE_NONE && (!equals || io_is_file(text))) {
        cJSON *entry = cJSON_CreateObject();
        cJSON_AddStringToObject(entry, vbi_key_name(VBI_KEY_FILE), text);
        return entry;
    }
    if (!equals) {
        io_error_set(error,
                     "expected a .t42, .tti or .scc file, or SERVICE[@LINES]=VALUE such as "
                     "\"cc@21=94 2C\", not \"%.60s\"",
                     text);
        return NULL;
    }
    char *head = io_copy(text, (size_t)(equals - text));
    cJSON *entry = entry_from_parts(head, equals + 1, error);
    free(head);
    return entry;
}
