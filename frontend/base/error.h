/* What went wrong, on its way up to the command that prints it. A function that can fail takes an
 * `io_error *` last and returns false or NULL. */
#ifndef BASE_ERROR_H
#define BASE_ERROR_H

#include <stdbool.h>

#define IO_PRINTF(format_index, first_index) \
    __attribute__((format(printf, format_index, first_index)))

/* An exit status. It is an int because that of a program we start may be passed on. */
typedef int io_status;
enum {
    STATUS_OK = 0,
    STATUS_FAILED = 1,    /* an expectation failed, a fault was found or the streams differ */
    STATUS_BAD_INPUT = 2, /* bad usage or bad input */
};

typedef struct io_error {
    char message[1024]; /* "place: cause", with no full stop or newline */
} io_error;

void io_error_set(io_error *error, const char *format, ...) IO_PRINTF(2, 3);
/* Puts a place and ": " in front of the message. */
void io_error_prefix(io_error *error, const char *format, ...) IO_PRINTF(2, 3);
void io_error_append(io_error *error, const char *format, ...) IO_PRINTF(2, 3);
/* "<name>: <what errno says>" */
void io_error_errno(io_error *error, const char *name);

/* The same as expressions that are false, for `return io_fail(error, ...)`. They are macros so
 * that compilers and analysers can see the value. */
#define io_fail(...) (io_error_set(__VA_ARGS__), io_false())
#define io_fail_in(...) (io_error_prefix(__VA_ARGS__), io_false())
#define io_fail_errno(error, name) (io_error_errno(error, name), io_false())
static inline bool io_false(void) {
    return false;
}

/* Where warnings and remarks go. Nothing below the command line prints them by itself. */
typedef struct io_notes {
    void (*say)(void *user, const char *text);
    void *user;
} io_notes;

/* `notes` may be NULL, and the note is then dropped. */
void io_say(const io_notes *notes, const char *format, ...) IO_PRINTF(2, 3);
/* Prints "linelock: <text>" and a newline. It suits io_notes, with a FILE * as `user`. */
void io_print_note(void *stream, const char *text);

#endif
