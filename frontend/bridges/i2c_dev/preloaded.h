/* /dev/i2c-N and its place in /sys, as seen by programs under libumockdev's preload library. This
 * is the way where trap/ is not allowed. A thread of libumockdev's answers their calls. */
#ifndef BRIDGES_I2C_DEV_PRELOADED_H
#define BRIDGES_I2C_DEV_PRELOADED_H

#include "frontend/bridges/i2c_dev/environment.h"
#include "frontend/bridges/i2c_dev/exec.h"

typedef struct preloaded_node preloaded_node;

/* Adds to `variables` what a program needs to see the node. */
preloaded_node *preloaded_node_open(live *board, const exec_plan *plan, environment *variables,
                                    io_error *error);

/* Removes the node's files. Once this returns, the board is no longer touched. */
void preloaded_node_close(preloaded_node *self);

#endif
