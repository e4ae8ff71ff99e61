/* TI TVP5031. Two pages of its manual could be had: the host port (p.2-27) and the ancillary
 * packets (p.2-31). The teletext engine is borrowed from the TVP5020, TVP5040 and TVP5041, and the
 * decoder from the TVP5150A. Microcode is stored and never run. */
#ifndef LL_TVP5031_H
#define LL_TVP5031_H

#include "models/tvp5031/teletext.h"
#include "models/tvp515x/core/core.h"
#include "models/tvp515x/core/patch.h"

typedef struct ll_tvp5031_host {
    uint8_t address;
    bool is_writing;      /* a slow write is under way, not just the fetch for a read */
    uint64_t ready_clock; /* of a slow access; 0 for none */
} ll_tvp5031_host;

typedef struct ll_tvp5031_state {
    ll_tvp_core core;
    ll_ttx teletext;
    ll_tvp_patch program;
    ll_tvp5031_host host;
    bool is_running;     /* the processor */
    uint8_t burst_bytes; /* written since the subaddress, up to 2 */
} ll_tvp5031_state;

/* What both ports do to the registers. A selection that `rewinds` goes back to the start of
 * program RAM. */
void ll_tvp5031_select(ll_chip *chip, uint8_t address, bool rewinds);
uint8_t ll_tvp5031_read(ll_chip *chip, uint8_t address);

/* Latches bits of C0h. */
void ll_tvp5031_raise(ll_tvp5031_state *self, unsigned events);

/* ---- host_port.c ---- */

ll_result ll_tvp5031_host_cycle(ll_chip *chip, unsigned port, ll_direction direction,
                                uint8_t *value);
void ll_tvp5031_host_complete(ll_channel *channel);

#endif
