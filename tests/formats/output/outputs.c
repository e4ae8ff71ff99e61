/* Output files of a real chip, and the modules that the window shares. */
#include "frontend/formats/output/output.h"
#include "frontend/platform/input.h"
#include "frontend/video/raster.h"
#include "frontend/video/weaver.h"
#include "tests/support/synthetic.h"

#include <string.h>

static ll_chip *locked_chip(ll_standard standard, uint8_t output_mode) {
    ll_board *board = ll_board_new();
    ll_chip *chip = ll_board_add(board, ll_model_find("tvp5150am1"), 0);
    const ll_signal signal = {
        .size = sizeof signal, .standard = standard, .pattern = LL_PATTERN_STAMP};
    ll_connect(chip, LL_ALL, LL_ALL, &signal);
    ll_i2c_write(board, ll_chip_address(chip), 0x03, (const uint8_t[]){0x0D}, 1);
    ll_i2c_write(board, ll_chip_address(chip), 0x0D, &output_mode, 1);
    ll_board_run(board, (uint64_t)9 * PAL_FRAME + 12345);
    return chip;
}

/* In pieces that split lines. The caller frees the result. */
static uint8_t *record(ll_chip *chip, const char *path, uint8_t *bytes, size_t clocks,
                       size_t *size) {
    io_error error;
    output *out = output_open(&(output_request){.path = path, .chip = chip}, &error);
    ck_assert_ptr_nonnull(out);
    output_start(out);
    for (size_t done = 0; done < clocks; done += 5000) {
        ll_run(chip, bytes + done, clocks - done < 5000 ? clocks - done : 5000);
    }
    output_stop(out);
    ll_board_run(ll_chip_board(chip), PAL_FRAME);
    ck_assert(output_close(out, NULL, &error));
    return io_read_file(path, (size_t)10 * PAL_FRAME, size, &error);
}

TEST(a_656_file_holds_the_marked_clocks) {
    ll_chip *chip = locked_chip(LL_PAL, 0x47);
    uint8_t *bytes = io_alloc(PAL_FRAME, 1);
    size_t size = 0;
    uint8_t *file = record(chip, "a.656", bytes, PAL_FRAME, &size);
    ck_assert_uint_eq(size, PAL_FRAME);
    ck_assert_bytes_eq(file, bytes, size);
    free(file);
    free(bytes);
    ll_board_free(ll_chip_board(chip));
}

TEST_EACH(a_y4m_has_whole_frames_with_each_line_on_its_row, 4) {
    const bool is_525 = _i % 2;
    const unsigned rows = is_525 ? 480 : 576;
    const char *header = is_525 ? "YUV4MPEG2 W720 H480 F30000:1001 It A10:11 C422"
                                : "YUV4MPEG2 W720 H576 F25:1 It A59:54 C422";
    ll_chip *chip = locked_chip(is_525 ? LL_NTSC : LL_PAL, _i < 2 ? 0x47 : 0x40);
    ll_board_run(ll_chip_board(chip), 100000);
    uint8_t *bytes = io_alloc(3, PAL_FRAME);
    size_t size = 0;
    uint8_t *file = record(chip, "a.y4m", bytes, (size_t)3 * (is_525 ? 900900 : PAL_FRAME), &size);
    ck_assert_bytes_eq(file, header, strlen(header));
    const uint8_t *frame = (uint8_t *)strchr((char *)file, '\n') + 1;
    ck_assert_uint_eq(size - (size_t)(frame - file), (size_t)2 * (6 + ACTIVE * rows));
    for (unsigned row = 0; row < rows; row++) {
        ll_stamp stamp;
        ck_assert(ll_stamp_read(frame + 6 + row * 720, 1, 720, &stamp));
        ck_assert_uint_eq(stamp.line, row / 2 + (row % 2 ? (is_525 ? 286 : 336) : 23));
    }
    free(file);
    free(bytes);
    ll_board_free(ll_chip_board(chip));
}

TEST(names_stay_text_in_a_vcd) {
    ll_chip *chip = locked_chip(LL_PAL, 0x47);
    io_error error;
    size_t size = 0;
    const output_request request = {.path = "a.vcd", .chip = chip, .title = "<\"a\"> $end\n#5"};
    ck_assert(output_close(output_open(&request, &error), NULL, &error));
    char *text = io_read_file("a.vcd", PAL_FRAME, &size, &error);
    text[size - 1] = '\0';
    ck_assert_contains(text, "$comment <\"a\"> _end_#5 $end\n");
    free(text);
    ll_board_free(ll_chip_board(chip));
}

TEST(an_unknown_ending_or_channel_is_refused) {
    ll_chip *chip = locked_chip(LL_PAL, 0x47);
    io_error error;
    ck_assert(!output_check_path("a.avi", &error));
    ck_assert_contains(error.message, ".656, .y4m");
    ck_assert(!output_open(&(output_request){.path = "a.656", .chip = chip, .channel = 2}, &error));
    ck_assert_contains(error.message, "no channel 2");
    ll_board_free(ll_chip_board(chip));
}

/* ---- The weaver and the raster ---- */

typedef struct frames_seen {
    weaver *frames;
    raster *chart;
    unsigned count;
    woven_frame last;
    bool rows_are_doubled;
} frames_seen;

static void on_frame(void *user, const woven_frame *frame) {
    frames_seen *seen = user;
    seen->count++;
    seen->last = *frame;
    seen->rows_are_doubled = memcmp(frame->y, frame->y + frame->width, frame->width) == 0;
}

static void on_line(void *user, const ll_stream_line *line) {
    frames_seen *seen = user;
    const video_line video = video_line_from_stream(line);
    weaver_add(seen->frames, &video);
    if (!raster_is_whole(seen->chart)) {
        raster_add(seen->chart, &video);
    }
}

static void plan_mixed(line_plan *plan) {
    if (plan->field_index % 2) {
        plan->width = 704;
        plan->has_codes = (plan->sav & 0x20) || plan->line % 2 == 0;
    }
}

TEST_EACH(a_mixed_stream_splits_and_its_rows_keep_time, 2) {
    const stream in = synthesise(625, 3, plan_mixed);
    frames_seen seen = {.chart = io_alloc(1, sizeof(raster))};
    seen.frames = weaver_new(_i, on_frame, &seen);
    in.bytes[99 * PAL_LINE + 3] ^= 1;
    ll_reader *reader = ll_reader_new(
        &(ll_reader_options){.size = sizeof(ll_reader_options), .on_line = on_line, .user = &seen});
    ll_reader_push(reader, in.bytes, in.count);
    ll_reader_finish(reader);
    weaver_flush(seen.frames);
    ck_assert_uint_eq(seen.count, 3);
    ck_assert_uint_eq(seen.last.width, _i ? 352 : 720);
    ck_assert_uint_eq(seen.last.height, _i ? 288 : 576);
    ck_assert(seen.rows_are_doubled && seen.last.has_field[_i] && !seen.last.has_field[!_i]);

    char text[200];
    colour colours[LL_LINE_CLOCKS_MAX];
    raster_annotate(seen.chart, NULL);
    ck_assert_uint_eq(seen.chart->rows[401].start, (size_t)401 * PAL_LINE);
    raster_row_colours(seen.chart, &seen.chart->rows[401], colours);
    ck_assert_uint_eq(colours[PAL_SAV], COLOUR_SKY);
    ck_assert_uint_eq(colours[PAL_SAV + 4 + 704], COLOUR_ORANGE);
    ck_assert(seen.chart->rows[99].has_fault && !seen.chart->rows[98].has_fault);
    raster_describe(seen.chart, NULL, 99, 3, text, sizeof text);
    ck_assert_contains(text,
                       "EAV, line 100, F=0 V=0 H=1, one wrong bit corrected; EAV ends in 9Ch");
    ll_reader_free(reader);
    weaver_free(seen.frames);
    free(seen.chart);
    free(in.bytes);
}

TEST(colours_follow_bt601) {
    ck_assert_uint_eq(colour_from_ycbcr(16, 128, 128), 0x000000);
    ck_assert_uint_eq(colour_from_ycbcr(235, 128, 128), 0xFFFFFF);
    ck_assert_uint_eq(colour_from_ycbcr(81, 90, 240) & 0xFCFCFC, 0xFC0000);
}
