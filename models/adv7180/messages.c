#include "models/adv7180/messages.h"

const ll_assumption ll_adv_assumption_entries[] = {
    [ADV_ASSUMES_RECOMMENDED_WRITES] =
        {"recommended-writes",
         "The manual's scripts write 3Eh, 3Fh and 55h of the hidden space without describing "
         "them. They are stored, reset to 00h and change nothing. The hidden space starts at "
         "40h, as the sub map does, and wins if both are selected."},
    [ADV_ASSUMES_LAST_ADDRESS] =
        {"last-address",
         "The manual says that an invalid subaddress is not acknowledged, but not which are "
         "invalid. Here they are FDh to FFh, in every map. A burst read stays on FCh."},
    [ADV_ASSUMES_WRITE_ONLY] =
        {"write-only-registers",
         "8Fh and B2h, which the manual lists as write-only, read back what was written."},
    [ADV_ASSUMES_SEQUENCER] =
        {"sequencer",
         "The upper bits of a split value act when its lower byte is next written, however late. "
         "They read back at once."},
    [ADV_ASSUMES_POWER_DOWN] =
        {"power-down",
         "In reset, and powered down by the pin or the bit, the chip floats every output and "
         "loses lock. It answers I2C in either power-down, and at once after the RESET pin "
         "rises."},
    [ADV_ASSUMES_STANDARDS] =
        {"standard-selection",
         "AD_RESULT gives the standard in use, so also a forced one, and keeps the last without "
         "a signal. With nothing enabled in 07h the standard is NTSC. In autodetection, PAL M "
         "and NTSC 4.43 take NTSC's pedestal and PAL Nc takes PAL's; forced, PAL 60 and NTSC "
         "4.43 have none."},
    [ADV_ASSUMES_STATUS_BITS] =
        {"status-bits",
         "The lock that SRLS = 0 selects is horizontal and vertical lock together. SECAM counts "
         "as subcarrier lock. Lines are non-standard when they are 0.1 % off or the input is "
         "unsteady, and the subcarrier when it is 200 Hz off. Fields are standard when a frame "
         "has exactly 525 or 625 lines."},
    [ADV_ASSUMES_MACROVISION] =
        {"macrovision-bits",
         "Pseudo syncs and AGC pulses are found together, within a frame. Colour stripes of two "
         "lines are type 2, and of four type 3. The interrupt comes as a selected kind appears."},
    [ADV_ASSUMES_FREE_RUN] =
        {"blue-screen",
         "The free-run screen fills the lines that BT.656-4 has active, until horizontal and "
         "vertical lock both hold; CIL and COL do not delay it. It ignores the picture controls "
         "but not RANGE. Without it there is black, not noise. A coast mode counts only in "
         "autodetection."},
    [ADV_ASSUMES_COLOUR_KILL] =
        {"colour-kill-count",
         "The colour killer's 128 lines are counted only in vertical lock: it decides at once as "
         "lock is gained. Colour also goes, at once, whenever the subcarrier is not locked."},
    [ADV_ASSUMES_PICTURE_CONTROLS] =
        {"picture-controls",
         "Contrast pivots on black, and brightness is added after it. Chroma is turned by the "
         "hue, where a positive phase turns Cb towards Cr, then scaled, then offset at 224 codes "
         "to 700 mV. Results are rounded."},
    [ADV_ASSUMES_GAINS] =
        {"manual-gains",
         "The manual gives three scales for each gain; equations 1 and 2 are used. A manual gain "
         "multiplies a signal of nominal level about black, and 2Dh to 30h read the gain in use "
         "on the same scales."},
    [ADV_ASSUMES_FILTERS] =
        {"shaping-filters",
         "The manual's plots have no labels. SVHS 1 to 17 are 6 dB down at 0.95 MHz and every "
         "0.3 MHz above, and SVHS 18 is flat. A notch setting turns the luma comb off and uses "
         "one narrow or one wide trap at the subcarrier in use. The fixed combs are all one "
         "comb, which adapts unless luma and chroma are both fixed or off."},
    [ADV_ASSUMES_PIXEL_DELAYS] =
        {"pixel-delays",
         "With AUTO_PDC_EN off, the values that p.41 gives for the input's format align luma and "
         "chroma. A luma delay of an odd number of clocks is the mean of two pixels."},
    [ADV_ASSUMES_VBI_LINES] =
        {"vbi-lines",
         "VBI lines run from the end of BT.656's active lines to the line in EBh. They carry the "
         "input's luma, through the luma filters and picture controls unless VBI_EN is set."},
    [ADV_ASSUMES_VERTICAL_TIMING] =
        {"vertical-timing",
         "Edges count from lines 6 and 269, or 3 and 316, which fits figures 32 and 37. To fit "
         "figures 33 and 38, VS comes a line before V with 625 lines, and FIELD a line after F "
         "with 525; FIELD is high in field 1, and rises in mid-line. A begin or a toggle takes "
         "its DELO or DELE from the field that ends. With NEWAVMODE off the pins follow the "
         "reset values."},
    [ADV_ASSUMES_HS_COUNTER] =
        {"hs-counter",
         "An HSB or HSE that the line does not reach never acts, so HS stays at the other's "
         "level. If they are equal, or neither is reached, HS stays at HSE's level."},
    [ADV_ASSUMES_SFL_WORD] =
        {"sfl-word",
         "The manual does not draw the SFL word. It is the real-time control word of the TVP5150 "
         "(SLES209E figure 3-10), with a PAL switch bit of 0 in NTSC. SFL is low while it is "
         "disabled."},
    [ADV_ASSUMES_INTERRUPTS] =
        {"interrupt-latching",
         "A masked event leaves its status bit clear (see the parameter masked-events-latch). A "
         "pulse comes each time an unmasked status bit sets, and lasts 3, 14 or 59 clocks. "
         "Events come at the start of a line."},
    [ADV_ASSUMES_PACKETS] =
        {"packet-timing",
         "A packet follows the EAV that ends its line and has that line's number: the comb's "
         "delay is left out. Field 2 of 525 lines counts from line 264. Every packet has the "
         "teletext type, and the error-free framing code. Teletext C in bytes has 40 words, not "
         "table 75's 42. WSS and CGMS bytes come in the order of sending."},
    [ADV_ASSUMES_READBACK] =
        {"readback",
         "The read-back registers fill as the line ends, need no first clear, and keep their "
         "data when cleared. VPS has its first bit in bit 0, as p.55 says of all services. PDC "
         "and UTC are bytes 13 to 25 of the packet, and are never lost. TTXT_AVL clears after a "
         "field without teletext."},
    [ADV_ASSUMES_WST_DECODING] =
        {"wst-decoding",
         "Hamming decoding covers 2 bytes of a text row, 10 of a header, 22 of packet 8/30 in "
         "either format, and 3 of other packets. A byte with two errors keeps its data bits."},
    [ADV_ASSUMES_SYSTEM_2] =
        {"vbi-system-2",
         "VBI System 2 looks for captions on their usual lines whatever 48h-4Bh say; those "
         "enable its packets and Gemstar. CCAPD and GEMD clear after a frame without data. Its "
         "packets in the VDP's format need ADF_ENABLE, and give way to the VDP's own."},
};

const ll_diagnostic_type ll_adv_diagnostic_types[] = {
    [ADV_DIAG_SPLIT_WRITE_BROKEN] =
        {"split-write-broken", LL_DRIVER_ERROR,
         "The upper bits of a split value change, and its lower byte is not written next"},
    [ADV_DIAG_POWER_DOWN_IGNORED] = {"power-down-ignored", LL_ADVICE,
                                     "PWRDWN is set in 0Fh without PDBP"},
    [ADV_DIAG_REVISION_4_IGNORED] =
        {"revision-4-ignored", LL_ADVICE,
         "A run ends in 525 lines with BT.656-4 selected, but NEWAVMODE on and E6h unchanged"},
    [ADV_DIAG_S_VIDEO_SAMPLING] =
        {"s-video-sampling", LL_ADVICE,
         "A run ends in S-video without the write to 58h that the manual requires"},
    [ADV_DIAG_SERVICE_NOT_ASSIGNED] =
        {"service-not-assigned", LL_ADVICE,
         "Packets are on, and a line carries a service other than the one assigned to it"},
};

const ll_assumptions ll_adv_assumptions = {ll_adv_assumption_entries,
                                           LL_COUNT(ll_adv_assumption_entries)};
const ll_diagnostic_types ll_adv_diagnostics = {ll_adv_diagnostic_types,
                                                LL_COUNT(ll_adv_diagnostic_types)};
