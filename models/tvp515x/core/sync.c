#include "models/tvp515x/core/sync.h"

#include "emu/board/planes.h"

#include <string.h>

enum { HSYNC_CLOCKS = 128, HSYNC_STEP_CLOCKS = 8 };

/* Vertical timing counts half lines from the 0H of line 1. */
#define START_OF(line) (2 * ((line)-1))
#define MIDDLE_OF(line) (START_OF(line) + 1)

/* A pulse for each field. */
typedef struct vertical_timing {
    ll_tvp_pulse vsync[2], vblk[2];
} vertical_timing;

/* VSYNC lasts six lines. It rises in mid-line in the first field and at a line's start in the
 * second, and FID changes as it falls. With 625 lines, the first field's VBLK begins in the frame
 * before. SLES209E figure 3-5. */
static const vertical_timing timing_525 = {
    .vsync = {{.rise = MIDDLE_OF(4), .fall = MIDDLE_OF(10)},
              {.rise = START_OF(267), .fall = START_OF(273)}},
    .vblk = {{.rise = START_OF(1), .fall = START_OF(21)},
             {.rise = MIDDLE_OF(264), .fall = MIDDLE_OF(283)}},
};
static const vertical_timing timing_625 = {
    .vsync = {{.rise = MIDDLE_OF(1), .fall = MIDDLE_OF(7)},
              {.rise = START_OF(314), .fall = START_OF(320)}},
    .vblk = {{.rise = MIDDLE_OF(624 - 625), .fall = MIDDLE_OF(22)},
             {.rise = START_OF(312), .fall = START_OF(335)}},
};
static const ll_tvp_pulse wide_vblk_625[2] = {
    {.rise = START_OF(623 - 625), .fall = START_OF(24)},
    {.rise = START_OF(311), .fall = START_OF(337)},
};

static const vertical_timing *timing_of(const ll_tvp_core *core) {
    return ll_tvp_raster(core)->lines == 525 ? &timing_525 : &timing_625;
}

static bool is_between(const ll_tvp_core *core, int32_t half, int32_t rise, int32_t fall) {
    const int32_t frame_halves = 2 * ll_tvp_raster(core)->lines;
    int32_t since = half - rise;
    since += since < 0 ? frame_halves : 0;
    since -= since >= frame_halves ? frame_halves : 0;
    return since < fall - rise;
}

static bool meets(ll_tvp_pulse pulse, int32_t first, int32_t last) {
    return last >= pulse.rise && first < pulse.fall && pulse.rise < pulse.fall;
}

/* 18h and 19h move the start and the end of VBLK by a signed number of whole lines. */
void ll_tvp_place_vblk(ll_tvp_core *core) {
    const bool is_wide = ll_chip_parameter(core->channel->chip, TVP_PARAMETER_WIDE_VBLK) != 0;
    const int32_t start = 2 * ll_signed(ll_get(&core->registers, TVP_VBLK_START), 8);
    const int32_t stop = 2 * ll_signed(ll_get(&core->registers, TVP_VBLK_STOP), 8);
    for (size_t i = 0; i < 2; i++) {
        const ll_tvp_pulse in_525 = timing_525.vblk[i];
        const ll_tvp_pulse in_625 = is_wide ? wide_vblk_625[i] : timing_625.vblk[i];
        core->settings.vblk_525[i] =
            (ll_tvp_pulse){(int16_t)(in_525.rise + start), (int16_t)(in_525.fall + stop)};
        core->settings.vblk_625[i] =
            (ll_tvp_pulse){(int16_t)(in_625.rise + start), (int16_t)(in_625.fall + stop)};
    }
}

/* Whether VBLK is high in any half line from `first` to `last`. Only the first field's pulse can
 * cross the frame's edge. */
static bool meets_vblk(const ll_tvp_core *core, int32_t first, int32_t last) {
    const int32_t frame = 2 * ll_tvp_raster(core)->lines;
    const ll_tvp_pulse *vblk = frame == 2 * 525 ? core->settings.vblk_525 : core->settings.vblk_625;
    return meets(vblk[0], first, last) || meets(vblk[1], first, last) ||
           meets(vblk[0], first - frame, last - frame);
}

bool ll_tvp_line_in_vblk(const ll_tvp_core *core, unsigned line) {
    return meets_vblk(core, START_OF((int32_t)line), MIDDLE_OF((int32_t)line));
}

/* A digital line starts before 0H, so it has three pieces of half lines. */
enum { PIECES = 3 };

static int32_t piece_clock(const ll_tvp_core *core, int32_t piece) {
    const ll_raster *raster = ll_tvp_raster(core);
    if (piece == PIECES) {
        return core->channel->input_stage.now.clocks;
    }
    return piece == 0 ? 0 : raster->sync_clock + (piece - 1) * raster->line_clocks / 2;
}

static int32_t piece_half(const ll_tvp_core *core, int32_t piece) {
    return piece == 0 ? MIDDLE_OF(core->lines[TVP_PREVIOUS].number)
                      : START_OF(core->lines[TVP_PRESENT].number) + piece - 1;
}

static bool fid_in(const ll_tvp_core *core, int32_t half) {
    if (!core->channel->input_stage.now.is_interlaced) {
        return !core->lines[TVP_PRESENT].f;
    }
    const ll_tvp_pulse *vsync = timing_of(core)->vsync;
    return is_between(core, half, vsync[0].fall, vsync[1].fall);
}

bool ll_tvp_fid(const ll_tvp_core *core, int32_t line_clock) {
    const int32_t piece =
        (line_clock >= piece_clock(core, 1)) + (line_clock >= piece_clock(core, 2));
    return !core->settings.is_quiet && fid_in(core, piece_half(core, piece));
}

static bool timing_level(const ll_tvp_core *core, ll_tvp_function function, int32_t half) {
    const ll_line_status *now = &core->channel->input_stage.now;
    const ll_tvp_pulse *vsync = timing_of(core)->vsync;
    switch (function) {
    case TVP_SHOWS_FID:
        return fid_in(core, half);
    case TVP_SHOWS_VSYNC:
        return is_between(core, half, vsync[0].rise, vsync[0].fall) ||
               is_between(core, half, vsync[1].rise, vsync[1].fall);
    case TVP_SHOWS_VBLK:
        return ll_is_set(&core->registers, TVP_VBLK_ENABLE) && meets_vblk(core, half, half);
    case TVP_SHOWS_PALI:
        return !now->pal_inverted;
    case TVP_SHOWS_HLK:
        return now->horizontal_lock;
    case TVP_SHOWS_VLK:
        return now->vertical_lock;
    case TVP_SHOWS_HVLK:
        return ll_tvp_is_locked(core);
    default:
        return false;
    }
}

static uint8_t pin_bit(const ll_tvp_core *core, ll_pins pin, ll_tvp_function function,
                       int32_t half) {
    bool level = false;
    if (function == TVP_SHOWS_GPCL) {
        level = ll_is_set(&core->registers, TVP_GPCL_LEVEL);
    } else if (function == TVP_SHOWS_INTREQ) {
        level = ll_is_set(&core->registers, TVP_POLARITY_B) &&
                (core->interrupt_a || ll_tvp_interrupt_b(core));
    } else {
        level = !core->settings.is_quiet && timing_level(core, function, half);
    }
    return level ? LL_CONTROL(pin) : 0;
}

/* HSYNC lasts 128 clocks. It rises a fixed time after EAV begins, which depends on the part and
 * the standard, and 8 clocks sooner for each step of 16h above 80h. SLES209E p.45. */
static void draw_hsync(const ll_tvp_core *core, uint8_t *plane) {
    const ll_line_status *now = &core->channel->input_stage.now;
    int32_t rise = now->standard == LL_SECAM           ? core->variant->hsync_secam_clocks
                   : ll_tvp_raster(core)->lines == 525 ? core->variant->hsync_525_clocks
                                                       : core->variant->hsync_625_clocks;
    rise += (128 - (int32_t)ll_get(&core->registers, TVP_HSYNC_START)) * HSYNC_STEP_CLOCKS +
            ll_chip_parameter(core->channel->chip, TVP_PARAMETER_HSYNC_SHIFT_CLOCKS);
    ll_plane_raise(plane, now->clocks, rise, rise + HSYNC_CLOCKS, LL_PIN_HSYNC);
    /* An early pulse belongs to the next line, and begins in this one. */
    rise += now->clocks;
    ll_plane_raise(plane, now->clocks, rise, rise + HSYNC_CLOCKS, LL_PIN_HSYNC);
}

void ll_tvp_draw_sync(const ll_tvp_core *core, uint8_t *plane) {
    const ll_tvp_functions *functions = &core->settings.functions;
    for (int32_t piece = 0; piece < PIECES; piece++) {
        const int32_t half = piece_half(core, piece);
        const int32_t first = piece_clock(core, piece);
        memset(plane + first,
               pin_bit(core, LL_PIN_FID, functions->fid, half) |
                   pin_bit(core, LL_PIN_VSYNC, functions->vsync, half) |
                   pin_bit(core, LL_PIN_INTREQ, functions->intreq, half),
               (size_t)(piece_clock(core, piece + 1) - first));
    }
    if (core->settings.is_quiet) {
        return;
    }
    draw_hsync(core, plane);
    if (functions->fid == TVP_SHOWS_GLCO) {
        ll_tvp_draw_genlock(core, plane);
    }
}
