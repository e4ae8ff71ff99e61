#include "frontend/engine/test/suite.h"

#include "frontend/base/utf8.h"
#include "frontend/platform/output.h"

#include <inttypes.h>
#include <string.h>

static void print_lines(const char *text, const char *indent, FILE *stream) {
    while (*text) {
        size_t length = strcspn(text, "\n");
        fprintf(stream, "%s%.*s\n", indent, (int)length, text);
        text += length + (text[length] == '\n');
    }
}

void suite_add_assumption(suite *results, const ll_assumption *assumption) {
    for (size_t i = 0; i < results->assumptions.count; i++) {
        if (strcmp(results->assumptions.items[i].name, assumption->name) == 0) {
            return;
        }
    }
    *IO_PUSH(&results->assumptions) = *assumption;
}

/* ---- For people ---- */

void suite_print_case(const suite_case *result, FILE *stream) {
    static const char *const words[] = {"ok  ", "FAIL", "BAD "};
    fprintf(stream, "%s  %s: %s\n", words[result->status], result->path, result->name);
    if (result->status == STATUS_FAILED) {
        print_lines(result->problems, "      ", stream);
    }
    print_lines(result->assumptions, "      assumes ", stream);
}

void suite_print_total(const suite *results, FILE *stream) {
    for (size_t i = 0; i < results->assumptions.count; i++) {
        fprintf(stream, "%s  %s: %s\n", i ? "" : "Assumptions\n",
                results->assumptions.items[i].name, results->assumptions.items[i].text);
    }
    fprintf(stream, "%zu passed, %zu failed", results->counts[STATUS_OK],
            results->counts[STATUS_FAILED]);
    if (results->counts[STATUS_BAD_INPUT]) {
        fprintf(stream, ", %zu could not be run", results->counts[STATUS_BAD_INPUT]);
    }
    fputs(".\n", stream);
}

/* ---- TAP ---- */

/* A '#' would begin a directive, such as SKIP. */
static void print_tap_text(const char *text, FILE *stream) {
    for (; *text; text++) {
        if (*text == '#' || *text == '\\') {
            fputc('\\', stream);
        }
        fputc((unsigned char)*text < ' ' ? ' ' : *text, stream);
    }
}

void suite_print_tap_case(const suite_case *result, size_t number, FILE *stream) {
    fprintf(stream, "%s %zu - ", result->status == STATUS_OK ? "ok" : "not ok", number);
    print_tap_text(result->path, stream);
    fputs(": ", stream);
    print_tap_text(result->name, stream);
    fputc('\n', stream);
    print_lines(result->problems, "# ", stream);
    print_lines(result->assumptions, "# assumes ", stream);
}

/* ---- JUnit ---- */

/* The length of a UTF-8 character that XML allows, or 0. */
static size_t xml_character_bytes(const char *text) {
    uint32_t code;
    const size_t length = io_utf8_character(text, &code);
    const bool is_control = code < ' ' && code != '\t' && code != '\n';
    return is_control || code == 0xFFFE || code == 0xFFFF ? 0 : length;
}

static void print_xml(FILE *stream, const char *before, const char *text, const char *after) {
    fputs(before, stream);
    while (*text) {
        size_t length = xml_character_bytes(text);
        if (length == 0) {
            fputc('?', stream);
        } else if (strchr("<>&\"'", *text)) {
            fprintf(stream, "&#%d;", *text);
        } else {
            fwrite(text, 1, length, stream);
        }
        text += length ? length : 1;
    }
    fputs(after, stream);
}

static void print_junit_case(const suite_case *result, FILE *stream) {
    print_xml(stream, "    <testcase classname=\"", result->path, "\"");
    print_xml(stream, " name=\"", result->name, "\"");
    fprintf(stream, " time=\"%.3f\">", result->seconds);
    if (result->status == STATUS_FAILED) {
        print_xml(stream, "<failure message=\"an expectation failed\">", result->problems,
                  "</failure>");
    }
    if (result->status == STATUS_BAD_INPUT) {
        print_xml(stream, "<error message=\"bad input\">", result->problems, "</error>");
    }
    if (*result->assumptions) {
        print_xml(stream, "<system-out>Assumes ", result->assumptions, "</system-out>");
    }
    fputs("</testcase>\n", stream);
}

bool suite_write_junit(const suite *results, const char *path, io_error *error) {
    io_output *output = io_output_open(path, error);
    if (!output) {
        return false;
    }
    FILE *stream = io_output_stream(output);
    fprintf(stream,
            "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n"
            "  <testsuite name=\"linelock\" tests=\"%zu\" failures=\"%zu\" errors=\"%zu\">\n",
            results->cases.count, results->counts[STATUS_FAILED],
            results->counts[STATUS_BAD_INPUT]);
    for (size_t i = 0; i < results->cases.count; i++) {
        print_junit_case(&results->cases.items[i], stream);
    }
    fputs("  </testsuite>\n</testsuites>\n", stream);
    return io_output_finish(output, error);
}

/* ---- Recording hashes ---- */

static size_t hash_offset(const taken_hash *hash) {
    return json_locate(hash->step->origin.document, hash->step->check->hash.node).offset;
}

static int by_offset(const void *a, const void *b) {
    return (hash_offset(a) > hash_offset(b)) - (hash_offset(a) < hash_offset(b));
}

static bool refuse_hash(const taken_hash *hash, const char *why, io_error *error) {
    io_error_set(error, "this hash cannot be recorded: %s", why);
    json_blame(hash->step->origin.document, hash->step->check->hash.node, error);
    return false;
}

static bool is_new(const taken_hash *hash) {
    const vec_check *check = hash->step->check;
    return !check->hash.recorded || check->hash.value != hash->value;
}

static bool can_record(const json_document *document, taken_hashes *hashes, io_error *error) {
    size_t kept = 0;
    for (const taken_hash *hash = hashes->items; hash < IO_END(hashes); hash++) {
        if (hash->step->origin.document == document) {
            hashes->items[kept++] = *hash;
        } else if (is_new(hash)) {
            return refuse_hash(hash, "it is in an included file", error);
        }
    }
    hashes->count = kept;
    qsort(hashes->items, kept, sizeof(taken_hash), by_offset);
    for (const taken_hash *hash = hashes->items + 1; hash < hashes->items + kept; hash++) {
        if (by_offset(hash - 1, hash) == 0 && hash[-1].value != hash->value) {
            return refuse_hash(hash, "it is taken more than once, and differs", error);
        }
    }
    return true;
}

bool suite_record_hashes(const char *path, const json_document *document, taken_hashes *hashes,
                         size_t *changed, io_error *error) {
    if (hashes->count == 0) {
        return true;
    }
    if (!can_record(document, hashes, error)) {
        return false;
    }
    const char *old = json_text(document);
    io_buffer text = {0};
    size_t copied = 0;
    for (const taken_hash *hash = hashes->items; hash < IO_END(hashes); hash++) {
        size_t first = hash_offset(hash) + 1;
        if (first <= copied || !is_new(hash)) {
            continue;
        }
        io_buffer_add(&text, old + copied, first - copied);
        io_buffer_print(&text, "%016" PRIx64, hash->value);
        copied = first + strcspn(old + first, "\"");
        ++*changed;
    }
    io_buffer_print(&text, "%s", old + copied);
    bool done = copied == 0 || io_write_file(path, text.data, text.size, error);
    io_buffer_free(&text);
    return done;
}
