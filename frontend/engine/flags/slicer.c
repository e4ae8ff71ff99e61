#include "frontend/engine/flags/slicer.h"

#include "frontend/base/memory.h"
#include "frontend/formats/vbi/source.h"

static bool has_block(const ll_model *model, const char *name) {
    cJSON *vector = cJSON_CreateObject(), *step = cJSON_CreateObject();
    cJSON_AddStringToObject(vector, "chip", ll_model_describe(model)->name);
    cJSON_AddStringToObject(step, "use", name);
    cJSON_AddItemToArray(cJSON_AddArrayToObject(vector, "steps"), step);
    io_error ignored;
    vec_file *file = vec_adopt(vector, &ignored);
    bool found = file;
    vec_free(file);
    return found;
}

/* Teletext is first among the services, so the others take their lines back from it. */
cJSON *slicer_blocks(const ll_model *model, const cJSON *entries, ll_standard standard) {
    cJSON *names = cJSON_CreateArray();
    for (ll_service service = 0; ll_service_name(service); service++) {
        char *name =
            io_format("slice-%s-%u", ll_service_name(service), ll_standard_lines(standard));
        if (vbi_entries_send(entries, service) && has_block(model, name)) {
            if (!names->child) {
                cJSON_AddItemToArray(names, cJSON_CreateString("slice-start"));
            }
            cJSON_AddItemToArray(names, cJSON_CreateString(name));
        }
        free(name);
    }
    return names;
}
