#include "tests/window/fixture.h"
#include "frontend/cli/command.h"

#include <xxhash.h>

extern const cli_command view_command;

fixture *fixture_around(viewer *shown, double scale) {
    io_error error;
    fixture *self = io_alloc(1, sizeof *self);
    setenv("SDL_VIDEODRIVER", "dummy", 1);
    self->viewer = shown;
    const window_options options = {(int)(WINDOW_WIDTH * scale), (int)(WINDOW_HEIGHT * scale),
                                    scale};
    self->window = view_window_open(shown, &options, &error);
    ck_assert_msg(self->window, "%s", error.message);
    view_window_step(self->window, false);
    return self;
}

fixture *fixture_open(const char *path, const char *const *flags) {
    static const char *const none[] = {NULL};
    flag_set arguments;
    io_error error;
    ck_assert(cli_parse(&view_command, flags ? flags : none, &arguments, &error));
    source *opened = source_open_file(&arguments, path, &error);
    ck_assert_msg(opened, "%s", error.message);
    viewer *shown = viewer_new(opened);
    ck_assert(viewer_turn(shown, opened->pages.count ? 0 : SIZE_MAX));
    fixture *self = fixture_around(shown, 1);
    self->arguments = arguments;
    return self;
}

void fixture_close(fixture *self) {
    view_window_close(self->window);
    viewer_free(self->viewer);
    flag_set_free(&self->arguments);
    free(self);
}

void fixture_send(fixture *self, SDL_Event event) {
    ck_assert_int_eq(SDL_PushEvent(&event), 1);
    view_window_step(self->window, false);
}

void fixture_type(fixture *self, const char *text) {
    for (; *text; text++) {
        fixture_send(self, (SDL_Event){.text = {.type = SDL_TEXTINPUT, .text = {*text}}});
    }
}

void fixture_press(fixture *self, SDL_Keycode key) {
    fixture_send(self, (SDL_Event){.key = {.type = SDL_KEYDOWN, .keysym = {.sym = key}}});
}

static int to_pixel(const fixture *self, double points) {
    return (int)(points * renderer_scale(view_window_renderer(self->window)));
}

void fixture_move(fixture *self, double x, double y) {
    fixture_send(self, (SDL_Event){.motion = {.type = SDL_MOUSEMOTION,
                                              .x = to_pixel(self, x),
                                              .y = to_pixel(self, y)}});
}

void fixture_button(fixture *self, Uint32 type) {
    fixture_send(self, (SDL_Event){.button = {.type = type,
                                              .button = SDL_BUTTON_LEFT,
                                              .x = to_pixel(self, self->viewer->pointer_x),
                                              .y = to_pixel(self, self->viewer->pointer_y)}});
}

void fixture_wheel(fixture *self, int notches) {
    fixture_send(self, (SDL_Event){.wheel = {.type = SDL_MOUSEWHEEL, .y = notches}});
}

box fixture_hotspot(const fixture *self, action act, int argument) {
    for (size_t i = self->viewer->hotspots.count; i-- > 0;) {
        const hotspot *each = &self->viewer->hotspots.items[i];
        if (each->act == act && each->argument == argument) {
            return each->area;
        }
    }
    ck_abort_msg("there is no hotspot for action %d with %d", act, argument);
    return (box){0};
}

void fixture_click(fixture *self, action act, int argument) {
    const box area = fixture_hotspot(self, act, argument);
    fixture_move(self, area.x + area.w / 2, area.y + area.h / 2);
    fixture_button(self, SDL_MOUSEBUTTONDOWN);
    fixture_button(self, SDL_MOUSEBUTTONUP);
}

colour fixture_pixel(const fixture *self, double x, double y) {
    const canvas *picture = view_window_picture(self->window);
    return picture->pixels[to_pixel(self, y) * picture->width + to_pixel(self, x)];
}

colour fixture_hover(fixture *self, int line, int clock) {
    const box plot = fixture_hotspot(self, ACT_PLOT, 0);
    const double x = plot.x + plot.w * range_fraction(self->viewer->raster_clocks, clock + 0.5);
    const double y = plot.y + plot.h * range_fraction(self->viewer->raster_lines, line + 0.5);
    fixture_move(self, x, y);
    return fixture_pixel(self, x, y);
}

const char *fixture_status(const fixture *self) {
    return renderer_status(view_window_renderer(self->window));
}

uint64_t fixture_clock(const fixture *self) {
    return self->viewer->scene->clock;
}

uint16_t fixture_register(const fixture *self, unsigned address) {
    const int index = scene_find_register(self->viewer->scene, LL_SPACE_DIRECT, address);
    ck_assert_int_ge(index, 0);
    return self->viewer->scene->registers[index].value;
}

uint64_t fixture_frame_hash(const fixture *self) {
    uint64_t hash = 0;
    for (int i = 1; i <= FRAME_BUFFER_LINES; i++) {
        const buffered_line *line = frame_buffer_line_at(&self->viewer->scene->frame, i);
        hash = line ? XXH3_64bits_withSeed(line->bytes[0], line->known, hash) : hash;
    }
    return hash;
}
