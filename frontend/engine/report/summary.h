/* What a run's report says of each channel, gathered as the board runs. */
#ifndef ENGINE_REPORT_SUMMARY_H
#define ENGINE_REPORT_SUMMARY_H

#include "frontend/engine/runner/meter.h"
#include "frontend/formats/vbi/words.h"

enum { SUMMARY_LANES = 2, SUMMARY_SHAPES_MAX = 6 };

typedef struct field_shape {
    field_meter meter;
    unsigned lane; /* from 0 */
} field_shape;

typedef struct channel_summary {
    ll_chip *chip;
    unsigned channel;
    bool gained_lock;
    uint64_t lock_clock; /* when it last did */
    uint64_t lock_losses, packets_lost;
    vbi_digest *digest;
    /* The last whole field of each parity and content, among the last few dozen. */
    bool is_progressive; /* the last field 1 led into another */
    size_t shape_count;
    field_shape shapes[SUMMARY_SHAPES_MAX];

    field_meter meters[SUMMARY_LANES];
    bool meters_began_with_field;
    ll_place last_line;
    uint8_t line_start[SUMMARY_LANES][4];
} channel_summary;

typedef struct board_summary {
    ll_board *board;
    uint64_t transfers;
    size_t count;
    channel_summary channels[LL_CHIPS_MAX * LL_CHANNELS_MAX];
} board_summary;

board_summary *summary_start(ll_board *board);
void summary_stop(board_summary *summary); /* takes NULL */

#endif
