/* /dev/i2c-N and /dev/gpiochipN for any program, however it was linked. A seccomp filter stops the
 * calls that may concern them, and a thread of ours answers those or lets them go on. */
#ifndef BRIDGES_I2C_DEV_TRAP_SUPERVISOR_H
#define BRIDGES_I2C_DEV_TRAP_SUPERVISOR_H

#include "frontend/bridges/i2c_dev/exec.h"
#include "frontend/bridges/i2c_dev/trap/filter.h"

typedef struct supervisor supervisor;

supervisor *supervisor_open(live *board, const exec_plan *plan, io_error *error);

/* For a new process, as the last step of a program_plan. */
int supervisor_adopt_caller(void *self);

/* Once this returns, the board is no longer touched. If children of the program remain, a process
 * of ours stays behind until they end, since their calls would fail without one. */
void supervisor_close(supervisor *self);

#endif
