/* Watching a board: its pins in bulk, its events and its state. Looking never changes a chip. */
#ifndef LINELOCK_PROBE_H
#define LINELOCK_PROBE_H

#include <linelock/linelock.h>
#include <linelock/registers.h>
#include <linelock/vbi.h>

LL_BEGIN_DECLS

/* ---- What is on the board ---- */

LL_API ll_chip *ll_board_chip(const ll_board *board, size_t index); /* NULL past the last */
LL_API ll_board *ll_chip_board(const ll_chip *chip);
LL_API const ll_model *ll_chip_model(const ll_chip *chip);
LL_API uint8_t ll_chip_address(const ll_chip *chip);

/* The levels last given to the chip's inputs, idle for pins that it lacks. SCL and SDA are those
 * last given to any chip on the board. */
LL_API ll_pins ll_chip_inputs(const ll_chip *chip);

/* For how many more clocks a chip stretches SCL; 0 if none does. For a master with a time-out. */
LL_API uint64_t ll_i2c_stretch_clocks(const ll_board *board);

/* ---- Taps: a channel's output in spans, whatever moves time ---- */

typedef enum ll_content {
    LL_CONTENT_NONE,     /* blanking, a dropped line or a null field */
    LL_CONTENT_PICTURE,  /* Cb Y Cr Y, as decoded */
    LL_CONTENT_SCALED,   /* Cb Y Cr Y, from a scaler that works beside the decoder */
    LL_CONTENT_RAW,      /* samples of the waveform */
    LL_CONTENT_VBI_DATA, /* sliced data sent as an active line */
} ll_content;

/* Where the chip means a line's content to be, in any output mode. This struct never grows. */
typedef struct ll_layout {
    ll_content content;
    uint16_t first_clock; /* as ll_place's line_clock */
    uint16_t clocks;
} ll_layout;

/* Some clocks of one line. Pointers are valid during the call. */
typedef struct ll_span {
    size_t size;
    ll_place place; /* of the first clock */
    size_t clocks;
    unsigned line_clocks;        /* of the whole line */
    ll_standard standard;        /* the one that the channel is in */
    bool locked;                 /* horizontally and vertically */
    ll_pins port;                /* bits 63:32 of every pin word in the span */
    const uint8_t *bytes;        /* a byte a clock, as from ll_run() */
    const uint8_t *second_bytes; /* each clock's second byte in a 54 MHz mode, else NULL */
    const ll_pins *pins;         /* a word a clock with LL_TAP_PINS, else NULL */
    ll_layout layout, second_layout;
} ll_span;

typedef void ll_tap_fn(void *user, const ll_span *span);

typedef enum ll_tap_detail {
    LL_TAP_BYTES,
    LL_TAP_PINS,
    LL_TAP_TIMING, /* as LL_TAP_BYTES and cheaper, but the bytes of pixels may hold anything */
} ll_tap_detail;

/* Every clock from now on reaches the callback once, in order, before the call that ran it
 * returns. A channel takes 8 taps. */
LL_API ll_result ll_tap_add(ll_chip *chip, unsigned channel, ll_tap_detail detail,
                            ll_tap_fn *callback, void *user);
LL_API void ll_tap_remove(ll_chip *chip, unsigned channel, ll_tap_fn *callback, void *user);

/* Lets ll_tick() save its clocks up, so that taps cost it next to nothing. They then get them
 * together, by the end of the line, or first thing in any other call that changes the board.
 * ll_board_run(board, 0) brings them up to date. */
LL_API void ll_board_batch_taps(ll_board *board, bool batches);

/* ---- Events ---- */

typedef enum ll_event_kind {
    LL_EVENT_START,     /* START or repeated START; `value` is the address byte; `acknowledged` */
    LL_EVENT_BYTE,      /* `value` crossed the bus, either way; `acknowledged` */
    LL_EVENT_STOP,      /* of a transfer */
    LL_EVENT_WRITE,     /* `value` went to `address` in `space`; it held `old_value` */
    LL_EVENT_READ,      /* `value` came from `address` in `space` */
    LL_EVENT_LOCK,      /* horizontal and vertical lock was gained (`value` 1) or lost (0) */
    LL_EVENT_FIELD,     /* a field ended; `value` is its line count */
    LL_EVENT_INTERRUPT, /* the chip's interrupt became active (`value` 1) or idle (0) */
    LL_EVENT_PACKET,    /* `data` was sliced from frame line `address`; `value` has LL_PACKET_* */
    LL_EVENT_FAULT,     /* an injected fault struck; `value` is its ll_fault_kind */
} ll_event_kind;

enum {
    LL_PACKET_TO_REGISTERS = 1,
    LL_PACKET_TO_FIFO = 2,
    LL_PACKET_TO_STREAM = 4,
    LL_PACKET_LOST = 8, /* the FIFO had no room */
    LL_PACKET_HAS_ERROR = 16,
};

typedef struct ll_event {
    size_t size;
    ll_event_kind kind;
    const ll_chip *chip; /* NULL for bus traffic that no chip answers */
    unsigned channel;    /* 0 if it concerns the chip or the bus as a whole */
    ll_place place;
    ll_space space;
    uint32_t address, value, old_value;
    bool acknowledged;
    bool is_step; /* a direct access that is only a step towards one in another space */
    const ll_vbi_line *data;
} ll_event;

typedef void ll_event_fn(void *user, const ll_event *event);

/* A board takes 8 observers. */
LL_API ll_result ll_observer_add(ll_board *board, ll_event_fn *callback, void *user);
LL_API void ll_observer_remove(ll_board *board, ll_event_fn *callback, void *user);

/* ---- State ---- */

enum { LL_SEQUENCE_MAX = 16 };

typedef struct ll_status {
    size_t size;
    ll_place place;       /* of the next clock */
    unsigned line_clocks; /* of the present line */
    ll_standard standard; /* the one in use */
    unsigned connector;   /* the one selected */
    bool running;         /* not in reset, powered down or waiting to be started */
    bool has_signal;
    bool horizontal_lock, vertical_lock, colour_lock;
    bool timing_codes;  /* the output mode has SAV and EAV */
    bool signed_chroma; /* chroma leaves in two's complement */
    bool interrupt;
    unsigned measured_lines;   /* in the input's last frame; 0 if not known */
    uint32_t measured_line_hz; /* 0 if not known */
    uint64_t signal_frame;     /* the frame that the selected signal is sending */
    unsigned fifo_bytes, fifo_capacity_bytes;
    unsigned sequence_length, sequence_step; /* 0 and 0 unless fields are sequenced; from 0 */
    ll_content sequence[LL_SEQUENCE_MAX];
} ll_status;

LL_API ll_result ll_channel_status(const ll_chip *chip, unsigned channel, ll_status *status);

/* How many clocks can pass before a channel's pins, under `mask`, may equal `levels`, if the inputs
 * and registers stay: 0 if the next clock has them. It looks no further than the line's end. */
LL_API unsigned ll_clocks_to_pins(const ll_chip *chip, unsigned channel, ll_pins mask,
                                  ll_pins levels);

/* The input during the present line, with sync and burst: a sample a clock, in mV above blanking,
 * from the line's first clock. Returns the number of samples. */
LL_API size_t ll_input_waveform(const ll_chip *chip, unsigned channel,
                                int16_t millivolts[LL_LINE_CLOCKS_MAX]);

/* Whether the chip has depended on ll_model_assumption(model, index) since it was built. */
LL_API bool ll_leaned_on(const ll_chip *chip, size_t index);

LL_END_DECLS

#endif
