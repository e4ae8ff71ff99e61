#include "frontend/base/error.h"

#include "frontend/base/printable.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

static void append(io_error *error, const char *format, va_list arguments) {
    size_t used = strlen(error->message);
    vsnprintf(error->message + used, sizeof error->message - used, format, arguments);
}

void io_error_set(io_error *error, const char *format, ...) {
    io_error fresh = {""}; /* the old message may be one of the arguments */
    va_list arguments;
    va_start(arguments, format);
    append(&fresh, format, arguments);
    va_end(arguments);
    *error = fresh;
}

void io_error_append(io_error *error, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    append(error, format, arguments);
    va_end(arguments);
}

void io_error_prefix(io_error *error, const char *format, ...) {
    io_error place = {""};
    va_list arguments;
    va_start(arguments, format);
    append(&place, format, arguments);
    va_end(arguments);
    io_error_append(&place, ": %s", error->message);
    *error = place;
}

void io_error_errno(io_error *error, const char *name) {
    io_error_set(error, "%s: %s", name, strerror(errno));
}

void io_say(const io_notes *notes, const char *format, ...) {
    io_error note = {""};
    va_list arguments;
    va_start(arguments, format);
    append(&note, format, arguments);
    va_end(arguments);
    io_make_printable(note.message); /* messages quote files */
    if (notes && notes->say) {
        notes->say(notes->user, note.message);
    }
}

void io_print_note(void *stream, const char *text) {
    fprintf(stream, "linelock: %s\n", text);
}
