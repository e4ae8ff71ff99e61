/* Against libzvbi, which shares no code with us. */
#include "tests/emu/vbi/zvbi.h"

#include "frontend/formats/vbi/source.h"
#include "tests/emu/vbi/noise.h"
#include "tests/support/test.h"

#include <stdio.h>

enum { SERVICES = LL_COUNT(zvbi_services), SIMULATED = SERVICES - 1, FRAMES = 8 };

typedef struct exchange {
    const zvbi_service *service;
    vbi_raw_decoder decoder;
    zvbi_image image;
    ll_vbi_line sent[FRAMES];
} exchange;

static ll_chip *begin(exchange *x, int index, int offset, int samples, ll_vbi_fn *send,
                      fixture_table table) {
    x->service = &zvbi_services[index];
    ck_assert(zvbi_open(&x->decoder, x->service, offset, samples));
    for (uint64_t frame = 0; frame < FRAMES; frame++) {
        x->sent[frame] = fixture_format_payload(x->service->format, frame);
    }
    const ll_signal signal = {sizeof signal, x->decoder.scanning == 525 ? LL_NTSC : LL_PAL,
                              .vbi = send, .vbi_user = x};
    return fixture_start(&signal, table);
}

static uint64_t frame_clocks(const exchange *x) {
    return fixture_frame_clocks(x->decoder.scanning == 525 ? LL_NTSC : LL_PAL);
}

static ll_status status_of(const ll_chip *chip) {
    ll_status status = {sizeof status};
    ck_assert_int_eq(ll_channel_status(chip, 1, &status), LL_OK);
    return status;
}

static void run_to_line(ll_chip *chip, unsigned line) {
    do {
        const ll_status status = status_of(chip);
        ll_board_run(ll_chip_board(chip), status.line_clocks - status.place.line_clock);
    } while (status_of(chip).place.line != line);
}

static bool send_simulated(void *user, uint64_t frame, unsigned line, ll_vbi_line *data) {
    exchange *x = user;
    if (line != x->service->line) {
        return false;
    }
    ck_assert(zvbi_simulate(&x->decoder, x->service, &x->sent[frame % FRAMES], &x->image));
    data->service = LL_SERVICE_RAW;
    data->samples = (ll_vbi_samples){x->image.lines, ZVBI_SAMPLES, LL_CLOCK_HZ, 8000, 60, 200};
    return true;
}

TEST_EACH(its_waveforms_come_out_of_our_fifo, 2 * SIMULATED) {
    exchange x = {0};
    ll_chip *chip =
        begin(&x, _i / 2, ZVBI_OFFSET, ZVBI_SAMPLES, send_simulated, (fixture_table)(_i % 2));
    ll_board *board = ll_chip_board(chip);
    const unsigned format = x.service->format;
    run_to_line(chip, 100);
    fixture_write(board, fixture_mode_address(fixture_raster(format)->lines, x.service->line),
                  0x40 | format);
    for (unsigned i = 0; i < FRAMES; i++) {
        run_to_line(chip, 30);
        const ll_vbi_line *sent = &x.sent[status_of(chip).signal_frame % FRAMES];
        const size_t header = vdp_is_teletext(format) ? 9 : 8;
        const size_t count = (size_t)2 * fixture_read(board, 0xC7);
        ck_assert_uint_eq(count, (header + sent->count + 4) / 4 * 4);
        uint8_t packet[LL_VDP_PACKET_BYTES_MAX];
        ll_i2c_read(board, FIXTURE_ADDRESS, 0xB0, packet, count);
        ck_assert_bytes_eq(packet + header, sent->data, sent->count);
    }
    ll_board_free(board);
    vbi_raw_decoder_destroy(&x.decoder);
}

static bool send_ours(void *user, uint64_t frame, unsigned line, ll_vbi_line *data) {
    const exchange *x = user;
    *data = x->sent[frame % FRAMES];
    return line == x->service->line;
}

TEST_EACH(it_decodes_our_raw_vbi_output, SERVICES) {
    exchange x = {0};
    const ll_raster *raster = fixture_raster(zvbi_services[_i].format);
    ll_chip *chip = begin(&x, _i, raster->active_clock - raster->sync_clock, LL_ACTIVE_CLOCKS,
                          send_ours, FIXTURE_CURRENT_TABLE);
    ll_board *board = ll_chip_board(chip);
    fixture_write(board, 0x07, 0x70); /* raw samples during VBLK, as Linux sets it */
    fixture_write(board, 0x19, 0x04); /* which then ends later */
    ll_board_run(board, frame_clocks(&x));
    for (unsigned i = 0; i < FRAMES; i++) {
        uint8_t line[LL_LINE_CLOCKS_MAX];
        run_to_line(chip, x.service->line);
        const ll_vbi_line *sent = &x.sent[status_of(chip).signal_frame % FRAMES];
        ll_run(chip, line, raster->line_clocks);
        memcpy(x.image.lines, line + raster->active_clock, LL_ACTIVE_CLOCKS);
        ck_assert_msg(zvbi_slices(&x.decoder, &x.image, sent), "%s, frame %u", x.service->name, i);
    }
    ll_board_free(board);
    vbi_raw_decoder_destroy(&x.decoder);
}

/* Prints the table of docs/vbi.md. */
TEST_EACH(in_noise_we_lose_no_more_lines, SIMULATED) {
    enum { LINES = 500 };
    static const int noise_mv[] = {0, 40, 60, 80, 100, 150, 200};
    const zvbi_service *service = &zvbi_services[_i];
    const ll_slicer_setup setup = fixture_setup(FIXTURE_CURRENT_TABLE, service->format);
    vbi_raw_decoder decoders[LL_COUNT(noise_mv)];
    unsigned lost[LL_COUNT(noise_mv)][2] = {{0}};
    for (size_t level = 0; level < LL_COUNT(noise_mv); level++) {
        ck_assert(zvbi_open(&decoders[level], service, ZVBI_OFFSET, ZVBI_SAMPLES));
    }
    for (uint64_t n = 0; n < LINES; n++) {
        const ll_vbi_line sent = fixture_format_payload(service->format, n);
        zvbi_image clean;
        ck_assert(zvbi_simulate(&decoders[0], service, &sent, &clean));
        for (size_t level = 0; level < LL_COUNT(noise_mv); level++) {
            zvbi_image noisy = clean;
            uint8_t samples[LL_LINE_CLOCKS_MAX];
            add_noise(noisy.lines, ZVBI_SAMPLES, noise_mv[level], 3, n);
            zvbi_to_line(&noisy, fixture_raster(service->format), samples);
            lost[level][0] += !fixture_slices(&setup, samples, &sent);
            lost[level][1] += !zvbi_slices(&decoders[level], &noisy, &sent);
        }
    }
    printf("| %s |", service->name);
    for (size_t level = 0; level < LL_COUNT(noise_mv); level++) {
        printf(" %u / %u |", lost[level][0], lost[level][1]);
        vbi_raw_decoder_destroy(&decoders[level]);
    }
    printf("\n");
    fflush(stdout);
    ck_assert_uint_eq(lost[0][0] + lost[0][1], 0);
    for (size_t level = 0; level < LL_COUNT(noise_mv); level++) {
        ck_assert_uint_le(lost[level][0], lost[level][1]);
    }
}

TEST(it_agrees_on_hamming_codes_and_vps_labels) {
    for (unsigned byte = 0; byte < 256; byte++) {
        ck_assert_int_eq(ll_hamming_decode((uint8_t)byte), ll_max(vbi_unham8(byte), -1));
    }
    const ll_vps_label label = {0xD95, 12, 31, 20, 15, 2, 0x47};
    uint8_t payload[13];
    ll_vps_encode(&label, payload);
    vbi_program_id id;
    ck_assert(vbi_decode_vps_pdc(&id, payload));
    ck_assert(id.cni == 0xD95 && id.pil == VBI_PIL(12, 31, 20, 15));
    ck_assert(id.pcs_audio == VBI_PCS_AUDIO_STEREO && id.pty == 0x47);
}

/* ---- Plain words, as a television would show them ---- */

static void ignore_event(vbi_event *event, void *user) {
    (void)event;
    (void)user;
}

static vbi_decoder *watch(const char *entry, ll_standard standard, unsigned id, unsigned frames) {
    cJSON *json = cJSON_Parse(entry);
    const cJSON *fault = NULL;
    io_error error;
    vbi_source *source = vbi_source_read(json, standard, ".", &fault, &error);
    ck_assert_msg(source, "%s", error.message);
    ll_signal signal = {sizeof signal};
    vbi_source_attach(source, &signal);
    vbi_decoder *decoder = vbi_decoder_new();
    vbi_event_handler_register(decoder, VBI_EVENT_TTX_PAGE | VBI_EVENT_CAPTION, ignore_event, NULL);
    for (unsigned frame = 0; frame < frames; frame++) {
        vbi_sliced sliced[64];
        int count = 0;
        for (unsigned line = 1; line <= ll_standard_lines(standard); line++) {
            ll_vbi_line data = {sizeof data};
            if (signal.vbi(signal.vbi_user, frame, line, &data)) {
                sliced[count] = (vbi_sliced){id, line};
                memcpy(sliced[count++].data, data.data, data.count);
            }
        }
        vbi_decode(decoder, sliced, count, 1 + frame * 0.035);
    }
    vbi_source_free(source);
    cJSON_Delete(json);
    return decoder;
}

static void expect_on_page(vbi_page *page, int row, const char *text) {
    char shown[200] = "";
    vbi_print_page_region(page, shown, sizeof shown - 1, "UTF-8", true, false, 0, row,
                          page->columns, 1);
    ck_assert_contains(shown, text);
}

TEST(it_shows_our_teletext_page) {
    vbi_decoder *decoder =
        watch("{\"service\": \"teletext-b\", \"page\": 842, \"text\": [\"News\", \"a\\nOnly £5\"]}",
              LL_PAL, VBI_SLICED_TELETEXT_B, 1);
    vbi_page page;
    ck_assert(vbi_fetch_vt_page(decoder, &page, 0x842, VBI_ANY_SUBNO, VBI_WST_LEVEL_1, 25, false));
    expect_on_page(&page, 0, "linelock 842");
    expect_on_page(&page, 1, "News");
    expect_on_page(&page, 3, "Only £5");
    vbi_unref_page(&page);
    vbi_decoder_delete(decoder);
}

TEST(it_shows_our_caption) {
    vbi_decoder *decoder =
        watch("{\"service\": \"cc\", \"text\": \"A caption that is too long for one row, olé ♪\"}",
              LL_NTSC, VBI_SLICED_CAPTION_525, 50);
    vbi_page page;
    ck_assert(vbi_fetch_cc_page(decoder, &page, 1, true));
    expect_on_page(&page, 13, "A caption that is too long for");
    expect_on_page(&page, 14, "one row, olé ♪");
    vbi_unref_page(&page);
    vbi_decoder_delete(decoder);
}
