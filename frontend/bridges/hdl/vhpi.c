/* The foreign subprograms of linelock_decoder.vhd, for GHDL's VHPIDIRECT. A scalar comes by value,
 * an array of fixed size by address, and a std_ulogic as its position in "UX01ZWLH-". */
#include "frontend/bridges/hdl/decoder.h"

#include <stdlib.h>
#include <string.h>

enum { LOGIC_0 = 2, LOGIC_1 = 3, LOGIC_Z = 4, LOGIC_L = 6, LOGIC_H = 7 };
enum { INSTANCES_MAX = 64, CLK_WIRE = 21 };

/* The record wires_t, for one channel. A port runs from its highest bit down. */
typedef struct vhdl_wires {
    uint8_t data[8], data_b[8];
    uint8_t controls[HDL_WIRES - HDL_CONTROL_WIRE];
    uint8_t scl, sda;
    bool has_new_data, has_other_news, has_fast_clock;
} vhdl_wires;

typedef struct vhdl_channel {
    uint64_t rising_edges;
    hdl_wires shown;
    ll_pins holds;
} vhdl_channel;

typedef struct vhdl_instance {
    hdl_decoder *decoder;
    uint64_t steps_per_ns;
    uint64_t tick_edge; /* the rising edge on which the chip last moved, from 1 */
    ll_pins levels;
    const ll_pins *pins;
    vhdl_channel channels[LL_CHANNELS_MAX];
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
    self->steps_per_ns = (uint64_t)one_ns;
    self->levels = LL_PINS_IDLE;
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

static uint8_t logic_of(hdl_wires wires, unsigned wire) {
    return wires.floats >> wire & 1 ? LOGIC_Z : LOGIC_0 + (wires.levels >> wire & 1);
}

static void show_port(uint8_t port[8], hdl_wires wires, unsigned first_wire) {
    if (wires.floats >> first_wire & 1) {
        memset(port, LOGIC_Z, 8);
        return;
    }
    for (unsigned i = 0; i < 8; i++) {
        port[7 - i] = LOGIC_0 + (wires.levels >> (first_wire + i) & 1);
    }
}

/* Each channel's process calls this with 4 * instance + its index, and the first of them moves the
 * chip. A clock of the chip begins with every other rising edge. */
LL_API void ll_vhdl_edge(uint32_t which, uint8_t level, int64_t now, vhdl_wires *out) {
    vhdl_instance *self = &instances[which / LL_CHANNELS_MAX];
    vhdl_channel *channel = &self->channels[which % LL_CHANNELS_MAX];
    channel->rising_edges += level == LOGIC_1;
    const unsigned quarter = (channel->rising_edges % 2 == 1 ? 0U : 2U) + (level != LOGIC_1);
    if (quarter == 0 && channel->rising_edges > self->tick_edge) {
        self->tick_edge = channel->rising_edges;
        self->pins = ll_hdl_clock(self->decoder, self->levels, (uint64_t)now / self->steps_per_ns);
    }
    const ll_pins pins = self->pins[which % LL_CHANNELS_MAX];
    const ll_pins holds = pins & (LL_HOLDS_SCL | LL_HOLDS_SDA);
    const hdl_wires wires = hdl_wires_of(pins, quarter), was = channel->shown;
    const uint32_t changed = channel->rising_edges == 1
                                 ? UINT32_MAX
                                 : (wires.levels ^ was.levels) | (wires.floats ^ was.floats);
    out->controls[CLK_WIRE - HDL_CONTROL_WIRE] = logic_of(wires, CLK_WIRE);
    out->has_fast_clock = pins & LL_CLK_54_MHZ;
    out->has_new_data = changed & 0xFF;
    out->has_other_news = changed & ~(0xFF | LL_PIN_CLK) || holds != channel->holds;
    channel->shown = wires;
    channel->holds = holds;
    if (out->has_new_data) {
        show_port(out->data, wires, 0);
    }
    if (out->has_other_news) {
        show_port(out->data_b, wires, HDL_DATA_B_WIRE);
        for (unsigned wire = HDL_CONTROL_WIRE; wire < HDL_WIRES; wire++) {
            out->controls[wire - HDL_CONTROL_WIRE] = logic_of(wires, wire);
        }
        out->scl = holds & LL_HOLDS_SCL ? LOGIC_0 : LOGIC_Z;
        out->sda = holds & LL_HOLDS_SDA ? LOGIC_0 : LOGIC_Z;
    }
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
