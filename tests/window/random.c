/* A seeded stream of keys, clicks and sizes. Whatever it does, the frame on show must be the one
 * that running to that clock gives. */
#include "tests/window/fixture.h"

static void poke(viewer *shown, uint64_t *seed, double width, double height) {
    static const char keys[] = "1234567haekt+++-0,. []cClLfFrRpwnbou?AB7";
    const uint32_t kind = test_random_below(seed, 10);
    if (kind < 4) {
        viewer_key(shown, keys[test_random_below(seed, sizeof keys - 1)]);
    } else if (kind == 4) {
        viewer_key(shown, KEY_LEFT + (int)test_random_below(seed, KEY_F1 - KEY_LEFT));
    } else if (kind == 5) {
        viewer_wheel(shown, (double)test_random_below(seed, 24) - 8);
    } else {
        viewer_move(shown, test_random_below(seed, (uint32_t)width),
                    test_random_below(seed, (uint32_t)height));
        const hotspot *under = viewer_hotspot(shown);
        if (kind >= 8 && under && under->act != ACT_LESSON && under->act != ACT_SAVE) {
            viewer_press(shown);
        } else if (kind == 7) {
            viewer_release(shown);
        }
    }
    viewer_tick(shown, 0.02);
    shown->searching = false;
}

TEST_EACH(any_use_leaves_the_window_sound, 4) {
    static const char *const paths[] = {LESSONS "demo.json", LESSONS "07-scaling.json",
                                        EXERCISES "01-dead-board.json", NULL};
    fixture *r =
        fixture_open(paths[_i], paths[_i] ? NULL : FLAGS("--chip", "vpx3226e", "--frames", "1"));
    viewer *shown = r->viewer;
    io_error error;
    renderer *stand = renderer_new(NULL, &error);
    uint64_t seed = (uint64_t)_i;
    for (int size = 0; size < 2; size++) {
        const int width = 200 + (int)test_random_below(&seed, 900);
        const int height = 200 + (int)test_random_below(&seed, 500);
        for (int i = 0; i < 30; i++) {
            renderer_draw(stand, shown, width, height, 1);
            poke(shown, &seed, width / renderer_scale(stand), height / renderer_scale(stand));
        }
        viewer_go(shown, fixture_clock(r) + 2 * PAL_FRAME);
        const uint64_t clock = fixture_clock(r), hash = fixture_frame_hash(r);
        viewer_go(shown, 0);
        viewer_go(shown, clock);
        ck_assert(fixture_clock(r) == clock && fixture_frame_hash(r) == hash);
    }
    renderer_free(stand);
    fixture_close(r);
}
