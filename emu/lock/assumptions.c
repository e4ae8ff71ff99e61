/* What is assumed about lock, for every chip: no manual describes it. */
#include "emu/board/messages.h"

enum {
    LOCK_TIMES,
    FREE_RUN,
    WRONG_STANDARD,
    UNSTEADY,
    COMPOSITE_LOCK,
    COMPOSITE_LEVELS,
    COMPOSITE_FILTERS,
    COMPOSITE_COLOUR,
    COMPOSITE_MISMATCH,
    COMPOSITE_TAPE,
    COPY_PROTECTION,
};

static const ll_assumption entries[] = {
    [LOCK_TIMES] =
        {"lock-times",
         "A clean signal gives horizontal lock, then vertical and colour lock, after the delays in "
         "the parameters; unless they are set, the last two come together. Meanwhile lines are "
         "stretched or cut by up to 64 clocks and fields end 24 lines early. A fresh chip is in "
         "NTSC."},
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
    [COMPOSITE_LOCK] =
        {"composite-lock",
         "Composite video gives horizontal lock after 40 line syncs, 2.8 to 7 us wide and within 3 "
         "% "
         "of a standard rate, and loses it after 32 are missed. A step of up to 10 us is followed "
         "on its second line. Vertical lock takes three vertical syncs in their "
         "places (one with fast lock). A field of a new length is corrected one field later. "
         "The weak-signal flag is set below about 23 dB."},
    [COMPOSITE_LEVELS] =
        {"composite-levels",
         "The clamp follows the back porch, and the gain control brings sync to its standard "
         "height from any level. Fixed gain suits 32768 sample steps to the volt. The converter "
         "holds -320 to 955 mV; reaching the top sets the peak-white flag, and peak limiting "
         "then cuts the gain by up to 6 dB."},
    [COMPOSITE_FILTERS] =
        {"composite-filters",
         "The filters follow the manual's curves or widths, but are not the maker's. The comb "
         "weighs "
         "three lines 1:2:1 in NTSC and five 1:2:2:2:1 in PAL. When adaptive, it leaves the edges "
         "of "
         "colours alone and narrows on texture. NTSC-4.43 and SECAM always use a trap. Without "
         "colour lock nothing is taken out of luma. No filter delays the picture."},
    [COMPOSITE_COLOUR] =
        {"composite-colour",
         "The colour system is told from the frequency and the line-to-line phase of the back "
         "porch, and colour lock takes 128 lines of it, within colour-range-ppm of the crystal. A "
         "subcarrier that is out by just as "
         "much as the line rate is put down to the stated sample rate, and followed. SECAM counts "
         "as locked and alternating. "
         "With no colour, the line count chooses PAL or NTSC. Colour gain brings the burst to "
         "its standard height, within -12 to +24 dB."},
    [COMPOSITE_MISMATCH] =
        {"composite-mismatch",
         "Composite video whose standard is shut out gives no colour lock, and its subcarrier "
         "stays in luma. With the wrong line count it still gives horizontal lock, "
         "but no vertical lock, and the picture rolls."},
    [COMPOSITE_TAPE] =
        {"composite-tape",
         "Syncs that wander by about a clock more than noise explains mark composite video as a "
         "tape for four fields, and a wrong line count does for a frame. VCR mode starts each "
         "line at its own sync and turns the comb off; TV mode averages over 16 lines."},
    [COPY_PROTECTION] =
        {"copy-protection",
         "AGC pulses are found in a frame that has false syncs on four lines of its vertical "
         "intervals. "
         "Colour stripes are found in one that has eight runs of two or four bursts whose first "
         "part is turned over. Neither disturbs the picture."},
};

const ll_assumptions ll_lock_assumptions = {entries, LL_COUNT(entries)};

static void record_decoder_assumptions(const ll_input_stage *input_stage, ll_chip *chip) {
    const ll_line_status *now = &input_stage->now;
    for (size_t i = COMPOSITE_LOCK; i <= COMPOSITE_COLOUR; i++) {
        ll_assume(chip, &entries[i]);
    }
    if (now->horizontal_lock && ll_decoder_standard(&input_stage->decoder) != now->standard) {
        ll_assume(chip, &entries[COMPOSITE_MISMATCH]);
    }
    if (now->protection.agc_pulses || now->protection.stripe_lines != 0) {
        ll_assume(chip, &entries[COPY_PROTECTION]);
    }
    if (now->is_unsteady || now->is_vcr) {
        ll_assume(chip, &entries[COMPOSITE_TAPE]);
    }
}

void ll_input_stage_record_assumptions(const ll_input_stage *input_stage, ll_chip *chip) {
    const ll_line_status *now = &input_stage->now;
    if (input_stage->decoding && now->has_signal) {
        record_decoder_assumptions(input_stage, chip);
        return;
    }
    const ll_signal *signal = &input_stage->sources[input_stage->connector].signal;
    ll_assume(chip, &entries[now->has_signal ? LOCK_TIMES : FREE_RUN]);
    if (now->has_signal && (input_stage->config.candidates >> signal->standard & 1U) == 0) {
        ll_assume(chip, &entries[WRONG_STANDARD]);
    }
    if (now->is_unsteady) {
        ll_assume(chip, &entries[UNSTEADY]);
    }
}
