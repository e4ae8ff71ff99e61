#include "frontend/platform/output.h"

#include "frontend/base/memory.h"
#include "frontend/base/words.h"
#include "frontend/platform/path.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { LINKS_MAX = 40, NAME_ATTEMPTS = 10000, PERMISSIONS = 0777 };

static const char reader_has_gone[] = "the pipe's reader has gone";

struct io_output {
    FILE *stream;
    char *name;
    char *target;       /* NULL when written directly */
    bool can_be_linked; /* or else it has to be copied, to get a name */
    int failure;        /* the first errno */
};

/* Renaming onto a link would replace the link, not the file that it names. */
static char *follow_links(const char *path) {
    char *target = io_copy_text(path);
    char link[PATH_MAX];
    for (int i = 0; i < LINKS_MAX; i++) {
        ssize_t length = readlink(target, link, sizeof link - 1);
        if (length < 0) {
            break;
        }
        link[length] = '\0';
        char *next = io_path_beside(target, link);
        free(target);
        target = next;
    }
    return target;
}

/* Calls `make` with names beside the target until one is not taken. The caller frees the name. */
static char *make_temporary(io_output *output, bool (*make)(io_output *, const char *path)) {
    for (int attempt = 0; attempt < NAME_ATTEMPTS; attempt++) {
        char name[64];
        snprintf(name, sizeof name, ".linelock-%ld-%d.part", (long)getpid(), attempt);
        char *path = io_path_beside(output->target, name);
        if (make(output, path)) {
            return path;
        }
        free(path);
        if (errno != EEXIST) {
            break;
        }
    }
    return NULL;
}

static bool create(io_output *output, const char *path) {
    return (output->stream = fopen(path, "w+bxe"));
}

static bool link_stream(io_output *output, const char *path) {
    char own[64];
    snprintf(own, sizeof own, "/proc/self/fd/%d", fileno(output->stream));
    return linkat(AT_FDCWD, own, AT_FDCWD, path, AT_SYMLINK_FOLLOW) == 0;
}

static bool copy_stream(io_output *output, const char *path) {
    FILE *copy = fopen(path, "wbxe");
    if (!copy) {
        return false;
    }
    struct stat status;
    if (fstat(fileno(output->stream), &status) == 0) {
        fchmod(fileno(copy), status.st_mode & PERMISSIONS);
    }
    rewind(output->stream);
    char block[1 << 16];
    for (size_t size; !ferror(copy) && (size = fread(block, 1, sizeof block, output->stream));) {
        fwrite(block, 1, size, copy);
    }
    const bool read_and_written = !ferror(output->stream) && !ferror(copy);
    if (fclose(copy) == 0 && read_and_written) {
        return true;
    }
    const int failure = errno;
    unlink(path);
    errno = failure;
    return false;
}

/* A file without a name goes with the process, however that ends. Where the file system cannot make
 * one that takes a name later, an ordinary file is unlinked, and copied at the end. */
static FILE *open_nameless(io_output *output, const struct stat *replaced) {
#ifdef O_TMPFILE
    char *folder = io_path_folder(output->target);
    const int descriptor = open(folder, O_TMPFILE | O_RDWR | O_CLOEXEC, 0666);
    free(folder);
    output->stream = descriptor < 0 ? NULL : fdopen(descriptor, "w+b");
    output->can_be_linked = output->stream;
#endif
    char *path = output->stream ? NULL : make_temporary(output, create);
    if (path) {
        unlink(path);
    }
    free(path);
    if (output->stream && replaced) {
        fchmod(fileno(output->stream), replaced->st_mode & PERMISSIONS);
    }
    return output->stream;
}

/* Signals wait meanwhile, so that none leaves the temporary name behind. */
static bool put_in_place(io_output *output) {
    sigset_t all, before;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, &before);
    char *path = output->can_be_linked ? make_temporary(output, link_stream) : NULL;
    path = path ? path : make_temporary(output, copy_stream);
    const bool done = path && rename(path, output->target) == 0;
    const int failure = errno;
    if (path && !done) {
        unlink(path);
    }
    free(path);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    errno = failure;
    return done;
}

static FILE *open_stream(io_output *output, const char *path) {
    if (io_is_dash(path) || strcmp(path, "/dev/stdout") == 0) {
        return stdout;
    }
    struct stat status;
    bool exists = stat(path, &status) == 0;
    if (exists && !S_ISREG(status.st_mode)) {
        return fopen(path, "wbe");
    }
    if (exists ? access(path, W_OK) != 0 : errno != ENOENT || !*path) {
        return NULL;
    }
    output->target = follow_links(path);
    return open_nameless(output, exists ? &status : NULL);
}

io_output *io_output_open(const char *path, io_error *error) {
    io_output *output = io_alloc(1, sizeof *output);
    output->name = io_copy_text(io_is_dash(path) ? "standard output" : path);
    output->stream = open_stream(output, path);
    if (output->stream) {
        return output;
    }
    io_error_set(error, "%s: cannot write: %s", path, strerror(errno));
    io_output_discard(output);
    return NULL;
}

static void note_failure(io_output *output) {
    if (!output->failure) {
        output->failure = errno ? errno : EIO;
    }
}

bool io_output_ok(io_output *output, io_error *error) {
    if (output->stream && ferror(output->stream)) {
        note_failure(output);
    }
    if (!output->failure) {
        return true;
    }
    return io_fail(error, "%s: cannot write: %s", output->name,
                   output->failure == EPIPE ? reader_has_gone : strerror(output->failure));
}

bool io_reader_has_gone(const io_error *error) {
    return io_ends_with(error->message, reader_has_gone);
}

bool io_output_write(io_output *output, const void *bytes, size_t size, io_error *error) {
    if (size && !output->failure && fwrite(bytes, 1, size, output->stream) != size) {
        note_failure(output);
    }
    return io_output_ok(output, error);
}

FILE *io_output_stream(io_output *output) {
    return output->stream;
}

const char *io_output_name(const io_output *output) {
    return output->name;
}

bool io_output_finish(io_output *output, io_error *error) {
    if (fflush(output->stream) != 0 || ferror(output->stream)) {
        note_failure(output);
    }
    /* A network file system may tell of a full disk only when a descriptor is closed. */
    const int twin = output->target ? fcntl(fileno(output->stream), F_DUPFD_CLOEXEC, 0) : -1;
    if (twin >= 0 && close(twin) != 0) {
        note_failure(output);
    }
    if (!output->failure && output->target && !put_in_place(output)) {
        note_failure(output);
    }
    const bool done = io_output_ok(output, error);
    io_output_discard(output);
    return done;
}

void io_output_discard(io_output *output) {
    if (!output) {
        return;
    }
    if (output->stream) {
        (output->stream == stdout ? fflush : fclose)(output->stream);
    }
    free(output->target);
    free(output->name);
    free(output);
}

bool io_write_file(const char *path, const void *bytes, size_t size, io_error *error) {
    io_output *output = io_output_open(path, error);
    if (!output) {
        return false;
    }
    io_output_write(output, bytes, size, error); /* a failure is kept until the finish */
    return io_output_finish(output, error);
}
