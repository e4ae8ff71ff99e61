#include "frontend/engine/diff/queue.h"

#include <string.h>

void queue_free(line_queue *queue) {
    free(queue->lines.items);
    free(queue->packets.items);
    io_buffer_free(&queue->bytes);
}

/* Moves what is left to the front. */
static void compact(line_queue *queue) {
    const size_t left = queue_count(queue);
    queued_line *lines = queue->lines.items;
    const size_t bytes = left ? lines[queue->next].first_byte : queue->bytes.size;
    const size_t packets = left ? lines[queue->next].first_packet : queue->packets.count;
    for (size_t i = 0; i < left; i++) {
        lines[i] = lines[queue->next + i];
        lines[i].first_byte -= bytes;
        lines[i].first_packet -= packets;
    }
    queue->bytes.size -= bytes;
    queue->packets.count -= packets;
    memmove(queue->bytes.data, queue->bytes.data + bytes, queue->bytes.size);
    for (size_t i = 0; i < queue->packets.count; i++) {
        queue->packets.items[i] = queue->packets.items[packets + i];
    }
    queue->lines.count = left;
    queue->next = 0;
}

void queue_add(line_queue *queue, const ll_stream_line *line) {
    if (queue->next > 0) {
        compact(queue);
    }
    if (queue->lines.count == QUEUE_LINES_MAX) {
        queue->overflowed = true;
        return;
    }
    queued_line *kept = IO_PUSH(&queue->lines);
    *kept = (queued_line){*line, queue->bytes.size, queue->packets.count};
    if (line->packet_count > QUEUE_PACKETS_MAX) {
        kept->line.packet_count = QUEUE_PACKETS_MAX;
    }
    io_buffer_add(&queue->bytes, line->bytes, line->length);
    for (size_t i = 0; i < kept->line.packet_count; i++) {
        *IO_PUSH(&queue->packets) = *line->packets[i];
    }
}

size_t queue_count(const line_queue *queue) {
    return queue->lines.count - queue->next;
}

const ll_stream_line *queue_look(line_queue *queue, size_t index) {
    queued_line *kept = &queue->lines.items[queue->next + index];
    for (size_t i = 0; i < kept->line.packet_count; i++) {
        queue->packet_list[i] = &queue->packets.items[kept->first_packet + i];
    }
    kept->line.bytes = (const uint8_t *)queue->bytes.data + kept->first_byte;
    kept->line.packets = queue->packet_list;
    return &kept->line;
}

void queue_drop(line_queue *queue, size_t count) {
    queue->next += count;
}
