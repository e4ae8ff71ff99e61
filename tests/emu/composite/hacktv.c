/* Signals from hacktv, an encoder that shares nothing with ours. Its bars are white and then R, G
 * and B at BFh of FFh, across 51.95 us from 10.4 us (625 lines) or 52.9 us from 9.2 us (525). */
#include "frontend/base/memory.h"
#include "frontend/platform/child.h"
#include "tests/emu/composite/fixture.h"

#include <linelock/stream.h>
#include <string.h>

enum { VOLT = 32767, RECORDED_FRAMES = 8 };

/* `extra` ends with NULL. */
static recording record_hacktv(const char *mode, uint32_t rate_hz, const char *const *extra) {
    char *rate = io_format("%u", rate_hz);
    const char *arguments[16] = {"hacktv", "-o", "file:-", "-m", mode, "-s", rate};
    size_t count = 7;
    while (*extra) {
        arguments[count++] = *extra++;
    }
    arguments[count] = "test:colourbars";
    io_child child;
    io_error error;
    ck_assert_msg(io_child_start_source(&child, arguments, &error), "%s", error.message);
    const size_t wanted = (size_t)rate_hz / 25 * RECORDED_FRAMES;
    const recording samples = {.luma = io_alloc(wanted, sizeof(int16_t)), .count = wanted};
    ck_assert_uint_eq(fread(samples.luma, sizeof(int16_t), wanted, child.output), wanted);
    io_child_stop(&child);
    free(rate);
    return samples;
}

static const struct {
    const char *mode;
    ll_standard standard;
    uint8_t status_5; /* 8Ch, SLES209E p.60 */
    double chroma_tolerance;
} systems[] = {{"pal", LL_PAL, 0x83, 6}, {"ntsc", LL_NTSC, 0x81, 6}, {"secam", LL_SECAM, 0x8B, 10}};

static const uint32_t rates_hz[] = {13500000, 16000000, 27000000};

static fixture *lock_to(recording *samples, size_t system, uint32_t rate_hz) {
    ll_signal signal = recording_signal(samples, rate_hz);
    signal.standard = systems[system].standard; /* only for the fixture's choice of pedestal */
    fixture *bench = fixture_new(&signal);
    fixture_await_lock(bench, 8);
    ck_assert_uint_eq(ll_peek(bench->chip, 1, 0x8C), systems[system].status_5);
    return bench;
}

static void expect_bars(const fixture *bench, size_t system, bool averaged) {
    const bars_error error = systems[system].standard == LL_NTSC
                                 ? fixture_bars_error(bench, 2.2, 89.3, averaged)
                                 : fixture_bars_error(bench, 8.4, 87.7, averaged);
    ck_assert_double_le(error.luma, 4);
    ck_assert_double_le(error.chroma, systems[system].chroma_tolerance);
}

static void expect_steady_lock(fixture *bench, size_t system, double frames) {
    fixture_run(bench, frames);
    const ll_standard standard = systems[system].standard;
    ck_assert(!bench->was_unlocked);
    ck_assert_uint_eq(bench->shortest_line, ll_standard_line_clocks(standard));
    ck_assert_uint_eq(bench->longest_line, ll_standard_line_clocks(standard));
    ck_assert_uint_eq(fixture_status(bench).measured_lines, ll_standard_lines(standard));
    ck_assert_uint_eq(ll_peek(bench->chip, 1, 0x88) & 0x2F, standard == LL_NTSC ? 0x0E : 0x2E);
    ck_assert_uint_eq(ll_peek(bench->chip, 1, 0x8C), systems[system].status_5);
}

TEST_EACH(bars_lock_and_decode_from_any_sample_and_through_noise, 9) {
    const size_t system = (size_t)_i / 3;
    const uint32_t rate_hz = rates_hz[_i % 3];
    /* hacktv takes V's carrier from its table for U, at an offset that is a quarter cycle only if a
     * line is a whole number of samples. An NTSC line at 16 MHz is not, so have it resample. */
    const bool resamples = systems[system].standard == LL_NTSC && rate_hz == 16000000;
    recording samples =
        record_hacktv(systems[system].mode, rate_hz,
                      (const char *const[]){resamples ? "--pixelrate" : NULL, "13500000", NULL});
    uint64_t seed = (uint64_t)_i;
    for (int start = 0; start < 4; start++) {
        samples.skipped = start == 0 ? 0 : test_random_below(&seed, rate_hz / 25 * 2);
        fixture *bench = lock_to(&samples, system, rate_hz);
        expect_steady_lock(bench, system, 1);
        expect_bars(bench, system, false);
        fixture_free(bench);
    }

    /* 20 dB below the 700 mV of white, with the stated rate 200 ppm out either way. */
    recording_add_noise(&samples, 0.07 * VOLT, seed);
    for (int sign = -1; sign <= 1; sign += 2) {
        const uint32_t stated_hz = (uint32_t)(rate_hz * (1 + sign * 200e-6));
        if (stated_hz >= rates_hz[0]) {
            samples.skipped = test_random_below(&seed, rate_hz / 25);
            fixture *bench = lock_to(&samples, system, stated_hz);
            expect_steady_lock(bench, system, 3);
            expect_bars(bench, system, true);
            fixture_free(bench);
        }
    }
    recording_free(&samples);
}

TEST_EACH(copy_protection_is_found_only_where_it_is_sent, 4) {
    const size_t system = (size_t)_i / 2;
    const bool is_protected = _i % 2 != 0;
    recording samples = record_hacktv(systems[system].mode, rates_hz[0],
                                      (const char *const[]){is_protected ? "--acp" : NULL, NULL});
    fixture *bench = lock_to(&samples, system, rates_hz[0]);
    fixture_write(bench, 0x2E, 2);
    expect_steady_lock(bench, system, 4);
    ck_assert_uint_eq(ll_peek(bench->chip, 1, 0x89) & 7, is_protected);
    expect_bars(bench, system, false);
    fixture_free(bench);
    recording_free(&samples);
}

TEST(ntsc_whose_subcarrier_jumps_still_locks) {
    recording samples = record_hacktv("ntsc", 16000000, (const char *const[]){NULL});
    fixture *bench = lock_to(&samples, 1, 16000000);
    expect_steady_lock(bench, 1, 2);
    ck_assert_double_le(fixture_bars_error(bench, 2.2, 89.3, true).luma, 4);
    fixture_free(bench);
    recording_free(&samples);
}

TEST(pal_on_525_lines_is_pal_m) {
    recording samples = record_hacktv("525pal", 13500000, (const char *const[]){NULL});
    const ll_signal signal = recording_signal(&samples, 13500000);
    fixture *bench = fixture_new(&signal);
    fixture_await_lock(bench, 8);
    ck_assert_uint_eq(ll_peek(bench->chip, 1, 0x8C), 0x85);
    fixture_free(bench);
    recording_free(&samples);
}

enum { TELETEXT_BYTES = 42, TELETEXT_PACKETS = 1024, TELETEXT_LINES = 32 };

typedef struct packet_log {
    uint8_t sent[TELETEXT_PACKETS][TELETEXT_BYTES];
    size_t next; /* in `sent`, once the first has come */
    unsigned teletext, wss;
} packet_log;

static void expect_teletext(packet_log *log, const ll_packet *packet) {
    while (log->teletext == 0 && log->next + 1 < TELETEXT_PACKETS &&
           memcmp(log->sent[log->next], packet->data.data, TELETEXT_BYTES) != 0) {
        log->next++;
    }
    ck_assert_bytes_eq(packet->data.data, log->sent[log->next++], TELETEXT_BYTES);
    ck_assert_uint_ge(packet->source_line % 313, 7);
    ck_assert_uint_le(packet->source_line % 313, 22);
    log->teletext++;
}

static void log_packets(void *user, const ll_stream_line *line) {
    packet_log *log = user;
    for (size_t i = 0; i < line->packet_count; i++) {
        const ll_packet *packet = line->packets[i];
        ck_assert(packet->intact);
        if (packet->data.service == LL_SERVICE_TELETEXT_B) {
            expect_teletext(log, packet);
        } else {
            ck_assert_int_eq(packet->data.service, LL_SERVICE_WSS);
            ck_assert_uint_eq(packet->source_line, 23);
            /* EN 300 294: 16:9 anamorphic, and nothing else. */
            ck_assert_bytes_eq(packet->data.data, ((const uint8_t[]){0x07, 0x00}), 2);
            log->wss++;
        }
    }
}

static void slice_teletext_and_wss(fixture *bench) {
    /* SLES209E table 3-16. */
    static const struct {
        unsigned address;
        uint8_t bytes[16];
    } slots[] = {
        {0x030, {0xAA, 0xAA, 0xFF, 0xFF, 0x27, 0x2E, 0x20, 0xAB, 0xA4, 0x72, 0x10, 0, 7, 0, 0x10}},
        {0x110, {0x5B, 0x55, 0xC5, 0xFF, 0x00, 0x71, 0x6E, 0x42, 0xA4, 0xCD, 0x0F, 0, 0, 0, 0x3A}},
    };
    fixture_write(bench, 0xD0, 0xFF);
    for (size_t i = 0; i < IO_COUNT(slots); i++) {
        fixture_write(bench, 0xC5, (uint8_t)(slots[i].address >> 8));
        fixture_write(bench, 0xC4, (uint8_t)slots[i].address);
        ck_assert_int_eq(ll_i2c_write(bench->board, 0x5C, 0xC3, slots[i].bytes, 16), LL_OK);
    }
    for (uint8_t line_mode = 0xD8; line_mode <= 0xF7; line_mode++) {
        fixture_write(bench, line_mode, 0x41);
    }
    fixture_write(bench, 0xF8, 0x48);
    fixture_write(bench, 0xCD, 0x00);
}

TEST_EACH(teletext_and_wss_come_out_as_packets, 3) {
    packet_log *log = io_alloc(1, sizeof *log);
    uint64_t seed = 1;
    for (unsigned i = 0; i < TELETEXT_PACKETS; i++) {
        ll_teletext_address_encode(1 + i % 8, 1 + i % 23, log->sent[i]);
        for (size_t j = 2; j < TELETEXT_BYTES; j++) {
            log->sent[i][j] = ll_parity_add((uint8_t)test_random_below(&seed, 128));
        }
    }
    test_write_file("sent.t42", log->sent, sizeof log->sent);
    recording samples =
        record_hacktv("pal", rates_hz[_i],
                      (const char *const[]){"--teletext", "raw:sent.t42", "--wss", "16:9", NULL});
    fixture *bench = lock_to(&samples, 0, rates_hz[_i]);
    slice_teletext_and_wss(bench);

    enum { FRAMES = 3 };
    uint8_t *bytes = io_alloc(FRAMES, PAL_FRAME_CLOCKS);
    ll_run(bench->chip, bytes, (size_t)FRAMES * PAL_FRAME_CLOCKS);
    const ll_reader_options options = {.size = sizeof options,
                                       .dialect = ll_dialect_find("tvp5150am1"),
                                       .on_line = log_packets,
                                       .user = log};
    ll_reader *reader = ll_reader_new(&options);
    ll_reader_push(reader, bytes, (size_t)FRAMES * PAL_FRAME_CLOCKS);
    ll_reader_finish(reader);
    ck_assert_uint_eq(log->teletext, FRAMES * TELETEXT_LINES);
    ck_assert_uint_eq(log->wss, FRAMES);

    ll_reader_free(reader);
    free(bytes);
    free(log);
    fixture_free(bench);
    recording_free(&samples);
}
