/* Teletext pages as .tti text. */
#include "frontend/formats/vbi/entry.h"
#include "tests/fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    io_buffer packets = {0};
    char *text = io_copy(data, size);
    if (vbi_tti_parse("fuzz.tti", text, size, &packets, &(io_error){""})) {
        fuzz_require(packets.size > 0 && packets.size % 42 == 0);
    }
    io_buffer_free(&packets);
    free(text);
    return 0;
}
