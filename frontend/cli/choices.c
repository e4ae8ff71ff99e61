#include "frontend/cli/cli.h"

#include <linelock/registers.h>

const char *cli_chip_names(size_t index) {
    const ll_model *model = ll_model_at(index);
    return model ? ll_model_describe(model)->name : NULL;
}

const char *cli_standard_names(size_t index) {
    return ll_standard_name((ll_standard)index);
}
