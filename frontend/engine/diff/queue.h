/* Lines that a reader has delivered, kept until the other stream has caught up. */
#ifndef ENGINE_DIFF_QUEUE_H
#define ENGINE_DIFF_QUEUE_H

#include "frontend/base/memory.h"

#include <linelock/stream.h>

/* More than a batch of any real stream. */
enum { QUEUE_LINES_MAX = 8192, QUEUE_PACKETS_MAX = 4 /* of a line, to name its bytes by */ };

typedef struct queued_line {
    ll_stream_line line;
    size_t first_byte, first_packet;
} queued_line;

/* Starts as {0}. */
typedef struct line_queue {
    IO_ARRAY(queued_line) lines;
    IO_ARRAY(ll_packet) packets;
    io_buffer bytes;
    size_t next;

    bool overflowed;
    const ll_packet *packet_list[QUEUE_PACKETS_MAX];
} line_queue;

void queue_free(line_queue *queue);

void queue_add(line_queue *queue, const ll_stream_line *line);

size_t queue_count(const line_queue *queue);
/* From 0 at the front. Its bytes last until the next addition, its packets until the next look. */
const ll_stream_line *queue_look(line_queue *queue, size_t index);
void queue_drop(line_queue *queue, size_t count);

#endif
