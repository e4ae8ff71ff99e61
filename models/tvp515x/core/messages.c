#include "models/tvp515x/core/messages.h"

const ll_assumption ll_tvp_assumption_entries[] = {
    [TVP_ASSUMES_FORCED_BLACK] = {"forced-black",
                                  "Forced black has no colour and ignores the picture controls. "
                                  "The manual's 10h or 01h is its luma."},
    [TVP_ASSUMES_POWER_DOWN] = {"register-power-down",
                                "Powered down by 02h, a core answers I2C and keeps its clock pin, "
                                "but loses lock, sends only blanking and holds its sync pins low."},
    [TVP_ASSUMES_LOCK_BITS] =
        {"lock-bits",
         "\"Lock\" in 88h bit 4 and C0h is horizontal and vertical lock together. 88h bit 4 sets "
         "when that is lost, and once as a new signal is found: real chips read 1Eh with video and "
         "00h without. SECAM counts as alternating and colour-locked."},
    [TVP_ASSUMES_LOCK_PINS] = {"lock-pins",
                               "The lock signals follow the multiplexers of SLES209E figure 3-12, "
                               "not the text on p.41, and HVLK needs both locks."},
    [TVP_ASSUMES_SYNC_EDGES] =
        {"sync-edges",
         "VSYNC, FID and VBLK change at 0H or half a line later, on the half lines drawn in "
         "SLES209E figure 3-5; PALI changes with EAV. HSYNC follows each part's table, not the "
         "figure, and SECAM lines are laid out as PAL lines are. 89h bit 4 changes with FID."},
    [TVP_ASSUMES_VBLK_ENABLE] = {"vblk-enable", "03h bit 1 gates the VBLK pin and nothing else."},
    [TVP_ASSUMES_VBLK_LINES] = {"vblk-lines",
                                "Raw output, a quiet AVID and full-field slicing count a line as "
                                "in VBLK if any of it is. 18h and 19h are two's complement."},
    [TVP_ASSUMES_RAW_LINES] =
        {"raw-lines",
         "A raw line has 00 FF FF 60 (as on the TVP5146) or four 40h in its first active bytes, "
         "then 1436 samples with blanking at 64 and white at 204, limited to the coding range. "
         "With 07h bit 7 that is always BT.601's, as on the TVP5150."},
    [TVP_ASSUMES_BLANKED_LINES] =
        {"blanked-lines", "Lines with V = 1 carry the input's luma, without colour or picture "
                          "controls. Linux's em28xx driver takes VBI data from there."},
    [TVP_ASSUMES_LUMA_DELAY] =
        {"luma-delay",
         "Codes 8h to Fh are -1 to -8, as printed. Black fills the pixels that the shift leaves."},
    [TVP_ASSUMES_CONTROLS] =
        {"picture-controls",
         "Luma is 125.5 + (Y - 125.5) x contrast / 128 + brightness - 128, rounded to nearest. "
         "Contrast leaves chroma alone. Neutral controls change no bit."},
    [TVP_ASSUMES_HUE] = {"hue", "A positive hue turns Cb towards Cr, by 180/128 degrees a step."},
    [TVP_ASSUMES_CODING_RANGE] = {"coding-range", "0Dh bit 6 only moves the limits; captures from "
                                                  "real chips have black near 16 in both ranges."},
    [TVP_ASSUMES_SIGNED_CHROMA] =
        {"signed-chroma",
         "Two's complement chroma is not kept from 00h and FFh, and blanking stays 80h 10h."},
    [TVP_ASSUMES_BYPASS] = {"bypass",
                            "Both bypass modes send 27 MHz samples on the scale of raw lines. Only "
                            "the converter bypass covers the whole line, and has no timing codes."},
    [TVP_ASSUMES_DISCRETE_SYNCS] = {"discrete-syncs",
                                    "With discrete syncs, and with the reserved formats, blanking "
                                    "stands where the timing codes would."},
    [TVP_ASSUMES_CROPPING] = {"cropping",
                              "SAV and EAV replace the bytes where 11h-14h put them, even in a "
                              "neighbouring line or out of order. Nothing else moves."},
    [TVP_ASSUMES_ODD_LINE_COUNT] =
        {"odd-line-count", "The F rule of 15h applies while the last measured frame is not "
                           "standard. Pulse mode, which no manual defines, toggles F."},
    [TVP_ASSUMES_STABLE_SYNCS] =
        {"stable-syncs",
         "With 15h bit 7 of a TVP5154, V falls where it always does and rises after the standard "
         "number of lines, or when F changes if a field is too short for that."},
    [TVP_ASSUMES_REVISION_3] = {"bt656-3",
                                "In BT.656-3, V falls on lines 10 and 273, as other decoders have "
                                "it; 625 lines are unchanged. A part without 30h sends BT.656-4."},
    [TVP_ASSUMES_GENLOCK] =
        {"genlock",
         "The start bit of GLCO and RTC comes 512 clocks after EAV. Both RTC modes are alike, and "
         "their PAL bit equals PALI. The reset bit does not disturb the picture, and 1Ah bit 4 "
         "clears itself, as on the TVP5150 (SLES043A p.34)."},
    [TVP_ASSUMES_PAL_N_MASK] = {"pal-n-mask",
                                "04h bit 3, which the manual names for PAL-N, masks PAL-Nc: plain "
                                "PAL-N has the code of PAL in 28h and 8Ch."},
    [TVP_ASSUMES_FIRMWARE_READY] =
        {"firmware-ready",
         "86h bit 7 sets on the first line after the processor starts. No manual gives the time."},
    [TVP_ASSUMES_COMMAND_READY] = {"command-ready",
                                   "86h bit 5 sets on each write below 90h, other than to 1Ch."},
    [TVP_ASSUMES_GAIN_SCALES] =
        {"gain-scales", "A 1 V signal needs a front-end gain of 2, or reads 80h where 8Ah is one "
                        "number. 2Ch and 2Dh are saturation times the automatic chroma gain."},
    [TVP_ASSUMES_PATCH_RAM] =
        {"patch-ram",
         "Patch RAM holds 16 KiB, with or without the password. Its pointer returns to 0 when the "
         "subaddress changes to 7Eh or 8Eh. A restart after a download drops lock. A patch's "
         "version cannot be read from its bytes, so 83h and 33h then take the parameter "
         "\"patch-version\"; the TVP5150A's 83h stays as it is."},
};

const ll_diagnostic_type ll_tvp_diagnostic_types[] = {
    [TVP_DIAG_PIN_FUNCTION_CHANGED] = {"pin-function-changed", LL_ADVICE,
                                       "A write gives a shared pin another function"},
    [TVP_DIAG_LATCHED_BIT_POLLED] =
        {"latched-bit-polled", LL_ADVICE,
         "C0h is read again and again with its lock event latched, and never cleared"},
    [TVP_DIAG_TV_MODE_ON_TAPE] = {"tv-mode-on-tape", LL_ADVICE,
                                  "TV mode is forced while the input is unsteady"},
    [TVP_DIAG_ODD_CROP] = {"odd-crop", LL_DRIVER_ERROR,
                           "The active window has an odd width or start"},
    [TVP_DIAG_CROP_OVERLAP] = {"crop-overlap", LL_DRIVER_ERROR,
                               "The active window is empty, or runs into the next line's"},
    [TVP_DIAG_CROP_NOT_LOADED] =
        {"crop-not-loaded", LL_ADVICE,
         "A run ends with the high bits of a window edge written, but not its low bits"},
    [TVP_DIAG_EXTRA_ACTIVE_LINES] = {"extra-active-lines", LL_ADVICE,
                                     "A run ends in BT.656-3, whose frames have 507 active lines"},
    [TVP_DIAG_RESERVED_CODES_IN_VIDEO] = {"reserved-codes-in-video", LL_ADVICE,
                                          "Two's complement chroma is combined with BT.656"},
    [TVP_DIAG_POLARITY_MISMATCH] = {"polarity-mismatch", LL_DRIVER_ERROR,
                                    "A run ends with different polarities for interrupts A and B"},
    [TVP_DIAG_INTERRUPT_NOT_ROUTED] =
        {"interrupt-not-routed", LL_ADVICE,
         "A run ends with an interrupt active that cannot reach the pin"},
    [TVP_DIAG_PATCH_NOT_EXECUTED] = {"patch-not-executed", LL_NOT_MODELLED,
                                     "A firmware patch or microcode is downloaded"},
    [TVP_DIAG_PATCH_TOO_LONG] = {"patch-too-long", LL_ASSUMED,
                                 "A download runs past the end of the model's program RAM"},
};

const ll_assumptions ll_tvp_assumptions = {ll_tvp_assumption_entries,
                                           LL_COUNT(ll_tvp_assumption_entries)};
const ll_diagnostic_types ll_tvp_diagnostics = {ll_tvp_diagnostic_types,
                                                LL_COUNT(ll_tvp_diagnostic_types)};
