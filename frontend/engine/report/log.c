#include "frontend/engine/report/log.h"

#include "frontend/base/printable.h"
#include "frontend/engine/runner/words.h"

#include <linelock/faults.h>

enum { BURST_SHOWN = 17, MEANING_BYTES = 600 };

/* The same access, to one channel or several, once or in a burst. */
typedef struct held_access {
    ll_event first;
    unsigned channels; /* a bit for each */
    size_t count;
    uint16_t values[BURST_SHOWN];
} held_access;

struct run_log {
    ll_board *board;
    FILE *stream;
    bool with_reads;
    held_access held;
    io_buffer line, after;
};

static void begin_line(run_log *log, const ll_event *event, unsigned channels) {
    const ll_place *place = &event->place;
    io_buffer_clear(&log->line);
    io_buffer_print(&log->line, "%10.3f ms  line %3u clock %4u  ",
                    (double)place->clock * 1e3 / LL_CLOCK_HZ, place->line, place->line_clock);
    size_t before = log->line.size;
    words_chip(&log->line, event->chip, 0);
    bool has_channels = event->chip && ll_model_describe(ll_chip_model(event->chip))->channels > 1;
    const char *separator = log->line.size > before ? " channel " : "channel ";
    for (unsigned channel = 1; has_channels && channel <= LL_CHANNELS_MAX; channel++) {
        if (channels >> channel & 1) {
            io_buffer_print(&log->line, "%s%u", separator, channel);
            separator = ",";
        }
    }
    if (log->line.size > before) {
        io_buffer_print(&log->line, ": ");
    }
}

static void add_meaning(run_log *log, const ll_event *event, size_t count) {
    const ll_model *model = ll_chip_model(event->chip);
    ll_register reg = {.size = sizeof reg};
    if (!ll_model_register(model, event->space, event->address, &reg)) {
        io_buffer_print(&log->line, event->space == LL_SPACE_DIRECT ? "reserved" : "not described");
        return;
    }
    uint16_t changed = (uint16_t)(event->value ^ event->old_value);
    bool is_write = event->kind == LL_EVENT_WRITE;
    char meaning[MEANING_BYTES];
    ll_register_text(model, event->space, event->address, (uint16_t)event->value,
                     is_write && changed ? changed : UINT16_MAX, meaning, sizeof meaning);
    io_buffer_print(&log->line, "%s", count > 1 ? reg.name : meaning);
    if (count > 1) {
        io_buffer_print(&log->line, ", %zu bytes", count);
    }
}

static void log_flush(run_log *log) {
    held_access *held = &log->held;
    const ll_event *event = &held->first;
    if (held->count == 0) {
        return;
    }
    bool direct = event->space == LL_SPACE_DIRECT;
    begin_line(log, event, held->channels);
    io_buffer_print(&log->line, "%s ", event->kind == LL_EVENT_WRITE ? "write" : "read ");
    if (!direct) {
        io_buffer_print(&log->line, "%s ",
                        ll_model_space_name(ll_chip_model(event->chip), event->space));
    }
    io_buffer_print(&log->line, "%02X=", event->address);
    size_t shown = held->count < BURST_SHOWN ? held->count : BURST_SHOWN;
    words_values(&log->line, (vec_values){shown, held->values, NULL}, 0,
                 vec_value_bits(ll_chip_model(event->chip), event->space));
    io_buffer_print(&log->line, "  ");
    add_meaning(log, event, held->count);
    fprintf(log->stream, "%s\n%s", log->line.data, log->after.size ? log->after.data : "");
    io_buffer_clear(&log->after);
    held->count = 0;
}

void log_print(run_log *log, const char *text) {
    if (log->held.count) {
        io_buffer_print(&log->after, "%s", text);
    } else {
        io_put_printable(text, log->stream);
    }
}

static void hold(run_log *log, const ll_event *event) {
    held_access *held = &log->held;
    const ll_event *first = &held->first;
    if (first->kind != event->kind || first->chip != event->chip || first->space != event->space ||
        first->address != event->address) {
        log_flush(log);
    }
    if (held->count == 0) {
        *held = (held_access){.first = *event};
    }
    held->channels |= 1U << event->channel;
    if (event->channel != first->channel) {
        return;
    }
    if (held->count < BURST_SHOWN) {
        held->values[held->count] = (uint16_t)event->value;
    }
    held->count++;
}

static void print_happening(run_log *log, const ll_event *event, const char *what,
                            const char *detail) {
    log_flush(log);
    begin_line(log, event, 1U << event->channel);
    fprintf(log->stream, "%s%s%s\n", log->line.data, what, detail);
}

static void observe(void *user, const ll_event *event) {
    run_log *log = user;
    char address[16];
    switch (event->kind) {
    case LL_EVENT_WRITE:
    case LL_EVENT_READ:
        if (!event->is_step && (event->kind == LL_EVENT_WRITE || log->with_reads)) {
            hold(log, event);
        }
        break;
    case LL_EVENT_START:
        snprintf(address, sizeof address, "%02Xh", event->value >> 1);
        if (!event->acknowledged) {
            print_happening(log, event, "no acknowledge at ", address);
        }
        break;
    case LL_EVENT_STOP:
        log_flush(log);
        break;
    case LL_EVENT_LOCK:
        print_happening(log, event, "lock ", event->value ? "gained" : "lost");
        break;
    case LL_EVENT_INTERRUPT:
        print_happening(log, event, "interrupt ", event->value ? "active" : "idle");
        break;
    case LL_EVENT_FAULT:
        print_happening(log, event, "fault ", ll_fault_name((ll_fault_kind)event->value));
        break;
    default:
        break;
    }
}

run_log *log_start(ll_board *board, FILE *stream, bool with_reads) {
    run_log *log = io_alloc(1, sizeof *log);
    *log = (run_log){.board = board, .stream = stream, .with_reads = with_reads};
    ll_observer_add(board, observe, log);
    return log;
}

void log_stop(run_log *log) {
    if (!log) {
        return;
    }
    log_flush(log);
    ll_observer_remove(log->board, observe, log);
    io_buffer_free(&log->line);
    io_buffer_free(&log->after);
    free(log);
}
