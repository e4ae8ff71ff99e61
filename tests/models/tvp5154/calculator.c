/* Expected values are worked from the formulas of SLES163A pp.62-64. */
#include "tests/support/test.h"

#include <linelock/scaler.h>
#include <stddef.h>

static ll_result calculate(ll_scaler_request request, ll_scaler_setup *setup) {
    request.size = sizeof request;
    *setup = (ll_scaler_setup){.size = sizeof *setup};
    return ll_scaler_calculate(ll_model_find("tvp5154"), &request, setup);
}

static int value_at(const ll_scaler_setup *setup, unsigned address) {
    for (size_t i = 0; i < setup->write_count; i++) {
        if (setup->writes[i].address == address) {
            return setup->writes[i].value;
        }
    }
    return -1;
}

static const unsigned addresses[] = {0x3A8, 0x3A9, 0x3AB, 0x3AC, 0x3AD, 0x29};
static const struct {
    ll_standard standard;
    unsigned width, height, source_width;
    int values[6];
} sizes[] = {
    {LL_NTSC, 720, 487, 0, {256, 256, 720, 0x3100, 0x400, 0x00}},
    {LL_NTSC, 360, 240, 0, {0x3D, 0x7E, 360, 0x307E, 0x800, 0xA6}},
    {LL_PAL_M, 320, 240, 704, {0x3D, 0x7E, 320, 0x307E, 0x8CC, 0x9C}},
    {LL_PAL, 360, 288, 0, {128, 64, 360, 0x3080, 0x800, 0xA6}},
    {LL_SECAM, 352, 288, 704, {128, 64, 352, 0x3080, 0x800, 0xA4}},
    /* The second start value is negative at first: -0.5, -32, -51.5 and -126.5. Where the formula
     * leaves a field a line off, both start values move by the least that makes it up. */
    {LL_PAL, 240, 192, 0, {170 + 12, 84 + 12, 240, 0x3055, 0xC00, 0x88}},
    {LL_PAL, 176, 144, 0, {128, 32, 176, 0x3040, 0x105D, 0x80}},
    {LL_PAL_NC, 144, 114, 0, {204 - 45, 101 - 45, 144, 0x3033, 0x1400, 0x80}},
    {LL_PAL, 24, 2, 0, {128, 0, 24, 0x3001, 0x7800, 0x80}},
};

TEST_EACH(sizes_give_the_manuals_values, sizeof sizes / sizeof sizes[0]) {
    ll_scaler_setup setup;
    ck_assert_int_eq(calculate((ll_scaler_request){.standard = sizes[_i].standard,
                                                   .width = sizes[_i].width,
                                                   .height = sizes[_i].height,
                                                   .source_width = sizes[_i].source_width},
                               &setup),
                     LL_OK);
    for (size_t i = 0; i < 6; i++) {
        ck_assert_int_eq(value_at(&setup, addresses[i]), sizes[_i].values[i]);
    }
    ck_assert_str_eq(setup.refusal, "");
}

/* With 525 lines, some heights fall between what the start values can give both fields. */
TEST_EACH(every_height_comes_as_asked_but_for_a_line_in_field_1, 2) {
    const ll_standard standard = _i == 0 ? LL_PAL : LL_NTSC;
    for (unsigned height = 2; height <= (standard == LL_PAL ? 576U : 486U); height += 2) {
        const ll_scaler_request request = {.standard = standard, .width = 360, .height = height};
        const bool is_exact = standard == LL_PAL || height % 40 == 0;
        ll_scaler_setup setup;
        ck_assert_int_eq(calculate(request, &setup), LL_OK);
        ck_assert_uint_eq(setup.field_lines[1], height / 2);
        ck_assert_uint_le(setup.field_lines[0] - height / 2, is_exact ? 0 : 1);
    }
}

TEST(the_sequence_of_figure_10_3) {
    ll_scaler_setup setup;
    const ll_scaler_request request = {.width = 360,
                                       .height = 288,
                                       .output = LL_SCALER_SEQUENCE,
                                       .mark = LL_MARK_TOP_BIT,
                                       .sequence_length = 5,
                                       .sequence = {LL_CONTENT_PICTURE, LL_CONTENT_SCALED,
                                                    LL_CONTENT_NONE, LL_CONTENT_SCALED,
                                                    LL_CONTENT_NONE}};
    ck_assert_int_eq(calculate(request, &setup), LL_OK);
    ck_assert_int_eq(value_at(&setup, 0x36E), 0x0198);
    ck_assert_int_eq(value_at(&setup, 0x36D), 0x4000);
    ck_assert_int_eq(value_at(&setup, 0x17), 0x12);
    ck_assert_int_eq(value_at(&setup, 0x1F), 0x1C);
}

static const struct {
    const char *reason;
    ll_scaler_request request;
} refusals[] = {
    {"only shrinks", {.width = 722, .height = 288}},
    {"720x487 of ntsc", {.standard = LL_NTSC, .width = 720, .height = 576}},
    {"704x576", {.width = 720, .height = 576, .source_width = 704}},
    {"720 pixels of a line", {.width = 720, .height = 576, .source_width = 722}},
    {"use 350 or 352", {.width = 351, .height = 288}},
    {"use 286 or 288", {.width = 360, .height = 287}},
    {"the least is 24", {.width = 22, .height = 288}},
    {"the least is 24", {.width = 22, .height = 288, .source_width = 704}},
    {"the least is 2", {.width = 360}},
    {"1 to 16", {.width = 360, .height = 288, .output = LL_SCALER_SEQUENCE}},
    {"1 to 16", {.width = 360, .height = 288, .output = LL_SCALER_SEQUENCE, .sequence_length = 17}},
    {"field 1 of",
     {.width = 360,
      .height = 288,
      .output = LL_SCALER_SEQUENCE,
      .sequence_length = 1,
      .sequence = {LL_CONTENT_RAW}}},
    {"only a sequence", {.width = 360, .height = 288, .sequence_length = 2}},
    {"unknown", {.standard = LL_PAL_60 + 1, .width = 360, .height = 288}},
};

TEST_EACH(what_the_chip_cannot_make_is_refused_with_a_reason,
          sizeof refusals / sizeof refusals[0]) {
    ll_scaler_setup setup;
    ck_assert_int_eq(calculate(refusals[_i].request, &setup), LL_BAD_ARGUMENT);
    ck_assert_contains(setup.refusal, refusals[_i].reason);
    ck_assert_uint_eq(setup.write_count, 0);
}

TEST(a_model_without_a_calculator_and_structs_without_sizes_are_refused) {
    ll_scaler_request request = {.width = 360, .height = 288};
    ll_scaler_setup setup = {.size = sizeof setup};
    ck_assert_int_eq(ll_scaler_calculate(ll_model_find("tvp5154a"), &request, &setup),
                     LL_BAD_ARGUMENT);
    request.size = offsetof(ll_scaler_request, source_width);
    ck_assert_int_eq(ll_scaler_calculate(ll_model_find("tvp5154a"), &request, &setup), LL_OK);
    ck_assert_int_eq(ll_scaler_calculate(ll_model_find("tvp5150a"), &request, &setup),
                     LL_NOT_FOUND);
    setup.size = 0;
    ck_assert_int_eq(ll_scaler_calculate(ll_model_find("tvp5154a"), &request, &setup),
                     LL_BAD_ARGUMENT);
}
