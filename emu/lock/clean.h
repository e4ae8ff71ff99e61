/* Lock to a clean signal, whose timing and standard are known without measuring a waveform. */
#ifndef LL_CLEAN_H
#define LL_CLEAN_H

#include "emu/signal/source.h"

typedef struct ll_clean_lock {
    uint16_t signal_lines, silent_lines; /* in a row */
    uint32_t source_fields;              /* its fields_sent, when last looked at */
    uint8_t signal_fields;               /* field changes in a row, until the line count is known */
    uint16_t vertical_fields, colour_fields; /* waited so far for each lock */
    uint8_t unsteady_fields;                 /* until the input counts as steady again */
    int16_t shift_clocks; /* how much later than the raster the present line arrives */
    bool shows_source;    /* the present line has a signal in it */
} ll_clean_lock;

/* Works out the line that starts on `clock`, from the one before it in `now`. Returns how many
 * of the lines after it may take the fast path. */
unsigned ll_clean_next_line(ll_clean_lock *lock, ll_source *source, const ll_input_config *config,
                            const ll_lock_delays *delays, uint64_t clock, ll_line_status *now);

/* ll_clean_next_line() for one of those. */
static inline void ll_clean_fast_path_line(ll_source *source, ll_line_status *now) {
    if (source->connected) {
        ll_source_fast_path_line(source);
    }
    now->line = now->next_line++;
    now->pal_inverted = !now->pal_inverted && ll_standards[now->standard].colour != LL_COLOUR_NTSC;
}

/* Takes every lock as gained, in `standard`, with the source's present line as the next. */
void ll_clean_lock_at_once(ll_clean_lock *lock, const ll_source *source, ll_standard standard,
                           ll_line_status *now);

/* Drops every lock and measurement. */
void ll_clean_forget(ll_clean_lock *lock, ll_line_status *now);

void ll_clean_state(ll_state *state, ll_clean_lock *lock);

#endif
