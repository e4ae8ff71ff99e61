#include "models/tvp5031/tables.h"

#include "models/tvp515x/parts.h"

#define REGISTER LL_REGISTER_ROW
#define FIELD LL_FIELD_ROW
static const ll_row rows[] = {
#include "models/tvp5031/registers.def"
};

const ll_assumption ll_ttx_assumption_entries[] = {
    [TTX_ASSUMES_CORE] = {"5031-core",
                          "Registers 00h-8Dh, the pins, their timing and reset are the TVP5150A's. "
                          "Square pixels, 10-bit and 16-bit ports and VIP are left out."},
    [TTX_ASSUMES_IDENTITY] =
        {"5031-identity",
         "80h-83h read 50 31 00 00. No source gives the real addresses or values."},
    [TTX_ASSUMES_PROCESSOR] =
        {"5031-processor", "The processor is held after reset, and any write to 7Fh starts it, "
                           "with or without microcode. While it is held, registers keep what is "
                           "written and the port sends only blanking. Program RAM holds 16 KiB."},
    [TTX_ASSUMES_HOST_PORT] = {"5031-host-port",
                               "I2C and the parallel port both work at once. A cycle takes 300 ns. "
                               "Below 90h an access completes after the stretch time; one that "
                               "comes too soon is dropped and is a bus error."},
    [TTX_ASSUMES_BIT_NUMBERS] =
        {"5031-bit-numbers", "The fields of A0h and B6h are packed down to bit 0 in their "
                             "printed order. Everything from 90h to A3h resets to 0, as does C1h."},
    [TTX_ASSUMES_ADDRESSES] =
        {"5031-addresses", "The error filters, filter control, sync pattern, caption data, buffer "
                           "status, threshold and interrupt configuration exist on related chips, "
                           "but their addresses and bits here, and the bits of B5h, are our own."},
    [TTX_ASSUMES_PACKETS] =
        {"5031-packets",
         "A packet comes directly after the EAV that ends its line. Its DID is 91h, 53h, 55h or "
         "97h as on the TVP5150, and its line number is the frame line modulo 512."},
    [TTX_ASSUMES_DUMMY_PACKETS] =
        {"5031-dummy-packets",
         "Dummy packets go out only while the stream gets the teletext: DID 50h and 94h after line "
         "1 of fields 1 and 2, 92h and 56h after line 23, behind any teletext packet. "
         "The meanings of these IDs are borrowed from Philips's SAA7114H (p.57, table 20), which "
         "sends the first pair before line 1."},
    [TTX_ASSUMES_WST] =
        {"5031-wst", "WST packets follow the pattern of the NABTS table, with 34 or 42 data bytes. "
                     "Both systems use the bit rate that they have with the present line count."},
    [TTX_ASSUMES_ERROR_FLAGS] =
        {"5031-error-flags",
         "The Hamming flag means any wrong bit in a Hamming byte; parity is that of the data "
         "bytes, and LPC that of a NABTS block against its suffix. Bytes go out as received."},
    [TTX_ASSUMES_FILTERS] =
        {"5031-filters",
         "A match flag is set by a filter that is enabled or has a mask. Only enabled filters "
         "select lines, combined as on the TVP5150; with none, every line is kept."},
    [TTX_ASSUMES_FIFO] =
        {"5031-fifo",
         "The FIFO holds 14 lines, each as its ancillary packet, and drops a 15th. It reads 00h "
         "when empty or given to the stream; lines already in it then wait."},
};

const ll_diagnostic_type ll_ttx_diagnostic_types[] = {
    [TTX_DIAG_NOT_STARTED] =
        {"core-not-started", LL_DRIVER_ERROR,
         "A run ends with a signal connected and the decoder not started by 7Fh"},
    [TTX_DIAG_NO_AUTO_INCREMENT] = {"no-auto-increment", LL_ADVICE,
                                    "A burst writes one ordinary register over and over"},
    [TTX_DIAG_HOST_PORT_BUSY] = {"host-port-busy", LL_DRIVER_ERROR,
                                 "The host port is used before a slow access is complete"},
    [TTX_DIAG_FIFO_NOT_READABLE] = {"fifo-not-readable", LL_DRIVER_ERROR,
                                    "The FIFO is read while it belongs to the stream"},
    [TTX_DIAG_WRONG_SYSTEM] = {"wrong-teletext-system", LL_ADVICE,
                               "A searched line carries WST while NABTS is chosen, or the reverse"},
};

const ll_table ll_ttx_table = {rows, LL_COUNT(rows)};
const ll_assumptions ll_ttx_assumptions = {ll_ttx_assumption_entries,
                                           LL_COUNT(ll_ttx_assumption_entries)};
const ll_diagnostic_types ll_ttx_diagnostics = {ll_ttx_diagnostic_types,
                                                LL_COUNT(ll_ttx_diagnostic_types)};
