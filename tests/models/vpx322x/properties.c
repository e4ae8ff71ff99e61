/* What must hold whatever is written to FP-RAM, with windows and VBI data really running. */
#include "tests/models/vpx322x/fixture.h"
#include "tests/support/test.h"

#include <linelock/faults.h>
#include <linelock/snapshot.h>
#include <string.h>

enum { STEPS = 40, RUN_CLOCKS_MAX = 400000, SEEDS = 3 };

static const char *const models[] = {"vpx3226e", "vpx3225e", "vpx3224e"};

/* Words, with the values that make sense for them: up to `span` above `least`, then `mask`. */
static const struct {
    uint16_t address, least, span, mask;
} sensible[] = {
    {0x120, 1, 60, 0xFFF},     {0x121, 0x20, 0x3E0, 0x27F}, {0x122, 1, 130, 0xFFF},
    {0x123, 0, 40, 0xFFF},     {0x124, 2, 870, 0xFFF},      {0x125, 20, 860, 0xFFF},
    {0x126, 0, 0x400, 0xFFF},  {0x127, 0, 0x100, 0xFFF},    {0x128, 0, 0x200, 0xFFF},
    {0x12A, 100, 100, 0xFFF},  {0x12B, 0, 0x1000, 0xEFF},   {0x12E, 700, 170, 0xFFF},
    {0x12F, 700, 170, 0xFFF},  {0x137, 6, 30, 0xFFF},       {0x138, 0x801, 7, 0xFFF},
    {0x139, 0, 70, 0xFFF},     {0x140, 0, 0x1000, 0x864},   {0x150, 0, 0x1000, 0xFFF},
    {0x151, 0, 500, 0xFFF},    {0x152, 300, 570, 0xFFF},    {0x153, 0, 0x40, 0xFFF},
    {0x154, 0, 0x800, 0xFFF},  {0x157, 1000, 2500, 0xFFF},  {0x030, 0, 0x1000, 0xFFF},
    {0x0DC, 0, 0x1000, 0xFFF},
};

static ll_chip *start(unsigned seed) {
    static const vpx_word words[] = {{0x121, 100}, {0x122, 100}, {0x12A, 150},  {0x12B, 100},
                                     {0x12C, 60},  {0x137, 20},  {0x138, 0x803}};
    const ll_signal signal = {.size = sizeof signal,
                              .standard = seed % 2 == 0 ? LL_PAL : LL_NTSC,
                              .pattern = LL_PATTERN_ZONE_PLATE,
                              .vbi = vpx_rig_teletext};
    return vpx_rig_start(models[seed % LL_COUNT(models)], &signal, words, LL_COUNT(words));
}

static vpx_word random_word(uint64_t *dice) {
    const size_t i = test_random_below(dice, LL_COUNT(sensible));
    const uint32_t value = test_random_below(dice, 16) == 0
                               ? test_random(dice) & 0xFFFU
                               : sensible[i].least + test_random_below(dice, sensible[i].span);
    return (vpx_word){sensible[i].address, (uint16_t)(value & sensible[i].mask)};
}

static void disturb(ll_chip *chip, uint64_t dice) {
    const bool scans = test_random_below(&dice, 10) == 0;
    const vpx_word words[] = {
        random_word(&dice),
        random_word(&dice),
        random_word(&dice),
        {0x140, (uint16_t)(0x860U | (test_random_below(&dice, 4) == 0 ? 4U : 0U) | scans)}};
    vpx_rig_write(chip, words, LL_COUNT(words));
    const ll_fault fault = {.size = sizeof fault,
                            .kind = LL_FAULT_LINE_LENGTH,
                            .amount = 2 * (int32_t)test_random_below(&dice, 129) - 128,
                            .count = test_random_below(&dice, 100)};
    vpx_rig_must(ll_inject(chip, &fault));
}

typedef struct recording {
    ll_pins pins[RUN_CLOCKS_MAX];
    size_t clocks;
    size_t content_clocks[LL_CONTENT_VBI_DATA + 1];
} recording;

static void record(void *user, const ll_span *span) {
    recording *seen = user;
    memcpy(seen->pins + seen->clocks, span->pins, span->clocks * sizeof span->pins[0]);
    seen->clocks += span->clocks;
    seen->content_clocks[span->layout.content] += span->clocks;
}

static void copy_by_snapshot(const ll_chip *from, ll_chip *to) {
    const size_t size = ll_snapshot_save(ll_chip_board(from), NULL, 0, NULL, 0);
    uint8_t *snapshot = malloc(size);
    ck_assert_uint_eq(ll_snapshot_save(ll_chip_board(from), NULL, 0, snapshot, size), size);
    ck_assert_int_eq(ll_snapshot_restore(ll_chip_board(to), snapshot, size), LL_OK);
    free(snapshot);
}

/* One chip is tapped, in random splits. One is ticked, with portable kernels. The third is only
 * ever restored from the first, and gives bytes. */
TEST_EACH(ticks_runs_kernels_and_snapshots_agree, SEEDS) {
    static recording seen;
    static uint8_t bytes[RUN_CLOCKS_MAX];
    ll_chip *tapped = start((unsigned)_i);
    ll_chip *ticked = start((unsigned)_i);
    ll_chip *restored = start((unsigned)_i);
    vpx_rig_must(ll_set_parameter(ticked, "vector-kernels", 0));
    uint64_t dice = (uint64_t)_i;
    for (unsigned step = 0; step < STEPS; step++) {
        const size_t clocks = 1 + test_random_below(&dice, RUN_CLOCKS_MAX);
        const size_t split = test_random_below(&dice, (uint32_t)clocks);
        copy_by_snapshot(tapped, restored);
        ll_run(restored, bytes, clocks);
        seen.clocks = 0;
        vpx_rig_must(ll_tap_add(tapped, 1, LL_TAP_PINS, record, &seen));
        ll_board_run(ll_chip_board(tapped), split);
        ll_board_run(ll_chip_board(tapped), clocks - split);
        ll_tap_remove(tapped, 1, record, &seen);
        for (size_t i = 0; i < clocks; i++) {
            const ll_pins pins = ll_tick(ticked, LL_PINS_IDLE);
            const bool is_on_b = (pins & LL_PORT_16_BIT) != 0 && bytes[i] == LL_DATA_B(pins);
            if (pins != seen.pins[i] || (bytes[i] != LL_DATA(pins) && !is_on_b)) {
                ck_abort_msg("step %u differs at clock %zu", step, i);
            }
        }
        const uint64_t trouble = test_random(&dice);
        disturb(tapped, trouble);
        disturb(ticked, trouble);
    }
    ck_assert_uint_gt(seen.content_clocks[LL_CONTENT_PICTURE], VPX_RIG_FRAME_CLOCKS / 2);
    ck_assert(_i % 3 == 2 ||
              seen.content_clocks[LL_CONTENT_RAW] + seen.content_clocks[LL_CONTENT_VBI_DATA] > 0);
    ll_board_free(ll_chip_board(tapped));
    ll_board_free(ll_chip_board(ticked));
    ll_board_free(ll_chip_board(restored));
}

/* What a receiver knows after each clock of 8-bit ITU-R656. */
typedef struct receiver {
    uint32_t last_bytes;
    bool is_started, is_between, is_active, flags_at_eav;
    unsigned flags, href_low_clocks, code_clocks;
    size_t lines;
} receiver;

/* Table 2-3 of the data sheet, with T inverted in the protection bits. */
static void take_code(receiver *r, unsigned xy) {
    const unsigned not_t = ~xy >> 7 & 1U, f = xy >> 6 & 1U, v = xy >> 5 & 1U, h = xy >> 4 & 1U;
    ck_assert_uint_eq(xy & 15U, (h ^ v ^ not_t) << 3 | (h ^ f ^ not_t) << 2 | (v ^ f ^ not_t) << 1 |
                                    (h ^ v ^ f));
    ck_assert(!r->is_started || r->is_between == (h != 0));
    ck_assert(!r->is_started || r->flags_at_eav || h == 0 || r->flags == xy >> 5);
    r->is_started |= h == 0;
    r->is_between = h == 0;
    r->is_active = h == 0 && v == 0;
    r->flags = xy >> 5;
    r->lines += h;
}

static void receive(void *user, const ll_span *span) {
    receiver *r = user;
    for (size_t i = 0; i < span->clocks; i++) {
        const ll_pins pins = span->pins[i];
        const bool has_vact = (pins & LL_PIN_AVID) != 0;
        r->code_clocks = LL_DATA(pins) == 0xFF ? 4 : r->code_clocks - (r->code_clocks != 0);
        if (r->is_started && has_vact != (r->is_active && r->code_clocks == 0)) {
            ck_abort_msg("VACT is not what the codes say on line %u", span->place.line);
        }
        r->last_bytes = r->last_bytes << 8 | LL_DATA(pins);
        if (r->last_bytes >> 8 == 0xFF0000) {
            take_code(r, LL_DATA(pins));
        }
        if ((pins & LL_PIN_HSYNC) != 0 && r->href_low_clocks != 0 && r->lines > 1) {
            ck_assert_uint_eq(r->href_low_clocks, 128);
        }
        r->href_low_clocks = (pins & LL_PIN_HSYNC) != 0 ? 0 : r->href_low_clocks + 1;
    }
}

/* Any windows, on lines of any length: codes come in pairs, V tells VACT, and HREF keeps its pulse.
 */
TEST_EACH(any_windows_give_a_defined_stream, SEEDS) {
    ll_chip *chip = start((unsigned)_i);
    uint64_t dice = 100 + (uint64_t)_i;
    for (unsigned step = 0; step < STEPS / 2; step++) {
        disturb(chip, test_random(&dice));
        const uint16_t formatter = (uint16_t)((test_random(&dice) & 0xE58U) | 1U);
        vpx_rig_write(chip, (const vpx_word[]){{0x150, formatter}, {0x153, 0}, {0x154, 0x200}}, 3);
        ll_board_run(ll_chip_board(chip), VPX_RIG_FRAME_CLOCKS + LL_LINE_CLOCKS_MAX);
        const ll_fault fault = {.size = sizeof fault,
                                .kind = LL_FAULT_LINE_LENGTH,
                                .amount = 2 * (int32_t)test_random_below(&dice, 129) - 128,
                                .count = 300};
        vpx_rig_must(ll_inject(chip, &fault));
        receiver r = {.flags_at_eav = (formatter & 0x400U) != 0};
        vpx_rig_must(ll_tap_add(chip, 1, LL_TAP_PINS, receive, &r));
        ll_board_run(ll_chip_board(chip), VPX_RIG_FRAME_CLOCKS);
        ll_tap_remove(chip, 1, receive, &r);
        ck_assert_uint_ge(r.lines, (formatter & 0x200U) != 0 ? 5 : 500);
    }
    ll_board_free(ll_chip_board(chip));
}
