#include "frontend/cli/command.h"
#include "frontend/cli/program.h"
#include "tests/support/test.h"

#include <stdio.h>

static const char *standards(size_t index) {
    return (const char *const[]){"pal", "ntsc", "pal-m", NULL}[index];
}

static const flag_spec own[] = {
    {"output", 'o', FLAG_PATH, "FILE", "", .repeats = true},
    {"channel", 0, FLAG_NUMBER, "N", "", .min = 1, .max = 4},
    {"json", .help = ""},
    {0},
};
static const flag_spec shared[] = {
    {"standard", 0, FLAG_CHOICE, "NAME", "", .choices = standards},
    {"address", 0, FLAG_HEX, "HEX", "", .max = 0x7F},
    {"gain", 0, FLAG_REAL, "DB", "", .min = -6, .max = 6},
    {0},
};
static const cli_command command = {.name = "try",
                                    .operands = "FILE [FILE]",
                                    .min_operands = 1,
                                    .max_operands = 2,
                                    .groups = {{"Own", own}, {"Shared", shared}}};

#define WORDS(...) ((const char *const[]){__VA_ARGS__, NULL})

TEST(options_are_read_in_every_usual_form) {
    flag_set got;
    ck_assert(cli_parse(&command,
                        WORDS("-oa", "-", "--output=b", "-o", "-", "--standard", "PAL_M", "--gain",
                              "-1.5", "--address", "5d", "--", "--json"),
                        &got, &(io_error){""}));
    ck_assert_str_eq(flag_value_at(&got, "output", 0)->text, "a");
    ck_assert_str_eq(flag_value_at(&got, "output", 1)->text, "b");
    ck_assert_str_eq(flag_value_at(&got, "output", 2)->text, "-");
    ck_assert_ptr_null(flag_value_at(&got, "output", 3));
    ck_assert_str_eq(flag_text(&got, "standard", ""), "pal-m");
    ck_assert_int_eq(flag_number(&got, "standard", -1), 2);
    ck_assert_int_eq(flag_number(&got, "address", -1), 0x5D);
    ck_assert_int_eq(flag_number(&got, "channel", 1), 1);
    ck_assert_double_eq(flag_real(&got, "gain", 0), -1.5);
    ck_assert(!flag_given(&got, "json"));
    ck_assert_uint_eq(got.operand_count, 2);
    ck_assert_str_eq(got.operands[1], "--json");
    flag_set_free(&got);
}

static const struct {
    const char *words[4];
    const char *message;
} mistakes[] = {
    {{"--chanel=2"}, "unknown option --chanel; did you mean --channel?"},
    {{"-json"}, "unknown option -json; did you mean --json?"},
    {{"--channel"}, "--channel needs a value (N)"},
    {{"--channel", "5"}, "--channel: 5 is out of range (1 to 4)"},
    {{"--channel=1", "--channel=2"}, "--channel is given twice"},
    {{"--json=yes"}, "--json takes no value"},
    {{"--standard", "nstc"}, "--standard: unknown value \"nstc\"; did you mean \"ntsc\"?"},
    {{"-o", ""}, "--output: the file name is empty"},
    {{"--json"}, "expected FILE [FILE]"},
    {{"a", "b", "c"}, "unexpected argument \"c\""},
};

TEST_EACH(mistakes_are_named, IO_COUNT(mistakes)) {
    flag_set got;
    io_error error;
    ck_assert(!cli_parse(&command, mistakes[_i].words, &got, &error));
    ck_assert_str_eq(error.message, mistakes[_i].message);
    flag_set_free(&got);
}

TEST(a_started_program_keeps_its_own_options) {
    cli_command starter = command;
    starter.operands_end_options = true;
    flag_set got;
    ck_assert(cli_parse(&starter, WORDS("--json", "ls", "--help"), &got, &(io_error){""}));
    ck_assert_str_eq(got.operands[1], "--help");
    flag_set_free(&got);
    flag_syntax syntax = cli_syntax(&starter);
    ck_assert(!flag_wants_help(&syntax, WORDS("ls", "--help")));
    ck_assert(flag_wants_help(&syntax, WORDS("--channel", "1", "--help")));
    syntax = cli_syntax(&command);
    ck_assert(flag_wants_help(&syntax, WORDS("file", "--nonsense", "-h")));
}

/* The words are those that `printf '[%s]'` gets from bash. */
static const char *const lines[][2] = {
    {"", ""},
    {"  -s\tntsc \n", "[-s][ntsc]"},
    {"-w \"03=09 0D=47\" -p 'my film.y4m'", "[-w][03=09 0D=47][-p][my film.y4m]"},
    {"a\\ b '' c\"'\"d", "[a b][][c'd]"},
    {"'a\\b' \"a\\b\\\"\" x \\\n y", "[a\\b][a\\b\"][x][y]"},
};
TEST_EACH(a_line_splits_as_in_a_shell, sizeof lines / sizeof *lines) {
    flag_word_list list;
    char joined[100] = "", *end = joined;
    ck_assert(flag_split(lines[_i][0], &list, &(io_error){""}));
    for (const char **word = list.words; *word; word++) {
        end += sprintf(end, "[%s]", *word);
    }
    ck_assert_str_eq(joined, lines[_i][1]);
    flag_word_list_free(&list);
}

TEST(an_open_quote_is_refused) {
    flag_word_list list;
    io_error failure;
    ck_assert(!flag_split("-p 'my film", &list, &failure));
    ck_assert_str_eq(failure.message, "the quote is not closed: 'my film");
    flag_word_list_free(&list);
}
