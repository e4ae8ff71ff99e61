/* What each view shows. Places are those of BT.656, and colours those of BT.601. */
#include "frontend/view/scene/trace.h"
#include "tests/view/rig.h"

enum { WHITE = 0xFFFFFF };

static void check_near(colour got, colour wanted) {
    for (unsigned shift = 0; shift < 24; shift += 8)
        ck_assert_msg(abs((int)(got >> shift & 0xFF) - (int)(wanted >> shift & 0xFF)) <= 3,
                      "got %06X, wanted %06X", got, wanted);
}

static colour picture_pixel(const rig *r, int channel, double across) {
    const box tile = rig_spot(r, ACT_PLOT, channel);
    return rig_pixel(r, tile.x + across * tile.w, tile.y + tile.h / 2);
}

TEST(the_raster_has_codes_and_picture_where_bt656_puts_them) {
    rig *r = rig_open(NULL, FLAGS("--frames", "2"));
    ck_assert_uint_eq(rig_hover(r, 100, 1), COLOUR_ORANGE);
    ck_assert_uint_eq(rig_hover(r, 100, 285), COLOUR_SKY);
    ck_assert_uint_eq(rig_hover(r, 100, 350), WHITE);
    check_near(rig_hover(r, 400, 288 + 5 * 180 + 90), 0xBF0000);
    ck_assert_uint_ne(rig_hover(r, 322, 350), WHITE);
    ck_assert_contains(rig_status(r), "vertical blanking");
    rig_close(r);
}

TEST(the_wheel_zooms_to_single_bytes_and_pointing_names_them) {
    rig *r = rig_open(LESSONS "demo.json", NULL);
    rig_hover(r, 20, 0);
    rig_wheel(r, 30);
    ck_assert_double_eq(r->viewer->raster_clocks.span, 24);
    rig_hover(r, 23, 3);
    ck_assert_str_eq(rig_status(r), "EAV, line 23, F=0 V=0 H=1, protection good");
    rig_hover(r, 23, 14);
    ck_assert_contains(rig_status(r), "checksum of a caption packet");
    rig_button(r, SDL_MOUSEBUTTONDOWN);
    rig_button(r, SDL_MOUSEBUTTONUP);
    ck_assert(r->viewer->line == 23 && r->viewer->clock == 14);

    const range before = r->viewer->raster_clocks;
    rig_button(r, SDL_MOUSEBUTTONDOWN);
    rig_move(r, r->viewer->pointer_x - rig_spot(r, ACT_PLOT, 0).w / 2, r->viewer->pointer_y);
    rig_button(r, SDL_MOUSEBUTTONUP);
    ck_assert_double_eq_tol(r->viewer->raster_clocks.first, before.first + 12, 0.1);
    ck_assert_int_eq(r->viewer->clock, 14);
    rig_type(r, "0");
    ck_assert_double_eq(r->viewer->raster_clocks.span, PAL_LINE);
    rig_close(r);
}

TEST(tabs_keys_and_menus_agree_at_any_density) {
    rig *first = rig_open(NULL, FLAGS("--frames", "1"));
    view_window_close(first->window);
    rig *r = rig_around(first->viewer, 2);
    r->arguments = first->arguments;
    free(first);
    for (int view = VEC_VIEW_VBI; view >= VEC_VIEW_RASTER; view--) {
        rig_click(r, ACT_VIEW, view);
        ck_assert_int_eq(r->viewer->view, view);
    }
    ck_assert_uint_eq(rig_hover(r, 100, 350), WHITE);
    const double x = r->viewer->pointer_x, y = r->viewer->pointer_y;
    rig_type(r, "?");
    ck_assert_uint_ne(rig_pixel(r, x, y), WHITE);
    rig_press(r, SDLK_ESCAPE);
    ck_assert_uint_eq(rig_pixel(r, x, y), WHITE);
    rig_click(r, ACT_MENU, MENU_SPEED);
    rig_press(r, SDLK_DOWN);
    rig_press(r, SDLK_DOWN);
    rig_press(r, SDLK_RETURN);
    ck_assert(r->viewer->speed == 1 && r->viewer->menu == MENU_NONE);
    rig_type(r, "q");
    ck_assert(!view_window_step(r->window, false));
    rig_close(r);
}

TEST_EACH(every_chip_shows_bars_in_a_picture_of_4_to_3, 8) {
    rig *r = rig_open(NULL, FLAGS("--chip", cli_chip_names((size_t)_i), "--frames", "2"));
    for (const char *key = "134562"; *key; key++)
        rig_type(r, (char[]){*key, 0});
    for (int channel = 1; channel <= (int)r->viewer->scene->channel_count; channel++) {
        const box tile = rig_spot(r, ACT_PLOT, channel);
        ck_assert_double_eq_tol(tile.w / tile.h, 4.0 / 3, 0.01);
        const colour red = picture_pixel(r, channel, 5.5 / 8),
                     blue = picture_pixel(r, channel, 6.5 / 8);
        ck_assert_msg(red >> 16 > 160 && (red & 0xFF) < 32, "red is %06X", red);
        ck_assert_msg(blue >> 16 < 32 && (blue & 0xFF) > 160, "blue is %06X", blue);
    }
    rig_close(r);
}

TEST(a_field_sequence_shows_both_sizes_and_steps_with_the_fields) {
    rig *r = rig_open(LESSONS "07-scaling.json", NULL);
    rig_click(r, ACT_PAGE, 3);
    const scene *shown = r->viewer->scene;
    for (unsigned channel = 1; channel <= 4; channel++) {
        ck_assert_uint_eq(scene_still(shown, channel, false, 0).width, 720);
        ck_assert_uint_eq(scene_still(shown, channel, true, 0).width, 360);
    }
    ck_assert_uint_eq(picture_pixel(r, 1, 0.28), WHITE); /* the lower tile, at half size */
    const unsigned step = scene_status(shown)->sequence_step;
    rig_type(r, "f");
    ck_assert_uint_eq(scene_status(shown)->sequence_step, (step + 1) % 5);
    rig_click(r, ACT_PLOT, 3);
    ck_assert_uint_eq(shown->channel, 3);
    rig_close(r);
}

TEST_EACH(the_scope_has_sync_and_burst_as_bt470_times_them, 2) {
    rig *r = rig_open(NULL, _i ? FLAGS("--frames", "2", "--encoded") : FLAGS("--frames", "2"));
    const uint64_t hash = rig_tape_hash(r), clock = rig_clock(r);
    rig_type(r, "3");
    ck_assert(rig_clock(r) == clock && rig_tape_hash(r) == hash);
    const tape *frame = &r->viewer->scene->tape;
    trace_part sync, burst;
    trace_find_parts(tape_detail_at(frame, 100), PAL_LINE, &sync, &burst);
    ck_assert_double_eq_tol(sync.first, 24, 3);
    ck_assert_double_eq_tol(sync.clocks / 27.0, 4.7, 0.2);
    ck_assert_double_eq_tol((burst.first - sync.first) / 27.0, 5.6, 0.3);
    ck_assert_double_eq_tol(burst.clocks / 27.0, 2.25, 0.4);
    trace_column column;
    trace_make(frame, 99 * PAL_LINE + 320, 100, &column, 1);
    ck_assert_double_eq_tol(column.least_mv, 700, 25);
    ck_assert(column.some & ~column.all & LL_PIN_CLK);
    rig_close(r);
}

TEST(captions_and_teletext_are_formatted_and_follow_time_back) {
    rig *r = rig_open(LESSONS "demo.json", NULL);
    rig_type(r, "6");
    const page_view *page = pages_look(r->viewer->pages, r->viewer->scene, 0);
    ck_assert_uint_eq(page->number, 0x100);
    ck_assert(page->cells[5][1].character == 'T' && page->cells[5][1].ink == 0x00FFFF);
    ck_assert(page->cells[2][5].half == 1 && page->cells[2][5].paper == 0x0000FF);
    ck_assert_str_eq(page->captions[0], "Captions ride on line 22,");
    rig_click(r, ACT_SHOW_LINE, 22);
    ck_assert(r->viewer->view == VEC_VIEW_SCOPE && r->viewer->line == 22);
    rig_press(r, SDLK_HOME);
    page = pages_look(r->viewer->pages, r->viewer->scene, 0);
    ck_assert(page->number == 0 && page->caption_rows == 0);
    rig_close(r);
}

TEST(editing_a_register_is_an_i2c_write_that_the_picture_shows) {
    rig *r = rig_open(NULL, FLAGS("--chip", "tvp5150am1", "--frames", "2"));
    const scene *shown = r->viewer->scene;
    rig_type(r, "5");
    rig_click(r, ACT_SELECT, scene_find_register(shown, LL_SPACE_DIRECT, 0x0A));
    rig_press(r, SDLK_RETURN);
    rig_type(r, "q1");
    rig_press(r, SDLK_BACKSPACE);
    rig_type(r, "00");
    rig_press(r, SDLK_RETURN);
    const journal_event *last = journal_event_at(&shown->journal, shown->journal.end.events - 1);
    ck_assert(last->kind == LL_EVENT_WRITE && last->address == 0x0A && last->value == 0);
    ck_assert(scene_register_is_fresh(shown, &shown->registers[r->viewer->selected]));
    rig_type(r, "2");
    check_near(picture_pixel(r, 1, 5.5 / 8), 0x393939); /* red's luma is 65 */

    rig_type(r, "5");
    rig_click(r, ACT_SELECT, scene_find_register(shown, LL_SPACE_DIRECT, 0x03));
    rig_click(r, ACT_FLIP, 3);
    ck_assert_contains(scene_trouble(shown, 1), "floats");
    rig_close(r);
}

TEST(looking_clears_and_pops_nothing) {
    rig *r = rig_open(LESSONS "06-teletext.json", NULL);
    rig_type(r, "nn");
    const uint64_t events = r->viewer->scene->journal.end.events, clock = rig_clock(r);
    rig_type(r, "1234565");
    for (int i = 0; i < 4; i++)
        rig_press(r, SDLK_DOWN);
    ck_assert_uint_eq(scene_status(r->viewer->scene)->fifo_bytes, 4 * 52);
    ck_assert(r->viewer->scene->journal.end.events == events && rig_clock(r) == clock);
    rig_close(r);
}

TEST(every_page_of_every_lesson_holds_and_points_at_something) {
    lesson_files lessons = {0};
    lessons_find(&lessons);
    ck_assert_uint_ge(lessons.count, 9);
    rig *r = rig_open(NULL, FLAGS("--frames", "1"));
    for (int i = 0; i < (int)lessons.count; i++) {
        rig_type(r, "m");
        rig_click(r, ACT_LESSON, i);
        const viewer *shown = r->viewer;
        ck_assert_str_eq(shown->source->title, lessons.items[i].name);
        for (int page = 0; page < (int)shown->source->pages.count; page++) {
            const vec_lesson *lesson = viewer_lesson(shown);
            ck_assert_int_eq(shown->page, page);
            ck_assert(lesson->view == VEC_VIEW_SAME || lesson->view == shown->view);
            ck_assert(lesson->line < 0 || tape_line_at(&shown->scene->tape, lesson->line));
            ck_assert(lesson->address < 0 ||
                      shown->scene->registers[shown->selected].about.address == lesson->address);
            for (size_t note = 0; note < shown->scene->note_count; note++)
                ck_assert_str_ne(shown->scene->notes[note].id, "expectation");
            rig_press(r, SDLK_PAGEDOWN);
        }
    }
    lessons_free(&lessons);
    rig_close(r);
}

TEST(the_lesson_on_codes_points_at_the_damaged_byte) {
    rig *r = rig_open(LESSONS "02-codes.json", NULL);
    rig_click(r, ACT_PAGE, 5);
    ck_assert_contains(rig_status(r), "corrected");
    rig_click(r, ACT_TURN, 1);
    ck_assert_contains(rig_status(r), "protection bad");
    rig_close(r);
}
