/* The system calls of Linux's i2c-dev, answered from a live board. Each gives what the kernel's
 * would, and a negative error number on failure. */
#ifndef BRIDGES_I2C_DEV_CALLS_H
#define BRIDGES_I2C_DEV_CALLS_H

#include "frontend/bridges/i2c_dev/master.h"

#include <linux/i2c-dev.h>
#include <pthread.h>

enum { I2C_DEV_MAJOR = 89, I2C_MESSAGE_BYTES_MAX = 8192 };
enum { CALLER_BLOCKS_MAX = I2C_RDWR_IOCTL_MAX_MSGS + 2 }; /* that one call follows */

typedef struct caller_memory caller_memory;
struct caller_memory {
    /* What the pointer at `offset` in an earlier result points to, or with no `parent`, the ioctl's
     * argument. NULL if it cannot be read. Changes are copied back when the call completes. */
    uint8_t *(*follow)(caller_memory *self, const uint8_t *parent, size_t offset, size_t bytes);
    unsigned long argument;
};

typedef struct i2c_adapter {
    pthread_mutex_t mutex;
    bus_master master;
    uint8_t claimed_address; /* as if by a kernel driver; 0 for none */
} i2c_adapter;

/* A program may outlive the board. From now on its calls fail with ENODEV. */
void i2c_adapter_unplug(i2c_adapter *self);

typedef struct i2c_call {
    i2c_adapter *adapter;
    smbus_client *client;
    caller_memory *caller; /* of an ioctl */
    uint64_t lead_ns;      /* afterwards: how long to hold the answer back */
} i2c_call;

int i2c_call_control(i2c_call *self, unsigned request);
/* read() or write(). */
int i2c_call_transfer(i2c_call *self, bool is_read, uint8_t *bytes, size_t count);

#endif
