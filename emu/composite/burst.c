#include "emu/composite/burst.h"

#include "emu/composite/levels.h"

enum {
    LOCK_LINES = 128,
    SLIP = 30 * LL_DEGREE,
    STRIPE_LINES_MOST = 4,
    COARSE_LINES = 256,
    COARSE_MOST = LL_STEP_OF_KHZ(700),
    CHROMA_GAIN_LEAST = LL_GAIN_UNITY / 4,
};

static bool is_pal(ll_standard standard) {
    return ll_standards[standard].colour == LL_COLOUR_PAL;
}

/* ---- Level ---- */

static int32_t measure_level(const ll_burst *burst, ll_standard standard) {
    if (!burst->locked || standard == LL_SECAM) {
        return 0;
    }
    const uint32_t strength =
        ll_square_root((uint64_t)ll_phasor_power(burst->probes.of[standard].turn));
    const uint32_t amplitude = ll_square_root((uint64_t)strength << 8);
    return (int32_t)(amplitude * (LL_ONE >> 4)) / ll_burst_amplitude(standard);
}

bool ll_burst_is_too_weak(const ll_burst *burst, ll_standard standard, unsigned killer_db) {
    enum { ONE_DB_DOWN = 58409, SECAM_CARRIER = 90 * LL_MV };
    const int64_t nominal = standard == LL_SECAM ? SECAM_CARRIER : ll_burst_amplitude(standard);
    const int32_t power = burst->probes.of[standard].power;
    int64_t least = nominal << 16;
    for (unsigned db = 0; db < killer_db && power < (least * least) >> 32; db++) {
        least = (least * ONE_DB_DOWN) >> 16;
    }
    return power < (least * least) >> 32;
}

static void control_gain(ll_burst *burst, const ll_input_config *config) {
    const int32_t level = burst->level;
    if (config->chroma_gain == LL_GAIN_AUTO && level > 0) {
        burst->chroma_gain =
            (uint16_t)ll_clamp(LL_GAIN_UNITY * LL_ONE / level, CHROMA_GAIN_LEAST, UINT16_MAX);
    } else if (config->chroma_gain != LL_GAIN_HOLD || burst->chroma_gain == 0) {
        burst->chroma_gain = LL_GAIN_UNITY;
    }
}

/* The error of phase that the noise alone would give one burst. */
static int32_t phase_noise(const ll_burst *burst, const ll_burst_input *input) {
    const int64_t at_nominal = (int64_t)ll_sync_noise_ratio(input->sync) * (LL_DEGREE / 7);
    const int64_t noise = at_nominal * LL_ONE / (burst->level > 0 ? burst->level : LL_ONE);
    return (int32_t)(noise < 30 * LL_DEGREE ? noise : 30 * LL_DEGREE);
}

/* Where the phase steps between lines, its turn says nothing of the frequency within them. */
static bool is_rough(const ll_burst *burst, int32_t noise) {
    return burst->probes.roughness > 3 * LL_DEGREE + 2 * noise;
}

/* ---- Frequency ---- */

/* One reading of the burst's turn between lines. Offsets are steps above the standard's. */
typedef struct reading {
    int32_t offset;
    int32_t misfit; /* the turn that the frequency first supposed leaves unexplained */
    bool inverted;
} reading;

/* The frequency nearest to `supposed` that would give the turn. PAL's burst also swings a quarter
 * turn forward on reaching a line with V inverted, so the turn shows which lines those are. */
static reading read_turn(const ll_burst *burst, const ll_burst_input *input, uint32_t turn,
                         int32_t supposed) {
    const int32_t period = input->sync->mean_period;
    uint32_t misfit = turn - (uint32_t)(((int64_t)supposed * period) >> LL_TIME_BITS);
    bool inverted = false;
    if (is_pal(input->standard)) {
        const bool is_forward = misfit < LL_HALF_TURN;
        misfit += is_forward ? 0 - LL_QUARTER_TURN : LL_QUARTER_TURN;
        inverted = is_forward != burst->probes.odd_line;
    }
    return (reading){supposed + (int32_t)((int64_t)(int32_t)misfit * LL_TIME_CLOCK / period),
                     (int32_t)misfit, inverted};
}

static void measure_coarsely(ll_burst *burst, const ll_heard *heard, int32_t heard_offset,
                             int32_t spacing_clocks) {
    const int32_t turn = (int32_t)ll_phasor_angle(ll_phasor_turn(heard->late, heard->early));
    const int32_t offset =
        ll_clamp(heard_offset + turn / spacing_clocks, -COARSE_MOST, COARSE_MOST);
    burst->coarse_lines = (uint16_t)ll_min(burst->coarse_lines + 1, COARSE_LINES);
    /* The first readings are poor, since the gate is not yet tuned, so they fade fast. */
    burst->coarse_offset = ll_average(burst->coarse_offset, offset, 1 + burst->coarse_lines / 4);
}

static int32_t offset_with_lines(const ll_burst_input *input, uint32_t step) {
    return (int32_t)((((uint64_t)step << LL_PACE_BITS) / input->pace) - step);
}

/* The subcarrier is either exact, or out by as much as the line rate because the stated sample rate
 * is wrong. The second must fit closely, and the burst itself must favour it. */
static reading choose_reading(ll_burst *burst, const ll_burst_input *input, uint32_t step) {
    const uint32_t turn = ll_phasor_angle(burst->probes.of[input->standard].turn);
    const reading exact = read_turn(burst, input, turn, 0);
    /* A tape's line rate strays while its subcarrier does not. */
    if (input->sync->unsteady_lines != 0) {
        burst->follows_lines = false;
        return exact;
    }
    const reading scaled = read_turn(burst, input, turn, offset_with_lines(input, step));
    const int32_t favour = burst->follows_lines ? 2 : 1;
    const bool is_same = ll_magnitude(scaled.offset - exact.offset) < (int32_t)LL_STEP_OF_KHZ(1);
    burst->follows_lines =
        ll_magnitude(scaled.misfit) < favour * 16 * LL_DEGREE &&
        (is_same || ll_magnitude(burst->coarse_offset - scaled.offset) <
                        favour * ll_magnitude(burst->coarse_offset - exact.offset) / 2);
    return burst->follows_lines ? scaled : exact;
}

static ll_burst_trouble judge_frequency(ll_burst *burst, const ll_burst_input *input,
                                        ll_crystal crystal, int32_t offset, int32_t noise) {
    const int32_t step = (int32_t)ll_standards[input->standard].subcarrier_step;
    burst->offset_ppm = burst->follows_lines ? 0 : offset / (step / 1000000);
    /* The next frequency with the same turn lies a line rate away, or half of one in PAL. But the
     * phase of real bursts slopes, by 5 kHz from a disc and 35 kHz from a tape, so the less steady
     * they are, the less their own turn counts. A burst that has lost a sideband slopes too. */
    const uint32_t sideband_khz = (uint32_t)step / LL_STEP_OF_KHZ(1) + 1000;
    const bool is_lopsided = input->bandwidth_hz != 0 && input->bandwidth_hz / 1000 < sideband_khz;
    const int32_t unrest = ll_clamp((burst->probes.roughness - noise) / (LL_DEGREE / 16), 0, 100);
    const int32_t allowed_khz = input->sync->unsteady_lines != 0 || is_lopsided
                                    ? 100
                                    : (is_pal(input->standard) ? 6 : 12) + unrest;
    if (ll_magnitude(burst->coarse_offset - offset) >
        allowed_khz * (int32_t)LL_STEP_OF_KHZ(1) + noise / LL_GATE_SPACING_CLOCKS / 2) {
        return LL_BURST_OFF_FREQUENCY;
    }
    return ll_crystal_reaches(crystal, burst->offset_ppm) ? LL_BURST_FINE : LL_BURST_OUT_OF_RANGE;
}

/* ---- Phase ---- */

static int32_t phase_error(const ll_burst *burst, const ll_heard *heard, ll_standard standard,
                           bool inverted) {
    uint32_t expected = LL_HALF_TURN + burst->phase + ll_phase_after(burst->step, heard->time);
    if (is_pal(standard)) {
        expected += inverted ? LL_QUARTER_TURN / 2 : 0 - LL_QUARTER_TURN / 2;
    }
    return (int32_t)(ll_phasor_angle(heard->whole) - expected);
}

static void judge_lock(ll_burst *burst, bool is_good) {
    burst->good_lines = (uint8_t)ll_clamp(burst->good_lines + (is_good ? 1 : -2), 0, LOCK_LINES);
    burst->locked = burst->good_lines == LOCK_LINES || (burst->locked && burst->good_lines > 0);
}

static bool is_identified(const ll_burst *burst, ll_standard standard) {
    ll_standard found = standard;
    return ll_probes_identify(&burst->probes, ll_raster_of(standard), &found) && found == standard;
}

/* The other probes are needed only while the present standard is in doubt. */
static bool is_in_doubt(const ll_burst *burst) {
    return burst->good_lines != LOCK_LINES || burst->probes.roughness > 5 * LL_DEGREE ||
           burst->striped_lines > STRIPE_LINES_MOST;
}

/* A longer run is a burst of another frequency, whose phase also turns over within the gate. */
static bool count_stripe(ll_burst *burst, bool seems_striped) {
    burst->striped_lines =
        (uint8_t)(seems_striped ? ll_min(burst->striped_lines + 1, STRIPE_LINES_MOST + 1) : 0);
    return seems_striped && burst->striped_lines <= STRIPE_LINES_MOST;
}

/* Returns whether the line has V inverted. */
static bool follow_burst(ll_burst *burst, const ll_input_config *config, ll_crystal crystal,
                         const ll_burst_input *input) {
    const ll_standard standard = input->standard;
    const ll_probe *probe = &burst->probes.of[standard];
    const uint32_t nominal = ll_standards[standard].subcarrier_step;
    const int32_t tuned = ll_clamp(burst->good_lines != 0 ? (int32_t)(burst->step - nominal) : 0,
                                   -COARSE_MOST, COARSE_MOST);
    const ll_heard heard = ll_hear_burst(input, nominal + (uint32_t)tuned);
    const bool is_striped =
        count_stripe(burst, input->timing->is_line_sync && ll_heard_has_stripe(&heard, probe));
    const bool has_gate = input->timing->is_line_sync && !is_striped;
    burst->has_stripe = burst->striped_lines != 0 && burst->locked;
    ll_probes_next_line(&burst->probes, input, has_gate ? &heard : NULL, is_in_doubt(burst));
    const ll_burst_presence presence = has_gate ? ll_probe_presence(probe) : LL_BURST_IN_GAP;
    const bool is_own = is_identified(burst, standard);
    if (!is_own) {
        burst->coarse_lines = 0;
    } else if (presence == LL_BURST_PRESENT) {
        measure_coarsely(burst, &heard, tuned, LL_GATE_SPACING_CLOCKS);
    }

    const int32_t noise = phase_noise(burst, input);
    const reading found = choose_reading(burst, input, nominal);
    burst->trouble =
        is_own ? judge_frequency(burst, input, crystal, found.offset, noise) : LL_BURST_FINE;
    bool is_good = is_own && burst->trouble == LL_BURST_FINE;
    if (!is_good && !burst->locked) {
        burst->step = nominal;
    } else if (!config->freeze_subcarrier || !burst->locked) {
        const bool is_unsure = is_rough(burst, noise) && !burst->follows_lines;
        burst->step = nominal + (uint32_t)(is_unsure ? 0 : found.offset);
    }
    const int32_t error =
        presence != LL_BURST_IN_GAP ? phase_error(burst, &heard, standard, found.inverted) : 0;
    /* A phase that the loop does not correct must stay right by itself. */
    if (config->freeze_subcarrier || (presence == LL_BURST_FADED && ll_magnitude(error) >= SLIP)) {
        is_good &= ll_magnitude(error) < SLIP;
    } else if (is_good || burst->locked) {
        const bool jumped =
            is_rough(burst, noise) || ll_magnitude(error) > 2 * LL_DEGREE + 4 * noise;
        burst->phase += (uint32_t)(jumped ? error : input->is_vcr ? error / 4 : error / 8);
    }
    judge_lock(burst, is_good);
    return found.inverted;
}

/* SECAM needs no phase. Returns whether the line has Db, which lies below the middle. */
static bool follow_secam(ll_burst *burst, const ll_burst_input *input) {
    const ll_heard heard = ll_hear_secam(input);
    const bool has_gate = input->timing->is_line_sync;
    ll_probes_next_line(&burst->probes, input, has_gate ? &heard : NULL, is_in_doubt(burst));
    judge_lock(burst, is_identified(burst, LL_SECAM));
    if (has_gate && ll_probe_presence(&burst->probes.of[LL_SECAM]) == LL_BURST_PRESENT) {
        measure_coarsely(burst, &heard, 0, LL_SECAM_SPACING_CLOCKS);
    }
    /* The mean of the two rest frequencies shows whether they are out with the line rate. */
    const uint32_t step = LL_STEP_OF_KHZ(LL_SECAM_BELL_KHZ);
    const int32_t with_lines = offset_with_lines(input, step);
    burst->follows_lines =
        input->sync->unsteady_lines == 0 &&
        ll_magnitude(burst->coarse_offset - with_lines) < ll_magnitude(burst->coarse_offset);
    burst->step = step + (uint32_t)(burst->follows_lines ? with_lines : 0);
    return (burst->probes.of[LL_SECAM].turn.v > 0) == burst->probes.odd_line;
}

ll_carrier ll_burst_next_line(ll_burst *burst, const ll_input_config *config, ll_crystal crystal,
                              const ll_burst_input *input) {
    burst->has_stripe = false;
    burst->trouble = LL_BURST_FINE;
    const bool inverted = input->standard == LL_SECAM ? follow_secam(burst, input)
                                                      : follow_burst(burst, config, crystal, input);
    burst->level = measure_level(burst, input->standard);
    control_gain(burst, config);

    const uint32_t per_clock = ll_paced(burst->step, input->pace);
    const uint32_t phase = burst->phase + ll_phase_after(burst->step, input->timing->start) -
                           per_clock * ll_raster_of(input->standard)->sync_clock;
    burst->phase += ll_phase_after(burst->step, input->timing->advance);
    return (ll_carrier){phase, per_clock, inverted};
}

void ll_burst_restart(ll_burst *burst) {
    burst->good_lines = 0;
    burst->coarse_lines = 0;
    burst->locked = false;
}

void ll_burst_state(ll_state *state, ll_burst *burst) {
    ll_probes_state(state, &burst->probes);
    LL_STATE_BOOL(state, "follows_lines", burst->follows_lines);
    LL_STATE_RANGE(state, "coarse_offset", burst->coarse_offset, -COARSE_MOST, COARSE_MOST);
    LL_STATE_RANGE(state, "coarse_lines", burst->coarse_lines, 0, COARSE_LINES);
    LL_STATE(state, "striped_lines", burst->striped_lines);
    LL_STATE(state, "phase", burst->phase);
    LL_STATE(state, "step", burst->step);
    LL_STATE_RANGE(state, "good_lines", burst->good_lines, 0, LOCK_LINES);
    LL_STATE_BOOL(state, "locked", burst->locked);
    LL_STATE_RANGE(state, "level", burst->level, 0, INT32_MAX);
    LL_STATE(state, "chroma_gain", burst->chroma_gain);
}
