/* The GLCO pin: 15h bit 0 chooses between its two serial formats. */
#include "emu/board/genlock.h"

#include "models/tvp515x/core/sync.h"

void ll_tvp_draw_genlock(const ll_tvp_core *core, uint8_t *plane) {
    const ll_line_status *now = &core->channel->input_stage.now;
    const ll_genlock genlock = {LL_PIN_FID, !now->pal_inverted, core->sends_reset};
    if ((ll_get(&core->registers, TVP_GENLOCK_MODE) & 1U) == 0) {
        ll_draw_glco(now, genlock, plane);
    } else {
        ll_draw_rtc(now, genlock, plane);
    }
}
