/* Each damage is found on its line, and nothing is found anywhere else. */
#include "tests/stream/synthetic.h"

#include <string.h>

typedef enum damage_kind {
    ONE_BIT,
    TWO_BITS,
    OTHER_FLAGS,
    BROKEN_PREAMBLE,
    CODE_BLANKED,
    EXTRA_CODE,
    RESERVED_BYTE,
    PACKET_HEADER,
    PACKET_DATA,
    PACKET_CHECKSUM,
    BYTES_LOST,
    BYTES_ADDED,
    DAMAGE_KINDS,
} damage_kind;

#define BIT(kind) (1U << LL_STREAM_##kind)

static const unsigned expected_kinds[DAMAGE_KINDS] = {
    [ONE_BIT] = BIT(CORRECTABLE_CODE),
    [TWO_BITS] = BIT(BAD_CODE),
    [OTHER_FLAGS] = BIT(FLAG_ORDER),
    [BROKEN_PREAMBLE] = BIT(MISSING_CODE),
    [CODE_BLANKED] = BIT(MISSING_CODE),
    [EXTRA_CODE] = BIT(UNEXPECTED_CODE),
    [RESERVED_BYTE] = BIT(RESERVED_BYTE),
    [PACKET_HEADER] = BIT(PACKET_PARITY),
    [PACKET_DATA] = BIT(PACKET_CHECKSUM),
    [PACKET_CHECKSUM] = BIT(PACKET_CHECKSUM) | BIT(PACKET_PARITY),
    [BYTES_LOST] = BIT(LINE_LENGTH),
    [BYTES_ADDED] = BIT(LINE_LENGTH),
};

typedef struct damage {
    damage_kind kind;
    unsigned line;
    size_t start, end; /* of the line, as damaged */
} damage;

static void plan_captions(line_plan *plan) {
    plan->packet = caption_packet;
    plan->packet_length = sizeof caption_packet;
}

static uint8_t random_bit(uint64_t *seed, unsigned bits) {
    return (uint8_t)(1U << test_random_below(seed, bits));
}

/* Returns the line's new length; there is room for it to grow. */
static size_t damage_line(uint8_t *line, size_t length, damage_kind kind, uint64_t *seed) {
    const bool h = test_random_below(seed, 2);
    uint8_t *code = h ? line : line + length - ACTIVE - 4;
    uint8_t *video = line + length - ACTIVE + test_random_below(seed, ACTIVE - 100);
    uint8_t *anywhere =
        test_random_below(seed, 2) ? video : line + 16 + test_random_below(seed, 150);
    const size_t count = 1 + test_random_below(seed, 64);
    const unsigned bit = test_random_below(seed, 8);
    switch (kind) {
    case TWO_BITS:
        code[3] ^= (uint8_t)(1U << (bit + 1 + test_random_below(seed, 7)) % 8);
        /* fall through */
    case ONE_BIT:
        code[3] ^= (uint8_t)(1U << bit);
        break;
    case OTHER_FLAGS:
        code[3] ^= standard_code(bit % 3 != 0, bit % 3 != 1, false) & 0x7F;
        break;
    case BROKEN_PREAMBLE:
        code[test_random_below(seed, 3)] ^= random_bit(seed, 8);
        break;
    case CODE_BLANKED:
        memcpy(code, (const uint8_t[]){0x80, 0x10, 0x80, 0x10}, 4);
        break;
    case EXTRA_CODE:
        memcpy(anywhere, (const uint8_t[]){0xFF, 0, 0, standard_code(bit & 4, bit & 2, bit & 1)},
               4);
        break;
    case RESERVED_BYTE:
        *anywhere = h ? 0xFF : 0x00;
        break;
    case PACKET_HEADER:
        line[7 + test_random_below(seed, 3)] ^= random_bit(seed, 8);
        break;
    case PACKET_DATA:
        line[12 + h] ^= random_bit(seed, 6); /* the checksum has six bits */
        break;
    case PACKET_CHECKSUM:
        line[14] ^= random_bit(seed, 8);
        break;
    case BYTES_LOST:
        memmove(anywhere, anywhere + count, (size_t)(line + length - anywhere) - count);
        return length - count;
    default:
        memmove(anywhere + count, anywhere, (size_t)(line + length - anywhere));
        memset(anywhere, 0x55, count);
        return length + count;
    }
    return length;
}

TEST_EACH(each_damage_is_found_on_its_line, 24) {
    enum { FRAMES = 6, DAMAGES_MAX = FRAMES * 625 };
    const unsigned frame_lines = _i % 2 ? 525 : 625;
    const size_t length = _i % 2 ? 1716 : 1728;
    const stream sound = synthesise(frame_lines, FRAMES, plan_captions);
    stream in = {io_alloc(sound.count, 2), 0};
    damage *damages = io_alloc(DAMAGES_MAX, sizeof *damages);
    size_t count = 0;
    uint64_t seed = 100 + (uint64_t)_i;
    for (size_t i = 0, next = 9; i < sound.count / length; i++) {
        const size_t start = in.count;
        memcpy(in.bytes + start, sound.bytes + i * length, length);
        in.count += length;
        if (i == next && i + 2 < sound.count / length) {
            const damage_kind kind = (damage_kind)test_random_below(&seed, DAMAGE_KINDS);
            in.count = start + damage_line(in.bytes + start, length, kind, &seed);
            damages[count++] = (damage){kind, (unsigned)(i % frame_lines) + 1, start, in.count};
            next += 3 + test_random_below(&seed, 20);
        }
    }
    reading seen = read_stream(_i % 4 < 2 ? NULL : "tvp5150a", in);
    for (size_t i = 0; i < count; i++) {
        const damage *done = &damages[i];
        ck_assert_msg(i < seen.faults.count, "damage %d on line %u was missed", done->kind,
                      done->line);
        const seen_fault *fault = &seen.faults.items[i];
        ck_assert_msg(
            fault->place.offset >= done->start && fault->place.offset < done->end &&
                fault->place.line == done->line && (expected_kinds[done->kind] >> fault->kind & 1),
            "damage %d on line %u at %zu, but on line %u at %llu: %s", done->kind, done->line,
            done->start, fault->place.line, (unsigned long long)fault->place.offset, fault->text);
    }
    ck_assert_uint_eq(seen.faults.count, count);
    reading_free(&seen);
    free(damages);
    free(in.bytes);
    free(sound.bytes);
}

/* ---- Damage that spans lines ---- */

static void expect_one_fault(stream in, ll_stream_fault_kind kind, unsigned line,
                             const char *text) {
    reading seen = read_stream(NULL, in);
    ck_assert_uint_gt(seen.faults.count, 0);
    ck_assert_contains(seen.faults.items[seen.faults.count - 1].text, text);
    ck_assert_uint_eq(seen.faults.count, 1);
    ck_assert_int_eq(seen.faults.items->kind, kind);
    ck_assert_uint_eq(seen.faults.items->place.line, line);
    reading_free(&seen);
    free(in.bytes);
}

TEST_EACH(a_lost_line_shortens_its_field, 2) {
    stream in = synthesise(625, 3, NULL);
    uint8_t *line = in.bytes + PAL_FRAME + (_i ? 400 : 100) * PAL_LINE;
    in.count -= PAL_LINE;
    memmove(line, line + PAL_LINE, (size_t)(in.bytes + in.count - line));
    expect_one_fault(in, LL_STREAM_FIELD_LENGTH, _i ? 313 : 1, _i ? "frame of 624" : "311 lines");
}

static void plan_moved_eav(line_plan *plan) {
    plan->width -= plan->line == 50 ? 8 : 0;
}

static void plan_lone_gap(line_plan *plan) {
    plan->has_codes = plan->line != 50;
}

static void set_flags(line_plan *plan, bool f, bool v) {
    plan->eav = standard_code(f, v, true);
    plan->sav = standard_code(f, v, false);
}

static void plan_f_glitch(line_plan *plan) {
    if (plan->line == 50) {
        set_flags(plan, true, false);
    }
}

static void plan_v_glitch(line_plan *plan) {
    if (plan->line >= 50 && plan->line < 54) {
        set_flags(plan, false, true);
    }
}

static void plan_late_v(line_plan *plan) {
    if (plan->line == 23 && plan->field_index == 2) {
        set_flags(plan, false, true);
    }
}

static void plan_held_f(line_plan *plan) {
    set_flags(plan, true, plan->sav & 0x20 && plan->line < 600);
}

TEST(faults_of_order_and_place) {
    expect_one_fault(synthesise(625, 1, plan_moved_eav), LL_STREAM_ACTIVE_LENGTH, 50, "1432 bytes");
    expect_one_fault(synthesise(625, 1, plan_lone_gap), LL_STREAM_MISSING_CODE, 50, "on 1 line");
    expect_one_fault(synthesise(625, 1, plan_f_glitch), LL_STREAM_FLAG_ORDER, 50, "F changes");
    expect_one_fault(synthesise(625, 1, plan_v_glitch), LL_STREAM_FLAG_ORDER, 50, "V rises");
    expect_one_fault(synthesise(625, 2, plan_late_v), LL_STREAM_FLAG_ORDER, 1, "on 287 lines");
    expect_one_fault(synthesise(625, 1, plan_held_f), LL_STREAM_FLAG_ORDER, 313, "non-interlaced");
}

static void plan_odd_width(line_plan *plan) {
    plan->width = ACTIVE - 2;
}

TEST(an_odd_width_is_a_fault_on_every_active_line) {
    const stream in = synthesise(625, 1, plan_odd_width);
    reading seen = read_stream(NULL, in);
    ck_assert_uint_eq(seen.faults.count, 576);
    ck_assert_contains(seen.faults.items->text, "swaps Cb and Cr");
    reading_free(&seen);
    free(in.bytes);
}

TEST(a_port_that_floats_at_either_end_is_no_fault) {
    const stream in = synthesise(625, 3, NULL);
    memset(in.bytes, 0, 70001);
    memset(in.bytes + 2 * PAL_FRAME + 100777, 0, PAL_FRAME - 100777);
    reading seen = read_stream("tvp5150a", in);
    assert_no_faults(&seen);
    reading_free(&seen);
    free(in.bytes);
}
