/* Scenarist caption files: a title, then rows of a time code and pairs of bytes in hex. */
#include "frontend/base/limits.h"
#include "frontend/base/number.h"
#include "frontend/base/words.h"
#include "frontend/formats/vbi/captions.h"

#include <ctype.h>
#include <string.h>

static const char separators[] = " \t,;";

/* Programmes begin at 01:00:00 or 10:00:00, and clips anywhere. So whole hours are left out, and a
 * first caption that would still be a minute away comes after a second. */
static int64_t choose_origin(const ll_time_code *first, const vbi_scc_timing *timing) {
    ll_time_code origin = {.hours = first->hours, .drop_frame = first->drop_frame};
    if (timing->start) {
        origin = *timing->start;
        origin.drop_frame = first->drop_frame;
    } else if (first->minutes > 0) {
        return (int64_t)vbi_time_code_frames(first, timing->frame_lines) -
               vbi_frames_a_second(timing->frame_lines);
    }
    return (int64_t)vbi_time_code_frames(&origin, timing->frame_lines);
}

/* Sends a row's pairs, or only checks them if `captions` is NULL. */
static bool read_pairs(const char *rest, vbi_captions *captions, io_error *error) {
    size_t pairs = 0;
    for (; *(rest += strspn(rest, separators)) != '\0'; pairs++) {
        const size_t length = strcspn(rest, separators);
        if (length != 4 || strspn(rest, "0123456789abcdefABCDEF") != 4) {
            return io_fail(error, "expected four hex digits, such as 942c, not \"%.*s\"",
                           length < 40 ? (int)length : 40, rest);
        }
        if (captions) {
            vbi_captions_send(captions,
                              (uint8_t)(16 * io_hex_digit(rest[0]) + io_hex_digit(rest[1])),
                              (uint8_t)(16 * io_hex_digit(rest[2]) + io_hex_digit(rest[3])));
        }
        rest += length;
    }
    return pairs > 0 || io_fail(error, "no caption bytes follow the time code");
}

/* Before the first row, a line is a title unless it begins as a time code or ends as data do. */
static bool is_title(const char *line) {
    const size_t digits = strspn(line, "0123456789");
    const char *data = strpbrk(line, " \t");
    io_error ignored;
    return !(digits > 0 && ispunct((unsigned char)line[digits]) && line[digits] != '-') &&
           !(data && strspn(data, separators) > 0 && strchr(line, ':') &&
             read_pairs(data, NULL, &ignored));
}

bool vbi_scc_read(io_text *text, const vbi_scc_timing *timing, vbi_captions *captions,
                  io_error *error) {
    bool has_rows = false;
    bool drops_frames = false;
    int64_t origin = 0;
    for (const char *line; (line = io_text_line(text));) {
        if (io_starts_with(line, "Scenarist") || line[0] == '#' || io_starts_with(line, "//") ||
            (!has_rows && is_title(line))) {
            continue;
        }
        ll_time_code code;
        const char *rest = vbi_time_code_read(line, &code, error);
        if (!rest) {
            return io_text_fail_in(text, error);
        }
        if (!has_rows) {
            origin = choose_origin(&code, timing);
            drops_frames = code.drop_frame;
            has_rows = true;
            captions->time_base =
                (vbi_time_base){(uint64_t)origin, drops_frames && timing->frame_lines == 525};
        }
        code.drop_frame = drops_frames; /* a stray separator must not move a row by seconds */
        /* A row that is due before the last has ended waits for it, as an encoder would. */
        const int64_t frame = (int64_t)vbi_time_code_frames(&code, timing->frame_lines) - origin;
        if (!timing->untimed && frame > captions->frames) {
            captions->frames = (uint32_t)frame;
        }
        if (!read_pairs(rest, frame >= 0 || !timing->start ? captions : NULL, error)) {
            return io_text_fail_in(text, error);
        }
        if (captions->cues.count > LIMIT_TEXT_BYTES / sizeof(vbi_cue)) {
            return io_text_fail(text, error, "there are more captions than three days can carry");
        }
    }
    if (!io_text_ok(text, error)) {
        return false;
    }
    captions->frames += vbi_frames_a_second(timing->frame_lines);
    return captions->cues.count > 0 ||
           io_fail(error, "%s: %s", io_text_name(text),
                   has_rows ? "every caption comes before \"start\""
                            : "no captions; expected rows such as \"00:00:01:00 9420 942f\"");
}
