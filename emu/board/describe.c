/* What a model says about itself, registers aside; and the names of the library's enums. */
#include "emu/board/messages.h"

#define NAME_OF(names, value) ((unsigned)(value) < LL_COUNT(names) ? (names)[value] : NULL)

const char *ll_version(void) {
    return LL_VERSION;
}

const char *ll_result_text(ll_result result) {
    static const char *const texts[] = {
        [LL_OK] = "no error",
        [LL_BAD_ARGUMENT] = "a value is out of range",
        [LL_NOT_FOUND] = "the chip has no such thing",
        [LL_NO_ROOM] = "there is no room for more",
        [LL_NACK_ADDRESS] = "the address was not acknowledged",
        [LL_NACK_DATA] = "a data byte was not acknowledged",
        [LL_TIMED_OUT] = "the chip did not become ready",
        [LL_NOT_A_SNAPSHOT] = "this is not a linelock snapshot",
        [LL_SNAPSHOT_DAMAGED] = "the snapshot is damaged or cut short",
        [LL_SNAPSHOT_NEWER] = "the snapshot comes from a newer linelock",
        [LL_SNAPSHOT_OTHER_BOARD] = "the snapshot is of a board with other chips",
        [LL_BUS_STUCK] = "SCL or SDA is held low",
    };
    const char *text = NAME_OF(texts, result);
    return text ? text : "unknown result";
}

const char *ll_diagnostic_kind_name(ll_diagnostic_kind kind) {
    static const char *const names[] = {"driver-error", "advice", "not-modelled", "assumed"};
    return NAME_OF(names, kind);
}

const char *ll_grade_name(ll_grade grade) {
    static const char *const names[] = {"documented", "observed", "borrowed", "assumed"};
    return NAME_OF(names, grade);
}

const char *ll_access_name(ll_access access) {
    static const char *const names[] = {"read-write",     "read-only",   "write-only",
                                        "write-1-clears", "read-clears", "fixed"};
    return NAME_OF(names, access);
}

const char *ll_effect_name(ll_effect effect) {
    static const char *const names[] = {"modelled", "composite-only", "not-modelled"};
    return NAME_OF(names, effect);
}

const ll_model_info *ll_model_describe(const ll_model *model) {
    return model ? &model->info : NULL;
}

const char *ll_model_pin_name(const ll_model *model, ll_pins pin) {
    const ll_pin_names *names = model->pins;
    const struct {
        ll_pins pin;
        const char *name;
    } pins[] = {
        {LL_DATA_FLOATS, names->port},
        {LL_DATA_B_FLOATS, names->port_b},
        {LL_PIN_HSYNC, names->hsync},
        {LL_PIN_VSYNC, names->vsync},
        {LL_PIN_FID, names->fid},
        {LL_PIN_AVID, names->avid},
        {LL_PIN_INTREQ, names->intreq},
        {LL_PIN_CLK, names->clk},
        {LL_PIN_CLK2, names->clk2},
        {LL_PIN_AUX, names->aux},
        {LL_PIN_SCL, "SCL"},
        {LL_PIN_SDA, "SDA"},
        {LL_PIN_RESETB, names->resetb},
        {LL_PIN_PDN, names->pdn},
        {LL_PIN_OEB, names->oeb},
        {LL_PIN_STRAP0, names->strap0},
        {LL_PIN_STRAP1, names->strap1},
    };
    for (size_t i = 0; i < LL_COUNT(pins); i++) {
        if (pins[i].pin == pin) {
            return pins[i].name;
        }
    }
    return NULL;
}

const ll_parameter *ll_model_parameter(const ll_model *model, size_t index) {
    return index < model->parameter_count ? &model->parameters[index] : NULL;
}

const ll_assumption *ll_model_assumption(const ll_model *model, size_t index) {
    const ll_assumptions *const shared[] = {&ll_common_assumptions, &ll_lock_assumptions};
    for (size_t i = 0; i < LL_COUNT(shared) + LL_LISTS_MAX; i++) {
        const ll_assumptions *list =
            i < LL_COUNT(shared) ? shared[i] : model->assumptions[i - LL_COUNT(shared)];
        if (list && index < list->count) {
            return &list->entries[index];
        }
        index -= list ? list->count : 0;
    }
    return NULL;
}

const ll_diagnostic_type *ll_model_diagnostic(const ll_model *model, size_t index) {
    for (size_t i = 0; i <= LL_LISTS_MAX; i++) {
        const ll_diagnostic_types *list =
            i == 0 ? &ll_common_diagnostics : model->diagnostics[i - 1];
        if (list && index < list->count) {
            return &list->entries[index];
        }
        index -= list ? list->count : 0;
    }
    return NULL;
}
