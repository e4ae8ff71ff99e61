#include "frontend/engine/flags/s_video.h"

#include "frontend/base/memory.h"

#include <string.h>

/* A switch of that name, or a selector with a value that begins so; -1 for any other field. */
static long s_video_value(const ll_field *field) {
    if (strcmp(field->name, "S_VIDEO") == 0) {
        return 1;
    }
    const char *found = field->values ? strstr(field->values, "=S-video") : NULL;
    while (found && found != field->values && found[-1] != '|') {
        found--;
    }
    return found && field->access == LL_ACCESS_READ_WRITE ? strtol(found, NULL, 10) : -1;
}

char *s_video_write(const ll_model *model) {
    for (unsigned address = 0; address < ll_model_space_size(model, LL_SPACE_DIRECT); address++) {
        ll_register reg = {.size = sizeof reg};
        ll_field field = {.size = sizeof field};
        for (size_t i = 0; ll_model_field(model, LL_SPACE_DIRECT, address, i, &field); i++) {
            const long value = s_video_value(&field);
            if (value >= 0 && ll_model_register(model, LL_SPACE_DIRECT, address, &reg)) {
                const unsigned mask = ((1U << field.bits) - 1) << field.shift;
                return io_format("%02X=%02X", address,
                                 (reg.reset_value & ~mask) | (unsigned)value << field.shift);
            }
        }
    }
    return NULL;
}
