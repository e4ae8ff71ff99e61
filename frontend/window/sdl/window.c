#include "frontend/window/sdl/window.h"

#include "frontend/formats/output/png_file.h"
#include "frontend/window/view.h"

#include <SDL.h>
#include <math.h>

struct view_window {
    viewer *viewer;
    renderer *renderer;
    const canvas *picture;
    double scale; /* that was asked for, or 0 */
    SDL_Window *frame;
    SDL_Renderer *output;
    SDL_Texture *texture;
    int width, height; /* of the texture */
    bool is_stale, full_screen;
    uint64_t revision; /* of the scene that was drawn */
    unsigned titled_source;
    double tick_seconds;
    unsigned long redraws;
};

static double wall_seconds(void) {
    return (double)SDL_GetPerformanceCounter() / (double)SDL_GetPerformanceFrequency();
}

/* ---- Opening ---- */

/* Without a display SDL falls back on a driver that shows nothing, unless that was asked for. */
static bool start_video(io_error *error) {
    SDL_SetHint(SDL_HINT_NO_SIGNAL_HANDLERS, "1");
    SDL_SetHint(SDL_HINT_VIDEO_ALLOW_SCREENSAVER, "1");
    SDL_SetHint(SDL_HINT_VIDEO_X11_NET_WM_BYPASS_COMPOSITOR, "0");
    SDL_SetHint(SDL_HINT_MOUSE_FOCUS_CLICKTHROUGH, "1");
    if (SDL_InitSubSystem(SDL_INIT_VIDEO) == 0) {
        const char *driver = SDL_GetCurrentVideoDriver(), *asked = getenv("SDL_VIDEODRIVER");
        if ((asked && *asked) ||
            (strcmp(driver, "offscreen") != 0 && strcmp(driver, "dummy") != 0)) {
            return true;
        }
    }
    SDL_Quit();
    return io_fail(error, "there is no display for the window; set DISPLAY or WAYLAND_DISPLAY, or "
                          "draw into a file with `linelock view --screenshot FILE.png`");
}

/* X11 has no points of its own, so the density says how large things should be; or the number of
 * rows, if that asks for more, as for a screen that does not know its size. */
static double display_scale(int display) {
    enum { USUAL_DPI = 96, USUAL_ROWS = 1080 };
    float dpi = 0;
    SDL_Rect screen = {0};
    if (strcmp(SDL_GetCurrentVideoDriver(), "x11") != 0) {
        return 1;
    }
    SDL_GetDisplayDPI(display, NULL, &dpi, NULL);
    SDL_GetDisplayBounds(display, &screen);
    const double density = fmax(dpi / USUAL_DPI, (double)screen.h / USUAL_ROWS);
    return clamp(floor(2 * density + 0.25) / 2, 1, 3);
}

static bool create(view_window *self, const window_options *options, io_error *error) {
    const double scale = options->scale > 0 ? options->scale : display_scale(0);
    SDL_Rect room = {.w = INT_MAX, .h = INT_MAX};
    SDL_GetDisplayUsableBounds(0, &room);
    const int width =
        options->width ? options->width : (int)fmin(WINDOW_WIDTH * scale, room.w * 0.95);
    const int height =
        options->height ? options->height : (int)fmin(WINDOW_HEIGHT * scale, room.h * 0.92);
    self->frame = SDL_CreateWindow("linelock", SDL_WINDOWPOS_CENTERED, SDL_WINDOWPOS_CENTERED,
                                   width, height, SDL_WINDOW_RESIZABLE | SDL_WINDOW_ALLOW_HIGHDPI);
    self->output = self->frame ? SDL_CreateRenderer(self->frame, -1, 0) : NULL;
    if (!self->output) {
        return io_fail(error, "cannot open the window: %s; --screenshot needs none",
                       SDL_GetError());
    }
    SDL_SetWindowMinimumSize(self->frame, DRAW_LEAST_WIDTH / 2, DRAW_LEAST_HEIGHT / 2);
    SDL_StartTextInput();
    return true;
}

view_window *view_window_open(viewer *shown, const window_options *options, io_error *error) {
    if (!start_video(error)) {
        return NULL;
    }
    view_window *self = io_alloc(1, sizeof *self);
    *self = (view_window){.viewer = shown, .scale = options->scale, .is_stale = true};
    self->renderer = renderer_new(options->font, error);
    if (!self->renderer || !create(self, options, error)) {
        view_window_close(self);
        return NULL;
    }
    self->tick_seconds = wall_seconds();
    return self;
}

void view_window_close(view_window *self) {
    if (self->output) {
        SDL_DestroyRenderer(self->output);
    }
    if (self->frame) {
        SDL_DestroyWindow(self->frame);
    }
    renderer_free(self->renderer);
    free(self);
    SDL_Quit();
}

/* ---- Drawing ---- */

static double pixels_per_unit(const view_window *self) {
    int pixels = 1, units = 1;
    SDL_GetRendererOutputSize(self->output, &pixels, NULL);
    SDL_GetWindowSize(self->frame, &units, NULL);
    return (double)pixels / units;
}

static void draw(view_window *self) {
    int width = 1, height = 1;
    SDL_GetRendererOutputSize(self->output, &width, &height);
    const double scale =
        self->scale > 0
            ? self->scale
            : pixels_per_unit(self) * display_scale(SDL_GetWindowDisplayIndex(self->frame));
    /* A full screen is likely to be a projector's, and is read from afar. */
    const double least = self->full_screen ? floor(4.0 * width / WINDOW_WIDTH) / 4 : 0;
    self->picture =
        renderer_draw(self->renderer, self->viewer, SDL_max(width, DRAW_LEAST_WIDTH / 4),
                      SDL_max(height, DRAW_LEAST_HEIGHT / 4), fmax(scale, least));
    self->revision = self->viewer->scene->revision;
    self->is_stale = false;
    self->redraws++;
}

static void present(view_window *self) {
    const canvas *picture = self->picture;
    if (picture->width != self->width || picture->height != self->height) {
        if (self->texture) {
            SDL_DestroyTexture(self->texture);
        }
        self->texture =
            SDL_CreateTexture(self->output, SDL_PIXELFORMAT_RGB888, SDL_TEXTUREACCESS_STREAMING,
                              picture->width, picture->height);
        self->width = picture->width;
        self->height = picture->height;
    }
    SDL_UpdateTexture(self->texture, NULL, picture->pixels, picture->width * (int)sizeof(colour));
    SDL_RenderCopy(self->output, self->texture, NULL, NULL);
    SDL_RenderPresent(self->output);
}

/* What the viewer cannot do by itself. */
static void serve_requests(view_window *self) {
    viewer *shown = self->viewer;
    if (shown->wants_screenshot) {
        io_error error;
        char *path = unused_path(".png");
        shown->wants_screenshot = false;
        draw(self);
        if (viewer_check(shown, png_file_save(self->picture, path, &error), &error)) {
            viewer_tell(shown, "Saved %s", path);
        }
        free(path);
        self->is_stale = true;
    }
    if (shown->full_screen != self->full_screen) {
        SDL_SetWindowFullscreen(self->frame,
                                shown->full_screen ? SDL_WINDOW_FULLSCREEN_DESKTOP : 0);
    }
    self->full_screen = shown->full_screen;
    if (shown->sources_opened != self->titled_source) {
        char *title = io_format("%s - linelock", shown->source->title);
        SDL_SetWindowTitle(self->frame, title);
        free(title);
    }
    self->titled_source = shown->sources_opened;
}

/* ---- Events ---- */

/* Characters come as text, so that every keyboard layout works. 0 for a key that is not ours. */
static int key_of(const SDL_Keysym *key) {
    static const struct {
        SDL_Keycode code;
        int key;
    } keys[] = {{SDLK_LEFT, KEY_LEFT},
                {SDLK_RIGHT, KEY_RIGHT},
                {SDLK_UP, KEY_UP},
                {SDLK_DOWN, KEY_DOWN},
                {SDLK_PAGEUP, KEY_PAGE_UP},
                {SDLK_PAGEDOWN, KEY_PAGE_DOWN},
                {SDLK_HOME, KEY_HOME},
                {SDLK_TAB, KEY_TAB},
                {SDLK_RETURN, KEY_ENTER},
                {SDLK_KP_ENTER, KEY_ENTER},
                {SDLK_BACKSPACE, KEY_BACKSPACE},
                {SDLK_ESCAPE, KEY_ESCAPE},
                {SDLK_F1, KEY_F1},
                {SDLK_F11, KEY_F11}};
    for (size_t i = 0; i < IO_COUNT(keys); i++) {
        if (keys[i].code == key->sym) {
            return key->mod & KMOD_ALT ? 0 : keys[i].key;
        }
    }
    return (key->mod & KMOD_CTRL) && key->sym > 0 && key->sym < 128 ? KEY_CONTROL + key->sym : 0;
}

static void move_pointer(view_window *self, int x, int y) {
    const double points = pixels_per_unit(self) / renderer_scale(self->renderer);
    viewer_move(self->viewer, (x + 0.5) * points, (y + 0.5) * points);
}

static void take_button(view_window *self, const SDL_MouseButtonEvent *event) {
    if (event->button != SDL_BUTTON_LEFT) {
        return;
    }
    if (self->is_stale) {
        draw(self); /* for its hotspots */
    }
    move_pointer(self, event->x, event->y);
    (event->type == SDL_MOUSEBUTTONDOWN ? viewer_press : viewer_release)(self->viewer);
}

static void take_event(view_window *self, const SDL_Event *event) {
    viewer *shown = self->viewer;
    switch (event->type) {
    case SDL_QUIT:
        shown->wants_to_quit = true;
        break;
    case SDL_KEYDOWN:
        viewer_key(shown, key_of(&event->key.keysym));
        break;
    case SDL_TEXTINPUT:
        for (const char *at = event->text.text; *at && !(SDL_GetModState() & KMOD_CTRL); at++) {
            viewer_key(shown, (unsigned char)*at);
        }
        break;
    case SDL_MOUSEMOTION:
        move_pointer(self, event->motion.x, event->motion.y);
        break;
    case SDL_MOUSEBUTTONDOWN:
    case SDL_MOUSEBUTTONUP:
        take_button(self, &event->button);
        break;
    case SDL_MOUSEWHEEL:
        viewer_wheel(shown, event->wheel.y);
        break;
    case SDL_DROPFILE:
        viewer_open(shown, event->drop.file);
        SDL_free(event->drop.file);
        break;
    case SDL_WINDOWEVENT:
        if (event->window.event == SDL_WINDOWEVENT_LEAVE && shown->held.act != ACT_PLOT) {
            viewer_move(shown, -1, -1);
        }
        break;
    default:
        return;
    }
    self->is_stale = true;
}

static bool wait_for_event(const view_window *self, SDL_Event *event) {
    const double idle = viewer_idle_seconds(self->viewer);
    if (idle < 0) {
        return SDL_WaitEvent(event);
    }
    const double left = idle - (wall_seconds() - self->tick_seconds);
    return left > 0 ? SDL_WaitEventTimeout(event, (int)ceil(left * 1000)) : SDL_PollEvent(event);
}

bool view_window_step(view_window *self, bool waits) {
    viewer *shown = self->viewer;
    const bool was_playing = shown->playing, was_searching = shown->searching;
    SDL_Event event;
    for (bool has_one = waits && !self->is_stale ? wait_for_event(self, &event)
                                                 : SDL_PollEvent(&event);
         has_one; has_one = SDL_PollEvent(&event)) {
        take_event(self, &event);
    }
    const double now = wall_seconds();
    viewer_tick(shown, was_playing ? now - self->tick_seconds : 0);
    self->tick_seconds = now;
    serve_requests(self);
    const bool has_news =
        self->is_stale || shown->scene->revision != self->revision || was_searching;
    if (has_news && !(SDL_GetWindowFlags(self->frame) & SDL_WINDOW_MINIMIZED)) {
        draw(self);
        present(self);
    }
    self->is_stale = false;
    return !shown->wants_to_quit;
}

const renderer *view_window_renderer(const view_window *self) {
    return self->renderer;
}

const canvas *view_window_picture(const view_window *self) {
    return self->picture;
}

unsigned long view_window_redraws(const view_window *self) {
    return self->redraws;
}

bool view_window_run(viewer *shown, const window_options *options, io_error *error) {
    view_window *self = view_window_open(shown, options, error);
    if (!self) {
        return false;
    }
    while (view_window_step(self, true)) {
    }
    view_window_close(self);
    return true;
}

bool view_screenshot(viewer *shown, const window_options *options, const char *path,
                     io_error *error) {
    renderer *drawer = renderer_new(options->font, error);
    const double scale = options->scale > 0 ? options->scale : 1;
    const int width = options->width ? options->width : (int)(WINDOW_WIDTH * scale);
    const int height = options->height ? options->height : (int)(WINDOW_HEIGHT * scale);
    const bool is_saved =
        drawer && png_file_save(renderer_draw(drawer, shown, width, height, scale), path, error);
    renderer_free(drawer);
    return is_saved;
}

bool view_live(live *board, const char *title, io_error *error) {
    /* The window comes first: the driver starts as soon as the board has been touched. */
    view_window *self = view_window_open(NULL, &(window_options){0}, error);
    if (!self) {
        return false;
    }
    self->viewer = viewer_new(source_of_live(board, title));
    viewer_begin(self->viewer);
    while (!live_has_ended(board) && view_window_step(self, true)) {
    }
    viewer_free(self->viewer);
    view_window_close(self);
    return true;
}
