/* The public face of each model's scaler calculator. */
#include "emu/board/model.h"

#include <linelock/scaler.h>
#include <stdio.h>

bool ll_model_has_calculator(const ll_model *model) {
    return model && model->ops->calculate;
}

static bool is_understood(const ll_scaler_request *request) {
    return ll_standard_name(request->standard) &&
           (unsigned)request->output <= LL_SCALER_ONE_CLOCK &&
           (unsigned)request->mark <= LL_MARK_PACKET;
}

ll_result ll_scaler_calculate(const ll_model *model, const ll_scaler_request *request,
                              ll_scaler_setup *setup) {
    if (!ll_model_has_calculator(model)) {
        return LL_NOT_FOUND;
    }
    ll_scaler_request asked;
    if (!ll_struct_import(&asked, sizeof asked, request)) {
        return LL_BAD_ARGUMENT;
    }
    ll_scaler_setup ours = {.size = sizeof ours};
    bool is_met = false;
    if (is_understood(&asked)) {
        is_met = model->ops->calculate(&asked, &ours);
    } else {
        (void)snprintf(ours.refusal, sizeof ours.refusal,
                       "the standard, output or mark is unknown");
    }
    return ll_struct_export(setup, &ours, sizeof ours) && is_met ? LL_OK : LL_BAD_ARGUMENT;
}
