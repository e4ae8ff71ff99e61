/* Prose, wrapped to the terminal's width, or else to 80 columns. */
#ifndef PLATFORM_TERMINAL_H
#define PLATFORM_TERMINAL_H

#include <stdio.h>

/* Prints `text` and a newline in a block that starts at `indent`. `column` is how much of the line
 * is already printed, as printf() returns it; if that leaves no gap, the block starts below. */
void io_print_wrapped(FILE *stream, int column, int indent, const char *text);

#endif
