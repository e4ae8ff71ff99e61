/* The system's fonts, through SDL2_ttf. */
#include "frontend/window/draw/typeface.h"

#include "frontend/base/memory.h"
#include "frontend/base/words.h"
#include "frontend/platform/child.h"
#include "frontend/platform/path.h"

#include <SDL_ttf.h>

struct typeface {
    TTF_Font *font;
    int middle; /* from the top of a line to the middle of a capital */
};

static char *ask_fontconfig(const char *pattern) {
    io_child child;
    io_error ignored;
    char path[4096] = "";
    if (!io_child_start_source(&child, (const char *[]){"fc-match", "-f", "%{file}", pattern, NULL},
                               &ignored)) {
        return NULL;
    }
    const bool has_answer = fgets(path, sizeof path, child.output);
    io_child_wait(&child);
    return has_answer && io_is_file(path) ? io_copy_text(path) : NULL;
}

static char *find(family which) {
    static const char *const folders[] = {
        "/usr/share/fonts/truetype/dejavu", "/usr/share/fonts/TTF", "/usr/share/fonts/dejavu",
        "/usr/share/fonts/dejavu-sans-fonts", "/usr/share/fonts/dejavu-sans-mono-fonts"};
    static const char *const files[] = {"DejaVuSans.ttf", "DejaVuSans-Bold.ttf",
                                        "DejaVuSansMono.ttf", "DejaVuSansMono-Bold.ttf"};
    static const char *const patterns[] = {"sans", "sans:bold", "monospace", "monospace:bold"};
    for (size_t i = 0; i < IO_COUNT(folders); i++) {
        char *path = io_path_join(folders[i], files[which]);
        if (io_is_file(path)) {
            return path;
        }
        free(path);
    }
    return ask_fontconfig(patterns[which]);
}

typeface *typeface_open(family which, const char *path, io_error *error) {
    enum { FIRST_PIXELS = 13 };
    if (TTF_Init() != 0) {
        io_error_set(error, "cannot start SDL2_ttf: %s", TTF_GetError());
        return NULL;
    }
    const char *named = path ? path : getenv("LINELOCK_FONT");
    char *file = named && *named ? io_copy_text(named) : find(which);
    file = file ? file : find(MONO);
    typeface *self = io_alloc(1, sizeof *self);
    self->font = file && io_is_file(file) ? TTF_OpenFont(file, FIRST_PIXELS) : NULL;
    if (self->font) {
        TTF_SetFontHinting(self->font, TTF_HINTING_LIGHT);
    } else {
        io_error_set(error,
                     "%s%s; install fonts-dejavu-core, or give a monospace .ttf file in --font or "
                     "LINELOCK_FONT",
                     file ? file : "no font was found", file ? ": this is not a font" : "");
        typeface_close(self);
        self = NULL;
    }
    free(file);
    return self;
}

void typeface_close(typeface *self) {
    if (self) {
        TTF_CloseFont(self->font);
        free(self);
        TTF_Quit();
    }
}

void typeface_resize(typeface *self, int pixels) {
    int capital_height = 0;
    TTF_SetFontSize(self->font, pixels);
    TTF_GlyphMetrics32(self->font, 'H', NULL, NULL, NULL, &capital_height, NULL);
    self->middle = TTF_FontAscent(self->font) - (capital_height + 1) / 2;
}

glyph typeface_render(const typeface *self, uint32_t character) {
    glyph made = {character, .top = -self->middle};
    int left = 0, top = 0;
    TTF_GlyphMetrics32(self->font, character, &left, NULL, NULL, &top, &made.advance);
    SDL_Surface *surface =
        TTF_RenderGlyph32_Blended(self->font, character, (SDL_Color){255, 255, 255, 255});
    if (!surface) {
        return made;
    }
    /* The surface grows to hold what sticks out. */
    made.left = left < 0 ? left : 0;
    made.top -= top > TTF_FontAscent(self->font) ? top - TTF_FontAscent(self->font) : 0;
    made.width = surface->w;
    made.height = surface->h;
    made.coverage = io_alloc((size_t)surface->w, (size_t)surface->h);
    for (int y = 0; y < surface->h; y++) {
        const uint32_t *row = (const uint32_t *)surface->pixels + y * (surface->pitch / 4);
        for (int x = 0; x < surface->w; x++) {
            made.coverage[y * surface->w + x] = (uint8_t)(row[x] >> 24);
        }
    }
    SDL_FreeSurface(surface);
    return made;
}
