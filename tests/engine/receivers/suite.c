/* The receiver suite's verdicts, on a right receiver that is given one fault at a time. */
#include "frontend/base/memory.h"
#include "tests/support/test.h"

#include <linelock/suite.h>
#include <string.h>

typedef enum fault {
    NONE,
    CROPS_TO_480,
    SILENT,
    SWAPS_FIELDS,
    COUNTS_FROM_1,
    SWAPS_CHROMA,
    LOSES_A_BYTE,
    ADDS_A_LINE,
    STRAYS,
    STOPS_EARLY,
} fault;

static const char *const verdicts[] = {
    [NONE] = "1 of 1 cases passed",
    [CROPS_TO_480] = "1 of 1 cases passed",
    [SILENT] = "frame line 23 is missing",
    [SWAPS_FIELDS] = "came with field = 1, but its F bit was 0",
    [COUNTS_FROM_1] = "came as line 4 of its field, not as line 3",
    [SWAPS_CHROMA] = "in column 1008, where 96h was sent",
    [LOSES_A_BYTE] = "frame line 120 lacks column 7",
    [ADDS_A_LINE] = "a line 244 came, but the field had only 244 lines",
    [STRAYS] = "line -1",
    [STOPS_EARLY] = "the run ended after 0 of 1 cases",
};

static void hand_over(ll_suite *suite, fault kind, unsigned f, unsigned line, unsigned column,
                      uint8_t sample) {
    if (kind == SILENT || (kind == LOSES_A_BYTE && line == 100 && column == 7) ||
        (kind == CROPS_TO_480 && line - 3 >= 240)) {
        return;
    }
    ll_suite_received(suite, f ^ (kind == SWAPS_FIELDS),
                      line + (kind == COUNTS_FROM_1) - (kind == CROPS_TO_480 ? 3 : 0),
                      kind == SWAPS_CHROMA && column % 2 == 0 ? column ^ 2 : column, sample);
    if (line == 243 && (kind == ADDS_A_LINE || kind == STRAYS)) {
        ll_suite_received(suite, f, kind == STRAYS ? ~0U : 244, column, sample);
    }
}

TEST_EACH(each_fault_gets_its_verdict, IO_COUNT(verdicts)) {
    char printed[1000] = "";
    FILE *stream = fmemopen(printed, sizeof printed, "w");
    ll_suite *suite =
        ll_suite_open(_i == NONE ? "487" : "487 LINES", stream, printed, sizeof printed);
    ck_assert_msg(suite, "%s", printed);
    uint32_t history = 0;
    unsigned f = 0, line = 0, lines_seen = 0, column = 1440;
    while (_i != STOPS_EARLY && !ll_suite_is_done(suite)) {
        const uint8_t byte = LL_DATA(ll_suite_tick(suite));
        if (column < 1440) {
            hand_over(suite, (fault)_i, f, line, column++, byte);
        }
        history = history << 8 | byte;
        if (history >> 8 == 0xFF0000 && byte & 0x20) {
            lines_seen = 0;
        } else if (history >> 8 == 0xFF0000 && !(byte & 0x10)) {
            f = byte >> 6 & 1;
            line = lines_seen++;
            column = 0;
        }
    }
    ck_assert_int_eq(ll_suite_close(suite), _i > CROPS_TO_480);
    fclose(stream);
    ck_assert_contains(printed, verdicts[_i]);
}

TEST(a_case_that_judges_nothing_does_not_pass) {
    static const char vector[] =
        "{\"chip\": \"tvp5150am1\", \"steps\": [{\"run\": {\"lines\": 2}}]}";
    test_write_file("own.json", vector, strlen(vector));
    char printed[1000] = "";
    FILE *stream = fmemopen(printed, sizeof printed, "w");
    ll_suite *suite = ll_suite_open("own.json", stream, NULL, 0);
    while (!ll_suite_is_done(suite)) {
        ll_suite_tick(suite);
    }
    ck_assert_int_eq(ll_suite_close(suite), 1);
    fclose(stream);
    ck_assert_contains(printed, "nothing was judged");
}
