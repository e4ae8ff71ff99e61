/* Captions, teletext and WSS. The window's own decoders are held against libzvbi. */
#include "frontend/base/words.h"
#include "tests/window/fixture.h"

#include <libzvbi.h>

typedef struct both_decoders {
    caption_decoder ours;
    vbi_decoder *theirs;
    double seconds;
} both_decoders;

static void ignore_event(vbi_event *event, void *user) {
    (void)event, (void)user;
}

/* Pairs of seven-bit codes; those that begin with a control code are sent twice. */
static void send(both_decoders *both, bool second_field, const char *codes) {
    for (; *codes; codes += 2) {
        vbi_sliced sliced = {VBI_SLICED_CAPTION_525,
                             second_field ? 284 : 21,
                             {ll_parity_add((uint8_t)codes[0]), ll_parity_add((uint8_t)codes[1])}};
        for (int copy = 0; copy < (codes[0] < ' ' ? 2 : 1); copy++) {
            captions_add(&both->ours, second_field, sliced.data);
            /* libzvbi drops the repeat only in field 1. */
            vbi_decode(both->theirs, &sliced, !(second_field && copy), both->seconds += 1 / 29.97);
        }
    }
}

static void expect_rows(const both_decoders *both, int channel, const char *wanted) {
    char rows[CAPTION_ROWS][CAPTION_BYTES];
    io_buffer ours = {0}, theirs = {0};
    io_buffer_clear(&ours);
    io_buffer_clear(&theirs);
    for (size_t i = 0, count = captions_text(&both->ours.channels[channel - 1], rows); i < count;
         i++) {
        io_buffer_print(&ours, "%s|", rows[i]);
    }
    static vbi_page page;
    ck_assert(vbi_fetch_cc_page(both->theirs, &page, channel, TRUE));
    for (int row = 0; row < page.rows; row++) {
        char text[CAPTION_BYTES] = "";
        vbi_print_page_region(&page, text, sizeof text - 1, "UTF-8", TRUE, FALSE, 0, row,
                              page.columns, 1);
        const char *trimmed = io_trim(text);
        io_buffer_print(&theirs, "%s%s", trimmed, *trimmed ? "|" : "");
    }
    ck_assert_str_eq(theirs.data, wanted);
    ck_assert_str_eq(ours.data, wanted);
    io_buffer_free(&ours);
    io_buffer_free(&theirs);
}

TEST(four_caption_channels_keep_apart_in_every_style) {
    both_decoders *both = io_alloc(1, sizeof *both);
    both->theirs = vbi_decoder_new();
    vbi_event_handler_register(both->theirs, VBI_EVENT_CAPTION, ignore_event, NULL);
    send(both, false,
         "\x14 \x14`Second\x14@First \x11"
         "7");
    expect_rows(both, 1, "");
    send(both, false, "\x14/\x1C \x1C`Hola\x1C/");
    send(both, true, "\x15&\x14`One \x15-Two \x15-Three \x15-Four  ");
    expect_rows(both, 3, "Two|Three|Four|");
    send(both, true, "\x1D)\x19@Pain\x1D!l.  ");
    expect_rows(both, 1, "First ♪|Second|");
    expect_rows(both, 2, "Hola|");
    expect_rows(both, 4, "Pail.|");
    send(both, false, "\x14,\x1C*Text");
    expect_rows(both, 1, "");
    expect_rows(both, 2, "Hola|");
    vbi_decoder_delete(both->theirs);
    free(both);
}

static void send_page(const teletext_decoder *decoder, void *state, unsigned nation,
                      uint64_t seed) {
    /* Not flashing, boxes, the widths of level 2.5, or black ink, which level 1 lacks. */
    static const char attributes[] = "\x01\x02\x06\x07\x0C\x0D\x11\x13\x14\x17\x18\x19\x1A\x1C\x1D";
    uint8_t packet[TELETEXT_BYTES];
    for (unsigned row = 0; row <= 23; row++) {
        const bool is_header = row % 23 == 0;
        ll_teletext_address_encode(1, row % 23, packet);
        for (size_t i = 2; i < TELETEXT_BYTES; i++) {
            const bool is_attribute = !is_header && test_random_below(&seed, 6) == 0;
            packet[i] = ll_parity_add(
                is_attribute ? (uint8_t)attributes[test_random_below(&seed, sizeof attributes - 1)]
                             : (uint8_t)(' ' + test_random_below(&seed, 96)));
        }
        for (size_t i = 2; is_header && i < 10; i++) {
            packet[i] = ll_hamming_encode(i == 2 && row ? 1 : i == 9 ? nation << 1 : 0);
        }
        ck_assert_uint_eq(decoder->add(state, packet), row == 23 ? 0x100 : 0);
    }
}

static bool is_blank(const page_cell *cell) {
    return cell->character == ' ' || (!cell->character && !cell->mosaic);
}

/* Nation 3 is left out: libzvbi assumes a region in which it is Turkish, and not Czech. */
TEST_EACH(random_teletext_pages_look_as_libzvbi_has_them, 6) {
    const teletext_decoder *const decoders[] = {&teletext_level_1, &teletext_zvbi};
    static page_cell cells[2][PAGE_ROWS][PAGE_COLUMNS];
    for (size_t i = 0; i < 2; i++) {
        void *state = decoders[i]->create();
        send_page(decoders[i], state, (unsigned)(_i + (_i >= 3)), (uint64_t)_i);
        ck_assert(decoders[i]->format(state, 0x100, cells[i]));
        decoders[i]->free(state);
    }
    for (int row = 1; row < 23; row++) {
        for (int column = 0; column < PAGE_COLUMNS; column++) {
            const page_cell *a = &cells[0][row][column], *b = &cells[1][row][column];
            const bool same_mark = a->character == b->character && a->mosaic == b->mosaic &&
                                   a->separated == b->separated && a->ink == b->ink &&
                                   a->half == b->half;
            ck_assert_msg(a->paper == b->paper && (same_mark || (is_blank(a) && is_blank(b))),
                          "row %d, column %d: %X/%X against %X/%X", row, column, a->character,
                          a->mosaic, b->character, b->mosaic);
        }
    }
}

TEST(the_second_field_has_a_channel_of_its_own) {
    fixture *r = fixture_open(
        NULL, FLAGS("-s", "ntsc", "--vbi", "cc@21=One", "--vbi", "cc@284=Two", "--frames", "20"));
    char rows[CAPTION_ROWS][CAPTION_BYTES];
    fixture_type(r, "6");
    fixture_click(r, ACT_CAPTIONS, 3);
    ck_assert_uint_eq(r->viewer->caption_channel, 3);
    const page_view *page = pages_look(r->viewer->pages, r->viewer->scene, 0);
    ck_assert_uint_eq(captions_text(&page->captions.channels[2], rows), 1);
    ck_assert_str_eq(rows[0], "Two");
    fixture_close(r);
}

TEST_EACH(only_an_anamorphic_picture_is_shown_wide, 4) {
    static const char *const signals[][2] = {{"pal", "wss=16:9"},
                                             {"ntsc", "cgms=16:9"},
                                             {"pal", "wss=16:9 letterbox"},
                                             {"pal", "wss=4:3"}};
    fixture *r =
        fixture_open(NULL, FLAGS("-s", signals[_i][0], "--vbi", signals[_i][1], "--frames", "2"));
    fixture_type(r, "2");
    const box picture = fixture_hotspot(r, ACT_PLOT, 1);
    ck_assert_double_eq_tol(picture.w / picture.h, _i < 2 ? 16.0 / 9 : 4.0 / 3, 0.01);
    fixture_close(r);
}
