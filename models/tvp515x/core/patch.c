#include "models/tvp515x/core/patch.h"

#include "models/tvp515x/core/messages.h"

#include <string.h>

void ll_tvp_patch_write(ll_tvp_patch *patch, ll_chip *chip, uint8_t byte) {
    if (!patch->is_loaded) {
        memset(patch->bytes, 0, sizeof patch->bytes);
        patch->is_loaded = true;
    }
    if (patch->pointer == 0) {
        ll_diagnose(
            chip, 0, TVP_DIAGNOSTIC(PATCH_NOT_EXECUTED),
            "the code sent to 7Eh is stored and can be read back, but never runs; check its "
            "effects on hardware");
    }
    if (patch->pointer < TVP_PATCH_BYTES) {
        patch->bytes[patch->pointer++] = byte;
    } else if (patch->pointer == TVP_PATCH_BYTES) {
        patch->pointer++;
        ll_diagnose(
            chip, 0, TVP_DIAGNOSTIC(PATCH_TOO_LONG),
            "the download is longer than %d bytes, and the rest is dropped; check its length",
            TVP_PATCH_BYTES);
    }
}

uint8_t ll_tvp_patch_peek(const ll_tvp_patch *patch) {
    return patch->is_loaded && patch->pointer < TVP_PATCH_BYTES ? patch->bytes[patch->pointer] : 0;
}

void ll_tvp_patch_advance(ll_tvp_patch *patch) {
    if (patch->pointer < TVP_PATCH_BYTES) {
        patch->pointer++;
    }
}

void ll_tvp_patch_state(ll_state *state, ll_tvp_patch *patch) {
    ll_state_enter(state, "patch", 0);
    LL_STATE(state, "pointer", patch->pointer);
    if (ll_state_optional(state, "is_loaded", &patch->is_loaded)) {
        LL_STATE_ARRAY(state, "bytes", patch->bytes);
    }
    ll_state_leave(state);
}
