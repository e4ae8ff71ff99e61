#include "models/dialects.h"

#include "emu/support/support.h"

static const ll_dialect *const dialects[] = {
    &ll_tvp5150_dialect, &ll_tvp5154_dialect, &ll_tvp5031_dialect,
    &ll_vpx322x_dialect, &ll_adv7180_dialect,
};

const ll_dialect *ll_dialect_at(size_t index) {
    return index < LL_COUNT(dialects) ? dialects[index] : NULL;
}
