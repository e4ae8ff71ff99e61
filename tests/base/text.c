#include "frontend/base/text.h"
#include "frontend/base/limits.h"
#include "frontend/base/memory.h"
#include "frontend/platform/input.h"
#include "tests/support/test.h"

#include <iconv.h>
#include <string.h>

/* Each line as "number:text|". */
static char *numbered_lines(io_text *text) {
    io_buffer lines = {0};
    io_buffer_clear(&lines);
    for (const char *line; (line = io_text_line(text));) {
        io_buffer_print(&lines, "%zu:%s|", io_text_line_number(text), line);
    }
    io_error error;
    if (!io_text_ok(text, &error)) {
        io_buffer_print(&lines, "%s", error.message);
    }
    io_text_close(text);
    return lines.data;
}

static void expect_lines(const void *bytes, size_t size, const char *wanted) {
    test_write_file("f", bytes, size);
    char *from_file = numbered_lines(io_text_open("f", &(io_error){""}));
    char *from_memory = numbered_lines(io_text_from_memory("f", bytes, size));
    ck_assert_str_eq(from_file, wanted);
    ck_assert_str_eq(from_memory, wanted);
    free(from_file);
    free(from_memory);
}
#define EXPECT_LINES(literal, wanted) expect_lines(literal, sizeof(literal) - 1, wanted)

static const char *const encodings[] = {"UTF-8", "UTF-16LE", "UTF-16BE"};
static const struct {
    const char *saved, *read;
} samples[] = {
    {"a b\nc\n", "1:a b|2:c|"},
    {"\uFEFFa b\r\n\r\n c\t\r\n", "1:a b|3:c|"},
    {"\na\r\rb", "2:a|4:b|"},
    {"\u00A0a\u00A0b\u200B\n\x1A", "1:a b|"},
    {"é €😀\n", "1:é €😀|"},
    {"Запись 1\nb", "1:Запись 1|2:b|"},
    {"\uFEFF", ""},
    {"", ""},
};

TEST_EACH(every_encoding_reads_alike, IO_COUNT(encodings) * IO_COUNT(samples)) {
    size_t sample = (size_t)_i / IO_COUNT(encodings);
    char saved[100];
    char *from = (char *)samples[sample].saved;
    char *to = saved;
    size_t from_left = strlen(from);
    size_t to_left = sizeof saved;
    iconv_t converter = iconv_open(encodings[(size_t)_i % IO_COUNT(encodings)], "UTF-8");
    ck_assert_uint_eq(iconv(converter, &from, &from_left, &to, &to_left), 0);
    iconv_close(converter);
    expect_lines(saved, sizeof saved - to_left, samples[sample].read);
}

TEST(what_is_not_utf8_is_latin1) {
    EXPECT_LINES("caf\xE9\n\xE9t\xE9\xA0!", "1:café|2:été !|");
    EXPECT_LINES("\xE0\x80\xAF", "1:à\xC2\x80¯|"); /* an overlong '/' */
}

TEST(a_lone_surrogate_spoils_only_itself) {
    EXPECT_LINES("\xFF\xFE\x3D\xD8x\0", "1:\uFFFDx|");
}

TEST(a_binary_file_is_refused_with_its_place) {
    EXPECT_LINES("one\ntw\0o\n", "1:one|f:2: this is not a text file: it holds a zero byte");
    EXPECT_LINES("\xFF\0\0\x9D", "f:1: this is not a text file: it holds a zero byte");
}

TEST(a_line_past_the_limit_is_refused) {
    char *bytes = memset(io_alloc(LIMIT_LINE_BYTES + 1, 1), 'x', LIMIT_LINE_BYTES + 1);
    expect_lines(bytes, LIMIT_LINE_BYTES + 1, "f:1: the line is longer than the limit of 1 MiB");
    io_text *text = io_text_from_memory("f", bytes, LIMIT_LINE_BYTES);
    ck_assert_uint_eq(strlen(io_text_line(text)), LIMIT_LINE_BYTES);
    io_text_close(text);
    free(bytes);
}

TEST(a_whole_file_keeps_its_layout) {
    test_write_file("f", "\xEF\xBB\xBF{\r\n\r\n é?", 12);
    size_t size, line, column;
    char *all = io_read_text("f", &size, &(io_error){""});
    ck_assert_str_eq(all, "{\n\n é?");
    io_text_locate(all, size - 1, &line, &column);
    ck_assert_uint_eq(line, 3);
    ck_assert_uint_eq(column, 3);
    free(all);
}

TEST(a_line_can_be_read_again) {
    io_text *text = io_text_from_memory("f", "\na\nb", 4);
    io_text_line(text);
    io_text_unread(text);
    ck_assert_str_eq(io_text_line(text), "a");
    io_error error;
    ck_assert(!io_text_fail(text, &error, "no %s", "good"));
    ck_assert_str_eq(error.message, "f:2: no good");
    ck_assert_str_eq(io_text_line(text), "b");
    io_text_close(text);
}

TEST(unreadable_files_say_why) {
    io_error error;
    ck_assert_ptr_null(io_read_text("absent", NULL, &error));
    ck_assert_str_eq(error.message, "absent: No such file or directory");
    ck_assert_ptr_null(io_read_text(".", NULL, &error));
    ck_assert_contains(error.message, "folder");
    ck_assert_ptr_null(io_read_file("/dev/zero", 100000, &(size_t){0}, &error));
    ck_assert_contains(error.message, "limit of 100000 bytes");
}
