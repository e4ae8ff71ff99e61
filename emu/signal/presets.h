/* What makes each preset differ from a standard signal.
 *
 * A console's lines are not of the standard length. A chip's clock locks to them, so on the board
 * they still last 1716 or 1728 clocks, and it is the clock's rate that differs. */
#ifndef LL_PRESETS_H
#define LL_PRESETS_H

#include "emu/signal/source.h"

enum { LL_PRESET_COUNT = LL_PRESET_COLOUR_STRIPE_4 + 1 };

/* Every field is a field 1, with three broad pulses and no equalising ones. */
typedef struct ll_console {
    uint32_t crystal_hz;
    uint16_t line_ticks, field_lines;
} ll_console;

typedef struct ll_preset_facts {
    const char *name;
    ll_console consoles[2]; /* for 525 and for 625 lines; zeros if it is no console */
    uint8_t noise_mv, jitter_clocks;
    uint8_t head_switch_clocks; /* lines jump by this much, seven lines before each field */
    uint8_t dropout_lines;      /* a white streak on about one line in so many */
    bool soft_luma;             /* 6 dB down at 2.5 MHz */
    bool multipath;             /* a ghost, and a level that fades */
    bool agc_pulses;
    uint8_t stripe_lines;
} ll_preset_facts;

extern const ll_preset_facts ll_presets[LL_PRESET_COUNT];

/* NULL if the signal is not a console's. */
static inline const ll_console *ll_signal_console(const ll_signal *signal) {
    const ll_console *console =
        &ll_presets[signal->preset].consoles[ll_raster_of(signal->standard)->lines == 625];
    return console->field_lines != 0 ? console : NULL;
}

/* Fills in what the signal's preset implies: its path, and any noise and jitter left at 0. */
void ll_signal_apply_preset(ll_signal *signal);

/* The rate of a clock that is locked to the signal's lines. */
uint32_t ll_signal_clock_hz(const ll_signal *signal);

/* The phase in one such clock, of a frequency that has `step` in one at 27 MHz. */
uint32_t ll_signal_step(const ll_signal *signal, uint32_t step);

/* As ll_raster_pulse_clocks(), for the source's present line. */
unsigned ll_source_pulse_clocks(const ll_source *source, unsigned half);

/* Copy protection on the present line. */
bool ll_source_has_agc_pulses(const ll_source *source);
bool ll_source_has_stripe(const ll_source *source);

#endif
