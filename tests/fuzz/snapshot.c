/* Snapshots that pass the checksum: the bytes are edits to a good one, which then has to run. */
#include "tests/fuzz/fuzz.h"

#include <linelock/probe.h>
#include <linelock/snapshot.h>
#include <string.h>

enum { EDIT_BYTES = 4, CAPACITY = 1 << 18, RECORDS_MAX = 4096, CRC_BYTES = 4 };

static uint8_t snapshot[CAPACITY];

static void seal(size_t bytes) {
    static uint32_t table[256];
    for (uint32_t i = 0; i < 256 && table[255] == 0; i++) {
        table[i] = i;
        for (int bit = 0; bit < 8; bit++) {
            table[i] = table[i] >> 1 ^ (table[i] & 1U) * 0xEDB88320U;
        }
    }
    uint32_t crc = UINT32_MAX;
    for (size_t i = 0; i + CRC_BYTES < bytes; i++) {
        crc = crc >> 8 ^ table[(crc ^ snapshot[i]) & 0xFF];
    }
    for (size_t i = 0; i < CRC_BYTES; i++) {
        snapshot[bytes - CRC_BYTES + i] = (uint8_t)(~crc >> 8 * i);
    }
}

/* Most edits go to a record's values, since any other is refused at once. */
static void edit(size_t bytes, const uint8_t *edits, size_t count) {
    static size_t starts[RECORDS_MAX];
    static size_t lengths[RECORDS_MAX];
    ll_snapshot_info info = {.size = sizeof info};
    fuzz_require(ll_snapshot_describe(snapshot, bytes, &info) == LL_OK);
    size_t records = 0;
    for (size_t at = (size_t)((const uint8_t *)info.attachment - snapshot);
         at + CRC_BYTES < bytes && records < RECORDS_MAX; records++) {
        const uint8_t *shape = snapshot + at + 1 + snapshot[at];
        starts[records] = (size_t)(shape + 5 - snapshot);
        lengths[records] = shape[0] * (shape[1] | (size_t)shape[2] << 8);
        at = starts[records] + lengths[records];
    }
    fuzz_require(records != 0);
    for (const uint8_t *e = edits; e < edits + count * EDIT_BYTES; e += EDIT_BYTES) {
        const size_t record = (e[0] | (size_t)e[1] << 8) % records;
        const size_t scale = lengths[record] > 256 ? e[1] / 16U + 1 : 1;
        snapshot[e[1] == 0xFF ? e[2] : starts[record] + e[2] * scale % lengths[record]] = e[3];
    }
}

static void look(void *user, const ll_span *span) {
    (void)user;
    fuzz_require(span->place.line_clock + span->clocks <= span->line_clocks);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    const ll_model *model = size >= 1 ? ll_model_at(data[0] % 8U) : NULL;
    if (model == NULL) {
        return 0;
    }
    ll_board *board = ll_board_new();
    ll_chip *chip = ll_board_add(board, model, 0);
    fuzz_require(ll_snapshot_restore(board, data, size) != LL_OK);
    const ll_signal signal = {.size = sizeof signal, .path = (ll_signal_path)(data[0] >> 7)};
    (void)ll_connect(chip, 1, 1, &signal);
    (void)ll_i2c_transfer(board, ll_chip_address(chip), (const uint8_t[]){0x7F, 0x00}, 2, NULL, 0);
    (void)ll_i2c_transfer(board, ll_chip_address(chip), (const uint8_t[]){0x03, 0x0D}, 2, NULL, 0);
    const size_t bytes = ll_snapshot_save(board, NULL, 0, snapshot, sizeof snapshot);
    fuzz_require(bytes <= sizeof snapshot);
    edit(bytes, data + 1, (size - 1) / EDIT_BYTES);
    seal(bytes);
    if (ll_snapshot_restore(board, snapshot, bytes) == LL_OK) {
        uint8_t values[2];
        int16_t wave[LL_LINE_CLOCKS_MAX];
        (void)ll_tap_add(chip, 1, LL_TAP_PINS, look, NULL);
        (void)ll_input_waveform(chip, 1, wave);
        ll_board_run(board, 20000);
        (void)ll_i2c_configure(board, 400000, false);
        (void)ll_i2c_read(board, ll_chip_address(chip), 0xB0, values, sizeof values);
        for (unsigned address = 0; address < 256; address++) {
            (void)ll_peek(chip, 1, (uint8_t)address);
        }
        ll_board_review(board);
    }
    ll_board_free(board);
    return 0;
}
