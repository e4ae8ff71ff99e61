/* The board's insides, shared by the files of emu/ that make it up. Models see only model.h. */
#ifndef LL_BOARD_H
#define LL_BOARD_H

#include "emu/board/model.h"
#include "emu/board/wires.h"
#include "emu/i2c/bus.h"

enum {
    LL_TAPS_MAX = 8,
    LL_OBSERVERS_MAX = 8,
    LL_ASSUMPTIONS_MAX = 256,
    LL_EARLY_FIELDS_MAX = 8,
    LL_HELD_DIAGNOSTICS_MAX = 16,
    LL_DIAGNOSTIC_BYTES_MAX = 400,
};

typedef struct ll_tap {
    ll_tap_fn *callback;
    void *user;
    ll_tap_detail detail;
} ll_tap;

/* A tap, with the span that it gets from the next tick. */
typedef struct ll_tick_tap {
    ll_tap_fn *callback;
    void *user;
    const uint32_t *word; /* the next; NULL unless the tap wants pins */
    ll_pins pins;
    ll_span span;
} ll_tick_tap;

typedef struct ll_code_fault {
    uint32_t count, spacing, seed;
    uint8_t bits;
    bool strikes; /* the present line */
} ll_code_fault;

/* What the board remembers of a channel, to explain its troubles. */
typedef struct ll_history {
    bool is_locked;
    uint16_t field_lines;
    uint8_t early_field_count; /* fields that were sent before lock */
    uint16_t early_field_lines[LL_EARLY_FIELDS_MAX];
    bool was_switched_off; /* the data port, by the write below */
    uint8_t off_subaddress, off_value;
    uint64_t off_clock;
} ll_history;

/* Each includes those before it. */
typedef enum ll_drawn {
    LL_DRAWN_NOTHING,
    LL_DRAWN_TIMING,
    LL_DRAWN_BYTES,
    LL_DRAWN_WORDS
} ll_drawn;

/* A channel as the board sees it. */
typedef struct ll_output {
    ll_channel channel; /* first, so that a pointer to it is a pointer to this */
    bool interrupt;
    ll_code_fault code_fault;
    ll_history history;

    /* Not part of the state: */
    uint64_t delivered_clock; /* taps and `store` have had everything before this */
    uint8_t *store;           /* during ll_run() */
    unsigned fast_path_lines; /* still to come; any change to the chip ends them */
    size_t tap_count;
    bool taps_want_picture;
    ll_drawn drawn;             /* how much of the present line the buffers below hold */
    const uint32_t *tick_words; /* for ll_next_pins(): this channel's `tick_first`, or NULL */
    ll_pins tick_high;
    ll_tap taps[LL_TAPS_MAX];
    _Alignas(LL_CACHE_LINE_BYTES) uint8_t bytes[LL_LINE_CLOCKS_MAX];
    uint8_t second[LL_LINE_CLOCKS_MAX];
    uint32_t words[LL_LINE_CLOCKS_MAX]; /* the low half of each pin word */
} ll_output;

struct ll_chip {
    /* While nothing happens, ll_tick() only hands out words that are already drawn. */
    const uint32_t *tick_next, *tick_end;
    ll_pins tick_in, tick_high;
    const uint32_t *tick_stop; /* takes the place of `tick_end` where ticks must call taps */

    ll_board *board;
    const ll_model *model;
    uint8_t index;
    uint8_t wired_address;
    ll_slave slave;
    ll_pins inputs;
    uint64_t reset_clock; /* when RESETB last fell */
    uint64_t ready_clock; /* I2C is answered from here on */
    int32_t parameters[LL_PARAMETERS_MAX];
    bool assumed[LL_ASSUMPTIONS_MAX];
    ll_output *outputs;      /* one a channel */
    uint8_t *picture_copies; /* room for each channel's picture cache; seldom touched */
    void *state;
    ll_wires wires; /* not part of the state */
};

typedef struct ll_observer {
    ll_event_fn *callback;
    void *user;
} ll_observer;

/* A diagnostic that waits to see whether other channels raise it too. */
typedef struct ll_held_diagnostic {
    const ll_diagnostic_type *type;
    unsigned channel;  /* the first to raise it */
    unsigned channels; /* a bit for each, from bit 1 */
    char text[LL_DIAGNOSTIC_BYTES_MAX];
} ll_held_diagnostic;

struct ll_board {
    uint64_t clock; /* without the ticks since `tick_first`: see ll_board_clock() */
    ll_chip *ticking;
    const uint32_t *tick_first;
    ll_tick_tap *tick_taps_end;
    bool batches_taps;
    size_t chip_count;
    ll_chip *chips[LL_CHIPS_MAX];
    size_t output_count;
    ll_output *outputs[LL_CHIPS_MAX * LL_CHANNELS_MAX]; /* of all chips */
    ll_bus bus;

    ll_diagnostic_fn *on_diagnostic;
    void *diagnostic_user;
    const ll_chip *gathering; /* between ll_gather_diagnostics() and ll_release_diagnostics() */
    size_t held_count;
    ll_held_diagnostic held[LL_HELD_DIAGNOSTICS_MAX];
    size_t observer_count;
    ll_observer observers[LL_OBSERVERS_MAX];

    ll_pin_planes planes;                  /* scratch */
    ll_pins span_pins[LL_LINE_CLOCKS_MAX]; /* scratch */
    ll_zone_plate zone_plate;              /* for all channels */
    ll_tick_tap tick_taps[LL_CHIPS_MAX * LL_CHANNELS_MAX * LL_TAPS_MAX];
};

/* Books the clocks that ll_tick() has handed out. Every public call that changes a board begins
 * with this. */
void ll_board_settle(ll_board *board);

/* The next clock on which anything but drawing happens. */
uint64_t ll_board_next_stop(const ll_board *board);

/* NULL for a channel that the chip lacks. */
static inline ll_output *ll_chip_output(const ll_chip *chip, unsigned channel) {
    return channel >= 1 && channel <= chip->model->info.channels ? &chip->outputs[channel - 1]
                                                                 : NULL;
}

/* The input pins that switch the chip off, I2C included, while they are low. */
static inline ll_pins ll_chip_off_pins(const ll_chip *chip) {
    return chip->model->handles_power_down ? LL_PIN_RESETB : LL_PIN_RESETB | LL_PIN_PDN;
}

/* Those of them that are low. */
static inline ll_pins ll_chip_held_off_by(const ll_chip *chip) {
    return ll_chip_off_pins(chip) & ~chip->inputs;
}

static inline bool ll_chip_is_on(const ll_chip *chip) {
    return ll_chip_held_off_by(chip) == 0;
}

static inline bool ll_output_is_locked(const ll_output *output) {
    const ll_line_status *now = &output->channel.input_stage.now;
    return now->horizontal_lock && now->vertical_lock;
}

/* Forgets what was drawn or foreseen, after something changed the chip. */
void ll_chip_redraw(ll_chip *chip);

/* ll_set_pins(), once the board is settled. */
void ll_chip_set_inputs(ll_chip *chip, ll_pins in);

/* The model's `refresh`, and the board's own share of that. */
void ll_chip_refresh(ll_chip *chip);

/* Begins the line that starts now. */
void ll_output_begin_line(ll_output *output);

/* The present line's pin words, and the high half that they share. */
const uint32_t *ll_output_words(ll_output *output);
ll_pins ll_output_high(const ll_output *output);

/* Describes the next clocks that the taps are due, all but `pins`. */
void ll_output_describe(ll_output *output, size_t clocks, ll_span *span);

/* Hands the next clocks to the taps and to `store`. */
void ll_output_hand_out(ll_output *output, size_t clocks);

/* The same for all that come before `clock`, which is now. */
static inline void ll_output_deliver(ll_output *output, uint64_t clock) {
    if ((output->store || output->tap_count != 0) && clock != output->delivered_clock) {
        ll_output_hand_out(output, (size_t)(clock - output->delivered_clock));
    }
    output->delivered_clock = clock;
}

ll_place ll_output_place(const ll_output *output, uint64_t clock);

void ll_code_fault_begin_line(ll_output *output);
void ll_code_fault_apply(const ll_output *output, uint8_t *bytes);

void ll_history_begin_line(ll_output *output);

/* In between, what several of the chip's channels say alike is said once. */
static inline void ll_gather_diagnostics(ll_chip *chip) {
    chip->board->gathering = chip;
}

void ll_tell_held_diagnostics(ll_chip *chip);

static inline void ll_release_diagnostics(ll_chip *chip) {
    chip->board->gathering = NULL;
    if (chip->board->held_count != 0) {
        ll_tell_held_diagnostics(chip);
    }
}

/* As ll_announce(), where there may be no chip. */
void ll_board_announce(ll_board *board, const ll_chip *chip, unsigned channel, ll_event event);

void ll_board_state(ll_state *state, ll_board *board);

/* Derives what a snapshot leaves out. */
void ll_board_restored(ll_board *board);

#endif
