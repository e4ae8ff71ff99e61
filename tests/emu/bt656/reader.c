/* The reader on sound streams: geometry, packets, wiring and words. */
#include "tests/support/synthetic.h"

#include <string.h>

static void expect_field(const ll_stream_field *field, unsigned number, unsigned lines,
                         unsigned active, unsigned revision) {
    ck_assert(field->whole);
    ck_assert_uint_eq(field->place.field, number);
    ck_assert_uint_eq(field->lines, lines);
    ck_assert_uint_eq(field->active_lines, active);
    ck_assert_uint_eq(field->revision, revision);
    ck_assert_uint_eq(field->pixels, 720);
    ck_assert_uint_eq(field->quirks, 0);
}

TEST(fields_of_625_lines) {
    const stream in = synthesise(625, 5, NULL);
    reading seen = read_stream(NULL, in);
    assert_no_faults(&seen);
    ck_assert_uint_eq(seen.fields.count, 10);
    for (size_t i = 0; i < 10; i++) {
        expect_field(&seen.fields.items[i], 1 + i % 2, 312 + i % 2, 288, 0);
    }
    ck_assert_uint_eq(seen.lines.count, 5 * 625);
    for (size_t i = 0; i < seen.lines.count; i++) {
        ck_assert(seen.lines.items[i].place.line == i % 625 + 1 &&
                  seen.lines.items[i].place.offset == i * PAL_LINE);
    }
    reading_free(&seen);
    free(in.bytes);
}

static void plan_revision_3(line_plan *plan) {
    if ((plan->line >= 10 && plan->line < 20) || (plan->line >= 273 && plan->line < 283)) {
        plan->eav = standard_code(plan->line > 20, false, true);
        plan->sav = standard_code(plan->line > 20, false, false);
    }
}

TEST_EACH(fields_of_525_lines_show_the_revision, 2) {
    const stream in = synthesise(525, 2, _i ? plan_revision_3 : NULL);
    reading seen = read_stream(NULL, in);
    assert_no_faults(&seen);
    ck_assert(!seen.fields.items[0].whole);
    expect_field(&seen.fields.items[1], 1, 262, _i ? 254 : 244, _i ? 3 : 4);
    expect_field(&seen.fields.items[2], 2, 263, _i ? 253 : 243, _i ? 3 : 4);
    reading_free(&seen);
    free(in.bytes);
}

static void plan_captions(line_plan *plan) {
    plan->packet = caption_packet;
    plan->packet_length = sizeof caption_packet;
}

TEST(a_capture_may_start_and_end_anywhere) {
    const stream in = synthesise(625, 2, plan_captions);
    uint64_t seed = 1;
    for (unsigned round = 0; round < 700; round++) {
        /* First every cut near the codes and the packet, then any. */
        const size_t from =
            round < 300 ? 100 * PAL_LINE + round : test_random_below(&seed, PAL_FRAME);
        const size_t end =
            round < 300
                ? (size_t)110 * PAL_LINE + round
                : from + 2 * PAL_LINE + test_random_below(&seed, PAL_FRAME >> round % 8) * 9 / 10;
        reading seen = read_stream(NULL, (stream){in.bytes + from, end - from});
        assert_no_faults(&seen);
        const ll_stream_line *last = &seen.lines.items[seen.lines.count - 1];
        ck_assert_uint_eq(last->frame_lines, 625);
        ck_assert_uint_eq(last->place.offset + last->length, end - from);
        if (last->place.line != 0 || end - from > PAL_FRAME / 2) {
            ck_assert_uint_eq(last->place.line, (from + last->place.offset) / PAL_LINE % 625 + 1);
        }
        reading_free(&seen);
    }
    free(in.bytes);
}

TEST(any_split_into_pushes_gives_the_same) {
    const stream in = synthesise(525, 10, plan_captions);
    uint64_t seed = 2;
    for (int i = 0; i < 300; i++) {
        in.bytes[test_random_below(&seed, (uint32_t)in.count)] = i % 2 ? 0xFF : 0x00;
    }
    reading whole = read_stream(NULL, in);
    reading split = read_with((ll_reader_options){0}, in.bytes, in.count, 1237);
    ck_assert_uint_gt(whole.faults.count, 250);
    ck_assert_uint_eq(split.faults.count, whole.faults.count);
    ck_assert_uint_eq(split.lines.count, whole.lines.count);
    for (size_t i = 0; i < whole.faults.count; i++) {
        ck_assert_uint_eq(split.faults.items[i].place.offset, whole.faults.items[i].place.offset);
    }
    reading_free(&whole);
    reading_free(&split);
    free(in.bytes);
}

TEST(random_bytes_have_no_lines) {
    const stream in = {io_alloc(40, PAL_FRAME), (size_t)40 * PAL_FRAME};
    uint64_t seed = 3;
    ll_wiring wiring;
    test_random_bytes(&seed, in.bytes, in.count);
    memcpy(in.bytes + 5000, (const uint8_t[]){0xFF, 0x00, 0x00, 0x9D}, 4);
    reading seen = read_stream(NULL, in);
    ck_assert_uint_eq(seen.lines.count, 0);
    ck_assert(!ll_wiring_find(in.bytes, PAL_FRAME, &wiring));
    reading_free(&seen);
    free(in.bytes);
}

/* ---- Packets, worked out from the manuals' tables ---- */

#define C1_7 "\xC1\xC1\xC1\xC1\xC1\xC1\xC1"
#define BYTES(text) text, sizeof(text) - 1

static const struct {
    const char *bytes;
    size_t length;
    const char *dialect;
    ll_packet_kind kind;
    ll_service service;
    size_t count;
    unsigned line;
} packets[] = {
    {BYTES("\0\xFF\xFF\x91\x47\x41\x15\0\x94\x2C\xAE\x80"), "tvp5150", LL_PACKET_SLICED,
     LL_SERVICE_CC, 2, 21},
    {BYTES("\0\xFF\xFF\x91\x47\x41\x15\0\x94\x2C\xAE\0"), "tvp5154", LL_PACKET_SLICED,
     LL_SERVICE_CC, 2, 21},
    /* The data looks like a timing code. */
    {BYTES("\0\xFF\xFF\x91\x4E\x42\x10\0\xFF\0\0\x9D\x4D\x80\x80\x80"), "tvp5150", LL_PACKET_SLICED,
     LL_SERVICE_CUSTOM, 4, 16},
    {BYTES("\0\xFF\xFF\x5C\x80\x41\x50\x01\0\0\x80\x80"), "tvp5154", LL_PACKET_MARKER,
     LL_SERVICE_NONE, 0, 336},
    {BYTES("\0\xFF\xFF\x91\x80\x89\x0F\0\x15\x15\x15\x15\x15" C1_7 C1_7 C1_7 C1_7 "\x85\x80\x80"),
     "tvp5031", LL_PACKET_SLICED, LL_SERVICE_NABTS, 33, 15},
    {BYTES("\0\xFF\xFF\x50\x80\x80"), "tvp5031", LL_PACKET_MARKER, LL_SERVICE_NONE, 0, 0},
    {BYTES("\0\xFF\xFF\x60"), "tvp5150", LL_PACKET_SAMPLES, LL_SERVICE_NONE, 0, 0},
    {BYTES("\0\xFF\xFF\x41\x85\x41\x11\x22\x33\x44\x55"), NULL, LL_PACKET_UNKNOWN, LL_SERVICE_NONE,
     0, 0},
};

TEST_EACH(each_dialects_packets_are_told_apart, IO_COUNT(packets)) {
    const stream in = synthesise(625, 1, NULL);
    memcpy(in.bytes + 21 * PAL_LINE + 4, packets[_i].bytes, packets[_i].length);
    reading seen = read_stream(NULL, in);
    assert_no_faults(&seen);
    ck_assert_uint_eq(seen.packets.count, 1);
    const ll_packet *packet = seen.packets.items;
    ck_assert_pstr_eq(ll_dialect_name(packet->dialect), packets[_i].dialect);
    ck_assert_uint_eq(packet->length, packets[_i].length);
    ck_assert_int_eq(packet->kind, packets[_i].kind);
    ck_assert_int_eq(packet->data.service, packets[_i].service);
    ck_assert_uint_eq(packet->data.count, packets[_i].count);
    ck_assert_bytes_eq(packet->data.data, packets[_i].bytes + 8, packet->data.count);
    ck_assert_uint_eq(packet->source_line, packets[_i].line);
    reading_free(&seen);

    seen =
        read_stream(packets[_i].line == 15 || packets[_i].length == 6 ? "tvp5150a" : "tvp5031", in);
    ck_assert_uint_gt(seen.faults.count, 0);
    reading_free(&seen);
    free(in.bytes);
}

/* ---- Wiring ---- */

static uint8_t miswire(int mistake, uint8_t byte) {
    uint8_t reversed = 0;
    for (unsigned bit = 0; bit < 8; bit++) {
        reversed = (uint8_t)(reversed << 1 | (byte >> bit & 1));
    }
    const int results[] = {
        reversed,    ~byte,     (byte & 0xF3) | (byte & 4) << 1 | (byte & 8) >> 1,
        byte << 1,   byte >> 1, byte << 2 | 3,
        byte | 0x08, byte,      byte};
    return (uint8_t)results[mistake];
}

TEST_EACH(wiring_mistakes_are_named_and_undone, 9) {
    static const char *const words[] = {"reversed",         "inverted",  "D2 and D3 are swapped",
                                        "up by 1",          "down by 1", "up by 2",
                                        "D3 is stuck at 1", "doubled",   "4 times"};
    const size_t copies = _i == 7 ? 2 : (_i == 8 ? 4 : 1);
    const stream sound = synthesise(625, 1, NULL);
    const stream in = {io_alloc(sound.count, copies), sound.count * copies};
    for (size_t i = 0; i < in.count; i++) {
        in.bytes[i] = miswire(_i, sound.bytes[i / copies]);
    }
    ll_wiring wiring;
    char text[200];
    ck_assert(ll_wiring_find(in.bytes + 1, 300000, &wiring));
    ll_wiring_text(&wiring, text, sizeof text);
    ck_assert_contains(text, words[_i]);
    ck_assert(ll_wiring_loses_bits(&wiring) == (_i >= 3 && _i <= 6));
    if (!ll_wiring_loses_bits(&wiring)) {
        reading seen = read_with((ll_reader_options){.wiring = wiring}, in.bytes, in.count, 1001);
        assert_no_faults(&seen);
        ck_assert_uint_eq(seen.lines.items[624].place.offset, (size_t)624 * PAL_LINE * copies);
        reading_free(&seen);
    }
    free(in.bytes);
    free(sound.bytes);
}

/* ---- Words ---- */

static void check_words(void *user, const ll_stream_line *line) {
    static const struct {
        unsigned line, index;
        ll_byte_role role;
        const char *text;
    } bytes[] = {
        {23, 3, LL_BYTE_EAV, "EAV, line 23, F=0 V=0 H=1, protection good"},
        {313, 284, LL_BYTE_SAV, "SAV, line 313, F=1 V=1 H=0, protection good"},
        {22, 7, LL_BYTE_PACKET_HEADER, "data ID of a caption packet"},
        {22, 13, LL_BYTE_PACKET_DATA, "data byte 2 of a caption packet"},
        {22, 14, LL_BYTE_PACKET_CHECKSUM, "checksum of a caption packet, good"},
        {22, 15, LL_BYTE_PACKET_FILL, "fill of a caption packet"},
        {22, 16, LL_BYTE_BLANKING, "horizontal blanking, line 22"},
        {22, 288, LL_BYTE_VERTICAL_BLANKING, "vertical blanking, line 22"},
        {23, 294, LL_BYTE_VIDEO, "Cr of pixel 2, line 23"},
        {23, 295, LL_BYTE_VIDEO, "Y of pixel 3, line 23"},
    };
    for (size_t i = 0; i < IO_COUNT(bytes); i++) {
        if (bytes[i].line == line->place.line) {
            char text[100];
            uint8_t roles[PAL_LINE];
            ll_line_byte_text(line, bytes[i].index, text, sizeof text);
            ll_line_roles(line, roles);
            ck_assert_str_eq(text, bytes[i].text);
            ck_assert_uint_eq(roles[bytes[i].index], bytes[i].role);
            ++*(unsigned *)user;
        }
    }
}

TEST(any_byte_can_be_named_and_a_reader_used_again) {
    const stream in = synthesise(625, 1, plan_captions);
    unsigned checked = 0;
    ck_assert_ptr_null(ll_reader_new(&(ll_reader_options){0}));
    ll_reader *reader = ll_reader_new(&(ll_reader_options){
        .size = sizeof(ll_reader_options), .on_line = check_words, .user = &checked});
    for (int i = 0; i < 2; i++) {
        ll_reader_push(reader, in.bytes, in.count);
        ll_reader_finish(reader);
    }
    ck_assert_uint_eq(checked, 20);
    ll_reader_free(reader);
    free(in.bytes);
}

TEST(every_chip_has_a_dialect) {
    for (size_t i = 0; ll_model_at(i); i++) {
        ck_assert_ptr_nonnull(ll_dialect_find(ll_model_describe(ll_model_at(i))->name));
    }
    ck_assert_ptr_null(ll_dialect_find("tvp"));
}
