/* The output formatter: picture, blanking, timing codes and packets, and the AVID that frames them.
 */
#ifndef LL_TVP_FORMATTER_H
#define LL_TVP_FORMATTER_H

#include "models/tvp515x/core/core.h"

enum { TVP_BYPASS_FILTER = 1, TVP_BYPASS_CONVERTER = 2 };

/* One line's framing. `eav` is the code that ends it, so it has the next line's F and V. */
typedef struct ll_tvp_framed_line {
    bool has_codes;
    /* Where the port changes streams, the new one sends only the EAV, and does not move it. */
    bool lacks_sav, lacks_eav;
    uint8_t sav, eav;
    const uint8_t *packet; /* follows that EAV */
    size_t packet_bytes;
} ll_tvp_framed_line;

/* A stream's framing around the present line: a moved window reaches into its neighbours. */
typedef struct ll_tvp_framing {
    ll_tvp_window window;
    ll_tvp_framed_line lines[TVP_WHEN_COUNT];
} ll_tvp_framing;

/* Where AVID is high, beside the pixels. */
typedef struct ll_tvp_avid {
    bool on_line[TVP_WHEN_COUNT];
    bool covers_sav, covers_eav, covers_packet;
} ll_tvp_avid;

typedef struct ll_tvp_packet {
    const uint8_t *bytes;
    size_t count;
} ll_tvp_packet;

/* As the core's own registers have them, with the packets that were sliced from the previous line
 * and from this one. */
void ll_tvp_plan_framing(const ll_tvp_core *core, ll_tvp_packet previous, ll_tvp_packet present,
                         ll_tvp_framing *framing);
ll_tvp_avid ll_tvp_plan_avid(const ll_tvp_core *core);

/* The present line's 720 pixels after the picture controls, whatever the output mode. */
void ll_tvp_draw_pixels(const ll_tvp_core *core, uint8_t bytes[LL_ACTIVE_CLOCKS]);

/* The same as planes with offset-binary chroma, in `buffer` unless the controls change nothing. */
ll_row_planes ll_tvp_picture(const ll_tvp_core *core, ll_row_buffer *buffer);

/* The whole line, then its codes and packets over that. */
void ll_tvp_draw_content(const ll_tvp_core *core, uint8_t *bytes);
void ll_tvp_draw_codes(const ll_tvp_core *core, const ll_tvp_framing *framing, uint8_t *bytes);

/* Adds AVID to a control plane. */
void ll_tvp_draw_avid(const ll_tvp_core *core, const ll_tvp_framing *framing,
                      const ll_tvp_avid *avid, uint8_t *plane);

/* All of a line, for a chip that has only the core's own stream and clock. */
void ll_tvp_draw_bytes(const ll_tvp_core *core, ll_tvp_packet previous, ll_tvp_packet present,
                       uint8_t *bytes);
void ll_tvp_draw_pins(const ll_tvp_core *core, ll_pin_planes *planes);

ll_layout ll_tvp_layout(const ll_tvp_core *core);

#endif
