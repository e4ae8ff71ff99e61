/* One stream for all that happens on a board, with the board's time in front of each line. */
#ifndef BRIDGES_KERNEL_TIMELINE_H
#define BRIDGES_KERNEL_TIMELINE_H

#include <linelock/linelock.h>

#include <stdio.h>

typedef struct timeline {
    FILE *to;
    const ll_board *board; /* while this is NULL, lines pass unchanged */
    bool is_in_line;
} timeline;

/* The caller closes it. NULL when out of memory. */
FILE *timeline_open(timeline *self);

#endif
