#include "frontend/base/flags.h"

#include <linelock/registers.h>

const char *flag_chip_names(size_t index) {
    const ll_model *model = ll_model_at(index);
    return model ? ll_model_describe(model)->name : NULL;
}

const char *flag_standard_names(size_t index) {
    return ll_standard_name((ll_standard)index);
}
