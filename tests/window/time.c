/* Stepping, going back, and what the user does to the board. */
#include "frontend/cli/command.h"
#include "frontend/cli/host.h"
#include "frontend/engine/rig/rig.h"
#include "frontend/platform/path.h"
#include "tests/window/fixture.h"

TEST(each_step_has_its_length_and_can_be_taken_back) {
    static const struct {
        const char *on, *back;
        uint64_t clocks;
    } steps[] = {
        {"c", "C", 1}, {"l", "L", PAL_LINE}, {"f", "F", PAL_FRAME / 2}, {"r", "R", PAL_FRAME}};
    fixture *r = fixture_open(NULL, FLAGS("--picture", "moving", "--lines", "1400"));
    const uint64_t clock = fixture_clock(r), hash = fixture_frame_hash(r);
    for (size_t i = 0; i < IO_COUNT(steps); i++) {
        fixture_type(r, steps[i].on);
        ck_assert_uint_eq(fixture_clock(r), clock + steps[i].clocks);
        ck_assert(i == 0 || fixture_frame_hash(r) != hash);
        fixture_type(r, steps[i].back);
        ck_assert(fixture_clock(r) == clock && fixture_frame_hash(r) == hash);
    }
    fixture_click(r, ACT_UNIT, UNIT_CLOCK);
    fixture_click(r, ACT_STEP, -1);
    ck_assert_uint_eq(fixture_clock(r), clock - 1);
    fixture_click(r, ACT_RESTART, 0);
    fixture_press(r, SDLK_LEFT);
    ck_assert_uint_eq(fixture_clock(r), 0);
    fixture_close(r);
}

TEST(speeds_keep_to_the_wall_clock_and_a_pause_is_idle) {
    fixture *r = fixture_open(NULL, FLAGS("--frames", "1"));
    const unsigned long redraws = view_window_redraws(r->window);
    view_window_step(r->window, false);
    ck_assert_uint_eq(view_window_redraws(r->window), redraws);
    ck_assert_double_lt(viewer_idle_seconds(r->viewer), 0);

    uint64_t clock = fixture_clock(r);
    viewer_key(r->viewer, ' ');
    for (int i = 0; i < 101; i++) {
        viewer_tick(r->viewer, 0.01);
    }
    ck_assert_uint_eq(fixture_clock(r) - clock, LL_CLOCK_HZ);
    for (int i = 0; i < 9; i++) {
        viewer_key(r->viewer, '[');
    }
    clock = fixture_clock(r);
    for (int i = 0; i < 16; i++) {
        viewer_tick(r->viewer, 0.125);
    }
    ck_assert_uint_eq(fixture_clock(r) - clock, 10);
    fixture_close(r);
}

TEST(a_write_is_undone_by_going_back_and_done_again_by_going_on) {
    fixture *r = fixture_open(NULL, FLAGS("--chip", "tvp5150am1", "--frames", "2"));
    const uint64_t before = fixture_frame_hash(r);
    fixture_type(r, "5");
    fixture_click(r, ACT_SELECT, scene_find_register(r->viewer->scene, LL_SPACE_DIRECT, 0x09));
    fixture_click(r, ACT_FLIP, 5);
    const uint64_t clock = fixture_clock(r), after = fixture_frame_hash(r);
    ck_assert_uint_ne(after, before);
    fixture_type(r, "RR");
    ck_assert_uint_eq(fixture_register(r, 0x09), 0xA0);
    fixture_type(r, "C"); /* the transfer is not split */
    ck_assert(fixture_register(r, 0x09) == 0x80 && fixture_frame_hash(r) == before);
    viewer_go(r->viewer, 0);
    viewer_go(r->viewer, clock);
    ck_assert(fixture_register(r, 0x09) == 0xA0 && fixture_frame_hash(r) == after);
    fixture_close(r);
}

TEST(it_runs_to_the_next_write_packet_interrupt_and_fault) {
    static const char vector[] =
        "{\"chip\": \"tvp5150am1\", \"include\": [\"vdp/setup.json\"], \"input\": {\"vbi\": "
        "[{\"service\": \"wss\", \"aspect\": \"16:9\"}]}, \"steps\": [{\"use\": "
        "\"vdp-services-625\"}, {\"run\": {\"frames\": 3}}, {\"writes\": \"C1=01\"}, "
        "{\"run\": "
        "{\"frames\": 3}}, {\"at\": {\"line\": 200}, \"writes\": \"88=01\"}]}";
    test_write_file("v.json", vector, sizeof vector - 1);
    fixture *r = fixture_open("v.json", NULL);
    const scene *shown = r->viewer->scene;
    fixture_press(r, SDLK_HOME);
    fixture_type(r, "w");
    ck_assert_uint_eq(journal_event_at(&shown->journal, shown->journal.end.events - 1)->address,
                      0xCF);
    fixture_type(r, "p");
    ck_assert_uint_eq(shown->journal.end.packets, 1);
    ck_assert_uint_eq(scene_status(shown)->place.line, 24);
    fixture_type(r, "p");
    ck_assert_uint_eq(shown->journal.end.packets, 2);
    fixture_type(r, "i");
    ck_assert(scene_status(shown)->interrupt);
    fixture_type(r, "x");
    ck_assert_contains(r->viewer->notice, "next fault");
    ck_assert_double_eq_tol(scene_status(shown)->place.line, 201, 1.5);
    fixture_type(r, "x");
    ck_assert(r->viewer->searching);
    fixture_type(r, " ");
    ck_assert(!r->viewer->searching && !r->viewer->playing);
    fixture_close(r);
}

static void run_frames(fixture *r, unsigned frames) {
    viewer_go(r->viewer, fixture_clock(r) + (uint64_t)frames * PAL_FRAME);
    fixture_type(r, "1");
}

TEST(what_was_done_is_saved_as_a_vector_that_does_it_again) {
    fixture *r = fixture_open(NULL, FLAGS("--chip", "tvp5150am1", "--frames", "1"));
    const ll_status *status = scene_status(r->viewer->scene);
    fixture_type(r, "u");
    run_frames(r, 4);
    ck_assert(!status->has_signal && !status->vertical_lock);
    fixture_type(r, "o");
    fixture_click(r, ACT_STANDARD, LL_NTSC);
    fixture_type(r, "o");
    fixture_click(r, ACT_PATTERN, LL_PATTERN_MOVING);
    run_frames(r, 10);
    ck_assert(status->standard == LL_NTSC && status->vertical_lock);
    ck_assert_double_eq(r->viewer->raster_lines.span, 525);
    fixture_type(r, "5");
    fixture_click(r, ACT_FLIP, 2);
    fixture_type(r, "Rvs");
    ck_assert(io_is_file("linelock-1.png"));
    const uint64_t clock = fixture_clock(r), hash = fixture_frame_hash(r);
    const uint16_t written = fixture_register(r, 0x03);
    fixture_close(r);

    r = fixture_open("linelock-1.json", NULL);
    ck_assert(fixture_clock(r) == clock && fixture_frame_hash(r) == hash &&
              fixture_register(r, 0x03) == written);
    fixture_close(r);
}

TEST(a_lesson_waits_while_time_runs_and_its_pages_undo_changes) {
    fixture *r = fixture_open(LESSONS "08-black-screen.json", NULL);
    const uint64_t clock = fixture_clock(r);
    viewer_go(r->viewer, clock + 20 * PAL_FRAME);
    ck_assert(r->viewer->page == 0 && fixture_register(r, 0x03) == 0x01);
    fixture_type(r, "5");
    fixture_click(r, ACT_FLIP, 3);
    fixture_type(r, "R");
    ck_assert_uint_eq(fixture_register(r, 0x03), 0x09);
    fixture_type(r, "n");
    ck_assert(fixture_register(r, 0x03) == 0x01 && fixture_clock(r) == clock);
    fixture_type(r, "n");
    ck_assert_uint_eq(fixture_register(r, 0x03), 0x0D);
    fixture_type(r, "bbb");
    ck_assert(r->viewer->page == 0 && fixture_register(r, 0x03) == 0x01);
    fixture_close(r);
}

/* Frame n is flat, with a luma of 40 + 10 n. */
static void write_film(FILE *file) {
    enum { PIXELS = 720 * 576 };
    uint8_t *planes = io_alloc(2, PIXELS);
    memset(planes, 128, 2 * (size_t)PIXELS);
    fputs("YUV4MPEG2 W720 H576 F25:1 It C422\n", file);
    for (int frame = 0; frame < 12; frame++) {
        memset(planes, 40 + 10 * frame, PIXELS);
        fputs("FRAME\n", file);
        fwrite(planes, 2, PIXELS, file);
    }
    fclose(file);
    free(planes);
}

static uint8_t luma_shown(const fixture *r) {
    return frame_buffer_line_at(&r->viewer->scene->frame, 100)->bytes[0][1001];
}

TEST(a_film_goes_back_with_time_unless_it_comes_from_a_pipe) {
    write_film(fopen("film.y4m", "wb"));
    fixture *r = fixture_open(NULL, FLAGS("--picture", "film.y4m", "--frames", "10"));
    ck_assert_uint_eq(luma_shown(r), 130);
    fixture_type(r, "RRRRRRR");
    ck_assert_uint_eq(luma_shown(r), 60);
    fixture_close(r);

    ck_assert(freopen("film.y4m", "rb", stdin));
    r = fixture_open(NULL, FLAGS("--picture", "-", "--frames", "10"));
    fixture_type(r, "3R");
    ck_assert_contains(r->viewer->notice, "cannot go back");
    fixture_type(r, "r");
    ck_assert_uint_eq(luma_shown(r), 140);
    fixture_close(r);
}

/* Longer than the lines that are kept, cut mid-line, and with one bit wrong in an EAV. */
static void write_capture(const char *path) {
    enum { FRAMES = 30, CUT = 1000 };
    ll_board *board = ll_board_new();
    ll_chip *chip = ll_board_add(board, ll_model_find("tvp5150am1"), 0);
    ll_connect(chip, LL_ALL, LL_ALL, &(ll_signal){sizeof(ll_signal), .pattern = LL_PATTERN_MOVING});
    ll_write_register(chip, 0, LL_SPACE_DIRECT, 0x03, 0x09);
    ll_board_run(board, 10 * PAL_FRAME - ll_board_clock(board));
    uint8_t *bytes = io_alloc(FRAMES, PAL_FRAME);
    ll_run(chip, bytes, (size_t)FRAMES * PAL_FRAME);
    bytes[2 * PAL_FRAME + 99 * PAL_LINE + 3] ^= 0x10;
    test_write_file(path, bytes + CUT, (size_t)FRAMES * PAL_FRAME - CUT);
    free(bytes);
    ll_board_free(board);
}

TEST(a_dropped_capture_plays_both_ways_and_stops_at_its_fault) {
    write_capture("c.656");
    fixture *r = fixture_open(NULL, FLAGS("--frames", "1"));
    fixture_send(r, (SDL_Event){.drop = {.type = SDL_DROPFILE, .file = SDL_strdup("missing.656")}});
    ck_assert_contains(r->viewer->notice, "missing.656");
    fixture_send(r, (SDL_Event){.drop = {.type = SDL_DROPFILE, .file = SDL_strdup("c.656")}});
    fixture_press(r, SDLK_HOME);
    fixture_type(r, "x");
    const ll_place *beam = &scene_status(r->viewer->scene)->place;
    ck_assert(beam->frame == 2 && r->viewer->line == 100);
    const uint64_t clock = fixture_clock(r), hash = fixture_frame_hash(r);
    viewer_go(r->viewer, UINT64_MAX);
    ck_assert(r->viewer->source->at_end && beam->frame == 29);
    viewer_go(r->viewer, clock);
    ck_assert(fixture_frame_hash(r) == hash && r->viewer->scene->note_count == 1);
    fixture_type(r, "23456u");
    ck_assert_contains(r->viewer->notice, "no chip");
    fixture_close(r);
}

TEST(a_live_board_is_watched_frozen_and_written_but_never_run) {
    extern const cli_command view_command;
    flag_set arguments;
    io_error error;
    ck_assert(cli_parse(&view_command, FLAGS("--chip", "tvp5150am1"), &arguments, &error));
    ll_rig *rig = rig_open(&arguments, (session_console){0}, &error);
    live *board = live_new(rig, &(live_settings){.deterministic = true});
    fixture *r = fixture_around(viewer_new(source_of_live(board, "exec")), 1);
    viewer_begin(r->viewer);
    ll_i2c_write(live_lock(board), 0x5C, 0x03, (const uint8_t[]){0x09}, 1);
    live_advance(board, 10 * PAL_FRAME);
    const uint64_t clock = ll_board_clock(live_board(board));
    live_unlock(board);
    fixture_type(r, "r");
    ck_assert_uint_eq(fixture_clock(r), clock);
    ck_assert_uint_eq(fixture_hover(r, 100, 350), 0xFFFFFF);

    fixture_type(r, " ");
    for (int i = 0; i < 4; i++) {
        live_lock(board);
        live_advance(board, 2 * PAL_FRAME);
        live_unlock(board);
        fixture_type(r, "3");
    }
    ck_assert_uint_eq(fixture_clock(r), clock + 2 * PAL_FRAME);
    ck_assert_ptr_nonnull(frame_buffer_detail_at(&r->viewer->scene->frame, 100));
    fixture_type(r, "5");
    fixture_click(r, ACT_FLIP, 2);
    ck_assert_uint_eq(ll_peek(ll_board_chip(live_board(board), 0), 1, 0x03), 0x0D);
    fixture_type(r, "uu");
    ck_assert_ptr_nonnull(runner_input(rig_runner(rig), 0, 1, 1));
    fixture_close(r);
    live_free(board);
    ll_rig_discard(rig);
    flag_set_free(&arguments);
}
