/* What ll_wires_sense() remembers of a chip's wires. Its times count its own calls. */
#ifndef LL_WIRES_H
#define LL_WIRES_H

#include <linelock/wires.h>

typedef enum ll_stretch_stage {
    LL_STRETCH_NONE,
    LL_STRETCH_HELD,     /* the chip holds SCL */
    LL_STRETCH_DOUBTFUL, /* SDA rose meanwhile, and the next pulse of SCL will tell why */
    LL_STRETCH_PASSED,   /* the transfer goes on, and should end after a whole byte */
} ll_stretch_stage;

typedef struct ll_wires {
    uint64_t clocks;
    ll_pins levels; /* on the last call */
    bool is_powered;

    uint64_t scl_rise_clock, scl_high_clocks; /* of the last pulse */
    ll_stretch_stage stage;
    uint64_t stage_clock;
    unsigned sda_edges; /* that the master made while SCL was held */
    bool sda_rose;

    uint64_t window_ns; /* when the clock was last timed */
    unsigned wrong_windows;
} ll_wires;

#endif
