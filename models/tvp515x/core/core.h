/* The decoder core of the TVP5150 and TVP5154, which the TVP5031 borrows: registers 00h-8Fh,
 * picture controls, the output formatter, sync pins, status and interrupt B. SLES209E, SLES163A.
 *
 *   input stage -> picture controls -> formatter -> data port
 *       |                                 `-> sync generator -> shared pins
 *       `-> status -> interrupt B ---------------------------------^
 *
 * Not modelled: luma peak processing, firmware, and anything analog about the pins.
 */
#ifndef LL_TVP_CORE_H
#define LL_TVP_CORE_H

#include "emu/board/model.h"
#include "emu/pixels/controls.h"
#include "models/tvp515x/core/registers.h"
#include "models/tvp515x/parts.h"

/* How a part's core differs, beyond its register rows. A model's `descriptor` begins with one. */
typedef struct ll_tvp_variant {
    uint8_t hsync_525_clocks, hsync_625_clocks, hsync_secam_clocks; /* after EAV begins */
    bool genlock_always_driven;
    bool intreq_always_enabled; /* 03h bit 5 is for GPCL and VBLK alone */
    bool avid_is_clock_input;   /* until 05h bit 1 is set */
    bool gain_in_nibbles;       /* of 8Ah */
    bool tells_command_ready;   /* in 86h bit 5 */
    uint8_t interrupts_b;       /* the bits of 86h that 1Ch and 1Dh have too */
} ll_tvp_variant;

extern const ll_tvp_variant ll_tvp5150a_variant;

/* Every model with this core has these after the common parameters. */
enum {
    TVP_PARAMETER_HSYNC_SHIFT_CLOCKS = LL_COMMON_PARAMETER_COUNT,
    TVP_PARAMETER_WIDE_VBLK,
    TVP_PARAMETER_COUNT,
};

/* clang-format off */
#define TVP_PARAMETERS(stretch_us) \
    LL_COMMON_PARAMETERS(stretch_us), \
    {"hsync-shift-clocks", "Moves HSYNC from the manual's table, which its figure contradicts", 0, -256, 256}, \
    {"wide-vblk", "1 gives VBLK lines 623-23 and 311-336, after SLEU047, not the manual's figure", 0, 0, 1}

#define TVP_ENABLE_HINT "set 03h bit 3 (03=09), and keep C2h bit 2 set"
#define TVP_CODES_HINT "0Dh bits 4:0 choose the format: write 0D=47 for BT.656"
/* clang-format on */

typedef enum ll_tvp_when { TVP_PREVIOUS, TVP_PRESENT, TVP_NEXT, TVP_WHEN_COUNT } ll_tvp_when;

/* A line's flags are settled a line early, because an EAV that is moved forward announces them. */
typedef struct ll_tvp_line {
    uint16_t number;
    bool f, v;
} ll_tvp_line;

/* Where SAV and EAV are, in clocks from their usual places. */
typedef struct ll_tvp_window {
    int32_t start_clocks, stop_clocks;
} ll_tvp_window;

/* What a shared pin shows. */
typedef enum ll_tvp_function {
    TVP_SHOWS_FID,
    TVP_SHOWS_GLCO,
    TVP_SHOWS_VSYNC,
    TVP_SHOWS_PALI,
    TVP_SHOWS_HLK,
    TVP_SHOWS_VLK,
    TVP_SHOWS_HVLK,
    TVP_SHOWS_INTREQ,
    TVP_SHOWS_GPCL,
    TVP_SHOWS_VBLK,
} ll_tvp_function;

typedef struct ll_tvp_functions {
    ll_tvp_function fid, vsync, intreq;
} ll_tvp_functions;

/* In half lines from the 0H of line 1. */
typedef struct ll_tvp_pulse {
    int16_t rise, fall;
} ll_tvp_pulse;

/* The registers, decoded for the paths that run on every line. Never saved. */
typedef struct ll_tvp_settings {
    bool is_quiet; /* in reset, powered down or not started */
    bool has_codes;
    bool is_plain;   /* running, without raw lines or bypass */
    bool is_neutral; /* legal pixels pass unchanged, but for the sign of chroma */
    ll_controls controls, secam_controls, neutral_controls;
    int32_t luma_delay_pixels;
    ll_tvp_window window;
    ll_tvp_functions functions;
    ll_tvp_pulse vblk_525[2], vblk_625[2];
} ll_tvp_settings;

typedef struct ll_tvp_core {
    ll_channel *channel;
    const ll_tvp_variant *variant;
    ll_registers registers;

    /* The chip around the core sets these, then calls ll_tvp_refresh(). They are not saved here. */
    bool is_held;        /* waits to be started */
    bool port_is_shut;   /* the data port floats whatever 03h says */
    bool interrupt_a;    /* shares the pin with interrupt B */
    ll_pins also_driven; /* the "floats" bits of pins that only that chip has */
    ll_pins clocking;    /* LL_PORT_54_MHZ and LL_CLK_54_MHZ */

    ll_tvp_line lines[TVP_WHEN_COUNT];
    bool toggle;           /* F for inputs with a wrong line count */
    uint16_t active_lines; /* planned so far in this field */
    bool has_started;      /* the firmware, since reset */
    uint8_t macrovision;   /* 89h bits 2:0 on the last line */
    uint8_t status;        /* the live bits of 88h on the last line */
    bool pal_switch;       /* on the first line of the odd field */
    bool sends_reset;      /* on GLCO, in this line */
    uint8_t crop_wait;     /* fields until a changed window is checked */
    bool reported_tv_mode;
    uint8_t latched_reads; /* of C0h, in a row */

    ll_tvp_settings settings;
} ll_tvp_core;

/* ---- core.c ---- */

void ll_tvp_reset(ll_tvp_core *core, ll_channel *channel);

/* Returns whether horizontal and vertical lock together were gained or lost. */
bool ll_tvp_begin_line(ll_tvp_core *core);

/* As in ll_model_ops. Stable syncs count each line. */
static inline bool ll_tvp_allows_fast_path(const ll_tvp_core *core) {
    return !core->sends_reset && !ll_is_set(&core->registers, TVP_STABLE_SYNCS);
}

static inline void ll_tvp_fast_path_line(ll_tvp_core *core) {
    core->lines[TVP_PREVIOUS] = core->lines[TVP_PRESENT];
    core->lines[TVP_PRESENT] = core->lines[TVP_NEXT];
    core->lines[TVP_NEXT].number++;
}

/* Any address in the model's tables. Returns as ll_registers_write() does. */
bool ll_tvp_write(ll_tvp_core *core, uint8_t address, uint8_t value);

void ll_tvp_state(ll_state *state, ll_tvp_core *core);

/* ---- settings.c ---- */

/* Derives `settings`, the input stage's configuration and the channel's `port` from the registers.
 */
void ll_tvp_refresh(ll_tvp_core *core);

/* The part of that which interrupts change: the channel's `port` and interrupt level. */
void ll_tvp_refresh_port(ll_tvp_core *core);
bool ll_tvp_enables_intreq_pin(const ll_tvp_core *core);

/* The 10-bit pixel shift in a pair of registers such as 11h and 12h, in clocks. */
int32_t ll_tvp_edge_clocks(const ll_tvp_core *core, ll_field_id high, ll_field_id low);

/* ---- status.c ---- */

enum { TVP_STANDARD_COUNT = 6 }; /* PAL 60 is not among them */

/* By their code in 8Ch; 28h has twice that, plus 2. */
extern const ll_standard ll_tvp_standards[TVP_STANDARD_COUNT];

bool ll_tvp_update_status(ll_tvp_core *core);
bool ll_tvp_interrupt_b(const ll_tvp_core *core);
uint8_t ll_tvp_peek(const ll_tvp_core *core, uint8_t address);
void ll_tvp_status(const ll_tvp_core *core, ll_status *status);

static inline bool ll_tvp_is_locked(const ll_tvp_core *core) {
    const ll_line_status *now = &core->channel->input_stage.now;
    return now->horizontal_lock && now->vertical_lock;
}

static inline const ll_raster *ll_tvp_raster(const ll_tvp_core *core) {
    return ll_raster_of(core->channel->input_stage.now.standard);
}

/* ---- checks.c: the mistakes that drivers make ---- */

void ll_tvp_check_write(ll_tvp_core *core, const ll_tvp_settings *before, uint8_t address,
                        uint8_t value);
void ll_tvp_check_field(ll_tvp_core *core);

bool ll_tvp_window_is_sound(const ll_tvp_core *core, ll_tvp_window window);

/* Says why a window is not sound. `registers` names the window's, such as "11h-14h". */
void ll_tvp_check_window(ll_tvp_core *core, ll_tvp_window window, const char *registers);

/* At the end of a run: `address` has the high bits of a window's edge. */
void ll_tvp_review_edge(ll_tvp_core *core, unsigned address);

/* For a read of C0h, and for a write to it. */
void ll_tvp_check_polling(ll_tvp_core *core, bool lock_event_is_latched);

void ll_tvp_review(ll_tvp_core *core, bool polarity_a);

#endif
