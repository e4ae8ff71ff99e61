#include "emu/lock/reception.h"

static bool is_candidate(const ll_tuning *tuning, unsigned standard) {
    return (tuning->candidates >> standard & 1U) != 0;
}

ll_standard ll_nearest_candidate(const ll_tuning *tuning, ll_standard wanted, ll_standard present) {
    if (is_candidate(tuning, wanted)) {
        return wanted;
    }
    const ll_raster *raster = ll_raster_of(wanted);
    ll_standard best = present;
    for (unsigned standard = 0; standard < LL_STANDARD_COUNT; standard++) {
        if (is_candidate(tuning, standard) &&
            (!is_candidate(tuning, best) ||
             (ll_raster_of(best) != raster && ll_raster_of((ll_standard)standard) == raster))) {
            best = (ll_standard)standard;
        }
    }
    return best;
}
