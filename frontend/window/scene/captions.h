/* A caption decoder (CTA-608): what each of the four caption channels has on the screen. It keeps
 * the text, without colour or italics, and passes over the text channels and extended data. */
#ifndef WINDOW_SCENE_CAPTIONS_H
#define WINDOW_SCENE_CAPTIONS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    CAPTION_CHANNELS = 4, /* CC1 and CC2 are in field 1, CC3 and CC4 in field 2 */
    CAPTION_SCREEN_ROWS = 15,
    CAPTION_COLUMNS = 32,
    CAPTION_ROWS = 4, /* that have text at one time */
    CAPTION_BYTES = 4 * CAPTION_COLUMNS,
};

typedef struct caption_row {
    char letters[CAPTION_COLUMNS][4]; /* each in UTF-8; "" where there is none */
} caption_row;

typedef struct caption_channel {
    enum { CAPTION_OFF, CAPTION_POP_ON, CAPTION_ROLL_UP, CAPTION_PAINT_ON } style;
    bool has_come;
    unsigned row, column, rolling_rows;
    unsigned displayed; /* which memory is */
    caption_row memories[2][CAPTION_SCREEN_ROWS];
} caption_channel;

/* Starts as zeros. */
typedef struct caption_decoder {
    struct caption_field {
        unsigned channel; /* 0 or 1 */
        bool is_other_data;
        unsigned last_code; /* whose repeat is ignored */
    } fields[2];
    caption_channel channels[CAPTION_CHANNELS];
} caption_decoder;

void captions_add(caption_decoder *self, bool second_field, const uint8_t pair[2]);

/* The displayed rows that have text, from the top, in UTF-8. Gives their number. */
size_t captions_text(const caption_channel *channel, char rows[CAPTION_ROWS][CAPTION_BYTES]);

#endif
