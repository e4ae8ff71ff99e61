#include "frontend/base/json_reader.h"

#include "frontend/base/limits.h"
#include "frontend/base/memory.h"
#include "frontend/base/text.h"
#include "frontend/base/words.h"

#include <ctype.h>
#include <limits.h>
#include <string.h>

/* cJSON keeps no positions, so a second pass over the text notes one for each node. */
typedef struct entry {
    const cJSON *node, *parent;
    uint32_t offset;       /* of the value */
    uint32_t line, column; /* of its key, if it has one */
} entry;

struct json_document {
    char *name, *text;
    cJSON *root;
    IO_ARRAY(entry) entries; /* sorted by node */
};

static bool fail_at(const json_document *document, size_t offset, const char *cause,
                    io_error *error) {
    size_t line, column;
    io_text_locate(document->text, offset, &line, &column);
    return io_fail(error, "%s:%zu:%zu: %s", document->name, line, column, cause);
}

static bool refuse_size(const json_document *document, size_t offset, const char *what, int limit,
                        io_error *error) {
    fail_at(document, offset, what, error);
    io_error_append(error, " has more than the limit of %d values", limit);
    return false;
}

/* ---- Making plain JSON, with everything left in its place ---- */

/* From an opening quote to the closing one, or to where the line ends without it. */
static size_t string_end(const char *text, size_t at) {
    for (at++; text[at] && text[at] != '"' && text[at] != '\n'; at++) {
        if (text[at] == '\\' && text[at + 1]) {
            at++;
        }
    }
    return at;
}

/* The length of the comment that begins here: 0 for none, SIZE_MAX if it never ends. */
static size_t comment_length(const char *text) {
    if (text[0] != '/') {
        return 0;
    }
    if (text[1] == '/') {
        return strcspn(text, "\n");
    }
    if (text[1] != '*') {
        return 0;
    }
    for (size_t at = 2; text[at]; at++) {
        if (text[at] == '*' && text[at + 1] == '/') {
            return at + 2;
        }
    }
    return SIZE_MAX;
}

static bool make_plain(const json_document *document, char *text, io_error *error) {
    size_t opened[LIMIT_NESTING], items[LIMIT_NESTING], depth = 0, last = 0, values = 0;
    for (size_t at = 0; text[at]; at++) {
        size_t comment = comment_length(text + at);
        if (comment == SIZE_MAX) {
            return fail_at(document, at, "this comment never ends", error);
        }
        memset(text + at, ' ', comment);
        if (isspace((unsigned char)text[at])) {
            continue;
        }
        if (text[at] == '"') {
            size_t end = string_end(text, at);
            if (text[end] != '"') {
                return fail_at(document, at, "this string has no closing quote", error);
            }
            at = end;
        } else if (text[at] == '{' || text[at] == '[') {
            if (depth == LIMIT_NESTING) {
                fail_at(document, at, "nested too deeply", error);
                io_error_append(error, ": the limit is %d levels", LIMIT_NESTING);
                return false;
            }
            items[depth] = 0;
            opened[depth++] = at;
            values++;
        } else if (text[at] == ',' && depth > 0) {
            /* A value takes some 140 bytes once it is read, so they are counted first. */
            if (++items[depth - 1] > LIMIT_JSON_ITEMS) {
                return refuse_size(document, opened[depth - 1], "this", LIMIT_JSON_ITEMS, error);
            }
            values++;
        } else if (text[at] == '}' || text[at] == ']') {
            if (text[last] == ',') {
                text[last] = ' ';
            }
            if (depth == 0 || text[opened[--depth]] != (text[at] == '}' ? '{' : '[')) {
                return fail_at(document, at, "this bracket does not match the last open one",
                               error);
            }
        }
        if (values > LIMIT_JSON_VALUES) {
            return refuse_size(document, at, "by here the file", LIMIT_JSON_VALUES, error);
        }
        last = at;
    }
    return depth == 0 ||
           fail_at(document, opened[depth - 1], "this bracket is never closed", error);
}

static const char *syntax_hint(const char *text, size_t at) {
    if (text[strspn(text, " \t\n")] == '\0') {
        return "the file is empty";
    }
    if (at > 0 && isdigit((unsigned char)text[at - 1]) && isalpha((unsigned char)text[at])) {
        return "not valid JSON: a hex number goes in quotes";
    }
    if (text[at] == '`') {
        return "not valid JSON: remove the code fence around it";
    }
    if ((unsigned char)text[at] > SCHAR_MAX) {
        return "not valid JSON: is this a curly quote, or is the file not in UTF-8?";
    }
    if (text[at] == '\'' || (at > 0 && text[at - 1] == '\'')) {
        return "not valid JSON: strings take double quotes";
    }
    if (text[at] == '"' || text[at] == '{' || text[at] == '[') {
        return "not valid JSON: is a comma or a colon missing before this?";
    }
    if (isalpha((unsigned char)text[at])) {
        return "not valid JSON: are quotes missing?";
    }
    return "not valid JSON";
}

/* ---- Places ---- */

typedef struct scanner {
    const char *plain, *text;
    size_t at, counted;
    uint32_t line, column;
} scanner;

static void skip_punctuation(scanner *scan) {
    for (char c; (c = scan->plain[scan->at]) && ((unsigned char)c <= ' ' || strchr(",:]}", c));) {
        scan->at++;
    }
}

static void skip_token(scanner *scan) {
    const char *token = scan->plain + scan->at;
    if (*token == '"') {
        scan->at = string_end(scan->plain, scan->at) + 1;
    } else if (*token == '{' || *token == '[') {
        scan->at++;
    } else {
        scan->at += strcspn(token, ",]}");
    }
}

static void count_columns(scanner *scan) {
    for (; scan->counted < scan->at; scan->counted++) {
        unsigned char c = (unsigned char)scan->text[scan->counted];
        if (c == '\n') {
            scan->line++;
            scan->column = 1;
        } else if ((c & 0xC0) != 0x80) {
            scan->column++;
        }
    }
}

static void index_tree(json_document *document, scanner *scan, const cJSON *node,
                       const cJSON *parent) {
    entry found = {.node = node, .parent = parent};
    if (scan) {
        skip_punctuation(scan);
        count_columns(scan);
        found.line = scan->line;
        found.column = scan->column;
        if (cJSON_IsObject(parent)) {
            skip_token(scan);
            skip_punctuation(scan);
        }
        found.offset = (uint32_t)scan->at;
        skip_token(scan);
    }
    *IO_PUSH(&document->entries) = found;
    for (const cJSON *child = node->child; child; child = child->next) {
        index_tree(document, scan, child, node);
    }
}

static int by_node(const void *a, const void *b) {
    uintptr_t left = (uintptr_t)((const entry *)a)->node;
    uintptr_t right = (uintptr_t)((const entry *)b)->node;
    return (left > right) - (left < right);
}

static void make_index(json_document *document, scanner *scan) {
    index_tree(document, scan, document->root, NULL);
    qsort(document->entries.items, document->entries.count, sizeof(entry), by_node);
}

static entry find(const json_document *document, const cJSON *node) {
    entry key = {.node = node};
    const entry *found =
        bsearch(&key, document->entries.items, document->entries.count, sizeof key, by_node);
    return found ? *found : key;
}

/* ---- Documents ---- */

static bool read_tree(json_document *document, char *plain, io_error *error) {
    if (!make_plain(document, plain, error)) {
        return false;
    }
    const char *end = plain;
    document->root = cJSON_ParseWithOpts(plain, &end, true);
    if (!document->root) {
        size_t at = (size_t)(end - plain);
        return fail_at(document, at, syntax_hint(plain, at), error);
    }
    make_index(document,
               &(scanner){.plain = plain, .text = document->text, .line = 1, .column = 1});
    return true;
}

json_document *json_parse(const char *name, char *text, io_error *error) {
    json_document *document = io_alloc(1, sizeof *document);
    document->name = io_copy_text(name);
    document->text = text;
    char *plain = io_copy_text(text);
    bool read = read_tree(document, plain, error);
    free(plain);
    if (read) {
        return document;
    }
    json_free(document);
    return NULL;
}

json_document *json_adopt(cJSON *root) {
    json_document *document = io_alloc(1, sizeof *document);
    document->name = io_copy_text("command line");
    document->text = io_copy_text("");
    document->root = root;
    make_index(document, NULL);
    return document;
}

void json_free(json_document *document) {
    if (!document) {
        return;
    }
    cJSON_Delete(document->root);
    free(document->entries.items);
    free(document->text);
    free(document->name);
    free(document);
}

const cJSON *json_root(const json_document *document) {
    return document->root;
}

const char *json_name(const json_document *document) {
    return document->name;
}

const char *json_text(const json_document *document) {
    return document->text;
}

json_place json_locate(const json_document *document, const cJSON *node) {
    entry found = find(document, node);
    return (json_place){found.offset, found.line, found.column};
}

static void add_path(const json_document *document, const cJSON *node, io_buffer *path) {
    const cJSON *parent = find(document, node).parent;
    if (!parent) {
        return;
    }
    add_path(document, parent, path);
    if (cJSON_IsObject(parent)) {
        io_buffer_print(path, "%s%.40s", path->size ? "." : "", node->string);
        return;
    }
    size_t index = 0;
    for (const cJSON *item = parent->child; item != node; item = item->next) {
        index++;
    }
    io_buffer_print(path, "[%zu]", index);
}

static bool has_key(const cJSON *node, const char *key) {
    return node && node->string && strcmp(node->string, key) == 0;
}

/* A flag gives a key of the vector, of an input or of a duration to run, or else a whole step. */
static const char *key_of_flag(const json_document *document, const cJSON *node) {
    for (const cJSON *parent; (parent = find(document, node).parent); node = parent) {
        if (has_key(parent, "steps")) {
            return node->child ? node->child->string : NULL;
        }
        if (parent == document->root || has_key(parent, "input") || has_key(parent, "run")) {
            return node->string;
        }
    }
    return NULL;
}

static void blame_flag(const json_document *document, const cJSON *node, io_error *error) {
    const char *key = key_of_flag(document, node);
    if (!key || io_find_word(key, (const char *const[]){"input", "run", "wait", NULL}) >= 0) {
        return;
    }
    io_error_prefix(error, "--%s",
                    strcmp(key, "writes") == 0       ? "write"
                    : strcmp(key, "parameters") == 0 ? "set"
                                                     : key);
}

void json_blame(const json_document *document, const cJSON *node, io_error *error) {
    entry found = find(document, node);
    if (!found.line) {
        blame_flag(document, node, error);
        return;
    }
    io_buffer path = {0};
    add_path(document, node, &path);
    if (path.size) {
        io_error_prefix(error, "%s", path.data);
    }
    io_error_prefix(error, "%s:%u:%u", document->name, found.line, found.column);
    io_buffer_free(&path);
}

const cJSON *json_member(const cJSON *object, const char *key) {
    if (!cJSON_IsObject(object)) {
        return NULL;
    }
    for (const cJSON *member = object->child; member; member = member->next) {
        if (io_same_word(member->string, key)) {
            return member;
        }
    }
    return NULL;
}
