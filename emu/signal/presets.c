#include "emu/signal/presets.h"

/* The consoles' figures are those that their emulators and hardware wikis give. The rest are ours.
 */
const ll_preset_facts ll_presets[LL_PRESET_COUNT] = {
    [LL_PRESET_NONE] = {"none"},
    [LL_PRESET_NES] = {"nes", {{21477272, 1364, 262}, {26601712, 1705, 312}}},
    [LL_PRESET_MEGA_DRIVE] = {"mega-drive", {{53693175, 3420, 262}, {53203424, 3420, 313}}},
    [LL_PRESET_C64] = {"c64", {{14318182, 910, 263}, {17734475, 1134, 312}}},
    [LL_PRESET_WORN_TAPE] = {"worn-tape", .noise_mv = 14, .jitter_clocks = 16,
                             .head_switch_clocks = 64, .dropout_lines = 200, .soft_luma = true},
    [LL_PRESET_WEAK_LINK] = {"weak-link", .noise_mv = 60, .multipath = true},
    [LL_PRESET_COPY_PROTECTED] = {"copy-protected", .agc_pulses = true},
    [LL_PRESET_COLOUR_STRIPE_2] = {"colour-stripe-2", .agc_pulses = true, .stripe_lines = 2},
    [LL_PRESET_COLOUR_STRIPE_4] = {"colour-stripe-4", .agc_pulses = true, .stripe_lines = 4},
};

const char *ll_preset_name(ll_preset preset) {
    return (unsigned)preset < LL_PRESET_COUNT ? ll_presets[preset].name : NULL;
}

void ll_signal_apply_preset(ll_signal *signal) {
    const ll_preset_facts *preset = &ll_presets[signal->preset];
    if (signal->preset != LL_PRESET_NONE) {
        signal->path = LL_SIGNAL_ENCODED;
        signal->noise_mv = signal->noise_mv != 0 ? signal->noise_mv : preset->noise_mv;
        signal->jitter_clocks =
            signal->jitter_clocks != 0 ? signal->jitter_clocks : preset->jitter_clocks;
    }
}

uint32_t ll_signal_clock_hz(const ll_signal *signal) {
    const ll_console *console = ll_signal_console(signal);
    return console ? (uint32_t)((uint64_t)console->crystal_hz *
                                ll_raster_of(signal->standard)->line_clocks / console->line_ticks)
                   : LL_CLOCK_HZ;
}

uint32_t ll_signal_step(const ll_signal *signal, uint32_t step) {
    return ll_signal_console(signal)
               ? (uint32_t)((uint64_t)step * LL_CLOCK_HZ / ll_signal_clock_hz(signal))
               : step;
}

unsigned ll_source_pulse_clocks(const ll_source *source, unsigned half) {
    enum { BROAD_LINES = 3, PLAIN_LINE = 100 };
    const ll_raster *raster = ll_raster_of(source->signal.standard);
    if (!ll_signal_console(&source->signal)) {
        return ll_raster_pulse_clocks(raster, source->line, half);
    }
    const unsigned line_sync = ll_raster_pulse_clocks(raster, PLAIN_LINE, half);
    const bool is_broad =
        half == 0 && (unsigned)(source->line - raster->field_line[0]) < BROAD_LINES;
    return is_broad ? raster->line_clocks - line_sync : line_sync;
}

/* Counted from the line on which F changes; 0 for the few lines before that. */
static unsigned line_in_field(const ll_source *source) {
    const ll_raster *raster = ll_raster_of(source->signal.standard);
    const unsigned first = raster->field_line[source->line >= raster->field_line[1]];
    return source->line >= first ? source->line - first : 0;
}

/* Lines 10 to 17 of 525, and 8 to 15 of 625, with their like in the second field. */
bool ll_source_has_agc_pulses(const ll_source *source) {
    const unsigned first = ll_raster_of(source->signal.standard)->lines == 525 ? 6 : 7;
    const unsigned line = line_in_field(source) -
                          (source->line >= ll_raster_of(source->signal.standard)->field_line[1]);
    return ll_presets[source->signal.preset].agc_pulses && line - first < 8;
}

/* Two lines in every 17, or four in every 21, through the picture. */
bool ll_source_has_stripe(const ll_source *source) {
    enum { FIRST = 28, END = 250 };
    const unsigned lines = ll_presets[source->signal.preset].stripe_lines;
    const unsigned line = line_in_field(source);
    return lines != 0 && line >= FIRST && line < END &&
           (line - FIRST) % (lines == 2 ? 17 : 21) < lines;
}
