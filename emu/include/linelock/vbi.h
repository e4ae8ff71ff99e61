/* Data services in the vertical blanking interval.
 *
 * A payload is what follows the framing code, packed in bytes with the first bit in bit 0, and:
 *
 *   VPS    has the first bit in bit 7
 *   WSS    has bits 0-7 and 8-13 in its two bytes
 *   CGMS   has bits 0-5, 6-13 and 14-19 in its three bytes
 *   VITC   has its nine groups without their sync bits
 */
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

/* "teletext-a", "teletext-b", "nabts", "teletext-d", "cc", "wss", "cgms", "vps", "vitc", "gemstar",
 * "custom", "raw", and "none" for LL_SERVICE_NONE; NULL past the last. */
LL_API const char *ll_service_name(ll_service service);

enum { LL_VBI_BYTES_MAX = 64, LL_VBI_RATE_MIN_HZ = 250000, LL_VBI_RATE_MAX_HZ = 9000000 };

/* A service of your own: plain bits, low for 0. This struct never grows. */
typedef struct ll_vbi_custom {
    uint32_t rate_hz;      /* bits a second, LL_VBI_RATE_MIN_HZ to LL_VBI_RATE_MAX_HZ */
    uint32_t start_ns;     /* from 0H, the leading edge of line sync */
    uint32_t lead_in;      /* run-in and framing code, first bit in bit 0: 0x275555 for teletext */
    uint32_t lead_in_bits; /* up to 32 */
} ll_vbi_custom;

/* A line as a capture card sampled it. This struct never grows. */
typedef struct ll_vbi_samples {
    const uint8_t *values; /* must stay valid until the next call of the same ll_vbi_fn */
    size_t count;
    uint32_t rate_hz;        /* 1 to 100 MHz */
    uint32_t start_ns;       /* of the first, from 0H; those before 6 us are not sent */
    uint8_t blanking, white; /* the values that stand for 0 and 700 mV */
} ll_vbi_samples;

/* One line of data. The library zeroes it and sets `size` before an ll_vbi_fn fills it in. */
typedef struct ll_vbi_line {
    size_t size;
    ll_service service;
    size_t count;
    uint8_t data[LL_VBI_BYTES_MAX]; /* the payload after the framing code */

    /* How far the waveform is from the standard's: */
    int32_t level_error_percent; /* -100 to 100 */
    int32_t timing_error_ns;     /* later; -4000 to 4000 */
    int32_t rate_error_ppm;      /* faster; -100000 to 100000 */

    ll_vbi_custom custom;   /* for LL_SERVICE_CUSTOM */
    ll_vbi_samples samples; /* for LL_SERVICE_RAW, in place of `data` */
} ll_vbi_line;

/* ---- What may go where. `frame_lines` is 525 or 625. ---- */

/* The payload's length; 0 if it is not fixed or the system lacks the service. Gemstar has 4 bytes
 * (2x), but may have 2 (1x). */
LL_API size_t ll_service_bytes(ll_service service, unsigned frame_lines);

/* The frame line on which the service is usually found in field 1 or 2; 0 for none. */
LL_API unsigned ll_service_usual_line(ll_service service, unsigned frame_lines, unsigned field);

/* Whether a frame line can carry this data. No service fits among the field sync pulses, and only
 * teletext, custom and raw data may go far into the picture. If not, `why` (which may be NULL) gets
 * a sentence, cut as snprintf() does. The library sends whatever it is given, as far as it fits. */
LL_API bool ll_vbi_check(const ll_vbi_line *data, unsigned frame_lines, unsigned line, char *why,
                         size_t capacity);

/* ---- Protection ---- */

/* Seven bits with odd parity in bit 7, as captions and teletext characters have. */
LL_API uint8_t ll_parity_add(uint8_t character);
LL_API bool ll_parity_holds(uint8_t byte);

/* Hamming 8/4. Decoding corrects one wrong bit, and gives -1 for two. */
LL_API uint8_t ll_hamming_encode(unsigned nibble);
LL_API int ll_hamming_decode(uint8_t byte);

/* ---- Payloads. Each decoder returns false if the payload's protection fails. ---- */

/* Teletext B: magazine 1-8 and row 0-31 in the first two bytes. */
LL_API void ll_teletext_address_encode(unsigned magazine, unsigned row, uint8_t payload[2]);
LL_API bool ll_teletext_address_decode(const uint8_t payload[2], unsigned *magazine, unsigned *row);

/* WSS and CGMS: 14 bits, b0 in bit 0. Encoding sets the parity (b3) or appends the CRC. */
LL_API void ll_wss_encode(unsigned bits, uint8_t payload[2]);
LL_API bool ll_wss_decode(const uint8_t payload[2], unsigned *bits);
LL_API void ll_cgms_encode(unsigned bits, uint8_t payload[3]);
LL_API bool ll_cgms_decode(const uint8_t payload[3], unsigned *bits);

/* This struct never grows. */
typedef struct ll_time_code {
    uint8_t hours, minutes, seconds, frames;
    bool drop_frame;
    bool second_field;
    uint32_t user_bits; /* group 1 in bits 3:0 */
} ll_time_code;

LL_API void ll_vitc_encode(const ll_time_code *code, unsigned frame_lines, uint8_t payload[9]);
LL_API bool ll_vitc_decode(const uint8_t payload[9], unsigned frame_lines, ll_time_code *code);

/* A programme's label. This struct never grows. */
typedef struct ll_vps_label {
    uint16_t network; /* CNI, 12 bits */
    uint8_t month, day, hour, minute;
    uint8_t sound; /* 0 unknown, 1 mono, 2 stereo, 3 dual */
    uint8_t programme_type;
} ll_vps_label;

LL_API void ll_vps_encode(const ll_vps_label *label, uint8_t payload[13]);
LL_API void ll_vps_decode(const uint8_t payload[13], ll_vps_label *label);

LL_END_DECLS

#endif
