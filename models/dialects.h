/* The stream dialects. Each is written from the manuals, apart from the model that sends it, so
 * that the one checks the other. */
#ifndef LL_DIALECTS_H
#define LL_DIALECTS_H

#include "emu/bt656/dialect.h"

extern const ll_dialect ll_tvp5150_dialect, ll_tvp5154_dialect, ll_tvp5031_dialect,
    ll_vpx322x_dialect, ll_adv7180_dialect;

#endif
