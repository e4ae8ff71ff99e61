#include "emu/lock/line_status.h"

ll_response ll_low_pass(unsigned khz) {
    static const int16_t gains[] = {1000, 985, 935, 840, 708, 545, 370, 215, 100, 30};
    return (ll_response){gains, sizeof gains / sizeof *gains, (uint16_t)(khz / 4)};
}

static bool is_candidate(const ll_input_config *config, unsigned standard) {
    return (config->candidates >> standard & 1U) != 0;
}

ll_standard ll_nearest_candidate(const ll_input_config *config, ll_standard wanted,
                                 ll_standard present) {
    if (is_candidate(config, wanted)) {
        return wanted;
    }
    const ll_raster *raster = ll_raster_of(wanted);
    ll_standard best = present;
    for (unsigned standard = 0; standard < LL_STANDARD_COUNT; standard++) {
        if (is_candidate(config, standard) &&
            (!is_candidate(config, best) ||
             (ll_raster_of(best) != raster && ll_raster_of((ll_standard)standard) == raster))) {
            best = (ll_standard)standard;
        }
    }
    return best;
}
