#include "frontend/window/scene/trace.h"

#include <math.h>
#include <stdlib.h>

enum { PEAKS_UP_TO_CLOCKS = 64 }; /* in a column */

static const ll_pins control_pins = UINT64_C(0xFF) << 16;

void trace_locate(const frame_buffer *from, double position, int *line, int *clock) {
    const long frame_clocks = (long)from->frame_lines * (long)from->line_clocks;
    const long at = ((long)floor(position) % frame_clocks + frame_clocks) % frame_clocks;
    *line = (int)(at / (long)from->line_clocks) + 1;
    *clock = (int)(at % (long)from->line_clocks);
}

/* The detail at a position, or NULL. */
static const line_detail *detail_at(const frame_buffer *from, double position, int *clock) {
    int line;
    trace_locate(from, position, &line, clock);
    const line_detail *detail = frame_buffer_detail_at(from, line);
    return detail && *clock < (int)frame_buffer_line_at(from, line)->known ? detail : NULL;
}

static void take_level(trace_column *column, float millivolts) {
    column->least_mv = millivolts < column->least_mv ? millivolts : column->least_mv;
    column->most_mv = millivolts > column->most_mv ? millivolts : column->most_mv;
}

/* Samples stand in the middle of their clocks, with straight lines between. */
static void take_level_at(const frame_buffer *from, double position, trace_column *column) {
    int before_clock, after_clock;
    const line_detail *before = detail_at(from, position - 0.5, &before_clock);
    const line_detail *after = detail_at(from, position + 0.5, &after_clock);
    const float share = (float)(position - 0.5 - floor(position - 0.5));
    if (before && after) {
        take_level(column, (float)before->millivolts[before_clock] * (1 - share) +
                               (float)after->millivolts[after_clock] * share);
    }
}

/* A wave's peak lies between samples, on about a parabola. Without it, the outline of subcarrier
 * would ripple. */
static void take_peak(const int16_t *sample, trace_column *column) {
    const float before = (float)(sample[0] - sample[-1]), after = (float)(sample[0] - sample[1]);
    if (before * after >= 0 && before + after != 0 &&
        (sample[-1] - sample[-2]) * (sample[1] - sample[2]) > 0) {
        take_level(column,
                   (float)sample[0] + (before - after) * (before - after) / (8 * (before + after)));
    }
}

static void take_samples(const frame_buffer *from, double first, double end, trace_column *column) {
    for (long at = lround(first), last = lround(end); at < last;) {
        int line, clock;
        trace_locate(from, (double)at, &line, &clock);
        const int room = (int)from->line_clocks - clock;
        const int count = last - at < room ? (int)(last - at) : room;
        const line_detail *detail = frame_buffer_detail_at(from, line);
        at += count;
        if (!detail) {
            continue;
        }
        const int known = (int)frame_buffer_line_at(from, line)->known;
        const int stop = clock + count < known ? clock + count : known;
        int16_t least = INT16_MAX, most = INT16_MIN;
        ll_pins some = 0, all = ~some;
        for (int i = clock; i < stop; i++) {
            least = (int16_t)(detail->millivolts[i] < least ? detail->millivolts[i] : least);
            most = (int16_t)(detail->millivolts[i] > most ? detail->millivolts[i] : most);
            some |= detail->pins[i];
            all &= detail->pins[i];
        }
        for (int i = clock > 2 ? clock : 2;
             count <= PEAKS_UP_TO_CLOCKS && i < stop && i + 2 < known; i++) {
            take_peak(&detail->millivolts[i], column);
        }
        if (clock < stop) {
            take_level(column, least);
            take_level(column, most);
        }
        column->some |= some | (some >> 8 & control_pins);
        column->all &= all & (all >> 8 | ~control_pins);
    }
}

/* The pins at an instant. A 54 MHz clock flips in the middle of each half. */
static ll_pins pins_at(ll_pins word, double position) {
    const int quarter = (int)((position - floor(position)) * 4);
    if (quarter >= 2) {
        word = (word & ~control_pins) | (word >> 8 & control_pins);
    }
    return (word & LL_CLK_54_MHZ) && quarter % 2 ? word ^ LL_PIN_CLK : word;
}

static trace_column make_column(const frame_buffer *from, double first, double end) {
    trace_column column = {.least_mv = INT16_MAX, .most_mv = INT16_MIN, .all = ~(ll_pins)0};
    trace_locate(from, first, &column.line, &column.clock);
    const buffered_line *line = frame_buffer_line_at(from, column.line);
    column.has_bytes = line && column.clock < (int)line->known;
    int clock;
    const line_detail *detail = detail_at(from, first, &clock);
    if (!detail) {
        return column;
    }
    take_samples(from, first, end, &column);
    take_level_at(from, first, &column);
    take_level_at(from, end, &column);
    const ll_pins word = detail->pins[clock];
    if (end - first <= 0.25) {
        column.some = column.all = pins_at(word, first);
    } else {
        column.some |= pins_at(word, 0) | pins_at(word, 0.25) | pins_at(word, 0.5);
        column.all &= pins_at(word, 0) & pins_at(word, 0.25) & pins_at(word, 0.5);
    }
    column.has_detail = column.least_mv <= column.most_mv;
    return column;
}

/* Where a line is only a few columns wide, its parts would beat against them. */
static void merge_lines(trace_column *columns, size_t count) {
    for (size_t first = 0, end = 0; first < count; first = end) {
        trace_column all = columns[first];

        for (end = first; end < count && columns[end].line == all.line; end++) {
            if (columns[end].has_detail) {
                take_level(&all, columns[end].least_mv);
                take_level(&all, columns[end].most_mv);
                all.some |= columns[end].some;
                all.all &= columns[end].all;
            }
        }
        for (size_t i = first; i < end; i++) {
            columns[i] = all;
        }
    }
}

void trace_make(const frame_buffer *from, double first, double clocks, trace_column *columns,
                size_t count) {
    const double each = clocks / (double)count;
    for (size_t i = 0; i < count; i++) {
        columns[i] = make_column(from, first + each * (double)i, first + each * (double)(i + 1));
    }
    if (each > from->line_clocks / 5.0) {
        merge_lines(columns, count);
    }
}

/* Over about a cycle of subcarrier. */
static int mean_mv(const int16_t *millivolts) {
    enum { CYCLE_CLOCKS = 7 };
    int sum = 0;
    for (int i = -CYCLE_CLOCKS / 2; i <= CYCLE_CLOCKS / 2; i++) {
        sum += millivolts[i];
    }
    return sum / CYCLE_CLOCKS;
}

void trace_find_parts(const line_detail *detail, int clocks, trace_part *sync, trace_part *burst) {
    enum { EDGE = 4, HALF_SYNC_MV = -140, SWING_MV = 60, PORCH_CLOCKS = 100, LEAST_CLOCKS = 30 };
    const int16_t *millivolts = detail->millivolts;
    int at = EDGE;
    while (at < clocks - EDGE && mean_mv(millivolts + at) > HALF_SYNC_MV) {
        at++;
    }
    *sync = (trace_part){at, 0};
    while (at < clocks - EDGE && mean_mv(millivolts + at) <= HALF_SYNC_MV) {
        at++;
    }
    sync->clocks = at - sync->first >= LEAST_CLOCKS ? at - sync->first : 0;
    *burst = (trace_part){0};
    for (int i = at + 2 * EDGE; sync->clocks && i < at + PORCH_CLOCKS && i < clocks - EDGE; i++) {
        if (abs(millivolts[i] - mean_mv(millivolts + i)) > SWING_MV) {
            burst->first = burst->first ? burst->first : i;
            burst->clocks = i + 1 - burst->first;
        }
    }
    burst->clocks = burst->clocks >= LEAST_CLOCKS ? burst->clocks : 0;
}
