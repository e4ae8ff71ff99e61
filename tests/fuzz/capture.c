/* Captures in every format. A few go on through inspect, and their two halves through diff: the
 * readers behind those take far longer to set up than a capture takes to parse. */
#include "frontend/engine/diff/compare.h"
#include "frontend/engine/inspect/findings.h"
#include "tests/fuzz/fuzz.h"

/* A dump may ask for any number of repeats, so only the start is read. */
static void parse(FILE *file, capture_format format) {
    enum { BLOCKS_MAX = 1000 };
    io_error error = {""};
    capture *source = capture_from_stream("input", file, &(capture_options){format}, &error);
    uint8_t bytes[100];
    size_t count = sizeof bytes;
    bool ok = source;
    for (int i = 0; ok && count == sizeof bytes && i < BLOCKS_MAX; i++) {
        ok = capture_read(source, bytes, sizeof bytes, &count, &error);
    }
    fuzz_require(ok ? count <= sizeof bytes : strlen(error.message) > 0);
    capture_close(source);
}

static void inspect(FILE *file, capture_format format) {
    io_error error;
    capture *source = capture_from_stream("input", file, &(capture_options){format}, &error);
    if (!source || !capture_narrow(source, 0, 1 << 18, &error)) {
        capture_close(source);
        return;
    }
    findings *found = findings_new(source, &(findings_options){.limit = 8, .lists_packets = true});
    if (findings_gather(found, &error)) {
        char *text = NULL;
        size_t size = 0;
        FILE *report = open_memstream(&text, &size);
        report_json(found, report);
        fflush(report);
        cJSON *json = cJSON_Parse(text);
        fuzz_require(json);
        cJSON_Delete(json);
        report_text(found, &(report_options){true, true, 8}, report);
        fclose(report);
        free(text);
    }
    findings_free(found);
}

static void diff(FILE *a, FILE *b) {
    const capture_options raw = {CAPTURE_RAW};
    io_error error;
    comparison result;
    capture *sources[2] = {capture_from_stream("a", a, &raw, &error),
                           capture_from_stream("b", b, &raw, &error)};
    compare_captures(sources, &(compare_options){.tolerance = 1, .limit = 8}, &result, &error);
    free(result.differences.items);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (size < 2) {
        return 0;
    }
    const size_t half = size / 2;
    FILE *files[] = {fmemopen((void *)data, size, "r"), fmemopen((void *)data, half, "r"),
                     fmemopen((void *)(data + half), size - half, "r")};
    if (size % 64 >= 60) {
        inspect(files[0], (capture_format)(size % 4));
        diff(files[1], files[2]);
    } else {
        parse(files[0], size % 2 ? CAPTURE_AUTO : (capture_format)(size / 2 % (CAPTURE_32_BE + 1)));
    }
    for (size_t i = 0; i < IO_COUNT(files); i++) {
        fclose(files[i]);
    }
    return 0;
}
