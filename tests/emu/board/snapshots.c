/* The snapshot container. tests/properties shows that a restored board goes on bit for bit. */
#include "tests/emu/board/fixture.h"

#include <linelock/snapshot.h>
#include <string.h>

enum { CAPACITY = 65536 };

static uint8_t snapshot[CAPACITY];

static size_t save(fixture r) {
    const size_t bytes = ll_snapshot_save(r.board, "note", 4, snapshot, sizeof snapshot);
    ck_assert_uint_le(bytes, sizeof snapshot);
    return bytes;
}

/* CRC-32, bit by bit as ISO 3309 defines it. */
static void seal(size_t bytes) {
    uint32_t crc = UINT32_MAX;
    for (size_t bit = 0; bit < 8 * (bytes - 4); bit++) {
        crc = crc >> 1 ^ ((crc ^ (uint32_t)snapshot[bit / 8] >> bit % 8) & 1 ? 0xEDB88320 : 0);
    }
    for (size_t i = 0; i < 4; i++) {
        snapshot[bytes - 4 + i] = (uint8_t)(~crc >> 8 * i);
    }
}

static uint8_t *find_record(size_t bytes, const char *name) {
    for (size_t i = 0; i + strlen(name) < bytes; i++) {
        if (memcmp(snapshot + i, name, strlen(name)) == 0) {
            return snapshot + i;
        }
    }
    ck_abort_msg("there is no record %s", name);
    return snapshot;
}

/* As a release that did not have that record yet would have saved it. */
static size_t save_without(fixture r, const char *name, size_t value_bytes) {
    size_t bytes = save(r);
    uint8_t *record = find_record(bytes, name) - 1;
    const size_t record_bytes = 1 + strlen(name) + 5 + value_bytes;
    bytes -= record_bytes;
    memmove(record, record + record_bytes, bytes - (size_t)(record - snapshot));
    seal(bytes);
    return bytes;
}

TEST(a_snapshot_describes_its_board) {
    const fixture r = fixture_new("tvp5150a", NULL);
    ck_assert_ptr_nonnull(ll_board_add(r.board, ll_model_find("tvp5031"), 0x5D));
    ll_board_run(r.board, 1234);
    (void)ll_tick(r.chip, LL_PINS_IDLE);
    (void)ll_tick(r.chip, LL_PINS_IDLE);
    const size_t bytes = save(r);
    seal(bytes);
    ll_snapshot_info info = {.size = sizeof info};
    ck_assert_int_eq(ll_snapshot_describe(snapshot, bytes, &info), LL_OK);
    ck_assert(info.format == LL_SNAPSHOT_FORMAT && info.clock == 1236 && info.chip_count == 2);
    ck_assert_str_eq(info.models[1], "tvp5031");
    ck_assert_uint_eq(info.addresses[1], 0x5D);
    ck_assert_uint_eq(info.attachment_bytes, 4);
    ck_assert_bytes_eq(info.attachment, "note", 4);
    const fixture other = fixture_new("tvp5150a", NULL);
    ck_assert_int_eq(ll_snapshot_restore(other.board, snapshot, bytes), LL_SNAPSHOT_OTHER_BOARD);
    ll_board_free(other.board);
    ll_board_free(r.board);
}
END_TEST

TEST(damage_is_refused_and_leaves_the_board_alone) {
    const fixture r = fixture_new("tvp5150am1", &(ll_signal){.standard = LL_PAL});
    const size_t bytes = save(r);
    fixture_write(r, 0x09, 0x33);
    for (size_t cut = 0; cut < bytes; cut += 1 + cut / 8) {
        ck_assert_int_eq(ll_snapshot_restore(r.board, snapshot, cut),
                         cut < 8 ? LL_NOT_A_SNAPSHOT : LL_SNAPSHOT_DAMAGED);
    }
    for (size_t at = 12; at < bytes; at += 37) {
        snapshot[at] ^= 4;
        ck_assert_int_eq(ll_snapshot_restore(r.board, snapshot, bytes), LL_SNAPSHOT_DAMAGED);
        snapshot[at] ^= 4;
    }
    snapshot[8] = LL_SNAPSHOT_FORMAT + 1;
    ck_assert_int_eq(ll_snapshot_restore(r.board, snapshot, bytes), LL_SNAPSHOT_NEWER);
    ck_assert_uint_eq(ll_peek(r.chip, 1, 0x09), 0x33);
    snapshot[8] = LL_SNAPSHOT_FORMAT;
    ck_assert_int_eq(ll_snapshot_restore(r.board, snapshot, bytes), LL_OK);
    ck_assert_uint_eq(ll_peek(r.chip, 1, 0x09), 0x80);
    ll_board_free(r.board);
}
END_TEST

TEST(a_good_checksum_does_not_excuse_a_bad_value_or_an_unknown_record) {
    const fixture r = fixture_new("tvp5150am1", NULL);
    const size_t bytes = save(r);
    uint8_t *record = find_record(bytes, "bus0/pulses");
    record[strlen("bus0/pulses") + 5] = 10;
    seal(bytes);
    ck_assert_int_eq(ll_snapshot_restore(r.board, snapshot, bytes), LL_SNAPSHOT_DAMAGED);
    (void)save(r);
    record[5] = 'q';
    seal(bytes);
    ck_assert_int_eq(ll_snapshot_restore(r.board, snapshot, bytes), LL_SNAPSHOT_DAMAGED);
    ll_board_free(r.board);
}
END_TEST

TEST(a_member_that_an_older_snapshot_lacks_restores_as_zero) {
    const fixture r = fixture_new("tvp5150am1", NULL);
    ck_assert_int_eq(ll_i2c_write(r.board, 0x5C, 0x80, NULL, 0), LL_OK);
    const size_t bytes = save_without(r, "chip0/subaddress", 1);
    ck_assert_int_eq(ll_snapshot_restore(r.board, snapshot, bytes), LL_OK);
    uint8_t values[2];
    ck_assert_int_eq(ll_i2c_transfer(r.board, 0x5C, NULL, 0, values, 2), LL_OK);
    ck_assert_bytes_eq(values, "\x00\x15", 2);
    ll_board_free(r.board);
}
END_TEST

TEST(a_parameter_that_an_older_snapshot_lacks_takes_its_default) {
    const fixture r = fixture_new("tvp5150am1", &(ll_signal){.standard = LL_PAL});
    ck_assert_int_eq(ll_set_parameter(r.chip, "horizontal-lock-lines", 10000), LL_OK);
    const size_t bytes = save_without(r, "chip0/horizontal-lock-lines", 4);
    ck_assert_int_eq(ll_snapshot_restore(r.board, snapshot, bytes), LL_OK);
    ll_board_run(r.board, UINT64_C(90) * 1728);
    ck_assert(!fixture_status(r).horizontal_lock);
    fixture_lock(r);
    ll_board_free(r.board);
}
END_TEST

TEST(a_connector_that_was_empty_keeps_nothing_of_a_later_signal) {
    const fixture r = fixture_new("tvp5150am1", NULL);
    const size_t bytes = save(r);
    ck_assert_int_eq(ll_connect(r.chip, LL_ALL, LL_ALL, &(ll_signal){.size = sizeof(ll_signal)}),
                     LL_OK);
    fixture_lock(r);
    ck_assert_int_eq(ll_snapshot_restore(r.board, snapshot, bytes), LL_OK);
    ck_assert_uint_eq(fixture_status(r).signal_frame, 0);
    ll_board_free(r.board);
}
END_TEST
