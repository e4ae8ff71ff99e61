/* Prose on standard output, wrapped to the terminal's width, or else to 80 columns. */
#ifndef PLATFORM_TERMINAL_H
#define PLATFORM_TERMINAL_H

/* Prints `text` and a newline in a block that starts at `indent`. `column` is how much of the line
 * is already printed, as printf() returns it; if that leaves no gap, the block starts below. */
void io_print_wrapped(int column, int indent, const char *text);

#endif
