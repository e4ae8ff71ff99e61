/* The readers of sample files and of .tbc.json. The first byte chooses the format and the rate. */
#include "frontend/formats/samples/samples.h"
#include "frontend/base/memory.h"
#include "frontend/formats/samples/format.h"
#include "frontend/formats/samples/tbc.h"
#include "tests/fuzz/fuzz.h"

#include <string.h>

enum { STORED_BYTES = 1 << 15 };

static void read_metadata(const uint8_t *bytes, size_t size) {
    FILE *stream = fmemopen((void *)bytes, size, "rb");
    tbc_layout layout;
    if (tbc_read_metadata(stream, &layout, &(io_error){""})) {
        uint64_t run = 0;
        const uint64_t sample = (uint64_t)size * 100003;
        fuzz_require(tbc_signal_samples(&layout, tbc_locate(&layout, sample, &run)) == sample);
        fuzz_require(run > 0);
    }
    fclose(stream);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (size < 2 || size > STORED_BYTES) {
        return 0;
    }
    /* Searching samples for sync takes a thousand times as long, so metadata goes alone. */
    if (data[1] == '{') {
        read_metadata(data + 1, size - 1);
        return 0;
    }
    /* Repeated, so that a short input has lines. */
    uint8_t *bytes = io_alloc(STORED_BYTES, 1);
    for (size_t i = 0; i < STORED_BYTES; i++) {
        bytes[i] = data[1 + i % (size - 1)];
    }

    const uint32_t rate = data[0] / 10U;
    const samples_request request = {.path = "input",
                                     .format = samples_format_names[data[0] % SAMPLE_FORMAT_COUNT],
                                     .rate_hz =
                                         rate == 0 ? 0 : SAMPLES_RATE_MIN_HZ + (rate - 1) * 3800000,
                                     .loops = size % 4 == 0};
    FILE *stream = fmemopen(bytes, STORED_BYTES, "rb");
    io_error error = {""};
    samples_input *input = samples_open_streams(&request, stream, NULL, &error);
    fuzz_require(input || strncmp(error.message, "input: ", 7) == 0);
    if (input) {
        ll_signal signal = {.size = sizeof signal};
        samples_attach(input, &signal);
        int16_t samples[256];
        fuzz_require(signal.samples(input, size, IO_COUNT(samples), samples, NULL) <=
                     IO_COUNT(samples));
        fuzz_require(samples_clocks(input) < LL_CLOCK_HZ && samples_ok(input, &error));
    }
    samples_close(input);
    fclose(stream);
    free(bytes);
    return 0;
}
