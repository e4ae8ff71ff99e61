/* What the blocks of the ADV7180 share. adv7180.c has their map.
 *
 * Pages, tables and figures are those of the data sheet, Rev. D. Fields count from 0, the odd one.
 */
#ifndef LL_ADV_H
#define LL_ADV_H

#include "models/adv7180/messages.h"
#include "models/adv7180/registers/registers.h"
#include "models/adv7180/vbi/vbi.h"
#include "models/adv7180/video/picture.h"
#include "models/adv7180/video/timing.h"

enum { ADV_PARAMETER_MASKED_EVENTS_LATCH = LL_COMMON_PARAMETER_COUNT };

typedef enum ll_adv_format { ADV_COMPOSITE, ADV_S_VIDEO, ADV_COMPONENT } ll_adv_format;

/* What the input multiplexer passes on. */
typedef struct ll_adv_input {
    ll_adv_format format;
    bool is_connected, has_chroma;
    uint8_t connector; /* of composite video or luma */
} ll_adv_input;

/* A flag that follows a condition once that has held for some lines. */
typedef struct ll_adv_filtered_flag {
    bool is_set;
    uint32_t lines; /* for which the condition has differed from it */
} ll_adv_filtered_flag;

typedef struct ll_adv {
    ll_channel *channel;
    ll_registers main, sub;

    uint16_t hs_begin_clocks, hs_end_clocks; /* HSB and HSE, as the sequencer last passed them */
    uint8_t open_splits;                     /* a bit for each split value that is half written */
    bool is_past_end;                        /* a burst has written the last address */
    ll_adv_filtered_flag in_lock, colour_kill;
    bool was_locked;          /* vertically, on the last line */
    uint64_t pulse_end_clock; /* of INTRQ; 0 while there is no pulse */
    ll_adv_vbi vbi;

    /* Derived from the registers and the standard in use, so never saved: */
    bool is_down; /* in reset or powered down */
    ll_adv_input input;
    unsigned derived_for; /* the line status that the rest was derived for */
    ll_adv_timing timing;
    ll_adv_picture picture;
} ll_adv;

static inline const ll_line_status *ll_adv_now(const ll_adv *adv) {
    return &adv->channel->input_stage.now;
}

static inline const ll_raster *ll_adv_raster(const ll_adv *adv) {
    return ll_raster_of(ll_adv_now(adv)->standard);
}

static inline bool ll_adv_is_625(const ll_adv *adv) {
    return ll_adv_raster(adv)->lines == 625;
}

static inline bool ll_adv_is_locked(const ll_adv *adv) {
    return ll_adv_now(adv)->horizontal_lock && ll_adv_now(adv)->vertical_lock;
}

/* A clean signal has data only on the lines where its source put some, so others are not sliced. */
static inline bool ll_adv_may_carry_data(const ll_adv *adv) {
    const ll_input_stage *input_stage = &adv->channel->input_stage;
    return input_stage->decoding || input_stage->sources[input_stage->connector].signal.vbi;
}

static inline bool ll_adv_line_is_known_empty(const ll_adv *adv) {
    const ll_input_stage *input_stage = &adv->channel->input_stage;
    return !input_stage->decoding && ll_input_stage_service_sent(input_stage) == LL_SERVICE_NONE;
}

/* A value whose upper bits are in one register and whose lower byte is in the next. */
static inline unsigned ll_adv_split(const ll_adv *adv, ll_field_id high, ll_field_id low) {
    return ll_get(&adv->main, high) << 8 | ll_get(&adv->main, low);
}

/* ---- settings.c ---- */

/* Derives everything that is not saved. */
void ll_adv_refresh(ll_adv *adv);

/* The same, if the standard or the kind of signal has changed. */
void ll_adv_follow_signal(ll_adv *adv);

/* The part of it that interrupts change: the channel's `port`, `event_clock` and interrupt. */
void ll_adv_refresh_port(ll_adv *adv);

/* ---- host.c: the I2C port, as in ll_model_ops ---- */

ll_answer ll_adv_answer(const ll_chip *chip, uint8_t subaddress, const uint8_t *value);
bool ll_adv_advances(const ll_chip *chip, uint8_t subaddress);
void ll_adv_write(ll_chip *chip, uint8_t subaddress, uint8_t value);
uint8_t ll_adv_read(ll_chip *chip, uint8_t subaddress);
uint16_t ll_adv_peek(const ll_channel *channel, ll_space space, unsigned address);
ll_result ll_adv_access(ll_chip *chip, unsigned channel, ll_space space, unsigned address,
                        ll_direction direction, uint16_t *value);

/* ---- status.c ---- */

/* Brings the status registers up to the present line, and raises their interrupts. */
void ll_adv_update_status(ll_adv *adv);

/* Whether no line count is running. */
static inline bool ll_adv_status_is_settled(const ll_adv *adv) {
    return adv->in_lock.lines == 0 && adv->colour_kill.lines == 0;
}

bool ll_adv_runs_free(const ll_adv *adv);

/* ---- interrupts.c ---- */

/* `event` is its bit of an interrupt status register. */
void ll_adv_raise(ll_adv *adv, ll_field_id event);

/* Acts on a write to the sub map, where `before` is what the register held. */
void ll_adv_interrupt_write(ll_adv *adv, unsigned address, unsigned before, unsigned value);

bool ll_adv_interrupt_is_active(const ll_adv *adv);

/* ---- checks.c: the mistakes that drivers make ---- */

/* Before a write to the main map. */
void ll_adv_check_write(ll_adv *adv, unsigned address, unsigned value);

/* For any other access, and the end of a run: no split value may be half written. */
void ll_adv_check_splits(ll_adv *adv);

void ll_adv_review(ll_channel *channel);

#endif
