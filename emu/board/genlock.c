#include "emu/board/genlock.h"

#include "emu/board/planes.h"

enum { START_CLOCK = 512, WORD_BITS = 23, RTC_UNIT_CLOCKS = 4 };

typedef struct serial {
    uint8_t *plane;
    ll_pins pin;
    int32_t clocks, at;
} serial;

static void send(serial *out, bool level, int32_t clocks) {
    if (level) {
        ll_plane_raise(out->plane, out->clocks, out->at, out->at + clocks, out->pin);
    }
    out->at += clocks;
}

/* The upper `bits` of the subcarrier's phase step, highest first. */
static void send_word(serial *out, const ll_line_status *now, int32_t bits, int32_t bit_clocks) {
    const uint32_t word = (now->subcarrier_step + (1U << (31 - WORD_BITS))) >> (32 - WORD_BITS);
    for (int32_t bit = WORD_BITS - 1; bit >= WORD_BITS - bits; bit--) {
        send(out, (word >> bit & 1U) != 0, bit_clocks);
    }
}

void ll_draw_glco(const ll_line_status *now, ll_genlock genlock, uint8_t *plane) {
    serial out = {plane, genlock.pin, now->clocks, 0};
    send(&out, true, START_CLOCK);
    send(&out, false, 1);
    send_word(&out, now, WORD_BITS, 1);
    send(&out, true, 7);
    send(&out, !genlock.resets, 1);
    send(&out, true, now->clocks);
}

void ll_draw_rtc(const ll_line_status *now, ll_genlock genlock, uint8_t *plane) {
    serial out = {plane, genlock.pin, now->clocks, 0};
    send(&out, true, START_CLOCK);
    send(&out, false, 2 * RTC_UNIT_CLOCKS);
    send(&out, true, 16 * RTC_UNIT_CLOCKS);
    send_word(&out, now, WORD_BITS - 1, 2 * RTC_UNIT_CLOCKS);
    send(&out, true, 5 * RTC_UNIT_CLOCKS);
    send(&out, genlock.pal_switch, RTC_UNIT_CLOCKS);
    send(&out, !genlock.resets, RTC_UNIT_CLOCKS);
}
