/* The rows of a table: a row a sample or a change, and a column a wire or a bus. */
#include "frontend/formats/waveform/table.h"

#include <math.h>

typedef struct csv_reader {
    text_lines *lines;
    table_layout layout;
    table_cell time; /* of the present row */
} csv_reader;

static bool open_csv(waveform *self, const waveform_options *options) {
    csv_reader *csv = self->state = io_alloc(1, sizeof *csv);
    return table_find_layout(self, options->radix, &csv->layout);
}

static bool rewind_csv(waveform *self, bool is_last_time) {
    csv_reader *csv = self->state;
    text_lines_close(csv->lines);
    csv->lines = text_lines_open(self->source, is_last_time);
    return text_lines_ok(csv->lines, &self->failure);
}

static bool set_bus(waveform *self, const waveform_signal *signal, unsigned radix,
                    table_cell cell) {
    waveform_word words[WAVEFORM_WIDTH_MAX / 64];
    const unsigned marked = cell_take_radix(&cell);
    const bool is_ok = cell_value(cell, marked ? marked : radix, signal->width, words);
    for (unsigned done = 0; done < signal->width; done += 64) {
        waveform_set(self, signal->first_wire + done,
                     signal->width - done < 64 ? signal->width - done : 64,
                     is_ok ? words[done / 64] : (waveform_word){UINT64_MAX, UINT64_MAX});
    }
    return is_ok;
}

/* False if the cell holds no value, and its signal is watched. */
static bool take_cell(waveform *self, size_t column, table_cell cell) {
    const csv_reader *csv = self->state;
    const waveform_signal *signal = &self->signals.items[column];
    const unsigned radix = csv->layout.radixes[column];
    if (signal->width == 1) {
        cell_take_radix(&cell);
        const int level = cell_level(cell);
        waveform_set_wire(self, signal->first_wire, level < 0 ? WAVEFORM_UNKNOWN : (unsigned)level);
        return level >= 0 || !signal->is_watched ||
               text_lines_fail(csv->lines, &self->failure, "%s is neither 0 nor 1", signal->name);
    }
    return set_bus(self, signal, radix, cell) || !signal->is_watched ||
           text_lines_fail(
               csv->lines, &self->failure,
               "%s is \"%.*s\", which is no number of %u bits in base %u; --radix gives "
               "another base",
               signal->name, cell.length < 40 ? (int)cell.length : 40, cell.text, signal->width,
               radix);
}

static bool take_row(waveform *self, const char *line) {
    csv_reader *csv = self->state;
    const char separator = csv->layout.separator;
    const char *rest = line;
    size_t column = 0;
    for (; rest && column < self->signals.count; column++) {
        const waveform_signal *signal = &self->signals.items[column];
        rest += *rest == ' ';
        /* Most cells are a bare 0 or 1. */
        if (signal->width == 1 && (*rest | 1) == '1' && (rest[1] == separator || !rest[1])) {
            waveform_set_wire(self, signal->first_wire, *rest == '1');
            rest = rest[1] ? rest + 2 : NULL;
            continue;
        }
        const table_cell cell = table_next_cell(&rest, separator);
        if ((int)column == csv->layout.time_column) {
            csv->time = cell;
        } else if (signal->width > 0 && (signal->is_watched || !self->watches_some) &&
                   !take_cell(self, column, cell)) {
            return false;
        }
    }
    return column == self->signals.count ||
           text_lines_fail(csv->lines, &self->failure,
                           "this row has %zu columns, and the first had %zu", column,
                           self->signals.count);
}

static bool next_csv(waveform *self) {
    const csv_reader *csv = self->state;
    const char separator = csv->layout.separator;
    for (const char *line; (line = text_lines_next(csv->lines));) {
        if ((self->rows == 0 && text_lines_number(csv->lines) < csv->layout.first_line) ||
            ((unsigned)(*line - '0') > 9 && table_is_remark(line, separator))) {
            continue;
        }
        if (take_row(self, line)) {
            return true;
        }
        /* A capture may be cut in its last row. */
        const bool is_short = table_count_cells(line, separator) < self->signals.count;
        if (!is_short || text_lines_next(csv->lines)) {
            return waveform_stop(self);
        }
    }
    self->failed = !text_lines_ok(csv->lines, &self->failure);
    return false;
}

static double seconds_csv(const waveform *self) {
    const csv_reader *csv = self->state;
    table_cell unit;
    if (csv->layout.rate_hz > 0) {
        return (double)(self->rows - 1) / csv->layout.rate_hz;
    }
    const double time = cell_real(csv->time, &unit);
    return isfinite(time) ? time * csv->layout.unit_seconds : 0;
}

static void close_csv(void *state) {
    csv_reader *csv = state;
    text_lines_close(csv->lines);
    free(csv->layout.radixes);
    free(csv);
}

const waveform_reader waveform_csv = {open_csv, rewind_csv, next_csv, seconds_csv, close_csv};
