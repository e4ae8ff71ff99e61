/* What each format gives to waveform.c, and what it may use. */
#ifndef FORMATS_WAVEFORM_READERS_H
#define FORMATS_WAVEFORM_READERS_H

#include "frontend/formats/waveform/waveform.h"

/* Wider signals, such as memories, are left out. */
enum { WAVEFORM_WIDTH_MAX = 1024, WAVEFORM_WIRES_MAX = 1 << 20 };

/* A failure goes in the waveform's `failure`. */
typedef struct waveform_reader {
    /* Declares the signals. It may put another source in place of the waveform's. */
    bool (*open)(waveform *self, const waveform_options *options);
    /* Also follows open(). */
    bool (*rewind)(waveform *self, bool is_last_time);
    /* False at the end too, so a failure also sets `failed`. */
    bool (*next)(waveform *self);
    double (*seconds)(const waveform *self);
    void (*close)(void *state);
} waveform_reader;

extern const waveform_reader waveform_csv, waveform_vcd, waveform_fst, waveform_zip, waveform_stp,
    waveform_saleae, waveform_words;

bool waveform_looks_like_csv(const byte_source *source);

/* Adds a signal with wires of its own, and gives it. A range that ends the name, as [7:0] or
 * [7..0], is taken off it. `width` may be 0 for a column that holds no levels. */
waveform_signal *waveform_declare(waveform *self, const char *name, unsigned width);
/* The width of the range that ends a name, or 0. */
unsigned waveform_range_width(const char *name);

/* Sets 1 to 64 wires in a row. */
static inline void waveform_set(waveform *self, unsigned wire, unsigned width,
                                waveform_word value) {
    const uint64_t mask = UINT64_MAX >> (64 - width);
    const unsigned shift = wire % 64;
    waveform_word *word = &self->now[wire / 64];
    word->low_bits = (word->low_bits & ~(mask << shift)) | (value.low_bits & mask) << shift;
    word->high_bits = (word->high_bits & ~(mask << shift)) | (value.high_bits & mask) << shift;
    if (shift + width > 64) {
        const unsigned done = 64 - shift;
        word[1].low_bits = (word[1].low_bits & ~(mask >> done)) | (value.low_bits & mask) >> done;
        word[1].high_bits =
            (word[1].high_bits & ~(mask >> done)) | (value.high_bits & mask) >> done;
    }
}

static inline void waveform_set_wire(waveform *self, unsigned wire, unsigned value) {
    waveform_set(self, wire, 1, (waveform_word){value & 1U, value >> 1});
}

/* For next(): notes that `failure` has been set, and is false. */
static inline bool waveform_stop(waveform *self) {
    self->failed = true;
    return false;
}

/* Goes on as another format, from another source. Both are taken over. */
bool waveform_become(waveform *self, byte_source *source, const waveform_reader *reader,
                     const waveform_options *options);

/* words.c: goes on as binary words from that source, whose bits have been declared in order. */
void waveform_become_words(waveform *self, byte_source *source, unsigned word_bytes,
                           double rate_hz);

#endif
