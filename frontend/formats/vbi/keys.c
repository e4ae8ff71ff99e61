/* The keys of a `vbi` entry, and the kinds of value that they take. */
#include "frontend/base/number.h"
#include "frontend/base/words.h"
#include "frontend/formats/vbi/entry.h"
#include "frontend/formats/vbi/time_code.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

#define KEY_NAME(id, name) name,
static const char *const key_names[] = {VBI_KEYS(KEY_NAME) NULL};

const char *vbi_key_name(vbi_key key) {
    return key_names[key];
}

bool vbi_reader_open(vbi_reader *reader, const cJSON *object) {
    *reader = (vbi_reader){reader->frame_lines, reader->folder, reader->error, object, object};
    if (!cJSON_IsObject(object)) {
        return io_fail(reader->error, "expected an entry such as { \"service\": \"cc\", \"line\": "
                                      "21, \"data\": \"94 2C\" }");
    }
    for (const cJSON *value = object->child; value; value = value->next) {
        reader->fault = value;
        const int key = io_find_word(value->string, key_names);
        if (key < 0) {
            return io_fail_unknown(reader->error, "key", value->string, key_names);
        }
        if (reader->values[key]) {
            return io_fail(reader->error, "the key \"%s\" is given twice", key_names[key]);
        }
        reader->values[key] = value;
    }
    reader->fault = object;
    reader->taken[VBI_KEY_NOTE] = true;
    return true;
}

bool vbi_reader_close(vbi_reader *reader, ll_service service) {
    for (vbi_key key = 0; key < VBI_KEY_COUNT; key++) {
        if (!reader->taken[key] && vbi_take(reader, key)) {
            return io_fail(reader->error, "\"%s\" means nothing in this %s entry", key_names[key],
                           ll_service_name(service));
        }
    }
    return true;
}

const cJSON *vbi_take(vbi_reader *reader, vbi_key key) {
    reader->taken[key] = true;
    reader->fault = reader->values[key] ? reader->values[key] : reader->object;
    return reader->values[key];
}

bool vbi_take_text(vbi_reader *reader, vbi_key key, const char **value) {
    const cJSON *item = vbi_take(reader, key);
    if (item && !cJSON_IsString(item)) {
        return io_fail(reader->error, "\"%s\" must be a string", key_names[key]);
    }
    *value = item ? item->valuestring : *value;
    return true;
}

bool vbi_read_integer(vbi_reader *reader, const cJSON *item, int64_t least, int64_t most,
                      int64_t *value) {
    reader->fault = item;
    if (cJSON_IsString(item)) {
        return io_parse_signed(item->valuestring, least, most, value, reader->error);
    }
    const double number = item->valuedouble;
    if (!cJSON_IsNumber(item) || !(number >= (double)least && number <= (double)most) ||
        number != floor(number)) {
        return io_fail(reader->error, "expected a whole number from %" PRId64 " to %" PRId64, least,
                       most);
    }
    *value = (int64_t)number;
    return true;
}

bool vbi_take_integer(vbi_reader *reader, vbi_key key, int64_t least, int64_t most,
                      int64_t *value) {
    const cJSON *item = vbi_take(reader, key);
    return !item || vbi_read_integer(reader, item, least, most, value);
}

bool vbi_take_word(vbi_reader *reader, vbi_key key, const char *const *words, unsigned *value) {
    const char *word = words[*value];
    if (!vbi_take_text(reader, key, &word)) {
        return false;
    }
    const int index = io_find_word(word, words);
    if (index < 0) {
        return io_fail_unknown(reader->error, key_names[key], word, words);
    }
    *value = (unsigned)index;
    return true;
}

bool vbi_take_time_code(vbi_reader *reader, vbi_key key, ll_time_code *value) {
    const char *text = NULL;
    if (!vbi_take_text(reader, key, &text) || !text) {
        return !reader->values[key];
    }
    const char *rest = vbi_time_code_read(text + strspn(text, " "), value, reader->error);
    return rest && (rest[strspn(rest, " ")] == '\0' ||
                    io_fail(reader->error, "\"%.40s\" follows the time code", rest));
}

static bool read_byte_item(vbi_reader *reader, const cJSON *item, io_buffer *bytes) {
    reader->fault = item;
    if (cJSON_IsString(item)) {
        return io_parse_bytes(item->valuestring, bytes, reader->error);
    }
    int64_t value = 0;
    if (!vbi_read_integer(reader, item, 0, UINT8_MAX, &value)) {
        return false;
    }
    io_buffer_add(bytes, &(uint8_t){(uint8_t)value}, 1);
    return true;
}

typedef bool item_fn(vbi_reader *reader, const cJSON *item, io_buffer *bytes);

static bool read_each(vbi_reader *reader, const cJSON *value, item_fn *read, io_buffer *bytes) {
    if (!cJSON_IsArray(value)) {
        return read(reader, value, bytes);
    }
    for (const cJSON *item = value->child; item; item = item->next) {
        if (!read(reader, item, bytes)) {
            return false;
        }
    }
    reader->fault = value;
    return true;
}

bool vbi_read_bytes(vbi_reader *reader, const cJSON *item, io_buffer *bytes) {
    return read_each(reader, item, read_byte_item, bytes);
}

static bool add_lines(vbi_reader *reader, int64_t first, int64_t last) {
    if (first < 1 || last > reader->frame_lines) {
        return io_fail(reader->error,
                       "there is no line %" PRId64 ": this standard has lines 1 to %u",
                       first < 1 ? first : last, reader->frame_lines);
    }
    if (last < first) {
        return io_fail(reader->error, "the lines %" PRId64 "-%" PRId64 " run backwards", first,
                       last);
    }
    memset(reader->lines + first, true, (size_t)(last - first + 1));
    if (reader->first_line == 0 || first < reader->first_line) {
        reader->first_line = (unsigned)first;
    }
    return true;
}

/* "21" or "7-22". */
static bool read_range(vbi_reader *reader, char *text) {
    const char *from = io_next_field(&text, "-");
    int64_t first = 0;
    int64_t last = 0;
    return io_parse_signed(from, 0, INT32_MAX, &first, reader->error) &&
           io_parse_signed(text ? text : from, 0, INT32_MAX, &last, reader->error) &&
           add_lines(reader, first, last);
}

static bool read_line_item(vbi_reader *reader, const cJSON *item, io_buffer *scratch) {
    reader->fault = item;
    if (!cJSON_IsString(item)) {
        int64_t line = 0;
        return vbi_read_integer(reader, item, INT32_MIN, INT32_MAX, &line)
                   ? add_lines(reader, line, line)
                   : io_fail(reader->error, "expected a line, or lines such as \"7-22,320-335\"");
    }
    io_buffer_clear(scratch);
    io_buffer_print(scratch, "%s", item->valuestring);
    char *rest = scratch->data;
    for (char *range; (range = io_next_field(&rest, ",;"));) {
        if (!read_range(reader, range)) {
            return false;
        }
    }
    return true;
}

bool vbi_read_lines(vbi_reader *reader, const cJSON *item) {
    io_buffer scratch = {0};
    const bool ok = read_each(reader, item, read_line_item, &scratch);
    io_buffer_free(&scratch);
    return ok && (reader->first_line != 0 || io_fail(reader->error, "the list has no lines"));
}
