#include "frontend/formats/capture/feed.h"

#include "frontend/base/memory.h"
#include "frontend/base/words.h"

#include <inttypes.h>
#include <string.h>

/* A block holds some 70 lines, and stays in the processor's cache on its way to the reader. The
 * window holds a frame at 54 MHz, and so every kind of code. */
enum { BLOCK_BYTES = 120 * 1024, FRAME_BLOCKS = 10, WINDOW_BLOCKS = 21, DIAGNOSES_MAX = 3 };

struct feed {
    capture *source;
    feed_facts facts;
    ll_reader_options options[FEED_LANES_MAX];
    ll_reader *readers[FEED_LANES_MAX];
    repairer mender;
    unsigned diagnoses;                      /* that have found nothing */
    uint64_t last_reserved, burst_starts[4]; /* the latest first */
    size_t window_count;
    uint8_t *window;
};

feed *feed_new(capture *source, const ll_reader_options lanes[FEED_LANES_MAX]) {
    feed *self = io_alloc(1, sizeof *self);
    self->source = source;
    self->window = io_resize(NULL, WINDOW_BLOCKS, BLOCK_BYTES);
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
    repairer_free(&self->mender);
    free(self->window);
    free(self);
}

const feed_facts *feed_facts_of(const feed *self) {
    return &self->facts;
}

const capture *feed_capture(const feed *self) {
    return self->source;
}

/* Adds blocks to the window, until it has that many. */
static bool read_blocks(feed *self, size_t blocks, io_error *error) {
    while (self->window_count < blocks * BLOCK_BYTES && !self->facts.ended) {
        size_t count = 0;
        if (!capture_read(self->source, self->window + self->window_count, BLOCK_BYTES, &count,
                          error)) {
            return false;
        }
        self->window_count += count;
        self->facts.bytes += count;
        self->facts.ended = count < BLOCK_BYTES;
    }
    return true;
}

static void push(const feed *self, const uint8_t *bytes, size_t count) {
    for (size_t i = 0; i < self->facts.lanes; i++) {
        ll_reader_push(self->readers[i], bytes, count);
    }
}

static void push_window(feed *self) {
    size_t count = self->window_count;
    const uint8_t *bytes = repairer_run(&self->mender, self->window, &count, self->facts.ended);
    push(self, bytes, count);
    self->window_count = 0;
}

/* ---- Before the first codes ---- */

static void note_lead(feed_facts *facts, const uint8_t *bytes, size_t count) {
    const uint64_t first = facts->bytes - count;
    facts->first_byte = first == 0 && count > 0 ? bytes[0] : facts->first_byte;
    while (facts->leading_alike >= first && facts->leading_alike < facts->bytes &&
           bytes[facts->leading_alike - first] == facts->first_byte) {
        facts->leading_alike++;
    }
    facts->leading_zeros = facts->first_byte == 0 ? facts->leading_alike : 0;
}

/* Codes come two to a line. */
static void add_burst(feed *self, uint64_t offset) {
    enum { SLACK_BYTES = 4 };
    uint64_t *starts = self->burst_starts;
    const uint64_t line = offset - starts[1], last_line = starts[1] - starts[3];
    self->facts.bursts++;
    self->facts.regular_bursts +=
        line + SLACK_BYTES >= last_line && line <= last_line + SLACK_BYTES;
    memmove(starts + 1, starts, sizeof self->burst_starts - sizeof *starts);
    starts[0] = offset;
}

/* Of the window's first bytes, which are given up. */
static void take_census(feed *self, size_t count) {
    enum { BURST_BYTES = 32 };
    feed_facts *facts = &self->facts;
    const uint8_t *bytes = self->window;
    const uint64_t first = facts->bytes - self->window_count;
    for (size_t i = 1; i < count; i++) {
        facts->changes += bytes[i] != bytes[i - 1];
        facts->blanking_pairs += (bytes[i - 1] == 0x80) & (bytes[i] == 0x10);
        if ((bytes[i] != 0xFF && bytes[i] != 0) || bytes[i] == bytes[i - 1]) {
            continue;
        }
        if (facts->bursts == 0 && i + sizeof facts->first_burst_bytes <= self->window_count) {
            facts->first_burst = first + i - 1;
            memcpy(facts->first_burst_bytes, bytes + i - 1, sizeof facts->first_burst_bytes);
        }
        if (facts->bursts == 0 || first + i > self->last_reserved + BURST_BYTES) {
            add_burst(self, first + i);
        }
        self->last_reserved = first + i;
    }
    self->window_count -= count;
    memmove(self->window, bytes + count, self->window_count);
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
    const ll_wiring lanes = facts->diagnosed.how.lanes;
    self->mender.how = facts->diagnosed.how;
    facts->lanes = lanes.interleaved ? 2 : 1;
    facts->stride = (lanes.repeats + 1U) * facts->lanes;
    for (unsigned i = 0; i < facts->lanes; i++) {
        ll_reader_options *options = &self->options[i];
        options->size = sizeof *options;
        options->wiring = lanes;
        options->lane = lanes.interleaved ? i ^ find_first_lane(self) : 0;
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
    push_window(self);
    return true;
}

/* Only the first few stretches that move get every trial. After them, it takes something like a
 * code. */
static bool is_promising(feed *self) {
    ll_wiring wiring;
    if (self->window_count < 2 ||
        memcmp(self->window, self->window + 1, self->window_count - 1) == 0) {
        return false;
    }
    return self->diagnoses < DIAGNOSES_MAX ||
           ll_wiring_find(self->window, self->window_count, &wiring);
}

static bool examine(feed *self, io_error *error) {
    diagnosis *found = &self->facts.diagnosed;
    if (!read_blocks(self, FRAME_BLOCKS + 1, error)) {
        return false;
    }
    found->has_lines = capture_is_plain(self->window, self->window_count);
    if (found->has_lines) {
        return true;
    }
    if (!read_blocks(self, WINDOW_BLOCKS, error)) {
        return false;
    }
    *found = diagnose(self->window, self->window_count);
    self->diagnoses++;
    return true;
}

static bool search(feed *self, io_error *error) {
    feed_facts *facts = &self->facts;
    if (!read_blocks(self, 2, error)) {
        return false;
    }
    note_lead(facts, self->window, self->window_count);
    if (is_promising(self) && !examine(self, error)) {
        return false;
    }
    if (facts->diagnosed.has_lines) {
        return start_readers(self, error);
    }
    facts->ended |= facts->diagnosed.loses_bits;
    take_census(self, self->window_count - (facts->ended ? 0 : BLOCK_BYTES));
    return true;
}

bool feed_step(feed *self, io_error *error) {
    if (self->facts.ended) {
        return true;
    }
    if (self->facts.lanes == 0) {
        if (!search(self, error)) {
            return false;
        }
    } else {
        if (!read_blocks(self, 1, error)) {
            return false;
        }
        push_window(self);
    }
    for (size_t i = 0; self->facts.ended && i < self->facts.lanes; i++) {
        ll_reader_finish(self->readers[i]);
    }
    return true;
}

/* ---- Words ---- */

/* No repair has worked, so this only says what is there. */
static bool describe_bytes(const feed_facts *facts, io_buffer *text) {
    enum { LINE_BYTES = 1728, BURST_GAP_MIN = 200, BURST_GAP_MAX = 8 * LINE_BYTES };
    const uint64_t moving = facts->bytes - facts->leading_alike;
    const bool has_blanking = facts->blanking_pairs * 32 > moving;
    const uint64_t gap = facts->bursts >= 2 ? (moving + facts->bursts / 2) / facts->bursts : 0;
    const bool has_bursts = gap >= BURST_GAP_MIN && gap <= BURST_GAP_MAX &&
                            (has_blanking || 4 * facts->regular_bursts > facts->bursts);
    if (facts->bytes < LINE_BYTES) {
        io_buffer_print(text, "That is less than a line, so the capture is probably cut short");
        return false;
    }
    if (facts->changes == 0) {
        io_buffer_print(
            text,
            "Every byte is the same. Likely reasons: the decoder's outputs are not enabled, "
            "so that its port floats; it is in reset or powered down; or it is not connected");
    } else if (has_bursts) {
        io_buffer_print(text,
                        "%s00h or FFh comes about every %" PRIu64
                        " bytes, but not as FF 00 00 XY, and no "
                        "repair makes it so. At offset %" PRIu64 " there is",
                        has_blanking ? "There is blanking (80h 10h), so this is video. " : "", gap,
                        facts->first_burst);
        for (size_t i = 0; i < sizeof facts->first_burst_bytes; i++) {
            io_buffer_print(text, " %02X", facts->first_burst_bytes[i]);
        }
        io_buffer_print(text, "%s",
                        has_blanking ? "" : ". A clock slower than the decoder's would do that");
    } else if (has_blanking) {
        io_buffer_print(
            text,
            "There is blanking (80h 10h), so this is video. Likely reason: the decoder is in "
            "a mode with discrete syncs, not BT.656 with embedded SAV and EAV. If the capture has "
            "the sync pins, name them with --hsync, --vsync and --avid");
    } else {
        io_buffer_print(
            text, "Likely reasons: this is not a BT.656 capture; the decoder is in a mode with "
                  "discrete syncs, or its outputs are not enabled; the data lines are mixed up; or "
                  "the bytes were not sampled on the decoder's clock");
    }
    return facts->changes == 0 || has_blanking || has_bursts;
}

bool feed_explain(const feed *self, char *text, size_t capacity) {
    const feed_facts *facts = &self->facts;
    if (facts->diagnosed.loses_bits) {
        snprintf(text, capacity, "%s. Bits are lost, so check the wiring and capture again",
                 facts->diagnosed.cause);
        return true;
    }
    io_buffer reasons = {0};
    const bool is_port = describe_bytes(facts, &reasons);
    snprintf(text, capacity, "no timing codes found in %" PRIu64 " byte%s. %s", facts->bytes,
             io_plural(facts->bytes), reasons.data);
    io_buffer_free(&reasons);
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
