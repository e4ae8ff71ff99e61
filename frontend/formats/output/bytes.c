/* The data port as it is (.656), and as text for $readmemh (.hex). */
#include "frontend/formats/output/sink.h"

static void write_binary(output *out, const uint8_t *bytes, size_t count) {
    sink_write(out, bytes, count);
    out->count += count;
}

static void write_hex(output *out, const uint8_t *bytes, size_t count) {
    static const char digits[] = "0123456789abcdef";
    for (size_t i = 0; i < count; i++) {
        char *text = sink_room(out, 3);
        text[0] = digits[bytes[i] >> 4];
        text[1] = digits[bytes[i] & 15];
        text[2] = '\n';
        out->buffered += 3;
    }
    out->count += count;
}

static void take_span(output *out, const ll_span *span) {
    const output_stream stream = out->request.stream;
    if (!span->second_bytes || stream != OUTPUT_ANY) {
        const bool is_second = span->second_bytes && stream == OUTPUT_SCALED;
        out->kind->take_bytes(out, is_second ? span->second_bytes : span->bytes, span->clocks);
        return;
    }
    uint8_t both[2 * LL_LINE_CLOCKS_MAX];
    for (size_t i = 0; i < span->clocks; i++) {
        both[2 * i] = span->bytes[i];
        both[2 * i + 1] = span->second_bytes[i];
    }
    out->kind->take_bytes(out, both, 2 * span->clocks);
}

const sink_kind sink_656 = {"656", "bytes", .take_span = take_span, .take_bytes = write_binary};
const sink_kind sink_hex = {"hex", "bytes", .take_span = take_span, .take_bytes = write_hex};
