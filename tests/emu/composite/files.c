/* Sample files and pipes, and what is said about those that are not what they were called. */
#include "frontend/base/memory.h"
#include "frontend/formats/samples/samples.h"
#include "frontend/platform/child.h"
#include "tests/emu/composite/fixture.h"

#include <math.h>
#include <string.h>

static void put_little_endian(io_buffer *file, uint32_t value, size_t size) {
    const uint8_t bytes[] = {(uint8_t)value, (uint8_t)(value >> 8), (uint8_t)(value >> 16),
                             (uint8_t)(value >> 24)};
    io_buffer_add(file, bytes, size);
}

static void write_samples(const char *path, const char *format, const int16_t *samples,
                          size_t count) {
    io_buffer file = {0};
    const size_t size = format[1] == '8' ? 1 : format[1] == '1' ? 2 : 4;
    for (size_t i = 0; i < count; i++) {
        uint32_t value =
            ((uint32_t)samples[i] << 16 ^ (format[0] == 'u' ? 1U << 31 : 0)) >> (32 - 8 * size);
        if (format[0] == 'f') {
            const float volts = (float)samples[i] / 32768;
            memcpy(&value, &volts, sizeof value);
        }
        put_little_endian(&file, value, size);
    }
    test_write_file(path, file.data, file.size);
    io_buffer_free(&file);
}

static samples_input *must_open(samples_request request, ll_signal *signal) {
    io_error error;
    samples_input *input = samples_open(&request, &error);
    ck_assert_msg(input, "%s", error.message);
    *signal = (ll_signal){.size = sizeof *signal};
    samples_attach(input, signal);
    return input;
}

static void expect_refusal(samples_request request, const char *part, const char *other_part) {
    io_error error;
    ck_assert_ptr_null(samples_open(&request, &error));
    ck_assert_contains(error.message, part);
    ck_assert_contains(error.message, other_part);
}

static const char *const formats[] = {"s16", "u8", "u16", "f32", "s8", "s32"};

TEST_EACH(each_format_is_read_and_is_named_when_another_was_given, IO_COUNT(formats)) {
    recording sent = record_encoder(encoded_signal(LL_NTSC, LL_PATTERN_BARS), 1);
    char *path = io_format("video.%s", formats[_i]);
    write_samples(path, formats[_i], sent.luma, sent.count);
    ll_signal signal;
    samples_input *input = must_open((samples_request){path, .rate_hz = LL_CLOCK_HZ}, &signal);
    ck_assert_int_eq(signal.standard, LL_NTSC);
    ck_assert_uint_eq(samples_clocks(input), sent.count);
    uint64_t seed = 1;
    for (int i = 0; i < 50; i++) {
        int16_t got[100];
        const size_t first = test_random_below(&seed, (uint32_t)sent.count - 100);
        ck_assert_uint_eq(signal.samples(signal.samples_user, first, 100, got, NULL), 100);
        ck_assert_int_eq(got[99], sent.luma[first + 99] & (formats[_i][1] == '8' ? ~255 : ~0));
    }
    ck_assert(!samples_ended(input));
    ck_assert_uint_eq(signal.samples(signal.samples_user, sent.count - 1, 2, (int16_t[2]){0}, NULL),
                      1);
    ck_assert(samples_ended(input));
    samples_close(input);

    char *advice = io_format("format %s", formats[_i]);
    for (size_t given = 0; given < 4; given++) {
        if (given != (size_t)_i) {
            expect_refusal((samples_request){path, NULL, formats[given], LL_CLOCK_HZ}, advice,
                           "line rate");
        }
    }
    free(advice);
    free(path);
    recording_free(&sent);
}

TEST(a_wrong_rate_is_measured_and_the_right_one_suggested) {
    ll_signal bars = encoded_signal(LL_PAL, LL_PATTERN_BARS);
    bars.noise_mv = 70;
    recording sent = record_encoder(bars, 1);
    write_samples("video", "s16", sent.luma, sent.count);
    expect_refusal((samples_request){"video", .rate_hz = 16000000}, "line rate measures 9259 Hz",
                   "try a rate of 27000000 for 625 lines");
    expect_refusal((samples_request){"video"}, "need a rate", "27000000");
    expect_refusal((samples_request){"video", .rate_hz = 1000}, "video: ", "8 to 100 MHz");
    expect_refusal((samples_request){"video", .format = "s61"}, "unknown sample format", "s16");
    expect_refusal((samples_request){"-", "-"}, "luma and chroma", "standard input");
    expect_refusal((samples_request){"video", "absent"}, "absent", "No such file");
    for (size_t i = 0; i < sent.count; i++) {
        sent.luma[i] = (int16_t)~sent.luma[i];
    }
    write_samples("video", "s16", sent.luma, sent.count);
    expect_refusal((samples_request){"video", .rate_hz = LL_CLOCK_HZ}, "no line syncs", "invert");
    recording_free(&sent);
}

TEST_EACH(silence_noise_and_nothing_are_not_errors, 3) {
    recording samples = {io_alloc(PAL_FRAME_CLOCKS, sizeof(int16_t)), NULL, PAL_FRAME_CLOCKS};
    recording_add_noise(&samples, _i == 1 ? 5000 : 0, 1);
    test_write_file("video", samples.luma, _i == 2 ? 0 : samples.count * sizeof(int16_t));
    ll_signal signal;
    samples_close(must_open((samples_request){"video", .rate_hz = LL_CLOCK_HZ}, &signal));
    recording_free(&samples);
}

static void expect_bars_from(const ll_signal *signal) {
    fixture *bench = fixture_new(signal);
    fixture_write(bench, 0x00, signal->s_video);
    fixture_await_lock(bench, 4);
    fixture_run(bench, 1);
    ck_assert(!bench->was_unlocked);
    ck_assert_uint_eq(ll_peek(bench->chip, 1, 0x88) & 0x0F, 0x0E);
    const bars_error error = fixture_bars_error(bench, 0, 90, false);
    ck_assert_double_le(error.luma, 2);
    ck_assert_double_le(error.chroma, 3);
    fixture_free(bench);
}

TEST(s_video_comes_from_two_files) {
    ll_signal signal = encoded_signal(LL_PAL, LL_PATTERN_BARS);
    signal.s_video = true;
    recording sent = record_encoder(signal, 4);
    write_samples("y", "u16", sent.luma, sent.count);
    write_samples("c", "u16", sent.chroma, sent.count);
    samples_input *input = must_open((samples_request){"y", "c", "u16", LL_CLOCK_HZ}, &signal);
    expect_bars_from(&signal);
    samples_close(input);
    recording_free(&sent);
}

TEST(a_pipe_is_read_in_bounded_memory_and_cannot_go_far_back) {
    recording sent = record_encoder(encoded_signal(LL_PAL, LL_PATTERN_BARS), 4);
    write_samples("video", "s16", sent.luma, sent.count);
    io_child cat;
    io_error error;
    ck_assert(io_child_start_source(
        &cat, (const char *const[]){"cat", "video", "video", "video", NULL}, &error));
    samples_input *input = samples_open_streams(&(samples_request){"-", .rate_hz = LL_CLOCK_HZ},
                                                cat.output, NULL, &error);
    ck_assert_msg(input, "%s", error.message);
    ck_assert_uint_eq(samples_clocks(input), 0);
    ll_signal signal = {.size = sizeof signal};
    samples_attach(input, &signal);
    expect_bars_from(&signal);

    int16_t got[100];
    ck_assert_uint_eq(signal.samples(input, 3 * sent.count - 100, 100, got, NULL), 100);
    ck_assert_bytes_eq(got, sent.luma + sent.count - 100, sizeof got);
    ck_assert(samples_ok(input, &error));
    ck_assert_uint_eq(signal.samples(input, 0, 100, got, NULL), 0);
    ck_assert(!samples_ok(input, &error));
    ck_assert_contains(error.message, "standard input: cannot go back in a pipe");
    samples_close(input);
    io_child_stop(&cat);
    recording_free(&sent);
}

static double interpolate(const int16_t *samples, double position) {
    const int16_t *at = samples + (size_t)position;
    const double t = position - floor(position);
    return at[0] + t / 2 *
                       (at[1] - at[-1] +
                        t * (2 * at[-1] - 5 * at[0] + 4 * at[1] - at[2] +
                             t * (3 * (at[0] - at[1]) + at[2] - at[-1])));
}

/* As ld-decode and ld-chroma-encoder store them: four samples to a cycle of the subcarrier from
 * 0H of line 1, in fields of equal size, with the second padded. */
static const struct {
    ll_standard standard;
    unsigned width, height, frame_samples;
    bool skips_first_field;
    const char *metadata;
} tbc_cases[] = {
    {LL_PAL, 1135, 313, 1135 * 625, false, NULL},
    {LL_NTSC, 910, 263, 910 * 525, false, NULL},
    {LL_PAL, 1135, 313, 1135 * 625 + 4, false,
     "{\"videoParameters\": {\"fieldHeight\": 313, \"fieldWidth\": 1135, "
     "\"isSubcarrierLocked\": true}, \"fields\": [{\"isFirstField\": true}]}"},
    {LL_NTSC, 910, 263, 910 * 525, true,
     "{\"fields\":[{\"isFirstField\":false},{\"isFirstField\":true}],"
     "\"videoParameters\":{\"fieldWidth\":910,\"fieldHeight\":263}}"},
};

TEST_EACH(a_tbc_is_read_without_its_padding, IO_COUNT(tbc_cases)) {
    enum { FRAMES = 6 };
    const ll_standard standard = tbc_cases[_i].standard;
    recording sent = record_encoder(encoded_signal(standard, LL_PATTERN_BARS), FRAMES + 1);
    const double frame_clocks = (double)sent.count / (FRAMES + 1);
    const size_t field = tbc_cases[_i].width * tbc_cases[_i].height;
    const size_t skipped = tbc_cases[_i].skips_first_field ? field : 0;
    int16_t *stored = io_alloc(2 * field * FRAMES, sizeof *stored);
    for (size_t frame = 0; frame < FRAMES; frame++) {
        for (size_t i = 0; i < tbc_cases[_i].frame_samples; i++) {
            const double frames = (double)frame + (double)i / tbc_cases[_i].frame_samples;
            const double sync_clock = standard == LL_PAL ? 24 : 32;
            stored[2 * field * frame + i] =
                (int16_t)(interpolate(sent.luma, frames * frame_clocks + sync_clock) - 16384);
        }
    }
    write_samples("video.tbc", "u16", stored + skipped, 2 * field * FRAMES - skipped);
    if (tbc_cases[_i].metadata) {
        test_write_file("video.tbc.json", tbc_cases[_i].metadata, strlen(tbc_cases[_i].metadata));
    }
    ll_signal signal;
    samples_input *input = must_open((samples_request){"video.tbc"}, &signal);
    ck_assert_double_eq_tol((double)samples_clocks(input) / frame_clocks,
                            skipped != 0 ? FRAMES - 0.5 : FRAMES, 0.002);
    expect_bars_from(&signal);
    samples_close(input);
    expect_refusal((samples_request){"video.tbc", .rate_hz = LL_CLOCK_HZ}, "has a rate of 1",
                   "leaving the rate out");
    free(stored);
    recording_free(&sent);
}

TEST(a_tbc_of_no_known_shape_is_refused) {
    recording sent = record_encoder(encoded_signal(LL_PAL, LL_PATTERN_BARS), 1);
    write_samples("video.tbc", "u16", sent.luma, sent.count);
    expect_refusal((samples_request){"video.tbc"}, "1728 were measured", "format u16");
    test_write_file("video.tbc.json", "{}", 2);
    expect_refusal((samples_request){"video.tbc"}, ".json", "fieldHeight");
    static const char narrow[] = "{\"fieldWidth\": 12, \"fieldHeight\": 313}";
    test_write_file("video.tbc.json", narrow, strlen(narrow));
    expect_refusal((samples_request){"video.tbc"}, ".json", "fieldWidth");
    recording_free(&sent);
}

TEST(rates_are_read_as_people_write_them) {
    static const char *const good[] = {"13500000", "13.5e6",    "13.5M",
                                       "13.5 MHz", "13500 kHz", "13.5"};
    static const char *const bad[] = {"", "fast", "13.5 GHz", "44100", "nan", "101M"};
    io_error error;
    uint32_t rate_hz = 0;
    for (size_t i = 0; i < IO_COUNT(good); i++) {
        ck_assert_msg(samples_parse_rate(good[i], &rate_hz, &error), "%s", error.message);
        ck_assert_uint_eq(rate_hz, 13500000);
        ck_assert(!samples_parse_rate(bad[i], &rate_hz, &error));
    }
}
