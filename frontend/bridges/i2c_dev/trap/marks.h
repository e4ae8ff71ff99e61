/* What the filter, the supervisor and preload/shortcut.c agree on. */
#ifndef BRIDGES_I2C_DEV_TRAP_MARKS_H
#define BRIDGES_I2C_DEV_TRAP_MARKS_H

#include <stdbool.h>
#include <string.h>

/* A filter sees only a call's numbers. So our descriptors come from a range of their own, below
 * select()'s limit, and reads and writes of all others cost nothing. */
enum { TRAP_FIRST_FD = 960, TRAP_LAST_FD = 1023 };

/* None of the trapped calls has a sixth argument. One of these there decides for the filter. */
enum { TRAP_MARK_PASS = 0x6C6C7061, TRAP_MARK_CATCH = 0x6C6C6361 };

static inline bool trap_path_may_be_ours(const char *path) {
    return strstr(path, "i2c") || strstr(path, "gpio") || strcmp(path, "/dev") == 0 ||
           strcmp(path, "/dev/") == 0 || strstr(path, "/sys/dev/char/");
}

#endif
