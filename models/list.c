#include "models/list.h"

#include <string.h>

#define MODEL(model) &(model),
static const ll_model *const models[] = {
#include "models/list.def"
};

const ll_model *ll_model_at(size_t index) {
    return index < LL_COUNT(models) ? models[index] : NULL;
}

const ll_model *ll_model_find(const char *name) {
    for (size_t i = 0; i < LL_COUNT(models) && name; i++) {
        if (strcmp(models[i]->info.name, name) == 0) {
            return models[i];
        }
    }
    return NULL;
}
