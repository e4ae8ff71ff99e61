/* A capture, played a byte a clock. The lanes of a 54 MHz stream stand for two channels. The last
 * second or so is kept; to go back further, the file is read again. */
#include "frontend/formats/capture/feed.h"
#include "frontend/platform/path.h"
#include "frontend/window/source/source.h"

#include <string.h>

enum {
    KEPT_LINES = 16384,
    KEPT_FAULTS = 1024,
    MEMORY_CLOCKS = 6 * (LL_CLOCK_HZ / 25), /* that are played again to fill the screens */
};

typedef struct kept_line {
    ll_place place;
    video_line line; /* without `bytes` */
    uint8_t bytes[LL_LINE_CLOCKS_MAX];
} kept_line;

typedef struct lane {
    struct capture_source *owner;
    unsigned channel;
    kept_line *lines;
    uint64_t count, next; /* read, and played to their end */
    ll_place end;         /* of those read */
} lane;

typedef struct capture_source {
    source base;
    char *path;
    capture_options options;
    feed *feed;
    bool wants_detail;
    lane lanes[FEED_LANES_MAX];
    journal *packets; /* read, which is ahead of those played */
    uint64_t next_packet;
    scene_note faults[KEPT_FAULTS];
    uint64_t fault_count;
} capture_source;

/* ---- Reading ---- */

static void keep_packets(const lane *own, const ll_stream_line *line, ll_place place) {
    for (size_t i = 0; i < line->packet_count; i++) {
        const ll_packet *packet = line->packets[i];
        const bool has_error = packet->error_flag || !packet->intact;
        if (packet->kind == LL_PACKET_SLICED) {
            journal_add(
                own->owner->packets,
                &(ll_event){.kind = LL_EVENT_PACKET,
                            .channel = own->channel,
                            .place = place,
                            .address = packet->source_line,
                            .value = LL_PACKET_TO_STREAM | (has_error ? LL_PACKET_HAS_ERROR : 0U),
                            .data = &packet->data});
        }
    }
}

static void keep_line(void *user, const ll_stream_line *line) {
    lane *own = user;
    ll_place *end = &own->end;
    const uint16_t number =
        line->place.line ? line->place.line : end->line % FRAME_BUFFER_LINES + 1;
    end->frame += number < end->line;
    end->line = number;
    end->field = line->place.field;
    kept_line *kept = &own->lines[own->count++ % KEPT_LINES];
    kept->place = *end;
    kept->line = video_line_from_stream(line);
    kept->line.number = number;
    kept->line.length = line->length < LL_LINE_CLOCKS_MAX ? line->length : LL_LINE_CLOCKS_MAX;
    memcpy(kept->bytes, line->bytes, kept->line.length);
    keep_packets(own, line, *end);
    end->clock += kept->line.length;
}

/* A fault comes just before its line. */
static void keep_fault(void *user, const ll_stream_fault *fault) {
    const lane *own = user;
    scene_note *note = &own->owner->faults[own->owner->fault_count++ % KEPT_FAULTS];
    *note = (scene_note){NOTE_FAULT, ll_stream_fault_id(fault->kind), "fault", own->end, 1};
    note->place.line = fault->place.line;
    snprintf(note->text, sizeof note->text, "%s", fault->text);
}

static bool open_file(capture_source *self, io_error *error) {
    capture *file = capture_open(self->path, &self->options, error);
    if (!file) {
        return false;
    }
    ll_reader_options options[FEED_LANES_MAX];
    for (unsigned i = 0; i < FEED_LANES_MAX; i++) {
        self->lanes[i] = (lane){self, i + 1, self->lanes[i].lines};
        options[i] = (ll_reader_options){.dialect = self->base.scene->dialect,
                                         .on_line = keep_line,
                                         .on_fault = keep_fault,
                                         .user = &self->lanes[i]};
    }
    feed_free(self->feed);
    self->feed = feed_new(file, options);
    self->fault_count = self->next_packet = 0;
    journal_rewind(self->packets, (journal_position){0});
    journal_rewind(&self->base.scene->journal, (journal_position){0});
    return true;
}

/* ---- Playing ---- */

static uint64_t first_kept(const lane *own) {
    return own->count > KEPT_LINES ? own->count - KEPT_LINES : 0;
}

/* In place of the input and the pins: the level that the luma stands for, and the port's bits. */
static void add_detail(line_detail *detail, const video_line *line, size_t clocks) {
    enum { BLACK = 16, WHITE = 235, WHITE_MV = 700 };
    const size_t first = line->layout.first_clock;
    for (size_t i = 0; i < clocks; i++) {
        const size_t luma = first + ((i - first) | 1);
        const bool is_video = i >= first && i < first + line->layout.clocks && luma < line->length;
        detail->millivolts[i] =
            (int16_t)(is_video ? (line->bytes[luma] - BLACK) * WHITE_MV / (WHITE - BLACK) : 0);
        detail->pins[i] = line->bytes[i];
    }
}

static void play_line(const lane *own, const kept_line *kept, size_t clocks) {
    scene *into = own->owner->base.scene;
    scene_channel *channel = &into->channels[own->channel - 1];
    video_line line = kept->line;
    line.bytes = kept->bytes;
    channel->status = (ll_status){.place = kept->place,
                                  .line_clocks = line.length,
                                  .standard = line.frame_lines == 525 ? LL_NTSC : LL_PAL};
    channel->status.place.line_clock = (uint32_t)clocks;
    const ll_span span = {.place = kept->place,
                          .clocks = clocks,
                          .line_clocks = line.length,
                          .standard = channel->status.standard,
                          .bytes = kept->bytes,
                          .layout = line.layout};
    buffered_line *buffered =
        own->channel == into->channel && clocks > 0 ? frame_buffer_add(&into->frame, &span) : NULL;
    if (buffered && (buffered->has_detail = own->owner->wants_detail)) {
        add_detail(&into->frame.details[line.number - 1], &line, clocks);
    }
    if (clocks < line.length) {
        return;
    }
    screen_add(&channel->screens[0], &line, LL_CONTENT_PICTURE, kept->place.clock);
    screen_add(&channel->screens[1], &line, LL_CONTENT_SCALED, kept->place.clock);
}

static void play_lane(lane *own, uint64_t clock) {
    if (own->next < first_kept(own)) {
        own->next = first_kept(own);
    }
    for (; own->next < own->count; own->next++) {
        const kept_line *kept = &own->lines[own->next % KEPT_LINES];
        const uint64_t left = clock > kept->place.clock ? clock - kept->place.clock : 0;
        play_line(own, kept, left < kept->line.length ? (size_t)left : kept->line.length);
        if (left < kept->line.length) {
            return;
        }
    }
}

static void play_packets(capture_source *self, uint64_t clock) {
    if (self->next_packet < self->packets->first.packets) {
        self->next_packet = self->packets->first.packets;
    }
    for (; self->next_packet < self->packets->end.packets; self->next_packet++) {
        const journal_packet *packet = journal_packet_at(self->packets, self->next_packet);
        if (packet->place.clock >= clock) {
            return;
        }
        const ll_vbi_line data = journal_packet_data(packet);
        journal_add(&self->base.scene->journal, &(ll_event){.kind = LL_EVENT_PACKET,
                                                            .channel = packet->channel,
                                                            .place = packet->place,
                                                            .address = packet->line,
                                                            .value = packet->flags,
                                                            .data = &data});
    }
}

static void look(capture_source *self, uint64_t clock) {
    source *base = &self->base;
    scene *into = base->scene;
    const feed_facts *facts = feed_facts_of(self->feed);
    base->at_end = facts->ended && clock >= self->lanes[0].end.clock;
    into->clock = clock < self->lanes[0].end.clock ? clock : self->lanes[0].end.clock;
    into->channel_count = facts->lanes ? facts->lanes : 1;
    into->revision++;
    into->note_count = 0;
    for (uint64_t i = self->fault_count > KEPT_FAULTS ? self->fault_count - KEPT_FAULTS : 0;
         i < self->fault_count; i++) {
        const scene_note *fault = &self->faults[i % KEPT_FAULTS];
        if (fault->place.clock < into->clock) {
            scene_add_note(into, *fault, fault->text);
        }
    }
    if (facts->ended && self->lanes[0].count == 0) {
        feed_explain(self->feed, base->remark, sizeof base->remark);
    } else {
        snprintf(base->remark, sizeof base->remark, "%.*s", (int)sizeof base->remark - 1,
                 facts->diagnosed.cause);
    }
}

static bool play_to(capture_source *self, uint64_t clock, io_error *error) {
    bool is_sound = true;
    for (;; is_sound = feed_step(self->feed, error)) {
        play_lane(&self->lanes[0], clock);
        play_lane(&self->lanes[1], clock);
        play_packets(self, clock);
        if (!is_sound || feed_facts_of(self->feed)->ended || self->lanes[0].end.clock > clock) {
            break;
        }
    }
    look(self, clock);
    self->base.at_end |= !is_sound;
    return is_sound;
}

static bool replay(capture_source *self, uint64_t clock, io_error *error) {
    const uint64_t start = clock > MEMORY_CLOCKS ? clock - MEMORY_CLOCKS : 0;
    const lane *first = &self->lanes[0];
    if (first_kept(first) > 0 && first->lines[first->count % KEPT_LINES].place.clock > start) {
        if (!io_is_file(self->path)) {
            return io_fail(error, "a pipe cannot go back that far; save the capture as a file");
        }
        if (!open_file(self, error)) {
            return false;
        }
    }
    for (lane *own = self->lanes; own < self->lanes + FEED_LANES_MAX; own++) {
        while (own->next > first_kept(own) &&
               own->lines[(own->next - 1) % KEPT_LINES].place.clock >= start) {
            own->next--;
        }
    }
    self->next_packet = 0;
    journal_rewind(&self->base.scene->journal, (journal_position){0});
    scene_clear_video(self->base.scene);
    return play_to(self, clock, error);
}

static bool seek(source *base, uint64_t clock, io_error *error) {
    return (clock < base->scene->clock ? replay : play_to)((capture_source *)base, clock, error);
}

static bool focus(source *base, source_focus wanted, io_error *error) {
    capture_source *self = (capture_source *)base;
    const bool lacks = wanted.channel != base->scene->channel || wanted.detail > self->wants_detail;
    base->scene->channel = wanted.channel;
    self->wants_detail = wanted.detail;
    return !lacks || replay(self, base->scene->clock, error);
}

static bool turn(source *base, size_t page, io_error *error) {
    (void)page;
    return seek(base, UINT64_MAX, error);
}

static void free_source(source *base) {
    capture_source *self = (capture_source *)base;
    feed_free(self->feed);
    for (size_t i = 0; i < FEED_LANES_MAX; i++) {
        free(self->lanes[i].lines);
    }
    free(self->packets);
    free(self->path);
    free(base->scene);
    free(self);
}

static const source_ops ops = {.free = free_source, .focus = focus, .seek = seek, .turn = turn};

source *source_of_capture(const char *path, const capture_options *options,
                          const ll_dialect *dialect, io_error *error) {
    capture_source *self = io_alloc(1, sizeof *self);
    self->base = (source){.ops = &ops, .scene = scene_create()};
    self->base.scene->dialect = dialect;
    self->path = io_copy_text(path);
    self->options = *options;
    self->packets = io_alloc(1, sizeof *self->packets);
    for (size_t i = 0; i < FEED_LANES_MAX; i++) {
        self->lanes[i].lines = io_alloc(KEPT_LINES, sizeof(kept_line));
    }
    snprintf(self->base.title, sizeof self->base.title, "%s", io_path_name(path));
    if (open_file(self, error) && play_to(self, 0, error)) {
        return &self->base;
    }
    free_source(&self->base);
    return NULL;
}
