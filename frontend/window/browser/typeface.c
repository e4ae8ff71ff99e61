/* The browser's own fonts. */
#include "frontend/window/draw/typeface.h"

#include "frontend/base/memory.h"

struct typeface {
    family family;
    int pixels;
};

/* In imports.js. The first draws a glyph and gives its left, top, width, height and advance. The
 * second copies that glyph's coverage. */
void browser_measure_glyph(family which, int pixels, uint32_t character, int32_t metrics[5]);
void browser_copy_glyph(uint8_t *coverage);

typeface *typeface_open(family which, const char *path, io_error *error) {
    (void)path, (void)error;
    return io_copy(&(typeface){which, 1}, sizeof(typeface));
}

void typeface_close(typeface *self) {
    free(self);
}

void typeface_resize(typeface *self, int pixels) {
    self->pixels = pixels;
}

glyph typeface_render(const typeface *self, uint32_t character) {
    int32_t metrics[5];
    browser_measure_glyph(self->family, self->pixels, character, metrics);
    glyph made = {character, metrics[0], metrics[1], metrics[2], metrics[3], metrics[4]};
    made.coverage = io_alloc((size_t)made.width, (size_t)made.height);
    browser_copy_glyph(made.coverage);
    return made;
}
