#include "frontend/base/memory.h"
#include "frontend/base/words.h"
#include "frontend/formats/output/sink.h"
#include "frontend/platform/path.h"

#include <inttypes.h>
#include <stdarg.h>
#include <string.h>
#include <unistd.h>

static const sink_kind *const kinds[] = {&sink_656, &sink_y4m, &sink_png, &sink_vcd,
                                         &sink_hex, &sink_t42, &sink_scc};

const char *output_stream_name(size_t index) {
    static const char *const names[] = {"any", "unscaled", "scaled"};
    return index < IO_COUNT(names) ? names[index] : NULL;
}

static const sink_kind *find_kind(const char *path, const char *name, io_error *error) {
    const char *ending = io_path_ending(path);
    if (!name && (io_is_dash(path) || io_starts_with(path, "/dev/")) && !*ending) {
        return &sink_656;
    }
    for (size_t i = 0; i < IO_COUNT(kinds); i++) {
        if (io_same_word(name ? name : ending + (*ending == '.'), kinds[i]->name)) {
            return kinds[i];
        }
    }
    io_error_set(error, "%s: cannot tell what to write; the name should end in", path);
    for (size_t i = 0; i < IO_COUNT(kinds); i++) {
        const char *joint = i + 1 < IO_COUNT(kinds) ? "," : " or";
        io_error_append(error, "%s .%s", i == 0 ? "" : joint, kinds[i]->name);
    }
    return NULL;
}

bool output_check_path(const char *path, io_error *error) {
    return find_kind(path, NULL, error);
}

/* ---- Writing ---- */

static void write_through(output *out, const void *bytes, size_t count) {
    out->failed = out->failed || !io_output_write(out->file, bytes, count, &out->error);
}

static void flush(output *out) {
    write_through(out, out->buffer, out->buffered);
    out->buffered = 0;
}

char *sink_room(output *out, size_t count) {
    if (out->buffered + count > sizeof out->buffer) {
        flush(out);
    }
    return out->buffer + out->buffered;
}

/* Only whole buffers go out, which stdio passes on without a copy. */
void sink_write(output *out, const void *bytes, size_t count) {
    const size_t room = sizeof out->buffer - out->buffered;
    if (count < room) {
        memcpy(out->buffer + out->buffered, bytes, count);
        out->buffered += count;
        return;
    }
    memcpy(out->buffer + out->buffered, bytes, room);
    write_through(out, out->buffer, sizeof out->buffer);
    out->buffered = (count - room) % sizeof out->buffer;
    const size_t whole = count - room - out->buffered;
    write_through(out, (const char *)bytes + room, whole);
    memcpy(out->buffer, (const char *)bytes + room + whole, out->buffered);
}

void sink_print(output *out, const char *format, ...) {
    char text[512];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    sink_write(out, text, strlen(text));
}

bool sink_restart(output *out) {
    FILE *stream = io_output_stream(out->file);
    if (io_is_dash(out->request.path) || fflush(stream) != 0 || ftruncate(fileno(stream), 0) != 0) {
        return false;
    }
    out->buffered = 0;
    out->count = 0;
    return fseeko(stream, 0, SEEK_SET) == 0;
}

/* ---- Listening ---- */

static ll_status status_of(const output *out) {
    ll_status status = {.size = sizeof status};
    ll_channel_status(out->request.chip, out->request.channel, &status);
    return status;
}

static void on_span(void *user, const ll_span *span) {
    output *out = user;
    if (out->kind->take_span) {
        out->kind->take_span(out, span);
        return;
    }
    video_line lines[2];
    const size_t count = line_gather(&out->gatherer, span, lines);
    if (count > 0) {
        /* Asking on every line would cost more than the line. */
        if (span->place.line % 16 == 1) {
            out->signed_chroma = status_of(out).signed_chroma;
        }
        lines[0].signed_chroma = lines[1].signed_chroma = out->signed_chroma;
        out->kind->take_lines(out, lines, count);
    }
}

static void on_event(void *user, const ll_event *event) {
    output *out = user;
    if (event->kind == LL_EVENT_PACKET && event->chip == out->request.chip && event->data &&
        (event->channel == out->request.channel || event->channel == 0)) {
        /* By the signal's frames, so that a file's time codes come back as they went in. */
        const ll_status status = status_of(out);
        out->frame = status.signal_frame > out->frame ? status.signal_frame : out->frame;
        const sliced_packet packet = {event->data, out->frame, event->address,
                                      ll_standard_lines(status.standard)};
        out->kind->take_packet(out, &packet);
    }
}

void output_start(output *out) {
    ll_chip *chip = out->request.chip;
    if (out->started || !chip) {
        return;
    }
    const ll_result result =
        out->kind->take_packet
            ? ll_observer_add(ll_chip_board(chip), on_event, out)
            : ll_tap_add(chip, out->request.channel, out->kind->detail, on_span, out);
    out->started = result == LL_OK;
    out->signed_chroma = status_of(out).signed_chroma;
    if (!out->started && !out->failed) {
        out->failed = true;
        io_error_set(&out->error, "%s: too many outputs for one channel", out->request.path);
    }
}

void output_stop(output *out) {
    ll_chip *chip = out->request.chip;
    if (!out->started) {
        return;
    }
    if (out->kind->take_packet) {
        ll_observer_remove(ll_chip_board(chip), on_event, out);
    } else {
        ll_tap_remove(chip, out->request.channel, on_span, out);
    }
    out->started = false;
    if (out->kind->pause) {
        out->kind->pause(out);
    }
}

void output_add_line(output *out, const ll_stream_line *line) {
    const sink_kind *kind = out->kind;
    if (kind->take_bytes) {
        kind->take_bytes(out, line->bytes, line->length);
    } else if (kind->take_lines) {
        const video_line video = video_line_from_stream(line);
        kind->take_lines(out, &video, 1);
    }
    out->frame += line->place.line == 1 && line->place.offset > 0;
    for (size_t i = 0; kind->take_packet && i < line->packet_count; i++) {
        const ll_packet *packet = line->packets[i];
        if (packet->kind == LL_PACKET_SLICED && packet->intact) {
            kind->take_packet(out, &(sliced_packet){&packet->data, out->frame, packet->source_line,
                                                    line->frame_lines});
        }
    }
}

/* ---- Opening and closing ---- */

static bool check_request(const output_request *request, const sink_kind *kind, io_error *error) {
    if (!request->chip) {
        return kind != &sink_vcd ||
               io_fail(error, "%s: a capture has no pins to trace", request->path);
    }
    const ll_model_info *model = ll_model_describe(ll_chip_model(request->chip));
    return request->channel <= model->channels ||
           io_fail(error, "%s: the %s has no channel %u", request->path, model->name,
                   request->channel);
}

output *output_open(const output_request *request, io_error *error) {
    const sink_kind *kind = find_kind(request->path, request->kind, error);
    if (!kind || !check_request(request, kind, error)) {
        return NULL;
    }
    io_output *file = io_output_open(request->path, error);
    if (!file) {
        return NULL;
    }
    output *out = io_alloc(1, sizeof *out);
    out->kind = kind;
    out->file = file;
    out->request = *request;
    out->request.path = out->path = io_copy_text(request->path);
    out->request.channel += request->channel == 0;
    if (kind->open) {
        kind->open(out);
    }
    out->request.kind = out->request.title = NULL;
    return out;
}

bool output_ok(output *out, io_error *error) {
    if (out->failed) {
        *error = out->error;
        return false;
    }
    return io_output_ok(out->file, error);
}

void output_discard(output *out) {
    if (!out) {
        return;
    }
    output_stop(out);
    if (out->kind->release) {
        out->kind->release(out);
    }
    io_output_discard(out->file);
    free(out->state);
    free(out->path);
    free(out);
}

bool output_close(output *out, output_summary *summary, io_error *error) {
    output_summary own = {.kind = out->kind->name, .unit = out->kind->unit};
    output_stop(out);
    if (out->kind->finish) {
        out->kind->finish(out, &own);
    }
    flush(out);
    own.count = out->count;
    if (!*own.text) {
        snprintf(own.text, sizeof own.text, "%" PRIu64 " %s", own.count, own.unit);
    }
    if (summary) {
        *summary = own;
    }
    bool is_ok = output_ok(out, error);
    if (is_ok) {
        is_ok = io_output_finish(out->file, error);
        out->file = NULL;
    }
    output_discard(out);
    return is_ok;
}
