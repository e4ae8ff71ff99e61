#include "frontend/engine/recording/transcript.h"

#include "frontend/base/limits.h"
#include "frontend/base/memory.h"

#include <inttypes.h>
#include <linelock/probe.h>

typedef struct bus_event {
    uint8_t kind, value;
    bool acknowledged;
} bus_event;

struct transcript {
    FILE *stream;
    bool has_steps;
    unsigned own_address; /* of the first chip */
    /* An event comes some way into its transfer. The same traffic on a board with no chips shows
     * how far, to the clock. */
    ll_board *shadow;
    uint64_t shadow_event_clock;
    uint64_t clock;       /* that the steps so far have come to */
    uint64_t begin_clock; /* of the transfer, as it was recorded */
    bool in_transfer, reading;
    IO_ARRAY(bus_event) events; /* not yet printed */
    bool expects_other;
    io_buffer other;
};

static void begin_step(transcript *script) {
    fputs(script->has_steps ? ",\n    " : "\n    ", script->stream);
    script->has_steps = true;
}

static void run_to(transcript *script, uint64_t clock) {
    if (clock <= script->clock) {
        return;
    }
    begin_step(script);
    fprintf(script->stream, "{ \"run\": { \"clocks\": %" PRIu64 " } }", clock - script->clock);
    script->clock = clock;
}

/* ---- Transfers ---- */

static void print_bytes(transcript *script, const char *key, const bus_event *events,
                        size_t count) {
    fprintf(script->stream, "%s\"", key);
    for (size_t i = 0; i < count; i++) {
        fprintf(script->stream, i ? " %02X" : "%02X", events[i].value);
    }
    fputc('"', script->stream);
}

static void print_expectation(transcript *script, const bus_event *events, size_t count) {
    if (!script->expects_other) {
        print_bytes(script, ", \"expect\": ", events, count);
        return;
    }
    script->expects_other = false;
    count = count < script->other.size ? count : script->other.size;
    for (size_t i = 0; i < count; i++) {
        fprintf(script->stream, "%s%02X%s", i ? " " : ", \"expect\": \"",
                (uint8_t)script->other.data[i], i + 1 == count ? "\"" : "");
    }
}

static void end_addressed_step(transcript *script, const bus_event *start) {
    if (start->value >> 1 != script->own_address) {
        fprintf(script->stream, ", \"address\": \"%02X\"", start->value >> 1);
    }
    fputs(start->acknowledged ? " }" : ", \"nack\": true }", script->stream);
}

/* How many bytes from `first` on are acknowledged, or are not. */
static size_t run_of(const transcript *script, size_t first, bool acknowledged) {
    const bus_event *events = script->events.items;
    size_t end = first;
    while (end < script->events.count && end - first < LIMIT_TRANSFER_BYTES - 1 &&
           events[end].kind == TRANSCRIPT_BYTE && events[end].acknowledged == acknowledged) {
        end++;
    }
    return end - first;
}

/* Prints a whole transfer as a `write` or a `read`, if it is one. */
static bool print_usual(transcript *script) {
    enum { READ_START = 2, READ_DATA = 3 };
    const bus_event *events = script->events.items;
    size_t count = script->events.count, sent = run_of(script, 1, true);
    if (sent == 0 || events[0].kind != TRANSCRIPT_START || events[0].value & 1 ||
        !events[0].acknowledged || events[count - 1].kind != TRANSCRIPT_STOP) {
        return false;
    }
    bool is_read = sent == 1 && count > READ_DATA + 1 &&
                   events[READ_START].kind == TRANSCRIPT_START && events[READ_START].acknowledged &&
                   events[READ_START].value == (events[0].value | 1) &&
                   run_of(script, READ_DATA, true) == count - READ_DATA - 2 &&
                   run_of(script, count - 2, false) == 1;
    if (!is_read && sent != count - 2) {
        return false;
    }
    begin_step(script);
    print_bytes(script, is_read ? "{ \"read\": " : "{ \"write\": ", &events[1], 1);
    if (is_read && count - READ_DATA - 1 > 1) {
        fprintf(script->stream, ", \"count\": %zu", count - READ_DATA - 1);
    }
    if (is_read) {
        print_expectation(script, &events[READ_DATA], count - READ_DATA - 1);
    } else if (sent > 1) {
        print_bytes(script, ", \"data\": ", &events[2], sent - 1);
    }
    end_addressed_step(script, &events[0]);
    return true;
}

/* Prints one step, and gives the number of events in it. */
static size_t print_event(transcript *script, size_t index) {
    const bus_event *event = &script->events.items[index];
    begin_step(script);
    if (event->kind == TRANSCRIPT_STOP) {
        fputs("{ \"stop\": true }", script->stream);
        return 1;
    }
    if (event->kind == TRANSCRIPT_START) {
        script->reading = event->value & 1;
        fprintf(script->stream, "{ \"start\": \"%s\"", script->reading ? "read" : "write");
        end_addressed_step(script, event);
        return 1;
    }
    if (!script->reading) {
        size_t count = run_of(script, index, event->acknowledged);
        print_bytes(script, "{ \"send\": ", event, count);
        fputs(event->acknowledged ? " }" : ", \"nack\": true }", script->stream);
        return count;
    }
    size_t count = run_of(script, index, true);
    bool more = run_of(script, index + count, false) == 0;
    count += !more;
    fprintf(script->stream, "{ \"receive\": %zu", count);
    print_expectation(script, event, count);
    fputs(more ? ", \"more\": true }" : " }", script->stream);
    return count;
}

static void print_events(transcript *script) {
    if (script->events.count > 0 && !print_usual(script)) {
        for (size_t i = 0; i < script->events.count;) {
            i += print_event(script, i);
        }
    }
    script->events.count = 0;
}

static void note_shadow_event(void *user, const ll_event *event) {
    transcript *script = user;
    (void)event;
    script->shadow_event_clock = ll_board_clock(script->shadow);
}

static void add_bus_event(transcript *script, const transcript_entry *entry) {
    uint64_t before = ll_board_clock(script->shadow);
    if (entry->kind == TRANSCRIPT_START) {
        ll_i2c_start(script->shadow, 0, LL_I2C_WRITE);
    } else if (entry->kind == TRANSCRIPT_BYTE) {
        ll_i2c_send(script->shadow, 0);
    } else {
        ll_i2c_stop(script->shadow);
    }
    if (!script->in_transfer) {
        uint64_t lead = script->shadow_event_clock - before;
        script->begin_clock = entry->clock > lead ? entry->clock - lead : 0;
        run_to(script, script->begin_clock);
    }
    uint64_t end_clock = entry->clock + ll_board_clock(script->shadow) - script->shadow_event_clock;
    if (end_clock > script->begin_clock) {
        script->clock += end_clock - script->begin_clock;
        script->begin_clock = end_clock;
    }
    script->in_transfer = entry->kind != TRANSCRIPT_STOP;
    *IO_PUSH(&script->events) =
        (bus_event){(uint8_t)entry->kind, (uint8_t)entry->value, entry->flag != 0};
    if (!script->in_transfer || script->events.count > LIMIT_TRANSFER_BYTES) {
        print_events(script);
    }
}

/* ---- Transcripts ---- */

transcript *transcript_new(FILE *stream, unsigned own_address) {
    transcript *script = io_alloc(1, sizeof *script);
    script->own_address = own_address;
    script->stream = stream;
    script->shadow = ll_board_new();
    if (!script->shadow) {
        abort();
    }
    ll_observer_add(script->shadow, note_shadow_event, script);
    return script;
}

void transcript_add(transcript *script, const transcript_entry *entry, const char *text) {
    if (entry->kind == TRANSCRIPT_EXPECT) {
        script->expects_other = true;
        io_buffer_clear(&script->other);
        io_buffer_add(&script->other, text, entry->text_bytes);
        return;
    }
    if (entry->kind != TRANSCRIPT_STEP && entry->kind != TRANSCRIPT_BUS) {
        add_bus_event(script, entry);
        return;
    }
    print_events(script);
    if (!script->in_transfer) {
        run_to(script, entry->clock);
    }
    script->clock += entry->end_clock - entry->clock;
    script->begin_clock += entry->end_clock - entry->clock;
    begin_step(script);
    if (entry->kind == TRANSCRIPT_STEP) {
        fputs(text, script->stream);
        return;
    }
    ll_i2c_configure(script->shadow, entry->value, entry->flag);
    fprintf(script->stream, "{ \"bus\": { \"rate\": %" PRIu32 ", \"stretch\": \"%s\" } }",
            entry->value, entry->flag ? "wait" : "ignore");
}

void transcript_finish(transcript *script, uint64_t clock) {
    print_events(script);
    run_to(script, clock);
    ll_board_free(script->shadow);
    free(script->events.items);
    io_buffer_free(&script->other);
    free(script);
}
