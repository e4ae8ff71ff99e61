/* Runs a program with the board behind /dev/i2c-N and /dev/gpiochipN.
 *
 *   the program -> trap/ (seccomp), or else preloaded.c (libumockdev)
 *               -> calls.c -> master.c (I2C and SMBus), or gpiochip.c -> the live board */
#ifndef BRIDGES_I2C_DEV_EXEC_H
#define BRIDGES_I2C_DEV_EXEC_H

#include "frontend/bridges/live/live.h"

enum { GPIOCHIP_FIRST_FREE = -1 };

typedef struct exec_plan {
    const char *const *words;
    unsigned bus;
    int gpiochip;
    uint8_t claimed_address; /* as if by a kernel driver; 0 for none */
    bool only_preloads;
    bool output_to_messages;
} exec_plan;

/* Gives the program's status as a shell would; or, if it did not start, sets `error` and gives a
 * status negated. Signals that end a program are passed on to it from now on. */
int exec_run(live *board, const exec_plan *plan, io_error *error);

#endif
