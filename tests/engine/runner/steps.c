/* The runner. In these texts ' stands for ". */
#include "frontend/base/memory.h"
#include "frontend/engine/recording/recorder.h"
#include "tests/support/test.h"

#include <string.h>
#include <xxhash.h>

#define TOUR LINELOCK_SOURCE "/tests/engine/runner/tour.json"
#define WITH(input, steps) "{'chip': 'tvp5150am1', 'input': " input ", 'steps': [" steps "]}"
#define LOCKED(steps) \
    WITH("{}", "{'wait': 'status', 'until': {'colour_lock': true}}, {'writes': '03=0D'}," steps)

static io_error error;

typedef struct fixture {
    vec_file *file;
    runner *run;
    uint64_t digest; /* of the first chip's bytes, however they are split */
} fixture;

static void digest(void *user, const ll_span *span) {
    fixture *r = user;
    for (size_t i = 0; i < span->clocks; i++) {
        r->digest = r->digest * 31 + span->bytes[i];
    }
}

static void start(fixture *r, vec_file *file) {
    ck_assert_msg(file, "%s", error.message);
    *r = (fixture){.file = file, .run = runner_new(vec_at(file, 0), NULL, &error)};
    ck_assert_msg(r->run, "%s", error.message);
    ll_tap_add(ll_board_chip(runner_board(r->run), 0), 1, LL_TAP_BYTES, digest, r);
}

static vec_file *parse(const char *text) {
    char *json = io_copy_text(text);
    for (char *at = json; (at = strchr(at, '\''));) {
        *at = '"';
    }
    vec_file *file = vec_parse("v.json", json, strlen(json), &error);
    free(json);
    return file;
}

static uint64_t now(const fixture *r) {
    return ll_board_clock(runner_board(r->run));
}

static bool advance(fixture *r, uint64_t clocks) {
    run_state state = runner_advance(r->run, clocks, &error);
    ck_assert_msg(state != RUN_BROKEN, "%s", error.message);
    return state != RUN_ENDED;
}

static void run_all(fixture *r) {
    while (advance(r, UINT64_MAX)) {
    }
    runner_review(r->run);
}

static void expect_pass(const fixture *r) {
    const run_failure *failure = runner_failure(r->run, 0);
    ck_assert_msg(!failure, "%s", failure ? failure->text : "");
}

static void stop(fixture *r) {
    runner_free(r->run);
    vec_free(r->file);
}

static const struct {
    const char *vector;
    uint64_t clocks;
} durations[] = {
    {WITH("{}", "{'run': {'frames': 2}}"), 2 * 625 * 1728},
    {WITH("{}", "{'run': {'fields': 1}}"), 625 * 1728 / 2},
    {WITH("{'standard': 'ntsc'}", "{'run': {'fields': 3}}"), 3 * 525 * 1716 / 2},
    {WITH("{}", "{'run': {'ms': 1, 'us': 2, 'clocks': 3}}"), 27000 + 54 + 3},
    {WITH("{}", "{'input': {'standard': 'pal-m'}}, {'run': {'lines': 1}}"), 1716},
    {WITH("{}", "{'input': null}, {'run': {'lines': 1}}"), 1728},
    {WITH("null", "{'run': {'lines': 1}}"), 1716}, /* a fresh chip is in NTSC */
    {WITH("{}", "{'wait': 'frame'}, {'wait': 'line'}, {'peek': '88'}"), 0},
    {WITH("null", "{'wait': {'line': 3, 'clock': 7}}"), 2 * 1716 + 7},
    {WITH("null", "{'wait': {'field': 2}}"), 265 * 1716},
    {WITH("null", "{'wait': 'lock', 'timeout': {'clocks': 999}, 'optional': true}"), 999},
    {WITH("{}", "{'repeat': 3, 'steps': [{'repeat': 0, 'steps': [{'run': {'clocks': 100}}]},"
                "{'repeat': 2, 'steps': [{'run': {'clocks': 1}}]}]}"),
     6},
};

TEST_EACH(steps_take_the_clocks_that_they_should, IO_COUNT(durations)) {
    fixture r;
    start(&r, parse(durations[_i].vector));
    run_all(&r);
    expect_pass(&r);
    ck_assert_uint_eq(now(&r), durations[_i].clocks);
    stop(&r);
}

static const char *const failures[][2] = {
    {LOCKED("{'read': '88', 'mask': '02', 'expect': '00'}"), "HORIZONTAL_LOCK: wanted no, got yes"},
    {LOCKED("{'read': '80', 'expect': '51 51'}"), "got 51 50; the first difference is at offset 1"},
    {LOCKED("{'peek': '80', 'until': '00', 'timeout': {'lines': 3}}"), "timed out: wanted 00"},
    {LOCKED("{'read': '80', 'address': '11'}"), "wanted an acknowledge, got a NACK"},
    {LOCKED("{'write': '0A', 'nack': true}"), "wanted a NACK, got an acknowledge"},
    {LOCKED("{'write': '0A', 'address': '11', 'nack': 'data'}"), "got a NACK of the address"},
    {LOCKED("{'drain': 'B0', 'level': 'C7', 'expect': '00'}"), "got nothing"},
    {LOCKED("{'drain': 'B0', 'level': 'C7', 'count': 2}"), "wanted 2 bytes, got 0"},
    {LOCKED("{'wait': 'unlock', 'timeout': {'ms': 2}}"), "did not come within 2.0 ms"},
    {LOCKED("{'wait': {'line': 700}, 'timeout': {'frames': 1}}"), "did not come"},
    {LOCKED("{'check': 'bytes', 'at': {'line': 30}, 'expect': 'FF XX 00 80'}"), "FF 00 00 9D"},
    {LOCKED("{'check': 'bytes', 'lane': 2, 'expect': '00'}"), "no lane 2"},
    {LOCKED("{'check': 'pins', 'expect': {'data': 'z'}}"), "data: wanted z"},
    {LOCKED("{'check': 'pins', 'expect': {'hsync': 0}, 'for': {'lines': 1}}"), "wanted 0, got 1"},
    {LOCKED("{'check': 'edges', 'pin': 'hsync', 'expect': []}"), "edge 1 of HSYNC: wanted none"},
    {LOCKED("{'check': 'edges', 'pin': 'hsync', 'expect': [{'clock': 999}, {}]}"), "clock 999"},
    {LOCKED("{'check': 'edges', 'pin': 'hsync', 'expect': [{}, {}, {}]}"), "wanted 3, got 2"},
    {LOCKED("{'check': 'pulses', 'pin': 'hsync', 'expect': {'width': 1}}"), "width: wanted 1, got"},
    {LOCKED("{'check': 'pulses', 'pin': 'scl', 'expect': {'width': 1}}"), "at least 1, got 0"},
    {LOCKED("{'check': 'pixels', 'line': 99, 'tolerance': 4, 'expect': [{'x': 9, 'y': 230}]}"),
     "Y of pixel 9: wanted 230 within 4, got 235"},
    {LOCKED("{'check': 'pixels', 'line': 9, 'expect': [{'x': 0}]}"), "the line has 0 pixels"},
    {LOCKED("{'check': 'fields', 'expect': [{'field': 1}, {'lines': 312}]}"),
     "lines of entry 2: wanted 312, got 313"},
    {LOCKED("{'check': 'fields', 'expect': [{'active_lines': 240}]}"), "wanted 240, got 288"},
    {LOCKED("{'check': 'fields', 'expect': [{'content': 'none'}]}"), "wanted none, got picture"},
    {LOCKED("{'check': 'packets', 'expect': [{'service': 'cc'}]}"), "wanted packet 1"},
    {LOCKED("{'check': 'packets', 'count': 1}"), "packets: wanted 1, got 0"},
    {LOCKED("{'fault': 'code-error', 'spacing': 50}, {'check': 'stream', 'expect': {'faults': 0}}"),
     "correctable-code"},
    {WITH("{}", "{'check': 'stream', 'expect': {'faults': {'min': 0}}}"), "timing codes: wanted"},
    {LOCKED("{'check': 'hash', 'expect': '0123456789abcdef'}"), "wanted 0123456789abcdef"},
    {LOCKED("{'check': 'hash', 'expect': ''}"), "--record"},
    {LOCKED("{'check': 'status', 'expect': {'standard': 'ntsc'}}"), "wanted ntsc, got pal"},
    {LOCKED("{'writes': '88=00'}, {'check': 'diagnostics', 'expect': {'driver-error': false}}"),
     "read-only-register"},
    {"{'chip': 'tvp5150a', 'diagnostics': {'outputs-disabled': false}}", "wanted 0, got 1"},
};

TEST_EACH(every_kind_of_expectation_can_fail, IO_COUNT(failures)) {
    fixture r;
    start(&r, parse(failures[_i][0]));
    run_all(&r);
    ck_assert_msg(runner_failure(r.run, 0), "passed: %s", failures[_i][0]);
    ck_assert_contains(runner_failure(r.run, 0)->text, failures[_i][1]);
    ck_assert_ptr_null(runner_failure(r.run, 1));
    stop(&r);
}

TEST(a_hash_is_xxh3_of_the_bytes) {
    static const uint8_t eav[] = {0xFF, 0x00, 0x00, 0x9D};
    char *text = io_format(LOCKED("{'check': 'hash', 'at': {'line': 30}, 'for': {'clocks': 4}, "
                                  "'expect': '%016llx'}"),
                           (unsigned long long)XXH3_64bits(eav, sizeof eav));
    fixture r;
    start(&r, parse(text));
    run_all(&r);
    expect_pass(&r);
    stop(&r);
    free(text);
}

TEST(repeats_of_a_diagnostic_are_counted_and_failures_are_bounded) {
    fixture r;
    start(&r, parse(WITH("null", "{'repeat': 999, 'steps': [{'writes': '88=00'}, "
                                 "{'read': '80', 'expect': '00'}]}")));
    run_all(&r);
    ck_assert_str_eq(runner_diagnostic(r.run, 0)->id, "read-only-register");
    ck_assert_uint_eq(runner_diagnostic(r.run, 0)->count, RUN_FAILURES_MAX);
    ck_assert_ptr_null(runner_failure(r.run, RUN_FAILURES_MAX));
    stop(&r);
}

static void expect_same_as_whole_tour(fixture *r) {
    fixture whole;
    start(&whole, vec_load(TOUR, &error));
    run_all(&whole);
    expect_pass(&whole);
    expect_pass(r);
    ck_assert_uint_eq(now(r), now(&whole));
    ck_assert_uint_eq(r->digest, whole.digest);
    stop(&whole);
    stop(r);
}

TEST_EACH(any_split_and_any_going_back_give_the_same_run, 3) {
    uint64_t seed = (uint64_t)_i, marked_digest = 0, returns = 0;
    fixture r;
    start(&r, vec_load(TOUR, &error));
    run_mark *mark = NULL;
    while (advance(&r, test_random_below(&seed, test_random_below(&seed, 2) ? 9 : 40000))) {
        if (test_random_below(&seed, 20) != 0) {
            continue;
        }
        if (mark) {
            ck_assert_msg(runner_return(r.run, mark, &error), "%s", error.message);
            r.digest = marked_digest;
            run_mark_free(mark);
            mark = NULL;
            returns++;
        } else {
            mark = runner_mark(r.run);
            marked_digest = r.digest;
        }
    }
    run_mark_free(mark);
    runner_review(r.run);
    ck_assert_uint_gt(returns, 10);
    expect_same_as_whole_tour(&r);
}

TEST(a_recording_plays_back_to_the_clock_without_what_was_taken_back) {
    fixture r;
    start(&r, vec_load(TOUR, &error));
    run_recorder *recorder = recorder_follow(r.run, &error);
    run_mark *mark = runner_mark(r.run);
    ll_i2c_write(runner_board(r.run), 0x5C, 0x09, (uint8_t[]){0x20}, 1);
    ck_assert(runner_return(r.run, mark, &error));
    run_mark_free(mark);
    r.digest = 0;
    run_all(&r);
    ck_assert_msg(recorder_save(recorder, "again.json", "again", &error), "%s", error.message);
    recorder_free(recorder);
    stop(&r);

    start(&r, vec_load("again.json", &error));
    run_all(&r);
    ck_assert_uint_gt(runner_expectations(r.run), 20);
    expect_same_as_whole_tour(&r);
}

TEST(outside_traffic_counts_towards_a_run_step) {
    fixture r;
    start(&r, parse(WITH("{}", "{'run': {'ms': 1}}, {'input': null}")));
    ck_assert(runner_run(r.run, 100, &error));
    ll_i2c_write(runner_board(r.run), 0x5C, 0x03, (uint8_t[]){0x09}, 1);
    ck_assert(runner_run(r.run, 27000 - now(&r) - 1, &error));
    ck_assert_ptr_nonnull(runner_input(r.run, 0, 1, 1));
    ck_assert(runner_run(r.run, 501, &error));
    ck_assert_ptr_null(runner_input(r.run, 0, 1, 1));
    ck_assert_uint_eq(now(&r), 27500);
    stop(&r);
}
