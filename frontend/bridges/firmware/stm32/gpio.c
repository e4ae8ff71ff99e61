/* The ports and the external interrupt lines. The registers are the state; the HAL writes them. */
#include "frontend/bridges/firmware/stm32/stm32.h"

#include <string.h>

enum { MODE_BITS = 3, OPEN_DRAIN_SHIFT = 4 };

GPIO_TypeDef ll_stm32_ports[11];

static bool was_touched;

static int first_pin_of(const GPIO_TypeDef *port) {
    return (int)(port - ll_stm32_ports) * MCU_PORT_PINS;
}

static void apply(GPIO_TypeDef *port) {
    static const mcu_mode modes[] = {MCU_INPUT, MCU_OUTPUT, MCU_PERIPHERAL, MCU_INPUT};
    static const mcu_pull pulls[] = {MCU_NO_PULL, MCU_PULL_UP, MCU_PULL_DOWN, MCU_NO_PULL};
    for (int i = 0; i < MCU_PORT_PINS; i++) {
        mcu_pin *pin = mcu_pin_at(first_pin_of(port) + i);
        pin->mode = modes[*port->ll_moder >> 2 * i & MODE_BITS];
        pin->mode = pin->mode == MCU_OUTPUT && port->OTYPER >> i & 1 ? MCU_OPEN_DRAIN : pin->mode;
        pin->pull = pulls[port->PUPDR >> 2 * i & MODE_BITS];
        pin->latch = *port->ll_odr >> i & 1;
    }
}

void stm32_settle_gpio(void) {
    static uint32_t applied[MCU_COUNT(ll_stm32_ports)][4];
    bool has_changed = false;
    for (size_t i = 0; was_touched && i < MCU_COUNT(ll_stm32_ports); i++) {
        GPIO_TypeDef *port = &ll_stm32_ports[i];
        const uint32_t cleared = *port->ll_bsrr >> MCU_PORT_PINS | *port->ll_brr;
        *port->ll_odr = ((*port->ll_odr & ~cleared) | *port->ll_bsrr) & GPIO_PIN_All;
        *port->ll_bsrr = *port->ll_brr = 0;
        const uint32_t now[] = {*port->ll_moder, port->OTYPER, port->PUPDR, *port->ll_odr};
        if (memcmp(now, applied[i], sizeof now) != 0) {
            memcpy(applied[i], now, sizeof now);
            apply(port);
            has_changed = true;
        }
    }
    was_touched = false;
    if (has_changed) {
        mcu_drive_pins();
    }
}

/* In `ODR = IDR`, both calls come before the write. So a write is always the last thing done
 * before the next call, and that is when it is acted on. */
int ll_stm32_touch_gpio(bool reads_pins) {
    stm32_call();
    for (size_t i = 0; reads_pins && i < MCU_COUNT(ll_stm32_ports); i++) {
        uint32_t levels = 0;
        for (int bit = 0; bit < MCU_PORT_PINS; bit++) {
            levels |= (uint32_t)mcu_pin_level((int)i * MCU_PORT_PINS + bit) << bit;
        }
        *ll_stm32_ports[i].ll_idr = levels;
    }
    was_touched = true;
    return 0;
}

static void settle_now(void) {
    was_touched = true;
    stm32_settle_gpio();
}

GPIO_PinState HAL_GPIO_ReadPin(const GPIO_TypeDef *port, uint16_t pins) {
    stm32_start();
    for (int i = 0; i < MCU_PORT_PINS; i++) {
        if (pins >> i & 1 && mcu_read_pin(first_pin_of(port) + i)) {
            return GPIO_PIN_SET;
        }
    }
    return GPIO_PIN_RESET;
}

void HAL_GPIO_WritePin(GPIO_TypeDef *port, uint16_t pins, GPIO_PinState state) {
    stm32_call();
    *(state != GPIO_PIN_RESET ? port->ll_bsrr : port->ll_brr) = pins;
    settle_now();
}

void HAL_GPIO_TogglePin(GPIO_TypeDef *port, uint16_t pins) {
    stm32_call();
    *port->ll_odr ^= pins;
    settle_now();
}

/* ---- External interrupts. Line N listens to pin N of one port. ---- */

typedef struct exti_line {
    mcu_interrupt edge;
    int number;
    const GPIO_TypeDef *port; /* or NULL */
} exti_line;

static exti_line lines[MCU_PORT_PINS];

static mcu_pin *pin_of(const exti_line *line) {
    return mcu_pin_at(line->port ? first_pin_of(line->port) + line->number : MCU_NO_PIN);
}

STM32_CALLBACK(HAL_GPIO_EXTI_Callback, uint16_t, pin)
STM32_CALLBACK(HAL_GPIO_EXTI_Rising_Callback, uint16_t, pin)
STM32_CALLBACK(HAL_GPIO_EXTI_Falling_Callback, uint16_t, pin)

/* Gives the edges that have come on those lines, or else the lines that have had one. */
static uint32_t look_at_lines(uint32_t mask, bool clears, bool wants_edges) {
    uint32_t found = 0;
    for (int i = 0; i < MCU_PORT_PINS; i++) {
        mcu_pin *pin = pin_of(&lines[i]);
        if (mask >> i & 1 && pin->events != 0) {
            found |= wants_edges ? pin->events : 1U << i;
            pin->events = clears ? 0 : pin->events;
        }
    }
    return found;
}

uint32_t ll_stm32_pending_lines(uint32_t mask, bool clears) {
    ll_stm32_idle(false);
    return look_at_lines(mask, clears, false);
}

/* A family has either the first callback or the other two. */
void HAL_GPIO_EXTI_IRQHandler(uint16_t pins) {
    const uint32_t edges = look_at_lines(pins, true, true);
    if (edges != 0) {
        HAL_GPIO_EXTI_Callback(pins);
    }
    if (edges & MCU_RISE) {
        HAL_GPIO_EXTI_Rising_Callback(pins);
    }
    if (edges & MCU_FALL) {
        HAL_GPIO_EXTI_Falling_Callback(pins);
    }
}

static void serve_lines(void *user) {
    (void)user;
    for (int i = 0; i < MCU_PORT_PINS; i++) {
        HAL_GPIO_EXTI_IRQHandler((uint16_t)(1U << i));
    }
}

/* Families group the lines in three ways. The firmware shows which by what it enables. */
static void pass_edge_on(void *user) {
    const int number = ((const exti_line *)user)->number;
    const IRQn_Type own = (IRQn_Type)(EXTI0_IRQn + number);
    const IRQn_Type small = number < 2 ? EXTI0_1_IRQn : number < 4 ? EXTI2_3_IRQn : EXTI4_15_IRQn;
    const IRQn_Type usual = number < 5 ? own : number < 10 ? EXTI9_5_IRQn : EXTI15_10_IRQn;
    stm32_raise(stm32_is_enabled(own)     ? own
                : stm32_is_enabled(small) ? small
                                          : usual,
                serve_lines, NULL);
}

static void listen(exti_line *line, const GPIO_TypeDef *port, int number, unsigned edges) {
    if (line->port && (line->port == port || edges != 0)) {
        mcu_watch_pin(first_pin_of(line->port) + number, 0, NULL);
        line->port = NULL;
    }
    if (edges != 0) {
        line->edge.handler = pass_edge_on;
        line->edge.user = line;
        line->number = number;
        line->port = port;
        mcu_watch_pin(first_pin_of(port) + number, edges, &line->edge);
    }
}

void HAL_GPIO_Init(GPIO_TypeDef *port, const GPIO_InitTypeDef *init) {
    const unsigned edges = (init->Mode & GPIO_MODE_IT_RISING ? MCU_RISE : 0U) |
                           (init->Mode & GPIO_MODE_IT_FALLING ? MCU_FALL : 0U);
    stm32_call();
    for (int i = 0; i < MCU_PORT_PINS; i++) {
        if (init->Pin >> i & 1) {
            const uint32_t pair = (uint32_t)MODE_BITS << 2 * i;
            MODIFY_REG(*port->ll_moder, pair, (init->Mode & MODE_BITS) << 2 * i);
            MODIFY_REG(port->PUPDR, pair, (init->Pull & MODE_BITS) << 2 * i);
            MODIFY_REG(port->OTYPER, 1U << i, (init->Mode >> OPEN_DRAIN_SHIFT & 1) << i);
            settle_now();
            listen(&lines[i], port, i, edges);
        }
    }
}

void HAL_GPIO_DeInit(GPIO_TypeDef *port, uint32_t pins) {
    HAL_GPIO_Init(port, &(GPIO_InitTypeDef){pins});
}
