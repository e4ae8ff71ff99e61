#include "emu/board/genlock.h"
#include "emu/board/planes.h"
#include "emu/bt656/codes.h"
#include "models/adv7180/adv.h"

#include <string.h>

/* Where each field's line counter rolls over, and how the pins lie against the codes. */
typedef struct system_timing {
    int32_t rollover_line[2];
    int32_t vs_lines, field_lines; /* after V and after F */
    uint8_t first_address;         /* of the begin, end and toggle registers */
    uint8_t fixed_controls[3];     /* their reset values, which BT.656-3 needs */
} system_timing;

/* Figures 32, 33, 37 and 38. */
static const system_timing timing_525 = {{6, 269}, 0, 1, ADV_NVBEG_CONTROL, {0x25, 0x04, 0x63}};
static const system_timing timing_625 = {{3, 316}, -1, 0, ADV_PVBEG_CONTROL, {0x65, 0x14, 0x63}};

typedef enum edge_kind { BEGIN, END, TOGGLE } edge_kind;

/* With NEWAVMODE off the reset values hold, and only then does BT.656-4 move the end of V. */
static unsigned edge_control(const ll_adv *adv, const system_timing *system, edge_kind kind) {
    enum { REVISION_4_LINES = 10 };
    if (ll_is_set(&adv->main, ADV_NEWAVMODE)) {
        return adv->main.active[system->first_address + kind];
    }
    const bool is_moved =
        kind == END && system == &timing_525 && ll_is_set(&adv->main, ADV_BT656_4);
    return system->fixed_controls[kind] + (is_moved ? REVISION_4_LINES : 0U);
}

/* An edge lies a signed count of lines from the rollover, and a line later if its field's delay
 * bit is set. A begin or a toggle belongs to the field that it ends. Figures 34 to 36. */
static int32_t edge_half_line(const ll_adv *adv, const system_timing *system, edge_kind kind,
                              unsigned field) {
    const unsigned control = edge_control(adv, system, kind);
    const int32_t count = (int32_t)ll_field_of(control, ADV_NVBEG);
    const bool is_odd = (field == 0) == (kind == END);
    const int32_t line = system->rollover_line[field] +
                         (ll_field_of(control, ADV_NVBEGSIGN) != 0 ? -count : count) +
                         (int32_t)ll_field_of(control, is_odd ? ADV_NVBEGDELO : ADV_NVBEGDELE);
    return 2 * (line - 1);
}

/* VS changes half a line late unless its bit in 32h or 33h is set. */
static int32_t vs_half_lines(const ll_adv *adv, edge_kind kind, unsigned field) {
    static const ll_field_id at_start[2][2] = {{ADV_VSBHO, ADV_VSBHE}, {ADV_VSEHO, ADV_VSEHE}};
    static const bool at_start_after_reset[2][2] = {{false, true}, {true, false}};
    return ll_is_set(&adv->main, ADV_NEWAVMODE) ? !ll_is_set(&adv->main, at_start[kind][field])
                                                : !at_start_after_reset[kind][field];
}

static int32_t half_lines_since(int32_t edge, int32_t half, int32_t frame_halves) {
    const int32_t since = half - edge;
    return since < 0 ? since + frame_halves : since >= frame_halves ? since - frame_halves : since;
}

/* The latest edge decides, and a fall wins over a rise at the same place. */
static bool level_at(const ll_adv_edges *edges, int32_t half, const ll_raster *raster) {
    const int32_t frame = 2 * raster->lines;
    return ll_min(half_lines_since(edges->rises[0], half, frame),
                  half_lines_since(edges->rises[1], half, frame)) <
           ll_min(half_lines_since(edges->falls[0], half, frame),
                  half_lines_since(edges->falls[1], half, frame));
}

void ll_adv_plan_timing(ll_adv *adv) {
    const system_timing *system = ll_adv_is_625(adv) ? &timing_625 : &timing_525;
    ll_adv_timing *timing = &adv->timing;
    const int32_t into_odd = edge_half_line(adv, system, TOGGLE, 0);
    const int32_t into_even = edge_half_line(adv, system, TOGGLE, 1);
    timing->f = (ll_adv_edges){{into_even, into_even}, {into_odd, into_odd}};
    for (unsigned field = 0; field < 2; field++) {
        timing->v.rises[field] = edge_half_line(adv, system, BEGIN, field);
        timing->v.falls[field] = edge_half_line(adv, system, END, field);
        if (ll_is_set(&adv->main, ADV_VS_FIELD)) {
            timing->pin.rises[field] =
                timing->v.rises[field] + 2 * system->vs_lines + vs_half_lines(adv, BEGIN, field);
            timing->pin.falls[field] =
                timing->v.falls[field] + 2 * system->vs_lines + vs_half_lines(adv, END, field);
        } else {
            timing->pin.rises[field] = into_odd + 2 * system->field_lines + 1;
            timing->pin.falls[field] = into_even + 2 * system->field_lines;
        }
    }
}

ll_adv_flags ll_adv_line_flags(const ll_adv *adv) {
    const int32_t half = 2 * (ll_adv_now(adv)->line - 1);
    const ll_raster *raster = ll_adv_raster(adv);
    return (ll_adv_flags){level_at(&adv->timing.f, half, raster),
                          level_at(&adv->timing.v, half, raster)};
}

/* For the pin, a line starts at HSE, or with HVSTIM at HSB. So a line of the stream meets up to
 * four of the pin's half lines. */
static void draw_vs_field(const ll_adv *adv, uint8_t *plane) {
    const ll_registers *main = &adv->main;
    const ll_line_status *now = ll_adv_now(adv);
    const ll_raster *raster = ll_adv_raster(adv);
    const bool is_inverted = ll_is_set(main, ll_is_set(main, ADV_VS_FIELD) ? ADV_PVS : ADV_PF);
    const int32_t count = ll_is_set(main, ADV_HVSTIM) ? adv->hs_begin_clocks : adv->hs_end_clocks;
    const int32_t start = LL_CODE_BYTES + (count < raster->line_clocks ? count : 0);
    const int32_t half_clocks = raster->line_clocks / 2;
    for (int32_t piece = -3; piece <= 1; piece++) {
        const int32_t from = start + piece * half_clocks;
        if (level_at(&adv->timing.pin, 2 * (now->line - 1) + piece, raster) != is_inverted) {
            ll_plane_raise(plane, now->clocks, from, piece == 1 ? now->clocks : from + half_clocks,
                           LL_PIN_VSYNC);
        }
    }
}

/* A counter starts at 0 after EAV. HS falls as it reaches HSE and rises as it reaches HSB. */
static void draw_hs(const ll_adv *adv, uint8_t *plane) {
    const int32_t clocks = ll_adv_now(adv)->clocks;
    const int32_t rise = adv->hs_begin_clocks;
    const int32_t fall = adv->hs_end_clocks;
    const int32_t high_clocks = rise >= clocks   ? 0
                                : fall >= clocks ? clocks
                                                 : (fall - rise + clocks) % clocks;
    const bool is_inverted = ll_is_set(&adv->main, ADV_PHS);
    const int32_t from = (LL_CODE_BYTES + rise + (is_inverted ? high_clocks : 0)) % clocks;
    const int32_t to = from + (is_inverted ? clocks - high_clocks : high_clocks);
    ll_plane_raise(plane, clocks, from, to, LL_PIN_HSYNC);
    ll_plane_raise(plane, clocks, 0, to - clocks, LL_PIN_HSYNC);
}

static void draw_sfl(const ll_adv *adv, uint8_t *plane) {
    const ll_line_status *now = ll_adv_now(adv);
    const bool pal_switch = now->pal_inverted != ll_is_set(&adv->main, ADV_SFL_INV);
    ll_draw_rtc(now, (ll_genlock){.pin = LL_PIN_AUX, .pal_switch = pal_switch}, plane);
}

void ll_adv_draw_pins(const ll_adv *adv, ll_pin_planes *planes) {
    enum { LLC_HALVED = 5 };
    const ll_registers *main = &adv->main;
    const int32_t clocks = ll_adv_now(adv)->clocks;
    const bool is_active_high = ll_get(&adv->sub, ADV_INTRQ_OP_SEL) == ADV_INTRQ_ACTIVE_HIGH;
    const ll_pins steady = (ll_adv_interrupt_is_active(adv) == is_active_high ? LL_PIN_INTREQ : 0) |
                           (ll_is_set(main, ADV_PCLK) ? 0 : LL_PIN_CLK);
    memset(planes->control, LL_CONTROL(steady), (size_t)clocks);
    draw_hs(adv, planes->control);
    draw_vs_field(adv, planes->control);
    if (ll_is_set(main, ADV_EN_SFL_PIN)) {
        draw_sfl(adv, planes->control);
    }
    /* At 13.5 MHz, LLC falls in the middle of each chroma byte and rises in each luma byte. p.71.
     */
    if (ll_get(main, ADV_LLC_PAD_SEL) == LLC_HALVED) {
        for (int32_t i = 0; i < clocks; i += 2) {
            planes->control[i] ^= LL_CONTROL(LL_PIN_CLK);
        }
    }
    ll_planes_finish(planes, clocks, LL_PIN_CLK);
}
