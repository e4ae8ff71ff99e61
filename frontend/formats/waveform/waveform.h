/* Named signals over time, as simulators and logic analysers save them. docs/captures.md has the
 * formats. Memory does not grow with the length of the file.
 *
 *     byte_source *source = byte_source_open(path, &error);
 *     waveform *wave = waveform_open(source, &(waveform_options){waveform_recognise(source)},
 * &error); waveform_find_wire(wave, "SCL", &scl, &error); while (waveform_next(wave))
 *         ...waveform_level(wave, scl)...waveform_seconds(wave)...
 *     return waveform_ok(wave, &error);
 */
#ifndef FORMATS_WAVEFORM_WAVEFORM_H
#define FORMATS_WAVEFORM_WAVEFORM_H

#include "frontend/base/memory.h"
#include "frontend/formats/waveform/byte_source.h"

typedef enum waveform_format {
    WAVEFORM_NONE,
    WAVEFORM_CSV,    /* any table: sigrok, Vivado ILA, SignalTap, Saleae */
    WAVEFORM_VCD,    /* IEEE 1364 section 18 */
    WAVEFORM_FST,    /* through GTKWave's fst2vcd */
    WAVEFORM_ZIP,    /* sigrok's .sr, or Vivado's .ila */
    WAVEFORM_STP,    /* a SignalTap file with a log */
    WAVEFORM_SALEAE, /* Logic 2's binary export: one of the files digital_N.bin, for all of them */
    WAVEFORM_WORDS,  /* binary words, a wire to each bit; never recognised */
} waveform_format;

/* By the first bytes; WAVEFORM_NONE if it is none of these. Any table counts as CSV. */
waveform_format waveform_recognise(byte_source *source);

typedef struct waveform_options {
    waveform_format format;
    unsigned radix;      /* of the buses in a table that does not say; 0 to tell by their digits */
    unsigned log;        /* of a SignalTap file, from 1; 0 for the one that it shows */
    unsigned word_bytes; /* for WAVEFORM_WORDS: 1, 2 or 4 */
    bool big_endian;
} waveform_options;

/* A wire or a bus. Two signals that are one net share their wires. */
typedef struct waveform_signal {
    char *name;          /* with its scopes, and a bus without its range */
    const char *leaf;    /* the end of `name`, without the scopes */
    unsigned width;      /* in wires */
    unsigned first_wire; /* the least significant; the others follow it */
    int low_index;       /* that of the first wire, as in [9:2] */
    bool is_ascending;   /* as [0:7], whose least significant wire has the highest index */
    bool is_watched;
} waveform_signal;

typedef enum waveform_value {
    WAVEFORM_LOW,
    WAVEFORM_HIGH,
    WAVEFORM_FLOATING, /* z */
    WAVEFORM_UNKNOWN,  /* x */
} waveform_value;

/* The two bits of a waveform_value, for 64 wires. */
typedef struct waveform_word {
    uint64_t low_bits, high_bits;
} waveform_word;

typedef struct waveform {
    char kind[80]; /* "VCD", "Vivado ILA CSV" */
    IO_ARRAY(waveform_signal) signals;
    unsigned wire_count;
    bool has_times;      /* otherwise waveform_seconds() counts rows */
    bool holds_changes;  /* a row stands for a change, and not for a sample */
    bool watches_some;   /* see waveform_watch() */
    waveform_word *now;  /* the present row */
    uint64_t rows;       /* read so far */
    byte_source *source; /* the rest is for the formats */
    const struct waveform_reader *reader;
    void *state;
    bool failed;
    io_error failure;
} waveform;

/* It takes over the source, also when it fails. */
waveform *waveform_open(byte_source *source, const waveform_options *options, io_error *error);
void waveform_close(waveform *self); /* takes NULL */

/* Moves to the next row. False at the end or after a failure. */
bool waveform_next(waveform *self);
bool waveform_ok(const waveform *self, io_error *error);
/* Goes back to before the first row, even in a pipe. Say when it is for the last time, and a pipe
 * is no longer copied to a temporary file. */
bool waveform_rewind(waveform *self, bool is_last_time, io_error *error);

static inline waveform_value waveform_level(const waveform *self, unsigned wire) {
    const waveform_word *word = &self->now[wire / 64];
    return (waveform_value)((word->low_bits >> wire % 64 & 1) | (word->high_bits >> wire % 64 & 1)
                                                                    << 1);
}

/* The time of the present row. */
double waveform_seconds(const waveform *self);

/* Says that a wire is needed. From then on the others may not be kept up to date, and a table cell
 * of this one that is no value is an error, where it would have read as unknown. */
void waveform_watch(waveform *self, unsigned wire);

/* ---- Names (names.c) ---- */

enum { WAVEFORM_FOUND_MAX = 64 };

typedef struct waveform_wires {
    unsigned of[WAVEFORM_FOUND_MAX]; /* the least significant first */
    unsigned count;
} waveform_wires;

/* Adds the wires that a user means: a signal, with as many of its scopes as make it the only one; a
 * bit or a range of it, as in data[9:2]; the stem of numbered wires, as D for D0 to D7; or a
 * signal's number, from 1. */
bool waveform_find(const waveform *self, const char *name, waveform_wires *found, io_error *error);
bool waveform_find_wire(const waveform *self, const char *name, unsigned *wire, io_error *error);

/* The first signal that has the wire. */
const waveform_signal *waveform_signal_of(const waveform *self, unsigned wire);

typedef struct waveform_name {
    char text[160];
} waveform_name;

waveform_name waveform_wire_name(const waveform *self, unsigned wire);
/* "data[7:0]", or "D0 to D7". */
waveform_name waveform_bus_name(const waveform *self, const unsigned *wires, unsigned count);

/* The number that ends a name, as in D3 or vid[3], or -1. `stem_length` gets what is before it. */
int waveform_name_number(const char *name, size_t *stem_length);

#endif
