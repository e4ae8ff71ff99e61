/* Checks on what a BT.656 reader makes of the port: fields, packets and faults. */
#include "frontend/engine/runner/watch.h"

#include "frontend/engine/runner/meter.h"
#include "frontend/engine/runner/words.h"
#include "frontend/formats/vbi/words.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

enum { PACKETS_SHOWN = 6, FIELD_CLOCKS_MAX = 1024 * LL_LINE_CLOCKS_MAX };

static void start_reader(run_watch *watch, void (*on_line)(void *, const ll_stream_line *),
                         void (*on_fault)(void *, const ll_stream_fault *)) {
    const ll_model *model = ll_chip_model(run_chip(watch->run, watch->step));
    watch->reader = ll_reader_new(&(ll_reader_options){
        .size = sizeof(ll_reader_options),
        .dialect = ll_dialect_find(ll_model_describe(model)->name),
        .on_line = on_line,
        .on_fault = on_fault,
        .user = watch,
    });
    if (!watch->reader && watch_complain(watch, NULL)) {
        io_buffer_print(&watch->complaint, "out of memory");
    }
}

static void feed_reader(run_watch *watch, const ll_span *span) {
    const uint8_t *bytes = watch_lane(watch, span);
    if (bytes && watch->reader) {
        ll_reader_push(watch->reader, bytes, span->clocks);
    }
}

static bool has_sav(const ll_stream_line *line) {
    return line->sav.state != LL_CODE_ABSENT && line->sav.state != LL_CODE_MISSING;
}

/* ---- Fields ---- */

typedef struct fields_state {
    size_t ended;   /* fields so far */
    size_t reading; /* the one that the reader has come to */
    field_meter fields[];
} fields_state;

static size_t fields_size(const vec_check *check) {
    return sizeof(fields_state) + check->count * sizeof(field_meter);
}

static void take_field_line(void *user, const ll_stream_line *line) {
    run_watch *watch = user;
    fields_state *state = watch->state;
    if (!has_sav(line)) {
        return;
    }
    uint64_t clock = watch->run->at.walk.begin_clock + line->place.offset + line->sav.start;
    while (state->reading + 1 < watch->check->count) {
        const field_meter *next = &state->fields[state->reading + 1];
        if (!next->measures[VEC_FIELD_LINES].given || clock < next->start.clock) {
            break;
        }
        state->reading++;
    }
    meter_add_coded_line(&state->fields[state->reading], line->blanked, line->active_length / 2);
}

static void begin_fields(run_watch *watch) {
    const vec_check *check = watch->check;
    watch->run->at.walk.end_clock += (uint64_t)check->count * FIELD_CLOCKS_MAX;
    bool needs_codes = false;
    for (size_t i = 0; i < check->count; i++) {
        for (int measure = VEC_FIELD_CODED_LINES; measure < VEC_MEASURES; measure++) {
            needs_codes |= check->fields[i].measures[measure].given;
        }
    }
    if (needs_codes) {
        start_reader(watch, take_field_line, NULL);
    }
}

static void see_fields(run_watch *watch, const ll_span *span) {
    fields_state *state = watch->state;
    if (span->place.line_clock == 0) {
        meter_add_line(&state->fields[state->ended], span, watch->check->second_lane);
    }
    feed_reader(watch, span);
}

static void see_field_start(run_watch *watch, const ll_status *status) {
    fields_state *state = watch->state;
    if (field_begins(&watch->run->at.walk.fields, &status->place, status->standard) &&
        watch->seen > 0) {
        watch->complete = ++state->ended == watch->check->count;
    }
}

static void judge_fields(run_watch *watch) {
    const fields_state *state = watch->state;
    size_t count = watch->check->count;
    watch_expect(watch, NULL, "fields", (vec_range){true, count, count}, state->ended);
    for (size_t i = 0; i < count; i++) {
        const vec_field *wanted = &watch->check->fields[i];
        const field_meter *got = &state->fields[i];
        if (wanted->content != VEC_ANY && wanted->content != (int)got->content &&
            watch_complain(watch, &got->start)) {
            io_buffer_print(&watch->complaint, "content of entry %zu: wanted %s, got %s", i + 1,
                            vec_content_name((ll_content)wanted->content),
                            vec_content_name(got->content));
        }
        for (int measure = 0; measure < VEC_MEASURES; measure++) {
            char *what =
                io_format("%s of entry %zu", vec_measure_name((vec_measure)measure), i + 1);
            vec_range seen = got->measures[measure];
            watch_expect(watch, &got->start, what, wanted->measures[measure], seen.min);
            watch_expect(watch, &got->start, what, wanted->measures[measure], seen.max);
            free(what);
        }
    }
}

const watcher watch_fields = {.state_bytes = fields_size,
                              .begin = begin_fields,
                              .see = see_fields,
                              .see_line_start = see_field_start,
                              .judge = judge_fields};

/* ---- Packets ---- */

typedef struct packets_state {
    size_t matched;
    uint64_t counted;
    size_t passed_over; /* since the last match */
    struct {
        char text[320];
    } shown[PACKETS_SHOWN];
} packets_state;

static size_t packets_size(const vec_check *check) {
    (void)check;
    return sizeof(packets_state);
}

static bool begins_with(vec_values wanted, const uint8_t *bytes, size_t count) {
    for (size_t i = 0; i < wanted.count; i++) {
        if (i >= count || ((bytes[i] ^ wanted.items[i]) & wanted.masks[i])) {
            return false;
        }
    }
    return true;
}

static bool packet_matches(const vec_packet *wanted, const ll_stream_line *line,
                           const ll_packet *packet) {
    return (wanted->service == VEC_ANY || wanted->service == (int)packet->data.service) &&
           (wanted->error == VEC_ANY || wanted->error == packet->error_flag) &&
           vec_within(wanted->line, packet->source_line) &&
           begins_with(wanted->data, packet->data.data, packet->data.count) &&
           begins_with(wanted->bytes, line->bytes + packet->start, line->length - packet->start) &&
           (!wanted->text || strstr(vbi_describe(&packet->data).text, wanted->text)) &&
           (packet->intact || wanted->bytes.count);
}

static void describe_packet(const ll_stream_line *line, const ll_packet *packet, char *text,
                            size_t capacity) {
    enum { BYTES_SHOWN = 16 };
    io_buffer words = {0};
    bool sliced = packet->kind == LL_PACKET_SLICED;
    io_buffer_print(&words, "%s, line %u%s%s:",
                    sliced ? ll_service_name(packet->data.service)
                           : ll_packet_kind_name(packet->kind),
                    packet->source_line, packet->error_flag ? ", with its error flag" : "",
                    packet->intact ? "" : ", damaged");
    for (uint32_t i = 0; i < packet->length && i < BYTES_SHOWN; i++) {
        io_buffer_print(&words, " %02X", line->bytes[packet->start + i]);
    }
    io_buffer_print(&words, "%s", packet->length > BYTES_SHOWN ? " ..." : "");
    if (sliced) {
        io_buffer_print(&words, " (%s)", vbi_describe(&packet->data).text);
    }
    snprintf(text, capacity, "%s", words.data);
    io_buffer_free(&words);
}

static void take_packets(void *user, const ll_stream_line *line) {
    run_watch *watch = user;
    packets_state *state = watch->state;
    const vec_check *check = watch->check;
    for (size_t i = 0; i < line->packet_count; i++) {
        const ll_packet *packet = line->packets[i];
        state->counted += check->packets.service == VEC_ANY ||
                          check->packets.service == (int)packet->data.service;
        if (state->matched < check->count &&
            packet_matches(&check->packets.list[state->matched], line, packet)) {
            state->matched++;
            state->passed_over = 0;
        } else if (state->passed_over++ < PACKETS_SHOWN) {
            describe_packet(line, packet, state->shown[state->passed_over - 1].text,
                            sizeof state->shown[0].text);
        }
    }
}

static void begin_packets(run_watch *watch) {
    start_reader(watch, take_packets, NULL);
}

static void judge_packets(run_watch *watch) {
    const packets_state *state = watch->state;
    if (state->matched < watch->check->count && watch_complain(watch, NULL)) {
        io_buffer_print(&watch->complaint, "wanted packet %zu of the list, got ",
                        state->matched + 1);
        words_count(&watch->complaint, state->passed_over, "other");
    }
    watch_expect(watch, NULL, "packets", watch->check->packets.total, state->counted);
    for (size_t i = 0; watch->complaint.size && i < state->passed_over && i < PACKETS_SHOWN; i++) {
        io_buffer_print(&watch->complaint, "\n  %s", state->shown[i].text);
    }
}

const watcher watch_packets = {.state_bytes = packets_size,
                               .begin = begin_packets,
                               .see = feed_reader,
                               .judge = judge_packets};

/* ---- The stream as a whole ---- */

typedef struct stream_state {
    uint64_t lines, faults;
    char first_fault[320];
} stream_state;

static size_t stream_size(const vec_check *check) {
    (void)check;
    return sizeof(stream_state);
}

static void count_line(void *user, const ll_stream_line *line) {
    ((stream_state *)((run_watch *)user)->state)->lines += has_sav(line);
}

static void count_fault(void *user, const ll_stream_fault *fault) {
    stream_state *state = ((run_watch *)user)->state;
    if (state->faults++ == 0) {
        snprintf(state->first_fault, sizeof state->first_fault,
                 "\nthe first is %s, on line %u, %" PRIu64 " clocks in: %s",
                 ll_stream_fault_id(fault->kind), fault->place.line, fault->place.offset,
                 fault->text);
    }
}

static void begin_stream(run_watch *watch) {
    start_reader(watch, count_line, count_fault);
}

static void judge_stream(run_watch *watch) {
    const stream_state *state = watch->state;
    watch_expect(watch, NULL, "faults", watch->check->stream.faults, state->faults);
    if (watch->complaint.size) {
        io_buffer_print(&watch->complaint, "%s", state->first_fault);
    }
    watch_expect(watch, NULL, "lines with timing codes", watch->check->stream.lines, state->lines);
}

const watcher watch_stream = {
    .state_bytes = stream_size, .begin = begin_stream, .see = feed_reader, .judge = judge_stream};
