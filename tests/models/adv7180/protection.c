/* Macrovision in status 2 (table 19), and its interrupt (p.96). Which stripe is which type is the
 * assumption macrovision-bits. */
#include "tests/emu/board/fixture.h"

static const struct {
    ll_preset preset;
    uint8_t selection; /* in 40h of the sub map */
    uint8_t status;
    bool interrupts;
} cases[] = {
    {LL_PRESET_NONE, 0xF0, 0x00, false},           {LL_PRESET_COPY_PROTECTED, 0xD0, 0x0C, true},
    {LL_PRESET_COPY_PROTECTED, 0xE0, 0x0C, false}, {LL_PRESET_COLOUR_STRIPE_2, 0xE0, 0x0D, true},
    {LL_PRESET_COLOUR_STRIPE_4, 0xF0, 0x0F, true},
};

TEST_EACH(protection_shows_and_the_selected_kind_interrupts, sizeof cases / sizeof cases[0]) {
    const fixture r = fixture_new(
        "adv7180",
        &(ll_signal){.standard = LL_NTSC, .path = LL_SIGNAL_ENCODED, .preset = cases[_i].preset});
    fixture_write(r, 0x0E, 0x20);
    fixture_write(r, 0x40, cases[_i].selection);
    fixture_write(r, 0x44, 0x40);
    fixture_lock(r);
    ck_assert_uint_eq(ll_peek(r.chip, 1, 0x12) & 0x0FU, cases[_i].status);
    ck_assert_int_eq(fixture_status(r).interrupt, cases[_i].interrupts);
    ll_board_free(r.board);
}
END_TEST
