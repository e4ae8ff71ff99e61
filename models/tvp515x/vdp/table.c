/* The VDP's registers, formats, assumptions and diagnostics. */
#include "models/tvp515x/vdp/internal.h"

static const ll_assumption assumptions[VDP_ASSUMPTION_COUNT] = {
    [VDP_ASSUME_CRAM_LAYOUT] =
        {"vdp-cram-layout",
         "No manual defines the configuration RAM. Format n reads the slot at 20h x n + 10h: bytes "
         "0-3 are run-in and mask, 4 the framing code, 5-6 the kind of waveform, 7 the length, 8 "
         "the line system and 9-10 the clock. The other bits do nothing."},
    [VDP_ASSUME_CRAM_ACCESS] =
        {"vdp-cram-access",
         "Reset clears the configuration RAM, but for the byte that C3h then shows. C4h and C5h "
         "read back as written, and a write to either loads the counter from both. The counter "
         "wraps. An access in conflict with the slicer still takes effect."},
    [VDP_ASSUME_LINE_NUMBERS] =
        {"vdp-line-numbers",
         "The mode of line L serves frame lines L and L + 263 of 525, or L - 3 and L + 310 of 625. "
         "The 3 is from TI's VBI Quick Start for the TVP5154A, and Linux adds it too; no source "
         "gives the frame lines of field 2."},
    [VDP_ASSUME_SLICER] =
        {"vdp-slicer",
         "The slicer's method and its limits in noise, level and timing are this model's own. It "
         "needs horizontal and vertical lock, and a line without its lead-in gives no packet."},
    [VDP_ASSUME_TIMING] =
        {"vdp-timing",
         "A line takes its mode as it begins. Teletext reaches the FIFO and the flags as the line "
         "ends; other data does so after its last bit."},
    [VDP_ASSUME_PAYLOAD_LAYOUT] =
        {"vdp-payload-layout",
         "Bytes have their first bit in bit 0, but those of VPS in bit 7. Captions keep their "
         "parity, VITC loses its sync bits, and Gemstar 2x begins with a frame byte. Packets hold "
         "what the data registers hold."},
    [VDP_ASSUME_PACKETS] =
        {"vdp-packets",
         "A packet has the input's frame line, the line mode's bits 3:0 as its SDID, and parity in "
         "bits 7:6 of its checksum. DIDs 53h and 97h begin with a field's line 24 as the source "
         "counts. As ancillary data it follows the EAV that ends its line, and skips the FIFO, "
         "but sets the flags of C6h and C0h all the same."},
    [VDP_ASSUME_ERROR_CHECKS] =
        {"vdp-error-checks",
         "Error detection covers the Hamming 8/4 prefix of teletext B and NABTS, the parity of "
         "their other bytes (but for rows 26-31), that of captions, and the biphase or sync bits "
         "of WSS, VPS and VITC; no CRC. A prefix byte that can be corrected is stored corrected "
         "and is no error. Data registers take data with errors."},
    [VDP_ASSUME_NULL_CAPTIONS] = {"vdp-null-captions",
                                  "The null filter drops the pair 80h 80h before it reaches a "
                                  "register, a flag or the FIFO."},
    [VDP_ASSUME_FILTERS] =
        {"vdp-teletext-filters",
         "A filter that is off gives false, and a packet is kept if the two results combine to "
         "true. The match flags show the results even on a line that is not filtered."},
    [VDP_ASSUME_FIFO] =
        {"vdp-fifo",
         "C7h rounds down and stops at FFh. B0h reads 00h when the FIFO is empty or CDh is 0. Each "
         "packet or write to C8h that leaves the count above the threshold sets C0h bit 2. C9h "
         "leaves the flags of C6h alone. Teletext that does not fit sets only the full error."},
    [VDP_ASSUME_LINE_INTERRUPT] =
        {"vdp-line-interrupt",
         "CAh counts lines as the line mode registers do, 3 ahead of a 625-line source. The "
         "interrupt comes as the line begins."},
    [VDP_ASSUME_SWITCH_PIXEL] =
        {"vdp-switch-pixel",
         "A line is lost if the switch pixel of CBh and CCh falls within its data. Any other value "
         "works."},
};

const ll_assumptions ll_vdp_assumptions = {assumptions, LL_COUNT(assumptions)};

static const ll_diagnostic_type diagnostics[VDP_DIAGNOSTIC_COUNT] = {
    [VDP_DIAG_CRAM_CONFLICT] =
        {"cram-access-conflict", LL_DRIVER_ERROR,
         "C3h is read or written while a line mode (D0h-FBh) is not FFh, or full field is on"},
    [VDP_DIAG_CRAM_FULL_FIELD_MODE] = {"cram-full-field-mode", LL_ADVICE,
                                       "C3h is read or written while FCh is not FFh"},
    [VDP_DIAG_SLOT_EMPTY] =
        {"cram-slot-empty", LL_DRIVER_ERROR,
         "A line's mode names a slot of the configuration RAM that was not loaded"},
    [VDP_DIAG_WRONG_MODE] = {"line-mode-mismatch", LL_ADVICE,
                             "A line carries one service and its mode asks for another"},
    [VDP_DIAG_MODE_OFFSET] =
        {"line-mode-offset", LL_ADVICE,
         "A 625-line service's mode is in the register of its own line, not of the third after"},
    [VDP_DIAG_SWITCH_IN_DATA] =
        {"switch-pixel-in-data", LL_DRIVER_ERROR,
         "A line is lost because the pixel alignment (CBh, CCh) falls within its data"},
    [VDP_DIAG_FIFO_OVERFLOW] =
        {"fifo-overflow", LL_ADVICE,
         "A packet does not fit in the VBI FIFO, and the full error is not yet set"},
    [VDP_DIAG_FIFO_UNDERRUN] = {"fifo-underrun", LL_ADVICE,
                                "B0h is read while the VBI FIFO is empty"},
    [VDP_DIAG_FIFO_NOT_READABLE] = {"fifo-not-readable", LL_DRIVER_ERROR,
                                    "The VBI FIFO is read while its data goes to the video port"},
    [VDP_DIAG_DISCARDED] =
        {"line-mode-discards", LL_ADVICE,
         "A line is sliced for the data registers only, but its service has none"},
    [VDP_DIAG_NO_ANCILLARY] =
        {"ancillary-needs-bt656", LL_ADVICE,
         "A run ends with sliced data going to the video port in a mode other than BT.656"},
};

const ll_diagnostic_types ll_vdp_diagnostics = {diagnostics, LL_COUNT(diagnostics)};

static const ll_row rows[] = {
#define VDP_ASSUMES(name) &assumptions[VDP_ASSUME_##name]
#define REGISTER LL_REGISTER_ROW
#define FIELD LL_FIELD_ROW
#define ALIKE LL_FIELD_ROW
#include "models/tvp515x/vdp/registers.def"
};

const ll_table ll_vdp_table = {rows, LL_COUNT(rows)};

/* clang-format off */
#define TELETEXT(header) header, 0, 0, false, {VDP_TELETEXT_AVAILABLE, VDP_TELETEXT_AVAILABLE}
#define CC 0, VDP_CC_DATA, 2, true, {VDP_CC_1_AVAILABLE, VDP_CC_2_AVAILABLE}
#define WSS 0, VDP_WSS_DATA, 3, true, {VDP_WSS_AVAILABLE, VDP_WSS_AVAILABLE}
#define VITC 0, VDP_VITC_DATA, 9, false, {VDP_VITC_AVAILABLE, VDP_VITC_AVAILABLE}
#define VPS 0, VDP_VPS_DATA, 13, false, {VDP_VPS_AVAILABLE, VDP_VPS_AVAILABLE}

/* For each format code of a line mode: the service, its raster's lines, and where its data goes.
 * SLES209E pp.13, 61, 62, 73. */
const vdp_format ll_vdp_formats[VDP_FORMAT_OFF] = {
    {LL_SERVICE_TELETEXT_A, 625, TELETEXT(0)},
    {LL_SERVICE_TELETEXT_B, 625, TELETEXT(LL_WST_HEADER_BYTES)},
    {LL_SERVICE_NABTS,      625, TELETEXT(LL_NABTS_HEADER_BYTES)},
    {LL_SERVICE_TELETEXT_B, 525, TELETEXT(LL_WST_HEADER_BYTES)},
    {LL_SERVICE_NABTS,      525, TELETEXT(LL_NABTS_HEADER_BYTES)},
    {LL_SERVICE_TELETEXT_D, 525, TELETEXT(0)},
    {LL_SERVICE_CC,         625, CC},
    {LL_SERVICE_CC,         525, CC},
    {LL_SERVICE_WSS,        625, WSS},
    {LL_SERVICE_CGMS,       525, WSS},
    {LL_SERVICE_VITC,       625, VITC},
    {LL_SERVICE_VITC,       525, VITC},
    {LL_SERVICE_VPS,        625, VPS},
    {LL_SERVICE_GEMSTAR,    525, VPS},
    {LL_SERVICE_CUSTOM},
};
/* clang-format on */
