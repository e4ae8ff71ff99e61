#include "frontend/video/raster.h"

#include "frontend/base/memory.h"

#include <stdio.h>
#include <string.h>

enum { KEY_FLOATING = LL_BYTE_PACKET_FILL + 1, ACTIVE_CLOCKS = 2 * LL_ACTIVE_PIXELS };

static const raster_key keys[] = {
    [LL_BYTE_BLANKING] = {"blanking", 0x2C3038},
    [LL_BYTE_VERTICAL_BLANKING] = {"vertical blanking", 0x12304A},
    [LL_BYTE_VIDEO] = {NULL},
    [LL_BYTE_EAV] = {"EAV", COLOUR_ORANGE},
    [LL_BYTE_SAV] = {"SAV", COLOUR_SKY},
    [LL_BYTE_PACKET_HEADER] = {"packet header", COLOUR_YELLOW},
    [LL_BYTE_PACKET_DATA] = {"data", COLOUR_GREEN},
    [LL_BYTE_PACKET_CHECKSUM] = {"checksum", COLOUR_PURPLE},
    [LL_BYTE_PACKET_FILL] = {"fill", COLOUR_FAINT},
    [KEY_FLOATING] = {"floating", 0x46324A},
};

const raster_key *raster_key_at(size_t index) {
    index += index >= LL_BYTE_VIDEO;
    return index < IO_COUNT(keys) ? &keys[index] : NULL;
}

/* ---- Filling ---- */

void raster_clear(raster *frame) {
    frame->row_count = 0;
}

static size_t byte_count(const raster *frame) {
    if (frame->row_count == 0) {
        return 0;
    }
    const raster_row *last = &frame->rows[frame->row_count - 1];
    return last->start + last->length;
}

/* In a capture a line begins with its EAV, which comes early after a narrow line. These are the
 * bytes that belong to the row above, if the rows are to keep time. */
static unsigned early_bytes(const raster *frame, const video_line *line) {
    const unsigned nominal = line->nominal_length;
    if (frame->row_count == 0 || frame->rows[frame->row_count - 1].length >= nominal) {
        return 0;
    }
    const unsigned lacking = nominal - frame->rows[frame->row_count - 1].length;
    const bool waits = (unsigned)line->layout.first_clock + ACTIVE_CLOCKS >= nominal + lacking;
    return waits && lacking < line->length && lacking <= line->layout.first_clock &&
                   nominal <= LL_LINE_CLOCKS_MAX
               ? lacking
               : 0;
}

void raster_add(raster *frame, const video_line *line) {
    if (frame->row_count == RASTER_ROWS_MAX) {
        return;
    }
    const size_t end = byte_count(frame);
    const unsigned early = line->from_capture ? early_bytes(frame, line) : 0;
    const unsigned rest = line->length - early;
    if (early > 0) {
        frame->rows[frame->row_count - 1].length += early;
    }
    raster_row *row = &frame->rows[frame->row_count++];
    *row = (raster_row){
        .start = end + early,
        .length = rest < LL_LINE_CLOCKS_MAX ? rest : LL_LINE_CLOCKS_MAX,
        .line = line->number,
        .field = line->field,
        .layout = line->layout,
        .floating = line->floating,
        .signed_chroma = line->signed_chroma,
    };
    row->layout.first_clock = (uint16_t)(row->layout.first_clock - early);
    memcpy(frame->bytes + end, line->bytes, early + row->length);
    frame->frame_lines = line->frame_lines;
    frame->line_clocks = line->nominal_length;
}

bool raster_ends_before(const raster *frame, const video_line *line) {
    return frame->row_count == RASTER_ROWS_MAX ||
           (frame->row_count > 0 && line->number < frame->rows[frame->row_count - 1].line);
}

bool raster_is_whole(const raster *frame) {
    return frame->row_count > 0 && frame->rows[0].line == 1 &&
           frame->row_count >= frame->frame_lines;
}

/* ---- Reading ---- */

static int compare_line(const void *line, const void *row) {
    return *(const int *)line - (int)((const raster_row *)row)->line;
}

const raster_row *raster_line(const raster *frame, int line) {
    return bsearch(&line, frame->rows, frame->row_count, sizeof *frame->rows, compare_line);
}

static void read_frame(const raster *frame, ll_reader_options options) {
    options.size = sizeof options;
    ll_reader *reader = ll_reader_new(&options);
    if (reader) {
        ll_reader_push(reader, frame->bytes, byte_count(frame));
        ll_reader_finish(reader);
        ll_reader_free(reader);
    }
}

static raster_row *row_at(raster *frame, uint64_t offset) {
    unsigned low = 0;
    for (unsigned high = frame->row_count; high - low > 1;) {
        const unsigned middle = (low + high) / 2;
        *(frame->rows[middle].start <= offset ? &low : &high) = middle;
    }
    return &frame->rows[low];
}

static void note_line(void *user, const ll_stream_line *line) {
    raster *frame = user;
    const bool has_sav = line->sav.state != LL_CODE_ABSENT;
    if (has_sav || line->eav.state != LL_CODE_ABSENT || line->packet_count > 0) {
        ll_line_roles(line, frame->roles + line->place.offset);
    }
    if (has_sav) {
        raster_row *row = row_at(frame, line->place.offset + line->sav.start);
        row->has_codes = true;
        row->blanked = line->blanked;
    }
}

static void note_fault(void *user, const ll_stream_fault *fault) {
    row_at(user, fault->place.offset)->has_fault = true;
}

void raster_annotate(raster *frame, const ll_dialect *dialect) {
    memset(frame->roles, LL_BYTE_BLANKING, byte_count(frame));
    for (raster_row *row = frame->rows; row < frame->rows + frame->row_count; row++) {
        const unsigned first = row->layout.first_clock;
        row->has_codes = row->has_fault = false;
        row->blanked = row->layout.content == LL_CONTENT_NONE;
        if (!row->blanked && first < row->length) {
            const unsigned room = row->length - first;
            memset(frame->roles + row->start + first, LL_BYTE_VIDEO,
                   row->layout.clocks < room ? row->layout.clocks : room);
        }
    }
    read_frame(frame, (ll_reader_options){.dialect = dialect,
                                          .on_line = note_line,
                                          .on_fault = note_fault,
                                          .user = frame});
    for (raster_row *row = frame->rows; row < frame->rows + frame->row_count; row++) {
        row->has_packet = memchr(frame->roles + row->start, LL_BYTE_PACKET_HEADER, row->length);
    }
}

/* ---- Colours ---- */

static unsigned brightness(uint8_t code) {
    return colour_from_ycbcr(code, 128, 128) & 0xFFU;
}

/* Cb Y Cr Y from `bytes` on, as far as the video goes; returns how far that is. */
static size_t colour_video(const raster_row *row, const uint8_t *bytes, const uint8_t *roles,
                           size_t count, colour *colours) {
    const uint8_t sign = row->signed_chroma ? 0x80 : 0;
    size_t end = 0;
    while (end < count && roles[end] == LL_BYTE_VIDEO) {
        end++;
    }
    for (size_t i = 0; i < end; i++) {
        const uint8_t *group = bytes + i / 4 * 4;
        if (row->layout.content == LL_CONTENT_RAW || i / 4 * 4 + 4 > end) {
            colours[i] = colour_from_ycbcr(bytes[i], 128, 128);
        } else {
            colours[i] = colour_from_ycbcr(bytes[i | 1], group[0] ^ sign, group[2] ^ sign);
        }
    }
    return end;
}

void raster_row_colours(const raster *frame, const raster_row *row, colour *colours) {
    const uint8_t *bytes = frame->bytes + row->start;
    const uint8_t *roles = frame->roles + row->start;
    const bool is_raw = row->layout.content == LL_CONTENT_RAW;
    for (size_t i = 0; i < row->length;) {
        const colour shade = keys[row->floating ? KEY_FLOATING : roles[i]].shade;
        if (row->floating) {
            colours[i++] = shade;
        } else if (roles[i] == LL_BYTE_VIDEO) {
            i += colour_video(row, bytes + i, roles + i, row->length - i, colours + i);
        } else if (roles[i] == LL_BYTE_VERTICAL_BLANKING) {
            /* Waveforms show through. */
            const size_t luma = is_raw || (i | 1) >= row->length ? i : i | 1;
            colours[i++] = colour_mix(shade, 0xFFFFFF, brightness(bytes[luma]));
        } else {
            colours[i] = roles[i] == LL_BYTE_PACKET_DATA
                             ? colour_mix(shade, 0xFFFFFF, bytes[i] / 3U)
                             : shade;
            i++;
        }
    }
}

/* ---- Words ---- */

typedef struct question {
    uint64_t offset;
    char answer[200];
    char fault[200];
} question;

static void answer_from_line(void *user, const ll_stream_line *line) {
    question *asked = user;
    if (asked->offset >= line->place.offset && asked->offset - line->place.offset < line->length) {
        ll_line_byte_text(line, (size_t)(asked->offset - line->place.offset), asked->answer,
                          sizeof asked->answer);
    }
}

static void answer_from_fault(void *user, const ll_stream_fault *fault) {
    question *asked = user;
    if (fault->place.offset == asked->offset) {
        snprintf(asked->fault, sizeof asked->fault, "; %s", fault->text);
    }
}

void raster_describe(const raster *frame, const ll_dialect *dialect, unsigned row_index,
                     unsigned clock, char *text, size_t capacity) {
    static const char *const components[] = {"Cb", "Y", "Cr", "Y"};
    const raster_row *row = row_index < frame->row_count ? &frame->rows[row_index] : NULL;
    if (!row || clock >= row->length || row->floating) {
        snprintf(text, capacity, "%s", row && clock < row->length ? "the port floats" : "");
        return;
    }
    question asked = {.offset = row->start + clock};
    const unsigned sample = clock - row->layout.first_clock;
    if (!row->has_codes && frame->roles[asked.offset] == LL_BYTE_VIDEO) {
        snprintf(text, capacity, "%s of pixel %u, line %u, without timing codes",
                 components[sample % 4], sample % 2 ? sample / 2 : sample / 4 * 2, row->line);
        return;
    }
    snprintf(asked.answer, sizeof asked.answer, "blanking, line %u", row->line);
    read_frame(frame, (ll_reader_options){.dialect = dialect,
                                          .on_line = answer_from_line,
                                          .on_fault = answer_from_fault,
                                          .user = &asked});
    snprintf(text, capacity, "%s%s", asked.answer, asked.fault);
}
