/* Every pin as a value change dump (IEEE 1364 section 18).
 *
 * Two choices suit sigrok, which turns a dump into samples and reads no vectors: times are whole
 * nanoseconds, and each bit of a port is a wire of its own. GTKWave joins those into a bus. */
#include "frontend/base/memory.h"
#include "frontend/formats/output/sink.h"

#include <inttypes.h>
#include <string.h>

enum {
    PORT_BITS = 8,
    PORT_B_BIT = 8,
    FIRST_CONTROL_BIT = 16,
    CONTROL_PINS = 8,
    FIRST_INPUT_BIT = 48,
    INPUT_PINS = 7,
    STEP_BYTES_MAX = 256,
};

/* Each wire has its bit of the pin word's first half, in `levels` and in `floats`. */
typedef struct wires {
    uint64_t levels, floats;
} wires;

typedef struct trace {
    uint64_t present; /* the wires that the chip has */
    char codes[64];
    ll_pins straps; /* while nothing drives them */
    wires shown;
    bool is_shown;
    uint64_t end_quarter; /* of a clock */
} trace;

static const ll_pins port_a = 0xFF;
static const ll_pins port_b = 0xFF00;
static const ll_pins controls = 0xFF0000;
static const ll_pins straps = LL_PIN_STRAP0 | LL_PIN_STRAP1;

/* ---- The header ---- */

/* A keyword, a line break or in a name a space would end the text. */
static void write_text(output *out, const char *text, bool is_name) {
    for (; *text; text++) {
        const bool is_safe = *text != '$' && (unsigned char)*text >= (is_name ? '!' : ' ');
        sink_write(out, is_safe ? text : "_", 1);
    }
}

static void declare(output *out, unsigned bit, const char *name, int index) {
    trace *self = out->state;
    if (!name) {
        return;
    }
    /* Letters, since a code of "#" or "$" confuses simple readers. */
    const int count = __builtin_popcountll(self->present);
    self->codes[bit] = (char)(count < 26 ? 'A' + count : 'c' + count - 26);
    self->present |= LL_PIN(bit);
    sink_print(out, "$var wire 1 %c ", self->codes[bit]);
    write_text(out, name, true);
    if (index >= 0) {
        sink_print(out, "[%d]", index);
    }
    sink_print(out, " $end\n");
}

static void declare_wires(output *out, const ll_model *model) {
    for (unsigned bit = FIRST_INPUT_BIT; bit < FIRST_INPUT_BIT + INPUT_PINS; bit++) {
        declare(out, bit, ll_model_pin_name(model, LL_PIN(bit)), -1);
    }
    for (unsigned bit = FIRST_CONTROL_BIT; bit < FIRST_CONTROL_BIT + CONTROL_PINS; bit++) {
        declare(out, bit, ll_model_pin_name(model, LL_PIN(bit)), -1);
    }
    for (int bit = PORT_BITS - 1; bit >= 0; bit--) {
        declare(out, (unsigned)bit, ll_model_pin_name(model, LL_DATA_FLOATS), bit);
    }
    for (int bit = PORT_BITS - 1; bit >= 0; bit--) {
        declare(out, PORT_B_BIT + (unsigned)bit, ll_model_pin_name(model, LL_DATA_B_FLOATS), bit);
    }
}

static void open_trace(output *out) {
    trace *self = out->state = io_alloc(1, sizeof *self);
    const ll_model *model = ll_chip_model(out->request.chip);
    const ll_model_info *info = ll_model_describe(model);
    for (unsigned i = 0; i < info->address_count; i++) {
        if (info->addresses[i] == ll_chip_address(out->request.chip)) {
            self->straps = i * LL_PIN_STRAP0 & straps;
        }
    }
    sink_print(out, "$version linelock %s $end\n", ll_version());
    if (out->request.title) {
        sink_print(out, "$comment ");
        write_text(out, out->request.title, false);
        sink_print(out, " $end\n");
    }
    sink_print(out, "$timescale 1 ns $end\n$scope module %s", info->name);
    if (info->channels > 1) {
        sink_print(out, "_channel_%u", out->request.channel);
    }
    sink_print(out, " $end\n");
    declare_wires(out, model);
    sink_print(out, "$upscope $end\n$enddefinitions $end\n");
}

/* ---- Changes ---- */

static char *put_time(char *at, uint64_t quarter) {
    /* A quarter of a 27 MHz clock is 250/27 ns. */
    uint64_t nanoseconds = (quarter * 250 + 13) / 27;
    char digits[20];
    size_t first = sizeof digits;
    do {
        digits[--first] = (char)('0' + nanoseconds % 10);
        nanoseconds /= 10;
    } while (nanoseconds > 0);
    *at++ = '#';
    memcpy(at, digits + first, sizeof digits - first);
    at += sizeof digits - first;
    *at++ = '\n';
    return at;
}

static void show(output *out, uint64_t quarter, wires now) {
    trace *self = out->state;
    uint64_t changed = (now.levels ^ self->shown.levels) | (now.floats ^ self->shown.floats);
    changed = self->is_shown ? changed & self->present : self->present;
    if (changed == 0) {
        return;
    }
    char *const start = sink_room(out, STEP_BYTES_MAX);
    char *at = put_time(start, quarter);
    for (; changed; changed &= changed - 1) {
        const int bit = __builtin_ctzll(changed);
        *at++ = "01zz"[(now.levels >> bit & 1) | (now.floats >> bit & 1) << 1];
        *at++ = self->codes[bit];
        *at++ = '\n';
    }
    out->buffered += (size_t)(at - start);
    self->shown = now;
    self->is_shown = true;
}

static wires half_of(const trace *self, ll_pins pins, bool is_second) {
    wires now = {
        .levels = pins & LL_STRAPS_DRIVEN ? pins : (pins & ~straps) | self->straps,
        .floats = (pins >> 16 & controls) | (pins & LL_DATA_FLOATS ? port_a : 0) |
                  (pins & LL_DATA_B_FLOATS ? port_b : 0),
    };
    if (is_second) {
        const ll_pins moving = controls | (pins & LL_PORT_54_MHZ ? port_a : 0);
        now.levels = (now.levels & ~moving) | (pins >> 8 & moving);
    }
    return now;
}

static void take_span(output *out, const ll_span *span) {
    trace *self = out->state;
    for (size_t i = 0; i < span->clocks; i++) {
        const ll_pins pins = span->pins[i];
        for (unsigned half = 0; half < 2; half++) {
            const uint64_t quarter = 4 * (span->place.clock + i) + 2 * half;
            wires now = half_of(self, pins, half);
            show(out, quarter, now);
            if (pins & LL_CLK_54_MHZ) {
                now.levels ^= LL_PIN_CLK & ~now.floats;
                show(out, quarter + 1, now);
            }
        }
    }
    self->end_quarter = 4 * (span->place.clock + span->clocks);
    out->count += span->clocks;
}

/* Gives the last clock its length. The wires keep their levels until recording resumes. */
static void finish(output *out, output_summary *summary) {
    const trace *self = out->state;
    char *const start = sink_room(out, STEP_BYTES_MAX);
    out->buffered += (size_t)(put_time(start, self->end_quarter) - start);
    snprintf(summary->text, sizeof summary->text, "%d pins over %" PRIu64 " clocks",
             __builtin_popcountll(self->present), out->count);
}

const sink_kind sink_vcd = {
    .name = "vcd",
    .unit = "clocks",
    .detail = LL_TAP_PINS,
    .open = open_trace,
    .take_span = take_span,
    .finish = finish,
};
