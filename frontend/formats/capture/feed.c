#include "frontend/formats/capture/feed.h"

#include "frontend/base/memory.h"
#include "frontend/base/words.h"

#include <inttypes.h>
#include <string.h>

/* A block holds some 70 lines, and stays in the processor's cache on its way to the reader. */
enum { BLOCK_BYTES = 120 * 1024, WINDOW_BYTES = 3 * BLOCK_BYTES };

struct feed {
    capture *source;
    feed_facts facts;
    ll_reader_options options[FEED_LANES_MAX];
    ll_reader *readers[FEED_LANES_MAX];
    size_t window_count;
    uint8_t window[WINDOW_BYTES];
};

feed *feed_new(capture *source, const ll_reader_options lanes[FEED_LANES_MAX]) {
    feed *self = io_alloc(1, sizeof *self);
    self->source = source;
    memcpy(self->options, lanes, sizeof self->options);
    return self;
}

void feed_free(feed *self) {
    if (!self) {
        return;
    }
    for (size_t i = 0; i < FEED_LANES_MAX; i++) {
        ll_reader_free(self->readers[i]);
    }
    capture_close(self->source);
    free(self);
}

const feed_facts *feed_facts_of(const feed *self) {
    return &self->facts;
}

const capture *feed_capture(const feed *self) {
    return self->source;
}

/* Adds a block to the window. */
static bool read_block(feed *self, size_t *count, io_error *error) {
    if (!capture_read(self->source, self->window + self->window_count, BLOCK_BYTES, count, error)) {
        return false;
    }
    self->window_count += *count;
    self->facts.bytes += *count;
    self->facts.ended = *count < BLOCK_BYTES;
    return true;
}

static void push(const feed *self, const uint8_t *bytes, size_t count) {
    for (size_t i = 0; i < self->facts.lanes; i++) {
        ll_reader_push(self->readers[i], bytes, count);
    }
}

/* ---- Before the first codes ---- */

/* Returns whether any byte differs from the one before. */
static bool take_census(feed_facts *facts, const uint8_t *bytes, size_t count) {
    const uint64_t first = facts->bytes - count;
    for (size_t i = 0; i < count && facts->leading_zeros == first + i && bytes[i] == 0; i++) {
        facts->leading_zeros++;
    }
    uint32_t changes = 0;
    uint32_t pairs = 0;
    for (size_t i = 1; i < count; i++) {
        changes += bytes[i] != bytes[i - 1];
        pairs += (bytes[i - 1] == 0x80) & (bytes[i] == 0x10);
    }
    facts->changes += changes;
    facts->blanking_pairs += pairs;
    facts->last_byte = count > 0 ? bytes[count - 1] : facts->last_byte;
    return changes > 0;
}

/* The unscaled byte of each clock comes first, and both lanes have their SAVs together. */
static unsigned find_first_lane(const feed *self) {
    static const uint8_t both[] = {0xFF, 0xFF, 0x00, 0x00, 0x00, 0x00};
    const uint8_t *at = memmem(self->window, self->window_count, both, sizeof both);
    return at ? (unsigned)((at - self->window) % 2) : 0;
}

static bool start_readers(feed *self, io_error *error) {
    static const uint8_t zeros[4096] = {0};
    feed_facts *facts = &self->facts;
    if (ll_wiring_loses_bits(&facts->wiring)) {
        facts->ended = true;
        return true;
    }
    facts->lanes = facts->wiring.interleaved ? 2 : 1;
    for (unsigned i = 0; i < facts->lanes; i++) {
        ll_reader_options *options = &self->options[i];
        options->size = sizeof *options;
        options->wiring = facts->wiring;
        options->lane = facts->wiring.interleaved ? i ^ find_first_lane(self) : 0;
        if (!(self->readers[i] = ll_reader_new(options))) {
            facts->lanes = 0;
            return io_fail(error, "out of memory");
        }
    }
    /* In place of what has been dropped, so that offsets are the capture's. */
    for (uint64_t left = facts->bytes - self->window_count; left > 0;) {
        const size_t count = left < sizeof zeros ? (size_t)left : sizeof zeros;
        push(self, zeros, count);
        left -= count;
    }
    push(self, self->window, self->window_count);
    return true;
}

static bool search(feed *self, io_error *error) {
    feed_facts *facts = &self->facts;
    size_t count = 0;
    if (self->window_count > BLOCK_BYTES) {
        memmove(self->window, self->window + BLOCK_BYTES, BLOCK_BYTES);
        self->window_count = BLOCK_BYTES;
    }
    if (!read_block(self, &count, error)) {
        return false;
    }
    const bool moves = take_census(facts, self->window + self->window_count - count, count);
    const bool found = moves && ll_wiring_find(self->window, self->window_count, &facts->wiring);
    if (found && !facts->ended) {
        /* The codes may have only just begun. */
        if (!read_block(self, &count, error)) {
            return false;
        }
        ll_wiring_find(self->window, self->window_count, &facts->wiring);
    }
    return !(found || facts->ended) || start_readers(self, error);
}

bool feed_step(feed *self, io_error *error) {
    size_t count = 0;
    if (self->facts.ended) {
        return true;
    }
    if (self->facts.lanes == 0) {
        if (!search(self, error)) {
            return false;
        }
    } else {
        self->window_count = 0;
        if (!read_block(self, &count, error)) {
            return false;
        }
        push(self, self->window, count);
    }
    for (size_t i = 0; self->facts.ended && i < self->facts.lanes; i++) {
        ll_reader_finish(self->readers[i]);
    }
    return true;
}

/* ---- Words ---- */

bool feed_explain(const feed *self, char *text, size_t capacity) {
    enum { LINE_BYTES = 1728 };
    const feed_facts *facts = &self->facts;
    if (ll_wiring_loses_bits(&facts->wiring)) {
        char mistake[160];
        ll_wiring_text(&facts->wiring, mistake, sizeof mistake);
        snprintf(text, capacity, "%s. Bits are lost, so check the wiring and capture again",
                 mistake);
        return true;
    }
    const char *reasons = NULL;
    bool is_port = false;
    if (facts->bytes < LINE_BYTES) {
        reasons = "That is less than a line, so the capture is probably cut short";
    } else if (facts->changes == 0) {
        is_port = true;
        reasons = "Every byte is the same. Likely reasons: the decoder's outputs are not enabled, "
                  "so that its port floats; it is in reset or powered down; or it is not connected";
    } else if (facts->blanking_pairs * 32 > facts->bytes - facts->leading_zeros) {
        is_port = true;
        reasons = "There is blanking (80h 10h), so this is video. Likely reason: the decoder is in "
                  "a mode with discrete syncs, not BT.656 with embedded SAV and EAV";
    } else {
        reasons = "Likely reasons: this is not a BT.656 capture; the decoder is in a mode with "
                  "discrete syncs, or its outputs are not enabled; the data lines are mixed up; or "
                  "the bytes were not sampled on the decoder's clock";
    }
    snprintf(text, capacity, "no timing codes found in %" PRIu64 " byte%s. %s", facts->bytes,
             facts->bytes == 1 ? "" : "s", reasons);
    return is_port;
}

bool feed_find_dialect(const char *name, const ll_dialect **dialect, io_error *error) {
    enum { NAMES_MAX = 64 };
    const char *known[NAMES_MAX + 1] = {NULL};
    size_t count = 0;
    for (; count < NAMES_MAX && flag_chip_names(count); count++) {
        known[count] = flag_chip_names(count);
    }
    for (size_t i = 0; count < NAMES_MAX && ll_dialect_at(i); i++) {
        if (io_find_word(ll_dialect_name(ll_dialect_at(i)), known) < 0) {
            known[count++] = ll_dialect_name(ll_dialect_at(i));
        }
    }
    const int index = name ? io_find_word(name, known) : -1;
    *dialect = index >= 0 ? ll_dialect_find(known[index]) : NULL;
    return !name || *dialect || io_fail_unknown(error, "chip", name, known);
}
