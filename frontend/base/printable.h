/* Text that came from a user or a file, on its way to a terminal or a log. */
#ifndef BASE_PRINTABLE_H
#define BASE_PRINTABLE_H

#include <stdio.h>

/* Replaces with '?', in place, every byte that could steer a terminal: control characters other
 * than tabs and line ends, and bytes that are not UTF-8. */
char *io_make_printable(char *text);
/* The same for a name, which must not pass for more than one line: line ends become spaces. */
char *io_make_one_line(char *text);

void io_put_printable(const char *text, FILE *stream);

#endif
