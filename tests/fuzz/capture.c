/* Captures in every format, through inspect, and the two halves of one through diff. */
#include "frontend/diff/compare.h"
#include "frontend/inspect/findings.h"
#include "tests/fuzz/fuzz.h"

static void inspect(FILE *file, capture_format format) {
    io_error error;
    capture *source = capture_from_stream("input", file, &(capture_options){format}, &error);
    if (!source) {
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
    inspect(files[0], (capture_format)(size % 4));
    if (size % 4 == CAPTURE_RAW) {
        diff(files[1], files[2]);
    }
    for (size_t i = 0; i < IO_COUNT(files); i++) {
        fclose(files[i]);
    }
    return 0;
}
