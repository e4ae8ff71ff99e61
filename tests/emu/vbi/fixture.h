/* What the VBI tests and benchmarks share: the services, their lines, and a VDP to slice them. */
#ifndef TESTS_EMU_VBI_FIXTURE_H
#define TESTS_EMU_VBI_FIXTURE_H

#include "emu/vbi/waveform.h"
#include "frontend/base/number.h"
#include "frontend/platform/input.h"
#include "models/tvp515x/vdp/internal.h"

#include <string.h>

enum { FIXTURE_ADDRESS = 0x5C, FIXTURE_FORMATS = VDP_FORMAT_CUSTOM };

typedef enum fixture_table { FIXTURE_CURRENT_TABLE, FIXTURE_OLDER_TABLE } fixture_table;

/* Fills a configuration RAM from the set-up blocks that the vectors use. */
static inline void fixture_read_table(fixture_table table, uint8_t cram[LL_VDP_CRAM_BYTES]) {
    io_error error;
    char *text = io_read_text(LINELOCK_SOURCE "/vectors/vdp/setup.json", NULL, &error);
    const char *row = text;
    for (unsigned i = 0; row && i < (table + 1U) * FIXTURE_FORMATS; i++) {
        row = strstr(row, "C3=");
        for (unsigned byte = 0; row && byte < VDP_SLOT_BYTES; byte++) {
            row += 3;
            cram[vdp_slot_address(i % FIXTURE_FORMATS) + byte] =
                (uint8_t)(16 * io_hex_digit(row[0]) + io_hex_digit(row[1]));
        }
    }
    if (!row) {
        abort();
    }
    free(text);
}

static inline const ll_raster *fixture_raster(unsigned format) {
    return ll_vdp_formats[format].frame_lines == 525 ? &ll_raster_525 : &ll_raster_625;
}

/* What the VDP tells the slicer for a format. */
static inline ll_slicer_setup fixture_setup(fixture_table table, unsigned format) {
    ll_vdp vdp = {0};
    vdp_slot slot = {0};
    fixture_read_table(table, vdp.cram);
    ll_vdp_cram_slot(&vdp, format, fixture_raster(format), &slot);
    return slot.setup;
}

/* A payload of random bits, the same for the same `number`. */
static inline ll_vbi_line fixture_payload(ll_service service, unsigned frame_lines,
                                          uint64_t number) {
    ll_vbi_line data = {sizeof data, service, ll_service_bytes(service, frame_lines)};
    const ll_payload_format *payload = &ll_service_format(service, frame_lines)->payload;
    for (unsigned bit = 0; bit < payload->bits; bit++) {
        const unsigned position = ll_packed_position(payload->packing, bit);
        data.data[position / 8] |=
            (uint8_t)((ll_random(number, bit / 64) >> bit % 64 & 1) << position % 8);
    }
    return data;
}

static inline ll_vbi_line fixture_format_payload(unsigned format, uint64_t number) {
    return fixture_payload(ll_vdp_formats[format].service, ll_vdp_formats[format].frame_lines,
                           number);
}

static inline void fixture_draw(const ll_vbi_line *data, const ll_raster *raster,
                                uint8_t samples[LL_LINE_CLOCKS_MAX]) {
    memset(samples, LL_LEVEL_BLANKING, LL_LINE_CLOCKS_MAX);
    memset(samples + raster->sync_clock, 4, ll_raster_pulse_clocks(raster, 100, 0));
    ll_vbi_draw(data, raster, false, samples);
}

static inline bool fixture_slices(const ll_slicer_setup *setup, const uint8_t *samples,
                                  const ll_vbi_line *sent) {
    ll_sliced sliced;
    return ll_slice(setup, samples, &sliced) && sliced.count == sent->count &&
           memcmp(sliced.data, sent->data, sent->count) == 0;
}

/* ---- A whole chip ---- */

static inline void fixture_write(ll_board *board, unsigned address, unsigned value) {
    ll_i2c_write(board, FIXTURE_ADDRESS, (uint8_t)address, &(uint8_t){(uint8_t)value}, 1);
}

static inline uint8_t fixture_read(ll_board *board, unsigned address) {
    uint8_t value = 0;
    ll_i2c_read(board, FIXTURE_ADDRESS, (uint8_t)address, &value, 1);
    return value;
}

/* The line mode register of a frame line (SLES209E p.72, and 3 ahead on 625 lines). */
static inline unsigned fixture_mode_address(unsigned frame_lines, unsigned line) {
    const bool second = line > frame_lines / 2;
    const unsigned count =
        frame_lines == 525 ? (second ? line - 263 : line) : (second ? line - 310 : line + 3);
    return 0xD0 + 2 * (count - 6) + second;
}

/* A locked TVP5150AM1 that sends BT.656, with its RAM loaded and every line mode off. */
static inline ll_chip *fixture_start(const ll_signal *signal, fixture_table table) {
    ll_board *board = ll_board_new();
    ll_chip *chip = ll_board_add(board, ll_model_find("tvp5150am1"), FIXTURE_ADDRESS);
    ll_connect(chip, LL_ALL, LL_ALL, signal);
    uint8_t bytes[LL_VDP_CRAM_BYTES];
    memset(bytes, 0xFF, sizeof bytes);
    ll_i2c_write(board, FIXTURE_ADDRESS, 0xD0, bytes, 45);
    fixture_write(board, 0x03, 0x09);
    fixture_write(board, 0xC4, 0x00);
    fixture_read_table(table, bytes);
    ll_i2c_write(board, FIXTURE_ADDRESS, 0xC3, bytes, sizeof bytes);
    ll_board_run(board, UINT64_C(8) * 625 * 1728);
    return chip;
}

static inline uint64_t fixture_frame_clocks(ll_standard standard) {
    return (uint64_t)ll_standard_lines(standard) * ll_standard_line_clocks(standard);
}

#endif
