/* What the parts of the supervisor share.
 *
 * A descriptor of ours is, in the program, an end of a pipe. So the kernel counts its copies, and
 * tells us when the last is closed. The pipe also catches a write that the filter missed, as one
 * to a copy that dup2() made; each write is a packet there. */
#ifndef BRIDGES_I2C_DEV_TRAP_INTERNAL_H
#define BRIDGES_I2C_DEV_TRAP_INTERNAL_H

#include "frontend/base/memory.h"
#include "frontend/bridges/i2c_dev/gpiochip.h"
#include "frontend/bridges/i2c_dev/trap/supervisor.h"
#include "frontend/bridges/i2c_dev/trap/tree.h"

#include <linux/seccomp.h>

/* In place of a call's result: the kernel is to carry it out. */
#define CALL_GOES_ON INT64_MIN

typedef struct open_file {
    node_kind node;
    gpio_request *request; /* or NULL for the node itself */
    int fd;                /* our end */
    ino_t pipe;
    int flags; /* as F_GETFL gives them */
    smbus_client client;
} open_file;

typedef struct held_answer {
    int64_t due_ns;
    struct seccomp_notif_resp response;
} held_answer;

struct supervisor {
    live *board;
    device_tree tree;
    i2c_adapter adapter;
    gpiochip *gpio;

    int link[2]; /* brings the listener from the new process; when it closes, the thread ends */
    int listener;
    pthread_t thread;
    IO_ARRAY(open_file) files;
    IO_ARRAY(held_answer) held;
    bool has_warned_of_memory;
};

/* A call that waits for our answer. */
typedef struct stopped_call {
    supervisor *trap;
    const trapped_call *type;
    uint64_t id;
    pid_t pid;
    const __u64 *arguments; /* after the folder, if it takes one */
    uint64_t lead_ns;       /* how long to hold the answer back */
} stopped_call;

/* ---- caller.c. Numbers are as a system call gives them: negative for an error. ---- */

bool caller_read(const stopped_call *call, uint64_t address, void *data, size_t bytes);
/* Gives 0. */
int caller_write(const stopped_call *call, uint64_t address, const void *data, size_t bytes);
bool caller_read_path(const stopped_call *call, uint64_t address, char path[PATH_MAX]);

/* Moves one of our descriptors into the caller, and gives its number there: at least `lowest`, if
 * that is not 0, and then in the range that the filter watches. */
int caller_take_fd(const stopped_call *call, int fd, int lowest, bool closes_on_exec);
/* NULL if that descriptor of the caller's is not one of ours. */
open_file *caller_file(const stopped_call *call, int fd);

/* Runs `work` with the memory that an ioctl's argument leads to. */
int caller_lend_memory(const stopped_call *call, int (*work)(caller_memory *memory, void *user),
                       void *user);

/* ---- files.c ---- */

int64_t files_open(const stopped_call *call, node_kind node, int flags);
int64_t files_answer(stopped_call *call);
/* Does the writes that wait in its pipe. */
void files_drain(supervisor *self, open_file *file);
void files_forget(supervisor *self, size_t index);

/* ---- paths.c ---- */

int64_t paths_answer(stopped_call *call, int folder_fd);

#endif
