/* The paths that a trapped program sees otherwise: the two nodes, their places in /sys, and the
 * listing of /dev. All but the nodes have stand-ins in a temporary folder. */
#ifndef BRIDGES_I2C_DEV_TRAP_TREE_H
#define BRIDGES_I2C_DEV_TRAP_TREE_H

#include "frontend/base/error.h"

#include <limits.h>
#include <sys/stat.h>
#include <sys/types.h>

typedef enum node_kind { NODE_I2C, NODE_GPIO, NODE_KINDS } node_kind;

typedef struct device_tree {
    char *root;
    unsigned numbers[NODE_KINDS];
    char nodes[NODE_KINDS][32]; /* "/dev/i2c-1" */
    bool has_listed_dev;
} device_tree;

/* A negative `gpiochip` takes the first number that the machine does not use. */
bool tree_open(device_tree *self, unsigned bus, int gpiochip, io_error *error);
void tree_close(device_tree *self);

typedef struct tree_entry {
    enum { ENTRY_REAL, ENTRY_NODE, ENTRY_STAND_IN } kind;
    node_kind node;
    char stand_in[PATH_MAX];
} tree_entry;

/* What a path of that process leads to. */
void tree_find(device_tree *self, pid_t pid, const char *path, bool to_open, tree_entry *entry);

void tree_describe_node(const device_tree *self, node_kind node, struct stat *status);

#endif
