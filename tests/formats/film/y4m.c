/* Y4M films of every shape, and going to and fro in them. */
#include "frontend/base/memory.h"
#include "frontend/formats/film/film.h"
#include "tests/support/test.h"

#include <string.h>

static io_error error;

static void add_plane(io_buffer *file, size_t samples, unsigned value, bool wide) {
    for (size_t i = 0; i < samples; i++) {
        io_buffer_add(file, (uint8_t[]){(uint8_t)value, (uint8_t)(value >> 8)}, wide ? 2 : 1);
    }
}

static film *open_bytes(io_buffer *file, ll_standard standard) {
    test_write_file("f.y4m", file->data, file->size);
    io_buffer_free(file);
    return film_open("f.y4m", standard, &error);
}

static ll_picture picture_of(film *opened, unsigned channel, uint64_t frame) {
    ll_signal signal = {0};
    ll_picture picture = {.size = sizeof picture};
    film_attach(opened, channel, &signal);
    ck_assert(signal.picture(signal.picture_user, frame, &picture));
    return picture;
}

static const struct {
    const char *tags;
    size_t luma, chroma; /* samples in a plane */
    bool wide;
    unsigned stored[3];
    uint8_t wanted[3];
} flats[] = {
    {"W720 H576 C422", 414720, 207360, false, {81, 90, 240}, {81, 90, 240}},
    {"W720 H576 It C420mpeg2", 414720, 103680, false, {81, 90, 240}, {81, 90, 240}},
    {"W5 H3", 15, 6, false, {81, 90, 240}, {81, 90, 240}},
    {"W1 H1 C444", 1, 1, false, {81, 90, 240}, {81, 90, 240}},
    /* At this size it is the red of BT.709, whose luma of 62.6 was rounded up. */
    {"W1921 H601 C411", 1154521, 289081, false, {63, 102, 240}, {82, 90, 240}},
    {"W8 H8 Cmono", 64, 0, false, {81}, {81, 128, 128}},
    {"W8 H8 C422p10", 64, 32, true, {940, 512, 64}, {235, 128, 16}},
    {"W8 H8 C444p16", 64, 64, true, {65535, 32768, 0}, {255, 128, 0}},
    {"W8 H8 C444 XCOLORRANGE=FULL", 64, 64, false, {255, 0, 255}, {235, 16, 240}},
    {"W8 H8 C444 XCOLORRANGE=FULL", 64, 64, false, {0, 128, 128}, {16, 128, 128}},
};

TEST_EACH(a_flat_colour_stays_flat_in_bt601_codes, IO_COUNT(flats)) {
    io_buffer file = {0};
    io_buffer_print(&file, "YUV4MPEG2 %s\nFRAME Xanything\n", flats[_i].tags);
    for (int plane = 0; plane < 3; plane++) {
        add_plane(&file, plane ? flats[_i].chroma : flats[_i].luma, flats[_i].stored[plane],
                  flats[_i].wide);
    }
    film *opened = open_bytes(&file, LL_PAL);
    ck_assert_msg(opened, "%s", error.message);
    ll_picture picture = picture_of(opened, 0, 0);
    ck_assert_uint_eq(picture.rows, 576);
    const uint8_t *planes[] = {picture.y, picture.cb, picture.cr};
    for (int plane = 0; plane < 3; plane++) {
        ck_assert_uint_eq(planes[plane][0], flats[_i].wanted[plane]);
        ck_assert_bytes_eq(planes[plane] + 1, planes[plane], 576 * (plane ? 360U : 720U) - 1);
    }
    film_close(opened);
}

TEST(resizing_keeps_the_fields_of_an_interlaced_film_apart) {
    io_buffer file = {0};
    io_buffer_print(&file, "YUV4MPEG2 W16 H100 It Cmono\nFRAME\n");
    for (unsigned row = 0; row < 100; row++) {
        add_plane(&file, 16, row % 2 ? 200 : 50, false);
    }
    film *opened = open_bytes(&file, LL_NTSC);
    ll_picture picture = picture_of(opened, 0, 0);
    ck_assert_uint_eq(picture.rows, 480);
    for (size_t row = 0; row < 480; row++) {
        ck_assert_uint_eq(picture.y[row * 720 + 300], row % 2 ? 200 : 50);
    }
    film_close(opened);
}

TEST(a_film_goes_to_and_fro_and_holds_its_last_picture) {
    io_buffer file = {0};
    io_buffer_print(&file, "YUV4MPEG2 W2 H2 Cmono\n");
    for (unsigned frame = 0; frame < 9; frame++) {
        io_buffer_print(&file, "FRAME\n");
        add_plane(&file, 4, 20 + frame, false);
    }
    film *opened = open_bytes(&file, LL_PAL);
    ck_assert_uint_eq(film_frames(opened), 9);
    ck_assert(film_has_frame(opened, 8) && !film_has_frame(opened, 9));
    ll_picture other_channel = picture_of(opened, 1, 3);
    static const unsigned asked[] = {0, 1, 7, 2, 100, 4, 5, 6, 0};
    for (size_t i = 0; i < IO_COUNT(asked); i++) {
        ck_assert_uint_eq(picture_of(opened, 0, asked[i]).y[0], 20 + (asked[i] < 8 ? asked[i] : 8));
    }
    ck_assert_uint_eq(other_channel.y[0], 23);
    film_close(opened);
}

static const char *const bad_films[][2] = {
    {"", "it is empty"},
    {"YUV4MPEG2 W2 H2", "header is cut short"},
    {"YUV4MPEG2 W2 H2\n", "no picture"},
    {"YUV4MPEG2 W2\n", "no height"},
    {"YUV4MPEG2 W0 H2\n", "width"},
    {"YUV4MPEG2 W2 H99999\n", "height"},
    {"YUV4MPEG2 W2 H2 C423\n", "unknown chroma format"},
    {"YUV4MPEG2 W2 H2 Cmono\nFRAME\nabcdFRAME\nabc", "frame 2 is cut short"},
    {"YUV4MPEG2 W2 H2 Cmono\nFRAME\nabcdFRA", "frame 2 is cut short"},
    {"YUV4MPEG2 W2 H2 Cmono\nFRAME\nabcdeFRAME\nabcd", "frame 2 does not begin with"},
};

TEST_EACH(a_bad_film_is_refused_before_it_plays, IO_COUNT(bad_films)) {
    io_buffer file = {0};
    io_buffer_print(&file, "%s", bad_films[_i][0]);
    ck_assert_ptr_null(open_bytes(&file, LL_PAL));
    ck_assert_contains(error.message, "f.y4m: ");
    ck_assert_contains(error.message, bad_films[_i][1]);
}
