/* Lists of bytes or words: spelled out, generated, or expected under a mask. */
#include "frontend/engine/vector/parser.h"

#include "frontend/base/number.h"

#include <string.h>

#define SEPARATORS " \t\n\r,;:{}"

typedef struct value_list {
    parser *p;
    unsigned all_bits;
    bool takes_any; /* "XX" */
    IO_ARRAY(uint16_t) items;
    IO_ARRAY(uint16_t) masks;
} value_list;

static void add(value_list *list, const cJSON *node, unsigned value, unsigned mask) {
    if (list->items.count == LIMIT_STEP_VALUES) {
        parse_fail(list->p, node, "more than %d values in one step", LIMIT_STEP_VALUES);
        return;
    }
    *IO_PUSH(&list->items) = (uint16_t)value;
    *IO_PUSH(&list->masks) = (uint16_t)mask;
}

/* "0b1101" is binary to some, and hex to others. Files have always been read as hex, and still are.
 */
static void refuse_binary(parser *p, const cJSON *node, const char *token) {
    const bool is_typed = json_locate(p->source.document, node).line == 0;
    (is_typed ? parse_fail : parse_warn)(p, node,
                                         "\"%.20s\" may be binary, or hex that begins with 0B: "
                                         "write %02lX for the first, or 0B%.20s for the second",
                                         token, strtoul(token + 2, NULL, 2), token + 2);
}

/* One word, or one byte, or bytes run together as in "942C". */
static void add_token(value_list *list, const cJSON *node, const char *token) {
    parser *p = list->p;
    size_t length = strlen(token);
    if (length > 3 && strncmp(token, "0b", 2) == 0 && strspn(token + 2, "01") == length - 2) {
        refuse_binary(p, node, token);
    }
    if (length >= 2 && length <= 4 && strspn(token, "xX") == length) {
        if (!list->takes_any) {
            parse_fail(p, node, "\"%s\" stands for any value, and only in an expectation", token);
        }
        add(list, node, 0, 0);
    } else if (list->all_bits > UINT8_MAX) {
        uint64_t word = 0;
        if (!io_parse_hex(token, list->all_bits, &word, p->error)) {
            parse_blame(p, node);
        }
        add(list, node, (unsigned)word, list->all_bits);
    } else {
        io_buffer bytes = {0};
        if (!io_parse_bytes(token, &bytes, p->error)) {
            parse_blame(p, node);
        }
        for (size_t i = 0; i < bytes.size && !p->failed; i++) {
            add(list, node, (uint8_t)bytes.data[i], list->all_bits);
        }
        io_buffer_free(&bytes);
    }
}

static void add_text(value_list *list, const cJSON *node, const char *text) {
    char *copy = io_copy_text(text), *rest = NULL;
    for (char *token = strtok_r(copy, SEPARATORS, &rest); token && !list->p->failed;
         token = strtok_r(NULL, SEPARATORS, &rest)) {
        add_token(list, node, token);
    }
    free(copy);
}

static void add_plain(value_list *list, const cJSON *node) {
    if (cJSON_IsString(node)) {
        add_text(list, node, parse_text(list->p, node, ""));
    } else {
        add(list, node, parse_hex(list->p, node, list->all_bits, 0), list->all_bits);
    }
}

static void add_spelled(value_list *list, const cJSON *node) {
    if (!cJSON_IsArray(node)) {
        add_plain(list, node);
        return;
    }
    parse_list(list->p, node);
    for (const cJSON *item = node->child; item && !list->p->failed; item = item->next) {
        add_plain(list, item);
    }
}

static void add_generated(value_list *list, const cJSON *node) {
    parser *p = list->p;
    if (!parse_object(p, node, KEYS("count", "fill", "from", "seed"), NULL)) {
        return;
    }
    size_t count = (size_t)parse_integer(p, parse_need(p, node, "count"), 1, LIMIT_STEP_VALUES, 0);
    if (cJSON_GetArraySize(node) != 2) {
        parse_fail(p, node, "\"count\" goes with one of \"fill\", \"from\" and \"seed\"");
    }
    const cJSON *fill = json_member(node, "fill"), *from = json_member(node, "from");
    if (fill) {
        add_spelled(list, fill);
    }
    size_t period = list->items.count;
    if (fill && (period == 0 || period > count)) {
        parse_fail(p, fill, "\"fill\" must have 1 to %zu values", count);
    }
    unsigned first = parse_hex(p, from, list->all_bits, 0);
    uint32_t state = (uint32_t)parse_integer(p, json_member(node, "seed"), 0, UINT32_MAX, 0);
    for (size_t i = period; i < count && !p->failed; i++) {
        state = state * 1664525U + 1013904223U;
        if (period > 0) {
            add(list, node, list->items.items[i - period], list->masks.items[i - period]);
        } else {
            add(list, node, (from ? first + (unsigned)i : state >> 16) & list->all_bits,
                list->all_bits);
        }
    }
}

static value_list read_list(parser *p, const cJSON *node, unsigned bits, bool takes_any) {
    value_list list = {.p = p, .all_bits = (1U << bits) - 1, .takes_any = takes_any};
    if (cJSON_IsObject(node)) {
        add_generated(&list, node);
    } else if (node && !p->failed) {
        add_spelled(&list, node);
    }
    return list;
}

static vec_values keep(value_list *list) {
    size_t bytes = list->items.count * sizeof(uint16_t);
    vec_values values = {list->items.count, parse_keep(list->p, list->items.items, bytes), NULL};
    if (list->takes_any) {
        values.masks = parse_keep(list->p, list->masks.items, bytes);
    }
    free(list->items.items);
    free(list->masks.items);
    return values;
}

vec_values parse_data(parser *p, const cJSON *node, unsigned bits) {
    value_list list = read_list(p, node, bits, false);
    return keep(&list);
}

vec_values parse_data_text(parser *p, const cJSON *node, const char *text, unsigned bits) {
    value_list list = read_list(p, NULL, bits, false);
    add_text(&list, node, text);
    return keep(&list);
}

vec_values parse_masked(parser *p, const cJSON *node, const cJSON *mask, unsigned bits) {
    value_list list = read_list(p, node, bits, true);
    size_t count = list.items.count;
    if (node && count == 0) {
        parse_fail(p, node, "there is nothing in this expectation");
    }
    vec_values masks = parse_data(p, mask, bits);
    if (mask && node && masks.count != 1 && masks.count != count) {
        parse_fail(p, mask, "give one mask for all the values, or one for each (%zu), not %zu",
                   count, masks.count);
    }
    for (size_t i = 0; mask && i < count && !p->failed; i++) {
        list.masks.items[i] &= masks.items[masks.count == 1 ? 0 : i];
    }
    return keep(&list);
}

vec_values parse_expected(parser *p, const cJSON *node, const cJSON *mask, unsigned bits) {
    const vec_values values = parse_masked(p, node, mask, bits);
    if (mask && !node) {
        parse_warn(p, mask, "this mask is ignored: nothing is expected");
    }
    unsigned compared = 0;
    for (size_t i = 0; i < values.count; i++) {
        compared |= values.masks[i];
    }
    if (node && !compared) {
        parse_warn(p, node, "this cannot fail: no bit is compared");
    }
    for (size_t i = 0; i < values.count; i++) {
        if (values.items[i] & ~values.masks[i]) {
            parse_warn(p, node, "bits %02Xh of %02Xh are ignored: they are outside the mask",
                       values.items[i] & ~values.masks[i], values.items[i]);
            break;
        }
    }
    return values;
}
