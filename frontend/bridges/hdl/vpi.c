/* The system tasks behind linelock_decoder.v. Callbacks follow the inputs and drive the outputs, so
 * no Verilog runs on a clock. */
#include "frontend/bridges/hdl/vpi.h"
#include "frontend/bridges/hdl/decoder.h"

#include <stdlib.h>
#include <string.h>

/* The arguments of $linelock_attach, in order. */
enum { CLOCK, RESETB, PDN, OEB, STRAPS, SCL, SDA, HOLD_SCL, HOLD_SDA, DATA, DATA_B, CONTROLS };
enum { ARGUMENTS_MAX = CONTROLS + HDL_WIRES - HDL_CONTROL_WIRE };

typedef struct vpi_instance {
    struct vpi_instance *next;
    vpiHandle module;
    const vpiHandle *ports;
    hdl_decoder *decoder;
    unsigned channels, quarter;
    uint64_t steps_per_ns;
    ll_pins levels, holds;
    bool has_new_inputs, has_fast_clock;
    const ll_pins *pins;
    hdl_wires shown[LL_CHANNELS_MAX];
} vpi_instance;

/* A place in the source that calls a task. */
typedef struct call_site {
    vpi_instance *instance;
    vpiHandle arguments[ARGUMENTS_MAX];
} call_site;

static vpi_instance *instances; /* VPI gives a module no place for data */

static void *need(void *memory) {
    if (!memory) {
        ll_hdl_stop(NULL, "out of memory");
    }
    return memory;
}

/* ---- Values ---- */

static char *text_of(vpiHandle object) {
    s_vpi_value value = {vpiStringVal};
    vpi_get_value(object, &value);
    /* A vector that is wider than its text may come padded with spaces. */
    return need(strdup(value.value.str + strspn(value.value.str, " ")));
}

static const s_vpi_vecval *bits_of(vpiHandle object) {
    s_vpi_value value = {vpiVectorVal};
    vpi_get_value(object, &value);
    return value.value.vector;
}

/* -1 if any bit is unknown. */
static int number_of(vpiHandle object) {
    const s_vpi_vecval *bits = bits_of(object);
    return bits->bval == 0 ? (int)bits->aval : -1;
}

static void put(vpiHandle object, uint32_t levels, uint32_t floats) {
    s_vpi_value value = {vpiVectorVal, .value.vector = &(s_vpi_vecval){levels, floats}};
    vpi_put_value(object, &value, NULL, vpiNoDelay);
}

/* ---- Pins ---- */

/* An input that floats or is unknown counts as idle. */
static ll_pins read_inputs(const vpiHandle *ports) {
    const s_vpi_vecval straps = *bits_of(ports[STRAPS]);
    return (number_of(ports[RESETB]) != 0 ? LL_PIN_RESETB : 0) |
           (number_of(ports[PDN]) != 0 ? LL_PIN_PDN : 0) |
           (number_of(ports[OEB]) == 1 ? LL_PIN_OEB : 0) |
           (number_of(ports[SCL]) != 0 ? LL_PIN_SCL : 0) |
           (number_of(ports[SDA]) != 0 ? LL_PIN_SDA : 0) |
           (straps.aval & ~straps.bval & 3U) * LL_PIN_STRAP0 | LL_STRAPS_DRIVEN;
}

static void show_port(const vpi_instance *self, vpiHandle port, unsigned first_wire,
                      unsigned width) {
    const uint32_t mask = (1U << width) - 1;
    uint32_t levels = 0, floats = 0;
    for (unsigned i = 0; i < self->channels; i++) {
        levels |= (self->shown[i].levels >> first_wire & mask) << i * width;
        floats |= (self->shown[i].floats >> first_wire & mask) << i * width;
    }
    put(port, levels, floats);
}

static void show_wires(vpi_instance *self) {
    uint32_t changed = 0;
    for (unsigned i = 0; i < self->channels; i++) {
        const hdl_wires now = hdl_wires_of(self->pins[i], self->quarter);
        changed |= (now.levels ^ self->shown[i].levels) | (now.floats ^ self->shown[i].floats);
        self->shown[i] = now;
    }
    if (changed & 0xFF) {
        show_port(self, self->ports[DATA], 0, 8);
    }
    if (changed & 0xFF00) {
        show_port(self, self->ports[DATA_B], HDL_DATA_B_WIRE, 8);
    }
    for (changed >>= HDL_CONTROL_WIRE; changed != 0; changed &= changed - 1) {
        const unsigned pin = (unsigned)__builtin_ctz(changed);
        show_port(self, self->ports[CONTROLS + pin], HDL_CONTROL_WIRE + pin, 1);
    }
}

static void tick(vpi_instance *self) {
    if (self->has_new_inputs) {
        self->has_new_inputs = false;
        self->levels = read_inputs(self->ports);
    }
    s_vpi_time now = {vpiSimTime};
    vpi_get_time(NULL, &now);
    self->pins = ll_hdl_clock(self->decoder, self->levels,
                              ((uint64_t)now.high << 32 | now.low) / self->steps_per_ns);
    self->has_fast_clock = false;
    for (unsigned i = 0; i < self->channels; i++) {
        self->has_fast_clock |= (self->pins[i] & LL_CLK_54_MHZ) != 0;
    }
    const ll_pins holds = self->pins[0] & (LL_HOLDS_SCL | LL_HOLDS_SDA);
    if (holds != self->holds) {
        self->holds = holds;
        put(self->ports[HOLD_SCL], (holds & LL_HOLDS_SCL) != 0, 0);
        put(self->ports[HOLD_SDA], (holds & LL_HOLDS_SDA) != 0, 0);
    }
}

/* A clock of the chip begins with every other rising edge. */
static int32_t see_clock(s_cb_data *event) {
    vpi_instance *self = event->user_data;
    if (event->value->value.scalar != (self->quarter % 2 == 1 ? vpi1 : vpi0)) {
        return 0;
    }
    self->quarter = (self->quarter + 1) % 4;
    if (self->quarter == 0) {
        tick(self);
    }
    if (self->quarter % 2 == 0 || self->has_fast_clock) {
        show_wires(self);
    }
    return 0;
}

static int32_t see_input(s_cb_data *event) {
    ((vpi_instance *)event->user_data)->has_new_inputs = true;
    return 0;
}

static int32_t see_end(s_cb_data *event) {
    ll_hdl_finish(((vpi_instance *)event->user_data)->decoder);
    return 0;
}

/* ---- Instances ---- */

static vpi_instance *open_instance(vpiHandle module) {
    vpi_instance *self = need(calloc(1, sizeof *self));
    char *name = need(strdup(vpi_get_str(vpiFullName, module)));
    char *texts[] = {"CHIP", "STANDARD", "PICTURE", "FLAGS", "SUITE"};
    const size_t text_count = sizeof texts / sizeof *texts;
    for (size_t i = 0; i < text_count; i++) {
        texts[i] = text_of(vpi_handle_by_name(texts[i], module));
    }
    const int channels = number_of(vpi_handle_by_name("CHANNELS", module));
    const int quick_lock = number_of(vpi_handle_by_name("QUICK_LOCK", module));
    const hdl_parameters parameters = {texts[0], channels,   texts[1], texts[2],
                                       texts[3], quick_lock, texts[4]};
    *self =
        (vpi_instance){instances,          module,       .decoder = ll_hdl_open(name, &parameters),
                       (unsigned)channels, .quarter = 3, .steps_per_ns = 1};
    for (int power = vpi_get(vpiTimePrecision, NULL); power < -9; power++) {
        self->steps_per_ns *= 10;
    }
    for (size_t i = 0; i < text_count; i++) {
        free(texts[i]);
    }
    free(name);
    return instances = self;
}

/* Whichever task is called first opens its instance. */
static const call_site *this_call(vpiHandle call) {
    call_site *site = vpi_get_userdata(call);
    if (site) {
        return site;
    }
    site = need(calloc(1, sizeof *site));
    vpiHandle module = vpi_handle(vpiScope, call), arguments = vpi_iterate(vpiArgument, call), each;
    while (vpi_get(vpiType, module) != vpiModule) {
        module = vpi_handle(vpiScope, module);
    }
    for (size_t i = 0; (each = vpi_scan(arguments)) && i < ARGUMENTS_MAX; i++) {
        site->arguments[i] = each;
    }
    vpi_instance *found = instances;
    while (found && found->module != module) {
        found = found->next;
    }
    site->instance = found ? found : open_instance(module);
    vpi_put_userdata(call, site);
    return site;
}

/* ---- Tasks ---- */

static int32_t attach(char *unused) {
    (void)unused;
    const call_site *site = this_call(vpi_handle(vpiSysTfCall, NULL));
    vpi_instance *self = site->instance;
    self->ports = site->arguments;
    self->has_new_inputs = true;
    for (unsigned i = 0; i < self->channels; i++) {
        self->shown[i].floats = (1U << HDL_WIRES) - 1;
    }
    for (size_t i = CLOCK; i <= SDA; i++) {
        vpi_register_cb(&(s_cb_data){cbValueChange, i == CLOCK ? see_clock : see_input,
                                     self->ports[i], &(s_vpi_time){vpiSuppressTime},
                                     &(s_vpi_value){i == STRAPS ? vpiIntVal : vpiScalarVal},
                                     .user_data = self});
    }
    vpi_register_cb(&(s_cb_data){cbEndOfSimulation, see_end, .user_data = self});
    return 0;
}

/* $linelock_call(function, text, text, number, number): the first number has 64 bits. */
static int32_t call_function(char *unused) {
    (void)unused;
    vpiHandle call = vpi_handle(vpiSysTfCall, NULL);
    const call_site *site = this_call(call);
    char *texts[3];
    for (size_t i = 0; i < 3; i++) {
        texts[i] = text_of(site->arguments[i]);
    }
    const s_vpi_vecval *wide = bits_of(site->arguments[3]);
    const int64_t first =
        wide[0].bval || wide[1].bval ? -1 : (int64_t)((uint64_t)wide[1].aval << 32 | wide[0].aval);
    const int result =
        ll_hdl_call(site->instance->decoder, texts[0], (const char *[]){texts[1], texts[2]},
                    (int64_t[]){first, number_of(site->arguments[4])});
    vpi_put_value(call, &(s_vpi_value){vpiIntVal, .value.integer = result}, NULL, vpiNoDelay);
    for (size_t i = 0; i < 3; i++) {
        free(texts[i]);
    }
    return 0;
}

static int32_t receive(char *unused) {
    (void)unused;
    const call_site *site = this_call(vpi_handle(vpiSysTfCall, NULL));
    const vpiHandle *arguments = site->arguments;
    ll_hdl_received(site->instance->decoder, number_of(arguments[0]), number_of(arguments[1]),
                    number_of(arguments[2]), number_of(arguments[3]));
    return 0;
}

static void register_tasks(void) {
    vpi_register_systf(&(s_vpi_systf_data){vpiSysTask, 0, "$linelock_attach", attach});
    vpi_register_systf(&(s_vpi_systf_data){vpiSysTask, 0, "$linelock_received", receive});
    vpi_register_systf(
        &(s_vpi_systf_data){vpiSysFunc, vpiIntFunc, "$linelock_call", call_function});
}

LL_API void (*vlog_startup_routines[])(void) = {register_tasks, NULL};
