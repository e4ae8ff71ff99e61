/* For programs. docs/reference.md lists the keys. */
#include "frontend/base/json_writer.h"
#include "frontend/engine/reference/reference.h"

#include <string.h>

static void add_summary(cJSON *chip, const ll_model *model) {
    const ll_model_info *info = ll_model_describe(model);
    json_add_text(chip, "title", info->title);
    json_add_text(chip, "summary", info->summary);
    cJSON_AddNumberToObject(chip, "channels", info->channels);
    cJSON_AddItemToObject(
        chip, "connectors",
        cJSON_CreateStringArray(info->connector_names, (int)info->connector_count));
    cJSON *addresses = cJSON_AddArrayToObject(chip, "addresses");
    for (unsigned i = 0; i < info->address_count; i++) {
        cJSON_AddItemToArray(addresses, cJSON_CreateNumber(info->addresses[i]));
    }
    cJSON_AddBoolToObject(chip, "host_port", info->has_host_port);
    json_add_text(chip, "quick_start", info->quick_start);

    reference_tally tally = reference_count(model);
    cJSON *evidence = cJSON_AddObjectToObject(chip, "evidence");
    cJSON_AddNumberToObject(evidence, "fields", tally.fields);
    for (size_t grade = 0; grade < REFERENCE_GRADES; grade++) {
        cJSON_AddNumberToObject(evidence, ll_grade_name((ll_grade)grade), tally.by_grade[grade]);
    }
    cJSON_AddNumberToObject(evidence, "with_assumption", tally.with_assumption);
    cJSON_AddNumberToObject(evidence, "not_modelled", tally.by_effect[LL_EFFECT_NOT_MODELLED]);
}

/* `values` is like "0=off|2-3=reserved". */
static void add_values(cJSON *list, const char *values) {
    while (values && *values) {
        char *end;
        unsigned long from = strtoul(values, &end, 10);
        unsigned long to = *end == '-' ? strtoul(end + 1, &end, 10) : from;
        end += *end == '=';
        size_t length = strcspn(end, "|");
        char *meaning = io_copy(end, length);
        cJSON *item = json_add_object(list);
        cJSON_AddNumberToObject(item, "from", (double)from);
        cJSON_AddNumberToObject(item, "to", (double)to);
        json_add_text(item, "meaning", meaning);
        free(meaning);
        values = end + length + (end[length] == '|');
    }
}

static void add_field(cJSON *item, const reference_entry *entry, const ll_field *field) {
    json_add_text(item, "name", field->name);
    json_add_text(item, "meaning", field->meaning);
    cJSON_AddNumberToObject(item, "shift", field->shift);
    cJSON_AddNumberToObject(item, "bits", field->bits);
    cJSON_AddBoolToObject(item, "signed", field->is_signed);
    cJSON_AddNumberToObject(item, "value", reference_field_value(entry, field));
    json_add_text(item, "text", reference_setting(entry, field).text);
    add_values(cJSON_AddArrayToObject(item, "values"), field->values);
    json_add_text(item, "access", ll_access_name(field->access));
    json_add_text(item, "effect", ll_effect_name(field->effect));
    json_add_text(item, "grade", ll_grade_name(field->grade));
    json_add_text(item, "source", field->source);
    json_add_text(item, "assumption", field->assumption ? field->assumption->name : NULL);
}

static void add_register(cJSON *item, const reference *ref, const reference_entry *entry) {
    static const char *const latches[] = {
        [LL_LATCH_NOW] = "now",         [LL_LATCH_LINE] = "line",
        [LL_LATCH_FIELD] = "field",     [LL_LATCH_ON_WRITE] = "on-write",
        [LL_LATCH_REQUEST] = "request",
    };
    const ll_register *reg = &entry->reg;
    json_add_text(item, "space", reg->space == LL_SPACE_DIRECT ? "direct" : "indirect");
    cJSON_AddNumberToObject(item, "address", reg->address);
    cJSON_AddNumberToObject(item, "count", entry->count);
    json_add_text(item, "name", reg->name);
    cJSON_AddNumberToObject(item, "bits", reg->bits);
    cJSON_AddNumberToObject(item, "reset", reg->reset_value);
    cJSON_AddNumberToObject(item, "value", entry->value);
    cJSON_AddNumberToObject(item, "reserved_bits", reg->reserved_bits);
    cJSON_AddBoolToObject(item, "read_only", reg->read_only);
    cJSON_AddBoolToObject(item, "port", reg->is_port);
    json_add_text(item, "latch", latches[reg->latch]);
    if (reg->latch == LL_LATCH_ON_WRITE || reg->latch == LL_LATCH_REQUEST) {
        cJSON_AddNumberToObject(item, "latch_address", reg->latch_address);
    }
    json_add_text(item, "grade", ll_grade_name(reg->grade));
    json_add_text(item, "source", reg->source);
    if (ref->brief) {
        return;
    }
    cJSON *fields = cJSON_AddArrayToObject(item, "fields");
    ll_field field;
    for (size_t i = 0; reference_field(ref, reg, i, &field); i++) {
        add_field(json_add_object(fields), entry, &field);
    }
}

static void add_registers(cJSON *list, const reference *ref) {
    for (size_t i = 0; i < ref->entries.count; i++) {
        add_register(json_add_object(list), ref, &ref->entries.items[i]);
    }
}

static void add_pins(cJSON *list, const reference *ref) {
    reference_pin pin;
    for (size_t i = 0; reference_pin_at(ref->model, i, &pin); i++) {
        cJSON *item = json_add_object(list);
        json_add_text(item, "name", pin.name);
        json_add_text(item, "direction", pin.direction);
        json_add_text(item, "macro", pin.in_c);
    }
}

static void add_assumptions(cJSON *list, const reference *ref) {
    const ll_assumption *assumption;
    for (size_t i = 0; (assumption = ll_model_assumption(ref->model, i)); i++) {
        cJSON *item = json_add_object(list);
        json_add_text(item, "name", assumption->name);
        json_add_text(item, "text", assumption->text);
    }
}

static void add_parameters(cJSON *list, const reference *ref) {
    const ll_parameter *parameter;
    for (size_t i = 0; (parameter = ll_model_parameter(ref->model, i)); i++) {
        cJSON *item = json_add_object(list);
        json_add_text(item, "name", parameter->name);
        json_add_text(item, "text", parameter->text);
        cJSON_AddNumberToObject(item, "default", parameter->initial);
        cJSON_AddNumberToObject(item, "min", parameter->least);
        cJSON_AddNumberToObject(item, "max", parameter->most);
    }
}

static void add_diagnostics(cJSON *list, const reference *ref) {
    const ll_diagnostic_type *type;
    for (size_t i = 0; (type = ll_model_diagnostic(ref->model, i)); i++) {
        cJSON *item = json_add_object(list);
        json_add_text(item, "id", type->id);
        json_add_text(item, "kind", ll_diagnostic_kind_name(type->kind));
        json_add_text(item, "when", type->when);
    }
}

void reference_print_json(const reference *ref) {
    static void (*const add_list[TOPIC_COUNT])(cJSON *, const reference *) = {
        NULL, add_pins, add_registers, add_assumptions, add_parameters, add_diagnostics};
    cJSON *root = cJSON_CreateObject();
    json_add_text(root, "chip", ref->info->name);
    if (ref->shows[TOPIC_SUMMARY]) {
        add_summary(root, ref->model);
    }
    for (size_t topic = TOPIC_PINS; topic < TOPIC_COUNT; topic++) {
        if (ref->shows[topic]) {
            add_list[topic](cJSON_AddArrayToObject(root, reference_topic_names(topic)), ref);
        }
    }
    json_print(ref->out, root);
}

void reference_print_chips_json(const reference *ref) {
    cJSON *root = cJSON_CreateObject();
    cJSON *chips = cJSON_AddArrayToObject(root, "chips");
    for (size_t i = 0; ll_model_at(i); i++) {
        cJSON *chip = json_add_object(chips);
        json_add_text(chip, "chip", flag_chip_names(i));
        add_summary(chip, ll_model_at(i));
    }
    json_print(ref->out, root);
}
