/* Y/C separation and the way out to BT.601 codes, as in SLES209E figure 3-1.
 *
 * Each line's chroma band is mixed down with its own carrier. Colour is then the same from line to
 * line, while luma in that band turns over, so the comb is an average of lines. What is taken to
 * be chroma is modulated again and subtracted from the composite signal, which leaves luma.
 *
 * The adaptive comb adds two rules. A sample that is like its neighbour on one side lies at the
 * edge of a colour, and is left alone. Where no two lines agree, the band holds texture, and only
 * its narrow middle is taken to be chroma. */
#ifndef LL_COMPOSITE_SEPARATION_H
#define LL_COMPOSITE_SEPARATION_H

#include "emu/composite/filters.h"
#include "emu/composite/line.h"

enum { LL_COMB_REACH = 2, LL_COMB_LINES = 2 * LL_COMB_REACH + 1 };

typedef struct ll_separator {
    const ll_kernels *kernels;
    ll_filter_bank *filters;
    const ll_input_config *config;
    ll_standard standard;
} ll_separator;

/* Sets the line's planes from its wave and carrier. `chroma` is S-video's wave, or NULL. */
void ll_mix_down(const ll_separator *separator, ll_line *line, const int16_t *chroma);

/* The picture of the middle line. */
void ll_separate(const ll_separator *separator, const ll_line *const lines[LL_COMB_LINES],
                 const ll_line_status *status, ll_row_buffer *row);

#endif
