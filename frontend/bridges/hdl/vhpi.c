/* The foreign subprograms of linelock_decoder.vhd, for GHDL's VHPIDIRECT. A scalar comes by value,
 * an array of fixed size by address, and a std_ulogic as its position in "UX01ZWLH-". */
#include "frontend/bridges/hdl/decoder.h"

#include <stdlib.h>
#include <string.h>

enum { LOGIC_0 = 2, LOGIC_1 = 3, LOGIC_Z = 4, LOGIC_L = 6, LOGIC_H = 7 };
enum { INSTANCES_MAX = 64, PORT_WIRES = 8 * LL_CHANNELS_MAX };

/* What ll_vhdl_edge() says has changed. */
enum { DATA_CHANGED = 1, OTHERS_CHANGED = 2, WANTS_FALLING_EDGE = 4 };

/* The record wires_t. Each vector runs from its highest index down. */
typedef struct vhdl_wires {
    uint8_t ports[2][PORT_WIRES];
    uint8_t controls[HDL_WIRES - HDL_CONTROL_WIRE][LL_CHANNELS_MAX];
    uint8_t scl, sda;
} vhdl_wires;

typedef struct vhdl_instance {
    hdl_decoder *decoder;
    unsigned channels, quarter;
    uint64_t steps_per_ns;
    ll_pins levels, holds;
    const ll_pins *pins;
    hdl_wires shown[LL_CHANNELS_MAX];
} vhdl_instance;

/* VHDL has no pointer that it can keep in a constant, so an instance is an index. */
static vhdl_instance instances[INSTANCES_MAX];
static int32_t instance_count;

LL_API int32_t ll_vhdl_open(char *path, const char *chip, int32_t channels, const char *standard,
                            const char *picture, const char *flags, int32_t quick_lock,
                            const char *suite, int64_t one_ns) {
    if (instance_count == INSTANCES_MAX) {
        ll_hdl_stop(NULL, "a design may have %d decoders", INSTANCES_MAX);
    }
    /* ":bench:decoder:" becomes "bench.decoder", as Verilog has it. */
    for (char *colon; (colon = strchr(path, ':'));) {
        *colon = colon[1] ? '.' : '\0';
    }
    vhdl_instance *self = &instances[instance_count];
    self->decoder =
        ll_hdl_open(path + (*path == '.'),
                    &(hdl_parameters){chip, channels, standard, picture, flags, quick_lock, suite});
    self->channels = (unsigned)channels;
    self->quarter = 3;
    self->steps_per_ns = (uint64_t)one_ns;
    self->levels = LL_PINS_IDLE;
    for (unsigned i = 0; i < self->channels; i++) {
        self->shown[i].floats = (1U << HDL_WIRES) - 1;
    }
    return instance_count++;
}

static bool is_low(uint8_t level) {
    return level == LOGIC_0 || level == LOGIC_L;
}

static bool is_high(uint8_t level) {
    return level == LOGIC_1 || level == LOGIC_H;
}

/* An input that floats or is unknown counts as idle. */
LL_API void ll_vhdl_inputs(int32_t instance, uint8_t resetb, uint8_t pdn, uint8_t oeb,
                           uint8_t strap1, uint8_t strap0, uint8_t scl, uint8_t sda) {
    instances[instance].levels = (is_low(resetb) ? 0 : LL_PIN_RESETB) |
                                 (is_low(pdn) ? 0 : LL_PIN_PDN) | (is_high(oeb) ? LL_PIN_OEB : 0) |
                                 (is_high(strap1) ? LL_PIN_STRAP1 : 0) |
                                 (is_high(strap0) ? LL_PIN_STRAP0 : 0) | LL_STRAPS_DRIVEN |
                                 (is_low(scl) ? 0 : LL_PIN_SCL) | (is_low(sda) ? 0 : LL_PIN_SDA);
}

/* Returns which of the channel's wires changed. */
static uint32_t show_channel(vhdl_instance *self, unsigned channel, vhdl_wires *out) {
    const hdl_wires now = hdl_wires_of(self->pins[channel], self->quarter);
    const hdl_wires was = self->shown[channel];
    const uint32_t changed = (now.levels ^ was.levels) | (now.floats ^ was.floats);
    self->shown[channel] = now;
    for (uint32_t left = changed; left != 0; left &= left - 1) {
        const unsigned wire = (unsigned)__builtin_ctz(left);
        uint8_t *level =
            wire < HDL_CONTROL_WIRE
                ? &out->ports[wire / 8][PORT_WIRES - 1 - 8 * channel - wire % 8]
                : &out->controls[wire - HDL_CONTROL_WIRE][LL_CHANNELS_MAX - 1 - channel];
        *level = now.floats >> wire & 1 ? LOGIC_Z : now.levels >> wire & 1 ? LOGIC_1 : LOGIC_0;
    }
    return changed;
}

/* A clock of the chip begins with every other rising edge. */
LL_API int32_t ll_vhdl_edge(int32_t instance, uint8_t is_rising, int64_t now, vhdl_wires *out) {
    vhdl_instance *self = &instances[instance];
    self->quarter = is_rising ? (self->quarter + 2) & 2 : self->quarter | 1;
    int32_t news = 0;
    if (self->quarter == 0) {
        self->pins = ll_hdl_clock(self->decoder, self->levels, (uint64_t)now / self->steps_per_ns);
        const ll_pins holds = self->pins[0] & (LL_HOLDS_SCL | LL_HOLDS_SDA);
        news |= holds != self->holds ? OTHERS_CHANGED : 0;
        self->holds = holds;
        out->scl = holds & LL_HOLDS_SCL ? LOGIC_0 : LOGIC_Z;
        out->sda = holds & LL_HOLDS_SDA ? LOGIC_0 : LOGIC_Z;
    }
    for (unsigned i = 0; i < self->channels; i++) {
        const uint32_t changed = show_channel(self, i, out);
        news |= (changed & 0xFF ? DATA_CHANGED : 0) |
                (changed & ~(0xFF | LL_PIN_CLK) ? OTHERS_CHANGED : 0) |
                (self->pins[i] & LL_CLK_54_MHZ ? WANTS_FALLING_EDGE : 0);
    }
    return news;
}

static hdl_decoder *find(const char *name) {
    hdl_decoder *decoder = ll_hdl_find(name);
    if (!decoder) {
        ll_hdl_stop(NULL, "decoder => \"%s\" does not name one instance; give its label", name);
    }
    return decoder;
}

LL_API int32_t ll_vhdl_find(const char *name) {
    const hdl_decoder *decoder = find(name);
    int32_t index = 0;
    while (instances[index].decoder != decoder) {
        index++;
    }
    return index;
}

LL_API int32_t ll_vhdl_call(const char *name, const char *function, const char *text,
                            const char *second_text, int32_t number, int32_t second_number) {
    return ll_hdl_call(find(name), function, (const char *[]){text, second_text},
                       (int64_t[]){number, second_number});
}

LL_API void ll_vhdl_received(int32_t instance, int32_t field, int32_t line, int32_t column,
                             int32_t sample) {
    ll_hdl_received(instance < 0 ? find("") : instances[instance].decoder, field, line, column,
                    sample);
}
