/* Which signals of a waveform are the video port, and when its data counts. */
#ifndef FORMATS_CAPTURE_PORT_H
#define FORMATS_CAPTURE_PORT_H

#include "frontend/formats/capture/capture.h"
#include "frontend/formats/capture/clock_recovery.h"
#include "frontend/formats/waveform/waveform.h"

enum { PORT_BITS = 8, NO_WIRE = -1 };

typedef struct port_wires {
    unsigned of[PORT_BITS]; /* bit 0 first */
} port_wires;

/* A byte at each edge of the clock; without one, by the recovered clock; without that, each row. */
typedef struct port_timing {
    int clock, enable; /* wires, or NO_WIRE */
    bool at_falling_edge;
    bool after_edge; /* the data of the edge's own row; otherwise that of the row before */
    recovered_clock recovered;
} port_timing;

typedef struct port_choice {
    port_wires data;
    port_timing timing;
    bool other_edge_is_better; /* than the one that a flag chose */
    int syncs[SYNC_PINS];
    unsigned copies;       /* other buses that begin with the same stream */
    port_wires first_copy; /* one of them */
} port_choice;

/* Reads as much of the waveform as it needs, and watches the wires that it chooses. */
bool port_choose(waveform *wave, const capture_options *options, port_choice *port,
                 io_error *error);
/* Adds "data D0 to D7, at rising edges of CLK". */
void port_describe(const waveform *wave, const port_choice *port, io_buffer *text);

/* The data in the present row. A floating wire reads 0. */
static inline uint8_t port_byte(const waveform *wave, const port_wires *wires, bool *is_unknown) {
    unsigned low_bits = 0, high_bits = 0;
    for (unsigned bit = 0; bit < PORT_BITS; bit++) {
        const waveform_word *word = &wave->now[wires->of[bit] / 64];
        low_bits |= (unsigned)(word->low_bits >> wires->of[bit] % 64 & 1) << bit;
        high_bits |= (unsigned)(word->high_bits >> wires->of[bit] % 64 & 1) << bit;
    }
    *is_unknown = low_bits & high_bits;
    return (uint8_t)(low_bits & ~high_bits);
}

/* ---- Between the parts of the search ---- */

/* What the search for the data saw of the waveform's start. */
typedef struct port_census {
    uint64_t *toggles; /* of each wire; the caller frees it */
    uint64_t rows;
    uint64_t first_busy_row; /* where the data begins to move */
} port_census;

/* data_search.c: sets the data and its copies. `given` is NULL to search. */
bool port_find_data(waveform *wave, const port_wires *given, int clock, port_choice *port,
                    port_census *census, io_error *error);
/* clock_search.c: sets the timing, but for what the options fix, which is already set. */
bool port_find_timing(waveform *wave, const capture_options *options, const port_census *census,
                      port_choice *port, io_error *error);

/* port.c: whether a name holds one of these words, between its other letters or marks. */
bool name_has_word(const char *name, const char *const *words);
bool sounds_like_clock(const char *name);
/* How much of their scopes the signals of two wires share. */
size_t shared_scope(const waveform *wave, const waveform_signal *signal, unsigned wire);

#endif
