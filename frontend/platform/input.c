#include "frontend/platform/input.h"

#include "frontend/base/limits.h"
#include "frontend/base/memory.h"
#include "frontend/platform/path.h"

#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

const char *io_input_name(const char *path) {
    return io_is_dash(path) ? "standard input" : path;
}

FILE *io_input_open(const char *path, io_error *error) {
    if (io_is_dash(path)) {
        return stdin;
    }
    if (io_is_folder(path)) {
        io_error_set(error, "%s: this is a folder, not a file", path);
        return NULL;
    }
    FILE *stream = fopen(path, "rbe");
    if (!stream) {
        io_error_errno(error, path);
    }
    return stream;
}

/* Without blocking, a pipe reads as ended if it has no writer, and fails if its writer is slow. */
static bool gets_writer(FILE *stream) {
    enum { PAUSE_MS = 20 };
    for (int waited_ms = 0; waited_ms < LIMIT_PIPE_SECONDS * 1000; waited_ms += PAUSE_MS) {
        bool has_writer = ungetc(getc(stream), stream) != EOF || ferror(stream);
        clearerr(stream);
        if (has_writer) {
            return true;
        }
        poll(NULL, 0, PAUSE_MS);
    }
    return false;
}

static FILE *open_pipe(const char *path, io_error *error) {
    int descriptor = open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
    FILE *stream = descriptor < 0 ? NULL : fdopen(descriptor, "rb");
    if (!stream) {
        io_error_errno(error, path);
        if (descriptor >= 0) {
            close(descriptor);
        }
        return NULL;
    }
    if (gets_writer(stream) && fcntl(descriptor, F_SETFL, 0) == 0) {
        return stream;
    }
    io_error_set(error, "%s: no program is writing to this pipe", path);
    fclose(stream);
    return NULL;
}

FILE *io_input_open_warily(const char *path, io_error *error) {
    struct stat status;
    if (io_is_dash(path) || stat(path, &status) != 0 || S_ISREG(status.st_mode) ||
        S_ISDIR(status.st_mode)) {
        return io_input_open(path, error);
    }
    if (S_ISFIFO(status.st_mode)) {
        return open_pipe(path, error);
    }
    io_error_set(error, "%s: a vector may name a file or a pipe, but not a device", path);
    return NULL;
}

void io_input_close(FILE *stream) {
    if (stream && stream != stdin) {
        fclose(stream);
    }
}

void *io_read_file(const char *path, size_t limit, size_t *size, io_error *error) {
    FILE *stream = io_input_open(path, error);
    if (!stream) {
        return NULL;
    }
    io_buffer all = {0};
    char block[BUFSIZ];
    do {
        io_buffer_add(&all, block, fread(block, 1, sizeof block, stream));
    } while (!feof(stream) && !ferror(stream) && all.size <= limit);

    if (ferror(stream)) {
        io_error_errno(error, io_input_name(path));
        io_buffer_free(&all);
    } else if (all.size > limit) {
        io_error_set(error, "%s: the file is longer than the limit of %zu bytes",
                     io_input_name(path), limit);
        io_buffer_free(&all);
    }
    io_input_close(stream);
    *size = all.size;
    return all.data;
}

io_text *io_text_open(const char *path, io_error *error) {
    FILE *stream = io_input_open(path, error);
    if (!stream) {
        return NULL;
    }
    return (stream == stdin ? io_text_from_stream : io_text_adopt_stream)(io_input_name(path),
                                                                          stream);
}

char *io_read_text(const char *path, size_t *size, io_error *error) {
    io_text *text = io_text_open(path, error);
    char *all = text ? io_text_all(text, size, error) : NULL;
    io_text_close(text);
    return all;
}
