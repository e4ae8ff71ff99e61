/* The curves of the luma and chroma filters. */
#ifndef LL_TVP_FILTERS_H
#define LL_TVP_FILTERS_H

#include "emu/lock/line_status.h"
#include "emu/registers/file.h"

/* Sets `luma`, `chroma` and `trap` from 08h, 0Eh and 1Bh. */
void ll_tvp_choose_filters(const ll_registers *registers, ll_input_config *config);

#endif
