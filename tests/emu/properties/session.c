#include "tests/emu/properties/session.h"

#include "tests/support/test.h"

#include <linelock/faults.h>
#include <linelock/snapshot.h>
#include <stdlib.h>
#include <string.h>

enum { RUN_CLOCKS_MAX = 5000, STRETCH_US = 2, HALF_BIT_CLOCKS = 20 };

size_t session_model_count(void) {
    size_t count = 0;
    while (ll_model_at(count)) {
        count++;
    }
    return count;
}

static void digest(uint64_t *sum, uint64_t value) {
    *sum = (*sum ^ *sum >> 29) * UINT64_C(0x9E3779B97F4A7C15) + value + 1;
}

static void on_span(void *user, const ll_span *span, unsigned channel) {
    session *run = user;
    if (!run->sight) {
        return;
    }
    if (span->place.clock + span->clocks != ll_board_clock(run->board)) {
        ck_abort_msg("a span of line %u does not end on the board's clock", span->place.line);
    }
    bool agree = true;
    for (size_t i = 0; i < span->clocks; i++) {
        digest(&run->sight->pins[channel - 1], span->pins[i]);
        if (channel == 1) {
            digest(&run->sight->bytes, span->bytes[i]);
        }
        agree = agree && LL_DATA(span->pins[i]) == span->bytes[i];
    }
    if (!agree && (span->port & (LL_PORT_16_BIT | LL_DATA_FLOATS)) == 0) {
        ck_abort_msg("the bytes of line %u are not those on the pins", span->place.line);
    }
    if ((span->port & LL_DATA_FLOATS) == 0 && span->layout.content != LL_CONTENT_NONE) {
        run->driven_clocks += span->clocks;
    }
}

static void on_channel_1(void *user, const ll_span *span) {
    on_span(user, span, 1);
}

static void on_channel_2(void *user, const ll_span *span) {
    on_span(user, span, 2);
}

/* The first two channels are enough to show that they keep apart. */
static unsigned watched_channels(const session *run) {
    return ll_model_describe(ll_chip_model(run->chip))->channels > 1 ? 2 : 1;
}

static void pass_by_ticks(session *run, uint32_t clocks) {
    const bool has_second = watched_channels(run) == 2;
    if (has_second) {
        ll_set_pins(run->chip, run->inputs);
    }
    for (uint32_t i = 0; i < clocks; i++) {
        if (has_second) {
            digest(&run->sight->pins[1], ll_next_pins(run->chip, 2));
        }
        digest(&run->sight->pins[0], ll_tick(run->chip, run->inputs));
    }
}

static void pass(session *run, uint32_t clocks) {
    if (run->way == BY_TICKS) {
        pass_by_ticks(run, clocks);
        return;
    }
    ll_set_pins(run->chip, run->inputs);
    while (clocks != 0) {
        uint8_t bytes[RUN_CLOCKS_MAX];
        const uint32_t most = test_random_below(&run->splits, 2) != 0 ? RUN_CLOCKS_MAX : 9;
        const uint32_t wanted =
            run->way == BLINDLY ? clocks : test_random_below(&run->splits, most);
        const uint32_t count = wanted < clocks ? wanted : clocks;
        const bool may_tick = run->way == BY_TAPPED_TICKS || run->way == BY_BATCHED_TICKS;
        if (may_tick && test_random_below(&run->splits, 2) != 0) {
            for (uint32_t i = 0; i < count; i++) {
                (void)ll_tick(run->chip, run->inputs);
            }
        } else {
            ll_run(run->chip, run->way == BY_RUNS || may_tick ? bytes : NULL, count);
            for (uint32_t i = 0; i < count && run->way == BY_RUNS; i++) {
                digest(&run->sight->bytes, bytes[i]);
            }
        }
        clocks -= count;
    }
    if (run->way == BY_BATCHED_TICKS) {
        ll_board_run(run->board, 0);
    }
}

static void set_pin(session *run, ll_pins pin, bool level, uint32_t clocks) {
    run->inputs = level ? run->inputs | pin : run->inputs & ~pin;
    pass(run, clocks);
}

/* Blind to the acknowledge, and slow enough for the stretch that the session sets. */
static void bang_transfer(session *run, const uint8_t *bytes, size_t count) {
    set_pin(run, LL_PIN_SDA, false, HALF_BIT_CLOCKS);
    for (size_t i = 0; i < count; i++) {
        for (int bit = 7; bit >= -1; bit--) {
            set_pin(run, LL_PIN_SCL, false, bit == 7 ? STRETCH_US * LL_CLOCKS_PER_US : 1);
            set_pin(run, LL_PIN_SDA, bit < 0 || (bytes[i] >> bit & 1) != 0, HALF_BIT_CLOCKS);
            set_pin(run, LL_PIN_SCL, true, HALF_BIT_CLOCKS);
        }
    }
    set_pin(run, LL_PIN_SCL, false, STRETCH_US * LL_CLOCKS_PER_US);
    set_pin(run, LL_PIN_SDA, false, HALF_BIT_CLOCKS);
    set_pin(run, LL_PIN_SCL, true, HALF_BIT_CLOCKS);
    set_pin(run, LL_PIN_SDA, true, HALF_BIT_CLOCKS);
}

static ll_register pick_register(const session *run, ll_space space, uint64_t *dice) {
    const ll_model *model = ll_chip_model(run->chip);
    ll_register reg = {.size = sizeof reg};
    /* The low direct registers shape the picture; the many line modes would drown them. */
    const bool is_low = space == LL_SPACE_DIRECT && test_random_below(dice, 3) != 0;
    const unsigned bound = is_low ? 0x40 : ll_model_space_size(model, space);
    while (!ll_model_register(model, space, test_random_below(dice, bound), &reg) ||
           reg.read_only) {
    }
    return reg;
}

static void write_direct(session *run, uint64_t *dice) {
    const ll_register reg = pick_register(run, LL_SPACE_DIRECT, dice);
    const uint32_t flipped = test_random(dice) & (test_random_below(dice, 2) != 0 ? 0xFF : 0x16);
    const uint8_t bytes[] = {(uint8_t)(ll_chip_address(run->chip) << 1), (uint8_t)reg.address,
                             (uint8_t)(ll_peek(run->chip, 1, (uint8_t)reg.address) ^ flipped)};
    bang_transfer(run, bytes, sizeof bytes);
}

/* These take time inside the library, where ticks cannot look. */
static void access_unseen(session *run, uint64_t *dice) {
    const bool has_words = ll_model_space_size(ll_chip_model(run->chip), LL_SPACE_INDIRECT) != 0;
    uint16_t value = 0;
    run->sight = NULL;
    (void)ll_read_register(run->chip, 0, LL_SPACE_DIRECT, 0x80 + test_random_below(dice, 0x48),
                           &value);
    if (has_words) {
        const ll_register reg = pick_register(run, LL_SPACE_INDIRECT, dice);
        (void)ll_write_register(
            run->chip, 0, LL_SPACE_INDIRECT, reg.address,
            (uint16_t)(reg.reset_value ^
                       test_random_below(dice, 1U << test_random_below(dice, 13))));
    }
}

static void quick_start(session *run) {
    run->sight = NULL;
    const char *text = ll_model_describe(ll_chip_model(run->chip))->quick_start;
    while (*text != '\0') {
        uint8_t bytes[8];
        size_t count = 0;
        do {
            char *end = NULL;
            bytes[count++] = (uint8_t)strtoul(text, &end, 16);
            text = end;
        } while (*text != '\0' && *text++ != ' ');
        (void)ll_i2c_transfer(run->board, ll_chip_address(run->chip), bytes, count, NULL, 0);
    }
}

static bool send_data(void *user, uint64_t frame, unsigned line, ll_vbi_line *data) {
    (void)user;
    uint64_t dice = frame * 1000 + line;
    data->service = line % 313 == 21 ? LL_SERVICE_CC : LL_SERVICE_NABTS;
    data->count = data->service == LL_SERVICE_CC ? 2 : 33;
    test_random_bytes(&dice, data->data, data->count);
    return line % 313 >= 14 && line % 313 <= 23;
}

static void connect(session *run, uint64_t *dice, unsigned channel) {
    ll_signal signal = {.size = sizeof signal, .vbi = send_data};
    signal.standard = (ll_standard)test_random_below(dice, test_random_below(dice, 2) != 0 ? 6 : 2);
    signal.pattern = (ll_pattern)test_random_below(dice, LL_PATTERN_ZONE_PLATE);
    signal.noise_mv = test_random_below(dice, 2) * 20;
    signal.delay_clocks = test_random_below(dice, 2) * test_random_below(dice, 3000);
    test_random_bytes(dice, signal.colour, sizeof signal.colour);
    ck_assert_int_eq(ll_connect(run->chip, channel, LL_ALL, &signal), LL_OK);
}

static void inject(session *run, uint64_t *dice) {
    ll_fault fault = {.size = sizeof fault, .count = 3, .spacing = 2, .clocks = 200000};
    fault.kind = (ll_fault_kind)test_random_below(dice, LL_FAULT_NACK_DATA + 1);
    fault.amount = 2 + 2 * (int32_t)test_random_below(dice, 3);
    fault.seed = test_random(dice);
    if (fault.kind == LL_FAULT_LINE_LENGTH || fault.kind == LL_FAULT_FIELD_LENGTH) {
        fault.amount = 2 * (int32_t)test_random_below(dice, 100) - 100;
    }
    ck_assert_int_eq(ll_inject(run->chip, &fault), LL_OK);
}

static void play_step(session *run, size_t step) {
    uint64_t dice = run->seed * 1000003 + step;
    run->sight = &run->sights[step];
    pass(run, 1 + test_random_below(&dice, 50000));
    const uint32_t choice = test_random_below(&dice, 100);
    if (choice < 60) {
        write_direct(run, &dice);
    } else if (choice < 80) {
        access_unseen(run, &dice);
    } else if (choice < 90) {
        quick_start(run);
    } else if (choice < 96) {
        inject(run, &dice);
    } else if (choice < 98) {
        connect(run, &dice, 1);
    } else {
        const ll_pins pin = choice == 98 ? LL_PIN_RESETB : LL_PIN_PDN;
        set_pin(run, pin, false, 1 + test_random_below(&dice, 4000));
        set_pin(run, pin, true, 30000);
        quick_start(run);
    }
}

void session_begin(session *run, const ll_model *model, session_way way, uint64_t seed) {
    *run = (session){.way = way, .seed = seed, .splits = seed + way, .inputs = LL_PINS_IDLE};
    run->board = ll_board_new();
    run->chip = ll_board_add(run->board, model, 0);
    ck_assert_ptr_nonnull(run->chip);
    ck_assert_int_eq(ll_set_parameter(run->chip, "stretch-us", STRETCH_US), LL_OK);
    ck_assert_int_eq(ll_set_parameter(run->chip, "horizontal-lock-lines", 5), LL_OK);
    ck_assert_int_eq(ll_set_parameter(run->chip, "vertical-lock-fields", 1), LL_OK);
    ck_assert_int_eq(ll_set_parameter(run->chip, "colour-lock-fields", 0), LL_OK);
    uint64_t dice = seed;
    for (unsigned channel = 1; channel <= ll_model_describe(model)->channels; channel++) {
        connect(run, &dice, channel);
    }
    quick_start(run);
    ll_tap_fn *const taps[] = {on_channel_1, on_channel_2};
    ll_board_batch_taps(run->board, way == BY_BATCHED_TICKS);
    for (unsigned i = 0; way >= BY_TAPS && way != BLINDLY && i < watched_channels(run); i++) {
        ck_assert_int_eq(ll_tap_add(run->chip, i + 1, LL_TAP_PINS, taps[i], run), LL_OK);
    }
}

void session_play(session *run, size_t first_step, size_t end_step) {
    for (size_t step = first_step; step < end_step; step++) {
        play_step(run, step);
    }
}

void session_end(session *run) {
    ll_board_free(run->board);
}

uint8_t *session_snapshot(const session *run, size_t *bytes) {
    *bytes = ll_snapshot_save(run->board, NULL, 0, NULL, 0);
    uint8_t *snapshot = malloc(*bytes);
    ck_assert_uint_eq(ll_snapshot_save(run->board, NULL, 0, snapshot, *bytes), *bytes);
    return snapshot;
}
