/* The I2C view. The bits are those of SLES209E's figures of a write and a read. */
#include "tests/window/fixture.h"

/* Steps to the end of the journal, and gives a letter for each bit: S and P for START and STOP, the
 * master's levels as 0 and 1, and the chip's as l and h. */
static void walk(fixture *r, char *letters) {
    const journal *past = &r->viewer->scene->journal;
    bus_place place, next;
    ck_assert(viewer_bus_place(r->viewer, &next));
    do {
        place = next;
        const char *pair = place.bit == BIT_CONDITION     ? "SP"
                           : bus_chip_drives(past, place) ? "lh"
                                                          : "01";
        *letters++ = pair[bus_level(past, place)];
        viewer_key(r->viewer, KEY_RIGHT);
        viewer_bus_place(r->viewer, &next);
    } while (next.symbol != place.symbol || next.bit != place.bit);
    *letters = '\0';
}

TEST(a_write_and_a_read_are_shown_bit_by_bit) {
    char letters[128];
    fixture *r = fixture_open(NULL, FLAGS("--write", "03=09", "--read", "80:2", "--frames", "1"));
    const uint64_t clock = fixture_clock(r);
    fixture_type(r, "7");
    fixture_press(r, SDLK_UP);
    ck_assert_contains(fixture_status(r), "START");
    walk(r, letters);
    ck_assert_str_eq(letters, "S10111000l00000011l00001001lP"
                              "S10111000l10000000lS10111001llhlhlllh0lhlhllll1P");
    ck_assert_uint_eq(fixture_clock(r), clock);

    fixture_press(r, SDLK_LEFT);
    ck_assert_contains(fixture_status(r), "how a read ends");
    fixture_press(r, SDLK_UP);
    fixture_click(r, ACT_BUS_BIT, 23);
    ck_assert_contains(fixture_status(r), "YOUT_ENABLE");
    fixture_close(r);
}

TEST(an_unanswered_address_is_a_nack) {
    char letters[32];
    fixture *r = fixture_open(EXERCISES "10-no-answer.json", NULL);
    walk(r, letters);
    ck_assert_str_eq(letters, "S01011100hP");
    fixture_close(r);
}
