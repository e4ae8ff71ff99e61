/* The VDP's sequence: which mode a line has, where its data goes, and the host's side. */
#include "models/tvp515x/vdp/internal.h"

#include <string.h>

void ll_vdp_reset(ll_vdp *vdp, ll_channel *channel, ll_registers *registers, ll_parts part) {
    *vdp = (ll_vdp){.channel = channel, .registers = registers, .part = part};
    ll_vdp_cram_reset(vdp);
}

/* ---- The FIFO ---- */

static void show_fifo_level(ll_vdp *vdp) {
    ll_set(vdp->registers, VDP_FIFO_WORDS, (unsigned)ll_min(vdp->fifo.count / 2, UINT8_MAX));
    ll_set(vdp->registers, VDP_FIFO_EMPTY, vdp->fifo.count == 0);
}

static unsigned threshold_interrupt(const ll_vdp *vdp) {
    return vdp->fifo.count / 2U > ll_get(vdp->registers, VDP_THRESHOLD_WORDS)
               ? LL_VDP_THRESHOLD_INTERRUPT
               : 0U;
}

static bool store_in_fifo(ll_vdp *vdp) {
    const ll_vdp_packet_buffer *packet = &vdp->result.packet;
    vdp_assume(vdp, VDP_ASSUME_FIFO);
    if (ll_fifo_push(&vdp->fifo, LL_VDP_FIFO_BYTES, packet->bytes, packet->length)) {
        show_fifo_level(vdp);
        return true;
    }
    if (!ll_is_set(vdp->registers, VDP_FIFO_FULL_ERROR)) {
        VDP_DIAGNOSE(
            vdp, VDP_DIAG_FIFO_OVERFLOW,
            "the packet of line %u is lost, as it needs %u bytes and the FIFO has %d free; "
            "read B0h sooner, slice fewer lines, or take the packets as ancillary data "
            "(CD=00)",
            vdp->result.line, packet->length, LL_VDP_FIFO_BYTES - vdp->fifo.count);
        ll_set(vdp->registers, VDP_FIFO_FULL_ERROR, 1);
    }
    return false;
}

static uint8_t read_fifo(ll_vdp *vdp) {
    const bool has_access = ll_is_set(vdp->registers, VDP_HOST_ACCESS);
    if (has_access && vdp->fifo.count != 0) {
        const uint8_t byte = ll_fifo_pop(&vdp->fifo);
        show_fifo_level(vdp);
        vdp->reported.empty_read = false;
        return byte;
    }
    if (vdp->reported.empty_read) {
        return 0;
    }
    vdp->reported.empty_read = true;
    vdp_assume(vdp, VDP_ASSUME_FIFO);
    if (has_access) {
        VDP_DIAGNOSE(vdp, VDP_DIAG_FIFO_UNDERRUN,
                     "B0h was read, and gave 00h, while the FIFO was empty; read no more than "
                     "twice the count in C7h");
    } else {
        VDP_DIAGNOSE(vdp, VDP_DIAG_FIFO_NOT_READABLE,
                     "B0h was read, and gave 00h, while packets go to the video port; write 01h to "
                     "CDh first");
    }
    return 0;
}

/* ---- Data leaves the pipeline ---- */

static void set_data_register(ll_vdp *vdp, unsigned address, unsigned value) {
    ll_set(vdp->registers, LL_FIELD_ID(address, 7U, 0U), value);
}

static void store_in_registers(ll_vdp *vdp) {
    const ll_vdp_result *result = &vdp->result;
    const vdp_format *format = &ll_vdp_formats[result->format];
    const unsigned first =
        format->data_address + (format->by_field ? result->field * format->data_bytes : 0U);
    for (unsigned i = 0; i < format->data_bytes && i < result->count; i++) {
        set_data_register(vdp, first + i, result->packet.bytes[VDP_PACKET_HEADER_BYTES + i]);
    }
}

static void announce(ll_vdp *vdp, unsigned route) {
    const ll_vdp_result *result = &vdp->result;
    const size_t skipped = result->has_sync_byte && result->count > 0;
    ll_vbi_line data = {
        .size = sizeof data, .service = result->service, .count = result->count - skipped};
    memcpy(data.data, result->packet.bytes + VDP_PACKET_HEADER_BYTES + skipped, data.count);
    ll_announce(
        vdp->channel->chip, vdp->channel->number,
        (ll_event){
            .kind = LL_EVENT_PACKET, .address = result->line, .value = route, .data = &data});
}

unsigned ll_vdp_event(ll_vdp *vdp) {
    ll_vdp_result *result = &vdp->result;
    if (!result->waiting) {
        return 0;
    }
    result->waiting = false;
    unsigned route = result->route;
    unsigned interrupts = 0;
    if ((route & LL_PACKET_TO_REGISTERS) != 0) {
        store_in_registers(vdp);
    }
    if ((route & LL_PACKET_TO_FIFO) != 0) {
        if (store_in_fifo(vdp)) {
            interrupts = threshold_interrupt(vdp);
        } else {
            route ^= LL_PACKET_TO_FIFO | LL_PACKET_LOST;
        }
    }
    if ((route & (LL_PACKET_TO_REGISTERS | LL_PACKET_TO_FIFO | LL_PACKET_TO_STREAM)) != 0) {
        const ll_field_id flag = ll_vdp_formats[result->format].flag[result->field];
        if (flag != 0 &&
            (vdp_is_teletext(result->format) || (route & LL_PACKET_TO_REGISTERS) != 0)) {
            ll_set(vdp->registers, flag, 1);
        }
        interrupts |= LL_VDP_DATA_INTERRUPT;
    }
    announce(vdp, route);
    return interrupts;
}

static LL_NOINLINE unsigned end_line(ll_vdp *vdp) {
    const unsigned interrupts = ll_vdp_event(vdp);
    vdp->sent.length = 0;
    if ((vdp->result.route & LL_PACKET_TO_STREAM) != 0) {
        vdp->sent = vdp->result.packet;
        vdp->reported.streamed = true;
    }
    vdp->result.route = 0;
    return interrupts;
}

/* ---- A line begins ---- */

/* The VDP counts a field's lines as NTSC does, so it is 3 ahead of a 625-line source. */
static unsigned count_line(const ll_raster *raster, unsigned line, unsigned *field) {
    unsigned count = line + (raster->lines == 625 ? VDP_LINES_AHEAD_625 : 0U);
    count -= count > raster->lines ? raster->lines : 0U;
    const unsigned first_field_lines = raster->lines / 2U + 1;
    *field = count > first_field_lines;
    return count - *field * first_field_lines;
}

static unsigned line_interrupt(const ll_registers *file, unsigned field, unsigned count) {
    return count == ll_get(file, VDP_INTERRUPT_LINE) && count > 1 &&
                   ll_is_set(file, field == 0 ? VDP_INTERRUPT_FIELD_1 : VDP_INTERRUPT_FIELD_2)
               ? LL_VDP_LINE_INTERRUPT
               : 0U;
}

/* A locked line is sliced as its line mode register says. Full-field mode takes the lines whose
 * register is unused, and those outside VBLK that have none. SLES209E pp.71-73. */
static LL_NOINLINE void take_mode(ll_vdp *vdp, unsigned field, unsigned count, bool in_vblk) {
    const ll_line_status *now = &vdp->channel->input_stage.now;
    if (!now->has_signal || !now->horizontal_lock || !now->vertical_lock) {
        return;
    }
    const ll_registers *file = vdp->registers;
    const unsigned index = 2 * (count - VDP_FIRST_LINE) + field;
    const bool has_register = index < LL_VDP_LINE_MODES;
    vdp_line line = {ll_raster_of(now->standard), now->line, field, VDP_LINE_MODE + index};
    if (ll_is_set(file, VDP_FULL_FIELD_ENABLE) &&
        (has_register ? file->active[line.mode_address] == VDP_MODE_UNUSED : !in_vblk)) {
        line.mode_address = VDP_FULL_FIELD_MODE;
    } else if (!has_register) {
        return;
    }
    line.mode = file->active[line.mode_address];
    line.format = ll_field_of(line.mode, VDP_MODE_FORMAT);
    if (line.format != VDP_FORMAT_OFF) {
        ll_vdp_slice_line(vdp, &line);
    } else if (vdp->reported.idle_modes != 0 && line.mode_address != VDP_FULL_FIELD_MODE) {
        ll_vdp_explain_unsliced(vdp, &line);
    }
}

unsigned ll_vdp_begin_line(ll_vdp *vdp, bool in_vblk) {
    const ll_registers *file = vdp->registers;
    const ll_line_status *now = &vdp->channel->input_stage.now;
    const unsigned interrupts = (vdp->result.route | vdp->sent.length) != 0 ? end_line(vdp) : 0;
    unsigned field = 0;
    const unsigned count = count_line(ll_raster_of(now->standard), now->line, &field);
    if (count - VDP_FIRST_LINE < LL_VDP_LINE_MODES / 2 || ll_is_set(file, VDP_FULL_FIELD_ENABLE)) {
        take_mode(vdp, field, count, in_vblk);
    }
    return interrupts | line_interrupt(file, field, count);
}

bool ll_vdp_is_done_with_field(const ll_vdp *vdp) {
    const ll_line_status *now = &vdp->channel->input_stage.now;
    unsigned field = 0;
    const unsigned count = count_line(ll_raster_of(now->standard), now->line, &field);
    return (vdp->result.route | vdp->sent.length) == 0 &&
           count >= VDP_FIRST_LINE + LL_VDP_LINE_MODES / 2 &&
           count >= ll_get(vdp->registers, VDP_INTERRUPT_LINE) &&
           !ll_is_set(vdp->registers, VDP_FULL_FIELD_ENABLE);
}

/* ---- The host ---- */

static void reset_fifo(ll_vdp *vdp) {
    ll_fifo_clear(&vdp->fifo);
    show_fifo_level(vdp);
    for (unsigned address = VDP_CC_DATA; address < VDP_FIFO_READ; address++) {
        set_data_register(vdp, address, 0);
    }
}

unsigned ll_vdp_write(ll_vdp *vdp, uint8_t address, uint8_t value) {
    const bool changes = vdp->registers->written[address] != value;
    if (!ll_registers_write(vdp->registers, address, value)) {
        return 0;
    }
    switch (address) {
    case VDP_CRAM_DATA:
        ll_vdp_cram_write(vdp, value);
        break;
    case VDP_CRAM_LOW:
    case VDP_CRAM_HIGH:
        ll_vdp_cram_seek(vdp);
        break;
    case VDP_FIFO_THRESHOLD:
        return threshold_interrupt(vdp);
    case VDP_FIFO_RESET:
        reset_fifo(vdp);
        break;
    case VDP_FIFO_OUTPUT:
        vdp->reported.empty_read &= !changes;
        break;
    case VDP_PIXEL_LOW:
    case VDP_PIXEL_HIGH:
        vdp->reported.switch_pixel &= !changes;
        break;
    default:
        if (changes && address >= VDP_FULL_FIELD) {
            const uint64_t mode = address >= VDP_LINE_MODE ? vdp_mode_bit(address) : 0;
            vdp->reported.cram_conflict = false;
            vdp->reported.faulted_modes &= ~mode;
            vdp->reported.idle_modes &= ~mode;
        }
    }
    return 0;
}

uint8_t ll_vdp_peek(const ll_vdp *vdp, uint8_t address) {
    switch (address) {
    case VDP_FIFO_READ:
        return ll_is_set(vdp->registers, VDP_HOST_ACCESS) ? ll_fifo_peek(&vdp->fifo) : 0;
    case VDP_CRAM_DATA:
        return vdp->cram[vdp->cram_address];
    default:
        return (uint8_t)vdp->registers->written[address];
    }
}

uint8_t ll_vdp_read(ll_vdp *vdp, uint8_t address) {
    switch (address) {
    case VDP_FIFO_READ:
        return read_fifo(vdp);
    case VDP_CRAM_DATA:
        return ll_vdp_cram_read(vdp);
    default:
        return ll_vdp_peek(vdp, address);
    }
}

void ll_vdp_status(const ll_vdp *vdp, ll_status *status) {
    status->fifo_bytes = vdp->fifo.count;
    status->fifo_capacity_bytes = LL_VDP_FIFO_BYTES;
}

void ll_vdp_review(ll_vdp *vdp) {
    ll_vdp_explain_stream(vdp);
}

/* ---- Saved state ---- */

static void packet_state(ll_state *state, const char *name, ll_vdp_packet_buffer *packet) {
    ll_state_enter(state, name, 0);
    LL_STATE_RANGE(state, "length", packet->length, 0, LL_VDP_PACKET_BYTES_MAX);
    LL_STATE_ARRAY(state, "bytes", packet->bytes);
    ll_state_leave(state);
}

static void result_state(ll_state *state, ll_vdp_result *result) {
    ll_state_enter(state, "result", 0);
    LL_STATE_BOOL(state, "waiting", result->waiting);
    LL_STATE_RANGE(state, "ready_clock", result->ready_clock, 0, LL_LINE_CLOCKS_MAX);
    LL_STATE(state, "route", result->route);
    LL_STATE_RANGE(state, "format", result->format, 0, VDP_FORMAT_CUSTOM);
    LL_STATE_RANGE(state, "field", result->field, 0, 1);
    LL_STATE_RANGE(state, "line", result->line, 0, LL_LINES_MAX);
    LL_STATE_RANGE(state, "service", result->service, 0, LL_SERVICE_CUSTOM);
    LL_STATE_RANGE(state, "count", result->count, 0,
                   LL_VDP_PACKET_BYTES_MAX - VDP_PACKET_HEADER_BYTES - 1);
    LL_STATE_BOOL(state, "has_sync_byte", result->has_sync_byte);
    packet_state(state, "packet", &result->packet);
    ll_state_leave(state);
}

static void reported_state(ll_state *state, ll_vdp_reported *reported) {
    ll_state_enter(state, "said", 0);
    LL_STATE(state, "faulted_modes", reported->faulted_modes);
    LL_STATE(state, "idle_modes", reported->idle_modes);
    LL_STATE(state, "empty_slots", reported->empty_slots);
    LL_STATE_BOOL(state, "cram_conflict", reported->cram_conflict);
    LL_STATE_BOOL(state, "cram_advice", reported->cram_advice);
    LL_STATE_BOOL(state, "empty_read", reported->empty_read);
    LL_STATE_BOOL(state, "switch_pixel", reported->switch_pixel);
    LL_STATE_BOOL(state, "streamed", reported->streamed);
    ll_state_leave(state);
}

void ll_vdp_state(ll_state *state, ll_vdp *vdp) {
    ll_state_enter(state, "vdp", 0);
    result_state(state, &vdp->result);
    packet_state(state, "sent", &vdp->sent);
    LL_STATE_RANGE(state, "cram_address", vdp->cram_address, 0, LL_VDP_CRAM_BYTES - 1);
    LL_STATE_ARRAY(state, "cram", vdp->cram);
    ll_fifo_state(state, &vdp->fifo, LL_VDP_FIFO_BYTES);
    reported_state(state, &vdp->reported);
    LL_STATE(state, "leaned_on", vdp->assumed);
    ll_state_leave(state);
}
