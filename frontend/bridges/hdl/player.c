/* A player holds a table of bytes: the chip's 256 registers, and then each channel's recording.
 *
 * A recording is a list of runs of pin words, of which the low six bytes are kept. A run begins
 * with a mask and a 16-bit count of words. Where the mask is 0, a 16-bit distance follows, and each
 * word repeats the one that far back. Otherwise each word is the last with new values, which
 * follow, for the bytes that the mask names. A count of 0 ends the recording. High bytes come
 * first. */
#include "frontend/bridges/hdl/player.h"

#include "frontend/bridges/hdl/arguments.h"
#include "frontend/platform/output.h"

#include <inttypes.h>
#include <linelock/probe.h>
#include <string.h>

enum {
    WORD_BYTES = 6,
    REGISTERS = 256,
    HISTORY_WORDS = 4096, /* that a player remembers */
    REPEAT_WORDS_MIN = 12,
    ROW_BYTES = 64,
    TABLE_BYTES_MAX = 64 << 20,
};

static const ll_pins kept_bits = LL_PIN(8 * WORD_BYTES) - 1;

typedef struct recording {
    io_buffer runs;
    uint64_t clocks;
    bool has_port_b; /* without one, the pin word repeats the data port there */
    ll_pins history[HISTORY_WORDS];
} recording;

typedef struct recorder {
    ll_chip *chip;
    unsigned channels;
    bool is_on;
    recording recordings[LL_CHANNELS_MAX];
} recorder;

/* ---- Recording ---- */

static void add_run(io_buffer *runs, unsigned mask, size_t count) {
    io_buffer_add(runs, (uint8_t[]){(uint8_t)mask, (uint8_t)(count >> 8), (uint8_t)count}, 3);
}

static ll_pins word_at(const recording *self, uint64_t clock) {
    return self->history[clock % HISTORY_WORDS];
}

static unsigned changed_bytes(const recording *self, uint64_t clock) {
    const ll_pins changes =
        clock == 0 ? kept_bits : word_at(self, clock) ^ word_at(self, clock - 1);
    unsigned mask = 0;
    for (unsigned i = 0; i < WORD_BYTES; i++) {
        mask |= (changes >> 8 * i & 0xFF) != 0 ? 1U << i : 0;
    }
    return mask;
}

/* Adds words that repeat nothing. Those that change only the data ports share a run. */
static void add_new_words(recording *self, uint64_t clock, uint64_t end) {
    enum { PORTS = 3 };
    while (clock < end) {
        unsigned mask = changed_bytes(self, clock);
        uint64_t stop = clock + 1;
        for (; stop < end && (mask > PORTS) == (changed_bytes(self, stop) > PORTS); stop++) {
            mask |= changed_bytes(self, stop);
        }
        mask += mask == 0;
        add_run(&self->runs, mask, stop - clock);
        for (; clock < stop; clock++) {
            for (unsigned i = 0; i < WORD_BYTES; i++) {
                if (mask >> i & 1) {
                    io_buffer_add(&self->runs, &(uint8_t){(uint8_t)(word_at(self, clock) >> 8 * i)},
                                  1);
                }
            }
        }
    }
}

static size_t repeated_words(const recording *self, uint64_t clock, size_t distance) {
    size_t count = 0;
    while (distance <= clock && clock + count < self->clocks &&
           word_at(self, clock + count) == word_at(self, clock + count - distance)) {
        count++;
    }
    return count;
}

/* Video repeats after a pair of pixels, or after a line. */
static void take_span(void *user, const ll_span *span) {
    enum { PAIR_CLOCKS = 4 };
    recording *self = user;
    if (self->runs.size > TABLE_BYTES_MAX) {
        return;
    }
    uint64_t clock = self->clocks, first_new = clock;
    const ll_pins kept =
        self->has_port_b || span->second_bytes ? kept_bits : kept_bits & ~(ll_pins)0xFF00;
    for (size_t i = 0; i < span->clocks; i++) {
        self->history[self->clocks++ % HISTORY_WORDS] =
            (span->pins[i] & kept) | (self->has_port_b ? 0 : LL_DATA_B_FLOATS);
    }
    while (clock < self->clocks) {
        const size_t by_pair = repeated_words(self, clock, PAIR_CLOCKS);
        const size_t by_line = repeated_words(self, clock, span->line_clocks);
        const size_t count = by_pair > by_line ? by_pair : by_line;
        const size_t distance = by_pair > by_line ? PAIR_CLOCKS : span->line_clocks;
        if (count < REPEAT_WORDS_MIN) {
            clock++;
            continue;
        }
        add_new_words(self, first_new, clock);
        add_run(&self->runs, 0, count);
        io_buffer_add(&self->runs, (uint8_t[]){(uint8_t)(distance >> 8), (uint8_t)distance}, 2);
        first_new = clock += count;
    }
    add_new_words(self, first_new, clock);
}

static void record(void *user, bool on) {
    recorder *self = user;
    for (unsigned i = 0; i < self->channels && on != self->is_on; i++) {
        if (on) {
            self->recordings[i].has_port_b =
                ll_model_pin_name(ll_chip_model(self->chip), LL_DATA_B_FLOATS);
            ll_tap_add(self->chip, i + 1, LL_TAP_PINS, take_span, &self->recordings[i]);
        } else {
            ll_tap_remove(self->chip, i + 1, take_span, &self->recordings[i]);
        }
    }
    self->is_on = on;
}

/* ---- Writing ---- */

static void print_rows(FILE *stream, const io_buffer *table, player_language language) {
    for (size_t row = 0; row < table->size / ROW_BYTES; row++) {
        fprintf(stream, language == PLAYER_VHDL ? "    %zu => \"" : "    rows[%zu] = 512'h", row);
        for (size_t i = 0; i < ROW_BYTES; i++) {
            fprintf(stream, "%02X", (uint8_t)table->data[row * ROW_BYTES + i]);
        }
        fputs(language == PLAYER_VHDL ? "\",\n" : ";\n", stream);
    }
}

/* Copies the template, and fills in each @NAME@. */
static void print_player(FILE *stream, const char *text, const recorder *self,
                         player_language language) {
    io_buffer table = {0};
    size_t starts[LL_CHANNELS_MAX] = {0};
    for (unsigned i = 0; i < REGISTERS; i++) {
        io_buffer_add(&table, &(uint8_t){ll_peek(self->chip, 1, (uint8_t)i)}, 1);
    }
    for (unsigned i = 0; i < self->channels; i++) {
        starts[i] = table.size;
        io_buffer_add(&table, self->recordings[i].runs.data, self->recordings[i].runs.size);
        add_run(&table, 0, 0);
    }
    io_buffer_add(&table, (uint8_t[ROW_BYTES]){0}, ROW_BYTES - table.size % ROW_BYTES);
    const ll_model_info *model = ll_model_describe(ll_chip_model(self->chip));
    for (; *text; text++) {
        char name[16];
        int length = 0;
        if (*text != '@' || sscanf(text, "@%15[A-Z_0-9]@%n", name, &length) != 1 || length == 0) {
            fputc(*text, stream);
            continue;
        }
        text += length - 1;
        if (strcmp(name, "ROWS") == 0) {
            print_rows(stream, &table, language);
        } else if (strcmp(name, "CHIP") == 0) {
            fputs(model->name, stream);
        } else if (strcmp(name, "CLOCKS") == 0) {
            fprintf(stream, "%" PRIu64, self->recordings[0].clocks);
        } else if (strcmp(name, "ROW_COUNT") == 0) {
            fprintf(stream, "%zu", table.size / ROW_BYTES);
        } else if (strcmp(name, "CHANNELS") == 0) {
            fprintf(stream, "%u", self->channels);
        } else { /* START_0 to START_3, and ADDRESS_0 to ADDRESS_3 */
            const unsigned index = (unsigned)name[strlen(name) - 1] % LL_CHANNELS_MAX;
            fprintf(stream, "%zu",
                    *name == 'S' ? starts[index] : model->addresses[index % model->address_count]);
        }
    }
    io_buffer_free(&table);
}

static bool check_recordings(const recorder *self, io_error *error) {
    size_t bytes = 0;
    for (unsigned i = 0; i < self->channels; i++) {
        bytes += self->recordings[i].runs.size;
    }
    if (bytes > TABLE_BYTES_MAX) {
        return io_fail(error,
                       "the recording passes %d MB, which is too much for a simulator to "
                       "compile; give fewer --frames",
                       TABLE_BYTES_MAX >> 20);
    }
    return bytes > 0 || io_fail(error, "the run recorded no clocks, so there is nothing to play");
}

bool player_write(run_session *session, player_language language, const char *path,
                  io_error *error) {
    runner *run = session_runner(session);
    recorder *self = io_alloc(1, sizeof *self);
    self->chip = ll_board_chip(runner_board(run), 0);
    self->channels = ll_model_describe(ll_chip_model(self->chip))->channels;
    runner_add_hooks(run, &(run_hooks){.user = self, .record = record});
    record(self, !runner_vector(run)->marks_recording);

    char *text = hdl_source_text(language == PLAYER_VHDL ? "player.vhd.in" : "player.v.in", error);
    io_output *output = text ? io_output_open(path, error) : NULL;
    bool written = output && session_run(session, error) && check_recordings(self, error);
    record(self, false);
    runner_remove_hooks(run, self);
    if (written) {
        print_player(io_output_stream(output), text, self, language);
        written = io_output_finish(output, error);
    } else {
        io_output_discard(output);
    }
    for (unsigned i = 0; i < self->channels; i++) {
        io_buffer_free(&self->recordings[i].runs);
    }
    free(self);
    free(text);
    return written;
}
