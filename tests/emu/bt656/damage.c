/* Each damage is found on its line, and nothing is found anywhere else. */
#include "tests/support/synthetic.h"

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
    expect_one_fault(synthesise(625, 2, plan_late_v), LL_STREAM_FLAG_ORDER, 23, "1 line late");
    expect_one_fault(synthesise(625, 1, plan_held_f), LL_STREAM_FLAG_ORDER, 313, "non-interlaced");
}

/* ---- Damage at the ends of a capture, and at the edges of the picture ---- */

static stream without(stream in, size_t from, size_t count) {
    in.count -= count;
    memmove(in.bytes + from, in.bytes + from + count, in.count - from);
    return in;
}

static stream with_code(stream in, size_t at, uint8_t xy) {
    in.bytes[at + 3] = xy;
    return in;
}

static stream with_flags(stream in, size_t line_index, bool f, bool v) {
    with_code(in, line_index * PAL_LINE, standard_code(f, v, true));
    return with_code(in, line_index * PAL_LINE + PAL_SAV, standard_code(f, v, false));
}

static stream blanked_at(stream in, size_t at) {
    memcpy(in.bytes + at, (const uint8_t[]){0x80, 0x10, 0x80, 0x10}, 4);
    return in;
}

static stream one_frame(void) {
    return synthesise(625, 1, NULL);
}

static void plan_long_first_line(line_plan *plan) {
    plan->extra_blanking = plan->line == 1 ? 2 : 0;
}

TEST(the_first_and_last_lines_are_judged) {
    const size_t last = PAL_FRAME - PAL_LINE;
    expect_one_fault(blanked_at(one_frame(), 0), LL_STREAM_MISSING_CODE, 1, "EAV");
    expect_one_fault(without(blanked_at(one_frame(), PAL_SAV), 0, 100), LL_STREAM_MISSING_CODE, 1,
                     "SAV");
    expect_one_fault(blanked_at(one_frame(), last + PAL_SAV), LL_STREAM_MISSING_CODE, 625, "SAV");
    expect_one_fault(synthesise(625, 1, plan_long_first_line), LL_STREAM_LINE_LENGTH, 1, "1730");
    expect_one_fault(without(one_frame(), last - 500, 2), LL_STREAM_LINE_LENGTH, 624, "1726");
    expect_one_fault(with_code(one_frame(), PAL_SAV, standard_code(false, false, false)),
                     LL_STREAM_FLAG_ORDER, 1, "disagree");
    expect_one_fault(without(with_flags(one_frame(), 99, true, false), 0, 99 * PAL_LINE),
                     LL_STREAM_FLAG_ORDER, 100, "F changes");
    stream cut = with_flags(one_frame(), 399, false, false);
    cut.count = 400 * PAL_LINE;
    expect_one_fault(cut, LL_STREAM_FLAG_ORDER, 400, "F changes");
}

TEST(the_first_and_last_fields_are_judged) {
    const ll_stream_fault_kind order = LL_STREAM_FLAG_ORDER;
    expect_one_fault(without(one_frame(), 100 * PAL_LINE, PAL_LINE), order, 23, "lost or gained");
    expect_one_fault(without(one_frame(), 400 * PAL_LINE, PAL_LINE), order, 623, "lost or gained");
    expect_one_fault(with_flags(one_frame(), 21, false, false), order, 22, "falls 1 line early");
    expect_one_fault(with_flags(one_frame(), 310, false, false), order, 311, "rises 1 line late");
    expect_one_fault(with_flags(one_frame(), 622, true, true), order, 623, "rises 1 line early");
    expect_one_fault(with_flags(one_frame(), 310, true, true), order, 311, "F changes");
    expect_one_fault(with_flags(one_frame(), 311, false, false), order, 312, "V changes");
}

TEST(a_doubled_line_is_not_blamed_on_the_next_field_too) {
    const size_t length = 1716;
    stream in = synthesise(525, 2, NULL);
    uint8_t *line = in.bytes + 100 * length;
    memmove(line + length, line, in.count - 101 * length);
    expect_one_fault(in, LL_STREAM_FLAG_ORDER, 264, "lost or gained");
}

static void plan_early_v(line_plan *plan) {
    if (plan->line == 22) {
        set_flags(plan, false, false);
    }
}

TEST(v_may_lie_elsewhere_in_every_frame) {
    const stream in = synthesise(625, 3, plan_early_v);
    reading seen = read_stream(NULL, in);
    assert_no_faults(&seen);
    reading_free(&seen);
    free(in.bytes);
}

static void plan_jitter_and_captions(line_plan *plan) {
    plan_captions(plan);
    plan->extra_blanking = plan->line % 2 ? 2 : -2;
}

TEST(jitter_is_a_fault_where_packets_name_a_steady_chip) {
    const stream in = synthesise(625, 1, plan_jitter_and_captions);
    reading seen = read_stream(NULL, in);
    ck_assert_uint_ge(seen.faults.count, 623);
    reading_free(&seen);
    free(in.bytes);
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
