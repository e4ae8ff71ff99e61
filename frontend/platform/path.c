#include "frontend/platform/path.h"

#include "frontend/base/words.h"

#include <dirent.h>
#include <dlfcn.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

bool io_is_dash(const char *path) {
    return strcmp(path, "-") == 0;
}

bool io_is_folder(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 && S_ISDIR(status.st_mode);
}

bool io_is_file(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 && S_ISREG(status.st_mode);
}

bool io_same_file(const char *a, const char *b) {
    struct stat first;
    struct stat second;
    return stat(a, &first) == 0 && stat(b, &second) == 0 && first.st_dev == second.st_dev &&
           first.st_ino == second.st_ino;
}

const char *io_path_name(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

const char *io_path_ending(const char *path) {
    const char *dot = strrchr(io_path_name(path), '.');
    return dot ? dot : "";
}

char *io_path_folder(const char *path) {
    size_t length = (size_t)(io_path_name(path) - path);
    return length == 0 ? io_copy_text(".") : io_copy(path, length > 1 ? length - 1 : 1);
}

char *io_path_join(const char *folder, const char *name) {
    if (name[0] == '/' || !folder[0]) {
        return io_copy_text(name);
    }
    return io_format("%s%s%s", folder, io_ends_with(folder, "/") ? "" : "/", name);
}

char *io_path_beside(const char *path, const char *name) {
    int length = name[0] == '/' ? 0 : (int)(io_path_name(path) - path);
    return io_format("%.*s%s", length, path, name);
}

static int is_visible(const struct dirent *entry) {
    return entry->d_name[0] != '.';
}

bool io_list_files(const char *folder, const char *ending, io_paths *paths, io_error *error) {
    struct dirent **entries;
    int count = scandir(folder, &entries, is_visible, alphasort);
    if (count < 0) {
        return io_fail_errno(error, folder);
    }
    bool ok = true;
    for (int i = 0; i < count; i++) {
        char *path = io_path_join(folder, entries[i]->d_name);
        struct stat status;
        if (lstat(path, &status) == 0 && S_ISDIR(status.st_mode)) {
            ok = ok && io_list_files(path, ending, paths, error);
        } else if (io_ends_with(path, ending) && io_is_file(path)) {
            *IO_PUSH(paths) = io_copy_text(path);
        }
        free(path);
        free(entries[i]);
    }
    free(entries);
    return ok;
}

void io_paths_free(io_paths *paths) {
    for (size_t i = 0; i < paths->count; i++) {
        free(paths->items[i]);
    }
    free(paths->items);
    *paths = (io_paths){0};
}

char *io_program_path(void) {
    return realpath("/proc/self/exe", NULL);
}

/* The shared library that holds this code, or NULL if the program does. */
static char *own_library_path(void) {
    static const char inside = 0;
    Dl_info found;
    const bool is_library = dladdr(&inside, &found) && strstr(io_path_name(found.dli_fname), ".so");
    return is_library ? realpath(found.dli_fname, NULL) : NULL;
}

char *io_data_path(const char *name) {
    char *library = own_library_path(), *home = library ? library : io_program_path();
    /* A build folder has share/linelock beside both, as links into the checkout. */
    static const char *const installed[] = {LINELOCK_DATA_FROM_PROGRAM, LINELOCK_DATA_FROM_LIBRARY};
    const char *const folders[] = {"share/linelock", installed[library ? 1 : 0]};
    char *found = NULL;
    for (size_t i = 0; home && !found && i < IO_COUNT(folders); i++) {
        char *folder = io_path_beside(home, folders[i]);
        char *path = io_path_join(folder, name);
        found = realpath(path, NULL);
        free(path);
        free(folder);
    }
    free(home);
    return found;
}
