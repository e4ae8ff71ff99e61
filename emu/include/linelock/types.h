/* What every liblinelock header shares. Enums only ever gain values, at their end. */
#ifndef LINELOCK_TYPES_H
#define LINELOCK_TYPES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* clang-format off */
#ifdef __cplusplus
#define LL_BEGIN_DECLS extern "C" {
#define LL_END_DECLS }
#else
#define LL_BEGIN_DECLS
#define LL_END_DECLS
#endif
/* clang-format on */

#if defined(__GNUC__)
#define LL_API __attribute__((visibility("default")))
#else
#define LL_API
#endif

LL_BEGIN_DECLS

#define LL_CLOCK_HZ 27000000
#define LL_CLOCKS_PER_US 27

enum {
    LL_ALL = 0,                /* every channel, or every connector */
    LL_CHIPS_MAX = 8,          /* on a board */
    LL_CHANNELS_MAX = 4,       /* of a chip */
    LL_ACTIVE_PIXELS = 720,    /* of a BT.601 line */
    LL_LINE_CLOCKS_MAX = 2048, /* no line is longer, however unsteady the input */
};

typedef struct ll_model ll_model; /* a kind of chip */
typedef struct ll_board ll_board;
typedef struct ll_chip ll_chip;

typedef enum ll_result {
    LL_OK,
    LL_BAD_ARGUMENT, /* out of range, or a struct whose `size` is not set */
    LL_NOT_FOUND,    /* no such name, register or port on this chip */
    LL_NO_ROOM,
    LL_NACK_ADDRESS,
    LL_NACK_DATA,
    LL_TIMED_OUT,
    LL_NOT_A_SNAPSHOT,
    LL_SNAPSHOT_DAMAGED,
    LL_SNAPSHOT_NEWER,
    LL_SNAPSHOT_OTHER_BOARD,
    LL_BUS_STUCK, /* SCL or SDA is held low, so there was no START */
} ll_result;

/* A few words for a message. */
LL_API const char *ll_result_text(ll_result result);

typedef enum ll_standard {
    LL_PAL,
    LL_NTSC,
    LL_SECAM,
    LL_PAL_M,
    LL_PAL_NC,
    LL_NTSC_443,
    LL_PAL_60, /* PAL's colour on 525 lines */
} ll_standard;

/* "pal", "ntsc", "secam", "pal-m", "pal-nc", "ntsc-443", "pal-60"; NULL past the last. */
LL_API const char *ll_standard_name(ll_standard standard);
LL_API unsigned ll_standard_lines(ll_standard standard);       /* 525 or 625 */
LL_API unsigned ll_standard_line_clocks(ll_standard standard); /* 1716 or 1728 */

/* A moment, and where a channel's output raster is then. This struct never grows. */
typedef struct ll_place {
    uint64_t clock;      /* of the board */
    uint64_t frame;      /* the channel's output frames, from 0; one begins with line 1 */
    uint16_t field;      /* 1 or 2: F + 1 in BT.656 */
    uint16_t line;       /* frame line */
    uint32_t line_clock; /* from 0, where an unmoved EAV begins */
} ll_place;

LL_END_DECLS

#endif
