/* Binary words with a wire in each bit: a sample a word. */
#include "frontend/formats/waveform/readers.h"

enum { BLOCK_WORDS = 8192, WORD_BYTES_MAX = 8 };

typedef struct word_reader {
    unsigned word_bytes;
    bool big_endian;
    double rate_hz;
    size_t used, count;
    uint8_t block[BLOCK_WORDS * WORD_BYTES_MAX];
} word_reader;

static word_reader *start(waveform *self, unsigned word_bytes) {
    word_reader *words = self->state = io_alloc(1, sizeof *words);
    words->word_bytes = word_bytes;
    return words;
}

void waveform_become_words(waveform *self, byte_source *source, unsigned word_bytes,
                           double rate_hz) {
    waveform_become(self, source, &waveform_words, NULL);
    start(self, word_bytes)->rate_hz = rate_hz;
    self->has_times = rate_hz > 0;
}

static bool open_words(waveform *self, const waveform_options *options) {
    start(self, options->word_bytes)->big_endian = options->big_endian;
    waveform_declare(self, "word", 8 * options->word_bytes);
    snprintf(self->kind, sizeof self->kind, "%u-bit %s-endian words", 8 * options->word_bytes,
             options->big_endian ? "big" : "little");
    return true;
}

static bool rewind_words(waveform *self, bool is_last_time) {
    word_reader *words = self->state;
    words->used = words->count = 0;
    return byte_source_rewind(self->source, is_last_time, &self->failure);
}

static bool next_words(waveform *self) {
    word_reader *words = self->state;
    const size_t size = words->word_bytes;
    if (words->used + size > words->count) {
        words->used = 0;
        if (!byte_source_read(self->source, words->block, BLOCK_WORDS * size, &words->count,
                              &self->failure)) {
            return waveform_stop(self);
        }
        if (words->count < size) {
            return false;
        }
    }
    const uint8_t *bytes = words->block + words->used;
    uint64_t word = 0;
    for (size_t i = 0; i < size; i++) {
        word = word << 8 | bytes[words->big_endian ? i : size - 1 - i];
    }
    words->used += size;
    self->now[0] = (waveform_word){word, 0};
    return true;
}

static double seconds_words(const waveform *self) {
    return (double)(self->rows - 1) / ((const word_reader *)self->state)->rate_hz;
}

const waveform_reader waveform_words = {open_words, rewind_words, next_words, seconds_words, free};
