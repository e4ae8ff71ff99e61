/* The system calls of Linux's i2c-dev, answered from a live board. */
#ifndef BRIDGES_I2C_DEV_CALLS_H
#define BRIDGES_I2C_DEV_CALLS_H

#include "frontend/bridges/live/live.h"

#include <umockdev.h>

/* A handler to attach to the node. g_object_unref() frees it. */
UMockdevIoctlBase *i2c_calls_new(live *board);

/* A program may outlive the board. From now on its calls fail with ENODEV. */
void i2c_calls_unplug(UMockdevIoctlBase *handler);

#endif
