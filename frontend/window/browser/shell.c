#include "frontend/window/browser/shell.h"

#include "frontend/engine/inspect/inspect.h"
#include "frontend/engine/rig/session.h"
#include "frontend/formats/output/png_file.h"

#include <string.h>

static bool parse(browser_window *self, const char *json, bool is_capture) {
    static const flag_group board_groups[] = {{"", viewer_options},
                                              {"", session_board_options},
                                              {"", session_input_options},
                                              {"", session_script_options},
                                              {0}};
    static const flag_group capture_groups[FLAG_GROUPS_MAX] = INSPECT_FLAG_GROUPS;
    const flag_syntax syntax = {"view", is_capture ? capture_groups : board_groups, "FILE", 0, 1};
    /* The flags point into these, for as long as the window lasts. */
    const cJSON *list = cJSON_Parse(json);
    const char **words = io_alloc((size_t)cJSON_GetArraySize(list) + 1, sizeof *words),
               **next = words;
    for (const cJSON *word = list->child; word; word = word->next) {
        *next++ = word->valuestring;
    }
    const bool is_parsed = flag_parse(&syntax, words, &self->arguments, &self->failure);
    free(words);
    return is_parsed;
}

browser_window *browser_open(const char *words, bool is_capture) {
    browser_window *self = io_alloc(1, sizeof *self);
    self->is_stale = true;
    if (parse(self, words, is_capture) && (self->renderer = renderer_new(NULL, &self->failure)) &&
        (self->viewer = viewer_start(&self->arguments, false, &self->failure))) {
        self->viewer->is_in_browser = true;
    }
    return self;
}

const char *browser_failure(const browser_window *self) {
    return self->viewer ? "" : self->failure.message;
}

/* ---- Events ---- */

void browser_key(browser_window *self, const char *name) {
    static const struct {
        const char *name;
        int key;
    } keys[] = {{"ArrowLeft", KEY_LEFT}, {"ArrowRight", KEY_RIGHT}, {"ArrowUp", KEY_UP},
                {"ArrowDown", KEY_DOWN}, {"PageUp", KEY_PAGE_UP},   {"PageDown", KEY_PAGE_DOWN},
                {"Home", KEY_HOME},      {"Enter", KEY_ENTER},      {"Backspace", KEY_BACKSPACE},
                {"Escape", KEY_ESCAPE}};
    int key = strlen(name) == 1 ? name[0] : 0;
    for (size_t i = 0; i < IO_COUNT(keys); i++) {
        key = strcmp(name, keys[i].name) == 0 ? keys[i].key : key;
    }
    if (key) {
        viewer_key(self->viewer, key);
        self->is_stale = true;
    }
}

void browser_move(browser_window *self, double x, double y) {
    const double scale = renderer_scale(self->renderer);
    viewer_move(self->viewer, x / scale, y / scale);
    self->is_stale = true;
}

void browser_button(browser_window *self, bool is_down) {
    (is_down ? viewer_press : viewer_release)(self->viewer);
    self->is_stale = true;
}

void browser_wheel(browser_window *self, double notches) {
    viewer_wheel(self->viewer, notches);
    self->is_stale = true;
}

void browser_swipe(browser_window *self, double across, double down) {
    const double scale = renderer_scale(self->renderer);
    viewer_swipe(self->viewer, across / scale, down / scale);
    self->is_stale = true;
}

void browser_act(browser_window *self, action act, int argument) {
    const viewer *shown = self->viewer;
    for (size_t i = 0; i < shown->hotspots.count; i++) {
        if (shown->hotspots.items[i].act == act && shown->hotspots.items[i].argument == argument) {
            viewer_act(self->viewer, act, argument);
            self->is_stale = true;
            return;
        }
    }
}

void browser_open_file(browser_window *self, const char *path) {
    viewer_open(self->viewer, path);
    self->is_stale = true;
}

/* ---- Drawing ---- */

/* A screenshot has the lesson's text in its pixels. The worker hands the file to the page. */
static void save_screenshot(browser_window *self, int width, int height, double scale) {
    viewer *shown = self->viewer;
    io_error error;
    char *path = unused_path(".png");
    shown->wants_screenshot = shown->is_in_browser = false;
    if (viewer_check(
            shown,
            png_file_save(renderer_draw(self->renderer, shown, width, height, scale), path, &error),
            &error)) {
        viewer_tell(shown, "Saved %s", path);
    }
    shown->is_in_browser = true;
    free(path);
}

const uint32_t *browser_step(browser_window *self, double seconds, int width, int height,
                             double scale) {
    viewer *shown = self->viewer;
    const bool was_searching = shown->searching;
    const bool is_resized =
        !self->picture || self->picture->width != width || self->picture->height != height;
    viewer_tick(shown, seconds);
    if (shown->wants_screenshot) {
        save_screenshot(self, width, height, scale);
    }
    if (!self->is_stale && !is_resized && !was_searching &&
        shown->scene->revision == self->revision) {
        return NULL;
    }
    self->picture = renderer_draw(self->renderer, shown, width, height, scale);
    self->revision = shown->scene->revision;
    self->is_stale = false;
    const size_t count = (size_t)width * (size_t)height;
    uint32_t *restrict rgba = self->rgba = io_resize(self->rgba, count, sizeof *rgba);
    const colour *restrict pixels = self->picture->pixels;
    for (size_t i = 0; i < count; i++) {
        rgba[i] = 0xFF000000U | (pixels[i] & 0xFFU) << 16 | (pixels[i] & 0xFF00U) | pixels[i] >> 16;
    }
    return rgba;
}

double browser_idle_seconds(const browser_window *self) {
    return viewer_idle_seconds(self->viewer);
}
