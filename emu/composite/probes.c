#include "emu/composite/probes.h"

#include "emu/composite/levels.h"

/* Gates, in clocks from 0H. */
enum {
    GATE_START_525 = 146,
    GATE_START_625 = 150,
    GATE_AFTER_SYNC = 12, /* at the least, for a wide one */
    SECAM_GATE_START = 160,
};

enum {
    GATE_GAIN = 88061, /* of both windows together, from a sine's amplitude to their sum */
    PART_MOST = 16383, /* of a burst's phasor */
    AVERAGE_LINES = 64,
    GAP_LINES = 32,    /* without a burst, which the vertical interval explains */
    POWER_LEAST = 256, /* a burst of 1 mV */
    SPLICE_LINES = 2,
    STRAY_MOST = 45 * LL_DEGREE,
};

/* A Hann window of 43 clocks, with room to lie early or late in the gate. */
static const int16_t window[LL_GATE_CLOCKS + LL_GATE_SPACING_CLOCKS] = {[LL_GATE_SPACING_CLOCKS] =
                                                                            11,
                                                                        98,
                                                                        270,
                                                                        524,
                                                                        854,
                                                                        1253,
                                                                        1713,
                                                                        2223,
                                                                        2773,
                                                                        3352,
                                                                        3946,
                                                                        4544,
                                                                        5132,
                                                                        5698,
                                                                        6230,
                                                                        6716,
                                                                        7147,
                                                                        7512,
                                                                        7805,
                                                                        8018,
                                                                        8148,
                                                                        8192,
                                                                        8148,
                                                                        8018,
                                                                        7805,
                                                                        7512,
                                                                        7147,
                                                                        6716,
                                                                        6230,
                                                                        5698,
                                                                        5132,
                                                                        4544,
                                                                        3946,
                                                                        3352,
                                                                        2773,
                                                                        2223,
                                                                        1713,
                                                                        1253,
                                                                        854,
                                                                        524,
                                                                        270,
                                                                        98,
                                                                        11};

static ll_phasor phasor_of(int64_t u, int64_t v) {
    enum { MOST = PART_MOST * 7 / 10 }; /* so that it can be turned */
    return (ll_phasor){ll_clamp((int32_t)(u / GATE_GAIN), -MOST, MOST),
                       ll_clamp((int32_t)(v / GATE_GAIN), -MOST, MOST)};
}

/* The gate opens by the sync itself and not by the PLL. */
static ll_heard hear(const ll_burst_input *input, int32_t start_clock, uint32_t step) {
    static const int16_t *const windows[] = {window + LL_GATE_SPACING_CLOCKS, window};
    const ll_sync_line *timing = input->timing;
    const int32_t late = ll_clamp((timing->edge - timing->start) / LL_TIME_CLOCK,
                                  -LL_SYNC_REACH_CLOCKS, LL_SYNC_REACH_CLOCKS);
    const uint32_t per_clock = ll_paced(step, input->pace);
    int32_t sums[2][2];
    input->kernels->gate(
        sums, input->wave + ll_raster_of(input->standard)->sync_clock + start_clock + late, windows,
        0 - per_clock * (LL_GATE_CLOCKS / 2), per_clock);
    const int64_t middle = start_clock + late + LL_GATE_CLOCKS / 2;
    return (ll_heard){
        timing->start + (int32_t)((middle * input->pace) >> (LL_PACE_BITS - LL_TIME_BITS)),
        phasor_of((int64_t)sums[0][0] + sums[1][0], (int64_t)sums[0][1] + sums[1][1]),
        phasor_of(2 * (int64_t)sums[0][0], 2 * (int64_t)sums[0][1]),
        phasor_of(2 * (int64_t)sums[1][0], 2 * (int64_t)sums[1][1]),
    };
}

ll_heard ll_hear_burst(const ll_burst_input *input, uint32_t step) {
    const int32_t start =
        ll_is_525(ll_raster_of(input->standard)) ? GATE_START_525 : GATE_START_625;
    return hear(input, ll_max(start, input->timing->width_clocks + GATE_AFTER_SYNC), step);
}

bool ll_heard_has_stripe(const ll_heard *heard, const ll_probe *probe) {
    return ll_phasor_turn(heard->late, heard->early).u < -ll_max(probe->power / 8, POWER_LEAST);
}

/* False on a line that merely lacks its burst, which must not disturb the averages. */
static bool probe_accepts(ll_probe *probe, ll_phasor heard) {
    const int32_t power = (int32_t)ll_phasor_power(heard);
    if (power >= probe->power / 8) {
        probe->missing = 0;
    } else if (probe->missing < GAP_LINES) {
        probe->missing++;
        return false;
    }
    return true;
}

ll_burst_presence ll_probe_presence(const ll_probe *probe) {
    return probe->missing == 0          ? LL_BURST_PRESENT
           : probe->missing < GAP_LINES ? LL_BURST_IN_GAP
                                        : LL_BURST_FADED;
}

static bool is_steady(const ll_probe *probe, int32_t eighths) {
    const int64_t least = ll_max(probe->power / 8 * eighths, POWER_LEAST);
    return ll_phasor_power(probe->turn) > least * least;
}

static ll_phasor negated_if(bool negate, ll_phasor value) {
    return negate ? (ll_phasor){-value.u, -value.v} : value;
}

/* At a splice, a system that alternates may go on with the wrong kind of line. Every turn is then
 * the opposite of the average, which need only change its sign. Returns whether this turn is one.
 */
static bool notice_splice(ll_probe *probe, ll_phasor turn) {
    const int64_t agreement = (int64_t)turn.u * probe->turn.u + (int64_t)turn.v * probe->turn.v;
    if (agreement >= -ll_phasor_power(probe->turn) / 2 || !is_steady(probe, 3)) {
        probe->contrary_lines = 0;
        return false;
    }
    if (++probe->contrary_lines >= SPLICE_LINES) {
        probe->turn = negated_if(true, probe->turn);
        probe->contrary_lines = 0;
    }
    return true;
}

static void probe_average(ll_probe *probe, ll_phasor heard, ll_phasor turn) {
    probe->power = ll_average(probe->power, (int32_t)ll_phasor_power(heard), AVERAGE_LINES);
    probe->turn.u = ll_average(probe->turn.u, turn.u, AVERAGE_LINES);
    probe->turn.v = ll_average(probe->turn.v, turn.v, AVERAGE_LINES);
}

static void listen(ll_probes *probes, ll_standard standard, const ll_heard *gate, bool is_own) {
    ll_probe *probe = &probes->of[standard];
    const ll_standard_facts *facts = &ll_standards[standard];
    const bool is_pal = facts->colour == LL_COLOUR_PAL;
    const ll_phasor heard = ll_phasor_turned_back(
        gate->whole, probe->phase + ll_phase_after(facts->subcarrier_step, gate->time));
    const ll_phasor last = probe->last;
    const bool accepted = probe_accepts(probe, heard);
    probe->last = accepted ? heard : (ll_phasor){0};
    if (!accepted || (ll_phasor_power(last) == 0 && ll_phasor_power(heard) != 0)) {
        return;
    }
    const ll_phasor turn = negated_if(is_pal && probes->odd_line, ll_phasor_turn(heard, last));
    /* Only a standard in use can be spliced. To another's probe, NTSC looks like endless splices.
     */
    if (is_pal && is_own && notice_splice(probe, turn)) {
        return;
    }
    probe_average(probe, heard, turn);
    if (is_own) {
        const int32_t stray = (int32_t)(ll_phasor_angle(turn) - ll_phasor_angle(probe->turn));
        probes->roughness =
            ll_average(probes->roughness, ll_min(ll_magnitude(stray), STRAY_MOST), AVERAGE_LINES);
    }
}

/* SECAM's carrier lasts through the porch, so it has two whole gates. */
ll_heard ll_hear_secam(const ll_burst_input *input) {
    const uint32_t step = LL_STEP_OF_KHZ(LL_SECAM_MIDDLE_KHZ);
    ll_heard heard = hear(input, SECAM_GATE_START, step);
    const ll_heard late = hear(input, SECAM_GATE_START + LL_SECAM_SPACING_CLOCKS, step);
    heard.early = heard.whole;
    heard.late = ll_phasor_turned_back(late.whole, ll_phase_after(step, late.time - heard.time));
    return heard;
}

/* The carrier lies above and below the middle by turns. Only the part of its turn that changes sign
 * with it is kept. */
static void listen_for_secam(ll_probes *probes, const ll_heard *heard, bool is_own) {
    ll_probe *probe = &probes->of[LL_SECAM];
    const ll_phasor turn =
        negated_if(probes->odd_line, (ll_phasor){0, ll_phasor_turn(heard->late, heard->early).v});
    if (probe_accepts(probe, heard->whole) && !(is_own && notice_splice(probe, turn))) {
        probe_average(probe, heard->whole, turn);
    }
}

void ll_probes_next_line(ll_probes *probes, const ll_burst_input *input, const ll_heard *own,
                         bool all) {
    probes->odd_line = !probes->odd_line;
    for (size_t i = 0; i < LL_STANDARD_COUNT; i++) {
        const ll_standard standard = (ll_standard)i;
        const uint32_t step = ll_standards[standard].subcarrier_step;
        const bool is_own = standard == input->standard;
        ll_probe *probe = &probes->of[standard];
        if (!is_own && (!all || ll_raster_of(standard) != ll_raster_of(input->standard))) {
            *probe = (ll_probe){0};
            continue;
        }
        if (!own) {
            probe->last = (ll_phasor){0};
        } else if (standard == LL_SECAM) {
            const ll_heard heard = is_own ? *own : ll_hear_secam(input);
            listen_for_secam(probes, &heard, is_own);
        } else {
            const ll_heard heard = is_own ? *own : ll_hear_burst(input, step);
            listen(probes, standard, &heard, is_own);
        }
        probe->phase += ll_phase_after(step, input->timing->advance);
    }
}

bool ll_probes_identify(const ll_probes *probes, const ll_raster *raster, ll_standard *standard) {
    int32_t loudest = 0;
    for (size_t i = 0; i < LL_STANDARD_COUNT; i++) {
        loudest = ll_max(loudest, probes->of[i].power);
    }
    /* SECAM first, since its carrier can pass for a burst. */
    static const ll_standard order[] = {LL_SECAM, LL_PAL,      LL_PAL_NC, LL_NTSC,
                                        LL_PAL_M, LL_NTSC_443, LL_PAL_60};
    for (size_t i = 0; i < LL_COUNT(order); i++) {
        const ll_probe *probe = &probes->of[order[i]];
        if (ll_raster_of(order[i]) == raster && probe->power >= loudest / 2 &&
            is_steady(probe, order[i] == LL_SECAM ? 3 : 4)) {
            *standard = order[i];
            return true;
        }
    }
    return false;
}

static void probe_state(ll_state *state, ll_probe *probe) {
    enum { PRODUCT_MOST = 2 * PART_MOST * PART_MOST };
    LL_STATE(state, "phase", probe->phase);
    LL_STATE_RANGE(state, "last.u", probe->last.u, -PART_MOST, PART_MOST);
    LL_STATE_RANGE(state, "last.v", probe->last.v, -PART_MOST, PART_MOST);
    LL_STATE_RANGE(state, "turn.u", probe->turn.u, -PRODUCT_MOST, PRODUCT_MOST);
    LL_STATE_RANGE(state, "turn.v", probe->turn.v, -PRODUCT_MOST, PRODUCT_MOST);
    LL_STATE_RANGE(state, "power", probe->power, 0, PRODUCT_MOST);
    LL_STATE_RANGE(state, "missing", probe->missing, 0, GAP_LINES);
    LL_STATE_RANGE(state, "contrary_lines", probe->contrary_lines, 0, SPLICE_LINES);
}

void ll_probes_state(ll_state *state, ll_probes *probes) {
    for (unsigned i = 0; i < LL_STANDARD_COUNT; i++) {
        ll_state_enter(state, "probe", i);
        probe_state(state, &probes->of[i]);
        ll_state_leave(state);
    }
    LL_STATE_BOOL(state, "odd_line", probes->odd_line);
    LL_STATE_RANGE(state, "roughness", probes->roughness, 0, INT32_MAX);
}
