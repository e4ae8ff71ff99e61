/* A driver's FIFO loop over 400 kHz I2C, and what else needs a whole chip and some arithmetic. */
#include "tests/emu/vbi/fixture.h"
#include "tests/support/test.h"

#include <linelock/snapshot.h>

enum { PACKET_BYTES = 52, FIRST_LINE = 7 };

/* Teletext on the first `*user` lines of each field, numbered in the order of sending. */
static bool send_numbered(void *user, uint64_t frame, unsigned line, ll_vbi_line *data) {
    const unsigned lines = *(const unsigned *)user;
    const unsigned rank = line % 313 - FIRST_LINE;
    if (rank >= lines) {
        return false;
    }
    const uint64_t number = (2 * frame + line / 313) * lines + rank;
    *data = fixture_payload(LL_SERVICE_TELETEXT_B, 625, number);
    data->data[0] = (uint8_t)number;
    data->data[1] = (uint8_t)(number >> 8);
    return true;
}

typedef struct haul {
    unsigned packets, missing;
    bool saw_full_error;
} haul;

/* Checks a packet against SLES209E p.14 and against what was sent, and gives its number. */
static unsigned check_packet(const uint8_t *packet, unsigned lines) {
    const unsigned number = packet[9] | (unsigned)packet[10] << 8;
    const unsigned field = number / lines % 2;
    const unsigned line = FIRST_LINE + number % lines + 313 * field;
    const uint8_t header[] = {0x00, 0xFF, 0xFF,          field == 0 ? 0x91 : 0x55,
                              0x41, 0x4B, (uint8_t)line, (uint8_t)(line >> 8),
                              0x27};
    ck_assert_bytes_eq(packet, header, sizeof header);
    ck_assert_bytes_eq(packet + 11, fixture_payload(LL_SERVICE_TELETEXT_B, 625, number).data + 2,
                       40);
    unsigned sum = 0;
    for (size_t i = 3; i < PACKET_BYTES - 1; i++) {
        sum += packet[i];
    }
    ck_assert_uint_eq(packet[PACKET_BYTES - 1] & 0x3FU, sum & 0x3F);
    return number;
}

static ll_chip *start_teletext(unsigned *lines) {
    const ll_signal signal = {sizeof signal, LL_PAL, .vbi = send_numbered, .vbi_user = lines};
    ll_chip *chip = fixture_start(&signal, FIXTURE_CURRENT_TABLE);
    uint8_t modes[32];
    memset(modes, 0x41, sizeof modes);
    ll_i2c_write(ll_chip_board(chip), FIXTURE_ADDRESS,
                 (uint8_t)fixture_mode_address(625, FIRST_LINE), modes, sizeof modes);
    return chip;
}

static haul drain(unsigned lines, unsigned sleep_ms) {
    ll_board *board = ll_chip_board(start_teletext(&lines));
    const uint64_t end = ll_board_clock(board) + 25 * fixture_frame_clocks(LL_PAL);
    haul result = {0};
    unsigned next = 0;
    uint8_t bytes[2 * LL_VDP_FIFO_BYTES];
    size_t held = 0;
    while (ll_board_clock(board) < end) {
        const size_t count = (size_t)2 * fixture_read(board, 0xC7);
        if (count > 0) {
            ck_assert_int_eq(ll_i2c_read(board, FIXTURE_ADDRESS, 0xB0, bytes + held, count), LL_OK);
        }
        for (held += count; held >= PACKET_BYTES; held -= PACKET_BYTES) {
            const unsigned number = check_packet(bytes, lines);
            ck_assert_uint_ge(number, next);
            result.missing += result.packets++ > 0 ? number - next : 0;
            next = number + 1;
            memmove(bytes, bytes + PACKET_BYTES, held - PACKET_BYTES);
        }
        ll_board_run(board, (uint64_t)sleep_ms * 1000 * LL_CLOCKS_PER_US);
    }
    result.saw_full_error = (fixture_read(board, 0xC6) & 0x80) != 0;
    ll_board_free(board);
    return result;
}

TEST(a_prompt_loop_gets_every_packet) {
    const haul result = drain(9, 1);
    ck_assert_uint_ge(result.packets, 49 * 9);
    ck_assert(result.missing == 0 && !result.saw_full_error);
}

TEST(a_slow_loop_loses_whole_packets_and_sees_the_error) {
    const haul result = drain(9, 30);
    ck_assert(result.packets > 100 && result.missing > 100 && result.saw_full_error);
}

/* Sixteen lines come in a millisecond, in which the bus carries less than one. */
TEST(no_loop_keeps_up_with_sixteen_lines_a_field) {
    const haul result = drain(16, 0);
    ck_assert(result.missing > 200 && result.saw_full_error);
}

TEST(a_snapshot_keeps_the_ram_the_fifo_and_a_line_in_flight) {
    unsigned lines = 2;
    ll_board *board = ll_chip_board(start_teletext(&lines));
    const uint64_t frame = fixture_frame_clocks(LL_PAL);
    ll_board_run(board, frame - ll_board_clock(board) % frame + FIRST_LINE * UINT64_C(1728) + 900);
    const size_t size = ll_snapshot_save(board, NULL, 0, NULL, 0);
    void *snapshot = malloc(size);
    ck_assert_uint_eq(ll_snapshot_save(board, NULL, 0, snapshot, size), size);
    uint8_t bytes[2][6 * PACKET_BYTES];
    for (size_t pass = 0; pass < 2; pass++) {
        ll_board_run(board, frame + 5000);
        ll_i2c_read(board, FIXTURE_ADDRESS, 0xB0, bytes[pass], sizeof bytes[pass]);
        fixture_write(board, 0xC9, 0);
        ck_assert_int_eq(ll_snapshot_restore(board, snapshot, size), LL_OK);
    }
    check_packet(bytes[0] + (size_t)5 * PACKET_BYTES, lines);
    ck_assert_bytes_eq(bytes[1], bytes[0], sizeof bytes[0]);
    free(snapshot);
    ll_board_free(board);
}

static void count_packet(void *user, const ll_event *event) {
    *(unsigned *)user += event->kind == LL_EVENT_PACKET;
}

TEST_EACH(no_pattern_yields_a_packet_in_full_field_mode, FIXTURE_FORMATS) {
    const unsigned format = (unsigned)_i;
    ll_signal signal = {sizeof signal, fixture_raster(format)->lines == 525 ? LL_NTSC : LL_PAL};
    ll_chip *chip = fixture_start(&signal, FIXTURE_CURRENT_TABLE);
    ll_board *board = ll_chip_board(chip);
    unsigned packets = 0;
    ll_observer_add(board, count_packet, &packets);
    fixture_write(board, 0xFC, 0x40 | format);
    fixture_write(board, 0xCF, 0x01);
    for (; ll_pattern_name(signal.pattern); signal.pattern++) {
        signal.noise_mv = signal.pattern % 2 == 0 ? 0 : 50;
        ll_connect(chip, LL_ALL, LL_ALL, &signal);
        ll_board_run(board, fixture_frame_clocks(signal.standard));
    }
    ck_assert_uint_eq(packets, 0);
    ll_board_free(board);
}
