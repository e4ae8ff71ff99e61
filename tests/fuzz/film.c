/* Y4M films. */
#include "frontend/formats/film/y4m.h"
#include "tests/fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static uint8_t planes[2 * 720 * 576];
    FILE *stream = size ? fmemopen((void *)data, size, "r") : NULL;
    if (!stream) {
        return 0;
    }
    io_error error;
    y4m_reader *reader = y4m_open(stream, "fuzz.y4m", size % 2 ? 525 : 625, &error);
    if (reader && y4m_skip(reader, &error) == Y4M_FRAME) {
        fuzz_require(y4m_rewind(reader, &error));
        fuzz_require(y4m_read(reader, planes, &error) == Y4M_FRAME);
    }
    if (reader && y4m_rewind(reader, &error)) {
        y4m_read(reader, planes, &error);
    }
    y4m_close(reader);
    fclose(stream);
    return 0;
}
