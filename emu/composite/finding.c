#include "emu/composite/finding.h"

#include <stdio.h>

enum { LINE_TEST_LINES = 200, FIELD_TEST_LINES = 1600, VALUE_MOST = 1000000 };

static ll_finding test_lines(const ll_sync_line *timing) {
    if (timing->is_flat) {
        return (ll_finding){LL_FAILED_SIGNAL};
    }
    const int32_t width = timing->width_clocks;
    if (width != 0 && (width < LL_LINE_SYNC_LEAST_CLOCKS || width > LL_LINE_SYNC_MOST_CLOCKS)) {
        return (ll_finding){LL_FAILED_WIDTH, width};
    }
    return timing->spacing != 0
               ? (ll_finding){LL_FAILED_LINE_LENGTH, timing->spacing / LL_TIME_CLOCK}
               : (ll_finding){LL_FAILED_PULSES};
}

static ll_finding test_colour(const ll_burst *burst) {
    if (burst->locked || burst->trouble == LL_BURST_FINE) {
        return (ll_finding){LL_FAILED_NONE};
    }
    return burst->trouble == LL_BURST_OUT_OF_RANGE
               ? (ll_finding){LL_FAILED_COLOUR_RANGE, burst->offset_ppm}
               : (ll_finding){LL_FAILED_COLOUR_FREQUENCY,
                              (int32_t)(((int64_t)burst->coarse_offset * LL_CLOCK_HZ) >> 32)};
}

void ll_findings_next_line(ll_findings *findings, const ll_sync *sync, const ll_sync_line *timing,
                           const ll_fields *fields, const ll_burst *burst) {
    ll_finding found = !sync->tracking    ? test_lines(timing)
                       : fields->locked   ? test_colour(burst)
                       : fields->has_sync ? (ll_finding){LL_FAILED_FIELD_LENGTH, fields->lengths[0]}
                                          : (ll_finding){LL_FAILED_FIELD_SYNC};
    /* Noise has pulses of every width and spacing. Only one that repeats is a measurement. */
    const bool is_of_lines = found.test == LL_FAILED_WIDTH || found.test == LL_FAILED_LINE_LENGTH;
    const bool repeats = found.test == findings->present.test &&
                         (!is_of_lines || ll_magnitude(found.value - findings->present.value) <= 4);
    /* A test that comes after line lock does not flicker, so it takes over at once. */
    if (!repeats && sync->tracking) {
        findings->lines = 0;
    }
    if (repeats || findings->lines == 0) {
        findings->present = found;
    }
    findings->lines =
        (uint16_t)ll_clamp(findings->lines + (repeats ? 2 : -1), 0, 2 * FIELD_TEST_LINES);
    findings->has_had_signal |= !timing->is_flat;

    const int32_t needed = sync->tracking && !fields->locked ? FIELD_TEST_LINES : LINE_TEST_LINES;
    const bool has_ended = found.test == LL_FAILED_SIGNAL && findings->has_had_signal;
    if (found.test == LL_FAILED_NONE &&
        (burst->locked || findings->kept.test < LL_FAILED_COLOUR_RANGE)) {
        *findings = (ll_findings){.has_had_signal = true};
    } else if (repeats && findings->lines >= 2 * needed && !has_ended) {
        findings->kept = found;
    }
}

/* In tenths of a microsecond. */
static int tenths(int32_t clocks) {
    return (clocks * 10 + LL_CLOCKS_PER_US / 2) / LL_CLOCKS_PER_US;
}

static void describe_time(char *text, size_t capacity, const char *what, int32_t clocks,
                          int32_t least, int32_t most) {
    (void)snprintf(text, capacity, "%s %d.%d us, and must be from %d.%d to %d.%d us", what,
                   tenths(clocks) / 10, tenths(clocks) % 10, tenths(least) / 10, tenths(least) % 10,
                   tenths(most) / 10, tenths(most) % 10);
}

bool ll_finding_text(ll_finding finding, ll_crystal crystal, char *text, size_t capacity) {
    const int value = (int)finding.value;
    switch (finding.test) {
    case LL_FAILED_SIGNAL:
        (void)snprintf(text, capacity, "the input stays at one level");
        break;
    case LL_FAILED_WIDTH:
        describe_time(text, capacity,
                      value > LL_LINE_SYNC_MOST_CLOCKS ? "the width of the line syncs is at least"
                                                       : "the width of the line syncs is",
                      value, LL_LINE_SYNC_LEAST_CLOCKS, LL_LINE_SYNC_MOST_CLOCKS);
        break;
    case LL_FAILED_LINE_LENGTH:
        describe_time(text, capacity, "the time between line syncs is", value,
                      LL_PERIOD_LEAST_CLOCKS, LL_PERIOD_MOST_CLOCKS);
        break;
    case LL_FAILED_FIELD_SYNC:
        (void)snprintf(text, capacity,
                       "the lines are locked, but no vertical sync comes in 425 of them; it takes "
                       "two whole lines of broad pulses");
        break;
    case LL_FAILED_FIELD_LENGTH:
        (void)snprintf(
            text, capacity,
            "the lines are locked, but the last field had %d, and fields must keep to one "
            "length, near that of a standard that the registers allow",
            value);
        break;
    case LL_FAILED_COLOUR_RANGE:
        (void)snprintf(text, capacity,
                       "the subcarrier is %+d ppm from the standard's and the crystal %+d ppm; the "
                       "colour PLL is taken to reach %d ppm (colour-range-ppm)",
                       value, (int)crystal.error_ppm, (int)crystal.range_ppm);
        break;
    case LL_FAILED_COLOUR_FREQUENCY:
        (void)snprintf(text, capacity,
                       "the burst is about %+d kHz from the standard's frequency, which the line "
                       "rate does not explain",
                       value / 1000);
        break;
    default:
        (void)snprintf(
            text, capacity,
            "the input varies, but has no regular pulses that fall from a porch to a flat tip");
        break;
    }
    return finding.test >= LL_FAILED_COLOUR_RANGE;
}

static void finding_state(ll_state *state, const char *name, ll_finding *finding) {
    ll_state_enter(state, name, 0);
    LL_STATE_RANGE(state, "test", finding->test, 0, LL_FAILED_COLOUR_FREQUENCY);
    LL_STATE_RANGE(state, "value", finding->value, -VALUE_MOST, VALUE_MOST);
    ll_state_leave(state);
}

void ll_findings_state(ll_state *state, ll_findings *findings) {
    finding_state(state, "present", &findings->present);
    finding_state(state, "kept", &findings->kept);
    LL_STATE_RANGE(state, "lines", findings->lines, 0, 2 * FIELD_TEST_LINES);
    LL_STATE_BOOL(state, "has_had_signal", findings->has_had_signal);
}
