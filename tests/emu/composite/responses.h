/* A TVP5150AM1's filters as measured through the whole chip, and the manuals' plots of them. */
#ifndef TESTS_EMU_COMPOSITE_RESPONSES_H
#define TESTS_EMU_COMPOSITE_RESPONSES_H

#include <stdbool.h>
#include <stddef.h>

typedef enum curve { NTSC_TRAP, PAL_TRAP, CHROMA, PEAKING, CURVES } curve;

enum { CHOICES = 4, TONES = 220, PLOT_POINTS_MAX = 256 };

typedef struct plot_point {
    curve curve;
    unsigned choice;
    double mhz, db;
    bool is_null;
} plot_point;

/* From plots.txt; returns how many. */
size_t read_plots(plot_point points[PLOT_POINTS_MAX]);

typedef struct responses {
    double mhz[TONES];
    double db[CHOICES][TONES];
} responses;

/* Each line of a field carries another tone. `wideband` is WCF. */
void measure_responses(curve curve, bool wideband, responses *out);
double response_at(const responses *measured, unsigned choice, double mhz);

#endif
