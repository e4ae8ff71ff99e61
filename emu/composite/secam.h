/* SECAM's frequency demodulator. */
#ifndef LL_COMPOSITE_SECAM_H
#define LL_COMPOSITE_SECAM_H

#include "emu/composite/line.h"

/* Sets the line's `secam` and `has_carrier` from its u and v, mixed down from the bell's centre. */
void ll_secam_demodulate(const ll_kernels *kernels, ll_line *line);

#endif
