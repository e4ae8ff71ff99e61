/* Characters as pixels. Each shell of the window implements this with what its system has. */
#ifndef WINDOW_DRAW_TYPEFACE_H
#define WINDOW_DRAW_TYPEFACE_H

#include "frontend/base/error.h"

#include <stdint.h>

typedef enum family { SANS, SANS_BOLD, MONO, MONO_BOLD } family;

/* In pixels. `top` is from the middle of a capital. */
typedef struct glyph {
    uint32_t character;
    int left, top, width, height, advance;
    uint8_t *coverage;
} glyph;

typedef struct typeface typeface;

/* `path` names a font file to use for any family, or is NULL. */
typeface *typeface_open(family which, const char *path, io_error *error);
void typeface_close(typeface *self); /* takes NULL */

void typeface_resize(typeface *self, int pixels);
/* The caller frees the coverage. */
glyph typeface_render(const typeface *self, uint32_t character);

#endif
