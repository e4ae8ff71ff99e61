/* Bugs that repeat on every line or frame, as an FPGA's do, in streams built from BT.656's tables.
 */
#include "tests/support/synthetic.h"

#include <linelock/tools.h>
#include <stdio.h>
#include <string.h>

enum { F_BITS = 0x47, V_BITS = 0x2B, H_BITS = 0x1D };

static void flip(line_plan *plan, uint8_t bits, bool is_due) {
    plan->eav ^= is_due ? bits : 0;
    plan->sav ^= is_due ? bits : 0;
}

static bool is_late(const line_plan *plan) {
    return plan->field_index > 2 || (plan->field_index == 2 && plan->line > 75);
}

#define PLAN(name, change)              \
    static void name(line_plan *plan) { \
        change;                         \
    }
PLAN(always_blanked, flip(plan, V_BITS, !(plan->sav & 0x20)))
PLAN(blanked_later, flip(plan, V_BITS, !(plan->sav & 0x20) && plan->field_index > 0))
PLAN(never_blanked, flip(plan, V_BITS, plan->sav & 0x20))
PLAN(v_inverted, flip(plan, V_BITS, true))
PLAN(v_late, flip(plan, V_BITS, plan->line == 23 || plan->line == 336))
PLAN(f_stuck, flip(plan, F_BITS, plan->sav & 0x40))
PLAN(f_inverted, flip(plan, F_BITS, true))
PLAN(f_late, flip(plan, F_BITS, plan->line == 313))
PLAN(h_inverted, flip(plan, H_BITS, true))
PLAN(no_protection, (plan->eav &= 0xF0, plan->sav &= 0xF0))
PLAN(task_0, (plan->eav &= 0x7F, plan->sav &= 0x7F))
PLAN(codes_stop, plan->has_codes = !is_late(plan))
PLAN(no_codes_in_field_2, plan->has_codes = plan->line < 313)
PLAN(zero_picture, (plan->fill = 0, plan->is_filled = true))
PLAN(short_lines, plan->extra_blanking = -2)
PLAN(narrow, plan->width = 1280)
PLAN(pixels_lost, (plan->width = ACTIVE - 4, plan->extra_blanking = -4))
PLAN(two_chips, (task_0(plan), f_late(plan)))
PLAN(jitter_and_packets,
     (short_lines(plan), plan->packet = plan->line == 21 ? caption_packet : NULL,
      plan->packet_length = plan->packet ? sizeof caption_packet : 0))

static const struct {
    line_planner *planner;
    int status; /* without flags; with --bt656 all fail */
    const char *text;
} bugs[] = {
    {always_blanked, 1, "there is no picture"},
    {blanked_later, 1, "line 311: the picture stops here"},
    {never_blanked, 1, "F changes outside vertical blanking"},
    {v_inverted, 1, "F changes outside vertical blanking"},
    {v_late, 0, "not standard BT.656, but it can come from the vpx3226e"},
    {f_stuck, 1, "F stays the same"},
    {f_inverted, 1, "F is inverted"},
    {f_late, 0, "it can come from the adv7180. Excused: moved-v; moved-f"},
    {h_inverted, 1, "H is inverted"},
    {no_protection, 1, "bad-code"},
    {task_0, 0, "it can come from the tvp5154"},
    {codes_stop, 1, "line 76: the timing codes stop here"},
    {no_codes_in_field_2, 0, "Excused: null-fields"},
    {zero_picture, 1, "there is no picture"},
    {short_lines, 0, "Excused: varying-lines"},
    {narrow, 0, "lines have 640 pixels"},
    {pixels_lost, 1, "1436 bytes between SAV and EAV"},
    {two_chips, 1, "no one chip sends that"},
    {jitter_and_packets, 1, "line-length"},
};

static char *report;

static int inspect(const char *flags) {
    ll_rig_free_text(report);
    return ll_rig_inspect(flags, &report, NULL, 0);
}

TEST_EACH(a_bug_fails_or_is_put_down_to_a_named_chip, IO_COUNT(bugs)) {
    const stream in = synthesise(625, 3, bugs[_i].planner);
    test_write_file("bug.656", in.bytes, in.count);
    ck_assert_msg(inspect("bug.656 --limit 3") == bugs[_i].status, "%s", report);
    ck_assert_contains(report, bugs[_i].text);
    ck_assert_int_eq(inspect("bug.656 --bt656"), 1);
    ck_assert_contains(report, "\nVerdict   faulty");
    free(in.bytes);
}

TEST(lock_in_that_never_ends_is_faulty) {
    const stream in = synthesise(625, 3, NULL);
    FILE *file = fopen("half.656", "wb");
    ck_assert(file && fseek(file, 2000, SEEK_SET) == 0);
    for (size_t at = 0; at < in.count; at += 2 * PAL_LINE) {
        fwrite(in.bytes + at, 1, PAL_LINE, file);
    }
    fclose(file);
    ck_assert_int_eq(inspect("half.656"), 1);
    free(in.bytes);
}

/* Field 1 over and over, as a games console gives. */
TEST(progressive_video_is_called_so) {
    const stream in = synthesise(625, 1, NULL);
    FILE *file = fopen("288p.656", "wb");
    ck_assert(file);
    for (int i = 0; i < 6; i++) {
        fwrite(in.bytes, PAL_LINE, 312, file);
    }
    fclose(file);
    ck_assert_msg(inspect("288p.656") == 0, "%s", report);
    ck_assert_contains(report, "progressive (288p), 312 lines at 50.08 Hz");
    ck_assert_contains(report, "not standard BT.656");
    ck_assert_int_eq(inspect("288p.656 --bt656"), 1);
    free(in.bytes);
}

TEST(bad_codes_at_either_end_do_not_pass) {
    const stream in = synthesise(625, 1, NULL);
    const size_t count = 100 * PAL_LINE + 25;
    memcpy(in.bytes + 100 * PAL_LINE, "\x80\x10\x80\x10", 4);
    test_write_file("end.656", in.bytes, count);
    ck_assert_int_eq(inspect("end.656 --chip tvp5150am1"), 1);
    for (size_t line = 0; line < 30; line++) {
        in.bytes[line * PAL_LINE + 3] = in.bytes[line * PAL_LINE + PAL_SAV + 3] = 0x55;
    }
    test_write_file("start.656", in.bytes, count - 25);
    ck_assert_int_eq(inspect("start.656"), 1);
    ck_assert_contains(report, "codes before the first valid one");
    free(in.bytes);
}
