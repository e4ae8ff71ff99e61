#include "frontend/base/printable.h"

#include "frontend/base/memory.h"
#include "frontend/base/utf8.h"

#include <string.h>

static bool is_control(uint32_t code) {
    return (code < ' ' && code != '\n' && code != '\t') || (code >= 0x7F && code <= 0x9F);
}

char *io_make_printable(char *text) {
    for (char *at = text; *at;) {
        uint32_t code = 0;
        const size_t length = io_utf8_character(at, &code), taken = length ? length : 1;
        if (length == 0 || is_control(code)) {
            memset(at, '?', taken);
        }
        at += taken;
    }
    return text;
}

char *io_make_one_line(char *text) {
    for (char *end = text; (end = strchr(end, '\n'));) {
        *end = ' ';
    }
    return io_make_printable(text);
}

void io_put_printable(const char *text, FILE *stream) {
    char *copy = io_copy_text(text);
    fputs(io_make_printable(copy), stream);
    free(copy);
}
