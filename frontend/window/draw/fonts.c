#include "frontend/window/draw/fonts.h"

#include "frontend/base/memory.h"

#include <math.h>

enum { SLOTS = 509 }; /* a character that finds its slot taken replaces the other */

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
    typeface *typeface;
    int pixels;
    glyph glyphs[SLOTS];
} face;

struct fonts {
    face faces[FONTS];
};

fonts *fonts_open(const char *path, io_error *error) {
    fonts *self = io_alloc(1, sizeof *self);
    for (font i = 0; i < FONTS; i++) {
        if (!(self->faces[i].typeface = typeface_open(styles[i].family, path, error))) {
            fonts_close(self);
            return NULL;
        }
    }
    return self;
}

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
        typeface_close(self->faces[i].typeface);
    }
    free(self);
}

static void resize(face *self, int pixels) {
    if (pixels == self->pixels || pixels < 1) {
        return;
    }
    forget(self);
    typeface_resize(self->typeface, self->pixels = pixels);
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

const glyph *fonts_glyph(fonts *self, font which, uint32_t character) {
    face *own = &self->faces[which];
    glyph *slot = &own->glyphs[character % SLOTS];
    if (slot->character != character) {
        free(slot->coverage);
        *slot = typeface_render(own->typeface, character);
    }
    return slot;
}
