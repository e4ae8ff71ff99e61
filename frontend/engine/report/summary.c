#include "frontend/engine/report/summary.h"

#include "frontend/base/memory.h"

#include <string.h>

enum { CODE_BYTES = 4, CODE_V = 0x20 };

static bool goes_before(const field_shape *a, const field_shape *b) {
    if (a->lane != b->lane) {
        return a->lane < b->lane;
    }
    if (a->meter.content != b->meter.content) {
        return a->meter.content < b->meter.content;
    }
    return a->meter.start.field < b->meter.start.field;
}

static int by_kind(const void *a, const void *b) {
    return goes_before(b, a) - goes_before(a, b);
}

static void keep_shape(channel_summary *summary, const field_shape *shape) {
    size_t kept = 0;
    for (size_t i = 0; i < summary->shape_count; i++) {
        const field_shape *old = &summary->shapes[i];
        const bool is_gone = summary->is_progressive && old->meter.start.field != 1;
        if (by_kind(old, shape) != 0 && !is_gone &&
            old->meter.start.frame + LL_SEQUENCE_MAX >= shape->meter.start.frame) {
            summary->shapes[kept++] = *old;
        }
    }
    if (kept < SUMMARY_SHAPES_MAX && shape->meter.content != LL_CONTENT_NONE) {
        summary->shapes[kept++] = *shape;
    }
    summary->shape_count = kept;
    qsort(summary->shapes, kept, sizeof *shape, by_kind);
}

static void begin_line(channel_summary *summary, const ll_span *span) {
    const ll_place *last = &summary->last_line;
    if (last->line && field_follows(last, &span->place)) {
        summary->is_progressive = span->place.field == 1 && summary->meters[0].start.field == 1;
        for (unsigned lane = 0; lane < SUMMARY_LANES && summary->meters_began_with_field; lane++) {
            keep_shape(summary, &(field_shape){summary->meters[lane], lane});
        }
        memset(summary->meters, 0, sizeof summary->meters);
        summary->meters_began_with_field = true;
    }
    summary->last_line = span->place;
    meter_add_line(&summary->meters[0], span, false);
    if (span->second_bytes) {
        meter_add_line(&summary->meters[1], span, true);
    }
}

/* Counts V from an EAV in its usual place. That costs next to nothing, unlike a whole reader. */
static void read_eav(channel_summary *summary, const ll_span *span, unsigned lane) {
    const uint8_t *bytes = lane ? span->second_bytes : span->bytes;
    uint8_t *code = summary->line_start[lane];
    size_t first = span->place.line_clock, count = CODE_BYTES - first;
    if (!bytes) {
        return;
    }
    memcpy(code + first, bytes, count < span->clocks ? count : span->clocks);
    if (span->clocks >= count && code[0] == 0xFF && code[1] == 0 && code[2] == 0) {
        meter_add_coded_line(&summary->meters[lane], code[3] & CODE_V, 0);
    }
}

static void tap(void *user, const ll_span *span) {
    if (span->place.line_clock == 0) {
        begin_line(user, span);
    }
    for (unsigned lane = 0; lane < SUMMARY_LANES && span->place.line_clock < CODE_BYTES; lane++) {
        read_eav(user, span, lane);
    }
}

static void observe(void *user, const ll_event *event) {
    board_summary *board = user;
    board->transfers += event->kind == LL_EVENT_STOP;
    if (event->kind != LL_EVENT_LOCK && event->kind != LL_EVENT_PACKET) {
        return;
    }
    for (channel_summary *each = board->channels; each < board->channels + board->count; each++) {
        if (each->chip != event->chip || each->channel != (event->channel ? event->channel : 1)) {
            continue;
        }
        if (event->kind == LL_EVENT_PACKET) {
            vbi_digest_add(each->digest, event->data, event->address,
                           event->value & LL_PACKET_HAS_ERROR);
            each->packets_lost += (event->value & LL_PACKET_LOST) != 0;
        } else if (event->value) {
            each->gained_lock = true;
            each->lock_clock = event->place.clock;
        } else {
            each->lock_losses++;
        }
    }
}

board_summary *summary_start(ll_board *board) {
    board_summary *summary = io_alloc(1, sizeof *summary);
    summary->board = board;
    ll_chip *chip;
    for (size_t i = 0; (chip = ll_board_chip(board, i)); i++) {
        unsigned channels = ll_model_describe(ll_chip_model(chip))->channels;
        for (unsigned channel = 1; channel <= channels; channel++) {
            channel_summary *added = &summary->channels[summary->count++];
            *added =
                (channel_summary){.chip = chip, .channel = channel, .digest = vbi_digest_new()};
            ll_tap_add(chip, channel, LL_TAP_TIMING, tap, added);
        }
    }
    ll_observer_add(board, observe, summary);
    return summary;
}

void summary_stop(board_summary *summary) {
    if (!summary) {
        return;
    }
    ll_observer_remove(summary->board, observe, summary);
    for (channel_summary *each = summary->channels; each < summary->channels + summary->count;
         each++) {
        ll_tap_remove(each->chip, each->channel, tap, each);
        vbi_digest_free(each->digest);
    }
    free(summary);
}
