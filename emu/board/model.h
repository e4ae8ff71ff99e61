/* What a chip family implements, and what the board offers it. docs/architecture.md explains.
 *
 * The board keeps time. It begins each line, stops at the events that a channel asks for, and
 * delivers I2C bytes. State changes only there. In between, the board asks for the present line's
 * bytes and pins when someone is looking, perhaps many times and perhaps never; so drawing must
 * change no state and raise nothing.
 */
#ifndef LL_MODEL_H
#define LL_MODEL_H

#include "emu/lock/input_stage.h"
#include "emu/registers/file.h"
#include "emu/support/support.h"

#include <linelock/probe.h>
#include <linelock/scaler.h>

/* A channel as its model sees it. */
typedef struct ll_channel {
    ll_chip *chip;
    unsigned number; /* from 1 */
    ll_input_stage input_stage;
    uint64_t line_start_clock;
    uint64_t frame;
    bool skips_picture; /* during `draw_bytes`: it may leave the bytes of pixels as they are */

    /* The model keeps these current; it derives them again in `refresh`. */
    uint64_t event_clock; /* when to call `event`, or LL_NEVER. Not needed at a line's start */
    ll_pins port;         /* what floats, and how the port is clocked: bits 47:32 */
} ll_channel;

/* A line's pins, a byte a clock. Control pins are LL_CONTROL() bits. */
typedef struct ll_pin_planes {
    uint8_t port[LL_LINE_CLOCKS_MAX], port_b[LL_LINE_CLOCKS_MAX]; /* come filled from the bytes */
    uint8_t control[LL_LINE_CLOCKS_MAX], second_half[LL_LINE_CLOCKS_MAX];
} ll_pin_planes;

#define LL_CONTROL(pin) ((uint8_t)((pin) >> 16))
#define LL_ALL_FLOAT (UINT64_C(0x3FF) << 32)

/* What a chip does with a byte that the master writes. */
typedef enum ll_answer {
    LL_ANSWER_ACKNOWLEDGE,
    LL_ANSWER_REFUSE,       /* no acknowledge, and the byte is dropped */
    LL_ANSWER_ACT_SILENTLY, /* no acknowledge, but the byte acts */
} ll_answer;

typedef struct ll_model_ops {
    /* At power-up and when RESETB falls. State is zero only the first time. */
    void (*reset)(ll_chip *chip);
    /* Derives again whatever is not saved: the input stage's configuration, `port`, `event_clock`,
     * caches. Called after reset, restore, and any change of inputs or parameters. */
    void (*refresh)(ll_chip *chip);

    /* The input stage has begun a line. Not called in reset or power-down, nor are those below. */
    void (*begin_line)(ll_channel *channel);
    void (*event)(ll_channel *channel); /* finds `event_clock` at LL_NEVER; may set a later one */
    /* Optional, for speed. If `allows_fast_path` holds after a line of picture has begun, the next
     * ones may begin with `fast_path_line`, until anything but the line's number changes. It must
     * leave the state that `begin_line` would, and raise and ask for nothing; or else call
     * ll_channel_leave_fast_path(). */
    bool (*allows_fast_path)(const ll_channel *channel);
    void (*fast_path_line)(ll_channel *channel);

    /* The whole present line, input_stage.now.clocks bytes and no more, as ll_run() gives them.
     * `second` matters with LL_PORT_54_MHZ. Not called while both ports float. */
    void (*draw_bytes)(ll_channel *channel, uint8_t *bytes, uint8_t *second);
    /* Sets `control` and `second_half` for the line. The board zeroes pins that float. */
    void (*draw_pins)(ll_channel *channel, ll_pin_planes *planes);
    void (*layout)(const ll_channel *channel, ll_layout *first, ll_layout *second);

    /* I2C. The board keeps the subaddress. `select` (optional) hears it being set. */
    void (*select)(ll_chip *chip, uint8_t subaddress);
    void (*write)(ll_chip *chip, uint8_t subaddress, uint8_t value);
    uint8_t (*read)(ll_chip *chip, uint8_t subaddress);
    /* Optional: asked before each acknowledge. `value` is NULL for the subaddress itself. */
    ll_answer (*answer)(const ll_chip *chip, uint8_t subaddress, const uint8_t *value);
    /* Optional: whether the subaddress moves on after a byte. By default all but ports do. */
    bool (*advances)(const ll_chip *chip, uint8_t subaddress);

    /* These three are called in any state. `status` adds to what the board has filled in. */
    uint16_t (*peek)(const ll_channel *channel, ll_space space, unsigned address);
    void (*status)(const ll_channel *channel, ll_status *status);
    void (*state)(ll_state *state, ll_chip *chip);

    /* Optional: the model's own diagnostics at the end of a run. */
    void (*review)(ll_channel *channel);
    /* Optional: ll_write_register() and ll_read_register(), where one transfer is not enough. */
    ll_result (*access)(ll_chip *chip, unsigned channel, ll_space space, unsigned address,
                        ll_direction direction, uint16_t *value);
    /* Optional: a cycle on the parallel host port. The board adds its time. */
    ll_result (*host_port)(ll_chip *chip, unsigned port, ll_direction direction, uint8_t *value);
    /* Optional: whether a direct register only leads to the indirect space. */
    bool (*is_step)(unsigned subaddress);
    /* Optional: ll_scaler_calculate(). Finds `setup` zeroed; false once it has set `refusal`. */
    bool (*calculate)(const ll_scaler_request *request, ll_scaler_setup *setup);
} ll_model_ops;

/* Every model's parameters begin with these. */
typedef enum ll_common_parameter {
    LL_PARAMETER_VECTOR_KERNELS,
    LL_PARAMETER_STRETCH_US,
    LL_PARAMETER_HORIZONTAL_LOCK_LINES,
    LL_PARAMETER_VERTICAL_LOCK_FIELDS,
    LL_PARAMETER_COLOUR_LOCK_FIELDS,
    LL_PARAMETER_LOCK_LOSS_LINES,
    LL_PARAMETER_QUICK_LOCK_LINES,
    LL_PARAMETER_CRYSTAL_PPM,
    LL_PARAMETER_COLOUR_RANGE_PPM,
    LL_COMMON_PARAMETER_COUNT,
} ll_common_parameter;

/* clang-format off */
#define LL_COMMON_PARAMETERS(stretch_us) LL_COMMON_PARAMETERS_LOCKING(stretch_us, 4, 2)
#define LL_COMMON_PARAMETERS_LOCKING(stretch_us, vertical_fields, colour_fields) \
    {"vector-kernels", "Up to which to use: 0 what every processor has, 1 AVX2, 2 AVX-512; the output is the same", 2, 0, 2}, \
    {"stretch-us", "How long the chip holds SCL while it is busy", stretch_us, 0, 1000000}, \
    {"horizontal-lock-lines", "Lines of clean signal before horizontal lock", 100, 1, 10000}, \
    {"vertical-lock-fields", "Vertical syncs from horizontal to vertical lock", vertical_fields, 1, 1000}, \
    {"colour-lock-fields", "Fields from horizontal to colour lock, which also waits for vertical lock", colour_fields, 0, 1000}, \
    {"lock-loss-lines", "Lines without signal before lock is lost", 32, 1, 10000}, \
    {"quick-lock-lines", "Not the chip's behaviour: lock to a clean signal at once, this many lines before its picture; 0 is off", 0, 0, LL_QUICK_LOCK_LINES_MAX}, \
    {"crystal-ppm", "How fast the chip's crystal runs; it acts only on colour lock", 0, -10000, 10000}, \
    {"colour-range-ppm", "How far from the crystal the colour PLL follows a subcarrier", 500, 0, 800}
/* clang-format on */

typedef struct ll_assumptions {
    const ll_assumption *entries;
    size_t count;
} ll_assumptions;

typedef struct ll_diagnostic_types {
    const ll_diagnostic_type *entries;
    size_t count;
} ll_diagnostic_types;

/* The manual's pin names; NULL for a pin that the chip lacks. */
typedef struct ll_pin_names {
    const char *port, *port_b;
    const char *hsync, *vsync, *fid, *avid, *intreq, *clk, *clk2, *aux;
    const char *resetb, *pdn, *oeb, *strap0, *strap1;
} ll_pin_names;

enum { LL_PARAMETERS_MAX = 24, LL_LISTS_MAX = 4 };

struct ll_model {
    ll_model_info info;
    ll_parts part;
    ll_parts sibling;       /* whose evidence it borrows first, if any */
    const void *descriptor; /* the family's own: how this part differs from the others */
    const ll_model_ops *ops;
    size_t state_bytes; /* behind ll_chip_state() */
    const ll_pin_names *pins;
    ll_space_spec spaces[LL_SPACE_COUNT];
    const ll_parameter *parameters;
    size_t parameter_count;
    /* Beside the board's own, and one list for each block that the part has: */
    const ll_assumptions *assumptions[LL_LISTS_MAX];
    const ll_diagnostic_types *diagnostics[LL_LISTS_MAX];
    /* Reset timing; 0 where no manual gives it. */
    uint32_t reset_low_ns, reset_recovery_us;
    /* The model reads its power-down pin in `refresh`, and the board keeps I2C and lines going. */
    bool handles_power_down;
    const char *enable_hint; /* how to turn the data port on, for "outputs-disabled" */
    const char *codes_hint;  /* how to turn timing codes on, for "no-timing-codes" */
};

/* ---- What the board offers ---- */

void *ll_chip_state(const ll_chip *chip);
ll_channel *ll_chip_channel(const ll_chip *chip, unsigned number);
uint64_t ll_chip_clock(const ll_chip *chip);
int32_t ll_chip_parameter(const ll_chip *chip, unsigned index);

/* Clocks since the present line began. */
static inline int32_t ll_channel_line_clock(const ll_channel *channel) {
    return (int32_t)(ll_chip_clock(channel->chip) - channel->line_start_clock);
}

/* The model's `write`, with the board's bookkeeping around it: for a host port. */
void ll_chip_write(ll_chip *chip, uint8_t subaddress, uint8_t value);

/* One I2C transfer of one byte at a subaddress: a step for `access`. */
ll_result ll_direct_access(ll_chip *chip, unsigned address, ll_direction direction,
                           uint16_t *value);

/* From `select`, `write` or `read`: holds SCL this long once the present byte is acknowledged. */
void ll_chip_stretch(ll_chip *chip, uint32_t clocks);

/* From `fast_path_line`, for a line that has work after all: begins it with `begin_line`. */
void ll_channel_leave_fast_path(ll_channel *channel);

/* From `write`: a software reset, during which the chip acknowledges nothing for `clocks`. */
void ll_chip_software_reset(ll_chip *chip, uint32_t clocks);

/* Raises a diagnostic. The text is a sentence or two: what happened, and what to do. `channel` is
 * 0 for the chip as a whole. Raise it when its cause arises, never on every line. */
void ll_diagnose(ll_chip *chip, unsigned channel, const ll_diagnostic_type *type,
                 const char *format, ...) LL_PRINTF(4);

/* Records that the run depends on an assumption. Too slow for every line. */
void ll_assume(ll_chip *chip, const ll_assumption *assumption);

/* Tells the observers. Fills in `size`, `chip`, `channel` and `place`. */
void ll_announce(ll_chip *chip, unsigned channel, ll_event event);

/* Sets the level of the chip's interrupt, for ll_status and LL_EVENT_INTERRUPT. */
void ll_channel_interrupt(ll_channel *channel, bool active);

#endif
