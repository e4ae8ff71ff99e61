/* Characters of UTF-8. */
#ifndef BASE_UTF8_H
#define BASE_UTF8_H

#include <stddef.h>
#include <stdint.h>

/* The length of the character at `text`, which goes to `code`. It is 0 for bytes that are none: a
 * cut or overlong sequence, a surrogate, or a code above 10FFFFh. */
size_t io_utf8_character(const char *text, uint32_t *code);

#endif
