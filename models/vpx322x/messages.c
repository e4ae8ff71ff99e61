#include "models/vpx322x/messages.h"

const ll_assumption ll_vpx_assumption_entries[] = {
    [VPX_ASSUMES_RESET_VALUES] =
        {"reset-values",
         "Only FP 30h, 151h and 152h have known reset values. Here a fresh chip has its outputs "
         "off, VIN1 selected, window 1 on lines 23-310 at 720 pixels, window 2 and the VBI "
         "window off, neutral controls, and the slicer set for 625-line teletext. Write every "
         "register that you rely on."},
    [VPX_ASSUMES_IDENTITY] =
        {"part-numbers",
         "One driver gives 3350h for the 3226E. The 3225E reads 3352h and the 3224E 3353h, which "
         "no source confirms. The firmware version is a parameter, and subaddresses without a "
         "register "
         "read FFh, as on the VPX 3220A."},
    [VPX_ASSUMES_RECOGNITION] =
        {"standard-recognition",
         "The data sheet describes automatic standard recognition but its registers are not "
         "known. Here it is on from reset until FP 20h is first applied, and FP 20h reads the "
         "standard that it found. The parameter \"recognition\" turns it off."},
    [VPX_ASSUMES_FP_TIMING] =
        {"fp-timing",
         "The FP is busy for \"stretch-us\" after a standard is applied and for \"fp-word-us\" "
         "after any other address or word. A word acts on its last acknowledge, and addresses do "
         "not count up. Reaching for 36h-38h meanwhile holds SCL until the FP is ready. 35h "
         "bits 1:0 are set from an address until its word has moved."},
    [VPX_ASSUMES_STATUS] =
        {"status-scales",
         "Sync and burst amplitude read 768 and 2070 for a nominal signal. The field counter "
         "runs without a signal too, 03h bit 0 is 1 in odd fields, and a wrong line count is a "
         "spurious vertical sync. The amplitude killer is shown as active whenever colour is "
         "killed."},
    [VPX_ASSUMES_FRONT_END] =
        {"front-end",
         "Black is at 7.5 IRE in 525-line standards. "
         "The four chroma bandwidths are 500, 800, 1100 and 1400 kHz. The colour killer's level "
         "is a burst amplitude on the scale of FP 31h, and 0 disables it. PAL but for simple "
         "PAL, and compensated NTSC, average chroma over lines. HPLL speed 0 acts as mixed. PAL "
         "N is PAL-Nc, by its subcarrier. The luma low-pass is 3 dB down at 3 MHz. The killer's "
         "hysteresis is added to its level while colour is killed."},
    [VPX_ASSUMES_COMB] =
        {"comb-filter",
         "The 3226E's 4H comb is the common adaptive line comb. Its delay of two lines does not "
         "show, as if the syncs were delayed with it: Linux's s2250 driver starts its PAL window "
         "on line 23, where the picture starts."},
    [VPX_ASSUMES_LOW_POWER] =
        {"low-power",
         "In the low-power modes of AAh the decoder loses lock. Registers keep their values and "
         "I2C works at any rate. Slow power mode only holds B3h-CFh at their reset values."},
    [VPX_ASSUMES_LATCHES] =
        {"latch-points",
         "A frame starts on line 1 of 625 or line 4 of 525. The window tables and the timing "
         "mode are taken then, as they stand; the VBI window as either field starts. FP 141h "
         "bits 6:5 mirror the waiting window latches. Other output settings act from the next "
         "line. The data sheet says that a second change in one frame is ignored, but Linux's "
         "s2250 driver makes one for PAL; so it counts, unless \"ignore-second-latch\" is set."},
    [VPX_ASSUMES_WINDOW_LINES] =
        {"window-lines",
         "Windows count lines as the labels of the data sheet's figures 2-34 and 2-35 suggest: "
         "field 2 starts with line 1 on frame line 314, or with line 4 on 267. F changes where "
         "BT.656 has it, even under a window. A window that runs past its field ends with the last "
         "picture line. With FP 150h bit 10, every window takes its lines one later from the "
         "input. Field flag bit 10 drops the even field, as on the VPX 3220A. Where windows "
         "overlap, VBI goes before window 1 and that before window 2."},
    [VPX_ASSUMES_LINE_DROPPING] =
        {"line-dropping",
         "Line n of a window, from 0, is sent if n x out mod in < out. With more lines out than "
         "in, every line is sent once."},
    [VPX_ASSUMES_DECIMATION] =
        {"temporal-decimation",
         "Bit 9 of a window's lines-in word enables temporal decimation. FP 157h is added up at "
         "the start of each frame, and the frame is sent when the sum passes a multiple of 3000."},
    [VPX_ASSUMES_RESIZER] =
        {"resizer",
         "The resizer is an 8-tap Lanczos filter on the 720 samples of BT.601, with a moving "
         "average before it below 180 pixels. NPix = 720 changes no bit. NPix is limited to "
         "32-864, and HLen to what NPix leaves; odd values of NPix and HLen are rounded down."},
    [VPX_ASSUMES_PEAKING] =
        {"peaking",
         "Each step of peaking adds an eighth of what a [1 2 1] low-pass would remove, with taps "
         "one output pixel apart, or two for the low centre frequency. Coring takes its 1/2, 1 "
         "or 2 codes off that detail."},
    [VPX_ASSUMES_CONTROLS] =
        {"picture-controls",
         "Luma is (Y - clamp level) x contrast / 32 + clamp level + brightness; error diffusion "
         "is taken as rounding. Chroma is scaled by FP 30h / 2070 on all three parts, and "
         "positive tint turns Cb towards Cr. Neutral controls change no bit."},
    [VPX_ASSUMES_LINE_LAYOUT] =
        {"line-layout",
         "Valid data ends 720 pixels after the trailing edge of HREF, or as many as the widest "
         "window has. HREF is placed so that this, or a later end of programmable VACT, is the "
         "end of the line; it moves when they change. A line without data is as wide as the "
         "window it lies in, else as the first that is on. On a line too short for a wide window "
         "the last pixels are blanking."},
    [VPX_ASSUMES_SYNC_EDGES] =
        {"sync-edges",
         "VREF and FIELD change with the trailing edge of HREF on the lines where BT.656 changes "
         "F. FP 153h counts VREF in lines. VACT covers the data without its timing codes."},
    [VPX_ASSUMES_CLOCKS] =
        {"clock-pins",
         "LLC runs at 27 MHz and LLC2 at 13.5 MHz. PIXCLK has a period for each transfer on the "
         "ports, without gaps. All rise in the middle of the data. In double clock mode port B "
         "is 00h unless it shows its static value, and the shuffler does nothing."},
    [VPX_ASSUMES_POLARITIES] =
        {"bit-polarities",
         "Where the data sheet names a bit but not its sense, 1 is the special case: "
         "programmable VACT, suppressed VACT or headers, parity, no limiter, and data active on "
         "TDO. FP 153h bit 1 = 0 makes HREF active high, as on the VPX 3220A, though one driver's "
         "comment says low."},
    [VPX_ASSUMES_SCAN] =
        {"scan-mode",
         "Any code but 0 in FP 140h bits 1:0 is Scan mode. Its raster runs on from the phase "
         "that it had, at the nominal line length, and the VBI window is suppressed too."},
    [VPX_ASSUMES_TASK_BIT] =
        {"task-protection",
         "T enters the protection bits inverted, which gives the codes of BT.656 for T = 1 and "
         "those of VIP for T = 0. The text of p.19 has a plain T, which would give 00h and FFh. "
         "T changes where F and V do."},
    [VPX_ASSUMES_SUPPRESSION] =
        {"kept-headers",
         "With headers suppressed, the first three lines of each field keep their SAV and EAV, "
         "and so do lines with VBI data."},
    [VPX_ASSUMES_LIMITS] =
        {"limits",
         "Data is limited to 1-254, or to 1-253 in BStream. VBI data in the ITU-R601 format is "
         "not limited, nor is the luma byte of a split nibble pair."},
    [VPX_ASSUMES_ANCILLARY] =
        {"ancillary-blocks",
         "FP 150h bit 4 = 1 asks for ancillary blocks, and only in ITU-R656. A block ends at "
         "EAV, with at least four bytes of blanking before its header; VACT that is too short "
         "starts sooner, then ends later. The count is of four-byte words and follows FP 139h, "
         "rounded up to whole words."},
    [VPX_ASSUMES_RAW_LINES] =
        {"raw-lines",
         "Raw samples start 6.815 us (138 samples) after 0H, with blanking at 64 and white at "
         "204. Of each pair, the first takes the place of chroma."},
    [VPX_ASSUMES_SLICED_PACKET] =
        {"sliced-packet",
         "A sliced packet is the framing code as received, the bytes after it with the first bit "
         "in bit 0, and dummy bytes of 00h. VPS has 51h and its 13 decoded bytes; captions C2h "
         "and 4 bytes of half bits; WSS F8h and 11 bytes of elements. With whole bytes, chroma "
         "is 80h. FP 139h above 64 means 64."},
    [VPX_ASSUMES_SLICER] =
        {"slicer",
         "The slicer finds level and phase by itself on every line, and follows the decoder's "
         "line count and sync. A fixed service goes before the main one on its line. CFh bit 7 = "
         "1 blanks lines without data, as one of two drivers has it, unless an early EAV has "
         "announced them."},
    [VPX_ASSUMES_BSTREAM] =
        {"bstream-codes",
         "The table of BStream codes was not at hand. Here the chroma byte is FEh in place of Cb "
         "and FFh in place of Cr. The luma byte is 02h just before VACT and 01h just after it; "
         "03h or, in field blanking, 04h three pixels before the trailing edge of HREF; and a "
         "pixel later, as VREF starts, 05h for an even field or 06h for an odd one."},
    [VPX_ASSUMES_CHROMA_INPUT] =
        {"chroma-input",
         "The board has the chroma of S-video on CIN, or on VIN1 with the parameter "
         "\"chroma-on-vin1\". The other pin has no burst, so colour is killed."},
    [VPX_ASSUMES_PICTURE_PLACE] =
        {"picture-place",
         "FP 22h and the delay in FP 23h are signed, count samples of 20.25 MHz and act from the "
         "next line. The picture is interpolated linearly, and black fills the gap."},
    [VPX_ASSUMES_HALF_CLOCK] =
        {"half-clock",
         "The page on half clock mode was not at hand. Here FP 150h bit 5 acts in 16-bit ITU-R601 "
         "alone. Each pixel stays on the ports for two periods of 13.5 MHz, and PIXCLK pulses in "
         "the second, so a window sends at most 400. Lines with VBI data keep the full rate."},
    [VPX_ASSUMES_I2C_RESET] =
        {"i2c-reset", "AAh bit 2 forgets the addresses in 36h and 37h and the requests in 35h. "
                      "Registers and FP words keep their values."},
};

const ll_diagnostic_type ll_vpx_diagnostic_types[] = {
    [VPX_DIAG_FP_BUSY] =
        {"fp-busy", LL_ADVICE,
         "36h-38h are accessed while the FP is busy, without a look at 35h, so the chip holds SCL"},
    [VPX_DIAG_FP_BUSY_IGNORED] =
        {"fp-busy-ignored", LL_DRIVER_ERROR,
         "36h-38h are accessed while the FP is busy, though 35h has just said so"},
    [VPX_DIAG_FP_HALF_WORD] = {"fp-half-word", LL_DRIVER_ERROR,
                               "A transfer writes one byte of a 16-bit FP address or word"},
    [VPX_DIAG_FP_NO_ADDRESS] = {"fp-no-address", LL_ADVICE,
                                "38h is accessed without a new address in 36h or 37h"},
    [VPX_DIAG_UNKNOWN_WORD] = {"unknown-fp-word", LL_NOT_MODELLED,
                               "An FP word that no source describes is written"},
    [VPX_DIAG_NOT_LATCHED] =
        {"not-latched", LL_ADVICE,
         "A run ends with a window, the timing mode or the standard written but never latched"},
    [VPX_DIAG_SECOND_LATCH] = {"second-latch", LL_ADVICE, "A window is latched twice in one frame"},
    [VPX_DIAG_WINDOWS_OVERLAP] = {"windows-overlap", LL_DRIVER_ERROR,
                                  "The two video windows share a line"},
    [VPX_DIAG_VBI_OVERLAP] = {"vbi-window-overlap", LL_ADVICE,
                              "The VBI window takes lines from a video window"},
    [VPX_DIAG_TOO_MANY_LINES] = {"more-lines-out-than-in", LL_DRIVER_ERROR,
                                 "A window is latched with more lines out than in"},
    [VPX_DIAG_BAD_WIDTH] = {"bad-window-width", LL_DRIVER_ERROR,
                            "A window is latched with NPix, HBeg or HLen odd or out of range"},
    [VPX_DIAG_VACT_CUTS] = {"vact-cuts-data", LL_ADVICE,
                            "A run ends with valid data outside the programmable VACT"},
    [VPX_DIAG_NO_SLICER] = {"no-slicer", LL_DRIVER_ERROR,
                            "Sliced VBI data is asked of the VPX 3224E"},
    [VPX_DIAG_LIMITER_OFF] = {"limiter-off", LL_ADVICE,
                              "The luma limiter is turned off in ITU-R656 or BStream"},
    [VPX_DIAG_WRONG_CHROMA_INPUT] = {"wrong-chroma-input", LL_ADVICE,
                                     "A run ends in S-video, with chroma taken from the idle pin"},
};

const ll_assumptions ll_vpx_assumptions = {ll_vpx_assumption_entries,
                                           LL_COUNT(ll_vpx_assumption_entries)};
const ll_diagnostic_types ll_vpx_diagnostics = {ll_vpx_diagnostic_types,
                                                LL_COUNT(ll_vpx_diagnostic_types)};
