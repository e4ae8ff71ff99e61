/* A function is a `(...)` at the top level with a `{` after it. Its head is declared before the
 * first function, inside copies of the #if lines that it stands in. */
#include "frontend/bridges/firmware/sketch.h"

#include "frontend/base/memory.h"
#include "frontend/base/text.h"
#include "frontend/platform/input.h"

#include <ctype.h>
#include <string.h>

typedef struct scanner {
    const char *first_function; /* or the #if that holds it; NULL until there is one */
    const char *outer_if;
    int braces, conditions;
    bool is_unpaired;     /* an #endif came with no #if */
    io_buffer head;       /* the top-level statement so far, without comments */
    const char *head_at;  /* where it begins */
    io_buffer prototypes; /* with the #if lines */
} scanner;

/* Past a comment, a string or a character that begins here; otherwise `at` itself. */
static const char *skip_literal(const char *at) {
    if (strncmp(at, "//", 2) == 0) {
        return at + strcspn(at, "\n");
    }
    if (strncmp(at, "/*", 2) == 0) {
        const char *end = strstr(at + 2, "*/");
        return end ? end + 2 : at + strlen(at);
    }
    if (strncmp(at, "R\"", 2) == 0) {
        char *closing = io_format(")%.*s\"", (int)strcspn(at + 2, "(\n"), at + 2);
        const char *end = strstr(at, closing);
        end = end ? end + strlen(closing) : at + strlen(at);
        free(closing);
        return end;
    }
    if (*at != '"' && *at != '\'') {
        return at;
    }
    const char *end = at + 1;
    while (*end && *end != *at && *end != '\n') {
        end += *end == '\\' && end[1] ? 2 : 1;
    }
    return end + (*end == *at);
}

static const char *take_directive(scanner *scan, const char *at) {
    const char *end = at, *word = at + 1 + strspn(at + 1, " \t");
    while (*end && *end != '\n') {
        const char *next = skip_literal(end);
        end = next != end ? next : end + (*end == '\\' && end[1] ? 2 : 1);
    }
    const bool opens = strncmp(word, "if", 2) == 0, closes = strncmp(word, "endif", 5) == 0;
    if (opens && scan->conditions++ == 0 && !scan->first_function) {
        scan->outer_if = at;
    }
    if (opens || closes || strncmp(word, "el", 2) == 0) {
        io_buffer_print(&scan->prototypes, "%.*s\n", (int)(end - at), at);
    }
    scan->is_unpaired |= closes && scan->conditions == 0;
    if (closes && --scan->conditions == 0 && !scan->first_function) {
        io_buffer_clear(&scan->prototypes);
    }
    return end;
}

/* Members, templates, macros and heads with default values cannot be declared again like this. */
static bool is_plain_function(const char *head) {
    const char *parenthesis = strchr(head, '('), *name = parenthesis;
    if (!parenthesis || strchr(head, '=') || strstr(head, "template") || strstr(head, "operator")) {
        return false;
    }
    while (name > head && name[-1] == ' ') {
        name--;
    }
    while (name > head && (isalnum((unsigned char)name[-1]) || name[-1] == '_')) {
        name--;
    }
    return name > head && name[-1] != ':';
}

static void end_head(scanner *scan, bool has_body) {
    io_buffer *head = &scan->head;
    while (head->size > 0 && head->data[head->size - 1] == ' ') {
        head->data[--head->size] = '\0';
    }
    if (has_body && head->size > 0 && head->data[head->size - 1] == ')' &&
        is_plain_function(head->data)) {
        io_buffer_print(&scan->prototypes, "%s;\n", head->data);
        if (!scan->first_function) {
            scan->first_function = scan->conditions > 0 ? scan->outer_if : scan->head_at;
        }
    }
    io_buffer_clear(head);
}

static void scan_text(scanner *scan, const char *at) {
    while (*at) {
        const char *next = *at == '#' ? take_directive(scan, at) : skip_literal(at);
        const bool is_blank =
            *at == '#' || (*at == '/' && next != at) || isspace((unsigned char)*at);
        next += next == at;
        if (*at == '{' || *at == '}' || *at == ';') {
            end_head(scan, *at == '{' && scan->braces == 0);
            scan->braces += (*at == '{') - (*at == '}');
        } else if (scan->braces == 0 && !(is_blank && scan->head.size == 0)) {
            scan->head_at = scan->head.size == 0 ? at : scan->head_at;
            io_buffer_add(&scan->head, is_blank ? " " : at, is_blank ? 1 : (size_t)(next - at));
        }
        at = next;
    }
}

static void print_place(FILE *to, const char *path, size_t line) {
    fprintf(to, "\n#line %zu \"", line);
    for (; *path; path++) {
        fprintf(to, *path == '"' || *path == '\\' ? "\\%c" : "%c", *path);
    }
    fputs("\"\n", to);
}

static void print_file(const scanner *scan, const char *path, const char *text, bool has_first,
                       FILE *to) {
    const size_t before = has_first ? (size_t)(scan->first_function - text) : 0;
    size_t line = 1;
    if (has_first) {
        print_place(to, path, line);
        for (size_t i = 0; i < before; i++) {
            line += text[i] == '\n';
        }
        fprintf(to, "%.*s\n%s", (int)before, text, scan->prototypes.data);
    }
    print_place(to, path, line);
    fputs(text + before, to);
}

io_status sketch_tool(const flag_set *arguments, const tool_console *console, io_error *error) {
    char **texts = io_alloc(arguments->operand_count, sizeof *texts);
    scanner scan = {0};
    size_t count = 0, file_of_first = 0;
    for (; count < arguments->operand_count; count++) {
        io_text *file = io_text_open(arguments->operands[count], error);
        texts[count] = file ? io_text_all(file, &(size_t){0}, error) : NULL;
        io_text_close(file);
        if (!texts[count]) {
            break;
        }
        file_of_first = scan.first_function ? file_of_first : count;
        scan_text(&scan, texts[count]);
        if (scan.conditions != 0 || scan.is_unpaired) {
            io_error_set(error, "%s: its #if and #endif lines do not pair up",
                         arguments->operands[count]);
            free(texts[count]);
            break;
        }
    }
    const bool are_read = count == arguments->operand_count;
    fputs(are_read ? "#include <Arduino.h>" : "", console->results);
    for (size_t i = 0; i < count; i++) {
        if (are_read) {
            print_file(&scan, arguments->operands[i], texts[i],
                       scan.first_function && i == file_of_first, console->results);
        }
        free(texts[i]);
    }
    free(texts);
    io_buffer_free(&scan.head);
    io_buffer_free(&scan.prototypes);
    return are_read ? STATUS_OK : STATUS_BAD_INPUT;
}
