/* I2C: the direct registers, and the four that lead to FP-RAM. D pp.35, 36. */
#include "models/vpx322x/vpx.h"

#include <inttypes.h>

static bool is_word_port(uint8_t subaddress) {
    return subaddress >= VPX_FPRD && subaddress <= VPX_FPDAT;
}

static uint64_t busy_clocks(const ll_vpx *vpx) {
    const uint64_t clock = ll_chip_clock(ll_vpx_chip(vpx));
    return vpx->port.ready_clock > clock ? vpx->port.ready_clock - clock : 0;
}

static void become_busy(ll_vpx *vpx, unsigned parameter) {
    const ll_chip *chip = ll_vpx_chip(vpx);
    vpx->port.ready_clock =
        ll_chip_clock(chip) + (uint64_t)ll_chip_parameter(chip, parameter) * LL_CLOCKS_PER_US;
    vpx->port.showed_busy = false;
}

/* The rule is to see busy = 0 first, but shipped drivers look only between address and data, and
 * leave the rest to the held clock. So only one that looks and goes on regardless is in error. */
static void wait_until_ready(ll_vpx *vpx, uint8_t subaddress) {
    const uint64_t wait = busy_clocks(vpx);
    if (wait == 0) {
        return;
    }
    ll_chip *chip = ll_vpx_chip(vpx);
    const uint32_t clocks = wait < LL_CLOCK_HZ ? (uint32_t)wait : LL_CLOCK_HZ;
    const uint32_t us = (clocks + LL_CLOCKS_PER_US - 1) / LL_CLOCKS_PER_US;
    ll_chip_stretch(chip, clocks);
    ll_assume(chip, VPX_ASSUMES(FP_TIMING));
    if (vpx->port.showed_busy) {
        ll_diagnose(chip, 1, VPX_DIAGNOSTIC(FP_BUSY_IGNORED),
                    "%02Xh was accessed though 35h had shown the FP busy, so the chip holds SCL "
                    "for %" PRIu32 " us; poll until bit 2 is 0, which can take 20 ms",
                    subaddress, us);
    } else {
        ll_diagnose(chip, 1, VPX_DIAGNOSTIC(FP_BUSY),
                    "%02Xh was accessed while the FP was busy, so the chip holds SCL for %" PRIu32
                    " us; poll 35h until bit 2 is 0, above all after a write to FP 20h",
                    subaddress, us);
    }
}

static void drop_half_word(ll_vpx *vpx) {
    ll_vpx_port *port = &vpx->port;
    if (port->subaddress != 0 && port->is_written) {
        ll_diagnose(ll_vpx_chip(vpx), 1, VPX_DIAGNOSTIC(FP_HALF_WORD),
                    "%02Xh got the byte %02Xh alone, which is dropped; send two bytes in one "
                    "transfer, the high one first",
                    port->subaddress, port->word >> 8);
    }
    port->subaddress = 0;
}

void ll_vpx_select(ll_vpx *vpx, uint8_t subaddress) {
    drop_half_word(vpx);
    if (is_word_port(subaddress)) {
        wait_until_ready(vpx, subaddress);
    }
}

/* Returns whether this byte is the first of its word. */
static bool begins_word(ll_vpx *vpx, uint8_t subaddress, bool is_written) {
    ll_vpx_port *port = &vpx->port;
    if (port->subaddress == subaddress && port->is_written == is_written) {
        port->subaddress = 0;
        return false;
    }
    ll_vpx_select(vpx, subaddress);
    port->subaddress = subaddress;
    port->is_written = is_written;
    return true;
}

static void end_request(ll_vpx *vpx, ll_field_id request, uint8_t subaddress, unsigned address) {
    if (!ll_is_set(&vpx->direct, request)) {
        ll_assume(ll_vpx_chip(vpx), VPX_ASSUMES(FP_TIMING));
        ll_diagnose(ll_vpx_chip(vpx), 1, VPX_DIAGNOSTIC(FP_NO_ADDRESS),
                    "38h was %s without a new address, so FP %02Xh is used; write the address to "
                    "%02Xh before each word",
                    subaddress == VPX_FPWR ? "written" : "read", address, subaddress);
    }
    ll_set(&vpx->direct, request, 0);
}

static void take_word(ll_vpx *vpx, uint8_t subaddress, uint16_t word) {
    ll_vpx_port *port = &vpx->port;
    become_busy(vpx, VPX_PARAMETER_FP_WORD_US);
    if (subaddress == VPX_FPRD) {
        port->read_address = word;
        ll_set(&vpx->direct, VPX_READ_REQUEST, 1);
    } else if (subaddress == VPX_FPWR) {
        port->write_address = word;
        ll_set(&vpx->direct, VPX_WRITE_REQUEST, 1);
    } else {
        end_request(vpx, VPX_WRITE_REQUEST, VPX_FPWR, port->write_address);
        if (ll_vpx_write_word(vpx, port->write_address, word & ((1U << VPX_FP_BITS) - 1))) {
            become_busy(vpx, LL_PARAMETER_STRETCH_US);
            port->standard_clock = port->ready_clock;
        }
    }
}

/* The two resets in AAh. */
static void serve_resets(ll_vpx *vpx) {
    if (ll_is_set(&vpx->direct, VPX_I2C_RESET)) {
        vpx->port.read_address = vpx->port.write_address = 0;
        ll_set(&vpx->direct, VPX_READ_REQUEST, 0);
        ll_set(&vpx->direct, VPX_WRITE_REQUEST, 0);
        ll_set(&vpx->direct, VPX_I2C_RESET, 0);
    }
    if (ll_is_set(&vpx->direct, VPX_SLOWPOW)) {
        ll_registers_reset_range(&vpx->direct, VPX_SOFT_COUNT, VPX_OUT_MODE);
    }
}

void ll_vpx_write(ll_vpx *vpx, uint8_t subaddress, uint8_t value) {
    if (!ll_registers_write(&vpx->direct, subaddress, value)) {
        return;
    }
    if (!is_word_port(subaddress)) {
        serve_resets(vpx);
        ll_vpx_refresh(vpx);
    } else if (begins_word(vpx, subaddress, true)) {
        vpx->port.word = (uint16_t)(value << 8);
    } else {
        take_word(vpx, subaddress, vpx->port.word | value);
    }
}

uint8_t ll_vpx_peek(const ll_vpx *vpx, uint8_t subaddress) {
    const ll_vpx_port *port = &vpx->port;
    if (subaddress == VPX_FPDAT) {
        const bool is_half_read = port->subaddress == VPX_FPDAT && !port->is_written;
        return (uint8_t)(is_half_read ? port->word
                                      : ll_vpx_peek_word(vpx, port->read_address) >> 8);
    }
    const bool shows_busy = subaddress == VPX_FPSTA && busy_clocks(vpx) != 0;
    return (uint8_t)(ll_vpx_live_register(vpx, subaddress) |
                     (shows_busy ? ll_field_mask(VPX_FP_BUSY) : 0));
}

uint8_t ll_vpx_read(ll_vpx *vpx, uint8_t subaddress) {
    ll_vpx_port *port = &vpx->port;
    const uint8_t value = ll_vpx_peek(vpx, subaddress);
    ll_registers_read(&vpx->direct, subaddress, value);
    if (subaddress == VPX_FPSTA) {
        port->showed_busy = ll_field_of(value, VPX_FP_BUSY) != 0;
    } else if (subaddress == VPX_FPDAT && begins_word(vpx, subaddress, false)) {
        end_request(vpx, VPX_READ_REQUEST, VPX_FPRD, port->read_address);
        port->word = ll_vpx_peek_word(vpx, port->read_address);
        ll_registers_read(&vpx->fp, port->read_address, port->word);
    }
    return value;
}

static ll_result poll_until_ready(ll_chip *chip) {
    enum { PAUSE_CLOCKS = 1000 * LL_CLOCKS_PER_US, POLLS_MAX = 1100 }; /* the longest parameter */
    for (unsigned poll = 0; poll < POLLS_MAX; poll++) {
        uint16_t status = 0;
        const ll_result result = ll_direct_access(chip, VPX_FPSTA, LL_I2C_READ, &status);
        if (result != LL_OK || ll_field_of(status, VPX_FP_BUSY) == 0) {
            return result;
        }
        ll_board_run(ll_chip_board(chip), PAUSE_CLOCKS);
    }
    return LL_TIMED_OUT;
}

static ll_result transfer_word(ll_chip *chip, uint8_t subaddress, ll_direction direction,
                               uint16_t *word) {
    ll_board *board = ll_chip_board(chip);
    uint8_t bytes[2] = {(uint8_t)(*word >> 8), (uint8_t)*word};
    ll_result result = poll_until_ready(chip);
    if (result == LL_OK) {
        result = direction == LL_I2C_WRITE
                     ? ll_i2c_write(board, ll_chip_address(chip), subaddress, bytes, sizeof bytes)
                     : ll_i2c_read(board, ll_chip_address(chip), subaddress, bytes, sizeof bytes);
    }
    *word = (uint16_t)(bytes[0] << 8 | bytes[1]);
    return result;
}

ll_result ll_vpx_access_word(ll_chip *chip, unsigned address, ll_direction direction,
                             uint16_t *value) {
    uint16_t word = (uint16_t)address;
    const ll_result result =
        transfer_word(chip, direction == LL_I2C_WRITE ? VPX_FPWR : VPX_FPRD, LL_I2C_WRITE, &word);
    return result == LL_OK ? transfer_word(chip, VPX_FPDAT, direction, value) : result;
}

void ll_vpx_port_state(ll_state *state, ll_vpx_port *port) {
    ll_state_enter(state, "port", 0);
    LL_STATE(state, "read_address", port->read_address);
    LL_STATE(state, "write_address", port->write_address);
    LL_STATE(state, "word", port->word);
    LL_STATE(state, "subaddress", port->subaddress);
    LL_STATE_BOOL(state, "is_written", port->is_written);
    LL_STATE_BOOL(state, "showed_busy", port->showed_busy);
    LL_STATE_CLOCK(state, "ready_clock", port->ready_clock);
    LL_STATE_CLOCK(state, "standard_clock", port->standard_clock);
    ll_state_leave(state);
}
