/* .tti pages, as libzvbi's teletext decoder shows them. */
#include "frontend/formats/vbi/entry.h"
#include "tests/support/test.h"

#include <string.h>

#include <libzvbi.h>

static void ignore(vbi_event *event, void *user) {
    (void)event;
    (void)user;
}

static io_buffer parse(const char *text) {
    io_buffer packets = {0};
    io_error error;
    char *copy = io_copy_text(text);
    ck_assert_msg(vbi_tti_parse("a.tti", copy, strlen(copy), &packets, &error), "%s",
                  error.message);
    free(copy);
    return packets;
}

TEST(pages_come_out_with_their_colours_and_links) {
    static const char text[] = "PN,10001\nSC,0001\nOL,1,\033ARed\x82Green\nPN,20102\r\nSC,0002\r\n"
                               "PS,8000\r\nOL,2,Second\r\nOL,24,"
                               "\033ABack\033BOn\033CUp\033FDown\r\nFL,101,8FF,0,345,8FF,100";
    io_buffer packets = parse(text);
    vbi_decoder *decoder = vbi_decoder_new();
    vbi_event_handler_register(decoder, VBI_EVENT_TTX_PAGE, ignore, NULL);
    for (size_t at = 0; at < packets.size; at += 42) {
        vbi_sliced line = {VBI_SLICED_TELETEXT_B, 7};
        memcpy(line.data, packets.data + at, 42);
        vbi_decode(decoder, &line, 1, 1 + 0.04 * (double)at / 42);
    }
    static vbi_page page;
    ck_assert(vbi_fetch_vt_page(decoder, &page, 0x100, 1, VBI_WST_LEVEL_1, 25, true));
    const vbi_char *row = page.text + page.columns;
    ck_assert(row[1].unicode == 'R' && row[1].foreground == VBI_RED);
    ck_assert(row[5].unicode == 'G' && row[5].foreground == VBI_GREEN);
    ck_assert(vbi_fetch_vt_page(decoder, &page, 0x201, 2, VBI_WST_LEVEL_1, 25, true));
    ck_assert_int_eq(page.text[2 * page.columns].unicode, 'S');
    ck_assert(page.nav_link[0].pgno == 0x101 && page.nav_link[3].pgno == 0x345);
    vbi_decoder_delete(decoder);
    io_buffer_free(&packets);
}

TEST(triplets_have_their_protection) {
    io_buffer packets = parse("PN,10000\nOL,26,@AbC\x7F\x7F\x7F");
    const uint8_t *packet = (const uint8_t *)packets.data + 42;
    ck_assert_int_eq(vbi_unham24p(packet + 3), 0x01 | 0x22 << 6 | 0x03 << 12);
    ck_assert_int_eq(vbi_unham24p(packet + 6), 0x3FFFF);
    uint8_t hurt[3] = {packet[3], packet[4] ^ 4, packet[5]};
    ck_assert_int_eq(vbi_unham24p(hurt), vbi_unham24p(packet + 3));
    io_buffer_free(&packets);
}

static const char *const mistakes[][2] = {
    {"OL,1,Text", "a.tti:1: this comes before the PN line"},
    {"PN,100\nOL,40,Text", "a.tti:2: the row"},
    {"PN,00100", "a.tti:1: a page number is 100 to 8FF"},
    {"Hello there", "a.tti:1: expected a command"},
    {"DE,Nothing", "no page"},
};
TEST_EACH(a_mistake_is_named, IO_COUNT(mistakes)) {
    io_buffer packets = {0};
    io_error error;
    char *copy = io_copy_text(mistakes[_i][0]);
    ck_assert(!vbi_tti_parse("a.tti", copy, strlen(copy), &packets, &error));
    ck_assert_contains(error.message, mistakes[_i][1]);
    io_buffer_free(&packets);
    free(copy);
}
