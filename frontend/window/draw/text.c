#include "frontend/window/draw/paint.h"

#include "frontend/base/memory.h"

#include <ctype.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

enum { ELLIPSIS = 0x2026, REPLACEMENT = 0xFFFD, LINE_BYTES = 1100 };

static const double leading = 1.5;

static uint32_t next_character(const char **text) {
    const uint8_t first = (uint8_t) * (*text)++;
    if (first < 0x80) {
        return first < ' ' ? ' ' : first;
    }
    const int more = first >= 0xF0 ? 3 : first >= 0xE0 ? 2 : first >= 0xC0 ? 1 : 0;
    uint32_t character = first & (0x3FU >> more);
    for (int i = 0; i < more; i++) {
        if (((uint8_t) * *text & 0xC0) != 0x80) {
            return REPLACEMENT;
        }
        character = character << 6 | ((uint8_t) * (*text)++ & 0x3FU);
    }
    return more && character >= 0x80 ? character : REPLACEMENT;
}

/* `x` and `middle` are in pixels. Gives the advance. */
static int put_glyph(painter *self, int x, int middle, style how, uint32_t character, int tall) {
    const glyph *shape = fonts_glyph(self->fonts, how.font, character);
    const int left = x + shape->left, top = middle + shape->top * tall;
    const int first = left < self->clip.left ? self->clip.left - left : 0;
    const int end = left + shape->width > self->clip.right ? self->clip.right - left : shape->width;
    for (int y = 0; y < shape->height * tall && top + y < self->clip.bottom; y++) {
        if (top + y < self->clip.top) {
            continue;
        }
        const uint8_t *coverage = shape->coverage + y / tall * shape->width;
        colour *row = paint_row(self, top + y);
        for (int i = first; i < end; i++) {
            if (coverage[i]) {
                row[left + i] = blend(row[left + i], how.ink, coverage[i] + 1U);
            }
        }
    }
    return shape->advance;
}

static int advance(painter *self, font which, uint32_t character) {
    return fonts_glyph(self->fonts, which, character)->advance;
}

static int pixel_width(painter *self, font which, const char *text) {
    int width = 0;
    while (*text) {
        width += advance(self, which, next_character(&text));
    }
    return width;
}

double text_width(painter *self, font which, const char *text) {
    return pixel_width(self, which, text) / self->scale;
}

static double put_line(painter *self, box area, style how, const char *text) {
    const pixel_box at = paint_pixels(self, area);
    const int room = at.right - at.left + 1, middle = (at.top + at.bottom) / 2;
    const int width = pixel_width(self, how.font, text);
    const int start = at.left + (width > room ? 0 : (room - 1 - width) * (int)how.align / 2);
    const int end = width > room ? at.right - advance(self, how.font, ELLIPSIS) : at.right + 1;
    int x = start;
    while (*text) {
        const uint32_t character = next_character(&text);
        if (width > room && x + advance(self, how.font, character) > end) {
            x += x > start ? put_glyph(self, x, middle, how, ELLIPSIS, 1) : 0;
            break;
        }
        x += put_glyph(self, x, middle, how, character, 1);
    }
    return (x - start) / self->scale;
}

double paint_text(painter *self, box area, style how, const char *format, ...) {
    char text[LINE_BYTES];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    return put_line(self, area, how, text);
}

void paint_word(painter *self, box *area, double gap, style how, const char *format, ...) {
    char text[LINE_BYTES];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    cut_left(area, put_line(self, *area, how, text) + gap);
}

void paint_character(painter *self, box area, style how, uint32_t character, int tall) {
    const pixel_box at = paint_pixels(self, area);
    put_glyph(self, (at.left + at.right - advance(self, how.font, character)) / 2,
              (at.top + at.bottom) / 2, how, character, tall);
}

/* ---- Prose ---- */

static style code_style(style how, bool is_code) {
    const font mono = how.font == FONT_PROSE  ? FONT_PROSE_MONO
                      : how.font == FONT_BODY ? FONT_MONO
                                              : FONT_TINY_MONO;
    return is_code ? (style){mono, blend(how.ink, COLOUR_SKY, OPAQUE * 3 / 4)} : how;
}

/* Whether a line may break at the space before this text: not between a number and its unit. */
static bool may_begin_line(const char *text) {
    static const char *const units[] = {"Hz", "kHz", "MHz", "µs", "ms", "mV"};
    for (size_t i = 0; i < IO_COUNT(units); i++) {
        if (strncmp(text, units[i], strlen(units[i])) == 0 &&
            !isalpha((unsigned char)text[strlen(units[i])])) {
            return false;
        }
    }
    return true;
}

/* Up to the next place where a line may break. */
static int word_width(painter *self, style how, const char *text, bool is_code) {
    int width = 0;
    while (*text && *text != '\n' && (*text != ' ' || is_code || !may_begin_line(text + 1))) {
        const uint32_t character = next_character(&text);
        is_code ^= character == '`';
        width += character == '`' ? 0 : advance(self, code_style(how, is_code).font, character);
    }
    return width;
}

double paint_prose(painter *self, box area, style how, const char *text) {
    const pixel_box at = paint_pixels(self, area);
    const int pitch = (int)lround(font_points(how.font) * leading * self->scale);
    int x = at.left, y = at.top;
    bool is_code = false;
    while (*text) {
        if (*text == '\n') {
            y += x == at.left ? pitch / 2 : pitch;
            x = at.left;
            text++;
            continue;
        }
        const uint32_t character = next_character(&text);
        is_code ^= character == '`';
        if (character == '`') {
            continue;
        }
        const style own = code_style(how, is_code);
        const bool parts = character == ' ' && !is_code && may_begin_line(text);
        const int needs =
            advance(self, own.font, character) + (parts ? word_width(self, how, text, false) : 0);
        if (x > at.left && x + needs > at.right) {
            x = at.left;
            y += pitch;
        }
        if (character != ' ' || x > at.left) {
            x += put_glyph(self, x, y + pitch / 2, own, character, 1);
        }
    }
    return (y + (x > at.left ? pitch : 0) - at.top) / self->scale;
}

double prose_height(painter *self, double width, font which, const char *text) {
    const pixel_box old = paint_clip(self, (box){0});
    const double height = paint_prose(self, (box){0, 0, width, 0}, (style){which}, text);
    self->clip = old;
    return height;
}
