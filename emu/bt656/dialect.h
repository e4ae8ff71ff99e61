/* What a chip family tells the reader about its streams. */
#ifndef LL_DIALECT_H
#define LL_DIALECT_H

#include <linelock/stream.h>

enum {
    LL_PREAMBLE_BYTES = 3, /* 00 FF FF */
    LL_DID_INDEX = 3,
    LL_SDID_INDEX = 4,
    LL_COUNT_INDEX = 5,
    LL_SHORT_HEADER_BYTES = 6,
    LL_PACKET_BYTES_MAX = 2048,
};

/* Bytes that begin with a preamble and a DID. */
typedef struct ll_packet_bytes {
    const uint8_t *bytes;
    size_t count;         /* up to the next timing code, or further */
    uint16_t frame_lines; /* 0 if not known */
} ll_packet_bytes;

typedef struct ll_packet_reading {
    ll_packet packet;
    bool unusual;     /* possible in this dialect, but another that claims it is likelier */
    const char *flaw; /* the first that was found, or NULL */
    ll_stream_fault_kind flaw_kind;
    uint32_t flaw_index;
} ll_packet_reading;

struct ll_dialect {
    const char *name;
    const char *chips[5];
    unsigned quirks;    /* ll_quirk bits */
    unsigned telltales; /* a stream that shows one of these may have all of `quirks` */
    /* False if the header is not one of this dialect's. `reading` starts as zeros. Without this
     * function, any packet is legal. */
    bool (*read_packet)(const ll_packet_bytes *in, ll_packet_reading *reading);
};

/* For read_packet(): */

/* Whether DID, SDID and count are there, with the right parity. */
bool ll_packet_has_header(const ll_packet_bytes *in);
/* Sets the packet's length. If the bytes end sooner, that is a flaw, and the result is false. */
bool ll_packet_claim(const ll_packet_bytes *in, ll_packet_reading *reading, uint32_t length);
/* The checksum of the bytes from `first` up to `end`: six bits and their parity. */
uint8_t ll_packet_sum(const uint8_t *bytes, size_t first, size_t end);
/* Checks the checksum that follows the data, and the fill after it. */
void ll_packet_check_tail(const ll_packet_bytes *in, ll_packet_reading *reading, size_t sum_from,
                          uint8_t fill);
void ll_packet_set_flaw(ll_packet_reading *reading, ll_stream_fault_kind kind, size_t index,
                        const char *flaw);
void ll_packet_set_data(ll_packet *packet, ll_service service, const uint8_t *data, size_t count);

/* For the reader: reads a packet in `only`, or if that is NULL in the dialect that fits best, which
 * in a tie is `likely`. */
void ll_packet_read(const ll_packet_bytes *in, const ll_dialect *only, const ll_dialect *likely,
                    ll_packet_reading *reading);

#endif
