#include "frontend/base/flags.h"

#include "frontend/base/memory.h"
#include "frontend/base/words.h"

#include <linelock/registers.h>
#include <string.h>

const char *flag_chip_names(size_t index) {
    const ll_model *model = ll_model_at(index);
    return model ? ll_model_describe(model)->name : NULL;
}

const char *flag_standard_names(size_t index) {
    return ll_standard_name((ll_standard)index);
}

const char *flag_preset_names(size_t index) {
    return ll_preset_name((ll_preset)index);
}

const char *flag_plain_standard(const char *name) {
    /* The letters of BT.470 that differ only in how the signal is broadcast. */
    static const char *const systems[][2] = {
        {"pal", " b b1 d d1 g h i k bg b/g dk d/k bgh bghi bdghi "},
        {"secam", " b d g h k k1 l dk d/k "},
        {"ntsc", " m "}};
    char *key = io_word_key(name);
    const char *plain = name;
    for (size_t i = 0; i < IO_COUNT(systems); i++) {
        const size_t length = strlen(systems[i][0]);
        if (strncmp(key, systems[i][0], length) == 0) {
            char *letters = io_format(" %s ", key + length + (key[length] == '-'));
            plain = !strchr(key, ' ') && strstr(systems[i][1], letters) ? systems[i][0] : plain;
            free(letters);
        }
    }
    free(key);
    return plain;
}
