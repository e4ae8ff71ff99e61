/* The chip around the four channels. */
#ifndef LL_QUAD_CHIP_H
#define LL_QUAD_CHIP_H

#include "models/tvp515x/tvp5154/channel.h"

#include <linelock/scaler.h>

typedef struct ll_quad {
    ll_quad_channel channels[QUAD_CORES];
    ll_registers selection;   /* only FEh and FFh count */
    bool reported_unselected; /* since the subaddress was last set */
} ll_quad;

/* A bit for each core that FEh or FFh selects. */
static inline unsigned ll_quad_selected(const ll_quad *quad, unsigned address) {
    return quad->selection.active[address];
}

/* These follow ll_model_ops. In access.c and calculator.c. */
ll_result ll_quad_access(ll_chip *chip, unsigned channel, ll_space space, unsigned address,
                         ll_direction direction, uint16_t *value);
bool ll_quad_calculate(const ll_scaler_request *request, ll_scaler_setup *setup);

#endif
