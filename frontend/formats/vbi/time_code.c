#include "frontend/formats/vbi/time_code.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

static const char *read_part(const char *text, uint8_t *value) {
    if (!isdigit((unsigned char)text[0])) {
        return NULL;
    }
    *value = (uint8_t)(*text++ - '0');
    if (isdigit((unsigned char)text[0])) {
        *value = (uint8_t)(10 * *value + (*text++ - '0'));
    }
    return isdigit((unsigned char)text[0]) ? NULL : text;
}

const char *vbi_time_code_read(const char *text, ll_time_code *code, io_error *error) {
    *code = (ll_time_code){0};
    uint8_t *const later_parts[] = {&code->minutes, &code->seconds, &code->frames};
    const char *rest = read_part(text, &code->hours);
    for (size_t i = 0; i < 3 && rest; i++) {
        code->drop_frame = *rest != ':';
        rest = *rest != '\0' && strchr(":;.,", *rest) ? read_part(rest + 1, later_parts[i]) : NULL;
    }
    const int length = (int)strcspn(text, " \t");
    if (!rest) {
        io_error_set(error, "expected a time code such as 00:00:01:15, not \"%.*s\"",
                     length < 40 ? length : 40, text);
    } else if (code->hours > 23 || code->minutes > 59 || code->seconds > 59 || code->frames > 29) {
        io_error_set(error, "the time code %.*s is out of range; the last is 23:59:59:29",
                     (int)(rest - text), text);
        rest = NULL;
    }
    return rest;
}

void vbi_time_code_write(const ll_time_code *code, char text[VBI_TIME_CODE_TEXT]) {
    snprintf(text, VBI_TIME_CODE_TEXT, "%02u:%02u:%02u%c%02u", code->hours, code->minutes,
             code->seconds, code->drop_frame ? ';' : ':', code->frames);
}

/* Drop-frame counting leaves out frames 0 and 1 of nine minutes in ten. */
enum { DROPPED = 2, SHORT_MINUTE = 60 * 30 - DROPPED, TEN_MINUTES = 10 * SHORT_MINUTE + DROPPED };

uint64_t vbi_time_code_frames(const ll_time_code *code, unsigned frame_lines) {
    const uint64_t minutes = 60U * code->hours + code->minutes;
    const uint64_t frames =
        (60 * minutes + code->seconds) * vbi_frames_a_second(frame_lines) + code->frames;
    return code->drop_frame && frame_lines == 525 ? frames - DROPPED * (minutes - minutes / 10)
                                                  : frames;
}

ll_time_code vbi_time_code_at(uint64_t frames, unsigned frame_lines, bool drop_frame) {
    if (drop_frame) {
        const uint64_t rest = frames % TEN_MINUTES;
        frames += DROPPED * (9 * (frames / TEN_MINUTES) +
                             (rest < DROPPED ? 0 : (rest - DROPPED) / SHORT_MINUTE));
    }
    const unsigned rate = vbi_frames_a_second(frame_lines);
    const uint64_t seconds = frames / rate;
    return (ll_time_code){
        .hours = (uint8_t)(seconds / 3600 % 24),
        .minutes = (uint8_t)(seconds / 60 % 60),
        .seconds = (uint8_t)(seconds % 60),
        .frames = (uint8_t)(frames % rate),
        .drop_frame = drop_frame,
    };
}
