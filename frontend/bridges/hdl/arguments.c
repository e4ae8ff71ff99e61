#include "frontend/bridges/hdl/arguments.h"

#include "frontend/base/limits.h"
#include "frontend/platform/input.h"
#include "frontend/platform/output.h"

#include <errno.h>
#include <inttypes.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>
#include <xxhash.h>

static const char library_name[] = "liblinelock-hdl.so.1";
extern const char hdl_libraries_from_program[];

char *hdl_source_path(const char *name, io_error *error) {
    char *inner = io_path_join("hdl", name), *path = io_data_path(inner);
    if (!path) {
        io_error_set(error, "share/linelock/%s was not installed with this program", inner);
    }
    free(inner);
    return path;
}

char *hdl_source_text(const char *name, io_error *error) {
    size_t size;
    char *path = hdl_source_path(name, error);
    char *text = path ? io_read_file(path, LIMIT_TEXT_BYTES, &size, error) : NULL;
    free(path);
    return text;
}

/* In a build folder, or where it was installed. */
static char *find_library_folder(io_error *error) {
    const char *const places[] = {"hdl", hdl_libraries_from_program};
    char *program = io_program_path(), *found = NULL;
    for (size_t i = 0; program && !found && i < IO_COUNT(places); i++) {
        char *folder = io_path_beside(program, places[i]);
        char *library = io_path_join(folder, library_name);
        found = io_is_file(library) ? realpath(folder, NULL) : NULL;
        free(library);
        free(folder);
    }
    free(program);
    if (!found) {
        io_error_set(error, "%s was not installed with this program", library_name);
    }
    return found;
}

/* ---- GHDL ---- */

/* Anyone may have made a folder in /tmp, so it is used only if it is the user's alone. */
static bool make_private_folder(const char *path, io_error *error) {
    struct stat status;
    if ((mkdir(path, S_IRWXU) != 0 && errno != EEXIST) || lstat(path, &status) != 0) {
        return io_fail_errno(error, path);
    }
    return (S_ISDIR(status.st_mode) && status.st_uid == geteuid() &&
            (status.st_mode & (S_IWGRP | S_IWOTH)) == 0) ||
           io_fail(error, "%s: this is not a folder of yours alone; have it removed", path);
}

static bool make_link(const char *link, const char *target, io_error *error) {
    if (symlink(target, link) != 0 && errno != EEXIST) {
        return io_fail_errno(error, link);
    }
    return io_same_file(link, target) ||
           io_fail(error, "%s: it should lead to %s; remove it", link, target);
}

/* GHDL wants the library's path in the source, and version 2 takes only 32 characters of it. So the
 * entity goes into a folder with a short name, beside a link to the libraries. Each text has a
 * folder of its own, so that a file never changes once GHDL has analysed it. */
static char *write_entity(const char *libraries, io_error *error) {
    static const char mark[] = "@LIBRARY@";
    char *source = hdl_source_text("linelock_decoder.vhd", error);
    if (!source) {
        return NULL;
    }
    const uint64_t seed = XXH3_64bits_withSeed(libraries, strlen(libraries), geteuid());
    char *folder = io_format("/tmp/linelock-%08" PRIx32,
                             (uint32_t)XXH3_64bits_withSeed(source, strlen(source), seed));
    char *link = io_path_join(folder, "l"), *path = io_path_join(folder, "linelock_decoder.vhd");
    io_buffer text = {0};
    const char *rest = source;
    for (const char *found; (found = strstr(rest, mark)); rest = found + strlen(mark)) {
        io_buffer_print(&text, "%.*s%s/ghdl.so", (int)(found - rest), rest, link);
    }
    io_buffer_add(&text, rest, strlen(rest));
    if (!make_private_folder(folder, error) || !make_link(link, libraries, error) ||
        !(io_is_file(path) || io_write_file(path, text.data, text.size, error))) {
        free(path);
        path = NULL;
    }
    io_buffer_free(&text);
    free(link);
    free(folder);
    free(source);
    return path;
}

/* ---- Arguments ---- */

static void add_words(io_paths *words, const char *const *texts) {
    for (; *texts; texts++) {
        *IO_PUSH(words) = io_copy_text(*texts);
    }
}

static bool add_path(io_paths *words, char *path) {
    if (path) {
        *IO_PUSH(words) = path;
    }
    return path;
}

bool hdl_arguments(hdl_simulator simulator, bool is_verilog_2005, io_paths *words,
                   io_error *error) {
    char *folder = find_library_folder(error);
    bool found = folder;
    if (found && simulator == HDL_VERILATOR) {
        add_words(words, (const char *[]){"--timescale", "1ns/1ps", "-LDFLAGS", NULL});
        *IO_PUSH(words) = io_format("-Wl,-rpath,%s,%s/%s", folder, folder, library_name);
        /* As a library, so that the program is still named after the user's first file. */
        add_words(words, (const char *[]){"-v", NULL});
        found = add_path(words, hdl_source_path("linelock_decoder.sv", error));
    } else if (found && simulator == HDL_IVERILOG) {
        add_words(words, (const char *[]){is_verilog_2005 ? "-DLINELOCK_VERILOG_2005" : "-g2012",
                                          "-L", folder, "-m", "linelock", NULL});
        found = add_path(words, hdl_source_path("linelock_decoder.v", error));
    } else if (found) {
        found = add_path(words, write_entity(folder, error));
    }
    free(folder);
    return found;
}
