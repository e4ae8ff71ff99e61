#include "frontend/io/input.h"

#include "frontend/io/memory.h"
#include "frontend/io/path.h"

const char *io_input_name(const char *path) {
    return io_is_dash(path) ? "standard input" : path;
}

FILE *io_input_open(const char *path, io_error *error) {
    if (io_is_dash(path))
        return stdin;
    if (io_is_folder(path)) {
        io_error_set(error, "%s: this is a folder, not a file", path);
        return NULL;
    }
    FILE *stream = fopen(path, "rbe");
    if (!stream)
        io_error_errno(error, path);
    return stream;
}

void io_input_close(FILE *stream) {
    if (stream && stream != stdin)
        fclose(stream);
}

void *io_read_file(const char *path, size_t limit, size_t *size, io_error *error) {
    FILE *stream = io_input_open(path, error);
    if (!stream)
        return NULL;
    io_buffer all = {0};
    char block[BUFSIZ];
    do
        io_buffer_add(&all, block, fread(block, 1, sizeof block, stream));
    while (!feof(stream) && !ferror(stream) && all.size <= limit);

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
