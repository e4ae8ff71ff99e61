/* What some chips may do is no fault, unless the reader is held to a chip that may not. */
#include "tests/support/synthetic.h"

#include <string.h>

/* SLES163A figures 10-2 and 10-3: unscaled, scaled to half size, null, scaled, null. */
static void plan_sequence(line_plan *plan) {
    const unsigned step = plan->field_index % 5;
    plan->fill = step == 0 ? -1 : 0x00;
    if (step == 2 || step == 4) {
        plan->has_codes = false;
    } else if (step != 0) {
        plan->width = ACTIVE / 2;
        plan->has_codes = (plan->sav & 0x20) || plan->line % 2 == 0;
    }
}

static void plan_plain_task_bit(line_plan *plan) {
    plan_sequence(plan);
    if (plan->field_index % 5 != 0) {
        plan->sav &= 0x7F;
    }
    /* An EAV closes the line before. */
    const bool is_first = plan->line == 1 || plan->line == 313;
    if ((plan->field_index + 5 - is_first) % 5 != 0) {
        plan->eav &= 0x7F;
    }
}

static void plan_vip_task_bit(line_plan *plan) {
    plan_plain_task_bit(plan);
    plan->sav ^= plan->sav & 0x80 ? 0 : 0x0E;
    plan->eav ^= plan->eav & 0x80 ? 0 : 0x0E;
}

static void plan_timed_null_fields(line_plan *plan) {
    plan_sequence(plan);
    if (plan->field_index % 5 == 2 || plan->field_index % 5 == 4) {
        plan->has_codes = plan->is_filled = true;
    }
}

TEST_EACH(a_field_sequence_is_read_without_faults, 8) {
    static line_planner *const planners[] = {plan_sequence, plan_plain_task_bit, plan_vip_task_bit,
                                             plan_timed_null_fields};
    static const ll_content contents[] = {LL_CONTENT_PICTURE, LL_CONTENT_SCALED, LL_CONTENT_NONE,
                                          LL_CONTENT_SCALED, LL_CONTENT_NONE};
    const stream in = synthesise(625, 8, planners[_i / 2]);
    reading seen = read_stream(_i % 2 ? "tvp5154" : NULL, in);
    assert_no_faults(&seen);
    ck_assert_uint_eq(seen.fields.count, 16);
    for (size_t i = 0; i < seen.fields.count; i++) {
        const ll_stream_field *field = &seen.fields.items[i];
        ck_assert_int_eq(field->content, contents[i % 5]);
        ck_assert_uint_eq(field->lines, 312 + i % 2);
        if (field->content == LL_CONTENT_SCALED) {
            ck_assert_uint_eq(field->active_lines, 144);
            ck_assert_uint_eq(field->pixels, 360);
        }
    }
    reading_free(&seen);
    seen = read_stream("tvp5150am1", in);
    ck_assert_uint_gt(seen.faults.count, 100);
    reading_free(&seen);
    free(in.bytes);
}

TEST(a_field_sequence_may_be_cut_anywhere) {
    const stream in = synthesise(625, 8, plan_plain_task_bit);
    uint64_t seed = 5;
    for (int round = 0; round < 60; round++) {
        const size_t from = test_random_below(&seed, 5 * PAL_FRAME);
        const size_t count = PAL_FRAME + test_random_below(&seed, 2 * PAL_FRAME);
        reading seen = read_stream(NULL, (stream){in.bytes + from, count});
        assert_no_faults(&seen);
        reading_free(&seen);
    }
    free(in.bytes);
}

/* ---- VPX 322xE data sheet pp.19-21 ---- */

static bool is_in_window(unsigned line) {
    const unsigned in_field = line > 313 ? line - 313 : line;
    return (in_field >= 7 && in_field <= 9) || (in_field >= 30 && in_field < 300 && line % 3 != 0);
}

static void plan_windows(line_plan *plan) {
    const unsigned before = plan->line == 1 ? 625 : plan->line - 1;
    plan->sav = standard_code(plan->line >= 313, !is_in_window(plan->line), false);
    plan->eav = standard_code(before >= 313, !is_in_window(before), true);
    plan->width = plan->line % 313 < 20 ? 1200 : 640;
}

static void plan_suppressed_headers(line_plan *plan) {
    plan_windows(plan);
    plan->has_codes = is_in_window(plan->line) || plan->line % 313 < 3 || plan->line % 313 > 309;
}

static void plan_varying_lines(line_plan *plan) {
    plan->extra_blanking = (int)(plan->line * 7 % 5) * 2 - 4;
}

static void plan_all_three(line_plan *plan) {
    plan_suppressed_headers(plan);
    plan_varying_lines(plan);
}

TEST_EACH(windows_suppressed_headers_and_varying_lines_are_no_faults, 8) {
    static line_planner *const planners[] = {plan_windows, plan_suppressed_headers,
                                             plan_varying_lines, plan_all_three};
    static const unsigned quirks[] = {LL_QUIRK_WINDOWS | LL_QUIRK_FLAGS_AT_SAV,
                                      LL_QUIRK_CODELESS_LINES, LL_QUIRK_VARYING_LINES,
                                      LL_QUIRK_CODELESS_LINES | LL_QUIRK_VARYING_LINES};
    const stream in = synthesise(625, 3, planners[_i / 2]);
    reading seen = read_stream(_i % 2 ? "vpx3225e" : NULL, in);
    assert_no_faults(&seen);
    ck_assert_uint_eq(seen.fields.items[2].lines, 312);
    ck_assert_uint_eq(seen.fields.items[2].quirks & quirks[_i / 2], quirks[_i / 2]);
    reading_free(&seen);
    seen = read_stream("tvp5031", in);
    ck_assert_uint_gt(seen.faults.count, 100);
    reading_free(&seen);
    free(in.bytes);
}

static void plan_fast_source(line_plan *plan) {
    plan_windows(plan);
    plan->extra_blanking = -20;
}

TEST(lines_nearer_to_the_other_standard_are_counted) {
    const stream in = synthesise(625, 2, plan_fast_source);
    reading seen = read_stream(NULL, in);
    assert_no_faults(&seen);
    ck_assert_uint_eq(seen.fields.items->frame_lines, 625);
    reading_free(&seen);
    free(in.bytes);
}

TEST(a_short_line_may_end_at_the_usual_eav) {
    const stream in = synthesise(625, 1, plan_windows);
    uint8_t *line = in.bytes + 8 * PAL_LINE;
    memcpy(line + 1596, line + PAL_SAV, 4);
    memcpy(line + PAL_LINE, line + PAL_SAV + 4 + 1200, 4);
    memset(line + 4, 0x10, 1592);
    reading seen = read_stream(NULL, in);
    assert_no_faults(&seen);
    ck_assert_uint_eq(seen.lines.items[8].active_length, 128);
    ck_assert_uint_eq(seen.lines.count, 625);
    reading_free(&seen);
    free(in.bytes);
}

static uint8_t nibble_packet[6 + 128] = {0x00, 0xFF, 0xFF, 0x91, 0x80, 0x60};

static void plan_nibble_packet(line_plan *plan) {
    if (plan->line == 8) {
        plan->packet = nibble_packet;
        plan->packet_length = sizeof nibble_packet;
        plan->packet_after_sav = true;
    }
}

TEST(teletext_in_nibbles_is_joined_and_its_parity_checked) {
    /* Table 2-13. */
    static const uint8_t words[] = {0x01, 0x10, 0x23, 0x32, 0x45, 0x54, 0x67, 0x76,
                                    0x89, 0x98, 0xAB, 0xBA, 0xCD, 0xDC, 0xEF, 0xFE};
    uint8_t sliced[64] = {0x27};
    uint64_t seed = 6;
    test_random_bytes(&seed, sliced + 1, 42);
    for (size_t i = 0; i < sizeof sliced; i++) {
        nibble_packet[6 + 2 * i] = words[sliced[i] >> 4];
        nibble_packet[7 + 2 * i] = words[sliced[i] & 15];
    }
    const stream in = synthesise(625, 1, plan_nibble_packet);
    reading seen = read_stream(NULL, in);
    assert_no_faults(&seen);
    ck_assert_int_eq(seen.packets.items->data.service, LL_SERVICE_TELETEXT_B);
    ck_assert_uint_eq(seen.packets.items->source_line, 8);
    ck_assert_bytes_eq(seen.packets.items->data.data, sliced + 1, 42);
    reading_free(&seen);

    in.bytes[7 * PAL_LINE + 320] ^= 0x04;
    seen = read_stream(NULL, in);
    ck_assert_uint_eq(seen.faults.count, 1);
    ck_assert_int_eq(seen.faults.items->kind, LL_STREAM_PACKET_PARITY);
    ck_assert_uint_eq(seen.faults.items->place.offset, 7 * PAL_LINE + 320);
    reading_free(&seen);
    free(in.bytes);
}
