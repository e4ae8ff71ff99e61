/* Data services in the vertical blanking interval. */
#ifndef LINELOCK_VBI_H
#define LINELOCK_VBI_H

#include <linelock/types.h>

LL_BEGIN_DECLS

typedef enum ll_service {
    LL_SERVICE_NONE,
    LL_SERVICE_TELETEXT_A,
    LL_SERVICE_TELETEXT_B,
    LL_SERVICE_NABTS, /* teletext C */
    LL_SERVICE_TELETEXT_D,
    LL_SERVICE_CC,
    LL_SERVICE_WSS,
    LL_SERVICE_CGMS,
    LL_SERVICE_VPS,
    LL_SERVICE_VITC,
    LL_SERVICE_GEMSTAR,
    LL_SERVICE_CUSTOM,
    LL_SERVICE_RAW, /* samples, not bits */
} ll_service;

enum { LL_VBI_BYTES_MAX = 64 };

/* One line of data. The library zeroes it and sets `size` before an ll_vbi_fn fills it in. */
typedef struct ll_vbi_line {
    size_t size;
    ll_service service;
    size_t count;
    uint8_t data[LL_VBI_BYTES_MAX]; /* the payload after the framing code */
} ll_vbi_line;

LL_END_DECLS

#endif
