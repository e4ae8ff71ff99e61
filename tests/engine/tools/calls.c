/* The rig's calls for test, inspect and diff. */
#include "tests/support/test.h"

#include <cjson/cJSON.h>
#include <linelock/tools.h>
#include <stdio.h>
#include <string.h>

static char *report, error[256];
#define CALL(tool, flags) (ll_rig_free_text(report), tool(flags, &report, error, sizeof error))

/* Two 625-line frames, by table 1 of BT.656. */
static void write_frames(const char *path, uint8_t luma) {
    static const uint8_t codes[] = {0x80, 0x9D, 0xAB, 0xB6, 0xC7, 0xDA, 0xEC, 0xF1};
    FILE *file = fopen(path, "wb");
    ck_assert(file);
    for (unsigned count = 0; count < 2 * 625; count++) {
        const unsigned line = count % 625 + 1;
        const bool is_blank = line < 23 || (line > 310 && line < 336) || line > 623;
        const uint8_t *code = codes + (line > 312 ? 4 : 0) + (is_blank ? 2 : 0);
        uint8_t bytes[1728];
        for (size_t i = 0; i < sizeof bytes; i++) {
            bytes[i] = i % 2 == 0 ? 0x80 : i < 288 || is_blank ? 0x10 : luma;
        }
        memcpy(bytes, (uint8_t[]){0xFF, 0, 0, code[1]}, 4);
        memcpy(bytes + 284, (uint8_t[]){0xFF, 0, 0, code[0]}, 4);
        fwrite(bytes, 1, sizeof bytes, file);
    }
    fclose(file);
}

TEST(inspect_reports_as_text_or_json) {
    write_frames("a b.656", 0x50);
    ck_assert_int_eq(CALL(ll_rig_inspect, "'a b.656'"), 0);
    ck_assert_contains(report, "625 lines at 50 Hz");
    ck_assert_str_eq(error, "");
    ck_assert_int_eq(CALL(ll_rig_inspect, "--json a\\ b.656"), 0);
    cJSON *json = cJSON_Parse(report);
    ck_assert_int_eq(cJSON_GetObjectItem(json, "line_count")->valueint, 1250);
    cJSON_Delete(json);
    ck_assert_int_eq(ll_rig_inspect("'a b.656'", NULL, NULL, 0), 0);
}

TEST(diff_gives_the_status_of_the_command) {
    write_frames("a.656", 0x50);
    write_frames("b.656", 0x52);
    ck_assert_int_eq(CALL(ll_rig_diff, "a.656 b.656"), 1);
    ck_assert_contains(report, "1152 of 1250 lines differ");
    ck_assert_int_eq(CALL(ll_rig_diff, "a.656 b.656 --tolerance 2"), 0);
}

TEST(json_is_utf_8_whatever_a_file_is_called) {
    static const char vector[] =
        "{\"chip\": \"tvp5150am1\", \"steps\": [{\"read\": \"80\", \"expect\": \"00\"}]}";
    test_write_file("caf\xE9 \xC3\xA9 \xED\xA0\x80.json", vector, strlen(vector));
    ck_assert_int_eq(CALL(ll_rig_test, "--json ."), 1);
    ck_assert_contains(report, "caf? \xC3\xA9 ???.json");
    ck_assert(!strchr(report, 0xE9));
}

TEST(bad_flags_and_files_come_back_as_messages) {
    ck_assert_int_eq(CALL(ll_rig_inspect, "a.656 --jsno"), 2);
    ck_assert_contains(error, "did you mean --json");
    ck_assert_int_eq(CALL(ll_rig_inspect, NULL), 2);
    ck_assert_contains(error, "expected CAPTURE");
    ck_assert_int_eq(CALL(ll_rig_diff, "a.656"), 2);
    ck_assert_contains(error, "give two captures");
    ck_assert_int_eq(CALL(ll_rig_test, "absent.json"), 2);
    ck_assert_contains(error, "absent.json: No such file");
    char little[4];
    ck_assert_int_eq(ll_rig_test("'open", NULL, little, sizeof little), 2);
    ck_assert_uint_eq(strlen(little), 3);
}
