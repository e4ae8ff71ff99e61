/* The kernel developer's loop: build a driver, boot the device-tree board, run a script.
 *
 * guest/prepare.sh makes the guest's files, in memory. QEMU then gets them, and sockets that have
 * no name, so a run leaves nothing behind however it ends. */
#ifndef BRIDGES_KERNEL_LOOP_H
#define BRIDGES_KERNEL_LOOP_H

#include "frontend/bridges/kernel/timeline.h"
#include "frontend/bridges/live/live.h"

enum { STATUS_TIMED_OUT = 124 }; /* as timeout(1) gives it */

typedef enum guest_file { GUEST_KERNEL, GUEST_TREE, GUEST_INITRAMFS, GUEST_FILES } guest_file;

typedef struct kernel_loop {
    const flag_set *arguments; /* with kernel_loop_options, and the script as an operand */
    FILE *output;              /* for the script's */
    bool (*is_interrupted)(void);

    timeline stamps;
    FILE *messages; /* the time line */
    int files[GUEST_FILES];
} kernel_loop;

extern const flag_spec kernel_loop_options[];

/* The first three members must be set. Call kernel_loop_close() whatever the result. */
bool kernel_loop_open(kernel_loop *self, io_error *error);
void kernel_loop_close(kernel_loop *self);

/* Makes the guest for that chip, or does what --get-source asks. */
bool kernel_loop_prepare(const kernel_loop *self, const ll_model *model, uint8_t address,
                         io_error *error);

/* Gives the script's status; or sets `error` and gives a status negated, if QEMU did not start. */
int kernel_loop_run(kernel_loop *self, live *board, io_error *error);

#endif
