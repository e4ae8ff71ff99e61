#include "emu/bt656/reader/reader.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* What waits for the next batch: more than a field, but never so much that nothing moves. */
enum { HINDSIGHT_SLOTS = 400, HINDSIGHT_BYTES = 1 << 20 };

static void begin_stream(ll_reader *reader) {
    memset(&reader->now, 0, sizeof reader->now);
    if (reader->options.dialect) {
        reader->now.quirks = reader->options.dialect->quirks;
    }
}

ll_reader *ll_reader_new(const ll_reader_options *options) {
    ll_reader_options own;
    if (!options || !ll_struct_import(&own, sizeof own, options)) {
        return NULL;
    }
    ll_reader *reader = malloc(sizeof *reader);
    if (!reader) {
        return NULL;
    }
    reader->options = own;
    reader->stride = (own.wiring.repeats + 1U) * (own.wiring.interleaved ? 2 : 1);
    reader->options.lane = own.wiring.interleaved && own.lane ? reader->stride / 2 : 0;
    ll_wiring_invert(&own.wiring, reader->undo);
    for (size_t i = 0; i < LL_LINE_PACKETS_MAX; i++) {
        reader->packet_list[i] = &reader->packets[i];
    }
    begin_stream(reader);
    return reader;
}

void ll_reader_free(ll_reader *reader) {
    free(reader);
}

void ll_report(const ll_reader *reader, ll_stream_fault_kind kind, ll_stream_place place,
               size_t index, const char *format, ...) {
    if (!reader->options.on_fault) {
        return;
    }
    char text[200];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    place.offset += (uint64_t)index * reader->stride;
    reader->options.on_fault(reader->options.user, &(ll_stream_fault){kind, place, text});
}

static void deliver_line(ll_reader *reader, const ll_slot *slot) {
    const bool has_sav = slot->sav.state != LL_CODE_ABSENT;
    const uint32_t after_sav = slot->sav.start + LL_CODE_BYTES;
    const uint32_t active_start = has_sav && after_sav < slot->length ? after_sav : slot->length;
    ll_stream_line line = {
        .place.offset = slot->position * reader->stride + reader->options.lane,
        .bytes = ll_reader_at(reader, slot->position),
        .length = slot->length,
        .nominal_length = slot->format.measured ? slot->format.period : 0,
        .frame_lines = slot->format.raster ? slot->format.raster->lines : 0,
        .whole = slot->whole,
        .eav = slot->eav,
        .sav = slot->sav,
        .active_start = active_start,
        .active_length = slot->length - active_start,
        .packets = reader->packet_list,
    };
    ll_flags_place(reader, slot, &line);
    ll_check_line(reader, slot, &line);

    ll_field_add(reader, slot, &line);
    if (reader->options.on_line) {
        reader->options.on_line(reader->options.user, &line);
    }
    ll_history *history = &reader->now.history;
    history->gap = has_sav ? 0 : history->gap + (history->gap < LL_GAP_ENDLESS);
    history->started = true;
}

static size_t count_ripe_slots(const ll_reader *reader) {
    const size_t count = reader->now.slot_count;
    size_t ripe = count > HINDSIGHT_SLOTS ? count - HINDSIGHT_SLOTS : 0;
    while (ripe < count &&
           reader->slots[ripe].position + HINDSIGHT_BYTES < reader->now.framer.position) {
        ripe++;
    }
    return ripe;
}

/* In a dialect without null fields, so long a gap is taken for the end until codes resume. */
static bool has_stopped(const ll_reader *reader) {
    size_t gap = 0;
    while (gap < reader->now.slot_count &&
           reader->slots[reader->now.slot_count - 1 - gap].sav.state == LL_CODE_ABSENT) {
        gap++;
    }
    return gap >= LL_MOST_OF_A_FIELD && reader->options.dialect &&
           !ll_reader_allows(reader, LL_QUIRK_NULL_FIELDS);
}

/* Of the slots without SAV, each learns how many more follow. */
static void measure_gaps(ll_reader *reader, bool at_end) {
    uint32_t gap = at_end || has_stopped(reader) ? LL_GAP_ENDLESS : 0;
    for (size_t i = reader->now.slot_count; i-- > 0;) {
        ll_slot *slot = &reader->slots[i];
        gap = slot->sav.state == LL_CODE_ABSENT ? gap + (gap < LL_GAP_ENDLESS) : 0;
        slot->gap_ahead = gap;
    }
}

static void read_batch(ll_reader *reader) {
    for (bool framed_all = false; !framed_all;) {
        framed_all = ll_framer_run(reader);
        const bool at_end = framed_all && reader->now.finishing;
        measure_gaps(reader, at_end);
        ll_detect_quirks(reader);
        const size_t ripe = at_end ? reader->now.slot_count : count_ripe_slots(reader);
        for (size_t i = 0; i < ripe; i++) {
            deliver_line(reader, &reader->slots[i]);
        }
        if (at_end && ripe > 0) {
            const ll_slot *last = &reader->slots[ripe - 1];
            const ll_raster *raster = last->format.raster;
            const unsigned line = reader->now.history.line;
            const bool is_whole = last->whole && !reader->now.is_progressive && raster &&
                                  line != 0 &&
                                  ll_raster_starts_field(raster, line % raster->lines + 1);
            ll_field_end(reader, is_whole, false);
        }
        reader->now.slot_count -= ripe;
        memmove(reader->slots, reader->slots + ripe, reader->now.slot_count * sizeof(ll_slot));
    }
}

static void make_room(ll_reader *reader) {
    const uint64_t keep =
        reader->now.slot_count > 0 ? reader->slots[0].position : reader->now.framer.position;
    memmove(reader->bytes, ll_reader_at(reader, keep), (size_t)(reader->now.end - keep));
    reader->now.base = keep;
}

/* Stores as many bytes as fit, and returns how many it used. */
static size_t store(ll_reader *reader, const uint8_t *bytes, size_t count) {
    const size_t filled = (size_t)(reader->now.end - reader->now.base);
    const size_t room = LL_BATCH_BYTES - filled;
    uint8_t *to = reader->bytes + filled;
    const size_t stride = reader->stride;
    if (stride == 1 && reader->options.wiring.kind == LL_WIRING_STRAIGHT) {
        const size_t used = count < room ? count : room;
        memcpy(to, bytes, used);
        reader->now.end += used;
        return used;
    }
    size_t from = (size_t)((reader->options.lane + stride - reader->now.pushed % stride) % stride);
    size_t stored = 0;
    for (; from < count && stored < room; from += stride) {
        to[stored++] = reader->undo[bytes[from]];
    }
    reader->now.end += stored;
    return from < count ? from : count;
}

void ll_reader_push(ll_reader *reader, const uint8_t *bytes, size_t count) {
    while (count > 0) {
        const size_t used = store(reader, bytes, count);
        reader->now.pushed += used;
        bytes += used;
        count -= used;
        if (reader->now.end - reader->now.base == LL_BATCH_BYTES) {
            read_batch(reader);
            make_room(reader);
        }
    }
}

void ll_reader_finish(ll_reader *reader) {
    reader->now.finishing = true;
    read_batch(reader);
    begin_stream(reader);
}
