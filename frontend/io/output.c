#include "frontend/io/output.h"

#include "frontend/io/interrupt.h"
#include "frontend/io/memory.h"
#include "frontend/io/path.h"

#include <errno.h>
#include <limits.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { LINKS_MAX = 40, NAME_ATTEMPTS = 10000, PERMISSIONS = 0777 };

struct io_output {
    FILE *stream;
    char *name;
    char *target, *temporary; /* NULL when written directly */
    int failure;              /* the first errno */
};

/* Renaming onto a link would replace the link, not the file that it names. */
static char *follow_links(const char *path) {
    char *target = io_copy_text(path);
    char link[PATH_MAX];
    for (int i = 0; i < LINKS_MAX; i++) {
        ssize_t length = readlink(target, link, sizeof link - 1);
        if (length < 0)
            break;
        link[length] = '\0';
        char *next = io_path_beside(target, link);
        free(target);
        target = next;
    }
    return target;
}

static FILE *open_temporary(io_output *output, const struct stat *replaced) {
    for (int attempt = 0; attempt < NAME_ATTEMPTS; attempt++) {
        char name[64];
        snprintf(name, sizeof name, ".linelock-%ld-%d.part", (long)getpid(), attempt);
        char *path = io_path_beside(output->target, name);
        io_temporary_remember(path); /* first, so that no signal finds the file unlisted */
        FILE *stream = fopen(path, "wbxe");
        if (stream) {
            output->temporary = path;
            if (replaced)
                fchmod(fileno(stream), replaced->st_mode & PERMISSIONS);
            return stream;
        }
        io_temporary_forget(path);
        free(path);
        if (errno != EEXIST)
            break;
    }
    return NULL;
}

static FILE *open_stream(io_output *output, const char *path) {
    if (io_is_dash(path) || strcmp(path, "/dev/stdout") == 0)
        return stdout;
    struct stat status;
    bool exists = stat(path, &status) == 0;
    if (exists && !S_ISREG(status.st_mode))
        return fopen(path, "wbe");
    if (exists ? access(path, W_OK) != 0 : errno != ENOENT || !*path)
        return NULL;
    output->target = follow_links(path);
    return open_temporary(output, exists ? &status : NULL);
}

io_output *io_output_open(const char *path, io_error *error) {
    io_output *output = io_alloc(1, sizeof *output);
    output->name = io_copy_text(io_is_dash(path) ? "standard output" : path);
    output->stream = open_stream(output, path);
    if (output->stream)
        return output;
    io_error_set(error, "%s: cannot write: %s", path, strerror(errno));
    io_output_discard(output);
    return NULL;
}

static void note_failure(io_output *output) {
    if (!output->failure)
        output->failure = errno ? errno : EIO;
}

bool io_output_ok(io_output *output, io_error *error) {
    if (output->stream && ferror(output->stream))
        note_failure(output);
    if (!output->failure)
        return true;
    if (output->failure == EPIPE)
        io_set_pipe_closed();
    return io_fail(error, "%s: cannot write: %s", output->name, strerror(output->failure));
}

bool io_output_write(io_output *output, const void *bytes, size_t size, io_error *error) {
    if (size && !output->failure && fwrite(bytes, 1, size, output->stream) != size)
        note_failure(output);
    return io_output_ok(output, error);
}

FILE *io_output_stream(io_output *output) {
    return output->stream;
}

const char *io_output_name(const io_output *output) {
    return output->name;
}

static void close_stream(io_output *output) {
    FILE *stream = output->stream;
    output->stream = NULL;
    if (fflush(stream) != 0 || ferror(stream))
        note_failure(output);
    if (stream != stdout && fclose(stream) != 0)
        note_failure(output);
}

static void release(io_output *output) {
    if (output->temporary)
        io_temporary_forget(output->temporary);
    free(output->temporary);
    free(output->target);
    free(output->name);
    free(output);
}

bool io_output_finish(io_output *output, io_error *error) {
    close_stream(output);
    if (!output->failure && output->temporary && rename(output->temporary, output->target) != 0)
        note_failure(output);
    if (!io_output_ok(output, error)) {
        io_output_discard(output);
        return false;
    }
    release(output);
    return true;
}

void io_output_discard(io_output *output) {
    if (!output)
        return;
    if (output->stream)
        close_stream(output);
    if (output->temporary)
        unlink(output->temporary);
    release(output);
}

bool io_write_file(const char *path, const void *bytes, size_t size, io_error *error) {
    io_output *output = io_output_open(path, error);
    if (!output)
        return false;
    io_output_write(output, bytes, size, error); /* a failure is kept until the finish */
    return io_output_finish(output, error);
}
