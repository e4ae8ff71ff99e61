#include "frontend/window/draw/fonts.h"

#include "frontend/base/memory.h"
#include "frontend/base/words.h"
#include "frontend/platform/child.h"
#include "frontend/platform/path.h"

#include <SDL_ttf.h>
#include <math.h>

enum { SLOTS = 509 }; /* a character that finds its slot taken replaces the other */

typedef enum family { SANS, SANS_BOLD, MONO, MONO_BOLD, FAMILIES } family;

static const struct {
    family family;
    double points;
} styles[FONTS] = {
    [FONT_SMALL] = {SANS, 11},     [FONT_BODY] = {SANS, 13},       [FONT_BOLD] = {SANS_BOLD, 13},
    [FONT_PROSE] = {SANS, 15},     [FONT_TITLE] = {SANS_BOLD, 19}, [FONT_TINY_MONO] = {MONO, 11},
    [FONT_MONO] = {MONO, 13},      [FONT_PROSE_MONO] = {MONO, 15}, [FONT_LARGE_MONO] = {MONO, 19},
    [FONT_CELL] = {MONO_BOLD, 16},
};

typedef struct face {
    TTF_Font *font;
    int pixels, middle;
    glyph glyphs[SLOTS];
} face;

struct fonts {
    face faces[FONTS];
};

/* ---- Finding ---- */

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

static bool open_faces(fonts *self, const char *only, io_error *error) {
    char *paths[FAMILIES];
    for (family i = 0; i < FAMILIES; i++) {
        paths[i] = only ? io_copy_text(only) : find(i);
    }
    bool is_open = paths[MONO] || io_fail(error, "no font was found");
    for (font i = 0; is_open && i < FONTS; i++) {
        const char *path = paths[styles[i].family] ? paths[styles[i].family] : paths[MONO];
        self->faces[i].font = io_is_file(path) ? TTF_OpenFont(path, (int)styles[i].points) : NULL;
        is_open = self->faces[i].font || io_fail(error, "%s: this is not a font", path);
        if (is_open) {
            TTF_SetFontHinting(self->faces[i].font, TTF_HINTING_LIGHT);
        }
    }
    for (family i = 0; i < FAMILIES; i++) {
        free(paths[i]);
    }
    if (!is_open) {
        io_error_append(error, "; install fonts-dejavu-core, or give a monospace .ttf file in "
                               "--font or LINELOCK_FONT");
    }
    return is_open;
}

fonts *fonts_open(const char *path, io_error *error) {
    if (TTF_Init() != 0) {
        io_error_set(error, "cannot start SDL2_ttf: %s", TTF_GetError());
        return NULL;
    }
    const char *named = getenv("LINELOCK_FONT");
    fonts *self = io_alloc(1, sizeof *self);
    if (open_faces(self, path ? path : named && *named ? named : NULL, error)) {
        return self;
    }
    fonts_close(self);
    return NULL;
}

/* ---- Glyphs ---- */

static void forget(face *self) {
    for (size_t i = 0; i < SLOTS; i++) {
        free(self->glyphs[i].coverage);
        self->glyphs[i] = (glyph){0};
    }
}

void fonts_close(fonts *self) {
    if (!self) {
        return;
    }
    for (font i = 0; i < FONTS; i++) {
        forget(&self->faces[i]);
        if (self->faces[i].font) {
            TTF_CloseFont(self->faces[i].font);
        }
    }
    free(self);
    TTF_Quit();
}

static void resize(face *self, int pixels) {
    if (pixels == self->pixels || pixels < 1) {
        return;
    }
    forget(self);
    TTF_SetFontSize(self->font, self->pixels = pixels);
    int capital_height = 0;
    TTF_GlyphMetrics32(self->font, 'H', NULL, NULL, NULL, &capital_height, NULL);
    self->middle = TTF_FontAscent(self->font) - (capital_height + 1) / 2;
}

double font_points(font which) {
    return styles[which].points;
}

void fonts_set_scale(fonts *self, double scale) {
    for (font i = 0; i < FONT_CELL; i++) {
        resize(&self->faces[i], (int)lround(styles[i].points * scale));
    }
}

void fonts_set_cell_pixels(fonts *self, int pixels) {
    resize(&self->faces[FONT_CELL], pixels);
}

static glyph render(const face *self, uint32_t character) {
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

const glyph *fonts_glyph(fonts *self, font which, uint32_t character) {
    face *own = &self->faces[which];
    glyph *slot = &own->glyphs[character % SLOTS];
    if (slot->character != character) {
        free(slot->coverage);
        *slot = render(own, character);
    }
    return slot;
}
