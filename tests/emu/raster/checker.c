/* A plain model of the TI parts' pins, worked out clock by clock from the tables of BT.656 and the
 * figures of the manuals. It shares no code with the library, counts words from the first Cb as the
 * manuals do, and finds its place in the raster from the stream alone. */
#include "tests/emu/board/fixture.h"

#include <string.h>

typedef struct line_range {
    int first, last;
    uint8_t sav, eav;
} line_range;

/* BT.656, tables 1 and 3. */
static const line_range lines_625[] = {{1, 22, 0xAB, 0xB6},    {23, 310, 0x80, 0x9D},
                                       {311, 312, 0xAB, 0xB6}, {313, 335, 0xEC, 0xF1},
                                       {336, 623, 0xC7, 0xDA}, {624, 625, 0xEC, 0xF1}};
static const line_range lines_525[] = {{1, 3, 0xEC, 0xF1},     {4, 19, 0xAB, 0xB6},
                                       {20, 263, 0x80, 0x9D},  {264, 265, 0xAB, 0xB6},
                                       {266, 282, 0xEC, 0xF1}, {283, 525, 0xC7, 0xDA}};
static const line_range lines_525_old[] = {{1, 3, 0xEC, 0xF1},     {4, 9, 0xAB, 0xB6},
                                           {10, 263, 0x80, 0x9D},  {264, 265, 0xAB, 0xB6},
                                           {266, 272, 0xEC, 0xF1}, {273, 525, 0xC7, 0xDA}};

typedef struct setting {
    const char *chip;
    ll_standard standard;
    int hsync_words; /* Nhbhs: SLES209E p.45, SLES087 p.2-28, SLES163A p.34 */
    bool is_revision_3, is_discrete, is_avid_quiet;
    int start_pixels, stop_pixels, hsync_steps, vblk_start, vblk_stop;
} setting;

static const setting settings[] = {
    {"tvp5150am1", LL_PAL, 32},
    {"tvp5150am1", LL_NTSC, 28},
    {"tvp5150am1", LL_SECAM, 32},
    {"tvp5150am1", LL_PAL_M, 28},
    {"tvp5150am1", LL_PAL_NC, 32},
    {"tvp5150am1", LL_NTSC_443, 28},
    {"tvp5150am1", LL_NTSC, 28, .is_revision_3 = true},
    {"tvp5150am1", LL_PAL, 32, .is_revision_3 = true, .hsync_steps = 128},
    {"tvp5150am1", LL_PAL, 32, .is_discrete = true, .hsync_steps = -127},
    {"tvp5150am1", LL_NTSC, 28, .start_pixels = 8, .stop_pixels = -8, .hsync_steps = -10},
    {"tvp5150am1", LL_PAL, 32, .start_pixels = -200, .stop_pixels = -300, .vblk_stop = 100},
    {"tvp5150am1", LL_PAL, 32, .start_pixels = 300, .stop_pixels = 100, .vblk_start = -128},
    {"tvp5150am1", LL_NTSC, 28, .stop_pixels = -1, .vblk_start = 3, .vblk_stop = -4},
    {"tvp5150am1", LL_NTSC, 28, .is_avid_quiet = true, .vblk_start = -5, .vblk_stop = 7},
    {"tvp5150a", LL_NTSC, 16},
    {"tvp5150a", LL_PAL, 20, .is_avid_quiet = true},
    {"tvp5150a", LL_SECAM, 40},
    {"tvp5031", LL_NTSC, 16},
    {"tvp5031", LL_PAL, 20, .is_discrete = true},
    {"tvp5154", LL_NTSC, 16, .is_revision_3 = true},
    {"tvp5154", LL_PAL, 20, .start_pixels = 16, .stop_pixels = -16},
    {"tvp5154a", LL_SECAM, 40},
};

enum { Y = 81, CB = 90, CR = 240, ACTIVE_WORDS = 1440 };

typedef struct model {
    const setting *set;
    int lines, words;
    int sync_words; /* from 0H to the first Cb: BT.601 */
    const line_range *table;
} model;

static int wrapped(int value, int period) {
    return (value % period + period) % period;
}

static const line_range *range_of(const model *m, int line) {
    const line_range *range = m->table;
    while (wrapped(line - 1, m->lines) + 1 > range->last) {
        range++;
    }
    return range;
}

/* SLES209E figure 3-5 gives times as line numbers with fractions. */
static bool is_during(const model *m, double time, double from, double to) {
    for (int frame = -1; frame <= 1; frame++) {
        if (time + frame * m->lines >= from && time + frame * m->lines < to) {
            return true;
        }
    }
    return false;
}

static bool is_vblk(const model *m, double time) {
    const double start = m->set->vblk_start;
    const double stop = m->set->vblk_stop;
    return m->lines == 525 ? is_during(m, time, 1 + start, 21 + stop) ||
                                 is_during(m, time, 264.5 + start, 283.5 + stop)
                           : is_during(m, time, 624.5 + start, 625 + 22.5 + stop) ||
                                 is_during(m, time, 312 + start, 335 + stop);
}

/* `t` counts words from the first Cb of line 1. */
static uint8_t wanted_byte(const model *m, int t) {
    const int from_sav = t - (2 * m->set->start_pixels - 4) + m->words;
    const int from_eav = t - (ACTIVE_WORDS + 2 * m->set->stop_pixels) + 2 * m->words;
    if (!m->set->is_discrete && from_sav % m->words < 4) {
        return (uint8_t[]){0xFF, 0, 0, range_of(m, from_sav / m->words)->sav}[from_sav % m->words];
    }
    if (!m->set->is_discrete && from_eav % m->words < 4) {
        return (uint8_t[]){0xFF, 0, 0, range_of(m, from_eav / m->words)->eav}[from_eav % m->words];
    }
    /* BT.656-3 opens lines that the source leaves black. */
    const model source = {.lines = m->lines, .table = m->lines == 525 ? lines_525 : lines_625};
    const bool has_picture = (range_of(&source, t / m->words + 1)->sav & 0x20) == 0;
    if (t % m->words < ACTIVE_WORDS && has_picture) {
        return (uint8_t[]){CB, Y, CR, Y}[t % 4];
    }
    return t % 2 == 0 ? 0x80 : 0x10;
}

static bool wanted_avid(const model *m, int t) {
    const int rise = 2 * m->set->start_pixels - (m->set->is_discrete ? 0 : 4);
    const int since = t - rise + m->words;
    const int line = since / m->words;
    const bool is_quiet = m->set->is_avid_quiet && (is_vblk(m, line) || is_vblk(m, line + 0.5));
    return !is_quiet && since % m->words < ACTIVE_WORDS + 2 * m->set->stop_pixels - rise;
}

static ll_pins wanted_pins(const model *m, int t) {
    const double time = 1 + (double)(t + m->sync_words) / m->words;
    const int hsync_rise = ACTIVE_WORDS + m->set->hsync_words + 8 * m->set->hsync_steps;
    const bool is_525 = m->lines == 525;
    const bool vsync = is_525 ? is_during(m, time, 4.5, 10.5) || is_during(m, time, 267, 273)
                              : is_during(m, time, 1.5, 7.5) || is_during(m, time, 314, 320);
    const bool fid = is_525 ? is_during(m, time, 10.5, 273) : is_during(m, time, 7.5, 320);
    const ll_pins controls = (wrapped(t - hsync_rise, m->words) < 128 ? LL_PIN_HSYNC : 0) |
                             (vsync ? LL_PIN_VSYNC : 0) | (fid ? LL_PIN_FID : 0) |
                             (wanted_avid(m, t) ? LL_PIN_AVID : 0) |
                             (is_vblk(m, time) ? LL_PIN_INTREQ : 0);
    /* Data changes as the clock falls: SLES209E figure 4-1. */
    return wanted_byte(m, t) | controls | LL_SECOND_HALF(controls | LL_PIN_CLK);
}

/* Runs to just after the SAV that opens the picture of field 1; returns that word's time. */
static int find_place(const model *m, fixture r) {
    uint32_t recent = 0;
    uint8_t last_sav = 0;
    for (int clock = 0; clock < 2 * m->lines * m->words; clock++) {
        recent = recent << 8 | LL_DATA(ll_tick(r.chip, LL_PINS_IDLE));
        if (recent == 0xFF000080 && last_sav == 0xAB) {
            const line_range *first_active = m->table + (m->lines == 525 ? 2 : 1);
            return (first_active->first - 1) * m->words + 2 * m->set->start_pixels;
        }
        last_sav = (recent & 0xFFFFFF10) == 0xFF000000 ? (uint8_t)recent : last_sav;
    }
    ck_abort_msg("no field begins");
    return 0;
}

static void program(const setting *set, fixture r) {
    const uint8_t writes[][2] = {
        {0x7F, 0x00},
        {0x03, 0xAF},
        {0x04, 0xC0},
        {0x0F, 0x02},
        {0x11, (uint8_t)((unsigned)set->start_pixels >> 2)},
        {0x12, (uint8_t)(((unsigned)set->start_pixels & 3) | (set->is_avid_quiet ? 4 : 0))},
        {0x13, (uint8_t)((unsigned)set->stop_pixels >> 2)},
        {0x14, (uint8_t)((unsigned)set->stop_pixels & 3)},
        {0x16, (uint8_t)(128 - set->hsync_steps)},
        {0x18, (uint8_t)set->vblk_start},
        {0x19, (uint8_t)set->vblk_stop},
        {0x30, set->is_revision_3},
    };
    for (size_t i = 0; i < sizeof writes / sizeof writes[0]; i++) {
        fixture_write(r, writes[i][0], writes[i][1]);
    }
}

TEST_EACH(every_clock_of_a_frame_is_where_the_tables_put_it, sizeof settings / sizeof settings[0]) {
    const setting *set = &settings[_i];
    const bool is_625 =
        set->standard == LL_PAL || set->standard == LL_SECAM || set->standard == LL_PAL_NC;
    const model m =
        is_625 ? (model){set, 625, 1728, 264, lines_625}
               : (model){set, 525, 1716, 244, set->is_revision_3 ? lines_525_old : lines_525};
    const fixture r = fixture_new(
        set->chip,
        &(ll_signal){.standard = set->standard, .pattern = LL_PATTERN_FLAT, .colour = {Y, CB, CR}});
    program(set, r);
    fixture_lock(r);
    int t = find_place(&m, r);
    const uint64_t found_clock = ll_board_clock(r.board);
    if (set->is_discrete) {
        fixture_write(r, 0x0D, 0x40);
        t += (int)(ll_board_clock(r.board) - found_clock);
    }
    const ll_pins controls =
        LL_PIN_HSYNC | LL_PIN_VSYNC | LL_PIN_FID | LL_PIN_AVID | LL_PIN_INTREQ | LL_PIN_CLK;
    const ll_pins seen =
        0xFF | controls | LL_SECOND_HALF(controls) | LL_FLOATS(controls) | LL_DATA_FLOATS;
    for (int clock = 0; clock < m.lines * m.words; clock++, t = (t + 1) % (m.lines * m.words)) {
        const ll_pins got = ll_tick(r.chip, LL_PINS_IDLE) & seen;
        if (got != wanted_pins(&m, t)) {
            ck_abort_msg("line %d word %d: wanted pins %llX, got %llX", t / m.words + 1,
                         t % m.words, (unsigned long long)wanted_pins(&m, t),
                         (unsigned long long)got);
        }
    }
    ll_board_free(r.board);
}
END_TEST
