/* The Fast Processor: words that are commands, and the latches that it serves. pp.27, 29, 30, 34.
 */
#include "emu/board/messages.h"
#include "models/vpx322x/vpx.h"

#include <string.h>

static const ll_field_id window_latches[VPX_WINDOWS] = {VPX_LATCH_WINDOW_1, VPX_LATCH_WINDOW_2};

static void write_unlisted_word(ll_vpx *vpx, unsigned address, unsigned value) {
    ll_chip *chip = ll_vpx_chip(vpx);
    const bool exists = address < VPX_FP_WORDS;
    ll_announce(chip, 1,
                (ll_event){.kind = LL_EVENT_WRITE,
                           .space = LL_SPACE_INDIRECT,
                           .address = address,
                           .value = value,
                           .old_value = ll_vpx_peek_word(vpx, address)});
    if (!exists) {
        ll_diagnose(chip, 1, LL_DIAGNOSTIC(RESERVED_REGISTER),
                    "FP %02Xh: wrote %02Xh past the end of FP-RAM at 17Fh; send the address with "
                    "its high byte first",
                    address, value);
        return;
    }
    ll_set(&vpx->fp, LL_FIELD_ID(address, VPX_FP_BITS - 1U, 0U), value);
    ll_diagnose(chip, 1, VPX_DIAGNOSTIC(UNKNOWN_WORD),
                "FP %02Xh: wrote %02Xh to a word that no source describes; it is only stored here, "
                "so check it on hardware",
                address, value);
}

static void apply_standard(ll_vpx *vpx) {
    ll_registers_commit(&vpx->fp, VPX_SDT, VPX_SDT);
    ll_set(&vpx->fp, VPX_STANDARD_DONE, 1);
    vpx->has_standard = true;
}

static bool sends_reserved_codes(unsigned formatter) {
    const unsigned format = ll_field_of(formatter, VPX_FORMAT);
    return ll_field_of(formatter, VPX_NO_LUMA_LIMIT) != 0 &&
           (format == VPX_ITU_656 || format == VPX_BSTREAM);
}

static void copy_table(uint16_t *to, const uint16_t *from) {
    memcpy(to, from, VPX_TABLE_WORDS * sizeof *to);
}

/* Only the FP clears a latch bit. */
static void keep_requests(ll_vpx *vpx, unsigned waiting, unsigned value) {
    for (unsigned i = 0; i < VPX_WINDOWS; i++) {
        if (ll_field_of(waiting, window_latches[i]) == 0) {
            copy_table(&vpx->latched_tables[(size_t)i * VPX_TABLE_WORDS],
                       &vpx->fp.written[VPX_VBEGIN + i * VPX_TABLE_STEP]);
            continue;
        }
        if (ll_field_of(value, window_latches[i]) != 0) {
            ll_assume(ll_vpx_chip(vpx), VPX_ASSUMES(LATCHES));
            ll_diagnose(ll_vpx_chip(vpx), 1, VPX_DIAGNOSTIC(SECOND_LATCH),
                        "window %u was latched again before its table was taken, and the chip may "
                        "ignore a second change in one frame; wait until FP 140h bit %u clears",
                        i + 1, ll_field_shift(window_latches[i]));
        }
        ll_set(&vpx->fp, window_latches[i], 1);
    }
    if (ll_field_of(waiting, VPX_LATCH_TIMING) != 0) {
        ll_set(&vpx->fp, VPX_LATCH_TIMING, 1);
    }
}

bool ll_vpx_write_word(ll_vpx *vpx, unsigned address, unsigned value) {
    const ll_model *model = ll_chip_model(ll_vpx_chip(vpx));
    const ll_row *end = NULL;
    if (!ll_table_find(&model->spaces[LL_SPACE_INDIRECT], model->part, address, &end)) {
        write_unlisted_word(vpx, address, value);
        return false;
    }
    const unsigned old_value = vpx->fp.written[address];
    (void)ll_registers_write(&vpx->fp, address, value);
    const bool sets_standard = address == VPX_SDT && ll_field_of(value, VPX_STANDARD_DONE) == 0;
    if (sets_standard) {
        apply_standard(vpx);
    } else if (address == VPX_CONTROL) {
        keep_requests(vpx, old_value, value);
    } else if (address == VPX_VBI_CONTROL && ll_field_of(old_value, VPX_LATCH_VBI) != 0) {
        ll_set(&vpx->fp, VPX_LATCH_VBI, 1);
    } else if (address == VPX_FORMATTER && sends_reserved_codes(value) &&
               !sends_reserved_codes(old_value)) {
        ll_diagnose(ll_vpx_chip(vpx), 1, VPX_DIAGNOSTIC(LIMITER_OFF),
                    "FP 150h bit 8 lets 00h and FFh into luma, where a receiver may take them for "
                    "codes; clear it, and send sliced data as nibbles");
    }
    ll_vpx_refresh(vpx);
    return sets_standard;
}

/* Clears a latch bit, and returns whether it was set. */
static bool take_request(ll_vpx *vpx, ll_field_id latch) {
    const bool is_asked = ll_field_of(vpx->fp.written[ll_field_address(latch)], latch) != 0;
    ll_set(&vpx->fp, latch, 0);
    return is_asked;
}

static void take_table(ll_vpx *vpx, unsigned window) {
    const unsigned first = VPX_VBEGIN + window * VPX_TABLE_STEP;
    const bool takes_first =
        ll_chip_parameter(ll_vpx_chip(vpx), VPX_PARAMETER_IGNORE_SECOND_LATCH) != 0;
    copy_table(&vpx->fp.active[first], takes_first
                                           ? &vpx->latched_tables[(size_t)window * VPX_TABLE_WORDS]
                                           : &vpx->fp.written[first]);
    ll_vpx_check_table(vpx, window);
}

/* Returns whether a window was taken. */
static bool begin_frame(ll_vpx *vpx) {
    const int32_t sum = vpx->decimation_sum +
                        ll_min((int32_t)ll_get(&vpx->fp, VPX_FRAMES_KEPT), VPX_DECIMATION_FRAMES);
    vpx->drops_frame = sum < VPX_DECIMATION_FRAMES;
    vpx->decimation_sum = (uint16_t)(sum % VPX_DECIMATION_FRAMES);
    if (take_request(vpx, VPX_LATCH_TIMING)) {
        vpx->timing_mode = (uint8_t)ll_get(&vpx->fp, VPX_TIMING_MODE);
    }
    bool is_taken = false;
    for (unsigned i = 0; i < VPX_WINDOWS; i++) {
        if (take_request(vpx, window_latches[i])) {
            take_table(vpx, i);
            is_taken = true;
        }
    }
    return is_taken;
}

static bool take_vbi_window(ll_vpx *vpx) {
    if (!take_request(vpx, VPX_LATCH_VBI)) {
        return false;
    }
    ll_registers_commit(&vpx->fp, VPX_START_EVEN, VPX_VBI_CONTROL);
    if (ll_is_set(&vpx->fp, VPX_VBI_ON) && ll_is_set(&vpx->fp, VPX_VBI_SLICED) &&
        !vpx->variant->has_slicer) {
        ll_diagnose(ll_vpx_chip(vpx), 1, VPX_DIAGNOSTIC(NO_SLICER),
                    "FP 138h asks for sliced data, but this part has no slicer, so the VBI window "
                    "stays blank; clear bit 1 and slice the raw samples");
    }
    return true;
}

void ll_vpx_serve_latches(ll_vpx *vpx) {
    vpx->has_latched = ll_registers_latch(&vpx->fp, LL_LATCH_LINE);
    if (vpx->has_latched) {
        ll_vpx_refresh(vpx);
    }
    const ll_line_status *now = ll_vpx_line_status(vpx);
    const ll_raster *raster = ll_raster_of(now->standard);
    if (!ll_raster_starts_field(raster, now->line)) {
        return;
    }
    ll_set(&vpx->fp, VPX_FIELD_COUNT, ll_get(&vpx->fp, VPX_FIELD_COUNT) + 1);
    const bool video_has_changed = now->line == raster->field_line[0] && begin_frame(vpx);
    if (take_vbi_window(vpx) || video_has_changed) {
        ll_vpx_refresh(vpx);
        ll_vpx_check_overlaps(vpx, video_has_changed);
    }
    ll_vpx_record_assumptions(vpx);
}
