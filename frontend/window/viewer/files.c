/* Opening vectors, captures and lessons. */
#include "frontend/base/words.h"
#include "frontend/formats/capture/feed.h"
#include "frontend/platform/path.h"
#include "frontend/window/viewer/viewer.h"

#include <string.h>
#include <unistd.h>

/* A capture may begin with any byte, but has FFh within a line or two, or is hex or CSV. */
static bool is_vector(const char *path) {
    if (io_ends_with(path, ".json") || io_ends_with(path, ".jsonc")) {
        return true;
    }
    char start[4096];
    FILE *file = io_is_file(path) ? fopen(path, "rb") : NULL;
    if (!file) {
        return false;
    }
    const size_t size = fread(start, 1, sizeof start, file);
    fclose(file);
    return !memchr(start, 0xFF, size) && memchr(start, '{', size) && memchr(start, '"', size);
}

source *source_open_file(const flag_set *arguments, const char *path, io_error *error) {
    if (!path || is_vector(path)) {
        return source_of_vector(arguments, path, error);
    }
    capture_options options = capture_options_from(arguments);
    options.format = CAPTURE_AUTO; /* here, --format is that of composite samples */
    const ll_dialect *dialect;
    if (!feed_find_dialect(flag_text(arguments, "chip", NULL), &dialect, error)) {
        return NULL;
    }
    return source_of_capture(path, &options, dialect, error);
}

void viewer_open(viewer *self, const char *path) {
    static const flag_set no_flags;
    io_error error;
    if (!viewer_can(self, ACT_LESSON)) {
        return;
    }
    source *opened = source_open_file(&no_flags, path, &error);
    if (viewer_check(self, opened, &error)) {
        viewer_replace(self, opened);
    }
}

static bool has_pages(const vec_vector *vector) {
    for (size_t i = 0; vector && i < vector->step_count; i++) {
        if (vector->steps[i].action == VEC_LESSON) {
            return true;
        }
    }
    return false;
}

void lessons_find(lesson_files *found) {
    io_error ignored; /* a damaged lesson is left out */
    io_paths paths = {0};
    char *folder = io_data_path("vectors/lessons");
    if (folder) {
        io_list_files(folder, ".json", &paths, &ignored);
    }
    for (size_t i = 0; i < paths.count; i++) {
        vec_file *file = vec_load(paths.items[i], &ignored);
        const vec_vector *vector = file ? vec_at(file, 0) : NULL;
        if (vector && has_pages(vector)) {
            *IO_PUSH(found) =
                (lesson_file){io_copy_text(paths.items[i]), io_copy_text(vector->name)};
        }
        vec_free(file);
    }
    io_paths_free(&paths);
    free(folder);
}

void lessons_free(lesson_files *found) {
    for (size_t i = 0; i < found->count; i++) {
        free(found->items[i].path);
        free(found->items[i].name);
    }
    free(found->items);
}

char *unused_path(const char *ending) {
    for (unsigned number = 1;; number++) {
        char *path = io_format("linelock-%u%s", number, ending);
        if (access(path, F_OK) != 0) {
            return path;
        }
        free(path);
    }
}
