/* From a size and a sequence to register values. SLES163A pp.62-66. */
#include "models/tvp515x/tvp5154/chip.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    STOP_PIXELS_LEAST = -512,
    SAFE_PADDING = 0x80,
    /* Four DIDs, by their low bits, that sliced data does not use. */
    MARKER_DIDS = 0xBA98,
};

LL_PRINTF(2) static bool refuse(ll_scaler_setup *setup, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(setup->refusal, sizeof setup->refusal, format, arguments);
    va_end(arguments);
    return false;
}

static unsigned source_width(const ll_scaler_request *request) {
    return request->source_width != 0 ? request->source_width : LL_ACTIVE_PIXELS;
}

static unsigned active_lines(const ll_raster *raster, unsigned field) {
    return raster->last_active_line[field] + 1U - raster->first_active_line[field];
}

/* The scaler takes every active line: 576, or 487 with 525 lines. */
static unsigned source_height(const ll_scaler_request *request) {
    const ll_raster *raster = ll_raster_of(request->standard);
    return active_lines(raster, 0) + active_lines(raster, 1);
}

static bool check_size(const ll_scaler_request *request, ll_scaler_setup *setup) {
    const unsigned width = source_width(request);
    const unsigned height = source_height(request);
    if (width > LL_ACTIVE_PIXELS) {
        return refuse(setup, "a source width of %u is more than the 720 pixels of a line", width);
    }
    if (request->width > width || request->height > height) {
        return refuse(setup, "%ux%u is larger than the %ux%u of %s, and the scaler only shrinks",
                      request->width, request->height, width, height,
                      ll_standard_name(request->standard));
    }
    if (request->width % 2 != 0) {
        return refuse(setup,
                      "a width of %u is odd, and two pixels share each Cb and Cr; use %u or %u",
                      request->width, request->width - 1, request->width + 1);
    }
    if (request->height % 2 != 0 && request->height != height) {
        return refuse(setup, "a height of %u is odd, and each field gives half of it; use %u or %u",
                      request->height, request->height - 1, request->height + 1);
    }
    const unsigned narrowest = width / 64 * 2 + 2;
    if (request->width < narrowest) {
        return refuse(setup,
                      "a width of %u needs a ratio of 32 or more, which HORZ_COEF cannot "
                      "hold; the least is %u",
                      request->width, narrowest);
    }
    if (request->height == 0) {
        return refuse(setup, "a height of 0 leaves no picture; the least is 2");
    }
    return true;
}

static bool check_sequence(const ll_scaler_request *request, ll_scaler_setup *setup) {
    if (request->output != LL_SCALER_SEQUENCE) {
        return (request->sequence_length == 0 && !request->null_timing) ||
               refuse(setup, "only a sequence has entries and null fields, and it cannot be "
                             "combined with another output");
    }
    if (request->sequence_length == 0 || request->sequence_length > LL_SEQUENCE_MAX) {
        return refuse(setup, "a sequence has 1 to 16 fields, not %u", request->sequence_length);
    }
    for (unsigned i = 0; i < request->sequence_length; i++) {
        if ((unsigned)request->sequence[i] > LL_CONTENT_SCALED) {
            return refuse(setup, "field %u of the sequence is not unscaled, scaled or null", i + 1);
        }
    }
    return true;
}

static void add(ll_scaler_setup *setup, unsigned address, unsigned value, const char *purpose) {
    setup->writes[setup->write_count++] =
        (ll_scaler_write){address > UINT8_MAX ? LL_SPACE_INDIRECT : LL_SPACE_DIRECT,
                          (uint16_t)address, (uint16_t)value, purpose};
}

/* The upper field starts at the ratio, and the lower at 1.5 times the ratio less half a line.
 * While the lower start value is negative, add the upper one to it and double the upper one.
 * Both then move by `shift`, which keeps them interleaved. False if that takes one out of range. */
static bool set_ratios(ll_quad_ratios *ratios, const ll_raster *raster, int32_t ratio,
                       int32_t shift) {
    int32_t upper = ratio;
    int32_t lower_halves = 3 * ratio - LL_AVERAGE_UNITY;
    while (lower_halves < 0) {
        lower_halves += 2 * upper;
        upper *= 2;
    }
    const int32_t lower = lower_halves / 2 + shift;
    const unsigned upper_field = raster->lines == 525 ? 1 : 0;
    *ratios = (ll_quad_ratios){.vertical = (uint16_t)ratio};
    ratios->starts[upper_field] = (uint16_t)(upper + shift);
    ratios->starts[1 - upper_field] = (uint16_t)lower;
    return shift == 0 || (lower >= 0 && upper + shift < LL_AVERAGE_UNITY);
}

static unsigned scaled_lines(const ll_quad_ratios *ratios, const ll_raster *raster,
                             unsigned field) {
    return (ll_quad_first_phase(ratios, raster, field) +
            active_lines(raster, field) * ratios->vertical) /
           LL_AVERAGE_UNITY;
}

/* The manual's values, if they give the height. Otherwise the nearest that do, or come closest:
 * a step of the ratio is about a line, so the start values decide how a field's last line falls. */
static ll_quad_ratios best_ratios(const ll_scaler_request *request) {
    enum { RATIO_COST = LL_AVERAGE_UNITY, LINE_COST = 4 * RATIO_COST };
    const ll_raster *raster = ll_raster_of(request->standard);
    const unsigned height = source_height(request);
    const int32_t nearest = (int32_t)((LL_AVERAGE_UNITY * request->height + height / 2) / height);
    const int32_t wanted[2] = {(int32_t)(request->height + 1) / 2, (int32_t)request->height / 2};
    ll_quad_ratios best = {0};
    int32_t least_cost = INT32_MAX;
    for (int32_t ratio = ll_max(nearest - 1, 1); ratio <= ll_min(nearest + 1, LL_AVERAGE_UNITY);
         ratio++) {
        for (int32_t shift = 1 - LL_AVERAGE_UNITY; shift < LL_AVERAGE_UNITY; shift++) {
            ll_quad_ratios ratios;
            if (!set_ratios(&ratios, raster, ratio, shift)) {
                continue;
            }
            int32_t cost = RATIO_COST * abs(ratio - nearest) + abs(shift);
            for (unsigned field = 0; field < 2; field++) {
                cost +=
                    LINE_COST * abs((int32_t)scaled_lines(&ratios, raster, field) - wanted[field]);
            }
            if (cost < least_cost) {
                least_cost = cost;
                best = ratios;
            }
        }
    }
    return best;
}

static void add_vertical(const ll_scaler_request *request, ll_scaler_setup *setup) {
    const ll_quad_ratios ratios = best_ratios(request);
    for (unsigned field = 0; field < 2; field++) {
        setup->field_lines[field] = scaled_lines(&ratios, ll_raster_of(request->standard), field);
    }
    add(setup, QUAD_VERTICAL_1, ratios.starts[0], "V_Field1: the vertical start in field 1");
    add(setup, QUAD_VERTICAL_2, ratios.starts[1], "V_Field2: the vertical start in field 2");
    add(setup, QUAD_VERTICAL,
        ll_field_with(QUAD_VERTICAL_ONE, 1) | ll_field_with(QUAD_SCALER_ENABLE, 1) |
            ratios.vertical,
        "VERT_COEF, and the scaler's enable");
}

/* The scaled EAV can come forward by 512 pixels at most, so a narrower line is padded. */
static void add_window(const ll_scaler_request *request, ll_scaler_setup *setup) {
    const int32_t fitting = (int32_t)request->width - LL_ACTIVE_PIXELS;
    const int32_t stop = ll_max(fitting, STOP_PIXELS_LEAST);
    setup->padding_pixels = (unsigned)(stop - fitting);
    if (setup->padding_pixels != 0) {
        add(setup, QUAD_MISC,
            ll_field_with(QUAD_BLANK_DATA, SAFE_PADDING) | ll_field_with(QUAD_CLOCK_ENABLES, 3),
            "pad with grey, not with the reserved code 00h");
    }
    add(setup, QUAD_START_LSB, ll_field_with(QUAD_SCALED_AVID_QUIET, 1),
        "AVID only on lines with output");
    add(setup, QUAD_STOP_MSB, ll_field_with(QUAD_SCALED_STOP_HIGH, (uint32_t)stop >> 2),
        "bring the scaled EAV forward: high bits");
    add(setup, QUAD_STOP_LSB, ll_field_with(QUAD_SCALED_STOP_LOW, (uint32_t)stop),
        "and low bits, which load both");
}

static void add_sequence(const ll_scaler_request *request, ll_scaler_setup *setup) {
    static const ll_quad_stream streams[] = {[LL_CONTENT_NONE] = QUAD_NULL,
                                             [LL_CONTENT_PICTURE] = QUAD_UNSCALED,
                                             [LL_CONTENT_SCALED] = QUAD_SCALED};
    uint32_t entries = 0;
    for (unsigned i = 0; i < request->sequence_length; i++) {
        entries |= (uint32_t)streams[request->sequence[i]] << 2 * i;
    }
    add(setup, QUAD_INTERLEAVE_2, entries & UINT16_MAX, "fields 1 to 8 of the sequence");
    if (request->sequence_length > QUAD_ENTRIES_PER_WORD) {
        add(setup, QUAD_INTERLEAVE_3, entries >> 16, "fields 9 to 16 of the sequence");
    }
    add(setup, QUAD_INTERLEAVE_1,
        ll_field_with(QUAD_FIELD_COUNT, request->sequence_length - 1) |
            ll_field_with(QUAD_BLANK_TIMING, request->null_timing),
        "the sequence's length less 1, and timing in null fields");
}

static void add_output(const ll_scaler_request *request, ll_scaler_setup *setup) {
    static const ll_quad_mode modes[] = {[LL_SCALER_ALONE] = QUAD_MODE_SCALED,
                                         [LL_SCALER_SEQUENCE] = QUAD_MODE_SEQUENCE,
                                         [LL_SCALER_TWO_CLOCKS] = QUAD_MODE_TWO_CLOCKS,
                                         [LL_SCALER_ONE_CLOCK] = QUAD_MODE_FAST_CLOCK};
    const ll_scaler_mark mark = request->mark;
    if (mark == LL_MARK_PACKET) {
        add(setup, QUAD_DID_CONTROL, MARKER_DIDS, "DIDs 98h and 59h unscaled, 5Ah and 9Bh scaled");
    }
    add(setup, QUAD_OUTPUT_CONTROL,
        ll_field_with(QUAD_OUTPUT_MODE, modes[request->output]) |
            ll_field_with(QUAD_MARKER, mark == LL_MARK_PACKET) |
            ll_field_with(QUAD_PLAIN_PARITY, mark == LL_MARK_TOP_BIT) |
            ll_field_with(QUAD_TASK_BIT, mark == LL_MARK_TOP_BIT || mark == LL_MARK_TASK_BIT),
        "the output mode, and how scaled fields are marked");
}

static bool uses_scaler(const ll_scaler_request *request) {
    bool is_used = request->output != LL_SCALER_SEQUENCE;
    for (unsigned i = 0; i < request->sequence_length; i++) {
        is_used |= request->sequence[i] == LL_CONTENT_SCALED;
    }
    return is_used;
}

bool ll_quad_calculate(const ll_scaler_request *request, ll_scaler_setup *setup) {
    if (!check_size(request, setup) || !check_sequence(request, setup)) {
        return false;
    }
    if (uses_scaler(request)) {
        add(setup, QUAD_FRAMING,
            ll_field_with(QUAD_SCALED_SAV, 1) | ll_field_with(QUAD_UNSCALED_SAV, 1),
            "power the scaler");
        add(setup, QUAD_PIXELS, request->width, "SCAL_PIXEL: pixels in a line");
        add(setup, QUAD_HORIZONTAL, QUAD_HORZ_UNITY * source_width(request) / request->width,
            "HORZ_COEF: 1024 x pixels in / pixels out");
        add_vertical(request, setup);
        add_window(request, setup);
    }
    if (request->output == LL_SCALER_SEQUENCE) {
        add_sequence(request, setup);
    }
    add_output(request, setup);
    return true;
}
