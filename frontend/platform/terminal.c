#include "frontend/platform/terminal.h"

#include <stdbool.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

enum { USUAL_WIDTH = 80, NARROWEST = 60, WIDEST = 110, GAP = 2 };

static int line_width(FILE *stream) {
    struct winsize window;
    if (ioctl(fileno(stream), TIOCGWINSZ, &window) != 0 || window.ws_col < NARROWEST) {
        return USUAL_WIDTH;
    }
    return window.ws_col < WIDEST ? window.ws_col : WIDEST;
}

void io_print_wrapped(FILE *stream, int column, int indent, const char *text) {
    int width = line_width(stream);
    for (bool first = true; *(text += strspn(text, " \n")); first = false) {
        int length = (int)strcspn(text, " \n");
        if (first ? column > 0 && column + GAP > indent : column + 1 + length > width) {
            fputc('\n', stream);
            column = 0;
        }
        int spaces = first || column == 0 ? indent - column : 1;
        fprintf(stream, "%*s%.*s", spaces, "", length, text);
        column += spaces + length;
        text += length;
    }
    fputc('\n', stream);
}
