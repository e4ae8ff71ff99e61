/* What `exec` tells its preload library. */
#ifndef BRIDGES_I2C_DEV_PRELOAD_PRELOAD_H
#define BRIDGES_I2C_DEV_PRELOAD_PRELOAD_H

/* An environment variable: the device and inode numbers of the file that stands for the node, in
 * decimal, and the node's path, with a space after each number. */
#define PRELOAD_NODE_VARIABLE "LINELOCK_I2C_NODE"

#endif
