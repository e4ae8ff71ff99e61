#include "emu/bt656/writer.h"
#include "models/adv7180/adv.h"

#include <string.h>

enum { PAIRS = LL_ACTIVE_PIXELS / 2 };

/* Whether the present line lies after the last picture and before its field's first line. */
static bool is_before(const ll_adv *adv, const uint16_t first_lines[2]) {
    const ll_raster *raster = ll_adv_raster(adv);
    const unsigned line = ll_adv_now(adv)->line;
    const unsigned field = line >= raster->field_line[1];
    return line < first_lines[field] || line > raster->last_active_line[field];
}

static uint8_t limited(int32_t code, uint8_t least, uint8_t most) {
    return (uint8_t)ll_clamp(code, least, most);
}

/* The upper bits of each component come from 0Ch and 0Dh. p.25. */
static void draw_free_run_screen(const ll_adv *adv, uint8_t *bytes) {
    const ll_registers *main = &adv->main;
    const ll_controls *limits = &adv->picture.limits;
    const bool is_swapped = ll_is_set(main, ADV_SWPC);
    const int32_t first = (int32_t)ll_get(main, is_swapped ? ADV_DEF_CR : ADV_DEF_CB) << 4;
    const int32_t second = (int32_t)ll_get(main, is_swapped ? ADV_DEF_CB : ADV_DEF_CR) << 4;
    const uint8_t luma =
        limited((int32_t)ll_get(main, ADV_DEF_Y) << 2, limits->luma_least, limits->luma_most);
    const uint8_t pair[] = {limited(first, limits->chroma_least, limits->chroma_most), luma,
                            limited(second, limits->chroma_least, limits->chroma_most), luma};
    for (size_t i = 0; i < PAIRS; i++) {
        memcpy(bytes + sizeof pair * i, pair, sizeof pair);
    }
}

/* Moves a plane later by half samples; its first or last sample fills the gap. */
static const uint8_t *delay(const uint8_t *in, int32_t count, int32_t halves, uint8_t *out) {
    if (halves == 0) {
        return in;
    }
    for (int32_t i = 0; i < count; i++) {
        const int32_t at = ll_clamp(2 * i - halves, 0, 2 * (count - 1));
        out[i] = (uint8_t)((in[at / 2] + in[(at + 1) / 2] + 1) / 2);
    }
    return out;
}

static int32_t levelled(ll_adv_level level, uint8_t code) {
    return (code * level.gain + level.offset) / LL_GAIN_UNITY;
}

static void set_levels(const ll_adv *adv, uint8_t *bytes) {
    const ll_adv_picture picture = adv->picture;
    const ll_controls limits = picture.limits;
    const bool is_swapped = ll_is_set(&adv->main, ADV_SWPC);
    for (uint8_t *pair = bytes; pair < bytes + LL_ACTIVE_CLOCKS; pair += 4) {
        const int32_t cb = levelled(picture.cb, pair[0]);
        const int32_t cr = levelled(picture.cr, pair[2]);
        pair[0] = limited(is_swapped ? cr : cb, limits.chroma_least, limits.chroma_most);
        pair[1] = limited(levelled(picture.luma, pair[1]), limits.luma_least, limits.luma_most);
        pair[2] = limited(is_swapped ? cb : cr, limits.chroma_least, limits.chroma_most);
        pair[3] = limited(levelled(picture.luma, pair[3]), limits.luma_least, limits.luma_most);
    }
}

static LL_NOINLINE void draw_adjusted(const ll_adv *adv, ll_row_planes row, uint8_t *bytes) {
    const ll_adv_picture *picture = &adv->picture;
    uint8_t filtered[LL_ACTIVE_PIXELS];
    ll_row_buffer delayed;
    if (!picture->luma_filter.is_flat) {
        ll_adv_luma_apply(&picture->luma_filter, row.y, filtered);
        row.y = filtered;
    }
    row.y = delay(row.y, LL_ACTIVE_PIXELS, picture->luma_delay_clocks, delayed.y);
    row.cb = delay(row.cb, PAIRS, 2 * picture->chroma_delay_pairs, delayed.cb);
    row.cr = delay(row.cr, PAIRS, 2 * picture->chroma_delay_pairs, delayed.cr);
    ll_controls_apply(&picture->controls, row, adv->channel->input_stage.kernel_width, bytes);
    if (picture->needs_levels) {
        set_levels(adv, bytes);
    }
}

/* On VBI lines, BL_C_VBI blanks chroma, and VBI_EN passes luma as it came. pp.40, 41. */
static void draw_pixels(const ll_adv *adv, uint8_t *bytes) {
    const ll_adv_picture *picture = &adv->picture;
    ll_input_stage *input_stage = &adv->channel->input_stage;
    const bool blanks_chroma =
        ll_is_set(&adv->main, ADV_BL_C_VBI) && is_before(adv, picture->first_colour_line);
    ll_row_planes row = ll_input_stage_picture(input_stage);
    uint8_t grey[PAIRS];
    if (blanks_chroma || adv->colour_kill.is_set) {
        row.cb = row.cr = memset(grey, LL_NO_COLOUR, sizeof grey);
    }
    if (ll_is_set(&adv->main, ADV_VBI_EN) && is_before(adv, picture->first_filtered_line)) {
        ll_controls_apply(&picture->limits, row, input_stage->kernel_width, bytes);
    } else if (LL_LIKELY(picture->is_plain)) {
        ll_controls_apply(&picture->controls, row, input_stage->kernel_width, bytes);
    } else {
        draw_adjusted(adv, row, bytes);
        /* The offsets must not colour a blanked line. */
        for (size_t i = 0; blanks_chroma && i < LL_ACTIVE_CLOCKS; i += 2) {
            bytes[i] = LL_NO_COLOUR;
        }
    }
}

static void draw_content(const ll_adv *adv, uint8_t *bytes) {
    if (LL_LIKELY(!ll_adv_runs_free(adv))) {
        draw_pixels(adv, bytes);
    } else if (ll_raster_is_blanked(ll_adv_raster(adv), ll_adv_now(adv)->line)) {
        ll_put_blanking((ll_line_bytes){bytes, LL_ACTIVE_CLOCKS}, 0, LL_ACTIVE_CLOCKS);
    } else {
        draw_free_run_screen(adv, bytes);
    }
}

void ll_adv_draw_line(const ll_adv *adv, uint8_t *bytes) {
    const ll_line_bytes line = {bytes, ll_adv_now(adv)->clocks};
    const int32_t active_clock = ll_adv_raster(adv)->active_clock;
    const int32_t end_clock = active_clock + LL_ACTIVE_CLOCKS;
    const ll_adv_flags flags = ll_adv_line_flags(adv);
    ll_put_blanking(line, 0, active_clock);
    if (LL_LIKELY(line.clocks == end_clock)) {
        if (!adv->channel->skips_picture) {
            draw_content(adv, bytes + active_clock);
        }
    } else {
        uint8_t content[LL_ACTIVE_CLOCKS];
        draw_content(adv, content);
        ll_put_bytes(line, active_clock, content, sizeof content);
        ll_put_blanking(line, end_clock, line.clocks);
    }
    ll_put_code(line, 0, ll_timing_code(flags.f, flags.v, true));
    if (adv->vbi.packet.length != 0) {
        ll_put_bytes(line, LL_CODE_BYTES, adv->vbi.packet.bytes, adv->vbi.packet.length);
    }
    ll_put_code(line, active_clock - LL_CODE_BYTES, ll_timing_code(flags.f, flags.v, false));
}

ll_layout ll_adv_layout(const ll_adv *adv) {
    const int32_t first = ll_adv_raster(adv)->active_clock;
    const int32_t clocks = ll_min(LL_ACTIVE_CLOCKS, ll_adv_now(adv)->clocks - first);
    if (adv->is_down || ll_adv_line_flags(adv).v) {
        return (ll_layout){LL_CONTENT_NONE, 0, 0};
    }
    return (ll_layout){LL_CONTENT_PICTURE, (uint16_t)first, (uint16_t)clocks};
}
