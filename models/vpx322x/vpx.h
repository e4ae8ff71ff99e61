/* What the blocks of the VPX 322xE share. vpx322x.c has their map.
 *
 * "p.n" is a page of the VPX 322xE data sheet (6251-483-1AI), and "D p.n" one of the VPX 3225D's
 * (6251-432-2PD). A pixel is two clocks. Fields count from 0, the odd one.
 */
#ifndef LL_VPX_H
#define LL_VPX_H

#include "emu/pixels/resampler.h"
#include "models/vpx322x/messages.h"
#include "models/vpx322x/registers/registers.h"

enum {
    VPX_WINDOWS = 2,
    VPX_PIXELS_MIN = 32, /* NPix: D p.15 */
    VPX_PIXELS_MAX = 864,
    VPX_HALF_CLOCK_PIXELS_MAX = 400, /* they fill the 800 that p.30 recommends */
    VPX_RAW_SAMPLES = 1140,          /* p.34 */
    VPX_PACKET_BYTES_MAX = 64,       /* p.35 */
    VPX_ANCILLARY_HEADER_BYTES = 6,
    VPX_HREF_PULSE_CLOCKS = 128, /* D p.23 */
    VPX_VACT_GUARD_CLOCKS = 8,   /* before the trailing edge of HREF: p.26 */
    VPX_DECIMATION_FRAMES = 3000,
    VPX_NOMINAL_CHROMA = 2070,
};

enum {
    VPX_PARAMETER_FP_WORD_US = LL_COMMON_PARAMETER_COUNT,
    VPX_PARAMETER_RECOGNITION,
    VPX_PARAMETER_IGNORE_SECOND_LATCH,
    VPX_PARAMETER_CHROMA_ON_VIN1,
    VPX_PARAMETER_FIRMWARE_VERSION,
};

/* A model's `descriptor`. */
typedef struct ll_vpx_variant {
    bool has_slicer, has_comb;
} ll_vpx_variant;

typedef enum ll_vpx_format { VPX_ITU_601, VPX_ITU_656, VPX_BSTREAM } ll_vpx_format;

/* The way into FP-RAM. */
typedef struct ll_vpx_port {
    uint16_t read_address, write_address;
    uint16_t word;                        /* that is half way across the bus */
    uint8_t subaddress;                   /* of that word; 0 for none */
    bool is_written;                      /* that word, and not read */
    bool showed_busy;                     /* in 35h, since the FP last became so */
    uint64_t ready_clock, standard_clock; /* when the FP, and its change of standard, are done */
} ll_vpx_port;

/* A load table as taken, and made legal. */
typedef struct ll_vpx_window {
    uint8_t fields; /* a bit for each field that has it */
    bool decimates;
    bool is_late; /* by a line, since flags change at EAV */
    int32_t first_line, lines_in, lines_out;
    int32_t first_pixel, pixels, scaled_pixels;
} ll_vpx_window;

/* A window's path from the input stage to the formatter. */
typedef struct ll_vpx_picture {
    ll_controls controls[2]; /* without tint, and with */
    bool is_neutral[2];
    bool swaps_chroma;
    int16_t peaking, coring;
    int32_t peaking_distance;
    ll_vpx_window planned; /* what `resampler` is for */
    ll_resampler resampler;
} ll_vpx_picture;

/* The registers, decoded for the paths that run on every line. Never saved. */
typedef struct ll_vpx_settings {
    ll_vpx_format format;
    bool is_ancillary, flags_at_eav;
    uint8_t luma_least, luma_most, chroma_most;
    uint8_t killer_db[2]; /* while there is colour, and while it is killed */
    int32_t luma_shift_samples, chroma_shift_samples; /* to the right */
    int32_t pixel_periods; /* of 13.5 MHz on the ports: 2 in half clock mode */
    int32_t packet_bytes;
    int32_t data_end_pixels; /* after the trailing edge of HREF */
    int32_t line_end_pixels; /* likewise, with programmable VACT */
    int32_t blank_pixels;    /* from SAV to EAV outside the windows */
    ll_vpx_window windows[VPX_WINDOWS];
} ll_vpx_settings;

/* What a line sends, and where. Places are clocks from its start, and may lie past its end. */
typedef struct ll_vpx_line {
    uint16_t number; /* frame line; 0 for none */
    uint16_t clocks;
    bool is_625;
    ll_content content;
    uint8_t window; /* of a picture */
    bool has_vact, has_data_active;
    bool has_codes, is_ancillary;
    bool flags_at_eav, is_task_0;
    int16_t href_clock;            /* the trailing edge, where HREF becomes active */
    int16_t vact_clock, eav_clock; /* what lies between SAV and EAV */
    int16_t data_clock, data_clocks;
} ll_vpx_line;

/* The raster of Scan mode, which takes no notice of the input. */
typedef struct ll_vpx_free_line {
    uint16_t number;
    bool is_625;
    int16_t start_clock; /* from the start of the input stage's present line */
} ll_vpx_free_line;

typedef struct ll_vpx {
    ll_channel *channel;
    const ll_vpx_variant *variant;
    ll_registers direct, fp;
    ll_vpx_port port;

    bool has_standard;   /* from FP 20h; until then it is recognised */
    uint8_t timing_mode; /* as taken; 0 is Open */
    uint16_t latched_tables[VPX_WINDOWS * VPX_TABLE_WORDS]; /* as at the frame's first latch */
    uint16_t decimation_sum;
    bool drops_frame;
    ll_vpx_line previous, present;
    ll_vpx_free_line free_line; /* that the present line starts in */
    uint8_t packet[VPX_PACKET_BYTES_MAX];

    bool has_latched; /* on the present line, so the input stage has yet to hear of it. Not saved */
    ll_vpx_line next; /* planned ahead on the fast path; otherwise its number is 0. Not saved */
    ll_vpx_settings settings;
    ll_vpx_picture pictures[VPX_WINDOWS];
} ll_vpx;

static inline ll_chip *ll_vpx_chip(const ll_vpx *vpx) {
    return vpx->channel->chip;
}

static inline const ll_line_status *ll_vpx_line_status(const ll_vpx *vpx) {
    return &vpx->channel->input_stage.now;
}

static inline const ll_raster *ll_vpx_raster(bool is_625) {
    return is_625 ? &ll_raster_625 : &ll_raster_525;
}

/* This follows the standard in use, which recognition can change on any line. */
static inline bool ll_vpx_has_pedestal(const ll_vpx *vpx) {
    return ll_raster_of(ll_vpx_line_status(vpx)->standard) == &ll_raster_525;
}

/* Pixels of 13.5 MHz from the trailing edge of HREF to a window's data. */
static inline int32_t ll_vpx_data_delay(const ll_vpx_settings *settings, unsigned window) {
    return settings->data_end_pixels - settings->windows[window].pixels * settings->pixel_periods;
}

/* A field of window 1's load table, in any window's. */
static inline unsigned ll_vpx_table_get(const ll_vpx *vpx, unsigned window, ll_field_id field) {
    return ll_get(&vpx->fp, field + LL_ELEMENT(window * VPX_TABLE_STEP));
}

/* ---- host/port.c: I2C, and the way into FP-RAM ---- */

void ll_vpx_select(ll_vpx *vpx, uint8_t subaddress);
void ll_vpx_write(ll_vpx *vpx, uint8_t subaddress, uint8_t value);
uint8_t ll_vpx_read(ll_vpx *vpx, uint8_t subaddress);
uint8_t ll_vpx_peek(const ll_vpx *vpx, uint8_t subaddress);
ll_result ll_vpx_access_word(ll_chip *chip, unsigned address, ll_direction direction,
                             uint16_t *value);
void ll_vpx_port_state(ll_state *state, ll_vpx_port *port);

/* ---- host/processor.c: what the FP does with its words ---- */

/* Returns whether the word starts a change of standard. */
bool ll_vpx_write_word(ll_vpx *vpx, unsigned address, unsigned value);

/* Takes what waits for the line that has just begun. */
void ll_vpx_serve_latches(ll_vpx *vpx);

/* ---- host/settings.c ---- */

/* Derives `settings`, `pictures`, the input stage's configuration and the channel's `port`. */
void ll_vpx_refresh(ll_vpx *vpx);

/* By their code in FP 20h. */
extern const ll_standard ll_vpx_standards[8];

bool ll_vpx_recognises(const ll_vpx *vpx);

/* Whether S-video takes its chroma from the pin that has none. */
bool ll_vpx_misses_chroma(const ll_vpx *vpx);

/* Gives the input stage the settings that follow its own status. */
void ll_vpx_follow_status(ll_vpx *vpx);

/* ---- host/status.c ---- */

uint16_t ll_vpx_peek_word(const ll_vpx *vpx, unsigned address);

/* A direct register, with the bits that follow the video. */
uint8_t ll_vpx_live_register(const ll_vpx *vpx, uint8_t subaddress);

/* ---- host/checks.c: the mistakes that drivers make ---- */

void ll_vpx_check_table(ll_vpx *vpx, unsigned window);
void ll_vpx_check_overlaps(ll_vpx *vpx, bool video_has_changed);
void ll_vpx_record_assumptions(ll_vpx *vpx);
void ll_vpx_review(ll_vpx *vpx);

/* ---- video/windows.c ---- */

/* A frame line, as windows count. */
typedef struct ll_vpx_field_line {
    unsigned field;
    int32_t number;
} ll_vpx_field_line;

ll_vpx_field_line ll_vpx_field_line_of(const ll_raster *raster, unsigned line);
ll_vpx_window ll_vpx_window_of(const ll_vpx *vpx, unsigned window);
bool ll_vpx_window_covers(const ll_vpx_window *window, const ll_raster *raster, unsigned line);
bool ll_vpx_window_keeps(const ll_vpx_window *window, const ll_raster *raster, unsigned line);
bool ll_vpx_vbi_covers(const ll_vpx *vpx, unsigned line);

/* ---- video/shift.c ---- */

/* Returns `row`, or a copy in `buffer` that is moved by the picture start and the luma delay. */
ll_row_planes ll_vpx_shift_row(const ll_vpx_settings *settings, ll_row_planes row,
                               ll_row_buffer *buffer);

/* ---- video/picture.c ---- */

void ll_vpx_plan_picture(ll_vpx *vpx, unsigned window);

/* Stores two bytes for each of the window's pixels. */
void ll_vpx_draw_picture(const ll_vpx *vpx, unsigned window, uint8_t *bytes);

/* ---- vbi/slicer.c ---- */

/* Fills `packet` from the present line. False if it has no data. */
bool ll_vpx_slice(ll_vpx *vpx);

/* ---- vbi/data.c ---- */

/* Store VPX_RAW_SAMPLES bytes, and two for each of `count` bytes of the packet. */
void ll_vpx_draw_raw(const ll_vpx *vpx, uint8_t *bytes);
void ll_vpx_draw_sliced(const ll_vpx *vpx, size_t count, uint8_t *bytes);

/* ---- output/timing.c ---- */

enum { VPX_VIEW_LINES_MAX = 5 };

/* The lines that reach into the input stage's present one, and the one after them. */
typedef struct ll_vpx_view {
    size_t count;
    ll_vpx_line lines[VPX_VIEW_LINES_MAX];
    int32_t start_clocks[VPX_VIEW_LINES_MAX];
} ll_vpx_view;

void ll_vpx_begin_line(ll_vpx *vpx);
void ll_vpx_fast_path_line(ll_vpx *vpx);
void ll_vpx_view_lines(const ll_vpx *vpx, ll_vpx_view *view);
ll_layout ll_vpx_layout(const ll_vpx *vpx);
void ll_vpx_timing_state(ll_state *state, ll_vpx *vpx);

/* ---- output/formatter.c, output/pins.c ---- */

void ll_vpx_draw_bytes(const ll_vpx *vpx, uint8_t *bytes);
void ll_vpx_draw_pins(const ll_vpx *vpx, ll_pin_planes *planes);

/* Makes the multiplex what the ports show of it. */
void ll_vpx_apply_ports(const ll_vpx *vpx, uint8_t *bytes);

#endif
