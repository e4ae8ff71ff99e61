/* Scaled fields against ffmpeg's scaler, on the same fields. */
#include "tests/models/tvp5154/fixture.h"

#include <libswscale/swscale.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static const struct {
    int width, height;
} sizes[] = {{360, 288}, {352, 288}, {540, 432}, {640, 576}};

static uint8_t wave(double x, double y, double phase) {
    return (uint8_t)lround(126 + 50 * sin(x / 19 + phase) * cos(y / 61) +
                           40 * sin((x + 2 * y) / 97 + phase));
}

static quad_picture *smooth_picture(void) {
    quad_picture *picture = quad_picture_new(LL_PAL);
    for (int row = 0; row < QUAD_ROWS; row++) {
        for (int x = 0; x < 720; x++) {
            picture->y[row][x] = wave(x, row, 0);
        }
        for (int x = 0; x < 360; x++) {
            picture->cb[row][x] = wave(x, row, 1);
            picture->cr[row][x] = wave(x, row, 4);
        }
    }
    return picture;
}

/* Of the luma bytes (1) or the chroma bytes (0). */
static double psnr_db(const quad_field *ours, const quad_field *theirs, size_t parity) {
    double error = 0;
    for (size_t line = 0; line < ours->lines; line++) {
        for (size_t i = parity; i < 2 * (size_t)ours->width; i += 2) {
            const int difference = ours->bytes[line][i] - theirs->bytes[line][i];
            error += difference * difference;
        }
    }
    return 10 * log10(255.0 * 255 * ours->lines * ours->width / error);
}

TEST_EACH(smooth_fields_are_within_35_db_of_bicubic, sizeof sizes / sizeof sizes[0]) {
    static quad_field ours, theirs;
    const int width = sizes[_i].width;
    const int lines = sizes[_i].height / 2;
    quad_picture *picture = smooth_picture();
    struct SwsContext *context = sws_getContext(720, 288, AV_PIX_FMT_YUV422P, width, lines,
                                                AV_PIX_FMT_UYVY422, SWS_BICUBIC, NULL, NULL, NULL);
    ck_assert_ptr_nonnull(context);
    const fixture r = quad_new(LL_PAL, picture);
    (void)quad_set_up(r, 1,
                      (ll_scaler_request){.width = (unsigned)width, .height = 2 * (unsigned)lines});
    quad_run_to_field(r);
    quad_run_to_field(r);
    for (int i = 0; i < 2; i++) {
        quad_receive(r, &ours);
        ck_assert(ours.width == (unsigned)width && ours.lines == (unsigned)lines);
        const uint8_t *const planes[4] = {picture->y[ours.f], picture->cb[ours.f],
                                          picture->cr[ours.f]};
        ck_assert_int_eq(sws_scale(context, planes, (const int[4]){1440, 720, 720}, 0, 288,
                                   (uint8_t *const[4]){theirs.bytes[0]}, (const int[4]){1440}),
                         lines);
        printf("%dx%d field %u: luma %.1f dB, chroma %.1f dB\n", width, 2 * lines, ours.f + 1,
               psnr_db(&ours, &theirs, 1), psnr_db(&ours, &theirs, 0));
        ck_assert_double_ge(psnr_db(&ours, &theirs, 1), 35);
        ck_assert_double_ge(psnr_db(&ours, &theirs, 0), 35);
    }
    sws_freeContext(context);
    ll_board_free(r.board);
    free(picture);
}
