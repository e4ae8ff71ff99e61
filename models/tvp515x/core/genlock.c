/* The subcarrier's frequency as a serial word, once a line: SLES209E figures 3-9 and 3-10. */
#include "emu/board/planes.h"
#include "models/tvp515x/core/sync.h"

enum { START_CLOCK = 512, WORD_BITS = 23, RTC_UNIT_CLOCKS = 4 };

typedef struct serial {
    uint8_t *plane;
    int32_t clocks, at;
} serial;

static void send(serial *out, bool level, int32_t clocks) {
    if (level) {
        ll_plane_raise(out->plane, out->clocks, out->at, out->at + clocks, LL_PIN_FID);
    }
    out->at += clocks;
}

static void send_word(serial *out, uint32_t word, int32_t bits, int32_t bit_clocks) {
    for (int32_t bit = WORD_BITS - 1; bit >= WORD_BITS - bits; bit--) {
        send(out, (word >> bit & 1U) != 0, bit_clocks);
    }
}

void ll_tvp_draw_genlock(const ll_tvp_core *core, uint8_t *plane) {
    const ll_line_status *now = &core->channel->input_stage.now;
    const uint32_t word = (now->subcarrier_step + (1U << (31 - WORD_BITS))) >> (32 - WORD_BITS);
    serial out = {plane, now->clocks, 0};
    send(&out, true, START_CLOCK);
    if ((ll_get(&core->registers, TVP_GENLOCK_MODE) & 1U) == 0) {
        send(&out, false, 1);
        send_word(&out, word, WORD_BITS, 1);
        send(&out, true, 7);
        send(&out, !core->sends_reset, 1);
        send(&out, true, now->clocks);
        return;
    }
    send(&out, false, 2 * RTC_UNIT_CLOCKS);
    send(&out, true, 16 * RTC_UNIT_CLOCKS);
    send_word(&out, word, WORD_BITS - 1, 2 * RTC_UNIT_CLOCKS);
    send(&out, true, 5 * RTC_UNIT_CLOCKS);
    send(&out, !now->pal_inverted, RTC_UNIT_CLOCKS);
    send(&out, !core->sends_reset, RTC_UNIT_CLOCKS);
}
