#include "frontend/engine/diff/compare.h"

#include "frontend/platform/progress.h"

#include <inttypes.h>
#include <string.h>

/* The same stream of both captures. */
typedef struct lane {
    line_queue queues[2];
    uint64_t lines_skipped[2];
    bool aligned;
    bool looks_ahead; /* the lines at the front differ, and what follows may explain it */
    uint64_t frame;
    unsigned last_line;
    int slip; /* by how much the line numbers differ, since one capture lost a line that it has not
                 yet missed */
} lane;

/* Where one reader's lines arrive. */
typedef struct inlet {
    struct comparer *all;
    lane *own;
    int side;
    bool has_lines;
} inlet;

typedef struct comparer {
    const compare_options *options;
    comparison *result;
    feed *feeds[2];
    lane lanes[FEED_LANES_MAX];
    inlet inlets[2][FEED_LANES_MAX];
    bool stopped;                /* at a difference that makes the rest pointless */
    ll_stream_place spare_place; /* of the first line after the other capture has ended */
} comparer;

static const char *const ordinals[] = {"first", "second"};

static const feed_facts *facts_of(const comparer *self, size_t side) {
    return feed_facts_of(self->feeds[side]);
}

static void add_difference(comparer *self, const lane *own, difference *found,
                           const ll_stream_line *const lines[2]) {
    comparison *result = self->result;
    result->differing_lines++;
    if (result->differences.count >= self->options->limit) {
        return;
    }
    for (size_t side = 0; side < 2; side++) {
        const uint64_t stride = facts_of(self, side)->stride;
        found->places[side] = lines[side]->place;
        found->places[side].offset += found->clocks[side] * stride;
    }
    found->frame = own->frame;
    *IO_PUSH(&result->differences) = *found;
}

/* ---- Lines ---- */

/* When a field ends early in one capture, the other has lines to spare. Which, or -1. */
static int side_behind(lane *own, const ll_stream_line *const lines[2]) {
    const int a = lines[0]->place.line;
    const int b = lines[1]->place.line;
    const int frame_lines = lines[0]->frame_lines;
    own->slip = a == b ? 0 : own->slip;
    if (a == 0 || b == 0 || frame_lines == 0 || (a - b - own->slip) % frame_lines == 0) {
        return -1;
    }
    return (b + own->slip + 2 * frame_lines - a) % frame_lines <= frame_lines / 2 ? 0 : 1;
}

/* One capture may end sooner in its last line than the other. */
static void note_cut(comparer *self, const ll_stream_line *const lines[2]) {
    uint32_t lengths[2];
    for (size_t side = 0; side < 2; side++) {
        const bool both_have_video = lines[0]->active_length > 0 && lines[1]->active_length > 0;
        lengths[side] = both_have_video ? lines[side]->active_length : lines[side]->length;
    }
    for (size_t side = 0; side < 2; side++) {
        const bool goes_on = !lines[!side]->whole && lengths[side] > lengths[!side];
        self->result->bytes_after[side] = goes_on ? lengths[side] - lengths[!side] : 0;
        if (goes_on) {
            self->spare_place = lines[side]->place;
        }
    }
}

static void follow_frames(lane *own, const ll_stream_line *line) {
    own->frame += line->place.line < own->last_line;
    own->last_line = line->place.line;
}

static void count_line(comparer *self, const ll_stream_line *const lines[2]) {
    note_cut(self, lines);
    self->result->lines++;
    self->result->line_bytes = lines[0]->nominal_length * facts_of(self, 0)->stride;
}

/* `behind` is the side whose line has no counterpart, or -1. */
static void compare_pair(comparer *self, lane *own, const ll_stream_line *const lines[2],
                         int behind) {
    difference found;
    found.clocks[0] = found.clocks[1] = 0;
    if (lines[0]->frame_lines != lines[1]->frame_lines && lines[0]->frame_lines != 0 &&
        lines[1]->frame_lines != 0) {
        found.id = "standard";
        snprintf(found.text, sizeof found.text, "%u lines against %u; the rest is not compared",
                 lines[0]->frame_lines, lines[1]->frame_lines);
        add_difference(self, own, &found, lines);
        self->stopped = true;
        return;
    }
    uint8_t *marks = NULL;
    if (behind != 1) {
        follow_frames(own, lines[0]);
        if (self->options->picture && own == self->lanes) {
            marks = diff_picture_add(self->options->picture, lines[0], own->frame);
        }
    }
    bool differs = behind >= 0;
    if (differs) {
        found.id = "line";
        snprintf(
            found.text, sizeof found.text,
            "only the %s capture has a line %u here: it is doubled there, or lost from the other",
            ordinals[behind], lines[behind]->place.line);
        if (marks) {
            memset(marks, DIFF_DIFFERENT, lines[0]->length);
        }
    } else {
        differs = compare_lines(lines[0], lines[1], self->options, self->result, &found, marks);
    }
    if (differs) {
        add_difference(self, own, &found, lines);
    }
    count_line(self, lines);
}

/* Enough to tell frames apart, unless the capture is shorter. */
static bool is_short_of_lines(const comparer *self, const lane *own, size_t side) {
    enum { ALIGNMENT_LINES = 1000 };
    const size_t needed = !own->aligned ? ALIGNMENT_LINES : own->looks_ahead ? LOOKAHEAD_LINES : 1;
    return queue_count(&own->queues[side]) < needed && !facts_of(self, side)->ended;
}

static bool are_identical(const ll_stream_line *a, const ll_stream_line *b) {
    return a->length == b->length && memcmp(a->bytes, b->bytes, a->length) == 0;
}

/* False if it has to wait for more lines. */
static bool compare_fronts(comparer *self, lane *own) {
    line_queue *queues[2] = {&own->queues[0], &own->queues[1]};
    own->looks_ahead = !are_identical(queue_look(queues[0], 0), queue_look(queues[1], 0));
    if (own->looks_ahead && (is_short_of_lines(self, own, 0) || is_short_of_lines(self, own, 1))) {
        return false;
    }
    const int spare = own->looks_ahead ? find_spare_lines(queues, self->options) : -1;
    const ll_stream_line *const lines[2] = {queue_look(queues[0], 0), queue_look(queues[1], 0)};
    const int by_number = own->looks_ahead ? side_behind(own, lines) : -1;
    const int behind = spare >= 0 ? spare : by_number;
    if (spare >= 0 || !own->looks_ahead) {
        own->slip = lines[0]->place.line - lines[1]->place.line + (spare == 0) - (spare == 1);
    }
    compare_pair(self, own, lines, behind);
    queue_drop(queues[0], behind != 1);
    queue_drop(queues[1], behind != 0);
    own->looks_ahead = false;
    return true;
}

/* The capture ends within the EAV that follows. */
static bool ends_in_code(const feed_facts *facts, const ll_stream_line *line) {
    enum { PREAMBLE_BYTES = 3 };
    for (uint32_t count = 1; facts->ended && count <= PREAMBLE_BYTES && count <= line->length;
         count++) {
        if (memcmp(line->bytes + line->length - count, "\xFF\0\0", count) == 0) {
            return line->place.offset + (line->length + 1ULL) * facts->stride > facts->bytes;
        }
    }
    return false;
}

/* A line whose twin is waiting need not be copied. */
static void on_line(void *user, const ll_stream_line *given) {
    inlet *in = user;
    lane *own = in->own;
    line_queue *other = &own->queues[!in->side];
    ll_stream_line line = *given;
    line.whole &= !ends_in_code(facts_of(in->all, (size_t)in->side), given);
    in->has_lines = true;
    if (!own->aligned || in->all->stopped || queue_count(&own->queues[in->side]) > 0 ||
        queue_count(other) == 0 || !are_identical(&line, queue_look(other, 0))) {
        queue_add(&own->queues[in->side], &line);
        return;
    }
    const ll_stream_line *lines[2];
    lines[in->side] = &line;
    lines[!in->side] = queue_look(other, 0);
    own->slip = lines[0]->place.line - lines[1]->place.line;
    if (in->all->options->picture) {
        compare_pair(in->all, own, lines, -1);
    } else {
        follow_frames(own, lines[0]);
        count_line(in->all, lines);
    }
    queue_drop(other, 1);
}

static void skip_frames(comparer *self, lane *own, size_t side) {
    line_queue *queue = &own->queues[side];
    while (queue_count(queue) > 0 &&
           own->lines_skipped[side] <
               self->options->skip_frames[side] * queue_look(queue, 0)->frame_lines) {
        own->lines_skipped[side]++;
        self->result->lines_before[side]++;
        queue_drop(queue, 1);
    }
}

static void align(comparer *self, lane *own) {
    line_queue *queues[2] = {&own->queues[0], &own->queues[1]};
    size_t drops[2];
    if (!align_queues(queues, self->options, drops)) {
        const size_t excerpt = queue_count(queues[1]) < queue_count(queues[0]);
        difference *found = IO_PUSH(&self->result->differences);
        *found = (difference){"unplaced"};
        snprintf(found->text, sizeof found->text,
                 "the %s capture cannot be placed: none of its lines is like those near the start "
                 "of the other",
                 ordinals[excerpt]);
        self->stopped = true;
    }
    for (size_t side = 0; side < 2; side++) {
        queue_drop(queues[side], drops[side]);
        self->result->lines_before[side] += drops[side];
        if (own == self->lanes) {
            self->result->starts[side] = queue_look(queues[side], 0)->place;
        }
    }
    own->slip = queue_look(queues[0], 0)->place.line - queue_look(queues[1], 0)->place.line;
    own->aligned = true;
}

static void work_on(comparer *self, lane *own) {
    skip_frames(self, own, 0);
    skip_frames(self, own, 1);
    if (!own->aligned && (is_short_of_lines(self, own, 0) || is_short_of_lines(self, own, 1))) {
        return;
    }
    while (!self->stopped && queue_count(&own->queues[0]) > 0 && queue_count(&own->queues[1]) > 0) {
        if (!own->aligned) {
            align(self, own);
        } else if (!compare_fronts(self, own)) {
            return;
        }
    }
    for (size_t side = 0; side < 2 && !self->stopped; side++) {
        if (facts_of(self, !side)->ended && queue_count(&own->queues[!side]) == 0) {
            const size_t spare = queue_count(&own->queues[side]);
            if (self->result->lines_after[side] == 0 && spare > 0) {
                self->spare_place = queue_look(&own->queues[side], 0)->place;
            }
            self->result->lines_after[side] += spare;
            queue_drop(&own->queues[side], spare);
        }
    }
}

/* ---- Captures ---- */

static bool check_side(const comparer *self, size_t side, io_error *error) {
    const char *name = capture_name(feed_capture(self->feeds[side]));
    const line_queue *first = &self->lanes[0].queues[side];
    const line_queue *second = &self->lanes[1].queues[side];
    if (facts_of(self, side)->ended && !self->inlets[side][0].has_lines &&
        !self->inlets[side][1].has_lines) {
        char text[CAUSE_BYTES];
        feed_explain(self->feeds[side], text, sizeof text);
        return io_fail(error, "%s: %s", name, text);
    }
    return !(first->overflowed || second->overflowed) ||
           io_fail(error, "%s: its lines are too irregular to compare; try `linelock inspect`",
                   name);
}

static void add_whole_difference(comparer *self, const char *id, ll_stream_place place,
                                 const char *text) {
    difference *found = IO_PUSH(&self->result->differences);
    *found = (difference){id, {place, place}, self->lanes[0].frame};
    snprintf(found->text, sizeof found->text, "%s", text);
}

/* The reader undoes the wiring, which would otherwise pass unseen. */
static void compare_wiring(comparer *self) {
    char words[2][100];
    char text[sizeof(difference){0}.text];
    for (size_t side = 0; side < 2; side++) {
        const feed_facts *facts = facts_of(self, side);
        snprintf(words[side], sizeof words[side], "%.99s",
                 *facts->diagnosed.cause ? facts->diagnosed.cause
                 : facts->lanes == 2     ? "two streams take turns"
                                         : "all is plain");
    }
    if (strcmp(words[0], words[1]) != 0) {
        snprintf(text, sizeof text, "in the first capture %s; in the second %s", words[0],
                 words[1]);
        add_whole_difference(self, "wiring", (ll_stream_place){0}, text);
    }
}

bool comparison_rest(const comparison *result, size_t side, char *text, size_t capacity) {
    const bool has_lines = result->lines_after[side] > 0;
    const uint64_t count = has_lines ? result->lines_after[side] : result->bytes_after[side];
    snprintf(text, capacity, "%" PRIu64 " %s%s", count, has_lines ? "line" : "byte",
             count == 1 ? "" : "s");
    return count > 0;
}

void comparison_add_length(comparison *result, size_t side, ll_stream_place place, uint64_t frame) {
    char rest[40];
    if (comparison_rest(result, side, rest, sizeof rest)) {
        difference *found = IO_PUSH(&result->differences);
        *found = (difference){"length", {place, place}, frame};
        snprintf(found->text, sizeof found->text, "the %s capture goes on for %s", ordinals[side],
                 rest);
    }
}

static bool is_unfinished(const comparer *self) {
    return !self->stopped && !(facts_of(self, 0)->ended && facts_of(self, 1)->ended);
}

static bool waits_in_second_lane(const comparer *self) {
    return self->lanes[1].looks_ahead && is_short_of_lines(self, &self->lanes[1], 0);
}

static bool run(comparer *self, io_error *error) {
    enum { MEGABYTE = 1000000 };
    io_progress progress = io_progress_on(self->options->progress, "MB",
                                          capture_size(feed_capture(self->feeds[0])) / MEGABYTE);
    bool is_ok = true;
    while (is_ok && is_unfinished(self)) {
        const size_t side = is_short_of_lines(self, self->lanes, 0) || waits_in_second_lane(self) ||
                                    facts_of(self, 1)->ended
                                ? 0
                                : 1;
        is_ok = feed_step(self->feeds[side], error) && check_side(self, side, error);
        work_on(self, &self->lanes[0]);
        if (facts_of(self, 0)->lanes + facts_of(self, 1)->lanes == 3) {
            queue_drop(&self->lanes[1].queues[side], queue_count(&self->lanes[1].queues[side]));
        }
        work_on(self, &self->lanes[1]);
        io_progress_update(&progress, facts_of(self, 0)->bytes / MEGABYTE);
    }
    io_progress_clear(&progress);
    if (!is_ok) {
        return false;
    }
    const comparison *result = self->result;
    compare_wiring(self);
    for (size_t side = 0; side < 2 && self->options->same_length; side++) {
        comparison_add_length(self->result, side, self->spare_place, self->lanes[0].frame);
    }
    return result->lines > 0 || self->stopped || io_fail(error, "no lines are left to compare");
}

bool compare_captures(capture *sources[2], const compare_options *options, comparison *result,
                      io_error *error) {
    comparer self = {.options = options, .result = result};
    *result = (comparison){0};
    for (size_t side = 0; side < 2; side++) {
        ll_reader_options readers[FEED_LANES_MAX];
        for (size_t i = 0; i < FEED_LANES_MAX; i++) {
            self.inlets[side][i] = (inlet){&self, &self.lanes[i], (int)side};
            readers[i] = (ll_reader_options){.on_line = on_line, .user = &self.inlets[side][i]};
        }
        self.feeds[side] = feed_new(sources[side], readers);
    }
    const bool is_ok = run(&self, error);
    for (size_t side = 0; side < 2; side++) {
        feed_free(self.feeds[side]);
        queue_free(&self.lanes[0].queues[side]);
        queue_free(&self.lanes[1].queues[side]);
    }
    return is_ok;
}
