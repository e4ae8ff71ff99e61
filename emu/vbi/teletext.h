/* What teletext decoders do with a packet once it is sliced. `packet` follows the framing code. */
#ifndef LL_VBI_TELETEXT_H
#define LL_VBI_TELETEXT_H

#include <linelock/vbi.h>

enum { LL_WST_HEADER_BYTES = 2, LL_NABTS_HEADER_BYTES = 5 };

typedef struct ll_teletext_errors {
    bool corrected;    /* a Hamming byte had one wrong bit */
    bool hamming;      /* a Hamming byte had two */
    bool parity;       /* of a byte that has parity */
    bool longitudinal; /* NABTS: the data block against its suffix */
} ll_teletext_errors;

/* Both correct the prefix in place, and check the parity of what follows it; in WST only for rows
 * 0-25. The manuals know no Hamming bytes but the prefix (SLES209E p.63). Those of a page header
 * have odd parity, and so pass as characters. */
ll_teletext_errors ll_wst_correct(uint8_t *packet, size_t count);
ll_teletext_errors ll_nabts_correct(uint8_t *packet, size_t count);

/* A filter has a register for each header byte: a mask in bits 7:4 and a pattern in bits 3:0, which
 * face that byte's four data bits. */
bool ll_teletext_matches(const uint16_t *filter, const uint8_t *packet, size_t header_bytes);

/* Whether two filters' results keep a packet, by `logic`: 0 NOR, 1 NAND, 2 OR, 3 AND. */
static inline bool ll_teletext_passes(unsigned logic, bool first, bool second) {
    const bool combined = (logic & 1) != 0 ? first && second : first || second;
    return combined == ((logic & 2) != 0);
}

#endif
