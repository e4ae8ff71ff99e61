/* Properties of the verdict, on streams from every chip: damage to codes or timing never passes, a
 * sound stream never fails, and a cause is named only if it is the one. */
#include "frontend/base/memory.h"
#include "tests/support/test.h"

#include <cjson/cJSON.h>
#include <linelock/linelock.h>
#include <linelock/registers.h>
#include <linelock/stream.h>
#include <linelock/tools.h>
#include <stdio.h>
#include <string.h>

enum { FRAMES = 3, ROUNDS = 3, CHIPS_MAX = 12 };

typedef struct recording {
    const char *chip;
    uint8_t *bytes;
    size_t line_bytes, frame_lines, count;
    size_t sav; /* in a line */
} recording;

static void send_writes(ll_board *board, ll_chip *chip, const char *writes) {
    for (char *at = (char *)writes; *at;) {
        const uint8_t subaddress = (uint8_t)strtoul(at, &at, 16);
        uint8_t data[4];
        size_t count = 0;
        while (*at == '=' || *at == ',') {
            data[count++] = (uint8_t)strtoul(at + 1, &at, 16);
        }
        ck_assert_int_eq(ll_i2c_write(board, ll_chip_address(chip), subaddress, data, count),
                         LL_OK);
        ll_board_run(board, 1000000);
    }
}

/* Whole frames from an EAV, once the chip has locked. */
static recording record(const ll_model *model, ll_standard standard) {
    const ll_model_info *info = ll_model_describe(model);
    recording made = {info->name, NULL, ll_standard_line_clocks(standard),
                      ll_standard_lines(standard)};
    made.count = FRAMES * made.frame_lines * made.line_bytes;
    made.sav = made.line_bytes - 1444;
    made.bytes = io_alloc(made.count + made.line_bytes, 1);
    ll_board *board = ll_board_new();
    ll_chip *chip = ll_board_add(board, model, 0);
    ll_connect(chip, LL_ALL, LL_ALL,
               &(ll_signal){
                   .size = sizeof(ll_signal), .standard = standard, .pattern = LL_PATTERN_MOVING});
    ll_board_run(board, 1000000);
    send_writes(board, chip, info->quick_start);
    ll_board_run(board, 20000000);
    ll_run(chip, made.bytes, made.count + made.line_bytes);
    ll_board_free(board);
    size_t eav = 0;
    while (memcmp(made.bytes + eav, "\xFF\0\0", 3) != 0 || !(made.bytes[eav + 3] & 0x10)) {
        ck_assert_uint_lt(++eav, made.line_bytes);
    }
    memmove(made.bytes, made.bytes + eav, made.count);
    return made;
}

static char *report;

static int inspect(const void *bytes, size_t count, size_t zeros, const char *flags) {
    FILE *file = fopen("capture.656", "wb");
    ck_assert(file && fseek(file, (long)zeros, SEEK_SET) == 0);
    ck_assert_uint_eq(fwrite(bytes, 1, count, file), count);
    fclose(file);
    char *line = io_format("capture.656 --limit 3 %s", flags);
    ll_rig_free_text(report);
    const int status = ll_rig_inspect(line, &report, NULL, 0);
    free(line);
    return status;
}

/* ---- Damage ---- */

typedef enum damage {
    FLIP_CODE_BIT,
    ERASE_SAV,
    ERASE_EAV,
    ERASE_BOTH,
    WRONG_F,
    WRONG_V,
    WRONG_H,
    LOSE_BYTE,
    LOSE_PIXELS,
    GAIN_PIXELS,
    LOSE_BLANKING,
    GAIN_BLANKING,
    SWAP_BLANKING,
    LOSE_LINE,
    DOUBLE_LINE,
    LOSE_LINES,
    ZERO_PICTURE,
    FALSE_CODE,
    DAMAGE_KINDS,
} damage;

static void change_codes(uint8_t *line, size_t sav, uint8_t bits) {
    line[3] ^= bits;
    line[sav + 3] ^= bits;
}

/* Adds a line to the capture, damaged. `choice` varies how. */
static void add_damaged(io_buffer *out, const recording *in, const uint8_t *sound, damage kind,
                        size_t choice) {
    static const uint8_t blanking[] = {0x80, 0x10, 0x80, 0x10};
    uint8_t line[1728 + 4];
    size_t count = in->line_bytes;
    memcpy(line, sound, count);
    const size_t in_picture = in->sav + 8 + choice % 350 * 4;
    const size_t place = kind == LOSE_BLANKING || kind == GAIN_BLANKING ? 8 : in_picture;
    switch (kind) {
    case FLIP_CODE_BIT:
        line[(choice & 1 ? in->sav : 0) + choice / 2 % 4] ^= (uint8_t)(1U << choice / 8 % 8);
        break;
    case ERASE_SAV:
    case ERASE_EAV:
    case ERASE_BOTH:
        memcpy(line + (kind == ERASE_EAV ? 0 : in->sav), blanking, 4);
        memcpy(line + (kind == ERASE_SAV ? in->sav : 0), blanking, 4);
        break;
    case WRONG_F:
    case WRONG_V:
    case WRONG_H:
        change_codes(line, in->sav, kind == WRONG_F ? 0x47 : kind == WRONG_V ? 0x2B : 0x1D);
        break;
    case LOSE_BYTE:
    case LOSE_PIXELS:
    case LOSE_BLANKING:
        count -= kind == LOSE_BYTE ? 1 : 4;
        memmove(line + place, line + place + in->line_bytes - count, count - place);
        break;
    case GAIN_PIXELS:
    case GAIN_BLANKING:
        memmove(line + place + 4, line + place, count - place);
        count += 4;
        break;
    case SWAP_BLANKING:
        memmove(line + 4, line + 5, in->sav - 5);
        line[in->sav - 1] = 0x80;
        break;
    case LOSE_LINE:
    case LOSE_LINES:
        count = 0;
        break;
    case DOUBLE_LINE:
        io_buffer_add(out, line, count);
        break;
    case ZERO_PICTURE:
        memset(line + in->sav + 4, 0, 1440);
        break;
    default:
        memcpy(line + in_picture, line + in->sav, 4);
        break;
    }
    io_buffer_add(out, line, count);
}

/* Once in the middle frame, or there and in every frame, or on every line. */
static io_buffer damaged(const recording *in, damage kind, unsigned round, uint64_t *seed) {
    const size_t lines = in->count / in->line_bytes;
    const size_t first = in->frame_lines + test_random_below(seed, (uint32_t)in->frame_lines);
    const size_t choice = test_random_below(seed, 1 << 20);
    const size_t run = kind == LOSE_LINES ? 9 + choice % 100 : 1;
    const bool loses_lines = kind == LOSE_LINE || kind == LOSE_LINES;
    const size_t period = round == 0    ? lines
                          : round == 1  ? in->frame_lines
                          : loses_lines ? 2 * run
                                        : 1;
    io_buffer out = {0};
    for (size_t line = 0; line < lines; line++) {
        const uint8_t *sound = in->bytes + line * in->line_bytes;
        if ((line + lines * period - first) % period < run) {
            add_damaged(&out, in, sound, kind, choice);
        } else {
            io_buffer_add(&out, sound, in->line_bytes);
        }
    }
    return out;
}

/* What the chip's own settings or an unsteady source could also have caused. */
static bool may_be_quirk(const recording *in, damage kind, unsigned round) {
    const unsigned quirks = ll_dialect_quirks(ll_dialect_find(in->chip));
    if (kind == LOSE_BLANKING || kind == GAIN_BLANKING) {
        return quirks & LL_QUIRK_VARYING_LINES;
    }
    return kind == WRONG_V && round > 0 && (quirks & LL_QUIRK_MOVED_V);
}

static size_t random_zeros(uint64_t *seed) {
    return test_random_below(seed, 3) == 0
               ? 0
               : test_random_below(seed, 1U << (2 + test_random_below(seed, 18)));
}

TEST_EACH(no_damage_passes_and_no_sound_stream_fails, CHIPS_MAX) {
    const char *chosen = getenv("LINELOCK_SEED");
    uint64_t seed = (uint64_t)_i + 1 + (chosen ? CHIPS_MAX * strtoull(chosen, NULL, 10) : 0);
    ck_assert(!ll_model_at(CHIPS_MAX));
    if (!ll_model_at((size_t)_i)) {
        return;
    }
    const recording in =
        record(ll_model_at((size_t)_i), test_random_below(&seed, 2) ? LL_NTSC : LL_PAL);
    char *as_chip = io_format("--chip %s", in.chip);
    /* The VPX's windows begin on the same line of both fields, which BT.656 does not in 525 lines.
     */
    const bool is_standard = inspect(in.bytes, in.count, 0, "--bt656") == 0;
    ck_assert(is_standard || (in.frame_lines == 525 && strncmp(in.chip, "vpx", 3) == 0));
    for (damage kind = 0; kind < DAMAGE_KINDS; kind++) {
        const unsigned round = test_random_below(&seed, ROUNDS);
        const bool by_chip =
            !is_standard || (test_random_below(&seed, 2) && !may_be_quirk(&in, kind, round));
        const char *flags = by_chip ? as_chip : "--bt656";
        const size_t from = test_random_below(&seed, (uint32_t)in.count / FRAMES / 2),
                     zeros = random_zeros(&seed);
        const size_t part = 1 + 2 * in.line_bytes + test_random_below(&seed, 1U << (8 + kind % 14));
        ck_assert_msg(inspect(in.bytes + from, part, zeros, flags) == 0,
                      "%s, %zu bytes from %zu after %zu zeros:\n%s", flags, part, from, zeros,
                      report);
        io_buffer out = damaged(&in, kind, round, &seed);
        ck_assert_msg((by_chip && may_be_quirk(&in, kind, round)) ||
                          inspect(out.data + from, out.size - from, zeros, flags) == 1,
                      "%s, %s, damage %d in round %u, from %zu after %zu zeros:\n%s", in.chip,
                      flags, kind, round, from, zeros, report);
        io_buffer_free(&out);
    }
    free(as_chip);
    free(in.bytes);
}

/* ---- Causes ---- */

static void expect_cause(const uint8_t *bytes, size_t count, const char *cause, bool is_alone) {
    ck_assert_msg(inspect(bytes, count, 0, "--json") == 1, "%s: %s", cause, report);
    cJSON *json = cJSON_Parse(report);
    const cJSON *faults = cJSON_GetObjectItem(json, "faults");
    const char *text = cJSON_GetObjectItem(faults->child, "text")->valuestring;
    ck_assert_contains(text, cause);
    ck_assert_msg(cJSON_GetArraySize(faults) == 1 && (!is_alone || !strstr(text, "; or ")), "%s",
                  report);
    cJSON_Delete(json);
}

TEST(every_swap_of_two_wires_is_named) {
    const recording in = record(ll_model_at(0), LL_PAL);
    const size_t count = in.count / FRAMES + 4000;
    uint8_t *swapped = io_alloc(count, 1);
    uint64_t seed = 7;
    for (unsigned high = 1; high < 8; high++) {
        for (unsigned low = 0; low < high; low++) {
            const uint8_t *from = in.bytes + test_random_below(&seed, (uint32_t)count);
            for (size_t i = 0; i < count; i++) {
                swapped[i] = (uint8_t)(from[i] ^ ((from[i] >> low ^ from[i] >> high) & 1U) *
                                                     (1U << low | 1U << high));
            }
            char cause[40];
            snprintf(cause, sizeof cause, "D%u and D%u are swapped", low, high);
            expect_cause(swapped, count, cause, true);
            /* A few lines have few kinds of code, so other swaps may fit, or none may show. */
            if (inspect(swapped, 30000, 0, "") != 0) {
                expect_cause(swapped, 30000, cause, false);
            }
        }
    }
    free(swapped);
    free(in.bytes);
}

static const char *const causes[] = {
    "D3 is inverted",
    "the data bits are inverted",
    "reversed: D0 arrives as D7",
    "shifted round: D0 arrives as D4",
    "mixed up: D0 arrives as D1, D1 as D0, D5 as D6, D6 as D5",
    "D2 is stuck at 1",
    "D0 is stuck at 0 and data bit D6 is stuck at 0",
    "shifted down by 2",
    "swapped in 16-bit words",
    "reversed in 32-bit words",
    "D1, D6 are a byte late",
    "every byte comes 3 times",
    "but 1.481 times as fast (40.0 MHz)",
    "but 3.704 times as fast (100.0 MHz)",
    "2 stray bytes inside each timing code",
    "lacks one of its two 00h",
    "a stray 0Dh before each 0Ah",
    "1444 bytes, without EAV or blanking",
    "1448 bytes, without blanking",
};

/* What arrives for byte `i`, under each of those causes. */
static void arrive(int cause, const uint8_t *in, size_t i, io_buffer *out) {
    const unsigned byte = in[i], column = (unsigned)(i % 1728);
    unsigned reversed = 0;
    for (unsigned bit = 0; bit < 8; bit++) {
        reversed |= (byte >> bit & 1U) << (7 - bit);
    }
    const unsigned values[] = {byte ^ 8U,
                               ~byte,
                               reversed,
                               byte << 4 | byte >> 4,
                               (byte & 0x9CU) | (byte & 0x21U) << 1 | (byte & 0x42U) >> 1,
                               byte | 4U,
                               byte & 0xBEU,
                               byte >> 2,
                               in[i ^ 1],
                               in[i ^ 3],
                               (byte & 0xBDU) | (in[i - 1] & 0x42U)};
    const size_t copies[] = {3,
                             (i + 1) * 40 / 27 - i * 40 / 27,
                             (i + 1) * 100 / 27 - i * 100 / 27,
                             byte == 0xFF ? 3 : 1,
                             in[i - 1] != 0xFF,
                             1,
                             column >= 284,
                             column < 4 || column >= 284};
    const size_t others = IO_COUNT(values);
    if (strstr(causes[cause], "0Dh") && byte == '\n') {
        io_buffer_add(out, "\r", 1);
    }
    for (size_t k = (size_t)cause < others ? 1 : copies[(size_t)cause - others]; k > 0; k--) {
        io_buffer_add(out, &(uint8_t){(uint8_t)((size_t)cause < others ? values[cause] : byte)}, 1);
    }
}

TEST_EACH(a_cause_is_named_when_undoing_it_mends_the_stream, IO_COUNT(causes)) {
    const recording in = record(ll_model_at(0), LL_PAL);
    for (size_t at = 1001; at < in.count; at += 7 * 1728) {
        in.bytes[at] = in.bytes[at] == 0x10 ? 0x10 : '\n';
    }
    io_buffer out = {0};
    for (size_t i = 777; i < in.count / FRAMES + 20000; i++) {
        arrive(_i, in.bytes, i, &out);
    }
    /* Longer words differ from those of 32 bits only in the picture. */
    expect_cause((uint8_t *)out.data, out.size, causes[_i], !strstr(causes[_i], "32-bit"));
    io_buffer_free(&out);
    free(in.bytes);
}

TEST(what_no_repair_mends_is_only_described) {
    const recording in = record(ll_model_at(0), LL_PAL);
    for (size_t i = 0; i < in.count / 2; i++) {
        in.bytes[i] = in.bytes[2 * i];
    }
    ck_assert_int_eq(inspect(in.bytes, in.count / 2, 0, ""), 1);
    ck_assert_contains(report, "00h or FFh comes about every 43");
    ck_assert(!strstr(report, "discrete"));
    free(in.bytes);
}
