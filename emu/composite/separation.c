#include "emu/composite/separation.h"

#include "emu/composite/levels.h"

#include <string.h>

enum { CODE_LEAST = 1, CODE_MOST = 254, SECAM_CODE = 16 };

typedef struct band_pair {
    _Alignas(32) ll_band u;
    ll_band v;
} band_pair;

typedef struct carrier_pair {
    _Alignas(32) int16_t sine[LL_PLANE_PIXELS];
    int16_t cosine[LL_PLANE_PIXELS];
} carrier_pair;

/* Zeroes what a filter reads on each side of a band's samples. */
static int16_t *with_margins(int16_t *samples) {
    memset(samples - LL_BAND_MARGIN, 0, LL_BAND_MARGIN * sizeof *samples);
    memset(samples + LL_BAND_SAMPLES, 0, LL_BAND_MARGIN * sizeof *samples);
    return samples;
}

static unsigned first_clock(const ll_separator *separator) {
    return ll_raster_of(separator->standard)->active_clock - 2U * LL_PLANE_LEAD;
}

/* The carriers of U and V at each pixel of a plane, turned by `turn`. */
static ll_quadrature make_carriers(const ll_separator *separator, ll_carrier carrier, uint32_t turn,
                                   carrier_pair *out) {
    const bool inverts =
        carrier.inverted && ll_standards[separator->standard].colour == LL_COLOUR_PAL;
    /* A quarter turn back, the cosine is the sine and the sine is the inverted cosine. */
    const uint32_t phase = carrier.phase + carrier.step * first_clock(separator) + turn -
                           (inverts ? LL_QUARTER_TURN : 0);
    separator->kernels->oscillate(out->sine, out->cosine, LL_PLANE_PIXELS, phase, 2 * carrier.step);
    return inverts ? (ll_quadrature){out->cosine, out->sine}
                   : (ll_quadrature){out->sine, out->cosine};
}

static void take_pixels(const ll_separator *separator, const int16_t *wave, int16_t *pixels) {
    enum { REACH = 8 };
    _Alignas(32) int16_t halves[2 * LL_ODD_SAMPLES];
    separator->kernels->split(halves, halves + LL_ODD_SAMPLES,
                              wave + first_clock(separator) - 2 * REACH,
                              LL_PLANE_PIXELS + 2 * REACH);
    separator->kernels->filter(pixels, halves + REACH, LL_PLANE_PIXELS, &ll_to_pixels);
}

void ll_mix_down(const ll_separator *separator, ll_line *line, const int16_t *chroma) {
    const ll_kernels *kernels = separator->kernels;
    take_pixels(separator, line->wave, LL_PLANE(line->composite));
    int16_t apart[LL_PLANE_PIXELS];
    if (chroma) {
        take_pixels(separator, chroma, apart);
    }
    carrier_pair room;
    const ll_quadrature carriers = make_carriers(separator, line->carrier, 0, &room);
    _Alignas(32) int16_t halves[2 * LL_ODD_SAMPLES];
    int16_t *even = with_margins(halves + LL_BAND_MARGIN);
    int16_t *odd = with_margins(even + LL_ODD_SAMPLES);
    const int16_t *pixels = chroma ? apart : LL_PLANE(line->composite);
    kernels->mix(even, odd, pixels, carriers.u, LL_BAND_SAMPLES);
    kernels->filter(LL_BAND(line->u), even, LL_BAND_SAMPLES, &ll_to_colour);
    kernels->mix(even, odd, pixels, carriers.v, LL_BAND_SAMPLES);
    kernels->filter(LL_BAND(line->v), even, LL_BAND_SAMPLES, &ll_to_colour);
}

/* ---- The comb ---- */

static ll_quadrature band_of(const ll_line *line) {
    return (ll_quadrature){LL_BAND(line->u), LL_BAND(line->v)};
}

/* How many lines apart the subcarrier has turned over; 0 if it never quite does. */
static int comb_spacing(ll_standard standard) {
    return standard == LL_NTSC ? 1 : ll_standards[standard].colour == LL_COLOUR_PAL ? 2 : 0;
}

typedef enum comb_mode { FIXED, DELAY_LINE, ADAPTIVE } comb_mode;

static void narrow_on_texture(const ll_kernels *kernels, const int16_t *texture,
                              band_pair *combed) {
    band_pair narrow;
    kernels->filter(LL_BAND(narrow.u), LL_BAND(combed->u), LL_BAND_SAMPLES, &ll_narrow_band);
    kernels->filter(LL_BAND(narrow.v), LL_BAND(combed->v), LL_BAND_SAMPLES, &ll_narrow_band);
    kernels->narrow(LL_BAND(combed->u), LL_BAND(combed->v),
                    (ll_quadrature){LL_BAND(narrow.u), LL_BAND(narrow.v)}, texture,
                    LL_BAND_SAMPLES);
}

/* An error of phase sets a line apart from two neighbours that agree. Beyond a little noise, the
 * delay line leaves any other difference alone. */
static void keep_to_phase_errors(int16_t *restrict likeness, const int16_t *restrict texture) {
    enum { NOISE = 8 * LL_COLOUR_MV, MOST = INT16_MAX - NOISE };
    for (size_t i = 0; i < LL_BAND_SAMPLES; i++) {
        const int16_t apart = (int16_t)(likeness[i] > texture[i] ? likeness[i] - texture[i] : 0);
        likeness[i] = (int16_t)((apart < MOST ? apart : MOST) + NOISE);
    }
}

/* Averages the middle line with those up to `spacing` away. */
static ll_quadrature comb(const ll_kernels *kernels, const ll_line *const *middle, int spacing,
                          comb_mode mode, band_pair *out) {
    if (!middle[-spacing]->has_picture || !middle[spacing]->has_picture) {
        return band_of(*middle);
    }
    ll_comb_lines lines = {band_of(*middle), {band_of(middle[-spacing]), band_of(middle[spacing])}};
    if (spacing == 2) {
        lines.near[0] = band_of(middle[-1]);
        lines.near[1] = band_of(middle[1]);
    }
    band_pair measures;
    int16_t *likeness = with_margins(LL_BAND(measures.u));
    int16_t *texture = with_margins(LL_BAND(measures.v));
    if (mode != FIXED) {
        kernels->compare(likeness, texture, &lines, LL_BAND_SAMPLES);
    }
    if (mode == DELAY_LINE) {
        keep_to_phase_errors(likeness, texture);
    }
    kernels->comb(with_margins(LL_BAND(out->u)), with_margins(LL_BAND(out->v)), &lines,
                  mode != FIXED ? likeness : NULL, LL_BAND_SAMPLES);
    if (mode == ADAPTIVE) {
        narrow_on_texture(kernels, texture, out);
    }
    return (ll_quadrature){LL_BAND(out->u), LL_BAND(out->v)};
}

/* ---- Luma ---- */

static void remove_chroma(const ll_separator *separator, const ll_line *line, ll_quadrature chroma,
                          ll_plane *luma) {
    const ll_kernels *kernels = separator->kernels;
    *luma = line->composite;
    carrier_pair room;
    const ll_quadrature carriers = make_carriers(separator, line->carrier, LL_HALF_TURN, &room);
    _Alignas(32) int16_t odd[LL_BAND_SAMPLES];
    kernels->filter(odd, chroma.u, LL_BAND_SAMPLES, &ll_between);
    kernels->modulate(LL_PLANE(*luma), chroma.u, odd, carriers.u, LL_BAND_SAMPLES);
    kernels->filter(odd, chroma.v, LL_BAND_SAMPLES, &ll_between);
    kernels->modulate(LL_PLANE(*luma), chroma.v, odd, carriers.v, LL_BAND_SAMPLES);
}

static void trap_chroma(const ll_separator *separator, const ll_line *line, ll_plane *luma) {
    ll_filter_bank_tune_trap(separator->filters, separator->config, line->carrier.step);
    separator->kernels->filter(LL_PLANE(*luma), LL_PLANE(line->composite), LL_PLANE_PIXELS,
                               &separator->filters->trap);
}

static void put_codes(const ll_kernels *kernels, const int16_t *values, ll_scaling scaling,
                      size_t count, uint8_t *codes) {
    scaling.least = CODE_LEAST;
    scaling.most = CODE_MOST;
    kernels->to_codes(codes, values, count, scaling);
}

static int32_t black_to_white(const ll_separator *separator) {
    const ll_raster *raster = ll_raster_of(separator->standard);
    return ll_white_level(raster) - ll_black_level(raster, separator->config->pedestal);
}

static void put_luma(const ll_separator *separator, const ll_plane *luma, uint8_t *codes) {
    const int16_t *values = LL_PLANE(*luma) + LL_PLANE_LEAD;
    int16_t shaped[LL_ACTIVE_PIXELS];
    int32_t loss = 1;
    if (separator->filters->luma.count != 0) {
        separator->kernels->filter(shaped, values, LL_ACTIVE_PIXELS, &separator->filters->luma);
        values = shaped;
        loss = 2;
    }
    const int32_t span = black_to_white(separator);
    const int32_t black = ll_white_level(ll_raster_of(separator->standard)) - span;
    const ll_scaling scaling = {.gain = (loss * LL_LUMA_CODES * LL_ONE + span / 2) / span,
                                .from = (int16_t)(black / loss),
                                .to = LL_BLACK};
    put_codes(separator->kernels, values, scaling, LL_ACTIVE_PIXELS, codes);
}

/* ---- Colour ---- */

static void put_colour(const ll_separator *separator, const int16_t *band, int32_t codes_per_span,
                       uint16_t chroma_gain, uint8_t *codes) {
    _Alignas(32) int16_t values[LL_BAND_SAMPLES];
    separator->kernels->filter(values, band, LL_BAND_SAMPLES, &separator->filters->colour);
    const int32_t span = black_to_white(separator) * LL_COLOUR_MV / LL_MV;
    const ll_scaling scaling = {
        .gain = codes_per_span * chroma_gain * (LL_ONE / LL_GAIN_UNITY) / span, .to = LL_NO_COLOUR};
    put_codes(separator->kernels, values + LL_BAND_LEAD, scaling, LL_ACTIVE_PIXELS / 2, codes);
}

static void put_grey(ll_row_buffer *row) {
    memset(row->cb, LL_NO_COLOUR, sizeof row->cb);
    memset(row->cr, LL_NO_COLOUR, sizeof row->cr);
}

/* The other colour difference comes from the line before, as from a delay line. */
static void put_secam(const ll_separator *separator, const ll_line *const *middle,
                      ll_row_buffer *row) {
    const ll_line *here = middle[0];
    const ll_line *other = middle[-1]->has_carrier ? middle[-1] : middle[1];
    if (!here->has_carrier || !other->has_carrier) {
        put_grey(row);
        return;
    }
    const ll_scaling scaling = {.gain = LL_ONE / SECAM_CODE, .to = LL_NO_COLOUR};
    const bool is_db = here->carrier.inverted;
    put_codes(separator->kernels, (is_db ? here : other)->secam, scaling, sizeof row->cb, row->cb);
    put_codes(separator->kernels, (is_db ? other : here)->secam, scaling, sizeof row->cr, row->cr);
}

void ll_separate(const ll_separator *separator, const ll_line *const lines[LL_COMB_LINES],
                 const ll_line_status *status, ll_row_buffer *row) {
    const ll_input_config *config = separator->config;
    const ll_colour_system system = ll_standards[separator->standard].colour;
    const ll_line *const *middle = lines + LL_COMB_REACH;
    const ll_line *line = *middle;
    const int spacing = status->is_vcr || config->s_video ? 0 : comb_spacing(separator->standard);
    const bool combs_luma = spacing != 0 && config->luma_comb;
    const bool combs_chroma = spacing != 0 && config->chroma_comb;

    /* Without colour that it knows, the decoder leaves the whole band to luma. */
    const bool has_chroma = status->colour_lock || !status->colour_killed;
    band_pair room;
    ll_quadrature chroma = band_of(line);
    if (has_chroma && (combs_luma || combs_chroma)) {
        chroma = comb(separator->kernels, middle, spacing, config->adaptive_comb ? ADAPTIVE : FIXED,
                      &room);
    }
    _Alignas(32) ll_plane luma;
    if (config->s_video || !has_chroma) {
        luma = line->composite;
    } else if (system == LL_COLOUR_SECAM || combs_luma) {
        remove_chroma(separator, line, chroma, &luma);
    } else {
        trap_chroma(separator, line, &luma);
    }
    put_luma(separator, &luma, row->y);

    if (status->colour_killed) {
        put_grey(row);
        return;
    }
    if (system == LL_COLOUR_SECAM) {
        put_secam(separator, middle, row);
        return;
    }
    /* An error of phase has the opposite sign on PAL's next line. The comb cancels it, and so does
     * the delay line that stands in for it. */
    if (!combs_chroma) {
        chroma = system == LL_COLOUR_PAL ? comb(separator->kernels, middle, 1, DELAY_LINE, &room)
                                         : band_of(line);
    }
    put_colour(separator, chroma.u, LL_CB_CODES, status->chroma_gain, row->cb);
    put_colour(separator, chroma.v, LL_CR_CODES, status->chroma_gain, row->cr);
}
