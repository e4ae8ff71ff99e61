/* Finds the byte clock from the times at which the data changes, for a capture that lacks it. */
#ifndef FORMATS_CAPTURE_CLOCK_RECOVERY_H
#define FORMATS_CAPTURE_CLOCK_RECOVERY_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct data_change {
    double time; /* in any unit */
    uint8_t value;
} data_change;

typedef struct recovered_clock {
    double period; /* 0 for none */
    double edge;   /* a time at which a byte begins */
    bool has_begun;
} recovered_clock;

/* From some lines' worth of changes. */
recovered_clock clock_recover(const data_change *changes, size_t count);

/* How many bytes have passed between the last change and one at this time; 0 for the first. The
 * clock follows the changes, as a PLL would. */
uint64_t clock_advance(recovered_clock *clock, double time);

#endif
