#include "tests/models/tvp5154/fixture.h"

#include <stdlib.h>
#include <string.h>

quad_picture *quad_picture_new(ll_standard standard) {
    quad_picture *picture = malloc(sizeof *picture);
    ck_assert_ptr_nonnull(picture);
    picture->rows = ll_standard_lines(standard) == 525 ? 486 : 576;
    memset(picture->y, 16, sizeof picture->y);
    memset(picture->cb, 128, sizeof picture->cb);
    memset(picture->cr, 128, sizeof picture->cr);
    return picture;
}

static bool give_picture(void *user, uint64_t frame, ll_picture *out) {
    (void)frame;
    const quad_picture *in = user;
    *out = (ll_picture){sizeof *out, in->rows, in->y[0], in->cb[0], in->cr[0], 720, 360};
    return true;
}

fixture quad_new(ll_standard standard, quad_picture *picture) {
    const fixture r = fixture_new(
        "tvp5154",
        &(ll_signal){.standard = standard, .picture = give_picture, .picture_user = picture});
    fixture_write(r, 0x7F, 0x00);
    fixture_write(r, 0x04, 0x00); /* lets autoswitch find every standard */
    fixture_lock(r);
    fixture_write(r, 0x03, 0x0D);
    return r;
}

ll_scaler_setup quad_set_up(fixture r, unsigned channel, ll_scaler_request request) {
    ll_scaler_setup setup = {.size = sizeof setup};
    request.size = sizeof request;
    ck_assert_msg(ll_scaler_calculate(ll_chip_model(r.chip), &request, &setup) == LL_OK, "%s",
                  setup.refusal);
    for (size_t i = 0; i < setup.write_count; i++) {
        const ll_scaler_write *write = &setup.writes[i];
        ck_assert_int_eq(
            ll_write_register(r.chip, channel, write->space, write->address, write->value), LL_OK);
    }
    return setup;
}

/* BT.656 table 1: where F changes. */
static unsigned next_field_line(const ll_status *status) {
    static const unsigned lines[2][2] = {{313, 1}, {266, 4}};
    return lines[ll_standard_lines(status->standard) == 525][status->place.field - 1];
}

void quad_run_to_field(fixture r) {
    const ll_status status = fixture_status(r);
    fixture_run_to(r, next_field_line(&status), 0);
}

static void take_line(quad_field *field, const uint8_t *sav, const uint8_t *eav) {
    const size_t bytes = (size_t)(eav - sav) - 4;
    if (bytes > sizeof field->bytes[0] || field->lines == QUAD_FIELD_LINES ||
        (field->lines != 0 && bytes != 2 * field->width) || (sav[3] ^ eav[3]) >> 7 != 0) {
        ck_abort_msg("active line %u, of %zu bytes, does not fit its field", field->lines, bytes);
    }
    field->width = (unsigned)bytes / 2;
    field->is_marked_scaled = sav[3] >> 7 == 0;
    memcpy(field->bytes[field->lines++], sav + 4, bytes);
}

void quad_receive(fixture r, quad_field *field) {
    static uint8_t stream[313 * 1728];
    const ll_status status = fixture_status(r);
    const unsigned frame_lines = ll_standard_lines(status.standard);
    const size_t clocks = (next_field_line(&status) + frame_lines - status.place.line) %
                          frame_lines * status.line_clocks;
    ck_assert_uint_eq(status.place.line_clock, 0);
    ll_run(r.chip, stream, clocks);
    field->f = status.place.field - 1U;
    field->codes = field->lines = field->width = 0;
    const uint8_t *end = stream + clocks - 3;
    const uint8_t *sav = NULL;
    for (const uint8_t *at = stream; (at = memchr(at, 0xFF, (size_t)(end - at))); at++) {
        if (at[1] != 0 || at[2] != 0) {
            continue;
        }
        field->codes++;
        if ((at[3] & 0x10) != 0 && sav) {
            take_line(field, sav, at);
        }
        sav = (at[3] & 0x30) == 0 ? at : NULL;
    }
}
