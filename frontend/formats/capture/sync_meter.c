/* Measures sync pins, and holds each pulse to the usual one and to the raster. */
#include "frontend/formats/capture/syncs.h"

#include <inttypes.h>
#include <stdarg.h>

enum { REST_LINES_MIN = 8 };

/* BT.601 sampling, then square pixels. */
static const struct {
    unsigned line_bytes, frame_lines;
} rasters[] = {{1728, 625}, {1716, 525}, {1888, 625}, {1560, 525}};

static uint64_t distance(uint64_t a, uint64_t b) {
    return a > b ? a - b : b - a;
}

/* ---- The usual pulses ---- */

/* Boyer and Moore's majority vote. */
typedef struct vote {
    uint64_t value, lead;
} vote;

static void cast(vote *self, uint64_t value) {
    self->value = self->lead == 0 ? value : self->value;
    self->lead = value == self->value ? self->lead + 1 : self->lead - 1;
}

/* A sync pulse is the shorter of the two levels. A floating pin's time before its first edge does
 * not count. */
static void measure_pin(const uint8_t *pins, size_t count, sync_pin pin, sync_pulses *pulses) {
    size_t edges[2] = {0}; /* the last to each level */
    vote widths[2] = {{0}}, periods[2] = {{0}};
    for (size_t i = 1; i < count; i++) {
        const unsigned level = pins[i] >> pin & 1U;
        if (level == (pins[i - 1] >> pin & 1U)) {
            continue;
        }
        if (edges[!level] > 0) {
            cast(&widths[!level], i - edges[!level]);
        }
        if (edges[level] > 0) {
            cast(&periods[level], i - edges[level]);
        }
        edges[level] = i;
    }
    const uint64_t low = widths[0].value, high = widths[1].value;
    const bool rests_high = count > 0 && (pins[count / 2] >> pin & 1U);
    pulses->is_active_low =
        pin != SYNC_AVID && (low || high ? low && (!high || low < high) : rests_high);
    pulses->width = widths[!pulses->is_active_low].value;
    pulses->period = periods[!pulses->is_active_low].value;
}

void sync_measure(const uint8_t *pins, size_t count, sync_facts *facts) {
    for (sync_pin pin = 0; pin < SYNC_PINS; pin++) {
        measure_pin(pins, count, pin, &facts->pins[pin]);
    }
    const uint64_t of_hsync = facts->pins[SYNC_HSYNC].period;
    const uint64_t period = of_hsync ? of_hsync : facts->pins[SYNC_AVID].period;
    size_t nearest = 0;
    for (size_t i = 1; i < IO_COUNT(rasters); i++) {
        if (distance(period, rasters[i].line_bytes) <
            distance(period, rasters[nearest].line_bytes)) {
            nearest = i;
        }
    }
    const bool is_near =
        distance(period, rasters[nearest].line_bytes) < rasters[nearest].line_bytes / 4;
    facts->line_bytes = is_near ? rasters[nearest].line_bytes : 0;
    facts->frame_lines = rasters[nearest].frame_lines;
}

/* ---- Each pulse ---- */

IO_PRINTF(4, 5)
static void report(const sync_meter *meter, sync_pin pin, uint64_t offset, const char *format,
                   ...) {
    sync_facts *facts = meter->facts;
    if (facts->fault_count++ >= SYNC_FAULTS_MAX) {
        return;
    }
    sync_fault *fault = &facts->faults[facts->fault_count - 1];
    const waveform_name name = facts->pins[pin].name;
    const size_t used = (size_t)snprintf(fault->text, sizeof fault->text, "%s ", name.text);
    va_list values;
    va_start(values, format);
    vsnprintf(fault->text + used, sizeof fault->text - used, format, values);
    va_end(values);
    fault->offset = offset;
}

/* Some chips begin both fields' VSYNC at one place in the line, so a field may be half a line off.
 */
static void check_vsync(sync_meter *meter, uint64_t offset, uint64_t period) {
    const sync_facts *facts = meter->facts;
    const uint64_t frame = (uint64_t)facts->line_bytes * facts->frame_lines;
    const bool is_field = distance(2 * period, frame) <= facts->line_bytes;
    if (!is_field) {
        report(meter, SYNC_VSYNC, offset, "comes %.1f lines after the last, not %.1f",
               (double)period / facts->line_bytes, facts->frame_lines / 2.0);
    } else if (meter->last_vsync_period && meter->last_vsync_period + period != frame) {
        report(meter, SYNC_VSYNC, offset, "makes a frame of %.2f lines, not %u",
               (double)(meter->last_vsync_period + period) / facts->line_bytes, facts->frame_lines);
    }
    meter->last_vsync_period = is_field ? period : 0;
}

/* AVID may rest in vertical blanking, but not for a line or two. */
static void check_avid(sync_meter *meter, uint64_t offset, uint64_t period) {
    sync_facts *facts = meter->facts;
    const uint64_t lines = (period + facts->line_bytes / 2) / facts->line_bytes;
    if (lines > REST_LINES_MIN) {
        if (meter->has_rested && facts->active_lines &&
            distance(meter->active_lines, facts->active_lines) > 1) {
            report(meter, SYNC_AVID, offset - period,
                   "has %u lines in this field, and had %u in the last", meter->active_lines,
                   facts->active_lines);
        }
        facts->active_lines = meter->has_rested ? meter->active_lines : 0;
        meter->has_rested = true;
        meter->active_lines = 0;
    } else if (lines > 1) {
        report(meter, SYNC_AVID, offset - period + facts->line_bytes,
               "is missing on %" PRIu64 " line%s", lines - 1, lines == 2 ? "" : "s");
    }
}

static void check_avid_delay(sync_meter *meter, uint64_t offset) {
    const uint64_t delay = offset - meter->starts[SYNC_HSYNC];
    if (meter->facts->pins[SYNC_HSYNC].count == 0 || delay > meter->facts->line_bytes) {
        return;
    }
    if (meter->avid_delay && delay != meter->avid_delay) {
        report(meter, SYNC_AVID, offset, "rises %" PRIu64 " bytes after line sync, not %" PRIu64,
               delay, meter->avid_delay);
    }
    meter->avid_delay = meter->avid_delay ? meter->avid_delay : delay;
}

void sync_meter_edge(sync_meter *meter, sync_pin pin, bool is_leading, uint64_t offset) {
    sync_pulses *pulses = &meter->facts->pins[pin];
    const uint64_t span = offset - meter->starts[pin];
    const unsigned line_bytes = meter->facts->line_bytes;
    if (!is_leading) {
        /* VSYNC may differ by half a line from field to field. */
        const uint64_t slack = pin == SYNC_VSYNC ? line_bytes / 2 : 0;
        if (pulses->count > 0 && pulses->width > 0 && distance(span, pulses->width) > slack) {
            report(meter, pin, meter->starts[pin],
                   "lasts %" PRIu64 " bytes, not %" PRIu64 " as usual", span, pulses->width);
        }
        return;
    }
    if (pulses->count > 0 && pin == SYNC_HSYNC && span != line_bytes) {
        report(meter, pin, offset, "comes %" PRIu64 " bytes after the last, not %u", span,
               line_bytes);
    } else if (pulses->count > 0 && pin == SYNC_VSYNC) {
        check_vsync(meter, offset, span);
    } else if (pulses->count > 0 && pin == SYNC_AVID) {
        check_avid(meter, offset, span);
    }
    if (pin == SYNC_AVID) {
        check_avid_delay(meter, offset);
        meter->active_lines++;
    }
    meter->first_offset = meter->first_offset ? meter->first_offset : offset;
    meter->starts[pin] = offset;
    pulses->count++;
}

void sync_meter_finish(sync_meter *meter, uint64_t offset) {
    const sync_facts *facts = meter->facts;
    for (sync_pin pin = 0; pin < SYNC_PINS; pin++) {
        const sync_pulses *pulses = &facts->pins[pin];
        const bool may_rest =
            pin == SYNC_VSYNC ||
            (pin == SYNC_AVID && (meter->has_rested || pulses->count < facts->frame_lines / 2));
        const uint64_t longest =
            (uint64_t)facts->line_bytes * (may_rest ? facts->frame_lines / 2 + 2 : 2);
        const uint64_t last = pulses->count > 0 ? meter->starts[pin] : meter->first_offset;
        if (pulses->is_present && offset - last > longest) {
            report(meter, pin, last,
                   pulses->count > 0 ? "has its last pulse here" : "never has a pulse");
        }
    }
}
