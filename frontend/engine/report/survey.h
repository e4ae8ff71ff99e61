/* What a run's report says of each channel, gathered as the board runs. */
#ifndef ENGINE_REPORT_SURVEY_H
#define ENGINE_REPORT_SURVEY_H

#include "frontend/engine/runner/meter.h"
#include "frontend/formats/vbi/words.h"

enum { SURVEY_LANES = 2, SURVEY_SHAPES_MAX = 6 };

typedef struct field_shape {
    field_meter meter;
    unsigned lane; /* from 0 */
} field_shape;

typedef struct channel_survey {
    ll_chip *chip;
    unsigned channel;
    bool gained_lock;
    uint64_t lock_clock; /* when it last did */
    uint64_t lock_losses, packets_lost;
    vbi_digest *digest;
    /* The last whole field of each parity and content, among the last few dozen. */
    size_t shape_count;
    field_shape shapes[SURVEY_SHAPES_MAX];

    field_meter meters[SURVEY_LANES];
    bool meters_began_with_field;
    ll_place last_line;
    uint8_t line_start[SURVEY_LANES][4];
} channel_survey;

typedef struct board_survey {
    ll_board *board;
    uint64_t transfers;
    size_t count;
    channel_survey channels[LL_CHIPS_MAX * LL_CHANNELS_MAX];
} board_survey;

board_survey *survey_start(ll_board *board);
void survey_stop(board_survey *survey); /* takes NULL */

#endif
