/* The promises that tests/properties checks for every chip, here with the scalers at work, which
 * random traffic seldom brings about. */
#include "tests/models/tvp5154/fixture.h"

#include <linelock/snapshot.h>
#include <stdlib.h>
#include <string.h>
#include <xxhash.h>

enum { ROUNDS = 5, ROUND_CLOCKS = 330000 };

typedef enum way { IN_BULK, BY_TICKS, IN_PIECES, NO_FAST_PATH, SCALAR, RESTORED, WAY_COUNT } way;

typedef struct trace {
    XXH3_state_t *hash;
    size_t scaled_clocks;
} trace;

static void take_span(void *user, const ll_span *span) {
    trace *out = user;
    (void)XXH3_64bits_update(out->hash, span->pins, span->clocks * sizeof span->pins[0]);
    if (span->layout.content == LL_CONTENT_SCALED ||
        span->second_layout.content == LL_CONTENT_SCALED) {
        out->scaled_clocks += span->clocks;
    }
}

static ll_scaler_request random_request(uint64_t *seed, ll_standard standard, unsigned output) {
    ll_scaler_request request = {.standard = standard,
                                 .width = 24 + 2 * test_random_below(seed, 349),
                                 .height = 40 + 2 * test_random_below(seed, 221),
                                 .output = (ll_scaler_output)(output % 4),
                                 .mark = (ll_scaler_mark)test_random_below(seed, 4)};
    if (request.output == LL_SCALER_SEQUENCE) {
        request.sequence_length = 3;
        request.sequence[0] = request.sequence[1] = LL_CONTENT_SCALED;
        request.sequence[2] = (ll_content)test_random_below(seed, 2);
    }
    return request;
}

static fixture busy_fixture(unsigned number, uint64_t *seed) {
    const ll_standard standard = number % 2 != 0 ? LL_NTSC : LL_PAL;
    const fixture r = fixture_new(
        "tvp5154", &(ll_signal){.standard = standard, .pattern = LL_PATTERN_ZONE_PLATE});
    const ll_signal late = {.size = sizeof late,
                            .standard = standard,
                            .pattern = LL_PATTERN_MOVING,
                            .delay_clocks = test_random_below(seed, 900000),
                            .jitter_clocks = 6};
    ck_assert_int_eq(ll_connect(r.chip, 2, LL_ALL, &late), LL_OK);
    fixture_write(r, 0x7F, 0x00);
    fixture_write(r, 0x03, 0x0D);
    (void)quad_set_up(r, 1, random_request(seed, standard, number));
    (void)quad_set_up(r, 2, random_request(seed, standard, number + 1));
    fixture_lock(r);
    return r;
}

static void disturb(fixture r, uint64_t *seed) {
    static const uint16_t addresses[] = {0x05, 0x09,  0x0D,  0x0F,  0x26,
                                         0x2A, 0x36A, 0x36B, 0x3A8, 0x3AD};
    const unsigned address =
        addresses[test_random_below(seed, sizeof addresses / sizeof addresses[0])];
    const uint16_t value = (uint16_t)test_random_below(seed, address > 0xFF ? 0x10000 : 0x100);
    ck_assert_int_eq(ll_write_register(r.chip, 1 + test_random_below(seed, 2),
                                       address > 0xFF ? LL_SPACE_INDIRECT : LL_SPACE_DIRECT,
                                       address, value),
                     LL_OK);
}

/* Saves, lets the chip go its own way unseen, and comes back. */
static void go_astray(fixture r) {
    const size_t bytes = ll_snapshot_save(r.board, NULL, 0, NULL, 0);
    void *snapshot = malloc(bytes);
    ck_assert_uint_eq(ll_snapshot_save(r.board, NULL, 0, snapshot, bytes), bytes);
    for (unsigned channel = 1; channel <= 2; channel++) {
        (void)quad_set_up(r, channel, (ll_scaler_request){.width = 100, .height = 100});
    }
    ll_board_run(r.board, 1000000);
    ck_assert_int_eq(ll_snapshot_restore(r.board, snapshot, bytes), LL_OK);
    free(snapshot);
}

static void run_round(fixture r, way how, trace traces[2]) {
    uint64_t seed = 5;
    if (how == BY_TICKS) {
        for (size_t clock = 0; clock < ROUND_CLOCKS; clock++) {
            const ll_pins second = ll_next_pins(r.chip, 2);
            const ll_pins first = ll_tick(r.chip, LL_PINS_IDLE);
            (void)XXH3_64bits_update(traces[0].hash, &first, sizeof first);
            (void)XXH3_64bits_update(traces[1].hash, &second, sizeof second);
        }
        return;
    }
    for (unsigned i = 0; i < 2; i++) {
        ck_assert_int_eq(ll_tap_add(r.chip, i + 1, LL_TAP_PINS, take_span, &traces[i]), LL_OK);
    }
    for (uint32_t left = ROUND_CLOCKS; left != 0;) {
        const uint32_t most = how == NO_FAST_PATH ? 1400 : 2500;
        const uint32_t clocks = how == IN_PIECES || how == NO_FAST_PATH
                                    ? 1 + test_random_below(&seed, left < most ? left : most)
                                    : left;
        if (how == NO_FAST_PATH) { /* any change makes the next line take the full path */
            ck_assert_int_eq(ll_set_parameter(r.chip, "vector-kernels", 2), LL_OK);
        }
        ll_board_run(r.board, clocks);
        left -= clocks;
    }
    for (unsigned i = 0; i < 2; i++) {
        ll_tap_remove(r.chip, i + 1, take_span, &traces[i]);
    }
}

static uint64_t hash_of(unsigned number, way how) {
    uint64_t seed = number;
    const fixture r = busy_fixture(number, &seed);
    ck_assert_int_eq(ll_set_parameter(r.chip, "vector-kernels", how != SCALAR), LL_OK);
    trace traces[2] = {{XXH3_createState()}, {XXH3_createState()}};
    (void)XXH3_64bits_reset(traces[0].hash);
    (void)XXH3_64bits_reset(traces[1].hash);
    for (unsigned round = 0; round < ROUNDS; round++) {
        if (how == RESTORED) {
            go_astray(r);
        }
        run_round(r, how, traces);
        disturb(r, &seed);
    }
    uint64_t hash = 0;
    for (unsigned i = 0; i < 2; i++) {
        ck_assert(how == BY_TICKS || traces[i].scaled_clocks > 10000);
        hash = 3 * hash + XXH3_64bits_digest(traces[i].hash);
        (void)XXH3_freeState(traces[i].hash);
    }
    ll_board_free(r.board);
    return hash;
}

TEST_EACH(ticks_pieces_scalar_kernels_and_snapshots_give_the_same_pins, 4) {
    const uint64_t wanted = hash_of((unsigned)_i, IN_BULK);
    for (way how = BY_TICKS; how < WAY_COUNT; how++) {
        ck_assert_msg(hash_of((unsigned)_i, how) == wanted, "way %d differs", (int)how);
    }
}

static void note_range(void *user, const ll_diagnostic *diagnostic) {
    *(bool *)user |= strcmp(diagnostic->id, "scaler-out-of-range") == 0;
}

static void check_layouts(void *user, const ll_span *span) {
    (void)user;
    const ll_layout layouts[] = {span->layout, span->second_layout};
    for (size_t i = 0; i < 2; i++) {
        if (layouts[i].first_clock + layouts[i].clocks > (int)span->line_clocks) {
            ck_abort_msg("content runs past the end of line %u", span->place.line);
        }
    }
}

/* Zero, all ones or anything. */
static uint16_t wild_value(uint64_t *seed) {
    const uint32_t kind = test_random_below(seed, 6);
    return (uint16_t)(kind == 0   ? 0
                      : kind == 1 ? 0xFFFF
                                  : test_random(seed) >> test_random_below(seed, 8) * 3);
}

/* The two runs begin with different buffers, so that a byte left unset shows. */
static uint64_t run_wild(unsigned number, bool vector) {
    static const uint16_t addresses[] = {0x25,  0x26,  0x29,  0x2A,  0x11,  0x12,
                                         0x13,  0x14,  0x36B, 0x36D, 0x36E, 0x36F,
                                         0x3A8, 0x3A9, 0x3AB, 0x3AC, 0x3AD};
    static uint8_t stream[1100000];
    uint64_t seed = 77 + number;
    const fixture r = busy_fixture(number, &seed);
    bool is_told = false;
    ll_on_diagnostic(r.board, note_range, &is_told);
    ck_assert_int_eq(ll_set_parameter(r.chip, "vector-kernels", vector), LL_OK);
    for (size_t i = 0; i < sizeof addresses / sizeof addresses[0]; i++) {
        const unsigned address = addresses[i];
        const unsigned value = wild_value(&seed) | (address == 0x3AC ? 0x1000U : 0);
        ck_assert_int_eq(
            ll_write_register(r.chip, 1, address > 0xFF ? LL_SPACE_INDIRECT : LL_SPACE_DIRECT,
                              address, (uint16_t)(address > 0xFF ? value : value & 0xFF)),
            LL_OK);
    }
    memset(stream, vector ? 0x55 : 0xAA, sizeof stream);
    ll_run(r.chip, stream, sizeof stream);
    ck_assert_int_eq(ll_tap_add(r.chip, 1, LL_TAP_PINS, check_layouts, NULL), LL_OK);
    ll_board_run(r.board, 600000);
    const unsigned pixels = ll_peek_register(r.chip, 1, LL_SPACE_INDIRECT, 0x3AB) & 0x3FF;
    const unsigned vertical = ll_peek_register(r.chip, 1, LL_SPACE_INDIRECT, 0x3AC) & 0x1FF;
    const unsigned horizontal = ll_peek_register(r.chip, 1, LL_SPACE_INDIRECT, 0x3AD) & 0x7FFF;
    ck_assert(is_told || (vertical >= 1 && vertical <= 256 && horizontal >= 1024 && pixels != 0 &&
                          pixels * horizontal < 721 * 1024));
    ll_board_free(r.board);
    return XXH3_64bits(stream, sizeof stream);
}

TEST_EACH(any_values_give_a_defined_stream_and_a_diagnostic, 40) {
    ck_assert_uint_eq(run_wild((unsigned)_i, false), run_wild((unsigned)_i, true));
}
