/* The microcontroller that the kits share: its time, interrupts, pins, I2C master and serial port.
 *
 * Vendors' interfaces have no handle for the machine itself, so its state is global.
 *
 * The firmware's own instructions take no time. Time passes in the kit's calls, and that is where
 * interrupts are taken. The board lags behind until something looks at it, so a loop on the tick
 * count is cheap. */
#ifndef FIRMWARE_MCU_H
#define FIRMWARE_MCU_H

#include <linelock/mcu.h>

#define MCU_NEVER UINT64_MAX
#define MCU_CLOCKS_PER_MS (UINT64_C(1000) * LL_CLOCKS_PER_US)
#define MCU_PRINTF(format_at, first_at) __attribute__((format(printf, format_at, first_at)))
#define MCU_COUNT(array) (sizeof(array) / sizeof *(array))

#pragma GCC visibility push(hidden)

static inline uint64_t mcu_least(uint64_t a, uint64_t b) {
    return a < b ? a : b;
}

/* ---- life.c ---- */

typedef struct mcu_machine {
    ll_rig *rig;
    ll_board *board;
    ll_chip *chip;
    unsigned channel;
    uint64_t call_clocks, limit_clock;
    bool limit_is_planned; /* by --run-seconds */
    bool has_ended;
    uint64_t loop_clock; /* when Arduino's loop() last returned; 0 if it never has */
    const char *stage;   /* "setup()" or "loop()", or NULL */
} mcu_machine;

/* Opens the rig, the first time. */
mcu_machine *mcu(void);
/* Tells of a mistake that the vendor's call passes over in silence. Each format is printed once. */
void mcu_note(const char *format, ...) MCU_PRINTF(1, 2);
_Noreturn void mcu_fail(int status, const char *format, ...) MCU_PRINTF(2, 3);
_Noreturn void mcu_reach_limit(void);
/* Zeroed memory; it ends the program if there is none. */
void *mcu_alloc(size_t count, size_t bytes);

/* ---- time.c ---- */

typedef struct mcu_interrupt {
    void (*handler)(void *user); /* NULL only wakes the processor */
    void *user;
    bool is_pending, is_masked, is_listed;
    uint64_t due_clock, period_clocks; /* as a timer; 0 for none */
    struct mcu_interrupt *next;
} mcu_interrupt;

/* Where a kit joins in. Each may be NULL. */
typedef struct mcu_hooks {
    void (*settle)(void);           /* acts on what the firmware wrote to registers */
    uint64_t (*quiet_clocks)(void); /* how far the board may run before `settle` is due again */
    bool (*switch_task)(void);      /* after interrupts; true if another task ran */
    void (*explain)(FILE *to);      /* adds lines to the reason at the limit */
} mcu_hooks;

extern mcu_hooks mcu_kit;

uint64_t mcu_now(void);
/* Begins a call of the kit: it takes a little time, and gives the time after that. */
uint64_t mcu_call(void);
void mcu_wait(uint64_t clocks);
void mcu_wait_until(uint64_t clock);
/* The same, but an interrupt ends it. */
void mcu_sleep_until(uint64_t clock);
/* Ends a sleep, as a change in a register that the firmware may be polling must. */
void mcu_wake(void);
/* Brings the board up to the present, for a caller that will look at it or change it. */
void mcu_sync(void);
/* How often time has been asked to pass. A loop that calls nothing leaves it as it is. */
uint64_t mcu_activity(void);

void mcu_raise(mcu_interrupt *interrupt);
void mcu_set_timer(mcu_interrupt *interrupt, uint64_t due_clock, uint64_t period_clocks);
/* Before its memory goes. */
void mcu_forget(mcu_interrupt *interrupt);
/* Gives the state before. */
bool mcu_enable_interrupts(bool enabled);
bool mcu_in_interrupt(void);

/* ---- wiring.c ---- */

enum { MCU_PINS = 256, MCU_PORT_PINS = 16, MCU_NO_PIN = -1 };

void mcu_read_wiring(const mcu_machine *machine);
/* The chip's pin at one of the firmware's, or 0. */
ll_pins mcu_wire_at(int pin);
/* The firmware's pin at one of the chip's, or MCU_NO_PIN. */
int mcu_pin_of(ll_pins wire);

/* ---- pins.c. A number that is no pin is ignored, and reads low. ---- */

typedef enum mcu_mode { MCU_INPUT, MCU_OUTPUT, MCU_OPEN_DRAIN, MCU_PERIPHERAL } mcu_mode;
typedef enum mcu_pull { MCU_NO_PULL, MCU_PULL_UP, MCU_PULL_DOWN } mcu_pull;
/* What raises a pin's interrupt. */
enum { MCU_LOW = 1, MCU_HIGH = 2, MCU_FALL = 4, MCU_RISE = 8 };

typedef struct mcu_pin {
    mcu_mode mode;
    mcu_pull pull;
    bool latch;        /* the level that it drives as an output */
    bool level;        /* when last watched */
    unsigned triggers; /* set by mcu_watch_pin() */
    unsigned events;   /* the triggers that have happened; the handler clears them */
    mcu_interrupt *interrupt;
} mcu_pin;

/* Change `mode`, `pull` or `latch`, then call mcu_drive_pins(). */
mcu_pin *mcu_pin_at(int pin);
void mcu_drive_pins(void);
/* These two are whole calls of the kit, and take its time. */
void mcu_write_pin(int pin, bool level);
bool mcu_read_pin(int pin);
bool mcu_pin_level(int pin);
void mcu_watch_pin(int pin, unsigned triggers, mcu_interrupt *interrupt);
/* Raises the watched pins' interrupts. Gives the clocks for which none can change, or MCU_NEVER. */
uint64_t mcu_sample_pins(void);
void mcu_explain_pins(FILE *to);

/* ---- i2c.c ---- */

typedef enum mcu_i2c_result {
    MCU_I2C_OK,
    MCU_I2C_NACK_ADDRESS,
    MCU_I2C_NACK_DATA,
    MCU_I2C_TIMED_OUT,
    MCU_I2C_STUCK, /* a line was low, so there was no START */
} mcu_i2c_result;

/* One call's use of the bus. After a failure, the steps that follow do nothing. */
typedef struct mcu_i2c {
    uint32_t rate_hz;        /* 0 for 100 kHz */
    uint64_t timeout_clocks; /* of the whole call; 0 for none */
    uint64_t stretch_clocks; /* the longest stretch that is waited for; 0 for any */
    bool is_on_other_pins;   /* nothing answers there */
    bool ignores_nack;

    mcu_i2c_result result;
    size_t sent; /* acknowledged bytes, without addresses */
    uint64_t deadline_clock;
} mcu_i2c;

/* Gives pins to the controller; MCU_NO_PIN stands for the one that --pin wires to that line. True
 * if
 * --pin puts the chip's SDA or SCL on other pins than these. */
bool mcu_i2c_take_pins(int sda, int scl);
/* `address` has 7 bits; an eighth is lost, as in a bus controller. */
void mcu_i2c_start(mcu_i2c *call, unsigned address, ll_direction direction);
void mcu_i2c_send(mcu_i2c *call, const uint8_t *bytes, size_t count);
void mcu_i2c_receive(mcu_i2c *call, uint8_t *bytes, size_t count, bool acknowledges_last);
/* Sends STOP, if asked to or after a failure. Interrupts that came meanwhile are taken. */
mcu_i2c_result mcu_i2c_end(mcu_i2c *call, bool stops);
/* All those steps, as ll_i2c_transfer() makes them. */
mcu_i2c_result mcu_i2c_transfer(mcu_i2c *call, unsigned address, const uint8_t *out,
                                size_t out_count, uint8_t *in, size_t in_count);
/* Whether the last transfers all failed, and were many. */
bool mcu_i2c_is_retrying(void);
void mcu_explain_i2c(FILE *to);

/* ---- serial.c: standard output, and the file of --serial-input ---- */

/* It takes the time of the bytes that do not fit in a buffer of that size. */
void mcu_serial_write(const void *bytes, size_t count, uint32_t baud, size_t buffer_bytes);
void mcu_serial_flush(void);
/* The next byte, or -1. */
int mcu_serial_read(bool takes);

/* ---- spin.c ---- */

void mcu_watch_for_spins(bool watches);
void mcu_explain_spin(FILE *to);

#pragma GCC visibility pop

#endif
