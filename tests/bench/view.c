/* The window: a frame emulated, drawn and presented by SDL's software renderer, against the time
 * that the frame lasts. */
#include "tests/bench/bench.h"

#if LINELOCK_HAVE_SDL2
#include "frontend/window/sdl/window.h"

#include <unistd.h>

#define LESSONS LINELOCK_SOURCE "/vectors/lessons/"

typedef struct stage {
    viewer *viewer;
    view_window *window;
} stage;

static stage open_stage(const char *path, size_t page) {
    static const flag_set no_flags;
    io_error error;
    setenv("SDL_VIDEODRIVER", "dummy", 1);
    source *opened = source_open_file(&no_flags, path, &error);
    bench_require(opened);
    viewer *shown = viewer_new(opened);
    bench_require(viewer_turn(shown, page));
    view_window *window =
        view_window_open(shown, &(window_options){WINDOW_WIDTH, WINDOW_HEIGHT, 1}, &error);
    bench_require(window);
    return (stage){shown, window};
}

static void close_stage(stage *self) {
    view_window_close(self->window);
    viewer_free(self->viewer);
}

static void show_frame(void *context) {
    const stage *self = context;
    const unsigned long redraws = view_window_redraws(self->window);
    viewer_act(self->viewer, ACT_FORWARD, UNIT_FRAME);
    view_window_step(self->window, false);
    bench_require(view_window_redraws(self->window) == redraws + 1);
}

static void compare_views(stage *self, const char *subject) {
    for (size_t i = 0; view_name(i); i++) {
        char *what = io_format("window, %s, %s view", subject, view_name(i));
        viewer_show(self->viewer, (vec_view)(VEC_VIEW_RASTER + i));
        bench_compare(what, (bench_work){show_frame, self}, bench_real_time(25), 1);
        free(what);
    }
}

static double resident_megabytes(void) {
    char text[100] = "", *second;
    FILE *file = fopen("/proc/self/statm", "r");
    bench_require(file && fgets(text, sizeof text, file));
    fclose(file);
    strtod(text, &second);
    return strtod(second, NULL) * (double)sysconf(_SC_PAGESIZE) / 1e6;
}

BENCH(window_one_channel) {
    stage self = open_stage(LESSONS "demo.json", SIZE_MAX);
    compare_views(&self, "teletext");
    close_stage(&self);
}

BENCH(window_four_channels) {
    enum { SEQUENCE_PAGE = 3 };
    stage self = open_stage(LESSONS "07-scaling.json", SEQUENCE_PAGE);
    compare_views(&self, "four channels");
    bench_figure("window, four channels, resident memory", resident_megabytes(), "MB", 256);
    close_stage(&self);
}
#endif
