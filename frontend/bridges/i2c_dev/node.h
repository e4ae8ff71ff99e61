/* /dev/i2c-N and its place in /sys, as seen by programs under libumockdev's preload library. A
 * thread of libumockdev's answers their calls. */
#ifndef BRIDGES_I2C_DEV_NODE_H
#define BRIDGES_I2C_DEV_NODE_H

#include "frontend/base/error.h"
#include "frontend/bridges/live/live.h"

typedef struct i2c_node i2c_node;

i2c_node *i2c_node_open(live *board, unsigned bus, io_error *error);

/* The environment for a program that is to see the node; it lasts as long as the node. */
char **i2c_node_environment(const i2c_node *self);

/* Removes the node's files. Once this returns, the board is no longer touched. */
void i2c_node_close(i2c_node *self);

#endif
