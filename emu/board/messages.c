#include "emu/board/messages.h"

const ll_diagnostic_type ll_common_diagnostic_types[] = {
    [LL_DIAG_OUTPUTS_DISABLED] = {"outputs-disabled", LL_ADVICE,
                                  "A run ends with a signal connected and the data port floating"},
    [LL_DIAG_NO_TIMING_CODES] = {"no-timing-codes", LL_ADVICE,
                                 "A run ends with the port driven in a mode without SAV and EAV"},
    [LL_DIAG_OUTPUTS_BEFORE_LOCK] = {"outputs-before-lock", LL_ADVICE,
                                     "The port sent short fields while the chip was still locking"},
    [LL_DIAG_WRONG_CONNECTOR] =
        {"wrong-connector", LL_ADVICE,
         "A run ends with nothing on the selected connector and a signal on another"},
    [LL_DIAG_WRONG_STANDARD] = {"wrong-standard", LL_ADVICE,
                                "A run ends with the signal's standard shut out by the registers"},
    [LL_DIAG_RESERVED_REGISTER] = {"reserved-register", LL_DRIVER_ERROR,
                                   "A reserved address is written"},
    [LL_DIAG_READ_ONLY_REGISTER] = {"read-only-register", LL_DRIVER_ERROR,
                                    "A read-only register is written"},
    [LL_DIAG_RESERVED_BITS] = {"reserved-bits", LL_DRIVER_ERROR,
                               "A write sets reserved bits, or changes fixed ones"},
    [LL_DIAG_RESERVED_VALUE] = {"reserved-value", LL_DRIVER_ERROR,
                                "A field is given a reserved code"},
    [LL_DIAG_NOT_MODELLED] = {"not-modelled", LL_NOT_MODELLED,
                              "A field that has no effect in the model is set"},
    [LL_DIAG_NEEDS_COMPOSITE] =
        {"needs-composite", LL_NOT_MODELLED,
         "A field that acts only on composite video is set while the signal is clean"},
    [LL_DIAG_WRONG_ADDRESS] =
        {"wrong-address", LL_ADVICE,
         "No chip answers, and one would with its address strap set otherwise"},
    [LL_DIAG_I2C_IN_RESET] = {"i2c-in-reset", LL_DRIVER_ERROR,
                              "A chip is addressed in reset, or too soon after it"},
    [LL_DIAG_I2C_IN_POWER_DOWN] = {"i2c-in-power-down", LL_DRIVER_ERROR,
                                   "A chip is addressed while its power-down pin is low"},
    [LL_DIAG_STRETCH_IGNORED] = {"stretch-ignored", LL_DRIVER_ERROR,
                                 "The master goes on while a chip holds SCL low"},
    [LL_DIAG_RESET_TOO_SHORT] = {"reset-too-short", LL_DRIVER_ERROR,
                                 "The reset pulse is shorter than the manual asks"},
    [LL_DIAG_RESET_IN_POWER_DOWN] = {"reset-in-power-down", LL_DRIVER_ERROR,
                                     "The reset and power-down pins are low together"},
    [LL_DIAG_BUS_STUCK] = {"bus-stuck", LL_ADVICE,
                           "A message or a bus event finds SCL or SDA held low"},
    [LL_DIAG_INPUT_MISSING] = {"input-missing", LL_ADVICE,
                               "A snapshot is restored without a callback that its signal had"},
    [LL_DIAG_WRONG_CLOCK] = {"wrong-clock", LL_ADVICE,
                             "A simulator clocks the chip more than 1 % away from 27 MHz"},
    [LL_DIAG_QUICK_LOCK] = {"quick-lock", LL_NOT_MODELLED,
                            "The parameter quick-lock-lines gives lock sooner than any chip would"},
    [LL_DIAG_NO_LOCK] = {"no-lock", LL_ADVICE,
                         "A run ends with composite video that has failed a test of its syncs"},
    [LL_DIAG_NO_COLOUR_LOCK] = {"no-colour-lock", LL_ADVICE,
                                "A run ends with a subcarrier that the colour PLL cannot reach"},
    [LL_DIAG_S_VIDEO_NOT_SELECTED] =
        {"s-video-not-selected", LL_ADVICE,
         "A run ends with S-video on an input that is set for composite video"},
};

const ll_assumption ll_common_assumption_entries[] = {
    [LL_ASSUMES_NO_DELAY] =
        {"no-pipeline-delay",
         "A line leaves in the line period in which it arrives, and a write without a latch point "
         "shows on the clock of its acknowledge. Real chips take a few lines."},
    [LL_ASSUMES_RESERVED_ACCESS] =
        {"reserved-access",
         "Writes to reserved addresses and read-only registers are acknowledged and dropped. "
         "Reserved bits of a writable register are stored and do nothing. A burst runs across "
         "reserved addresses, and on from FFh to 00h. Unless another assumption says otherwise, a "
         "reserved code acts as the automatic setting."},
    [LL_ASSUMES_SILENT_WHEN_OFF] =
        {"silent-when-off",
         "With its power-down pin low a chip floats every output. It does not acknowledge then, in "
         "reset, or during the wait after reset; afterwards it locks afresh."},
};

const ll_diagnostic_types ll_common_diagnostics = {ll_common_diagnostic_types,
                                                   LL_COUNT(ll_common_diagnostic_types)};
const ll_assumptions ll_common_assumptions = {ll_common_assumption_entries,
                                              LL_COUNT(ll_common_assumption_entries)};
