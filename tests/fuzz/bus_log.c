/* Bus logs. The first byte picks the format, or leaves it to be recognised. */
#include "frontend/formats/bus_log/bus_log.h"
#include "tests/fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (size == 0) {
        return 0;
    }
    bus_format format = data[0] < BUS_FORMAT_COUNT ? (bus_format)data[0] : BUS_FORMAT_COUNT;
    size_t skipped = format != BUS_FORMAT_COUNT;
    io_text *text = io_text_from_memory("log", data + skipped, size - skipped);
    io_error error;
    bus_log log;
    bool ok = bus_log_read(text, (bus_reading){format, size % 2 ? 1e6 : 0}, &log, &error);
    for (size_t i = 0; ok && i < log.entries.count; i++) {
        const bus_entry *entry = &log.entries.items[i];
        fuzz_require(!entry->has_bytes || entry->first_byte + entry->count <= log.bytes.size);
        fuzz_require(entry->action != BUS_MODIFY || entry->count == 3);
        fuzz_require((entry->action == BUS_STATE) == (log.format == BUS_DUMP));
    }
    bus_log_free(&log);
    io_text_close(text);
    return 0;
}
