/* What each view shows. Places are those of BT.656, and colours those of BT.601. */
#include "frontend/window/scene/trace.h"
#include "tests/window/fixture.h"

enum { WHITE = 0xFFFFFF };

static void check_near(colour got, colour wanted) {
    for (unsigned shift = 0; shift < 24; shift += 8) {
        ck_assert_msg(abs((int)(got >> shift & 0xFF) - (int)(wanted >> shift & 0xFF)) <= 3,
                      "got %06X, wanted %06X", got, wanted);
    }
}

static colour picture_pixel(const fixture *r, int channel, double across) {
    const box tile = fixture_hotspot(r, ACT_PLOT, channel);
    return fixture_pixel(r, tile.x + across * tile.w, tile.y + tile.h / 2);
}

TEST(the_raster_has_codes_and_picture_where_bt656_puts_them) {
    fixture *r = fixture_open(NULL, FLAGS("--frames", "2"));
    ck_assert_uint_eq(fixture_hover(r, 100, 1), COLOUR_ORANGE);
    ck_assert_uint_eq(fixture_hover(r, 100, 285), COLOUR_SKY);
    ck_assert_uint_eq(fixture_hover(r, 100, 350), WHITE);
    check_near(fixture_hover(r, 400, 288 + 5 * 180 + 90), 0xBF0000);
    ck_assert_uint_ne(fixture_hover(r, 322, 350), WHITE);
    ck_assert_contains(fixture_status(r), "vertical blanking");
    fixture_close(r);
}

TEST(the_wheel_zooms_to_single_bytes_and_pointing_names_them) {
    fixture *r = fixture_open(LESSONS "demo.json", NULL);
    fixture_hover(r, 20, 0);
    fixture_wheel(r, 30);
    ck_assert_double_eq(r->viewer->raster_clocks.span, 24);
    fixture_hover(r, 23, 3);
    ck_assert_str_eq(fixture_status(r), "EAV, line 23, F=0 V=0 H=1, protection good");
    fixture_hover(r, 23, 14);
    ck_assert_contains(fixture_status(r), "checksum of a caption packet");
    fixture_button(r, SDL_MOUSEBUTTONDOWN);
    fixture_button(r, SDL_MOUSEBUTTONUP);
    ck_assert(r->viewer->line == 23 && r->viewer->clock == 14);

    const range before = r->viewer->raster_clocks;
    fixture_button(r, SDL_MOUSEBUTTONDOWN);
    fixture_move(r, r->viewer->pointer_x - fixture_hotspot(r, ACT_PLOT, 0).w / 2,
                 r->viewer->pointer_y);
    fixture_button(r, SDL_MOUSEBUTTONUP);
    ck_assert_double_eq_tol(r->viewer->raster_clocks.first, before.first + 12, 0.1);
    ck_assert_int_eq(r->viewer->clock, 14);
    fixture_type(r, "0");
    ck_assert_double_eq(r->viewer->raster_clocks.span, PAL_LINE);
    fixture_close(r);
}

TEST(tabs_keys_and_menus_agree_at_any_density) {
    fixture *first = fixture_open(NULL, FLAGS("--frames", "1"));
    view_window_close(first->window);
    fixture *r = fixture_around(first->viewer, 2);
    r->arguments = first->arguments;
    free(first);
    for (int view = VEC_VIEW_VBI; view >= VEC_VIEW_RASTER; view--) {
        fixture_click(r, ACT_VIEW, view);
        ck_assert_int_eq(r->viewer->view, view);
    }
    ck_assert_uint_eq(fixture_hover(r, 100, 350), WHITE);
    const double x = r->viewer->pointer_x, y = r->viewer->pointer_y;
    fixture_type(r, "?");
    ck_assert_uint_ne(fixture_pixel(r, x, y), WHITE);
    fixture_press(r, SDLK_ESCAPE);
    ck_assert_uint_eq(fixture_pixel(r, x, y), WHITE);
    fixture_click(r, ACT_MENU, MENU_SPEED);
    fixture_press(r, SDLK_DOWN);
    fixture_press(r, SDLK_DOWN);
    fixture_press(r, SDLK_RETURN);
    ck_assert(r->viewer->speed == 1 && r->viewer->menu == MENU_NONE);
    fixture_type(r, "q");
    ck_assert(!view_window_step(r->window, false));
    fixture_close(r);
}

TEST_EACH(every_chip_shows_bars_in_a_picture_of_4_to_3, 8) {
    fixture *r = fixture_open(NULL, FLAGS("--chip", flag_chip_names((size_t)_i), "--frames", "2"));
    for (const char *key = "134562"; *key; key++) {
        fixture_type(r, (char[]){*key, 0});
    }
    for (int channel = 1; channel <= (int)r->viewer->scene->channel_count; channel++) {
        const box tile = fixture_hotspot(r, ACT_PLOT, channel);
        ck_assert_double_eq_tol(tile.w / tile.h, 4.0 / 3, 0.01);
        const colour red = picture_pixel(r, channel, 5.5 / 8),
                     blue = picture_pixel(r, channel, 6.5 / 8);
        ck_assert_msg(red >> 16 > 160 && (red & 0xFF) < 32, "red is %06X", red);
        ck_assert_msg(blue >> 16 < 32 && (blue & 0xFF) > 160, "blue is %06X", blue);
    }
    fixture_close(r);
}

TEST(a_field_sequence_shows_both_sizes_and_steps_with_the_fields) {
    fixture *r = fixture_open(LESSONS "07-scaling.json", NULL);
    fixture_click(r, ACT_PAGE, 3);
    const scene *shown = r->viewer->scene;
    for (unsigned channel = 1; channel <= 4; channel++) {
        ck_assert_uint_eq(scene_image(shown, channel, false, 0).width, 720);
        ck_assert_uint_eq(scene_image(shown, channel, true, 0).width, 360);
    }
    ck_assert_uint_eq(picture_pixel(r, 1, 0.28), WHITE); /* the lower tile, at half size */
    const unsigned step = scene_status(shown)->sequence_step;
    fixture_type(r, "f");
    ck_assert_uint_eq(scene_status(shown)->sequence_step, (step + 1) % 5);
    fixture_click(r, ACT_PLOT, 3);
    ck_assert_uint_eq(shown->channel, 3);
    fixture_close(r);
}

TEST_EACH(the_scope_has_sync_and_burst_as_bt470_times_them, 2) {
    fixture *r =
        fixture_open(NULL, _i ? FLAGS("--frames", "2", "--encoded") : FLAGS("--frames", "2"));
    const uint64_t hash = fixture_frame_hash(r), clock = fixture_clock(r);
    fixture_type(r, "3");
    ck_assert(fixture_clock(r) == clock && fixture_frame_hash(r) == hash);
    const frame_buffer *frame = &r->viewer->scene->frame;
    trace_part sync, burst;
    trace_find_parts(frame_buffer_detail_at(frame, 100), PAL_LINE, &sync, &burst);
    ck_assert_double_eq_tol(sync.first, 24, 3);
    ck_assert_double_eq_tol(sync.clocks / 27.0, 4.7, 0.2);
    ck_assert_double_eq_tol((burst.first - sync.first) / 27.0, 5.6, 0.3);
    ck_assert_double_eq_tol(burst.clocks / 27.0, 2.25, 0.4);
    trace_column column;
    trace_make(frame, 99 * PAL_LINE + 320, 100, &column, 1);
    ck_assert_double_eq_tol(column.least_mv, 700, 25);
    ck_assert(column.some & ~column.all & LL_PIN_CLK);
    fixture_close(r);
}

TEST(captions_and_teletext_are_formatted_and_follow_time_back) {
    fixture *r = fixture_open(LESSONS "demo.json", NULL);
    fixture_type(r, "6");
    const page_view *page = pages_look(r->viewer->pages, r->viewer->scene, 0);
    ck_assert_uint_eq(page->number, 0x100);
    ck_assert(page->cells[5][1].character == 'T' && page->cells[5][1].ink == 0x00FFFF);
    ck_assert(page->cells[2][5].half == 1 && page->cells[2][5].paper == 0x0000FF);
    char rows[CAPTION_ROWS][CAPTION_BYTES];
    ck_assert_uint_eq(captions_text(&page->captions.channels[0], rows), 1);
    ck_assert_str_eq(rows[0], "Captions ride on line 22,");
    fixture_click(r, ACT_SHOW_LINE, 22);
    ck_assert(r->viewer->view == VEC_VIEW_LINE && r->viewer->line == 22);
    fixture_press(r, SDLK_HOME);
    page = pages_look(r->viewer->pages, r->viewer->scene, 0);
    ck_assert(page->number == 0 && captions_text(&page->captions.channels[0], rows) == 0);
    fixture_close(r);
}

TEST(editing_a_register_is_an_i2c_write_that_the_picture_shows) {
    fixture *r = fixture_open(NULL, FLAGS("--chip", "tvp5150am1", "--frames", "2"));
    const scene *shown = r->viewer->scene;
    fixture_type(r, "5");
    fixture_click(r, ACT_SELECT, scene_find_register(shown, LL_SPACE_DIRECT, 0x0A));
    fixture_press(r, SDLK_RETURN);
    fixture_type(r, "q1");
    fixture_press(r, SDLK_BACKSPACE);
    fixture_type(r, "00");
    fixture_press(r, SDLK_RETURN);
    const journal_event *last = journal_event_at(&shown->journal, shown->journal.end.events - 1);
    ck_assert(last->kind == LL_EVENT_WRITE && last->address == 0x0A && last->value == 0);
    ck_assert(scene_register_is_fresh(shown, &shown->registers[r->viewer->selected]));
    fixture_type(r, "2");
    check_near(picture_pixel(r, 1, 5.5 / 8), 0x393939); /* red's luma is 65 */

    fixture_type(r, "5");
    fixture_click(r, ACT_SELECT, scene_find_register(shown, LL_SPACE_DIRECT, 0x03));
    fixture_click(r, ACT_FLIP, 3);
    ck_assert_contains(scene_trouble(shown, 1), "floats");
    fixture_close(r);
}

TEST(looking_clears_and_pops_nothing) {
    fixture *r = fixture_open(LESSONS "06-teletext.json", NULL);
    fixture_type(r, "nn");
    const uint64_t events = r->viewer->scene->journal.end.events, clock = fixture_clock(r);
    fixture_type(r, "1234565");
    for (int i = 0; i < 4; i++) {
        fixture_press(r, SDLK_DOWN);
    }
    ck_assert_uint_eq(scene_status(r->viewer->scene)->fifo_bytes, 4 * 52);
    ck_assert(r->viewer->scene->journal.end.events == events && fixture_clock(r) == clock);
    fixture_close(r);
}

TEST(every_page_of_every_lesson_holds_and_points_at_something) {
    lesson_files lessons = {0};
    lessons_find(&lessons);
    ck_assert_uint_ge(lessons.count, 9);
    fixture *r = fixture_open(NULL, FLAGS("--frames", "1"));
    for (int i = 0; i < (int)lessons.count; i++) {
        fixture_type(r, "m");
        fixture_click(r, ACT_LESSON, i);
        const viewer *shown = r->viewer;
        ck_assert_str_eq(shown->source->title, lessons.items[i].name);
        for (int page = 0; page < (int)shown->source->pages.count; page++) {
            const vec_lesson *lesson = viewer_lesson(shown);
            ck_assert_int_eq(shown->page, page);
            ck_assert(lesson->view == VEC_VIEW_SAME || lesson->view == shown->view);
            ck_assert(lesson->line < 0 || frame_buffer_line_at(&shown->scene->frame, lesson->line));
            ck_assert(lesson->address < 0 ||
                      shown->scene->registers[shown->selected].about.address == lesson->address);
            for (size_t note = 0; note < shown->scene->note_count; note++) {
                ck_assert_str_ne(shown->scene->notes[note].id, "expectation");
            }
            fixture_press(r, SDLK_PAGEDOWN);
        }
    }
    lessons_free(&lessons);
    fixture_close(r);
}

TEST(the_lesson_on_codes_points_at_the_damaged_byte) {
    fixture *r = fixture_open(LESSONS "02-codes.json", NULL);
    fixture_click(r, ACT_PAGE, 5);
    ck_assert_contains(fixture_status(r), "corrected");
    fixture_click(r, ACT_TURN, 1);
    ck_assert_contains(fixture_status(r), "protection bad");
    fixture_close(r);
}

TEST(a_capture_of_a_few_lines_fills_the_raster) {
    static const uint8_t eav[] = {0xFF, 0, 0, 0x9D}, sav[] = {0xFF, 0, 0, 0x80};
    uint8_t line[PAL_LINE];
    for (size_t i = 0; i < PAL_LINE; i++) {
        line[i] = i < 4 ? eav[i] : i >= 284 && i < 288 ? sav[i - 284] : i % 2 ? 0x10 : 0x80;
    }
    FILE *file = fopen("few.656", "wb");
    for (int i = 0; i < 20; i++) {
        ck_assert_uint_eq(fwrite(line, 1, PAL_LINE, file), PAL_LINE);
    }
    fclose(file);
    fixture *r = fixture_open("few.656", NULL);
    ck_assert_double_le(r->viewer->raster_lines.span, 21);
    ck_assert_contains(fixture_status(r), "EAV");
    fixture_close(r);
}
