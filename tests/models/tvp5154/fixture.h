/* A TVP5154 with a picture in memory, and a receiver that knows only SAV and EAV. */
#ifndef TESTS_MODELS_TVP5154_FIXTURE_H
#define TESTS_MODELS_TVP5154_FIXTURE_H

#include "tests/emu/board/fixture.h"

#include <linelock/scaler.h>

enum { QUAD_ROWS = 576, QUAD_FIELD_LINES = 288 };

typedef struct quad_picture {
    unsigned rows;
    uint8_t y[QUAD_ROWS][720], cb[QUAD_ROWS][360], cr[QUAD_ROWS][360];
} quad_picture;

/* What came between codes with V = 0 during one field. */
typedef struct quad_field {
    unsigned f;     /* as the raster has it */
    unsigned codes; /* of any kind */
    unsigned lines, width;
    bool is_marked_scaled;
    uint8_t bytes[QUAD_FIELD_LINES][1440];
} quad_field;

/* All black and without colour. Free it. */
quad_picture *quad_picture_new(ll_standard standard);

/* Started, locked and with its outputs on. */
fixture quad_new(ll_standard standard, quad_picture *picture);

/* Makes the calculator's writes. */
ll_scaler_setup quad_set_up(fixture r, unsigned channel, ll_scaler_request request);

void quad_run_to_field(fixture r);

/* From the start of a field to the start of the next. */
void quad_receive(fixture r, quad_field *field);

#endif
