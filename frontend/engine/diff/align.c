/* Line numbers align two captures within a frame. Where the picture moves, it tells the frame. */
#include "frontend/engine/diff/compare.h"

#include <string.h>

enum { SAMPLE_EVERY = 7, SAMPLES_MIN = 8 };

typedef struct agreement {
    size_t sampled, alike;
} agreement;

static bool is_alike(const ll_stream_line *a, const ll_stream_line *b, unsigned tolerance) {
    const size_t count = a->active_length < b->active_length ? a->active_length : b->active_length;
    const uint8_t *first = a->bytes + a->active_start;
    const uint8_t *second = b->bytes + b->active_start;
    if ((a->content == LL_CONTENT_NONE) != (b->content == LL_CONTENT_NONE)) {
        return false;
    }
    if (tolerance == UINT8_MAX || memcmp(first, second, count) == 0) {
        return true;
    }
    unsigned beyond = tolerance == 0;
    for (size_t i = 0; tolerance > 0 && i < count; i++) {
        beyond += (unsigned)abs(first[i] - second[i]) > tolerance;
    }
    return beyond == 0;
}

static unsigned tolerance_of(const compare_options *options) {
    return options->timing_only ? UINT8_MAX : options->tolerance;
}

static agreement measure(line_queue *queues[2], const size_t drops[2], unsigned tolerance) {
    agreement found = {0, 0};
    for (size_t i = 0;
         drops[0] + i < queue_count(queues[0]) && drops[1] + i < queue_count(queues[1]);
         i += SAMPLE_EVERY) {
        const ll_stream_line *a = queue_look(queues[0], drops[0] + i);
        const ll_stream_line *b = queue_look(queues[1], drops[1] + i);
        if (a->content != LL_CONTENT_NONE || b->content != LL_CONTENT_NONE) {
            found.sampled++;
            found.alike += is_alike(a, b, tolerance);
        }
    }
    return found;
}

/* The next line from `from` on with that number, or the queue's length. */
static size_t find_line(line_queue *queue, size_t from, unsigned number) {
    while (from < queue_count(queue) && queue_look(queue, from)->place.line != number) {
        from++;
    }
    return from;
}

/* The alignment that drops least, of those that `from` has not passed. */
static bool next_alignment(line_queue *queues[2], size_t from[2], size_t drops[2]) {
    size_t found[2];
    for (size_t side = 0; side < 2; side++) {
        found[side] = find_line(queues[side], from[side], queue_look(queues[!side], 0)->place.line);
        found[side] = found[side] < queue_count(queues[side]) ? found[side] : SIZE_MAX;
    }
    const size_t side = found[1] < found[0];
    if (found[side] == SIZE_MAX) {
        return false;
    }
    drops[side] = found[side];
    drops[!side] = 0;
    from[side] = found[side] + 1;
    return true;
}

static bool have_same_flags(const ll_stream_line *a, const ll_stream_line *b) {
    return a->place.field == b->place.field && a->blanked == b->blanked;
}

/* How many lines of `piece` match those of `whole` from `drop` on, or -1 if F or V differ. It gives
 * up at a few that do not. */
static long count_matches(line_queue *piece, line_queue *whole, size_t drop, unsigned tolerance) {
    enum { MISSES_MAX = 8 };
    long matches = 0;
    for (size_t i = 0; i < queue_count(piece) && drop + i < queue_count(whole); i++) {
        const ll_stream_line *a = queue_look(piece, i);
        const ll_stream_line *b = queue_look(whole, drop + i);
        if (!have_same_flags(a, b)) {
            return -1;
        }
        matches += (long)i - matches < MISSES_MAX && is_alike(a, b, tolerance);
    }
    return matches;
}

/* A capture too short to show a change of F or V has no line numbers, so its picture must tell. */
static bool find_piece(line_queue *piece, line_queue *whole, unsigned tolerance, size_t *best) {
    long most = -1;
    for (size_t drop = 0; drop < queue_count(whole) && most < (long)queue_count(piece); drop++) {
        const long matches = count_matches(piece, whole, drop, tolerance);
        if (matches > most) {
            most = matches;
            *best = drop;
        }
    }
    return most > 0;
}

/* How many lines are alike from there on, up to a limit. */
static size_t count_run(line_queue *queues[2], size_t from_a, size_t from_b, size_t limit,
                        unsigned tolerance) {
    size_t run = 0;
    for (; run < limit && from_a + run < queue_count(queues[0]) &&
           from_b + run < queue_count(queues[1]);
         run++) {
        const ll_stream_line *a = queue_look(queues[0], from_a + run);
        const ll_stream_line *b = queue_look(queues[1], from_b + run);
        if (!have_same_flags(a, b) || !is_alike(a, b, tolerance)) {
            break;
        }
    }
    return run;
}

/* Lines are spare if the rest match for longer without them than with the fronts taken as one
 * damaged line. The fewest will do. */
int find_spare_lines(line_queue *queues[2], const compare_options *options) {
    enum { RUN_LINES_MIN = 4, RUN_LINES_MAX = LOOKAHEAD_LINES - 2 * SLIP_LINES_MAX };
    const unsigned tolerance = tolerance_of(options);
    if (count_run(queues, 0, 0, 1, tolerance) == 1) {
        return -1;
    }
    size_t longest = count_run(queues, 1, 1, RUN_LINES_MAX, tolerance) + 1;
    longest = longest < RUN_LINES_MIN ? RUN_LINES_MIN : longest;
    int spare = -1;
    for (size_t slip = 1; slip <= SLIP_LINES_MAX; slip++) {
        for (int side = 0; side < 2; side++) {
            const size_t run = count_run(queues, side == 0 ? slip : 0, side == 1 ? slip : 0,
                                         RUN_LINES_MAX, tolerance);
            spare = run > longest ? side : spare;
            longest = run > longest ? run : longest;
        }
    }
    return spare;
}

/* The first field is numbered back from its end, so a line lost in it gives those before it wrong
 * numbers. They are then alike for longer a few lines off. */
static void undo_renumbering(line_queue *queues[2], unsigned tolerance, size_t drops[2]) {
    const long numbered = (long)drops[0] - (long)drops[1];
    size_t longest = count_run(queues, drops[0], drops[1], LOOKAHEAD_LINES, tolerance);
    longest += longest > 0 ? SLIP_LINES_MAX : 0;
    for (long step = 2; step < 2 * SLIP_LINES_MAX + 2; step++) {
        const long lead = numbered + (step % 2 ? -step / 2 : step / 2);
        const size_t tried[2] = {lead > 0 ? (size_t)lead : 0, lead < 0 ? (size_t)-lead : 0};
        const size_t run = count_run(queues, tried[0], tried[1], LOOKAHEAD_LINES, tolerance);
        if (run > longest) {
            longest = run + SLIP_LINES_MAX;
            memcpy(drops, tried, sizeof tried);
        }
    }
}

static void find_frame(line_queue *queues[2], unsigned tolerance, size_t from[2], size_t drops[2]) {
    size_t other[2];
    /* Another frame has to match clearly where the nearest clearly does not. Anything less would
     * hide differences. */
    const agreement nearest = measure(queues, drops, tolerance);
    if (nearest.sampled >= SAMPLES_MIN && 2 * nearest.alike >= nearest.sampled) {
        return;
    }
    agreement best = {0, 0};
    while (next_alignment(queues, from, other)) {
        const agreement found = measure(queues, other, tolerance);
        if (found.sampled >= SAMPLES_MIN && 10 * found.alike >= 9 * found.sampled &&
            found.alike > best.alike) {
            best = found;
            drops[0] = other[0];
            drops[1] = other[1];
        }
    }
}

bool align_queues(line_queue *queues[2], const compare_options *options, size_t drops[2]) {
    const unsigned tolerance = tolerance_of(options);
    const bool is_numbered[2] = {queue_look(queues[0], 0)->place.line != 0,
                                 queue_look(queues[1], 0)->place.line != 0};
    size_t from[2] = {0, 0};
    drops[0] = drops[1] = 0;
    if (!is_numbered[0] || !is_numbered[1]) {
        const size_t whole = is_numbered[0] != is_numbered[1]
                                 ? is_numbered[1]
                                 : queue_count(queues[1]) > queue_count(queues[0]);
        return find_piece(queues[!whole], queues[whole], tolerance, &drops[whole]) ||
               queue_count(queues[0]) == queue_count(queues[1]);
    }
    if (!next_alignment(queues, from, drops)) {
        return false;
    }
    find_frame(queues, tolerance, from, drops);
    undo_renumbering(queues, tolerance, drops);
    return true;
}
