#include "tests/window/fixture.h"

#include <linelock/stream.h>

static void apply(fixture *r, const char *edits) {
    io_error error;
    ck_assert_msg(viewer_apply_edits(r->viewer, edits, &error), "%s", error.message);
}

/* For each exercise: what a student might try that falls short, and the rest of a solution. */
static const struct {
    const char *file, *near_miss, *rest;
} exercises[] = {
    {"01-dead-board.json", "03=09 02=00", "00=02"},
    {"02-swapped-colours.json", "0B=40", "0B=00"},
    {"03-crop.json", "11=14 12=00", "11=0A 12=00 13=F6 14=00"},
    {"04-captions.json", "EE=47", "CD=00"},
    {"05-crossed-wires.json", "answer=3", "answer=2"},
    {"06-wrong-standard.json", "28=04", "28=00"},
    {"07-sync-pins.json", "03=0D 0D=40", "0F=00"},
    {"08-widescreen.json", "F9=48", "F8=48"},
    {"09-interrupt.json", "C1=40 03=29", "C0=40"},
    {"10-no-answer.json", "answer=1", "answer=3"},
};

TEST_EACH(an_exercise_is_solved_only_by_a_solution, IO_COUNT(exercises)) {
    char *path = io_format(EXERCISES "%s", exercises[_i].file);
    fixture *r = fixture_open(path, NULL);
    ck_assert_uint_ge(viewer_exercise(r->viewer)->hints.count, 3);
    ck_assert(!viewer_is_solved(r->viewer));
    apply(r, exercises[_i].near_miss);
    ck_assert(!viewer_is_solved(r->viewer));
    apply(r, exercises[_i].rest);
    ck_assert(viewer_is_solved(r->viewer));
    fixture_press(r, SDLK_HOME);
    ck_assert(!viewer_is_solved(r->viewer));
    fixture_close(r);
    free(path);
}

static size_t count_paragraphs(const fixture *r, paragraph_kind kind) {
    paragraph list[PARAGRAPHS_MAX];
    size_t found = 0;
    for (size_t i = viewer_paragraphs(r->viewer, list); i-- > 0;) {
        found += list[i].kind == kind;
    }
    return found;
}

TEST(goals_follow_clicks_and_going_back) {
    fixture *r = fixture_open(EXERCISES "01-dead-board.json", NULL);
    const uint64_t start = fixture_clock(r);
    ck_assert_uint_eq(count_paragraphs(r, PARAGRAPH_UNMET), 3);
    fixture_click(r, ACT_HINT, 0);
    fixture_type(r, "t");
    ck_assert_uint_eq(count_paragraphs(r, PARAGRAPH_HINT), 2);
    fixture_click(r, ACT_SELECT, scene_find_register(r->viewer->scene, LL_SPACE_DIRECT, 0x03));
    fixture_click(r, ACT_FLIP, 3);
    ck_assert_uint_eq(count_paragraphs(r, PARAGRAPH_MET), 1);
    viewer_go(r->viewer, start - 1);
    ck_assert_uint_eq(count_paragraphs(r, PARAGRAPH_MET), 0);
    fixture_close(r);
}

/* The stream reader, which knows nothing of the exercise, finds the fault that its answer names. */
TEST(the_miswired_capture_has_the_fault_of_its_answer) {
    fixture *r = fixture_open(EXERCISES "05-crossed-wires.json", NULL);
    const frame_buffer *frame = &r->viewer->scene->frame;
    io_buffer bytes = {0};
    for (int line = 1; line <= 625; line++) {
        io_buffer_add(&bytes, frame_buffer_line_at(frame, line)->bytes[0], PAL_LINE);
    }
    ll_wiring wiring;
    ck_assert(ll_wiring_find((const uint8_t *)bytes.data, bytes.size, &wiring));
    ck_assert_int_eq(1 << wiring.bit | 1 << wiring.other_bit, 0x30);
    const vec_exercise *exercise = viewer_exercise(r->viewer);
    ck_assert_str_eq(exercise->choices.items[exercise->answer], "D4 and D5 are swapped");
    fixture_type(r, "n");
    ck_assert_uint_eq(frame_buffer_line_at(frame, 100)->bytes[0][5], 0x10);
    io_buffer_free(&bytes);
    fixture_close(r);
}

TEST(edits_come_back_as_the_words_that_made_them) {
    static const char words[] =
        "09=A0 channel=3 indirect:3AB=168 standard=ntsc picture=ramp noisy plug";
    fixture *r = fixture_open(NULL, FLAGS("--chip", "tvp5154", "--frames", "1"));
    apply(r, words);
    char *text = viewer_edits_text(r->viewer);
    ck_assert_str_eq(text, words);
    ck_assert_uint_eq(fixture_register(r, 0x09), 0xA0);
    free(text);
    fixture_close(r);
}
