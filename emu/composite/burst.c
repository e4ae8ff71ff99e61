#include "emu/composite/burst.h"

#include "emu/composite/levels.h"

/* Gates, in clocks from 0H. */
enum {
    GATE_CLOCKS = 64,
    GATE_START_525 = 146,
    GATE_START_625 = 150,
    SECAM_GATE_START = 160,
    SECAM_GATE_SPACING = 40, /* over which the two rest frequencies turn 42 degrees each way */
};

enum {
    GATE_WEIGHT = 652, /* the sum of the gate's window, in sixteenths */
    PART_MOST = 16383, /* of a burst's phasor */
    AVERAGE_LINES = 64,
    GAP_LINES = 32,    /* without a burst, which the vertical interval explains */
    POWER_LEAST = 256, /* a burst of 1 mV */
    LOCK_LINES = 128,
    LINE_RATE_PPM = 700, /* a burst any further out could be taken for another frequency */
    DEGREE = 11930465,
    SECAM_MIDDLE_KHZ = 4328,
    CHROMA_GAIN_LEAST = LL_GAIN_UNITY / 4,
};

static bool is_pal(ll_standard standard) {
    return ll_standards[standard].colour == LL_COLOUR_PAL;
}

static uint32_t phase_after(uint32_t step, int32_t time) {
    return (uint32_t)(((int64_t)step * time) >> LL_TIME_BITS);
}

static uint32_t paced(uint32_t step, uint32_t pace) {
    return (uint32_t)(((uint64_t)step * pace) >> LL_PACE_BITS);
}

static uint32_t expected_step(const ll_burst *burst, uint32_t step, uint32_t pace) {
    return burst->follows_lines ? (uint32_t)(((uint64_t)step << LL_PACE_BITS) / pace) : step;
}

/* An oscillator in input time, as the output clock sees it. */
static ll_carrier carrier_of(const ll_burst_input *input, uint32_t phase, uint32_t step) {
    const uint32_t per_clock = paced(step, input->pace);
    return (ll_carrier){.phase = phase + phase_after(step, input->timing->start) -
                                 per_clock * ll_raster_of(input->standard)->sync_clock,
                        .step = per_clock};
}

/* The samples in a gate, under a sine window. It opens by the sync itself and not by the PLL. */
typedef struct gate {
    int16_t samples[GATE_CLOCKS];
    uint32_t clock;
} gate;

static gate open_gate(const ll_burst_input *input, int32_t start_clock) {
    const int32_t late = ll_clamp((input->timing->edge - input->timing->start) / LL_TIME_CLOCK,
                                  -LL_SYNC_REACH_CLOCKS, LL_SYNC_REACH_CLOCKS);
    gate opened = {.clock =
                       (uint32_t)(ll_raster_of(input->standard)->sync_clock + start_clock + late)};
    int16_t window[GATE_CLOCKS];
    input->kernels->oscillate(window, GATE_CLOCKS, LL_QUARTER_TURN / GATE_CLOCKS,
                              LL_HALF_TURN / GATE_CLOCKS);
    input->kernels->mix(opened.samples, input->wave + opened.clock, window, GATE_CLOCKS);
    return opened;
}

static int32_t gate_part(const ll_kernels *kernels, const gate *gate, uint32_t phase,
                         uint32_t step) {
    int16_t carrier[GATE_CLOCKS];
    kernels->oscillate(carrier, GATE_CLOCKS, phase + step * gate->clock, step);
    const int32_t sum = kernels->correlate(gate->samples, carrier, GATE_CLOCKS);
    return ll_clamp(sum * 32 / GATE_WEIGHT, -PART_MOST, PART_MOST);
}

static ll_phasor read_gate(const ll_kernels *kernels, const gate *gate, ll_carrier carrier) {
    return (ll_phasor){gate_part(kernels, gate, carrier.phase, carrier.step),
                       gate_part(kernels, gate, carrier.phase + LL_QUARTER_TURN, carrier.step)};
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

static void probe_average(ll_probe *probe, ll_phasor heard, ll_phasor turn) {
    probe->power = ll_average(probe->power, (int32_t)ll_phasor_power(heard), AVERAGE_LINES);
    probe->turn.u = ll_average(probe->turn.u, turn.u, AVERAGE_LINES);
    probe->turn.v = ll_average(probe->turn.v, turn.v, AVERAGE_LINES);
}

static ll_phasor negated_if(bool negate, ll_phasor value) {
    return negate ? (ll_phasor){-value.u, -value.v} : value;
}

/* Returns how far this line's turn is from the average, or -1 if it has none. */
static int32_t listen(ll_probe *probe, ll_phasor heard, bool negate) {
    const ll_phasor last = probe->last;
    const bool accepted = probe_accepts(probe, heard);
    probe->last = accepted ? heard : (ll_phasor){0};
    if (!accepted || (ll_phasor_power(last) == 0 && ll_phasor_power(heard) != 0)) {
        return -1;
    }
    const ll_phasor turn = negated_if(negate, ll_phasor_turn(heard, last));
    probe_average(probe, heard, turn);
    return ll_magnitude((int32_t)(ll_phasor_angle(turn) - ll_phasor_angle(probe->turn)));
}

/* SECAM's carrier lasts through the porch, and lies above and below the middle by turns. Only the
 * part of its turn that changes sign with it is kept. */
static void listen_for_secam(ll_burst *burst, const ll_burst_input *input) {
    const ll_carrier middle = {.step = LL_STEP_OF_KHZ(SECAM_MIDDLE_KHZ)};
    const gate early = open_gate(input, SECAM_GATE_START);
    const gate late = open_gate(input, SECAM_GATE_START + SECAM_GATE_SPACING);
    const ll_phasor heard = read_gate(input->kernels, &early, middle);
    ll_probe *probe = &burst->probes[LL_SECAM];
    if (probe_accepts(probe, heard)) {
        const ll_phasor turn = ll_phasor_turn(read_gate(input->kernels, &late, middle), heard);
        probe_average(probe, heard, negated_if(burst->odd_line, (ll_phasor){0, turn.v}));
    }
}

static int32_t strength(const ll_probe *probe) {
    return (int32_t)ll_square_root((uint64_t)ll_phasor_power(probe->turn));
}

static bool is_steady(const ll_probe *probe, int32_t eighths) {
    const int64_t least = ll_max(probe->power / 8 * eighths, POWER_LEAST);
    return ll_phasor_power(probe->turn) > least * least;
}

bool ll_burst_identify(const ll_burst *burst, const ll_raster *raster, ll_standard *standard) {
    int32_t loudest = 0;
    for (size_t i = 0; i < LL_STANDARD_COUNT; i++) {
        loudest = ll_max(loudest, burst->probes[i].power);
    }
    /* SECAM first, since its carrier can pass for a burst. */
    static const ll_standard order[] = {LL_SECAM, LL_PAL,      LL_PAL_NC, LL_NTSC,
                                        LL_PAL_M, LL_NTSC_443, LL_PAL_60};
    for (size_t i = 0; i < LL_COUNT(order); i++) {
        const ll_probe *probe = &burst->probes[order[i]];
        if (ll_raster_of(order[i]) == raster && probe->power >= loudest / 2 &&
            is_steady(probe, order[i] == LL_SECAM ? 3 : 4)) {
            *standard = order[i];
            return true;
        }
    }
    return false;
}

static int32_t measure_level(const ll_burst *burst, ll_standard standard) {
    if (!burst->locked || standard == LL_SECAM) {
        return 0;
    }
    const uint32_t amplitude = ll_square_root((uint64_t)strength(&burst->probes[standard]) << 8);
    return (int32_t)((int64_t)amplitude * (LL_ONE >> 4) / ll_burst_amplitude(standard));
}

bool ll_burst_is_too_weak(const ll_burst *burst, ll_standard standard, unsigned killer_db) {
    enum { ONE_DB_DOWN = 58409, SECAM_CARRIER = 90 * LL_MV };
    const int64_t nominal = standard == LL_SECAM ? SECAM_CARRIER : ll_burst_amplitude(standard);
    int64_t least = nominal << 16;
    for (unsigned db = 0; db < killer_db; db++) {
        least = (least * ONE_DB_DOWN) >> 16;
    }
    return burst->probes[standard].power < (least * least) >> 32;
}

/* PAL's burst swings a quarter turn forward on reaching a line with V inverted, and SECAM's Db
 * lies below the middle. Which lines those are shows in the sign of the average. */
static bool is_inverted(const ll_burst *burst, ll_standard standard) {
    const bool turns_forward = (burst->probes[standard].turn.v > 0) != burst->odd_line;
    return standard == LL_SECAM ? !turns_forward : is_pal(standard) && turns_forward;
}

static uint32_t measured_step(const ll_burst *burst, const ll_burst_input *input, uint32_t step) {
    const ll_phasor turn = burst->probes[input->standard].turn;
    uint32_t drift = ll_phasor_angle(turn);
    if (is_pal(input->standard)) {
        drift += turn.v > 0 ? 0 - LL_QUARTER_TURN : LL_QUARTER_TURN;
    }
    return step + (uint32_t)((int64_t)(int32_t)drift * LL_TIME_CLOCK / input->sync->mean_period);
}

/* The error of phase that the noise alone would give one burst. */
static int32_t phase_noise(const ll_burst *burst, const ll_burst_input *input) {
    const int64_t at_nominal = (int64_t)ll_sync_noise_ratio(input->sync) * (DEGREE / 7);
    const int64_t noise = at_nominal * LL_ONE / ll_max(burst->level, 1);
    return (int32_t)(noise < 30 * DEGREE ? noise : 30 * DEGREE);
}

static void lock_oscillator(ll_burst *burst, const ll_burst_input *input, const gate *gate,
                            uint32_t step) {
    const int32_t noise = phase_noise(burst, input);
    /* Where the phase steps between lines, its turn says nothing of the frequency within them. */
    const bool steps = burst->roughness > 3 * DEGREE + 2 * noise;
    burst->step = steps ? step : measured_step(burst, input, step);
    if (!input->timing->is_line_sync || burst->probes[input->standard].missing % GAP_LINES != 0) {
        return;
    }
    uint32_t expected = LL_HALF_TURN;
    if (is_pal(input->standard)) {
        expected +=
            is_inverted(burst, input->standard) ? LL_QUARTER_TURN / 2 : 0 - LL_QUARTER_TURN / 2;
    }
    const ll_phasor heard =
        read_gate(input->kernels, gate, carrier_of(input, burst->phase, burst->step));
    const int32_t error = (int32_t)(ll_phasor_angle(heard) - expected);
    const bool jumped = steps || ll_magnitude(error) > 2 * DEGREE + 4 * noise;
    burst->phase += (uint32_t)(error / (jumped ? 1 : input->is_vcr ? 4 : 8));
}

static void run_probes(ll_burst *burst, const ll_burst_input *input, const gate *gate) {
    for (size_t i = 0; i < LL_STANDARD_COUNT; i++) {
        const ll_standard standard = (ll_standard)i;
        ll_probe *probe = &burst->probes[standard];
        if (ll_raster_of(standard) != ll_raster_of(input->standard)) {
            *probe = (ll_probe){0};
            continue;
        }
        const uint32_t step =
            expected_step(burst, ll_standards[standard].subcarrier_step, input->pace);
        if (!input->timing->is_line_sync) {
            probe->last = (ll_phasor){0};
        } else if (standard == LL_SECAM) {
            listen_for_secam(burst, input);
        } else {
            const ll_phasor heard =
                read_gate(input->kernels, gate, carrier_of(input, probe->phase, step));
            const int32_t stray = listen(probe, heard, is_pal(standard) && burst->odd_line);
            if (standard == input->standard && stray >= 0) {
                burst->roughness = ll_average(burst->roughness, stray, AVERAGE_LINES);
            }
        }
        probe->phase += phase_after(step, input->timing->advance);
    }
}

static void judge_lock(ll_burst *burst, ll_standard standard) {
    ll_standard found = standard;
    const bool is_good =
        ll_burst_identify(burst, ll_raster_of(standard), &found) && found == standard;
    burst->good_lines = (uint8_t)ll_clamp(burst->good_lines + (is_good ? 1 : -2), 0, LOCK_LINES);
    burst->locked = burst->good_lines == LOCK_LINES || (burst->locked && burst->good_lines > 0);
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

static void choose_reference(ll_burst *burst, const ll_burst_input *input) {
    const int32_t ppm =
        ll_magnitude((int32_t)input->pace - LL_PACE_STEADY) / (LL_PACE_STEADY / 1000000);
    /* A tape's line rate strays while its subcarrier does not. */
    burst->follows_lines = input->sync->unsteady_lines == 0 &&
                           ppm > (burst->follows_lines ? LINE_RATE_PPM - 50 : LINE_RATE_PPM);
}

ll_carrier ll_burst_next_line(ll_burst *burst, const ll_input_config *config,
                              const ll_burst_input *input) {
    const ll_standard standard = input->standard;
    burst->odd_line = !burst->odd_line;
    choose_reference(burst, input);
    const gate gate =
        open_gate(input, ll_is_525(ll_raster_of(standard)) ? GATE_START_525 : GATE_START_625);
    run_probes(burst, input, &gate);
    judge_lock(burst, standard);
    burst->level = measure_level(burst, standard);
    control_gain(burst, config);

    const uint32_t step =
        expected_step(burst,
                      standard == LL_SECAM ? LL_STEP_OF_KHZ(LL_SECAM_BELL_KHZ)
                                           : ll_standards[standard].subcarrier_step,
                      input->pace);
    if (standard == LL_SECAM || !burst->locked) {
        burst->step = step;
    }
    if (standard != LL_SECAM && burst->locked && !config->freeze_subcarrier) {
        lock_oscillator(burst, input, &gate, step);
    }
    ll_carrier carrier = carrier_of(input, burst->phase, burst->step);
    carrier.inverted = is_inverted(burst, standard);
    burst->phase += phase_after(burst->step, input->timing->advance);
    return carrier;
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
}

void ll_burst_state(ll_state *state, ll_burst *burst) {
    for (unsigned i = 0; i < LL_STANDARD_COUNT; i++) {
        ll_state_enter(state, "probe", i);
        probe_state(state, &burst->probes[i]);
        ll_state_leave(state);
    }
    LL_STATE_BOOL(state, "odd_line", burst->odd_line);
    LL_STATE_BOOL(state, "follows_lines", burst->follows_lines);
    LL_STATE(state, "phase", burst->phase);
    LL_STATE(state, "step", burst->step);
    LL_STATE_RANGE(state, "roughness", burst->roughness, 0, INT32_MAX);
    LL_STATE_RANGE(state, "good_lines", burst->good_lines, 0, LOCK_LINES);
    LL_STATE_BOOL(state, "locked", burst->locked);
    LL_STATE_RANGE(state, "level", burst->level, 0, INT32_MAX);
    LL_STATE(state, "chroma_gain", burst->chroma_gain);
}
