/* The snapshot container: header, records, checksum. docs/snapshots.md describes it. */
#include "emu/board/board.h"
#include "emu/snapshot/records.h"

#include <linelock/snapshot.h>
#include <string.h>

/* The line ending shows up a copy that was made as text. */
static const uint8_t magic[] = {'L', 'L', 'S', 'N', 'A', 'P', '\r', '\n'};

enum { FORMAT_BYTES = 4, CLOCK_BYTES = 8, LENGTH_BYTES = 4, CRC_BYTES = 4 };

/* CRC-32 as in PNG and zlib, four bits at a time. */
static uint32_t crc32(const uint8_t *bytes, size_t count) {
    uint32_t table[16];
    for (uint32_t i = 0; i < LL_COUNT(table); i++) {
        table[i] = i;
        for (int bit = 0; bit < 4; bit++) {
            table[i] = table[i] >> 1 ^ (table[i] & 1U) * 0xEDB88320U;
        }
    }
    uint32_t crc = UINT32_MAX;
    for (size_t i = 0; i < count; i++) {
        crc ^= bytes[i];
        crc = crc >> 4 ^ table[crc & 15U];
        crc = crc >> 4 ^ table[crc & 15U];
    }
    return ~crc;
}

size_t ll_snapshot_save(const ll_board *board, const void *attachment, size_t attachment_bytes,
                        void *snapshot, size_t capacity) {
    ll_packer packer = {snapshot, snapshot ? capacity : 0, 0};
    ll_pack_bytes(&packer, magic, sizeof magic);
    ll_pack_integer(&packer, LL_SNAPSHOT_FORMAT, FORMAT_BYTES);
    ll_pack_integer(&packer, ll_board_clock(board), CLOCK_BYTES);
    ll_pack_integer(&packer, board->chip_count, 1);
    for (size_t i = 0; i < board->chip_count; i++) {
        const char *name = board->chips[i]->model->info.name;
        ll_pack_integer(&packer, board->chips[i]->wired_address, 1);
        ll_pack_bytes(&packer, name, strlen(name) + 1);
    }
    ll_pack_integer(&packer, attachment_bytes, LENGTH_BYTES);
    ll_pack_bytes(&packer, attachment, attachment_bytes);

    /* One listing serves both directions, so it takes no const; saving only reads. */
    ll_state state = {.mode = LL_STATE_SAVE, .packer = &packer};
    ll_board_state(&state, (ll_board *)board);
    if (packer.length + CRC_BYTES > packer.capacity) {
        return packer.length + CRC_BYTES;
    }
    ll_pack_integer(&packer, crc32(packer.bytes, packer.length), CRC_BYTES);
    return packer.length;
}

static bool read_header(ll_unpacker *in, ll_snapshot_info *info) {
    info->clock = ll_unpack_integer(in, CLOCK_BYTES);
    const size_t chip_count = (size_t)ll_unpack_integer(in, 1);
    if (chip_count > LL_CHIPS_MAX || info->clock > UINT64_C(1) << 61) {
        return false;
    }
    for (; info->chip_count < chip_count; info->chip_count++) {
        info->addresses[info->chip_count] = (uint8_t)ll_unpack_integer(in, 1);
        const uint8_t *name_end = memchr(in->next, '\0', (size_t)(in->end - in->next));
        if (!name_end) {
            return false;
        }
        info->models[info->chip_count] = (const char *)in->next;
        in->next = name_end + 1;
    }
    info->attachment_bytes = (size_t)ll_unpack_integer(in, LENGTH_BYTES);
    info->attachment = ll_unpack_bytes(in, info->attachment_bytes);
    return !in->overran;
}

/* Leaves `in` on the records. */
static ll_result open_snapshot(const uint8_t *snapshot, size_t bytes, ll_snapshot_info *info,
                               ll_unpacker *in) {
    if (!snapshot || bytes < sizeof magic || memcmp(snapshot, magic, sizeof magic) != 0) {
        return LL_NOT_A_SNAPSHOT;
    }
    if (bytes < sizeof magic + FORMAT_BYTES + CRC_BYTES) {
        return LL_SNAPSHOT_DAMAGED;
    }
    *in = (ll_unpacker){snapshot + sizeof magic, snapshot + bytes - CRC_BYTES, false};
    info->format = (unsigned)ll_unpack_integer(in, FORMAT_BYTES);
    if (info->format > LL_SNAPSHOT_FORMAT) {
        return LL_SNAPSHOT_NEWER;
    }
    ll_unpacker tail = {in->end, snapshot + bytes, false};
    const bool is_whole = info->format != 0 &&
                          ll_unpack_integer(&tail, CRC_BYTES) == crc32(snapshot, bytes - CRC_BYTES);
    return is_whole && read_header(in, info) ? LL_OK : LL_SNAPSHOT_DAMAGED;
}

ll_result ll_snapshot_describe(const void *snapshot, size_t bytes, ll_snapshot_info *info) {
    ll_snapshot_info ours = {0};
    ll_unpacker records;
    const ll_result result = open_snapshot(snapshot, bytes, &ours, &records);
    return ll_struct_export(info, &ours, sizeof ours) ? result : LL_BAD_ARGUMENT;
}

static bool is_same_board(const ll_board *board, const ll_snapshot_info *info) {
    for (size_t i = 0; i < board->chip_count && i < info->chip_count; i++) {
        if (strcmp(board->chips[i]->model->info.name, info->models[i]) != 0) {
            return false;
        }
    }
    return board->chip_count == info->chip_count;
}

ll_result ll_snapshot_restore(ll_board *board, const void *snapshot, size_t bytes) {
    ll_snapshot_info info = {0};
    ll_unpacker records;
    const ll_result result = open_snapshot(snapshot, bytes, &info, &records);
    if (result != LL_OK) {
        return result;
    }
    if (!is_same_board(board, &info)) {
        return LL_SNAPSHOT_OTHER_BOARD;
    }
    size_t record_count = 0;
    if (!ll_records_count(records, &record_count)) {
        return LL_SNAPSHOT_DAMAGED;
    }
    ll_state check = {.mode = LL_STATE_CHECK, .records = records, .cursor = records.next};
    ll_board_state(&check, board);
    /* A record that nothing asked for would be state lost. */
    if (check.is_damaged || check.found != record_count) {
        return LL_SNAPSHOT_DAMAGED;
    }
    ll_board_settle(board);
    ll_state restore = {.mode = LL_STATE_RESTORE, .records = records, .cursor = records.next};
    board->clock = info.clock;
    ll_board_state(&restore, board);
    ll_board_restored(board);
    return LL_OK;
}
