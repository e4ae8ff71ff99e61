/* What is assumed about lock, for every chip: no manual describes it. */
#include "emu/board/notes.h"

enum { LOCK_TIMES, FREE_RUN, WRONG_STANDARD, UNSTEADY };

static const ll_assumption entries[] = {
    [LOCK_TIMES] =
        {"lock-times",
         "A clean signal gives horizontal, vertical and then colour lock after the delays in the "
         "parameters. Meanwhile lines are stretched or cut by up to 64 clocks and fields end 24 "
         "lines early. A fresh chip is in NTSC."},
    [FREE_RUN] =
        {"free-run",
         "With no signal, clock and raster run on in the last standard, the picture is black, and "
         "everything measured reads 0."},
    [WRONG_STANDARD] =
        {"standard-mismatch",
         "A clean signal whose standard is shut out gives no colour lock. If no allowed standard "
         "has its line count there is no lock at all, and a grey picture rolls through the "
         "free-running raster."},
    [UNSTEADY] =
        {"unsteady-input",
         "Timing error or a wrong line count marks the input as a tape for four fields. A "
         "line-locked clock hides the timing error, except in forced TV mode, where lines shift. "
         "Odd fields gain or lose lines at the end of the picture."},
};

const ll_assumptions ll_lock_assumptions = {entries, LL_COUNT(entries)};

void ll_receiver_lean(const ll_receiver *receiver, ll_chip *chip) {
    const ll_reception *now = &receiver->now;
    const ll_signal *signal = &receiver->sources[receiver->connector].signal;
    ll_lean_on(chip, &entries[now->has_signal ? LOCK_TIMES : FREE_RUN]);
    if (now->has_signal && (receiver->tuning.candidates >> signal->standard & 1U) == 0) {
        ll_lean_on(chip, &entries[WRONG_STANDARD]);
    }
    if (now->is_unsteady) {
        ll_lean_on(chip, &entries[UNSTEADY]);
    }
}
