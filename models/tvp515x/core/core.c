/* The core's life: reset, the start of each line, and writes. */
#include "models/tvp515x/core/core.h"

#include "models/tvp515x/core/messages.h"

enum { REVISION_3_EARLY_LINES = 10 };

void ll_tvp_reset(ll_tvp_core *core, ll_channel *channel) {
    const ll_model *model = ll_chip_model(channel->chip);
    *core = (ll_tvp_core){.channel = channel, .variant = model->descriptor};
    ll_registers_reset(&core->registers, channel->chip, channel->number, LL_SPACE_DIRECT);
    ll_input_stage_restart(&channel->input_stage);
}

/* When the input has a non-standard line count, F toggles with each field. Under the default
 * rule it stays at 1 instead if the count is even. SLES209E p.44. */
static bool f_of_odd_input(const ll_tvp_core *core) {
    const bool is_even = core->channel->input_stage.now.measured_lines % 2 == 0;
    return (ll_get(&core->registers, TVP_FIELD_RULE) == 0 && is_even) || core->toggle;
}

/* V with stable syncs: 1 but for the standard number of lines. SLES163A p.33. */
static bool stable_v(ll_tvp_core *core, const ll_raster *raster, unsigned number, unsigned field) {
    const unsigned first = raster->first_active_line[field];
    const bool is_active = !ll_raster_is_blanked(raster, number);
    if (number == first || ll_raster_starts_field(raster, number)) {
        core->active_lines = 0;
    }
    if ((!is_active && core->active_lines == 0) ||
        core->active_lines > raster->last_active_line[field] - first) {
        return true;
    }
    core->active_lines++;
    return false;
}

/* F and V follow BT.656-4, with three exceptions: stable syncs count V's lines, BT.656-3 clears
 * V ten lines sooner in 525 lines, and a non-standard line count gives F its own rule. */
static ll_tvp_line plan_line(ll_tvp_core *core, const ll_raster *raster, uint16_t number) {
    const ll_line_status *now = &core->channel->input_stage.now;
    const unsigned field = ll_raster_field(raster, number);
    ll_tvp_line line = {number, field != 0, ll_raster_is_blanked(raster, number)};
    if (ll_is_set(&core->registers, TVP_STABLE_SYNCS)) {
        line.v = stable_v(core, raster, number, field);
    }
    if (line.v && raster->lines == 525 && ll_is_set(&core->registers, TVP_REVISION_3)) {
        const unsigned first_active = raster->first_active_line[field];
        line.v = number >= first_active || number < first_active - REVISION_3_EARLY_LINES;
    }
    if (ll_raster_starts_field(raster, number)) {
        core->toggle = now->is_interlaced ? line.f : !core->toggle;
    }
    if (now->measured_lines != raster->lines && now->measured_lines != 0 && now->vertical_lock) {
        line.f = f_of_odd_input(core);
    }
    return line;
}

static void begin_field(ll_tvp_core *core, const ll_raster *raster) {
    const ll_line_status *now = &core->channel->input_stage.now;
    ll_chip *chip = core->channel->chip;
    if (now->line == raster->field_line[0]) {
        core->pal_switch = now->pal_inverted;
    }
    if (now->is_unsteady && now->measured_lines != raster->lines) {
        ll_assume(chip, TVP_ASSUMES(ODD_LINE_COUNT));
    }
    if (core->channel->input_stage.sources[core->channel->input_stage.connector].signal.vbi) {
        ll_assume(chip, TVP_ASSUMES(BLANKED_LINES));
    }
    ll_tvp_check_field(core);
}

bool ll_tvp_begin_line(ll_tvp_core *core) {
    const ll_line_status *now = &core->channel->input_stage.now;
    const ll_raster *raster = ll_raster_of(now->standard);
    (void)ll_registers_latch(&core->registers, LL_LATCH_LINE);
    core->lines[TVP_PREVIOUS] = core->lines[TVP_PRESENT];
    core->lines[TVP_PRESENT] = core->lines[TVP_NEXT].number == now->line
                                   ? core->lines[TVP_NEXT]
                                   : plan_line(core, raster, now->line);
    core->lines[TVP_NEXT] = plan_line(core, raster, now->next_line);
    core->sends_reset = ll_is_set(&core->registers, TVP_COLOUR_PLL_RESET);
    if (core->sends_reset) {
        ll_set(&core->registers, TVP_COLOUR_PLL_RESET, 0);
    }
    if (ll_raster_starts_field(raster, now->line)) {
        begin_field(core, raster);
    }
    return ll_tvp_update_status(core);
}

bool ll_tvp_write(ll_tvp_core *core, uint8_t address, uint8_t value) {
    ll_registers *registers = &core->registers;
    ll_chip *chip = core->channel->chip;
    if (address < TVP_FIRST_FAST_ADDRESS) {
        ll_chip_stretch(chip, (uint32_t)ll_chip_parameter(chip, LL_PARAMETER_STRETCH_US) *
                                  LL_CLOCKS_PER_US);
    }
    if (!ll_registers_write(registers, address, value)) {
        return false;
    }
    if (address == TVP_INTERRUPT_RESET_B) {
        ll_set(registers, LL_FIELD_ID(TVP_INTERRUPT_STATUS_B, 7, 0),
               registers->active[TVP_INTERRUPT_STATUS_B] &
                   ~(unsigned)(value & core->variant->interrupts_b));
    } else if (address < TVP_FIRST_FAST_ADDRESS && core->variant->tells_command_ready) {
        ll_set(registers, TVP_EVENT_COMMAND, 1);
    }
    const ll_tvp_settings before = core->settings;
    ll_tvp_refresh(core);
    ll_tvp_check_write(core, &before, address, value);
    return true;
}

void ll_tvp_state(ll_state *state, ll_tvp_core *core) {
    ll_state_enter(state, "core", 0);
    ll_registers_state(state, &core->registers);
    for (unsigned i = 0; i < TVP_WHEN_COUNT; i++) {
        ll_state_enter(state, "line", i);
        LL_STATE_RANGE(state, "number", core->lines[i].number, 0, LL_LINES_MAX);
        LL_STATE_BOOL(state, "f", core->lines[i].f);
        LL_STATE_BOOL(state, "v", core->lines[i].v);
        ll_state_leave(state);
    }
    LL_STATE_BOOL(state, "toggle", core->toggle);
    LL_STATE(state, "active_lines", core->active_lines);
    LL_STATE_BOOL(state, "has_started", core->has_started);
    LL_STATE(state, "status", core->status);
    LL_STATE_RANGE(state, "macrovision", core->macrovision, 0, 7);
    LL_STATE_BOOL(state, "pal_switch", core->pal_switch);
    LL_STATE_BOOL(state, "sends_reset", core->sends_reset);
    LL_STATE(state, "crop_wait", core->crop_wait);
    LL_STATE_BOOL(state, "said_tape", core->reported_tv_mode);
    LL_STATE(state, "latched_reads", core->latched_reads);
    ll_state_leave(state);
}
