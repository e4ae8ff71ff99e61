/* Driving a rig: time, pins and the bus. The script runs whenever time passes. */
#include "frontend/engine/rig/internal.h"

#include "frontend/engine/recording/recorder.h"

/* ---- Time ---- */

static void pass_time(ll_rig *rig, uint64_t clocks) {
    do {
        const uint64_t slice = clocks < SESSION_SLICE_CLOCKS ? clocks : SESSION_SLICE_CLOCKS;
        const uint64_t before = ll_board_clock(rig->board);
        io_error error;
        if (!ll_rig_ok(rig) || rig->finished) {
            ll_board_run(rig->board, clocks);
        } else if (!runner_run(rig->run, slice, &error)) {
            rig_break(rig, &error);
        }
        const uint64_t passed = ll_board_clock(rig->board) - before;
        clocks -= passed < clocks ? passed : clocks;
    } while (clocks > 0);
}

static void run(ll_rig *rig, void *clocks) {
    const uint64_t first_clock = ll_board_clock(rig->board);
    pass_time(rig, *(const uint64_t *)clocks);
    if (rig->in_transfer && session_recorder(rig->session)) {
        recorder_pause_transfer(session_recorder(rig->session), first_clock);
    }
}

void ll_rig_run(ll_rig *rig, uint64_t clocks) {
    rig_guarded(rig, run, &clocks);
}

uint64_t ll_rig_frame_clocks(const ll_rig *rig) {
    return runner_clocks(rig->run, (vec_duration){.frames = 1});
}

void rig_set_step(ll_rig *rig, uint64_t clocks) {
    rig->step_clocks = clocks;
}

/* ---- Pins ---- */

static void set_pins(ll_rig *rig, void *user) {
    const ll_pins in = *(const ll_pins *)user;
    run_recorder *recorder = session_recorder(rig->session);
    if (recorder) {
        recorder_set_pins(recorder, rig->chip, in);
    } else {
        ll_set_pins(rig->chip, in);
    }
    rig->inputs = in;
}

void ll_rig_set_pins(ll_rig *rig, ll_pins in) {
    rig_guarded(rig, set_pins, &in);
}

/* Takes the inputs, and leaves the outputs in their place. */
static void tick_with_care(ll_rig *rig, void *user) {
    ll_pins *pins = user;
    pass_time(rig, 0);
    set_pins(rig, pins);
    const uint64_t idle = runner_idle_clocks(rig->run);
    if (idle == 0 && rig->state == RIG_WORKING) {
        *pins = ll_next_pins(rig->chip, 1);
        pass_time(rig, 1);
        return;
    }
    rig->batches_taps = true;
    ll_board_batch_taps(rig->board, true);
    *pins = ll_tick(rig->chip, *pins);
    rig->plain_ticks = idle - 1 < SESSION_SLICE_CLOCKS ? idle - 1 : SESSION_SLICE_CLOCKS;
}

static __attribute__((noinline)) ll_pins tick_guarded(ll_rig *rig, ll_pins pins) {
    return rig_guarded(rig, tick_with_care, &pins) ? pins : 0;
}

ll_pins ll_rig_tick(ll_rig *rig, ll_pins in) {
    if (rig->plain_ticks == 0 || in != rig->inputs) {
        return tick_guarded(rig, in);
    }
    rig->plain_ticks--;
    return ll_tick(rig->chip, in);
}

/* ---- The bus ---- */

typedef struct bus_call {
    enum { BUS_TRANSFER, BUS_START, BUS_SEND, BUS_RECEIVE, BUS_STOP } kind;
    uint8_t byte; /* an address, or data either way */
    bool acknowledged;
    ll_direction direction;
    const uint8_t *out;
    uint8_t *in;
    size_t out_count, in_count;
    ll_result result;
} bus_call;

static void use_bus(ll_rig *rig, void *user) {
    bus_call *call = user;
    if (!rig->in_transfer && (call->kind == BUS_TRANSFER || call->kind == BUS_START)) {
        pass_time(rig, rig->step_clocks);
    }
    if (session_recorder(rig->session)) {
        recorder_follow_master(session_recorder(rig->session));
    }
    switch (call->kind) {
    case BUS_TRANSFER:
        call->result = ll_i2c_transfer(rig->board, call->byte, call->out, call->out_count, call->in,
                                       call->in_count);
        break;
    case BUS_START:
        call->acknowledged = ll_i2c_start(rig->board, call->byte, call->direction);
        break;
    case BUS_SEND:
        call->acknowledged = ll_i2c_send(rig->board, call->byte);
        break;
    case BUS_RECEIVE:
        call->byte = ll_i2c_receive(rig->board, call->acknowledged);
        break;
    case BUS_STOP:
        ll_i2c_stop(rig->board);
        break;
    }
    rig->in_transfer = call->kind != BUS_TRANSFER && call->kind != BUS_STOP;
}

static bus_call call_bus(ll_rig *rig, bus_call call) {
    return rig_guarded(rig, use_bus, &call) ? call
                                            : (bus_call){.byte = UINT8_MAX, .result = LL_NO_ROOM};
}

ll_result ll_rig_transfer(ll_rig *rig, uint8_t address, const uint8_t *out, size_t out_count,
                          uint8_t *in, size_t in_count) {
    const bus_call call = {BUS_TRANSFER, address, .out = out, in, out_count, in_count};
    return call_bus(rig, call).result;
}

bool ll_rig_start(ll_rig *rig, uint8_t address, ll_direction direction) {
    return call_bus(rig, (bus_call){BUS_START, address, .direction = direction}).acknowledged;
}

bool ll_rig_send(ll_rig *rig, uint8_t byte) {
    return call_bus(rig, (bus_call){BUS_SEND, byte}).acknowledged;
}

uint8_t ll_rig_receive(ll_rig *rig, bool acknowledge) {
    return call_bus(rig, (bus_call){BUS_RECEIVE, .acknowledged = acknowledge}).byte;
}

void ll_rig_stop(ll_rig *rig) {
    if (rig->in_transfer) {
        call_bus(rig, (bus_call){BUS_STOP});
    }
}

ll_result ll_rig_configure_bus(ll_rig *rig, uint32_t rate_hz, bool waits_for_stretch) {
    run_recorder *recorder = session_recorder(rig->session);
    return recorder ? recorder_configure_bus(recorder, rate_hz, waits_for_stretch)
                    : ll_i2c_configure(rig->board, rate_hz, waits_for_stretch);
}
