/* Snapshots that pass the checksum: the bytes are edits to a good one, which then has to run. */
#include "tests/fuzz/starts.h"

#include <string.h>

enum { EDIT_BYTES = 6, EDITS_MAX = 8, RECORDS_MAX = 4096, CRC_BYTES = 4, LINE_CLOCKS = 1728 };

typedef struct record {
    size_t start, width, count; /* of its values */
} record;

static uint8_t snapshot[START_CAPACITY];

__attribute__((no_sanitize("address", "undefined"))) static void seal(size_t bytes) {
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

static size_t find_records(size_t bytes, record records[RECORDS_MAX]) {
    ll_snapshot_info info = {.size = sizeof info};
    fuzz_require(ll_snapshot_describe(snapshot, bytes, &info) == LL_OK);
    size_t count = 0;
    for (size_t at = (size_t)((const uint8_t *)info.attachment - snapshot);
         at + CRC_BYTES < bytes && count < RECORDS_MAX; count++) {
        const uint8_t *shape = snapshot + at + 1 + snapshot[at];
        records[count] =
            (record){(size_t)(shape + 5 - snapshot), shape[0], shape[1] | (size_t)shape[2] << 8};
        at = records[count].start + records[count].width * records[count].count;
    }
    fuzz_require(count != 0);
    return count;
}

/* Sets one value of a record, or all: to a number of any magnitude, or to just under its negative.
 * Now and then it hits the header or the record's name and shape instead. */
static void edit(const record *target, const uint8_t *how) {
    if (how[3] >= 0xF8) {
        snapshot[how[3] % 2 == 0 ? how[0] : target->start - 1 - how[0] % 16] = how[1];
        return;
    }
    const unsigned bits = 8 * (unsigned)target->width;
    const uint64_t number = how[3] & 1 ? (UINT64_C(1) << how[2] % bits) - how[1] % 2
                                       : (uint64_t)how[1] << (how[2] & 0x80 ? how[2] % bits : 0);
    const uint64_t value = how[3] % 8 >= 6 ? ~number : number;
    for (size_t i = 0; i < target->count; i++) {
        const bool is_hit = how[3] & 8 || i == how[0] % target->count;
        for (size_t byte = 0; is_hit && byte < target->width; byte++) {
            snapshot[target->start + i * target->width + byte] = (uint8_t)(value >> 8 * byte);
        }
    }
}

/* Leaves the board with every edit that it accepts. */
static void restore_edited(ll_board *board, const fuzz_start *start, const uint8_t *edits,
                           size_t count) {
    static record records[RECORDS_MAX];
    static uint8_t accepted[START_CAPACITY];
    memcpy(snapshot, start->snapshot, start->bytes);
    fuzz_require(ll_snapshot_restore(board, snapshot, start->bytes) == LL_OK);
    const size_t record_count = find_records(start->bytes, records);
    for (size_t i = 0; i < count && i < EDITS_MAX; i++, edits += EDIT_BYTES) {
        memcpy(accepted, snapshot, start->bytes);
        edit(&records[(edits[0] | (size_t)edits[1] << 8) % record_count], edits + 2);
        seal(start->bytes);
        if (ll_snapshot_restore(board, snapshot, start->bytes) != LL_OK) {
            memcpy(snapshot, accepted, start->bytes);
        }
    }
}

static void look(void *user, const ll_span *span) {
    (void)user;
    fuzz_require(span->place.line_clock + span->clocks <= span->line_clocks);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (size < 2) {
        return 0;
    }
    const fuzz_start *start = fuzz_start_choose(data[0]);
    ll_chip *chip = fuzz_start_chip(start);
    ll_board *board = ll_chip_board(chip);
    fuzz_require(ll_snapshot_restore(board, data, size) != LL_OK);
    restore_edited(board, start, data + 2, (size - 2) / EDIT_BYTES);

    uint8_t values[2];
    int16_t wave[LL_LINE_CLOCKS_MAX];
    (void)ll_tap_add(chip, 1, LL_TAP_PINS, look, NULL);
    (void)ll_input_waveform(chip, 1, wave);
    (void)ll_channel_status(chip, 1, &(ll_status){.size = sizeof(ll_status)});
    ll_board_run(board, 2 * LINE_CLOCKS);
    ll_tap_remove(chip, 1, look, NULL);
    (void)ll_tap_add(chip, 1, LL_TAP_BYTES, look, NULL);
    (void)ll_i2c_configure(board, 400000, false);
    (void)ll_i2c_read(board, ll_chip_address(chip), data[1], values, sizeof values);
    /* Into the picture, and sometimes into the next field. */
    ll_board_run(board, (data[0] >= 0xF8 ? 330 : 14) * (uint64_t)LINE_CLOCKS);
    for (unsigned address = 0; address < 256; address++) {
        (void)ll_peek(chip, 1, (uint8_t)address);
    }
    ll_board_review(board);
    ll_board_free(board);
    return 0;
}
