/* Names that come from the library: chips, standards, pins, spaces, parameters, diagnostics. */
#include "frontend/engine/vector/parser.h"

#include "frontend/base/flags.h"
#include "frontend/base/number.h"

#include <string.h>

/* Finds `word` among the names, which it frees. -1 after an error. */
static int choose(parser *p, const cJSON *node, const char *what, const char *word,
                  name_list *names) {
    *IO_PUSH(names) = NULL;
    int index = word ? io_find_word(word, names->items) : -1;
    if (word && index < 0) {
        parse_unknown(p, node, what, word, names->items);
    }
    free(names->items);
    return index;
}

const ll_model *parse_model(const parser *p) {
    return p->vector->chips[p->step.chip].model;
}

const ll_model *parse_model_name(parser *p, const cJSON *node) {
    name_list names = {0};
    for (size_t i = 0; ll_model_at(i); i++) {
        *IO_PUSH(&names) = ll_model_describe(ll_model_at(i))->name;
    }
    int index = choose(p, node, "chip", parse_text(p, node, NULL), &names);
    return ll_model_at(index < 0 ? 0 : (size_t)index);
}

ll_standard parse_standard(parser *p, const cJSON *node) {
    name_list names = {0};
    for (int i = 0; ll_standard_name((ll_standard)i); i++) {
        *IO_PUSH(&names) = ll_standard_name((ll_standard)i);
    }
    const char *name = parse_text(p, node, NULL);
    int index = choose(p, node, "standard", name ? flag_plain_standard(name) : NULL, &names);
    return index < 0 ? LL_PAL : (ll_standard)index;
}

ll_preset parse_preset(parser *p, const cJSON *node) {
    name_list names = {0};
    for (int i = 0; ll_preset_name((ll_preset)i); i++) {
        *IO_PUSH(&names) = ll_preset_name((ll_preset)i);
    }
    int index = choose(p, node, "preset", parse_text(p, node, NULL), &names);
    return index < 0 ? LL_PRESET_NONE : (ll_preset)index;
}

int parse_service(parser *p, const cJSON *node) {
    name_list names = {0};
    for (int i = 0; ll_service_name((ll_service)i); i++) {
        *IO_PUSH(&names) = ll_service_name((ll_service)i);
    }
    int index = choose(p, node, "service", parse_text(p, node, NULL), &names);
    return index < 0 ? VEC_ANY : index;
}

ll_space parse_space_name(parser *p, const cJSON *node, const char *word) {
    const char *own_name = ll_model_space_name(parse_model(p), LL_SPACE_INDIRECT);
    if (own_name && io_same_word(word, own_name)) {
        return LL_SPACE_INDIRECT;
    }
    if (!own_name && !io_same_word(word, "direct")) {
        parse_fail(p, node, "the %s has only direct registers",
                   ll_model_describe(parse_model(p))->name);
    }
    const char *const *known = KEYS("direct", "indirect");
    int index = io_find_word(word, known);
    if (index < 0) {
        parse_unknown(p, node, "space", word, known);
    }
    return p->failed ? LL_SPACE_DIRECT : (ll_space)index;
}

ll_space parse_space(parser *p, const cJSON *node) {
    return parse_space_name(p, node, parse_text(p, node, "direct"));
}

unsigned parse_register(parser *p, const cJSON *node, const char *text, ll_space space) {
    unsigned last =
        space == LL_SPACE_DIRECT ? UINT8_MAX : ll_model_space_size(parse_model(p), space) - 1;
    if (!text) {
        return parse_hex(p, node, last, 0);
    }
    uint64_t address = 0;
    if (!p->failed && !io_parse_hex(text, last, &address, p->error)) {
        parse_blame(p, node);
    }
    return (unsigned)address;
}

unsigned parse_connector(parser *p, const cJSON *node) {
    const ll_model_info *info = ll_model_describe(parse_model(p));
    if (!cJSON_IsString(node)) {
        return (unsigned)parse_integer(p, node, 1, info->connector_count, LL_ALL);
    }
    name_list names = {0};
    for (unsigned i = 0; i < info->connector_count; i++) {
        *IO_PUSH(&names) = info->connector_names[i];
    }
    return (unsigned)(choose(p, node, "connector", parse_text(p, node, NULL), &names) + 1);
}

/* ---- Pins ---- */

typedef struct usual_pin {
    const char *name;
    ll_pins pin;
} usual_pin;

static const usual_pin outputs[] = {
    {"hsync", LL_PIN_HSYNC},
    {"vsync", LL_PIN_VSYNC},
    {"fid", LL_PIN_FID},
    {"avid", LL_PIN_AVID},
    {"clk", LL_PIN_CLK},
    {"clk2", LL_PIN_CLK2},
    {"intreq", LL_PIN_INTREQ},
    {"aux", LL_PIN_AUX},
    {"scl", LL_PIN_SCL},
    {"sda", LL_PIN_SDA},
    {NULL, 0},
};

static const usual_pin inputs[] = {
    {"resetb", LL_PIN_RESETB},
    {"pdn", LL_PIN_PDN},
    {"oeb", LL_PIN_OEB},
    {"scl", LL_PIN_SCL},
    {"sda", LL_PIN_SDA},
    {"powering_up", LL_POWERING_UP},
    {NULL, 0},
};

/* A shared pin such as "FID/GLCO" answers to the whole and to each part. */
static bool pin_is_called(const char *own_name, const char *name) {
    char *copy = io_copy_text(own_name), *rest = copy;
    bool same = io_same_word(own_name, name);
    for (char *part; !same && (part = io_next_field(&rest, "/"));) {
        same = io_same_word(part, name);
    }
    free(copy);
    return same;
}

static ll_pins find_pin(parser *p, const cJSON *node, const char *name, const usual_pin *pins) {
    name_list names = {0};
    ll_pins found = 0;
    for (; name && pins->name; pins++) {
        const char *own_name = ll_model_pin_name(parse_model(p), pins->pin);
        if (!own_name && !(pins->pin & (LL_PIN_SCL | LL_PIN_SDA | LL_POWERING_UP))) {
            continue;
        }
        *IO_PUSH(&names) = pins->name;
        if ((own_name && pin_is_called(own_name, name)) ||
            (!found && io_same_word(pins->name, name))) {
            found = pins->pin;
        }
    }
    choose(p, node, "pin", found ? NULL : name, &names);
    return found;
}

ll_pins parse_output_pin(parser *p, const cJSON *node, const char *name) {
    return find_pin(p, node, name, outputs);
}

ll_pins parse_input_pin(parser *p, const cJSON *node, const char *name) {
    return find_pin(p, node, name, inputs);
}

bool vec_add_pins(cJSON *step, const ll_model *model, vec_pins pins) {
    const ll_pins straps = LL_PIN_STRAP1 | LL_PIN_STRAP0;
    cJSON *json = cJSON_AddObjectToObject(step, "pins");
    for (const usual_pin *each = inputs; each->name; each++) {
        if (pins.mask & each->pin) {
            cJSON_AddNumberToObject(json, each->name, pins.levels & each->pin ? 1 : 0);
        }
    }
    if (pins.mask & (straps | LL_STRAPS_DRIVEN) && pins.levels & LL_STRAPS_DRIVEN) {
        const unsigned index = (unsigned)((pins.levels & straps) / LL_PIN_STRAP0);
        cJSON_AddNumberToObject(json, "straps", index % ll_model_describe(model)->address_count);
    }
    return json->child;
}

/* ---- Diagnostics and parameters ---- */

const char *parse_diagnostic_name(parser *p, const cJSON *member) {
    name_list names = {0};
    for (int kind = LL_DRIVER_ERROR; kind <= LL_ASSUMED; kind++) {
        *IO_PUSH(&names) = ll_diagnostic_kind_name((ll_diagnostic_kind)kind);
    }
    /* Any chip's will do, so that a shared block can say that one is not raised. */
    for (size_t model = 0; ll_model_at(model); model++) {
        const ll_diagnostic_type *type;
        for (size_t i = 0; (type = ll_model_diagnostic(ll_model_at(model), i)); i++) {
            *IO_PUSH(&names) = type->id;
        }
    }
    parse_spend(p, member, names.count + strlen(member->string));
    *IO_PUSH(&names) = NULL;
    int index = io_find_word(member->string, names.items);
    const char *name = index < 0 ? "" : names.items[index];
    choose(p, member, "diagnostic", member->string, &names);
    return name;
}

vec_parameters parse_parameters(parser *p, const cJSON *node, const ll_model *model) {
    if (node && !cJSON_IsObject(node)) {
        parse_fail(p, node, "expected an object, such as { \"stretch-us\": 10 }");
    }
    if (!node || p->failed) {
        return (vec_parameters){0};
    }
    vec_parameter *items = parse_alloc(p, (size_t)cJSON_GetArraySize(node), sizeof *items);
    size_t count = 0;
    for (const cJSON *member = node->child; member && !p->failed; member = member->next) {
        name_list names = {0};
        for (size_t i = 0; ll_model_parameter(model, i); i++) {
            *IO_PUSH(&names) = ll_model_parameter(model, i)->name;
        }
        parse_spend(p, member, strlen(member->string));
        int index = choose(p, member, "parameter", member->string, &names);
        if (index < 0) {
            break;
        }
        const ll_parameter *known = ll_model_parameter(model, (size_t)index);
        items[count].name = known->name;
        items[count++].value = (int32_t)parse_integer(p, member, known->least, known->most, 0);
    }
    return (vec_parameters){count, items};
}
