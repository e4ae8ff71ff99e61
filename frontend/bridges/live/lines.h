/* The chip's reset, power-down and interrupt pins, as the lines of a GPIO controller. A line has
 * the pin's own level, so 0 resets. Call everything here with the board locked. */
#ifndef BRIDGES_LIVE_LINES_H
#define BRIDGES_LIVE_LINES_H

#include "frontend/bridges/live/live.h"

typedef enum gpio_line { GPIO_RESET, GPIO_POWER_DOWN, GPIO_INTERRUPT, GPIO_LINES } gpio_line;

extern const char *const gpio_line_names[GPIO_LINES];

typedef void gpio_edge_fn(void *user, bool rises, uint64_t clock);

typedef struct gpio_lines {
    live *board;
    bool pulls_down; /* the interrupt line while the chip floats it; otherwise it is pulled up */
    gpio_edge_fn *on_edge;
    void *user;
    bool last_level;
} gpio_lines;

/* The board pulls reset and power-down up, so letting go of one is the same as driving it high. */
void gpio_lines_drive(const gpio_lines *self, gpio_line line, bool level);
bool gpio_lines_level(const gpio_lines *self, gpio_line line);

/* Reports each edge of the interrupt line, however short the pulse. That costs a look at every
 * clock, so stop it with NULL. False if the chip has too many outputs already. */
bool gpio_lines_watch(gpio_lines *self, gpio_edge_fn *on_edge, void *user);

#endif
