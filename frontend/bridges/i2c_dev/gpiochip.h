/* The ioctls of Linux's GPIO character device, in both versions, on the lines of live/lines.h. Each
 * gives what the kernel's would, and a negative error number on failure. */
#ifndef BRIDGES_I2C_DEV_GPIOCHIP_H
#define BRIDGES_I2C_DEV_GPIOCHIP_H

#include "frontend/bridges/i2c_dev/calls.h"

enum { GPIOCHIP_MAJOR = 254 };

typedef struct gpiochip gpiochip;
typedef struct gpio_request gpio_request; /* some lines that a program holds */

gpiochip *gpiochip_new(live *board, unsigned number);
void gpiochip_free(gpiochip *self); /* after its requests */

/* Gives the caller a descriptor that stands for a request, and returns its number there.
 * `event_fd` becomes the place to write the request's events. */
typedef int gpio_opener(void *user, gpio_request *request, int *event_fd);

int gpiochip_control(gpiochip *self, unsigned command, caller_memory *caller, gpio_opener *open,
                     void *user);
int gpio_request_control(gpio_request *self, unsigned command, caller_memory *caller);

/* An output keeps its level, as on most boards. */
void gpio_request_release(gpio_request *self);

#endif
