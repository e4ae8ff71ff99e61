/* Seeded sizes and sequences, set up by the calculator and judged from the bytes alone. */
#include "tests/models/tvp5154/fixture.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static quad_field fields[2];

static ll_scaler_request random_size(uint64_t *seed) {
    const ll_standard standard = (ll_standard)test_random_below(seed, 6);
    const unsigned height = ll_standard_lines(standard) == 525 ? 480 : 576;
    return (ll_scaler_request){.standard = standard,
                               .width = 24 + 2 * test_random_below(seed, 349),
                               .height = 2 + 2 * test_random_below(seed, height / 2)};
}

static void check_flat(const quad_field *field, unsigned first_line, unsigned width,
                       const uint8_t pair[4]) {
    for (unsigned line = first_line; line < field->lines; line++) {
        for (unsigned i = 0; i < 2 * field->width; i++) {
            if (field->bytes[line][i] != (i < 2 * width ? pair[i % 4] : 0x80)) {
                ck_abort_msg("byte %u of line %u is %u", i, line, field->bytes[line][i]);
            }
        }
    }
}

static void check_field(fixture r, const quad_field *field, ll_content content,
                        const ll_scaler_request *request, const ll_scaler_setup *setup) {
    const unsigned active_lines =
        ll_standard_lines(request->standard) == 525 ? 244 - field->f : 288;
    const double ratio = (ll_peek_register(r.chip, 1, LL_SPACE_INDIRECT, 0x3AC) & 0x1FF) / 256.0;
    if (content == LL_CONTENT_NONE) {
        ck_assert_uint_eq(field->codes, 0);
    } else if (content == LL_CONTENT_PICTURE) {
        ck_assert(field->lines == active_lines && field->width == 720 && !field->is_marked_scaled);
    } else {
        ck_assert_double_le(fabs(ratio - request->height / (active_lines == 288 ? 576.0 : 487.0)),
                            1.5 / 256);
        ck_assert_double_lt(fabs(field->lines - ratio * active_lines), 1);
        ck_assert_uint_eq(field->lines, setup->field_lines[field->f]);
        ck_assert_uint_eq(field->width, request->width < 208 ? 208 : request->width);
        ck_assert_uint_eq(field->width, request->width + setup->padding_pixels);
        ck_assert(field->is_marked_scaled);
    }
}

static void count_diagnostic(void *user, const ll_diagnostic *diagnostic) {
    (void)diagnostic;
    ++*(unsigned *)user;
}

TEST_EACH(sizes_and_sequences_come_out_as_asked_and_flat_colour_stays_flat, 48) {
    uint64_t seed = (uint64_t)_i;
    ll_scaler_request request = random_size(&seed);
    request.output = LL_SCALER_SEQUENCE;
    request.mark = _i % 2 != 0 ? LL_MARK_TOP_BIT : LL_MARK_TASK_BIT;
    request.sequence_length = 1 + (unsigned)_i % 16;
    for (unsigned i = 0; i < request.sequence_length; i++) {
        request.sequence[i] = (ll_content)test_random_below(&seed, 3);
    }
    request.sequence[test_random_below(&seed, request.sequence_length)] = LL_CONTENT_SCALED;
    uint8_t pair[4];
    for (size_t i = 0; i < 3; i++) {
        pair[i] = (uint8_t)(1 + test_random_below(&seed, 254));
    }
    pair[3] = pair[1];
    quad_picture *picture = quad_picture_new(request.standard);
    memset(picture->cb, pair[0], sizeof picture->cb);
    memset(picture->y, pair[1], sizeof picture->y);
    memset(picture->cr, pair[2], sizeof picture->cr);

    const fixture r = quad_new(request.standard, picture);
    unsigned diagnostics = 0;
    ll_on_diagnostic(r.board, count_diagnostic, &diagnostics);
    const ll_scaler_setup setup = quad_set_up(r, 1, request);
    quad_run_to_field(r);
    quad_run_to_field(r);
    unsigned step = fixture_status(r).sequence_step;
    for (unsigned i = 0; i <= 2 * request.sequence_length; i++) {
        quad_receive(r, &fields[0]);
        const ll_content content = request.sequence[step];
        step = step + 1 < request.sequence_length ? step + 1 : 0;
        check_field(r, &fields[0], content, &request, &setup);
        /* Line 20 is active but carries no picture, and can reach two output lines. */
        check_flat(&fields[0], picture->rows == 486 && fields[0].f == 0 ? 2 : 0,
                   content == LL_CONTENT_SCALED ? request.width : 720, pair);
    }
    ll_board_review(r.board);
    ck_assert_uint_eq(diagnostics, 0);
    ll_board_free(r.board);
    free(picture);
}

/* Luma of the ramp, with its rounding averaged out: each column is dithered differently. */
static double level(const quad_field *field, unsigned line, unsigned width) {
    double sum = 0;
    for (unsigned x = 0; x < width; x++) {
        sum += field->bytes[line][2 * x + 1];
    }
    return sum / width;
}

TEST_EACH(the_scaled_fields_of_a_vertical_ramp_interleave_evenly_with_field_1_on_top, 48) {
    uint64_t seed = 1000 + (uint64_t)_i;
    ll_scaler_request request = random_size(&seed);
    request.width = 208 + request.width / 4 * 2;
    request.height = 24 + (_i % 2 != 0 ? request.height / 8 : request.height * 3 / 8) * 2;
    quad_picture *picture = quad_picture_new(request.standard);
    const double slope = 0.375; /* codes a row */
    for (unsigned row = 0; row < picture->rows; row++) {
        for (unsigned x = 0; x < 720; x++) {
            picture->y[row][x] = (uint8_t)(16 + slope * row + x / 90.0);
        }
    }
    const fixture r = quad_new(request.standard, picture);
    (void)quad_set_up(r, 1, request);
    do {
        quad_run_to_field(r);
    } while (fixture_status(r).place.field == 1);
    quad_run_to_field(r);
    quad_receive(r, &fields[0]);
    quad_receive(r, &fields[1]);

    const unsigned ratio = ll_peek_register(r.chip, 1, LL_SPACE_INDIRECT, 0x3AC) & 0x1FF;
    const double step = slope * 256 / ratio; /* from one woven line to the next */
    ck_assert(fields[0].f == 0 && fields[1].f == 1);
    const unsigned rows =
        2 * (fields[0].lines < fields[1].lines ? fields[0].lines : fields[1].lines);
    double mean_rises[2] = {0};
    for (unsigned row = 6; row < rows; row++) {
        const double rise = level(&fields[row % 2], row / 2, request.width) -
                            level(&fields[1 - row % 2], (row - 1) / 2, request.width);
        if (rise <= 0) {
            ck_abort_msg("%ux%u: row %u is out of order", request.width, request.height, row);
        }
        mean_rises[row % 2] += 2 * rise / (rows - 6);
    }
    ck_assert_double_eq_tol(mean_rises[0], step, 0.1);
    ck_assert_double_eq_tol(mean_rises[1], step, 0.1);
    ll_board_free(r.board);
    free(picture);
}

static double tone_gain_db(double megahertz, unsigned width) {
    quad_picture *picture = quad_picture_new(LL_PAL);
    for (unsigned x = 0; x < 720; x++) {
        const long code = lround(126 + 100 * sin(2 * M_PI * megahertz / 13.5 * x));
        for (unsigned row = 0; row < QUAD_ROWS; row++) {
            picture->y[row][x] = (uint8_t)code;
        }
    }
    const fixture r = quad_new(LL_PAL, picture);
    (void)quad_set_up(r, 1, (ll_scaler_request){.width = width, .height = 576});
    quad_run_to_field(r);
    quad_run_to_field(r);
    quad_receive(r, &fields[0]);
    ck_assert_uint_eq(fields[0].width, width);
    double power = 0;
    for (unsigned x = 4; x < width - 4; x++) {
        power += pow(fields[0].bytes[100][2 * x + 1] - 126, 2) / (width - 8);
    }
    ll_board_free(r.board);
    free(picture);
    return 10 * log10(power / (100 * 100 / 2.0));
}

TEST(at_half_width_a_high_tone_is_stopped_and_a_low_one_passes) {
    ck_assert_double_lt(tone_gain_db(5.5, 360), -25);
    ck_assert_double_lt(tone_gain_db(5.5, 352), -25); /* through all 32 phases */
    ck_assert_double_eq_tol(tone_gain_db(1.0, 360), 0, 0.5);
}

/* SLES209E p.37: the gain is contrast / 128, about a luma of 125.5. */
TEST(contrast_reaches_the_scaler_when_it_is_the_only_control_that_is_set) {
    quad_picture *picture = quad_picture_new(LL_PAL);
    memset(picture->y, 205, sizeof picture->y);
    const fixture r = quad_new(LL_PAL, picture);
    fixture_write(r, 0x0C, 0x40);
    (void)quad_set_up(r, 1, (ll_scaler_request){.width = 360, .height = 288});
    quad_run_to_field(r);
    quad_run_to_field(r);
    quad_receive(r, &fields[0]);
    ck_assert_uint_eq(fields[0].width, 360);
    check_flat(&fields[0], 0, 360, (const uint8_t[]){128, 165, 128, 165});
    ll_board_free(r.board);
    free(picture);
}
