#include "models/tvp515x/tvp5154/messages.h"

const ll_assumption ll_quad_assumption_entries[] = {
    [QUAD_ASSUMES_START] =
        {"core-start",
         "Until 7Fh = 00h, a core takes writes and answers reads, its ID included, but does not "
         "lock, sends only blanking and holds its sync pins low. A second start does nothing."},
    [QUAD_ASSUMES_SELECTION] =
        {"core-selection", "FEh and FFh exist once and can always be read. With no core selected, "
                           "writes are acknowledged and dropped, and reads give 00h."},
    [QUAD_ASSUMES_INDIRECT] = {"indirect-access",
                               "The write to 24h makes the access, at once. Strobes 01h-06h read "
                               "and write banks 1 to 3, as on the TVP5150AM1. A locked write is "
                               "dropped; reads need no password. 15h bit 3 adds 1 to 23h."},
    [QUAD_ASSUMES_CLOCK_MIRROR] =
        {"clock-mirror",
         "Bits 3:0 of 36Bh show the clock enables and edges of 03h and 05h, and bits 7:4 are 0."},
    [QUAD_ASSUMES_CLOCKS] = {"quad-clocks",
                             "In the 54 MHz modes each stream's byte begins as its own 27 MHz "
                             "clock falls, so CLK and SCLK are in antiphase; 05h inverts each. The "
                             "13.5 MHz pixel clock is low for chroma, in any mode."},
    [QUAD_ASSUMES_OUTPUT_MODES] =
        {"output-modes", "The modes follow the text of 1Fh, not the labels in SLES163A figure 4-4, "
                         "and change at once. Modes 5 to 7 act as mode 0. Both streams leave "
                         "without delay, and sliced packets go into both."},
    [QUAD_ASSUMES_AVID_PACKETS] =
        {"avid-packets", "A 1 in 17h bit 5 or 2 has AVID cover ancillary data, as SLES163A figure "
                         "9-3 shows. The text beside it says the opposite."},
    [QUAD_ASSUMES_TASK_CODES] = {"task-codes", "With 1Fh bit 4 clear, scaled codes are those of "
                                               "VESA VIP task 0. The manual has no formula."},
    [QUAD_ASSUMES_MARKER] =
        {"marker-packet",
         "A marker follows every EAV outside null fields, in place of any sliced packet. It has "
         "the frame line that the EAV ends, the DID for that EAV's F, and 80h as its checksum."},
    [QUAD_ASSUMES_HORIZONTAL_FILTER] =
        {"horizontal-filter",
         "The 7-tap filter is a Lanczos low-pass at half the band, with weights in 128ths, for "
         "luma and chroma at every ratio. The pictures' left edges line up, and edge samples "
         "repeat. TI published no coefficients."},
    [QUAD_ASSUMES_VERTICAL_FILTER] =
        {"vertical-filter",
         "The accumulator holds V_Field, modulo 256, before lines 23 and 336, "
         "or 21 and 283. It gains VERT_COEF a line and sends a line at each "
         "carry: the area average of the lines since the last. With 525 lines, both "
         "values first lose VERT_COEF as often as it goes into V_Field1, so that field 1 stays on "
         "top."},
    [QUAD_ASSUMES_SCALER_TIMING] =
        {"scaler-timing",
         "36Dh-3ADh take effect one line before F changes. The scaler takes each whole line, after "
         "the picture controls and uncropped, as that line begins. Values out of range act as the "
         "nearest in range, but a ratio or width of 0 gives no picture."},
    [QUAD_ASSUMES_SCALED_WINDOW] =
        {"scaled-window",
         "25h, 26h, 29h and 2Ah move SAV and EAV over the scaled line, whose pixels stay put. The "
         "high byte of 36Bh fills the rest of the window, and blanking lies outside it."},
    [QUAD_ASSUMES_DROPPED_LINES] =
        {"dropped-lines",
         "A line without output, as all are while the scaler is off, has no codes, the high byte "
         "of 36Bh in all 1440 active bytes, HSYNC as usual, and AVID unless 26h bit 2 is set. "
         "Scaled lines with V = 1 keep their codes and carry blanking."},
    [QUAD_ASSUMES_SEQUENCE] =
        {"sequence", "36Dh holds the length less 1, and a step is a field. The first whole field "
                     "in mode 4 is entry 0, whichever its parity, and a shortened sequence returns "
                     "there. An EAV belongs to the field whose F it carries, and is not moved "
                     "where the stream changes. Entries of 11b are null."},
    [QUAD_ASSUMES_NULL_FIELDS] = {"null-fields",
                                  "A null field is blanking throughout, with AVID low and no "
                                  "packets. 36Dh bit 10 gives it the unscaled stream's codes and "
                                  "syncs; otherwise HSYNC, VSYNC, PALI, FID and VBLK are low."},
};

const ll_diagnostic_type ll_quad_diagnostic_types[] = {
    [QUAD_DIAG_CORE_NOT_STARTED] =
        {"core-not-started", LL_DRIVER_ERROR,
         "A run ends with a signal connected and the decoder not started by 7Fh"},
    [QUAD_DIAG_ID_READ_TOO_SOON] = {"id-read-too-soon", LL_DRIVER_ERROR,
                                    "81h is read less than 1 ms after its core was started"},
    [QUAD_DIAG_NO_CORE_SELECTED] =
        {"no-core-selected", LL_DRIVER_ERROR,
         "A register is written while FEh selects no core, or read while FFh selects none"},
    [QUAD_DIAG_INDIRECT_LOCKED] = {"indirect-locked", LL_DRIVER_ERROR,
                                   "An indirect register is written without the password"},
    [QUAD_DIAG_SCALER_POWERED_DOWN] =
        {"scaler-powered-down", LL_DRIVER_ERROR,
         "The scaler is left enabled in 3ACh but powered down in 17h"},
    [QUAD_DIAG_SCALER_DISABLED] =
        {"scaler-disabled", LL_DRIVER_ERROR,
         "The output mode is left asking for scaled video while 3ACh disables the scaler"},
    [QUAD_DIAG_SCALER_UNUSED] =
        {"scaler-unused", LL_ADVICE,
         "The scaler is left running, but neither the output mode nor the sequence shows it"},
    [QUAD_DIAG_SCALER_OUT_OF_RANGE] =
        {"scaler-out-of-range", LL_DRIVER_ERROR,
         "A ratio, width or start value is left at one that the scaler cannot use"},
    [QUAD_DIAG_FIELDS_MISALIGNED] =
        {"fields-misaligned", LL_ADVICE,
         "3A8h and 3A9h are left at values with which the scaled fields do not interleave"},
    [QUAD_DIAG_RESERVED_PADDING] =
        {"reserved-padding", LL_ADVICE,
         "Scaled lines are left padded with 00h or FFh between SAV and EAV"},
    [QUAD_DIAG_PACKET_CONFLICT] = {"packet-conflict", LL_DRIVER_ERROR,
                                   "Marker packets and VBI packets are both left enabled"},
    [QUAD_DIAG_FAST_LOCK_IDLE] = {"fast-lock-needs-standard", LL_ADVICE,
                                  "Fast lock is left on while the standard is not forced"},
};

const ll_assumptions ll_quad_assumptions = {ll_quad_assumption_entries,
                                            LL_COUNT(ll_quad_assumption_entries)};
const ll_diagnostic_types ll_quad_diagnostics = {ll_quad_diagnostic_types,
                                                 LL_COUNT(ll_quad_diagnostic_types)};
