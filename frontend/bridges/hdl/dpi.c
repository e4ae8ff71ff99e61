/* The DPI-C functions of linelock_decoder.sv, on a rig. Their argument types are those of IEEE 1800
 * annex H. linelock_dpi.c has the same functions on liblinelock alone. */
#include "frontend/bridges/hdl/decoder.h"

#include <stdlib.h>
#include <string.h>

typedef struct dpi_instance {
    char *name;
    hdl_decoder *decoder;
    const ll_pins *pins;
} dpi_instance;

static int call(void *handle, const char *function, const char *text, const char *second_text,
                int64_t number, int64_t second_number) {
    return ll_hdl_call(((dpi_instance *)handle)->decoder, function,
                       (const char *[]){text, second_text}, (int64_t[]){number, second_number});
}

LL_API void *linelock_dpi_new(const char *instance) {
    dpi_instance *self = calloc(1, sizeof *self);
    if (!self || !(self->name = strdup(instance))) {
        ll_hdl_stop(NULL, "out of memory");
    }
    return self;
}

LL_API const char *linelock_dpi_open(void *handle, const char *chip, int channels,
                                     const char *standard, const char *picture, const char *flags,
                                     int quick_lock, const char *suite) {
    dpi_instance *self = handle;
    self->decoder = ll_hdl_open(
        self->name, &(hdl_parameters){chip, channels, standard, picture, flags, quick_lock, suite});
    return "";
}

LL_API void linelock_dpi_free(void *handle) {
    dpi_instance *self = handle;
    ll_hdl_finish(self->decoder);
}

LL_API unsigned long long linelock_dpi_clock(void *handle, unsigned long long levels,
                                             unsigned long long time_ns) {
    dpi_instance *self = handle;
    self->pins = ll_hdl_clock(self->decoder, levels, time_ns);
    return self->pins[0];
}

LL_API unsigned long long linelock_dpi_pins(void *handle, int channel) {
    return ((dpi_instance *)handle)->pins[channel - 1];
}

LL_API const char *linelock_dpi_connect(void *handle, int channel, const char *standard,
                                        const char *picture) {
    call(handle, "connect", standard, picture, channel, 0);
    return "";
}

LL_API const char *linelock_dpi_set_parameter(void *handle, const char *name, int value) {
    call(handle, "set_parameter", name, "", value, 0);
    return "";
}

LL_API void linelock_dpi_run(void *handle, unsigned long long clocks) {
    call(handle, "fast_forward", "", "", (int64_t)clocks, 0);
}

LL_API int linelock_dpi_peek(void *handle, int channel, int subaddress) {
    return call(handle, "peek", "", "", subaddress, channel);
}

LL_API int linelock_dpi_driver_errors(void *handle) {
    return call(handle, "driver_errors", "", "", 0, 0);
}

LL_API int linelock_dpi_rig_call(void *handle, const char *function, const char *text) {
    return call(handle, function, text, "", 0, 0);
}

LL_API void linelock_dpi_received(void *handle, int field, int line, int column, int sample) {
    ll_hdl_received(((dpi_instance *)handle)->decoder, field, line, column, sample);
}
