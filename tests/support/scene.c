#include "tests/support/scene.h"

#include "tests/support/random.h"

#include <linelock/scaler.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { FIRST_DATA_LINE = 14, LAST_DATA_LINE = 20, LOCK_LINES_MAX = 20 * 625 };

/* In the notation of `quick_start`, by the start of the model's name. */
static const struct {
    const char *family, *for_625, *for_525;
} set_ups[] = {
    {"tvp515",
     "04=00 FC=FF C5=00 C4=30 C3=AA,AA,FF,FF,27,2E,20,AB,A4,72,10,00,07,00,10,00 "
     "E6=41,41,01,01,61,61,41,41 CD=00",
     "04=00 FC=FF C5=00 C4=90 C3=AA,AA,FF,FF,E7,2E,20,A2,63,93,0D,00,07,00,15,00 "
     "E0=44,44,04,04,64,64,44,44 CD=00"},
    {"tvp5031", "04=00 A0=03 A1=80 A2=3F B6=00", "04=00 A0=02 A1=F0 A2=07"},
    {"adv7180", "0E=20 62=95 0E=00", "0E=20 62=B5 0E=00"},
    {"vpx",
     "B8=00 B9=00 BA=03 BB=27 BC=55 BD=55 C0=10 C1=BE C2=0A C5=07 C6=40 C7=01 C7=30 C8=40 C9=01 "
     "CE=15 CF=AB 37=01,38 38=08,03 37=01,50 38=00,11 37=01,25 38=01,60 37=01,24 38=01,60 "
     "37=01,26 38=00,04 37=01,40 38=00,60",
     "37=00,20 38=00,01 37=01,38 38=08,01 37=01,50 38=00,11 37=01,40 38=00,60"},
};

static void must(bool holds, const ll_model *model, const char *what) {
    if (!holds) {
        fprintf(stderr, "%s: the scene could not %s\n", ll_model_describe(model)->name, what);
        abort();
    }
}

static bool send_data(uint64_t frame, unsigned line, unsigned frame_lines, ll_vbi_line *data) {
    const unsigned in_field = line % (frame_lines / 2 + 1);
    if (in_field >= FIRST_DATA_LINE && in_field <= LAST_DATA_LINE) {
        data->service = frame_lines == 625 ? LL_SERVICE_TELETEXT_B : LL_SERVICE_NABTS;
    } else if (in_field == ll_service_usual_line(LL_SERVICE_CC, frame_lines, 1)) {
        data->service = LL_SERVICE_CC;
    } else {
        return false;
    }
    uint64_t dice = frame * frame_lines + line;
    data->count = ll_service_bytes(data->service, frame_lines);
    test_random_bytes(&dice, data->data, data->count);
    return true;
}

static bool send_625(void *user, uint64_t frame, unsigned line, ll_vbi_line *data) {
    (void)user;
    return send_data(frame, line, 625, data);
}

static bool send_525(void *user, uint64_t frame, unsigned line, ll_vbi_line *data) {
    (void)user;
    return send_data(frame, line, 525, data);
}

ll_signal scene_signal(ll_standard standard, ll_signal_path path) {
    return (ll_signal){.size = sizeof(ll_signal),
                       .standard = standard,
                       .pattern = LL_PATTERN_MOVING,
                       .path = path,
                       .vbi = ll_standard_lines(standard) == 625 ? send_625 : send_525};
}

static void write_all(ll_chip *chip, const char *text) {
    while (*text != '\0') {
        uint8_t bytes[32];
        size_t count = 0;
        do {
            char *end = NULL;
            bytes[count++] = (uint8_t)strtoul(text, &end, 16);
            text = end;
        } while (*text != '\0' && *text++ != ' ');
        const ll_result result =
            ll_i2c_transfer(ll_chip_board(chip), ll_chip_address(chip), bytes, count, NULL, 0);
        must(result == LL_OK, ll_chip_model(chip), "write");
    }
}

static void start_scaler(ll_chip *chip, ll_standard standard, unsigned variant) {
    const ll_model *model = ll_chip_model(chip);
    ll_scaler_request request = {
        .size = sizeof request, .standard = standard, .width = 352, .height = 200};
    request.output = variant % 2 == 0 ? LL_SCALER_SEQUENCE : LL_SCALER_TWO_CLOCKS;
    if (request.output == LL_SCALER_SEQUENCE) {
        request.sequence_length = 3;
        request.sequence[0] = request.sequence[2] = LL_CONTENT_SCALED;
        request.sequence[1] = LL_CONTENT_PICTURE;
    }
    ll_scaler_setup setup = {.size = sizeof setup};
    must(ll_scaler_calculate(model, &request, &setup) == LL_OK, model, setup.refusal);
    for (size_t i = 0; i < setup.write_count; i++) {
        const ll_scaler_write *write = &setup.writes[i];
        must(ll_write_register(chip, 1, write->space, write->address, write->value) == LL_OK, model,
             write->purpose);
    }
}

static void run_to_the_data(ll_chip *chip, ll_standard standard) {
    ll_status status = {.size = sizeof status};
    for (int lines = 0; !status.vertical_lock || status.place.line != FIRST_DATA_LINE - 1 ||
                        ll_standard_lines(status.standard) != ll_standard_lines(standard);
         lines++) {
        must(lines < LOCK_LINES_MAX, ll_chip_model(chip), "lock");
        ll_board_run(ll_chip_board(chip), status.line_clocks - status.place.line_clock);
        (void)ll_channel_status(chip, 1, &status);
    }
}

ll_chip *scene_new(const ll_model *model, const ll_signal *signal, unsigned variant) {
    const ll_model_info *info = ll_model_describe(model);
    ll_chip *chip = ll_board_add(ll_board_new(), model, 0);
    must(ll_connect(chip, 1, LL_ALL, signal) == LL_OK, model, "connect");
    (void)ll_set_parameter(chip, "horizontal-lock-lines", 5);
    (void)ll_set_parameter(chip, "vertical-lock-fields", 1);
    (void)ll_set_parameter(chip, "colour-lock-fields", 0);
    write_all(chip, info->quick_start);
    for (size_t i = 0; i < sizeof set_ups / sizeof set_ups[0]; i++) {
        if (strncmp(info->name, set_ups[i].family, strlen(set_ups[i].family)) == 0) {
            write_all(chip, ll_standard_lines(signal->standard) == 625 ? set_ups[i].for_625
                                                                       : set_ups[i].for_525);
        }
    }
    if (ll_model_has_calculator(model)) {
        start_scaler(chip, signal->standard, variant);
    }
    run_to_the_data(chip, signal->standard);
    return chip;
}
