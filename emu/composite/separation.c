#include "emu/composite/separation.h"

#include "emu/composite/levels.h"

#include <string.h>

enum {
    COMB_TOLERANCE = 20 * LL_COLOUR_MV,
    CODE_LEAST = 1,
    CODE_MOST = 254,
    SECAM_CODE = 16,
};

typedef struct plane_pair {
    ll_plane u, v;
} plane_pair;

static void clear_margins(ll_plane *plane) {
    memset(plane->values, 0, LL_PLANE_MARGIN * sizeof(int16_t));
    memset(LL_PLANE(*plane) + LL_PLANE_PIXELS, 0, LL_PLANE_MARGIN * sizeof(int16_t));
}

static unsigned first_clock(const ll_separator *separator) {
    return ll_raster_of(separator->standard)->active_clock - 2U * LL_PLANE_LEAD;
}

/* The carriers of U and V at each pixel of a plane, turned by `turn`. */
static void make_carriers(const ll_separator *separator, ll_carrier carrier, uint32_t turn,
                          int16_t carriers[2][LL_PLANE_PIXELS]) {
    const bool inverts =
        carrier.inverted && ll_standards[separator->standard].colour == LL_COLOUR_PAL;
    const uint32_t phase = carrier.phase + carrier.step * first_clock(separator) + turn;
    separator->kernels->oscillate(carriers[0], LL_PLANE_PIXELS, phase, 2 * carrier.step);
    separator->kernels->oscillate(carriers[1], LL_PLANE_PIXELS,
                                  inverts ? phase - LL_QUARTER_TURN : phase + LL_QUARTER_TURN,
                                  2 * carrier.step);
}

void ll_mix_down(const ll_separator *separator, ll_line *line, const int16_t *chroma) {
    const ll_kernels *kernels = separator->kernels;
    const unsigned first = first_clock(separator);
    kernels->decimate(LL_PLANE(line->composite), line->wave + first, LL_PLANE_PIXELS,
                      &ll_half_band);
    int16_t apart[LL_PLANE_PIXELS];
    if (chroma) {
        kernels->decimate(apart, chroma + first, LL_PLANE_PIXELS, &ll_half_band);
    }
    int16_t carriers[2][LL_PLANE_PIXELS];
    make_carriers(separator, line->carrier, 0, carriers);
    ll_plane mixed;
    clear_margins(&mixed);
    for (size_t i = 0; i < 2; i++) {
        kernels->mix(LL_PLANE(mixed), chroma ? apart : LL_PLANE(line->composite), carriers[i],
                     LL_PLANE_PIXELS);
        kernels->filter(i == 0 ? LL_PLANE(line->u) : LL_PLANE(line->v), LL_PLANE(mixed),
                        LL_PLANE_PIXELS, &separator->filters->band);
    }
}

static ll_quadrature band_of(const ll_line *line) {
    return (ll_quadrature){LL_PLANE(line->u), LL_PLANE(line->v)};
}

static ll_quadrature planes_of(const plane_pair *pair) {
    return (ll_quadrature){LL_PLANE(pair->u), LL_PLANE(pair->v)};
}

/* Averages `here` with the lines `spacing` away. */
static ll_quadrature comb(const ll_separator *separator, const ll_line *const *middle, int spacing,
                          ll_quadrature here, bool adaptive, plane_pair *out) {
    if (!middle[-spacing]->has_picture || !middle[spacing]->has_picture) {
        return here;
    }
    const ll_quadrature lines[] = {band_of(middle[-spacing]), here, band_of(middle[spacing])};
    clear_margins(&out->u);
    clear_margins(&out->v);
    separator->kernels->comb(LL_PLANE(out->u), LL_PLANE(out->v), lines, LL_PLANE_PIXELS,
                             adaptive ? COMB_TOLERANCE : UINT16_MAX);
    return planes_of(out);
}

/* How many lines apart the subcarrier has turned over; 0 if it never quite does. */
static int comb_spacing(ll_standard standard) {
    return standard == LL_NTSC ? 1 : ll_standards[standard].colour == LL_COLOUR_PAL ? 2 : 0;
}

static void put_codes(const ll_kernels *kernels, const int16_t *values, ll_scaling scaling,
                      size_t count, uint8_t *restrict codes) {
    int16_t scaled[LL_ACTIVE_PIXELS];
    scaling.least = CODE_LEAST;
    scaling.most = CODE_MOST;
    kernels->scale(scaled, values, (count + LL_LANES - 1) / LL_LANES * LL_LANES, scaling);
    for (size_t i = 0; i < count; i++) {
        codes[i] = (uint8_t)scaled[i];
    }
}

static int32_t black_to_white(const ll_separator *separator) {
    const ll_raster *raster = ll_raster_of(separator->standard);
    return ll_white_level(raster) - ll_black_level(raster, separator->config->pedestal);
}

static void remove_chroma(const ll_separator *separator, ll_carrier carrier, ll_quadrature chroma,
                          ll_plane *luma) {
    int16_t carriers[2][LL_PLANE_PIXELS];
    make_carriers(separator, carrier, LL_HALF_TURN, carriers);
    separator->kernels->modulate(LL_PLANE(*luma), chroma.u, carriers[0], LL_PLANE_PIXELS);
    separator->kernels->modulate(LL_PLANE(*luma), chroma.v, carriers[1], LL_PLANE_PIXELS);
}

static void trap_chroma(const ll_separator *separator, const ll_line *line, ll_plane *luma) {
    int16_t u[LL_PLANE_PIXELS];
    int16_t v[LL_PLANE_PIXELS];
    separator->kernels->filter(u, LL_PLANE(line->u), LL_PLANE_PIXELS, &separator->filters->trap);
    separator->kernels->filter(v, LL_PLANE(line->v), LL_PLANE_PIXELS, &separator->filters->trap);
    remove_chroma(separator, line->carrier, (ll_quadrature){u, v}, luma);
}

static void put_luma(const ll_separator *separator, const ll_plane *luma, uint8_t *codes) {
    int16_t halved[LL_ACTIVE_PIXELS];
    separator->kernels->filter(halved, LL_PLANE_ACTIVE(*luma), LL_ACTIVE_PIXELS,
                               &separator->filters->luma);
    const int32_t span = black_to_white(separator);
    const int32_t black = ll_white_level(ll_raster_of(separator->standard)) - span;
    const ll_scaling scaling = {.gain = (2 * LL_LUMA_CODES * LL_ONE + span / 2) / span,
                                .from = (int16_t)(black / 2),
                                .to = LL_BLACK};
    put_codes(separator->kernels, halved, scaling, LL_ACTIVE_PIXELS, codes);
}

static void put_colour(const ll_separator *separator, const int16_t *plane, int32_t codes_per_span,
                       uint16_t chroma_gain, uint8_t *codes) {
    int16_t values[LL_COLOUR_SAMPLES];
    separator->kernels->decimate(values, plane + LL_PLANE_LEAD, LL_COLOUR_SAMPLES,
                                 &separator->filters->colour);
    const int32_t span = black_to_white(separator) * LL_COLOUR_MV / LL_MV;
    const ll_scaling scaling = {
        .gain = codes_per_span * chroma_gain * (LL_ONE / LL_GAIN_UNITY) / span, .to = LL_NO_COLOUR};
    put_codes(separator->kernels, values, scaling, LL_ACTIVE_PIXELS / 2, codes);
}

/* The other colour difference comes from the line before, as from a delay line. */
static void put_secam(const ll_separator *separator, const ll_line *const *middle,
                      ll_row_buffer *row) {
    const ll_line *here = middle[0];
    const ll_line *other = middle[-1]->has_carrier ? middle[-1] : middle[1];
    if (!here->has_carrier || !other->has_carrier) {
        return;
    }
    const ll_scaling scaling = {.gain = LL_ONE / SECAM_CODE, .to = LL_NO_COLOUR};
    const bool is_db = here->carrier.inverted;
    put_codes(separator->kernels, (is_db ? here : other)->secam, scaling, sizeof row->cb, row->cb);
    put_codes(separator->kernels, (is_db ? other : here)->secam, scaling, sizeof row->cr, row->cr);
}

void ll_separate(const ll_separator *separator, const ll_line *const lines[LL_COMB_LINES],
                 const ll_line_status *line_status, ll_row_buffer *row) {
    const ll_input_config *config = separator->config;
    const ll_colour_system system = ll_standards[separator->standard].colour;
    const ll_line *const *middle = lines + LL_COMB_REACH;
    const ll_line *line = *middle;
    const int spacing =
        line_status->is_vcr || config->s_video ? 0 : comb_spacing(separator->standard);

    plane_pair combed_planes;
    ll_quadrature combed = band_of(line);
    if (spacing != 0 && (config->luma_comb || config->chroma_comb)) {
        combed = comb(separator, middle, spacing, combed, config->adaptive_comb, &combed_planes);
    }

    /* Without colour that it knows, the decoder leaves the whole band to luma. */
    ll_plane luma = line->composite;
    if (!config->s_video && (line_status->colour_lock || !line_status->colour_killed)) {
        if (system == LL_COLOUR_SECAM || (spacing != 0 && config->luma_comb)) {
            remove_chroma(separator, line->carrier, combed, &luma);
        } else {
            trap_chroma(separator, line, &luma);
        }
    }
    put_luma(separator, &luma, row->y);

    memset(row->cb, LL_NO_COLOUR, sizeof row->cb);
    memset(row->cr, LL_NO_COLOUR, sizeof row->cr);
    if (line_status->colour_killed) {
        return;
    }
    if (system == LL_COLOUR_SECAM) {
        put_secam(separator, middle, row);
        return;
    }
    ll_quadrature chroma = config->chroma_comb ? combed : band_of(line);
    plane_pair averaged;
    if (system == LL_COLOUR_PAL) {
        /* PAL's delay line: an error of phase has the opposite sign on the next line. */
        chroma = comb(separator, middle, 1, chroma, true, &averaged);
    }
    put_colour(separator, chroma.u, LL_CB_CODES, line_status->chroma_gain, row->cb);
    put_colour(separator, chroma.v, LL_CR_CODES, line_status->chroma_gain, row->cr);
}
