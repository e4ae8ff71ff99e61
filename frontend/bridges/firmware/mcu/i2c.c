/* The I2C controller: the rig's master, with a time-out. */
#include "frontend/bridges/firmware/mcu/mcu.h"

#include <inttypes.h>
#include <linelock/probe.h>

#define BUS_LINES (LL_PIN_SCL | LL_PIN_SDA)

enum {
    STANDARD_HZ = 100000,
    SLOWEST_HZ = 1000,
    FASTEST_HZ = 1000000,
    ADDRESS_MASK = 0x7F,
    BITS_A_BYTE = 9,
    RETRIES_FEWEST = 3,
};

static uint32_t rate_in_use_hz;
static bool is_open;      /* between START and STOP */
static bool is_abandoned; /* it timed out in a stretch, and its STOP must wait for that to end */

/* What the reason at the limit is made from. */
static struct {
    uint64_t clock, failures, same_reads; /* the last two in a row */
    mcu_i2c_result result;
    unsigned address, earlier_address; /* as the firmware gave them */
    bool wants_subaddress, has_read, was_on_other_pins;
    uint8_t subaddress, read_subaddress, value;
} last;

bool mcu_i2c_take_pins(int sda, int scl) {
    (void)mcu();
    const int wired_sda = mcu_pin_of(LL_PIN_SDA), wired_scl = mcu_pin_of(LL_PIN_SCL);
    mcu_pin_at(sda != MCU_NO_PIN ? sda : wired_sda)->mode = MCU_PERIPHERAL;
    mcu_pin_at(scl != MCU_NO_PIN ? scl : wired_scl)->mode = MCU_PERIPHERAL;
    mcu_drive_pins();
    return (sda != MCU_NO_PIN && wired_sda != MCU_NO_PIN && sda != wired_sda) ||
           (scl != MCU_NO_PIN && wired_scl != MCU_NO_PIN && scl != wired_scl);
}

/* --bus-rate wins over the firmware's own rate. */
static void set_rate(uint32_t rate_hz) {
    ll_rig *rig = mcu()->rig;
    rate_hz = rate_hz == 0 ? STANDARD_HZ : rate_hz < SLOWEST_HZ ? SLOWEST_HZ : rate_hz;
    rate_hz = (uint32_t)mcu_least(rate_hz, FASTEST_HZ);
    if (rate_hz != rate_in_use_hz && !ll_rig_flag(rig, "bus-rate", 0)) {
        ll_rig_configure_bus(rig, rate_hz, true);
    }
    rate_in_use_hz = rate_hz;
}

static void stop(void) {
    ll_rig_stop(mcu()->rig);
    is_open = is_abandoned = false;
}

static void stop_late(void *user) {
    (void)user;
    if (is_abandoned) {
        mcu_sync();
        stop();
    }
}

/* Whether the call can go on to its next byte or STOP. If a stretch will outlast its time-out, it
 * waits for as long as it may and fails. */
static bool is_in_time(mcu_i2c *call) {
    const mcu_machine *machine = mcu();
    const uint64_t now = mcu_now();
    const uint64_t deadline = call->deadline_clock != 0 ? call->deadline_clock : MCU_NEVER;
    const uint64_t left = deadline > now ? deadline - now : 0;
    const uint64_t allowed = call->stretch_clocks ? mcu_least(left, call->stretch_clocks) : left;
    if (call->result != MCU_I2C_OK) {
        return false;
    }
    if (left > 0 && ll_i2c_stretch_clocks(machine->board) <= allowed) {
        return true;
    }
    ll_rig_run(machine->rig, allowed);
    call->result = MCU_I2C_TIMED_OUT;
    return false;
}

void mcu_i2c_start(mcu_i2c *call, unsigned address, ll_direction direction) {
    const mcu_machine *machine = mcu();
    if (call->deadline_clock == 0) {
        const uint64_t now = is_open && !is_abandoned ? mcu_now() : mcu_call();
        call->deadline_clock = call->timeout_clocks ? now + call->timeout_clocks : MCU_NEVER;
        mcu_sync();
        last.earlier_address = last.address;
        last.address = address;
        last.was_on_other_pins = call->is_on_other_pins;
    }
    if (call->is_on_other_pins && call->result == MCU_I2C_OK) {
        ll_rig_run(machine->rig, (uint64_t)BITS_A_BYTE * LL_CLOCK_HZ / STANDARD_HZ);
        call->result = MCU_I2C_NACK_ADDRESS;
    }
    if (!is_in_time(call)) {
        return;
    }
    if (is_abandoned) {
        stop();
    }
    const ll_pins low = is_open ? 0 : ~ll_next_pins(machine->chip, 1) & BUS_LINES;
    if (low) {
        mcu_note("%s is held low, so the I2C controller cannot start",
                 low & LL_PIN_SDA ? "SDA" : "SCL");
        call->result = MCU_I2C_STUCK;
        return;
    }
    if (!is_open) {
        set_rate(call->rate_hz);
    }
    is_open = true;
    last.wants_subaddress = direction == LL_I2C_WRITE;
    if (!ll_rig_start(machine->rig, (uint8_t)(address & ADDRESS_MASK), direction) &&
        !call->ignores_nack) {
        call->result = MCU_I2C_NACK_ADDRESS;
    }
}

void mcu_i2c_send(mcu_i2c *call, const uint8_t *bytes, size_t count) {
    for (size_t i = 0; i < count && is_in_time(call); i++) {
        last.subaddress = last.wants_subaddress ? bytes[i] : last.subaddress;
        last.wants_subaddress = false;
        if (ll_rig_send(mcu()->rig, bytes[i])) {
            call->sent++;
        } else if (!call->ignores_nack) {
            call->result = MCU_I2C_NACK_DATA;
        }
    }
}

void mcu_i2c_receive(mcu_i2c *call, uint8_t *bytes, size_t count, bool acknowledges_last) {
    for (size_t i = 0; i < count && is_in_time(call); i++) {
        bytes[i] = ll_rig_receive(mcu()->rig, acknowledges_last || i + 1 < count);
        if (!last.has_read) {
            last.same_reads = last.read_subaddress == last.subaddress ? last.same_reads + 1 : 1;
            last.read_subaddress = last.subaddress;
            last.value = bytes[i];
            last.has_read = true;
        }
    }
}

mcu_i2c_result mcu_i2c_end(mcu_i2c *call, bool stops) {
    static mcu_interrupt stretch_ends = {stop_late};
    const bool is_ours = is_open && !call->is_on_other_pins;
    if (is_ours && stops && ll_i2c_stretch_clocks(mcu()->board) > 0) {
        (void)is_in_time(call);
    }
    const uint64_t stretch_clocks = ll_i2c_stretch_clocks(mcu()->board);
    if (is_ours && call->result == MCU_I2C_TIMED_OUT && stretch_clocks > 0) {
        is_abandoned = true;
        mcu_set_timer(&stretch_ends, mcu_now() + stretch_clocks, 0);
    } else if (is_ours && (stops || call->result != MCU_I2C_OK)) {
        stop();
    }
    last.failures = call->result == MCU_I2C_OK ? 0 : last.failures + 1;
    last.result = call->result;
    last.clock = mcu_now();
    last.has_read = false;
    mcu_sync();
    mcu_wait(0);
    return call->result;
}

mcu_i2c_result mcu_i2c_transfer(mcu_i2c *call, unsigned address, const uint8_t *out,
                                size_t out_count, uint8_t *in, size_t in_count) {
    if (out_count > 0 || in_count == 0) {
        mcu_i2c_start(call, address, LL_I2C_WRITE);
        mcu_i2c_send(call, out, out_count);
    }
    if (in_count > 0) {
        mcu_i2c_start(call, address, LL_I2C_READ);
        mcu_i2c_receive(call, in, in_count, false);
    }
    return mcu_i2c_end(call, true);
}

/* ---- At the limit ---- */

static bool is_recent(void) {
    return last.clock > mcu_now() / 2;
}

/* A scan of the bus fails at every address but the chip's, so its failures never last for long. */
bool mcu_i2c_is_retrying(void) {
    static const uint64_t scan_failures = ADDRESS_MASK + 1;
    const bool is_scan = last.address != last.earlier_address && last.failures < scan_failures;
    return is_recent() && last.failures >= RETRIES_FEWEST && !is_scan;
}

static void explain_silence(FILE *to) {
    const ll_chip *chip = mcu()->chip;
    const unsigned own = ll_chip_address(chip);
    const ll_pins low = ~ll_chip_inputs(chip) & (LL_PIN_RESETB | LL_PIN_PDN);
    fprintf(to, "nothing answered at %02Xh. ", last.address & ADDRESS_MASK);
    if (last.was_on_other_pins) {
        fputs("The controller is not on the pins that --pin gives to SDA and SCL.\n", to);
    } else if (last.address == own << 1 || last.address == (own << 1 | 1)) {
        fprintf(to, "%02Xh is the chip's 8-bit address, and this call takes 7 bits: %02Xh.\n",
                last.address, own);
    } else if ((last.address & ADDRESS_MASK & ~1U) == (own << 1 & ADDRESS_MASK)) {
        fprintf(to, "That is the chip's address, %02Xh, shifted once too often.\n", own);
    } else if (last.address == own >> 1) {
        fprintf(to, "%02Xh is the chip's 7-bit address, and this call takes 8 bits: %02Xh.\n", own,
                own << 1);
    } else if (last.address != own) {
        fprintf(to, "The chip is at %02Xh; --address moves it.\n", own);
    } else if (low) {
        fprintf(to, "Its %s pin is low.\n",
                ll_model_pin_name(ll_chip_model(chip),
                                  low & LL_PIN_RESETB ? LL_PIN_RESETB : LL_PIN_PDN));
    } else {
        fputs("That is the chip's address.\n", to);
    }
}

void mcu_explain_i2c(FILE *to) {
    static const char *const failures[] = {
        [MCU_I2C_NACK_DATA] = "a byte was not acknowledged",
        [MCU_I2C_TIMED_OUT] = "the time-out passed",
        [MCU_I2C_STUCK] = "SCL or SDA was held low",
    };
    if (last.failures > 0) {
        fprintf(to, "  The last I2C call failed (%" PRIu64 " in a row): ", last.failures);
        if (last.result == MCU_I2C_NACK_ADDRESS) {
            explain_silence(to);
        } else {
            fprintf(to, "%s.\n", failures[last.result]);
        }
    } else if (last.same_reads >= RETRIES_FEWEST && is_recent()) {
        fprintf(to, "  Register %02Xh was read %" PRIu64 " times in a row, and last gave %02Xh.\n",
                last.read_subaddress, last.same_reads, last.value);
    }
    ll_status status = {.size = sizeof status};
    if (ll_channel_status(mcu()->chip, mcu()->channel, &status) == LL_OK &&
        !(status.horizontal_lock && status.vertical_lock)) {
        fprintf(to, "  The chip is not locked%s.\n",
                !status.running      ? ": it is in reset, powered down or not started"
                : !status.has_signal ? ": the connector that it has selected has no signal"
                                     : "");
    }
}
