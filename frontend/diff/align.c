/* Line numbers align two captures within a frame. Where the picture moves, it tells the frame. */
#include "frontend/diff/compare.h"

enum { SAMPLE_EVERY = 7, SAMPLES_MIN = 8 };

typedef struct agreement {
    size_t sampled, alike;
} agreement;

static bool is_alike(const ll_stream_line *a, const ll_stream_line *b, unsigned tolerance) {
    const size_t count = a->active_length < b->active_length ? a->active_length : b->active_length;
    const uint8_t *first = a->bytes + a->active_start;
    const uint8_t *second = b->bytes + b->active_start;
    unsigned beyond = 0;
    for (size_t i = 0; i < count; i++) {
        beyond += (unsigned)abs(first[i] - second[i]) > tolerance;
    }
    return beyond == 0 && (a->content == LL_CONTENT_NONE) == (b->content == LL_CONTENT_NONE);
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

void align_queues(line_queue *queues[2], unsigned tolerance, size_t drops[2]) {
    size_t from[2] = {0, 0};
    size_t other[2];
    drops[0] = drops[1] = 0;
    if (queue_look(queues[0], 0)->place.line == 0 || queue_look(queues[1], 0)->place.line == 0 ||
        !next_alignment(queues, from, drops)) {
        return;
    }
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
