/* What a receiver has on its screen. Unlike the weaver, which waits for a whole locked frame, it
 * takes each line as it comes, so that slow motion shows the fields being painted. */
#ifndef VIDEO_SCREEN_H
#define VIDEO_SCREEN_H

#include "frontend/video/colour.h"
#include "frontend/video/field.h"

typedef struct screen_field {
    uint64_t clock; /* of its last line */
    unsigned width;
    field_store store;
} screen_field;

typedef struct screen {
    unsigned field, line; /* of the last line */
    unsigned next_row;
    screen_field fields[2];
} screen;

void screen_clear(screen *self);
void screen_copy(screen *to, const screen *from);

/* Give it every line; it keeps those that have `content`. */
void screen_add(screen *self, const video_line *line, ll_content content, uint64_t clock);

/* A screen's fields, woven or alone. Without rows if nothing has come since `since_clock`. */
typedef struct screen_image {
    unsigned width, height;
    unsigned lines;                /* that were sent, without any that are made up */
    const screen_field *fields[2]; /* of the even and the odd rows; may be the same */
} screen_image;

/* `field` is 1 or 2, or 0 for both. A field that is missing, or that does not follow or precede the
 * other, is made up by doubling that. */
screen_image screen_image_of(const screen *self, unsigned field, uint64_t since_clock);
/* A row of the image with each square of `shrink` by `shrink` pixels made into one. */
void screen_image_row(const screen_image *self, unsigned shrink, unsigned row, colour *colours);

#endif
