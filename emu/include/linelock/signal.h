/* Video signals, for ll_connect().
 *
 * What the library cannot make itself it asks for by callback, by frame or sample number. The same
 * question must get the same answer, however often it is asked, or not at all. Numbers only go back
 * by a few lines' worth, except after ll_connect() or a restored snapshot.
 */
#ifndef LINELOCK_SIGNAL_H
#define LINELOCK_SIGNAL_H

#include <linelock/types.h>

LL_BEGIN_DECLS

typedef enum ll_pattern {
    LL_PATTERN_BARS,       /* 100 % white, then 75 % colours */
    LL_PATTERN_RAMP,       /* luma 16 to 235, left to right */
    LL_PATTERN_MOVING,     /* different in every field */
    LL_PATTERN_FLAT,       /* the signal's `colour` */
    LL_PATTERN_STAMP,      /* each line says its frame, field and line: see ll_stamp_read() */
    LL_PATTERN_RAMP_DOWN,  /* luma 16 to 235, top to bottom */
    LL_PATTERN_ZONE_PLATE, /* rings that get finer outwards */
} ll_pattern;

/* "bars", "ramp", "moving", "flat", "stamp", "ramp-down", "zone-plate"; NULL past the last. */
LL_API const char *ll_pattern_name(ll_pattern pattern);

/* One woven frame, 720 pixels wide, 4:2:2, in BT.601 codes. ll_picture_row() says where rows go. */
typedef struct ll_picture {
    size_t size;
    unsigned rows; /* 576 for 625 lines; 480 or 486 for 525 */
    const uint8_t *y, *cb, *cr;
    size_t y_stride, chroma_stride;
} ll_picture;

/* The row of such a picture that a frame line carries, or -1 for none.
 *   576 rows: lines 23-310 and 336-623, top row on line 23
 *   480 rows: lines 23-262 and 286-525, top row on line 23
 *   486 rows: lines 21-263 and 283-525, top row on line 283 */
LL_API int ll_picture_row(unsigned rows, unsigned line);

struct ll_vbi_line; /* vbi.h */

/* Fills in the picture of a frame, or returns false for black. The planes must stay valid until
 * the next call with the same `user` from the same board, or until no channel has the signal. So
 * one callback that keeps one frame can serve several channels. If they drift apart, it is asked
 * for the frames of each. */
typedef bool ll_picture_fn(void *user, uint64_t frame, ll_picture *picture);

/* Fills in the data that a frame line carries in place of picture, or returns false for none. */
typedef bool ll_vbi_fn(void *user, uint64_t frame, unsigned line, struct ll_vbi_line *data);

/* Stores up to `count` samples from number `first` on and returns how many; fewer means that the
 * signal has ended. `chroma` is NULL unless the signal is S-video. Any level and offset will do. */
typedef size_t ll_samples_fn(void *user, uint64_t first, size_t count, int16_t *luma,
                             int16_t *chroma);

/* 13.5 to 40 MHz, with room for a clock that is known to be a little off. */
enum { LL_SAMPLE_RATE_MIN_HZ = 13460000, LL_SAMPLE_RATE_MAX_HZ = 40100000 };

typedef enum ll_signal_path {
    LL_SIGNAL_CLEAN,   /* the picture reaches the chip as it is; lock follows from `standard` */
    LL_SIGNAL_ENCODED, /* the picture is encoded as composite video, and the chip decodes that */
    LL_SIGNAL_SAMPLED, /* the chip decodes `samples`; standard and picture are not used */
} ll_signal_path;

/* Sources that depart from the standard, as docs/composite.md describes. A console comes in the
 * version for the signal's line count. */
typedef enum ll_preset {
    LL_PRESET_NONE,
    LL_PRESET_NES,
    LL_PRESET_MEGA_DRIVE,
    LL_PRESET_C64,
    LL_PRESET_WORN_TAPE,
    LL_PRESET_WEAK_LINK,       /* a radio link */
    LL_PRESET_COPY_PROTECTED,  /* with pulses that mislead a gain control */
    LL_PRESET_COLOUR_STRIPE_2, /* those, and the burst disturbed on two lines at a time */
    LL_PRESET_COLOUR_STRIPE_4, /* or on four */
} ll_preset;

/* "none", "nes", "mega-drive", "c64", "worn-tape", "weak-link", "copy-protected",
 * "colour-stripe-2", "colour-stripe-4"; NULL past the last. */
LL_API const char *ll_preset_name(ll_preset preset);

/* All zero but `size` is clean PAL colour bars. */
typedef struct ll_signal {
    size_t size;
    ll_standard standard;
    ll_pattern pattern; /* unless `picture` is set */
    ll_signal_path path;
    uint8_t colour[3];       /* Y, Cb, Cr of LL_PATTERN_FLAT */
    bool monochrome;         /* no burst and no colour */
    bool s_video;            /* encoded or sampled: luma and chroma come apart */
    bool restart;            /* begin at line 1 even where the phase could be kept */
    uint32_t delay_clocks;   /* line 1 comes this much later: up to 1,080,000, in steps of 4 */
    uint32_t noise_mv;       /* RMS, up to 1000, on the waveform; a clean picture stays clean */
    uint32_t jitter_clocks;  /* peak tape-like timing error, up to 64 */
    uint32_t seed;           /* of noise and jitter */
    uint32_t sample_rate_hz; /* of `samples` */
    ll_picture_fn *picture;
    void *picture_user;
    ll_vbi_fn *vbi;
    void *vbi_user;
    ll_samples_fn *samples;
    void *samples_user;
    ll_preset preset;      /* any but the first makes the signal encoded; not for sampled signals */
    uint32_t bandwidth_hz; /* of `samples`, if it may cut into the chroma; otherwise 0 */
} ll_signal;

/* What a line of LL_PATTERN_STAMP says about itself. This struct never grows. */
typedef struct ll_stamp {
    uint16_t frame; /* the signal's frame, modulo 65536 */
    uint16_t field; /* 1 or 2 */
    uint16_t line;  /* frame line */
} ll_stamp;

/* Reads the stamp from a whole line of luma, `pixels` wide (720, or scaled down to 180), with
 * `step` bytes from one sample to the next. False if the line has no intact stamp. */
LL_API bool ll_stamp_read(const uint8_t *luma, size_t step, size_t pixels, ll_stamp *stamp);

LL_END_DECLS

#endif
