/* Opening vectors, captures and pictures. */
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
    const flag_value *format = flag_value_at(arguments, "format", 0);
    if (format && format->option != capture_flags) {
        options.format = CAPTURE_AUTO; /* that --format is of composite samples */
    }
    const ll_dialect *dialect;
    if (!feed_find_dialect(flag_text(arguments, "chip", NULL), &dialect, error)) {
        return NULL;
    }
    return source_of_capture(path, &options, dialect, error);
}

static bool is_film(const char *path) {
    static const char *const endings[] = {".y4m", ".png",  ".jpg", ".jpeg", ".gif",
                                          ".bmp", ".webp", ".tif", ".tiff", ".mp4",
                                          ".mkv", ".mov",  ".avi", ".webm", NULL};
    return io_find_word(io_path_ending(path), endings) >= 0;
}

void viewer_open(viewer *self, const char *path) {
    static const flag_set no_flags;
    io_error error;
    if (is_film(path) && viewer_can(self, ACT_PLUG)) {
        viewer_play_film(self, path);
        return;
    }
    if (!viewer_can(self, ACT_LESSON)) {
        return;
    }
    source *opened = source_open_file(&no_flags, is_film(path) ? NULL : path, &error);
    if (!viewer_check(self, opened, &error)) {
        return;
    }
    viewer_replace(self, opened);
    if (is_film(path) && viewer_turn(self, SIZE_MAX)) {
        viewer_play_film(self, path);
    }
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
