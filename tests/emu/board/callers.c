/* What a caller may do to the library without being misled or harmed. */
#include "tests/emu/board/fixture.h"

#include <linelock/faults.h>
#include <linelock/snapshot.h>
#include <linelock/stream.h>
#include <stdlib.h>
#include <string.h>

enum { ROWS = 576, LUMA_BYTES = ROWS * LL_ACTIVE_PIXELS, FRAME_CLOCKS = 1080000 };

/* Flat frames whose luma tells their number. Each answer takes the last one away. */
typedef struct film {
    uint8_t *planes;
    unsigned calls;
} film;

static uint8_t luma_of_frame(uint64_t frame) {
    return (uint8_t)(32 + frame % 200);
}

static bool give_frame(void *user, uint64_t frame, ll_picture *picture) {
    film *self = user;
    uint8_t *planes = malloc((size_t)2 * LUMA_BYTES);
    if (self->planes) {
        memset(self->planes, 1, LUMA_BYTES);
    }
    free(self->planes);
    memset(planes, luma_of_frame(frame), LUMA_BYTES);
    memset(planes + LUMA_BYTES, 128, LUMA_BYTES);
    *self = (film){planes, self->calls + 1};
    picture->rows = ROWS;
    picture->y = planes;
    picture->cb = picture->cr = planes + LUMA_BYTES;
    picture->y_stride = LL_ACTIVE_PIXELS;
    picture->chroma_stride = LL_ACTIVE_PIXELS / 2;
    return true;
}

typedef struct watcher {
    const ll_chip *chip;
    unsigned channel, lines;
} watcher;

static void check_luma(void *user, const ll_span *span) {
    watcher *self = user;
    if (span->clocks == span->line_clocks && span->place.line >= 30 && span->place.line < 600 &&
        span->layout.content == LL_CONTENT_PICTURE && span->locked) {
        ll_status status = {.size = sizeof status};
        (void)ll_channel_status(self->chip, self->channel, &status);
        const uint8_t luma = span->bytes[span->layout.first_clock + 721];
        if (luma != luma_of_frame(status.signal_frame)) {
            ck_abort_msg("channel %u, line %u: luma %u", self->channel, span->place.line, luma);
        }
        self->lines++;
    }
}

static fixture quad_new(ll_signal *signal) {
    const fixture r = fixture_new("tvp5154", signal);
    fixture_write(r, 0xFE, 0x0F);
    fixture_write(r, 0x7F, 0x00);
    fixture_write(r, 0x03, 0x0D);
    return r;
}

TEST(one_picture_callback_with_one_frame_serves_channels_that_drift_apart) {
    film shared = {0};
    const fixture r = quad_new(&(ll_signal){.picture = give_frame, .picture_user = &shared});
    fixture_lock(r);
    watcher watchers[LL_CHANNELS_MAX];
    for (unsigned i = 0; i < LL_CHANNELS_MAX; i++) {
        watchers[i] = (watcher){r.chip, i + 1, 0};
        ck_assert_int_eq(ll_tap_add(r.chip, i + 1, LL_TAP_BYTES, check_luma, &watchers[i]), LL_OK);
    }
    const ll_fault fault = {.size = sizeof fault,
                            .kind = LL_FAULT_FIELD_LENGTH,
                            .channel = 2,
                            .amount = -60,
                            .count = 4};
    ck_assert_int_eq(ll_inject(r.chip, &fault), LL_OK);
    ll_board_run(r.board, UINT64_C(10) * FRAME_CLOCKS);
    for (unsigned i = 0; i < LL_CHANNELS_MAX; i++) {
        ck_assert_uint_gt(watchers[i].lines, 4000);
    }
    ck_assert_uint_le(shared.calls, 2 * 11);
    ll_board_free(r.board);
    free(shared.planes);
}
END_TEST

static void count_long_lines(void *user, const ll_span *span) {
    *(unsigned *)user += span->place.line_clock == 0 && span->line_clocks == 1728 + 20;
}

TEST_EACH(a_spent_fault_does_not_strike_a_signal_that_is_plugged_in_later, 2) {
    const fixture r = fixture_new("tvp5150am1", NULL);
    const ll_signal bars = {.size = sizeof bars};
    ck_assert_int_eq(ll_connect(r.chip, 1, 1, &bars), LL_OK);
    fixture_lock(r);
    unsigned long_lines = 0;
    ck_assert_int_eq(ll_tap_add(r.chip, 1, LL_TAP_BYTES, count_long_lines, &long_lines), LL_OK);
    const ll_fault fault = {
        .size = sizeof fault, .kind = LL_FAULT_LINE_LENGTH, .amount = 20, .count = 1000};
    ck_assert_int_eq(ll_inject(r.chip, &fault), LL_OK);
    ll_board_run(r.board, UINT64_C(3) * FRAME_CLOCKS);
    ck_assert_uint_eq(long_lines, 1000);
    if (_i == 1) {
        ck_assert_int_eq(ll_connect(r.chip, 1, 1, NULL), LL_OK);
    }
    ck_assert_int_eq(ll_connect(r.chip, 1, 2, &bars), LL_OK);
    fixture_write(r, 0x00, 0x02);
    fixture_lock(r);
    ck_assert_uint_eq(long_lines, 1000);
    ll_board_free(r.board);
}
END_TEST

typedef struct heard {
    const char *id;
    unsigned count;
} heard;

static void listen_for(void *user, const ll_diagnostic *diagnostic) {
    heard *self = user;
    self->count += strcmp(diagnostic->id, self->id) == 0;
}

TEST_EACH(a_transfer_fails_while_a_line_is_held_low, 4) {
    const fixture r = fixture_new("tvp5150am1", NULL);
    heard stuck = {"bus-stuck", 0};
    ll_on_diagnostic(r.board, listen_for, &stuck);
    const uint8_t address = _i % 2 != 0 ? 0x20 : ll_chip_address(r.chip);
    uint8_t value = 0x0D;
    ll_set_pins(r.chip, LL_PINS_IDLE & ~(_i / 2 != 0 ? LL_PIN_SCL : LL_PIN_SDA));
    ck_assert_int_eq(ll_i2c_write(r.board, address, 0x03, &value, 1), LL_BUS_STUCK);
    ck_assert_int_eq(ll_i2c_read(r.board, address, 0x03, &value, 1), LL_BUS_STUCK);
    ck_assert_uint_eq(value, 0xFF);
    ck_assert(!ll_i2c_start(r.board, address, LL_I2C_WRITE));
    ck_assert(!ll_i2c_send(r.board, 0x03));
    ll_i2c_stop(r.board);
    ck_assert_uint_eq(stuck.count, 4);

    ll_set_pins(r.chip, LL_PINS_IDLE);
    fixture_write(r, 0x03, 0x0D);
    ck_assert_uint_eq(ll_peek(r.chip, 1, 0x03), 0x0D);
    ck_assert_uint_eq(stuck.count, 4);
    ll_board_free(r.board);
}
END_TEST

static bool give_no_data(void *user, uint64_t frame, unsigned line, ll_vbi_line *data) {
    (void)user, (void)frame, (void)line, (void)data;
    return false;
}

static size_t give_silence(void *user, uint64_t first, size_t count, int16_t *luma,
                           int16_t *chroma) { // NOLINT(readability-non-const-parameter)
    (void)user, (void)first, (void)chroma;
    memset(luma, 0, count * sizeof *luma);
    return count;
}

TEST_EACH(restoring_says_which_callback_is_missing, 3) {
    film frames = {0};
    ll_signal signals[] = {
        {.picture = give_frame, .picture_user = &frames},
        {.vbi = give_no_data},
        {.path = LL_SIGNAL_SAMPLED, .samples = give_silence, .sample_rate_hz = LL_CLOCK_HZ},
    };
    const fixture r = fixture_new("tvp5150am1", &signals[_i]);
    heard missing = {"input-missing", 0};
    ll_on_diagnostic(r.board, listen_for, &missing);
    const size_t bytes = ll_snapshot_save(r.board, NULL, 0, NULL, 0);
    void *snapshot = malloc(bytes);
    (void)ll_snapshot_save(r.board, NULL, 0, snapshot, bytes);
    ck_assert_int_eq(ll_snapshot_restore(r.board, snapshot, bytes), LL_OK);
    ck_assert_uint_eq(missing.count, 0);

    ck_assert_int_eq(ll_connect(r.chip, 1, 1, NULL), LL_OK);
    ck_assert_int_eq(ll_snapshot_restore(r.board, snapshot, bytes), LL_OK);
    ck_assert_uint_eq(missing.count, 1);
    ll_board_free(r.board);
    free(snapshot);
    free(frames.planes);
}
END_TEST

TEST(a_register_is_written_on_the_selected_channels_or_on_each) {
    const fixture r = quad_new(NULL);
    ck_assert_int_eq(ll_write_register(r.chip, 2, LL_SPACE_DIRECT, 0x09, 0x11), LL_OK);
    ck_assert_int_eq(ll_write_register(r.chip, LL_SELECTED, LL_SPACE_DIRECT, 0x09, 0x22), LL_OK);
    for (unsigned channel = 1; channel <= LL_CHANNELS_MAX; channel++) {
        ck_assert_uint_eq(ll_peek(r.chip, channel, 0x09), channel == 2 ? 0x22 : 0x80);
    }
    ck_assert_int_eq(ll_write_register(r.chip, LL_EACH, LL_SPACE_DIRECT, 0x09, 0x33), LL_OK);
    for (unsigned channel = 1; channel <= LL_CHANNELS_MAX; channel++) {
        ck_assert_uint_eq(ll_peek(r.chip, channel, 0x09), 0x33);
    }
    uint16_t value = 0;
    ck_assert_int_eq(ll_read_register(r.chip, LL_EACH, LL_SPACE_DIRECT, 0x09, &value),
                     LL_BAD_ARGUMENT);
    ll_board_free(r.board);

    const fixture single = fixture_new("tvp5150am1", NULL);
    ck_assert_int_eq(ll_write_register(single.chip, LL_EACH, LL_SPACE_DIRECT, 0x09, 0x33), LL_OK);
    ck_assert_uint_eq(ll_peek(single.chip, 1, 0x09), 0x33);
    ll_board_free(single.board);
}
END_TEST

TEST(peeking_shows_the_core_selectors_of_a_tvp5154) {
    const fixture r = quad_new(NULL);
    fixture_write(r, 0xFE, 0x05);
    ck_assert_uint_eq(ll_peek(r.chip, 2, 0xFE), 0x05);
    fixture_write(r, 0xFF, 0x02);
    ck_assert_uint_eq(ll_peek(r.chip, 1, 0xFF), 0x02);
    ll_board_free(r.board);
}
END_TEST

TEST(a_packet_ends_with_the_only_member_that_may_grow) {
    ck_assert_uint_eq(offsetof(ll_packet, data) + sizeof(ll_vbi_line), sizeof(ll_packet));
    /* As in release 7843099, where pointers have 64 bits. */
    ck_assert(sizeof(void *) != 8 || offsetof(ll_packet, data) == 40);
}
END_TEST
