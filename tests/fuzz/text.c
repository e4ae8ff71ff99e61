/* The text reader, and the parsers of numbers and words on each line that it gives. */
#include "frontend/base/text.h"
#include "frontend/base/number.h"
#include "frontend/base/words.h"
#include "tests/fuzz/fuzz.h"

#include <string.h>

static char *read_all(const void *data, size_t size) {
    io_text *text = io_text_from_memory("input", data, size);
    char *all = io_text_all(text, NULL, &(io_error){""});
    io_text_close(text);
    return all;
}

static void parse_line(const char *line) {
    io_error error;
    uint64_t whole;
    int64_t with_sign;
    double real;
    io_buffer bytes = {0};
    fuzz_require(!io_parse_hex(line, 0x3FF, &whole, &error) || whole <= 0x3FF);
    fuzz_require(!io_parse_unsigned(line, 3, 900, &whole, &error) || (whole >= 3 && whole <= 900));
    fuzz_require(!io_parse_signed(line, INT64_MIN, -1, &with_sign, &error) || with_sign < 0);
    fuzz_require(!io_parse_real(line, -1, 1, &real, &error) || real * real <= 1);
    io_parse_bytes(line, &bytes, &error);
    io_buffer_free(&bytes);
    io_error_unknown(&error, "word", line, (const char *const[]){"frames", "pal-m", NULL});
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    char *once = read_all(data, size);
    io_text *text = io_text_from_memory("input", data, size);
    for (const char *line; (line = io_text_line(text));) {
        fuzz_require(*line && !strpbrk(line, "\r\n") && (!once || strstr(once, line)));
        parse_line(line);
    }
    io_text_close(text);

    /* What comes out is already clean. */
    char *twice = once ? read_all(once, strlen(once)) : NULL;
    fuzz_require(!once || (twice && strcmp(once, twice) == 0));
    free(once);
    free(twice);
    return 0;
}
