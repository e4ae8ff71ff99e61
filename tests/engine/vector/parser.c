/* Reading vector files. In these texts ' stands for ". */
#include "frontend/base/memory.h"
#include "frontend/engine/vector/vector.h"
#include "tests/support/test.h"

#include <string.h>
#include <sys/stat.h>

#define STEPS(steps) "{'chip': 'tvp5150am1', 'steps': [" steps "]}"

static io_error error;

static char *quoted(const char *text) {
    char *json = io_copy_text(text);
    for (char *at = json; (at = strchr(at, '\''));) {
        *at = '"';
    }
    return json;
}

static vec_file *parse(const char *text) {
    char *json = quoted(text);
    vec_file *file = vec_parse("v.json", json, strlen(json), &error);
    free(json);
    return file;
}

static vec_file *parse_good(const char *text) {
    vec_file *file = parse(text);
    ck_assert_msg(file, "%s", error.message);
    return file;
}

static void write_json(const char *path, const char *text) {
    char *json = quoted(text);
    test_write_file(path, json, strlen(json));
    free(json);
}

static void expect_values(vec_values got, const uint16_t *wanted, size_t count) {
    ck_assert_uint_eq(got.count, count);
    ck_assert_bytes_eq(got.items, wanted, count * sizeof *wanted);
}

static const char *const spellings[] = {
    STEPS("{'write': '0d', 'data': '94 2c'}"),
    STEPS("{'write': '0x0D', 'data': '0x94, 0x2C'}"),
    STEPS("{'write': '0Dh', 'data': '94h,2Ch'}"),
    STEPS("{'write': 13, 'data': [148, '2C']}"),
    STEPS("{'Write': ' D ', 'DATA': '942C',},"),
    STEPS("/* a ' and a ] */ {'write': '0D', // }\n 'data': '94 2C'}"),
    STEPS("{'writes': '0D=94,2C'}"),
    STEPS("{'writes': ['0x0d = 0x94 0x2c;']}"),
    "\xEF\xBB\xBF[{'CHIP': 'TVP5150AM1',\r\n'steps': [{'write': '0D', 'data': '94 2C'}]}]",
};

TEST_EACH(every_spelling_gives_the_same_write, IO_COUNT(spellings)) {
    vec_file *file = parse_good(spellings[_i]);
    const vec_vector *vector = vec_at(file, 0);
    ck_assert_uint_eq(vector->step_count, 1);
    ck_assert_uint_eq(vector->steps[0].access->address, 0x0D);
    expect_values(vector->steps[0].access->values, (uint16_t[]){0x94, 0x2C}, 2);
    vec_free(file);
}

TEST(the_defaults_are_pal_bars_one_byte_and_all_bits) {
    vec_file *file = parse_good(STEPS("{'read': '80'}, {'read': '80', 'expect': '51 XX 04'}"));
    const vec_vector *vector = vec_at(file, 0);
    ck_assert_int_eq(vector->input->signal.standard, LL_PAL);
    ck_assert_int_eq(vector->input->signal.pattern, LL_PATTERN_BARS);
    ck_assert_uint_eq(vector->chips[0].address, 0x5C);
    ck_assert_uint_eq(vector->steps[0].access->count, 1);
    ck_assert_uint_eq(vector->steps[1].access->count, 3);
    ck_assert_bytes_eq(vector->steps[1].access->values.masks, ((uint16_t[]){0xFF, 0, 0xFF}), 6);
    vec_free(file);
}

TEST(a_list_of_writes_is_a_transfer_each) {
    vec_file *file = parse_good(STEPS("{'writes': '03=09, 37=01,50 0D=47'}"));
    const vec_vector *vector = vec_at(file, 0);
    ck_assert_uint_eq(vector->step_count, 3);
    expect_values(vector->steps[1].access->values, (uint16_t[]){0x01, 0x50}, 2);
    ck_assert_uint_eq(vector->steps[2].access->address, 0x0D);
    vec_free(file);
}

TEST(bytes_can_be_generated) {
    vec_file *file = parse_good(STEPS("{'write': '7E', 'data': {'count': 3, 'fill': 'AA 55'}},"
                                      "{'write': '7E', 'data': {'count': 3, 'from': 'FE'}}"));
    const vec_step *steps = vec_at(file, 0)->steps;
    expect_values(steps[0].access->values, (uint16_t[]){0xAA, 0x55, 0xAA}, 3);
    expect_values(steps[1].access->values, (uint16_t[]){0xFE, 0xFF, 0x00}, 3);
    vec_free(file);
}

TEST(the_nearest_block_wins_and_includes_may_go_round) {
    ck_assert_int_eq(mkdir("lib", 0700), 0);
    write_json("lib/a.json", "{'include': 'b.json', 'blocks': {'x': [{'read': '01'}]}}");
    write_json("lib/b.json", "{'include': ['a.json'], 'blocks': {'x': [{'read': '02'}], 'y': "
                             "[{'input': {'picture': 'p.y4m'}}], 'z': [{'read': '03'}]}}");
    vec_file *file = parse_good("[{'include': 'lib/a.json'}, {'chip': 'tvp5150a', 'blocks': {'z': "
                                "[{'read': '04'}]}, 'steps': [{'use': 'x'}, {'use': 'y'}, "
                                "{'use': 'z'}]}]");
    const vec_step *steps = vec_at(file, 0)->steps;
    ck_assert_ptr_null(vec_at(file, 1));
    ck_assert_uint_eq(steps[0].access->address, 1);
    ck_assert_contains(steps[1].input.signal->picture_path, "lib/p.y4m");
    ck_assert_uint_eq(steps[2].access->address, 4);
    vec_free(file);
}

TEST(a_vector_is_chosen_by_name_part_or_number) {
    vec_file *file = parse_good("[{'name': 'red fox', 'chip': 'tvp5150a'}, "
                                "{'name': 'red', 'chip': 'tvp5150a'}]");
    ck_assert_ptr_eq(vec_choose(file, "red", &error), vec_at(file, 1));
    ck_assert_ptr_eq(vec_choose(file, "FOX", &error), vec_at(file, 0));
    ck_assert_ptr_eq(vec_choose(file, "2", &error), vec_at(file, 1));
    ck_assert_ptr_null(vec_choose(file, NULL, &error));
    ck_assert_contains(error.message, "1  red fox");
    vec_free(file);
}

static const char *const mistakes[][2] = {
    {"", "v.json:1:1: the file is empty"},
    {"[]", "no vectors"},
    {"{'chip': 'tvp5150a'", "v.json:1:1: this bracket is never closed"},
    {"{'chip': 'tvp5150a'\n 'steps': []}", "v.json:2:2: not valid JSON"},
    {"{'chip': 'tvp5150a} ", "1:10: this string has no closing quote"},
    {"{} /* x", "this comment never ends"},
    {STEPS("{'write': 0x03}"), "a hex number goes in quotes"},
    {"{'steps': []}", "\"chip\" is missing"},
    {"{'chip': 'tvp5150am'}", "chip: unknown chip \"tvp5150am\"; did you mean"},
    {"{'format': 2, 'future': 1}", "for a newer linelock"},
    {"{'chip': 'tvp5150a', 'address': 'B8'}", "its 7-bit addresses are 5Ch, 5Dh"},
    {"{'chips': [{'chip': 'tvp5150a'}, {'chip': 'tvp5150a'}]}", "chips[1]: chip 1 is at 5Ch too"},
    {"{'chip': 'tvp5150a', 'Chip': 'tvp5150a'}", "given twice"},
    {"[{'chip': 'tvp5150a'},\n {'chip': 'tvp5150a', 'name': '\xC3\xA9',  'step': []}]",
     "v.json:2:37: [1].step: unknown key \"step\"; did you mean \"steps\"?"},
    {STEPS("{'read': '88', 'expcet': '00'}"), "steps[0].expcet: unknown key \"expcet\"; did you "
                                              "mean \"expect\"?"},
    {STEPS("{'data': '09', 'wirte': '03'}"), "did you mean \"write\"?"},
    {STEPS("{'data': '09'}"), "no action"},
    {STEPS("{'write': '03', 'read': '03'}"), "one action"},
    {STEPS("{'write': '103'}"), "steps[0].write: "},
    {STEPS("{'write': '03', 'data': 256}"), "256 is out of range"},
    {STEPS("{'write': '03', 'data': '0G'}"), "steps[0].data: "},
    {STEPS("{'write': '03', 'data': 'XX'}"), "only in an expectation"},
    {STEPS("{'write': '03', 'address': 'B8'}"), "for B8h, write \"5C\""},
    {STEPS("{'write': '03', 'space': 'fp'}"), "steps[0].space: "},
    {STEPS("{'writes': '03= 0D=47'}"), "\"03=\" has no value"},
    {STEPS("{'read': '80', 'count': 1, 'expect': '51 50'}"), "only 1 read"},
    {STEPS("{'read': '80', 'expect': '51 50 04', 'mask': 'FF FF'}"), "one for each (3), not 2"},
    {STEPS("{'read': '80', 'channel': 2}"), "must be 1 to 1"},
    {STEPS("{'run': 10}"), "expected a duration"},
    {STEPS("{'run': {'frames': -1}}"), "negative"},
    {STEPS("{'run': {'frames': 1e999}}"), "limit of 24 hours"},
    {STEPS("{'run': {'clocks': 0.5}}"), "whole"},
    {STEPS("{'input': {'picture': 'bras'}}"), "did you mean \"bars\"?"},
    {STEPS("{'input': {'composite': 'a.s16', 'picture': 'bars'}}"), "does not go with"},
    {STEPS("{'check': 'pins', 'expect': {'hsnyc': 1}}"), "did you mean \"hsync\"?"},
    {STEPS("{'check': 'bytes', 'expect': ''}"), "nothing in this expectation"},
    {STEPS("{'check': 'packets'}"), "give packets"},
    {STEPS("{'check': 'diagnostics', 'expect': {'output-disabled': true}}"), "outputs-disabled"},
    {STEPS("{'fault': 'line-length', 'amount': 3}"), "even"},
    {STEPS("{'fault': 'jitter', 'count': 3}"), "unknown key \"count\""},
    {STEPS("{'use': 'x'}"), "unknown block \"x\""},
    {"{'chip': 'tvp5150a', 'blocks': {'a': [{'use': 'a'}]}, 'steps': [{'use': 'a'}]}", "itself"},
    {"{'chip': 'tvp5150a', 'include': ['/dev/zero']}", "not a plain file"},
    {STEPS("{'repeat': 100000, 'steps': [{'repeat': 100000, 'steps': []}]}"), "10000000 steps"},
    {STEPS("{'repeat': 100, 'steps': [{'run': {'seconds': 1000}}]}"), "limit of 24 hours"},
};

TEST_EACH(a_mistake_is_named_with_its_place, IO_COUNT(mistakes)) {
    ck_assert_msg(!parse(mistakes[_i][0]), "accepted: %s", mistakes[_i][0]);
    ck_assert_contains(error.message, "v.json:");
    ck_assert_contains(error.message, mistakes[_i][1]);
}

TEST(blocks_that_multiply_are_refused) {
    io_buffer text = {0};
    io_buffer_print(&text,
                    "{'chip': 'tvp5150a', 'steps': [{'use': 'b9'}], 'blocks': {"
                    "'b0': [{'note': '%*s'}]",
                    65000, "");
    for (int level = 1; level <= 9; level++) {
        io_buffer_print(&text, ", 'b%d': [", level);
        for (int i = 0; i < 10; i++) {
            io_buffer_print(&text, "{'use': 'b%d'},", level - 1);
        }
        io_buffer_print(&text, "]");
    }
    io_buffer_print(&text, "}}");
    ck_assert_ptr_null(parse(text.data));
    ck_assert_contains(error.message, "with its blocks written out");
    io_buffer_free(&text);
}

TEST(deep_nesting_is_refused) {
    char text[1001] = "";
    memset(text, '[', sizeof text - 1);
    ck_assert_ptr_null(parse(text));
    ck_assert_contains(error.message, "v.json:1:65: nested too deeply");
}
