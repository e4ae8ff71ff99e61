/* The BT.656 reader. Lines are long and inputs short, so the input is a recipe for a stream. */
#include "frontend/base/memory.h"
#include "tests/fuzz/fuzz.h"

#include <linelock/stream.h>
#include <string.h>

enum { STREAM_BYTES_MAX = 6 << 20 };

typedef struct progress {
    uint64_t next_offset;
    unsigned stride, lines_in_field;
} progress;

static void on_line(void *user, const ll_stream_line *line) {
    progress *seen = user;
    fuzz_require(seen->next_offset == 0 || line->place.offset == seen->next_offset);
    fuzz_require(line->active_start + line->active_length == line->length);
    fuzz_require(line->place.line <= 625);
    seen->next_offset = line->place.offset + (uint64_t)line->length * seen->stride;
    seen->lines_in_field++;
    char text[100];
    for (size_t i = 0; i < line->packet_count; i++) {
        const ll_packet *packet = line->packets[i];
        fuzz_require(packet->start + packet->length <= line->length);
        ll_line_byte_text(line, packet->start + packet->length - 1, text, sizeof text);
    }
    if (line->packet_count > 0 || line->length != line->nominal_length) {
        uint8_t *roles = io_alloc(line->length + 1, 1);
        ll_line_roles(line, roles);
        ll_line_byte_text(line, line->sav.start, text, sizeof text);
        free(roles);
    }
}

static void on_field(void *user, const ll_stream_field *field) {
    progress *seen = user;
    fuzz_require(field->lines == seen->lines_in_field);
    seen->lines_in_field = 0;
}

static void on_fault(void *user, const ll_stream_fault *fault) {
    (void)user;
    fuzz_require(ll_stream_fault_id(fault->kind) && *fault->text);
}

static size_t put(uint8_t *stream, size_t count, const uint8_t *bytes, size_t length) {
    memmove(stream + count, bytes, length);
    return count + length;
}

/* Each step takes two bytes. */
static size_t cook(const uint8_t *data, size_t size, uint8_t *stream) {
    static const uint8_t codes[] = {0x80, 0x9D, 0xAB, 0xB6, 0xC7, 0xDA, 0xEC, 0xF1};
    static const size_t runs[] = {280, 268, 1440, 720, 1728, 1, 2, 4};
    size_t count = 0;
    for (size_t i = 0; i + 1 < size && count < STREAM_BYTES_MAX; i += 2) {
        const uint8_t value = data[i + 1];
        const size_t run = data[i] & 8 ? value : runs[value % 8];
        switch (data[i] % 8) {
        case 0:
            count = put(stream, count,
                        (const uint8_t[]){0xFF, 0, 0, data[i] & 8 ? value : codes[value % 8]}, 4);
            break;
        case 1:
            count = put(stream, count, (const uint8_t[]){0, 0xFF, 0xFF, value}, 4);
            break;
        case 2:
            memset(stream + count, data[i] & 16 ? 0 : 0x80, run);
            count += run;
            break;
        case 3: /* sound lines */
            for (unsigned line = 0; line < (data[i] & 8 ? value / 4U : 1); line++) {
                memset(stream + count, 0x10, 1728);
                put(stream, count, (const uint8_t[]){0xFF, 0, 0, codes[value % 4 * 2 + 1]}, 4);
                put(stream, count + 284, (const uint8_t[]){0xFF, 0, 0, codes[value % 4 * 2]}, 4);
                count += 1728;
            }
            break;
        case 4: /* all that again, now and then */
            if (data[i] == 4 && 2 * count < STREAM_BYTES_MAX && value < 16) {
                count = put(stream, count, stream, count);
            }
            break;
        default:
            stream[count++] = value;
        }
    }
    return count;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static uint8_t stream[STREAM_BYTES_MAX + (1 << 17)];
    if (size < 1) {
        return 0;
    }
    const size_t count = cook(data + 1, size - 1, stream);
    progress seen = {0};
    ll_reader_options options = {.size = sizeof options,
                                 .dialect = ll_dialect_at(data[0] % 8),
                                 .on_line = on_line,
                                 .on_field = on_field,
                                 .on_fault = on_fault,
                                 .user = &seen};
    if (data[0] >= 0xF0) {
        ll_wiring_find(stream, count < 20000 ? count : 20000, &options.wiring);
    }
    seen.stride = (options.wiring.repeats + 1U) * (options.wiring.interleaved ? 2 : 1);
    ll_reader *reader = ll_reader_new(&options);
    ll_reader_push(reader, stream, count);
    ll_reader_finish(reader);
    fuzz_require(seen.lines_in_field == 0);
    ll_reader_free(reader);
    return 0;
}
