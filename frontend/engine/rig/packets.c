/* Sliced VBI data, kept until it is taken. */
#include "frontend/engine/rig/internal.h"

#include <string.h>

struct packet_queue {
    const ll_chip *chip;
    size_t first, count;
    ll_rig_packet packets[LL_RIG_PACKETS_MAX];
};

static void keep(void *user, const ll_event *event) {
    packet_queue *queue = user;
    if (event->kind != LL_EVENT_PACKET || event->chip != queue->chip || !event->data) {
        return;
    }
    const unsigned channel = event->channel ? event->channel : 1;
    ll_status status = {.size = sizeof status};
    ll_channel_status(queue->chip, channel, &status);
    if (queue->count == LL_RIG_PACKETS_MAX) {
        queue->first = (queue->first + 1) % LL_RIG_PACKETS_MAX;
        queue->count--;
    }
    ll_rig_packet *packet = &queue->packets[(queue->first + queue->count++) % LL_RIG_PACKETS_MAX];
    *packet = (ll_rig_packet){.frame = status.signal_frame,
                              .channel = channel,
                              .line = event->address,
                              .flags = event->value,
                              .service = event->data->service,
                              .count = event->data->count};
    memcpy(packet->data, event->data->data, sizeof packet->data);
}

ll_result ll_rig_keep_packets(ll_rig *rig) {
    if (rig->packets) {
        return LL_OK;
    }
    packet_queue *queue = calloc(1, sizeof *queue);
    if (!queue || ll_observer_add(rig->board, keep, queue) != LL_OK) {
        free(queue);
        return LL_NO_ROOM;
    }
    queue->chip = rig->chip;
    rig->packets = queue;
    return LL_OK;
}

bool ll_rig_take_packet(ll_rig *rig, ll_rig_packet *packet) {
    packet_queue *queue = rig->packets;
    if (!queue || queue->count == 0 || packet->size < sizeof packet->size) {
        return false;
    }
    ll_rig_packet *oldest = &queue->packets[queue->first];
    oldest->size = packet->size;
    memcpy(packet, oldest, packet->size < sizeof *oldest ? packet->size : sizeof *oldest);
    queue->first = (queue->first + 1) % LL_RIG_PACKETS_MAX;
    queue->count--;
    return true;
}

void rig_forget_packets(ll_rig *rig) {
    if (rig->packets) {
        rig->packets->count = 0;
    }
}
