#include "frontend/formats/samples/tbc.h"

#include "frontend/formats/samples/samples.h"
#include "frontend/formats/samples/sync_search.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { WORD_BYTES = 32, FIELD_LINES_525 = 263, FIELD_LINES_625 = 313, PAL_EXTRA_SAMPLES = 4 };

static bool is_word_byte(int c) {
    return isalnum(c) || c == '.' || c == '_';
}

/* The next key, number or literal, cut short if need be. */
static bool next_word(FILE *stream, char word[WORD_BYTES]) {
    int c = getc(stream);
    while (c != EOF && !is_word_byte(c)) {
        c = getc(stream);
    }
    size_t length = 0;
    for (; c != EOF && (is_word_byte(c) || c == '\0'); c = getc(stream)) {
        if (c != '\0' && length + 1 < WORD_BYTES) { /* zeros are UTF-16's */
            word[length++] = (char)c;
        }
    }
    word[length] = '\0';
    return length > 0;
}

static uint32_t size_in(const char *word) {
    const unsigned long value = strtoul(word, NULL, 10);
    return value > UINT16_MAX ? UINT16_MAX : (uint32_t)value;
}

/* The metadata of a whole disc runs to hundreds of megabytes, of which four values matter. Their
 * keys are unique, so it is scanned and not parsed. */
bool tbc_read_metadata(FILE *stream, tbc_layout *layout, io_error *error) {
    *layout = (tbc_layout){0};
    bool saw_field = false;
    char key[WORD_BYTES] = "";
    char value[WORD_BYTES];
    while (next_word(stream, value)) {
        if (strcmp(key, "fieldWidth") == 0) {
            layout->line_samples = size_in(value);
        } else if (strcmp(key, "fieldHeight") == 0) {
            layout->field_lines = size_in(value);
        } else if (strcmp(key, "isSubcarrierLocked") == 0) {
            layout->subcarrier_locked = strcmp(value, "true") == 0;
        } else if (strcmp(key, "isFirstField") == 0 && !saw_field) {
            layout->starts_with_second_field = strcmp(value, "false") == 0;
            saw_field = true;
        }
        memcpy(key, value, sizeof key);
    }
    if (layout->field_lines != FIELD_LINES_525 && layout->field_lines != FIELD_LINES_625) {
        return io_fail(error, "expected a \"fieldHeight\" of 263 or 313 in \"videoParameters\"");
    }
    const uint32_t rate_hz = tbc_rate_hz(layout);
    if (rate_hz < LL_SAMPLE_RATE_MIN_HZ || rate_hz > LL_SAMPLE_RATE_MAX_HZ) {
        return io_fail(error, "a \"fieldWidth\" of %u means a rate outside 13.5 to 40 MHz",
                       layout->line_samples);
    }
    return true;
}

bool tbc_guess_layout(double line_samples, tbc_layout *layout, io_error *error) {
    /* Four samples to a cycle of the subcarrier: PAL, NTSC and PAL-M. */
    const uint32_t width = (uint32_t)lround(line_samples);
    if (width != 1135 && width != 910 && width != 909) {
        return io_fail(error,
                       "without its .json file a .tbc must have lines of 1135, 910 or 909 "
                       "samples, but %u were measured; for raw samples try format u16 and a rate",
                       width);
    }
    *layout = (tbc_layout){width, width == 1135 ? FIELD_LINES_625 : FIELD_LINES_525};
    return true;
}

static uint64_t field_samples(const tbc_layout *layout) {
    return (uint64_t)layout->line_samples * layout->field_lines;
}

uint64_t tbc_frame_samples(const tbc_layout *layout) {
    const bool has_extra = layout->subcarrier_locked && layout->field_lines == FIELD_LINES_625;
    return 2 * field_samples(layout) - layout->line_samples + (has_extra ? PAL_EXTRA_SAMPLES : 0);
}

uint32_t tbc_rate_hz(const tbc_layout *layout) {
    const double frame_hz =
        layout->field_lines == FIELD_LINES_625 ? LINE_HZ_625 / 625 : LINE_HZ_525 / 525;
    return (uint32_t)lround((double)tbc_frame_samples(layout) * frame_hz);
}

/* The samples of the first frame that come before the file's start. */
static uint64_t missing_samples(const tbc_layout *layout) {
    return layout->starts_with_second_field ? field_samples(layout) : 0;
}

uint64_t tbc_locate(const tbc_layout *layout, uint64_t sample, uint64_t *run) {
    sample += missing_samples(layout);
    const uint64_t in_frame = sample % tbc_frame_samples(layout);
    *run = tbc_frame_samples(layout) - in_frame;
    return sample / tbc_frame_samples(layout) * 2 * field_samples(layout) + in_frame -
           missing_samples(layout);
}

uint64_t tbc_signal_samples(const tbc_layout *layout, uint64_t stored) {
    stored += missing_samples(layout);
    const uint64_t rest = stored % (2 * field_samples(layout));
    return stored / (2 * field_samples(layout)) * tbc_frame_samples(layout) +
           (rest < tbc_frame_samples(layout) ? rest : tbc_frame_samples(layout)) -
           missing_samples(layout);
}
