#include "frontend/formats/film/y4m.h"

#include "frontend/base/limits.h"
#include "frontend/base/memory.h"
#include "frontend/base/number.h"
#include "frontend/base/words.h"
#include "frontend/video/picture.h"
#include "frontend/video/resize.h"

#include <inttypes.h>
#include <linelock/signal.h>
#include <string.h>

enum { HEADER_BYTES_MAX = 1024, NEUTRAL_CHROMA = 128, BLACK = 16, FIRST_FULL_LINE = 24 };
enum { LUMA, CHROMA };

typedef enum field_order { PROGRESSIVE, TOP_FIRST, BOTTOM_FIRST, BY_FRAME } field_order;

typedef struct y4m_format {
    unsigned width, rows;
    unsigned chroma_across, chroma_down; /* luma samples for each of chroma; 0 if there is none */
    unsigned depth;
    field_order order;
    bool has_alpha, full_range, chroma_between;
} y4m_format;

struct y4m_reader {
    FILE *stream;
    char *name;
    y4m_format format;
    unsigned rows; /* that come out */
    off_t first_frame_offset;
    uint64_t frame; /* the next */
    bool is_raw;    /* it has no headers */
    bool as_stored; /* nothing needs converting */
    resizer *resizers[2];
    uint16_t *levels[2]; /* for each stored value, its BT.601 code with fraction bits */
    uint8_t *row_bytes;
    uint16_t *row_samples;
    field_order order;    /* of the present frame */
    io_buffer with_alpha; /* the whole stored frame, since its alpha comes last */
};

/* ---- The header ---- */

/* False if the line is too long or has no end; `line` then has what there was. */
static bool read_line(FILE *stream, char line[HEADER_BYTES_MAX]) {
    size_t length = 0;
    int c = 0;
    while (length < HEADER_BYTES_MAX - 1 && (c = getc(stream)) != EOF && c != '\n') {
        line[length++] = c ? (char)c : '?';
    }
    line[length] = '\0';
    return c == '\n';
}

static bool parse_chroma(const char *text, y4m_format *format, io_error *error) {
    static const struct {
        const char *name;
        unsigned across, down;
    } layouts[] = {{"420", 2, 2}, {"422", 2, 1}, {"444", 1, 1},
                   {"411", 4, 1}, {"440", 1, 2}, {"mono", 0, 0}};
    for (size_t i = 0; i < IO_COUNT(layouts); i++) {
        if (!io_starts_with(text, layouts[i].name)) {
            continue;
        }
        const char *rest = text + strlen(layouts[i].name);
        format->chroma_across = layouts[i].across;
        format->chroma_down = layouts[i].down;
        format->has_alpha = strcmp(text, "444alpha") == 0;
        format->chroma_between = strcmp(rest, "jpeg") == 0;
        uint64_t depth = 8;
        if (*rest && !format->has_alpha && !format->chroma_between && strcmp(rest, "mpeg2") != 0 &&
            strcmp(rest, "paldv") != 0 &&
            !io_parse_unsigned(rest + (*rest == 'p'), 8, 16, &depth, NULL)) {
            break;
        }
        format->depth = (unsigned)depth;
        return true;
    }
    return io_fail(error, "unknown chroma format \"%.20s\"", text);
}

static bool parse_side(const char *text, const char *what, unsigned *side, io_error *error) {
    uint64_t value;
    if (!io_parse_unsigned(text, 1, LIMIT_PICTURE_SIDE, &value, error)) {
        return io_fail_in(error, "%s", what);
    }
    *side = (unsigned)value;
    return true;
}

static field_order order_of(char letter) {
    return letter == 't' || letter == 'T'   ? TOP_FIRST
           : letter == 'b' || letter == 'B' ? BOTTOM_FIRST
                                            : PROGRESSIVE;
}

static bool parse_header(char *tags, y4m_format *format, io_error *error) {
    *format =
        (y4m_format){.chroma_across = 2, .chroma_down = 2, .depth = 8, .chroma_between = true};
    for (const char *tag; (tag = io_next_field(&tags, " "));) {
        if ((*tag == 'W' && !parse_side(tag + 1, "width", &format->width, error)) ||
            (*tag == 'H' && !parse_side(tag + 1, "height", &format->rows, error)) ||
            (*tag == 'C' && !parse_chroma(tag + 1, format, error))) {
            return false;
        }
        if (*tag == 'I') {
            format->order = tag[1] == 'm' ? BY_FRAME : order_of(tag[1]);
        }
        format->full_range |= io_same_word(tag, "XCOLORRANGE=FULL");
    }
    return (format->width && format->rows) || io_fail(error, "it gives no width or no height");
}

/* ---- Conversion ---- */

static unsigned plane_width(const y4m_format *format, int kind) {
    unsigned across = kind == LUMA ? 1 : format->chroma_across;
    return across ? (format->width + across - 1) / across : 0;
}

static unsigned plane_rows(const y4m_format *format, int kind) {
    unsigned down = kind == LUMA ? 1 : format->chroma_down;
    return down ? (format->rows + down - 1) / down : 0;
}

static unsigned sample_bytes(const y4m_format *format) {
    return format->depth > 8 ? 2 : 1;
}

static uint16_t *make_levels(const y4m_format *format, int kind) {
    enum { ONE = 1 << RESIZE_FRACTION_BITS, LUMA_SWING = 219, CHROMA_SWING = 224 };
    int64_t count = INT64_C(1) << format->depth;
    uint16_t *levels = io_alloc((size_t)count, sizeof *levels);
    for (int64_t value = 0; value < count; value++) {
        int64_t level = value * ONE >> (format->depth - 8);
        if (format->full_range && kind == LUMA) {
            level = BLACK * ONE + value * LUMA_SWING * ONE / (count - 1);
        } else if (format->full_range) {
            level = NEUTRAL_CHROMA * ONE + (value - count / 2) * CHROMA_SWING * ONE / (count - 1);
        }
        levels[value] = (uint16_t)level;
    }
    return levels;
}

static void prepare_conversion(y4m_reader *reader) {
    const y4m_format *format = &reader->format;
    for (int kind = LUMA; kind <= (format->chroma_across ? CHROMA : LUMA); kind++) {
        reader->levels[kind] = make_levels(format, kind);
        reader->resizers[kind] = resize_new((resize_shape){
            .from_width = plane_width(format, kind),
            .from_rows = plane_rows(format, kind),
            .to_width = kind == LUMA ? LL_ACTIVE_PIXELS : LL_ACTIVE_PIXELS / 2,
            .to_rows = reader->rows,
            .by_field = format->order != PROGRESSIVE,
            .co_sited =
                kind == CHROMA && format->width == LL_ACTIVE_PIXELS && !format->chroma_between,
        });
    }
    reader->row_bytes = io_alloc(format->width, sample_bytes(format));
    reader->row_samples = io_alloc(format->width, sizeof *reader->row_samples);
}

/* Y4M gives alpha the range of luma. Programs that use 0 to 255 agree with it at both ends. */
static void put_over_black(const y4m_reader *reader, int kind, const uint8_t *alpha) {
    enum { OPAQUE = 235 - BLACK };
    const int black = (kind == LUMA ? BLACK : NEUTRAL_CHROMA) << RESIZE_FRACTION_BITS;
    for (size_t x = 0; x < reader->format.width; x++) {
        const int cover = alpha[x] < BLACK            ? 0
                          : alpha[x] - BLACK < OPAQUE ? alpha[x] - BLACK
                                                      : OPAQUE;
        reader->row_samples[x] =
            (uint16_t)(black + (reader->row_samples[x] - black) * cover / OPAQUE);
    }
}

/* `index` is 0 for Y, 1 for Cb and 2 for Cr. */
static bool convert_plane(y4m_reader *reader, size_t index, uint8_t *plane) {
    const y4m_format *format = &reader->format;
    const int kind = index ? CHROMA : LUMA;
    const unsigned width = plane_width(format, kind), most = (1U << format->depth) - 1;
    const size_t plane_bytes = (size_t)format->width * format->rows;
    const uint8_t *bytes = reader->row_bytes, *stored = (const uint8_t *)reader->with_alpha.data;
    for (unsigned row = 0; row < plane_rows(format, kind); row++) {
        if (stored) {
            bytes = stored + index * plane_bytes + (size_t)row * width;
        } else if (fread(reader->row_bytes, sample_bytes(format), width, reader->stream) != width) {
            return false;
        }
        for (size_t x = 0; x < width; x++) {
            unsigned value =
                format->depth > 8 ? bytes[2 * x] | (unsigned)bytes[2 * x + 1] << 8 : bytes[x];
            reader->row_samples[x] = reader->levels[kind][value < most ? value : most];
        }
        if (stored) {
            put_over_black(reader, kind, stored + 3 * plane_bytes + (size_t)row * width);
        }
        resize_put_row(reader->resizers[kind], row, reader->row_samples);
    }
    resize_take(reader->resizers[kind], plane);
    return true;
}

static bool read_with_alpha(y4m_reader *reader) {
    io_buffer_clear(&reader->with_alpha);
    for (size_t row = 0; row < (size_t)4 * reader->format.rows; row++) {
        if (fread(reader->row_bytes, reader->format.width, 1, reader->stream) != 1) {
            return false;
        }
        io_buffer_add(&reader->with_alpha, reader->row_bytes, reader->format.width);
    }
    return true;
}

static bool read_planes(y4m_reader *reader, uint8_t *planes) {
    const size_t luma_bytes = (size_t)LL_ACTIVE_PIXELS * reader->rows;
    if (reader->as_stored) {
        return fread(planes, luma_bytes, 2, reader->stream) == 2;
    }
    if ((reader->format.has_alpha && !read_with_alpha(reader)) ||
        !convert_plane(reader, 0, planes)) {
        return false;
    }
    if (!reader->format.chroma_across) {
        memset(planes + luma_bytes, NEUTRAL_CHROMA, luma_bytes);
        return true;
    }
    if (!convert_plane(reader, 1, planes + luma_bytes) ||
        !convert_plane(reader, 2, planes + luma_bytes + luma_bytes / 2)) {
        return false;
    }
    /* Y4M does not say which colours it has. */
    if (picture_is_hd(reader->format.width, reader->format.rows)) {
        picture_from_bt709(planes, reader->rows);
    }
    return true;
}

/* ---- Frames ---- */

static unsigned rows_for(unsigned frame_lines, unsigned stored_rows) {
    enum { ROWS_625 = 576, ROWS_525 = 480, ROWS_525_FULL = 486 };
    if (frame_lines == ll_standard_lines(LL_PAL)) {
        return ROWS_625;
    }
    return stored_rows == ROWS_525_FULL ? ROWS_525_FULL : ROWS_525;
}

static bool read_header(FILE *stream, y4m_format *format, io_error *error) {
    char line[HEADER_BYTES_MAX];
    bool whole = read_line(stream, line);
    if (!whole && !*line) {
        return io_fail(error, "it is empty, where a Y4M film was expected");
    }
    if (strncmp(line, Y4M_MAGIC, strlen(Y4M_MAGIC)) != 0) {
        return io_fail(error, "not a Y4M film; ffmpeg makes one with -f yuv4mpegpipe");
    }
    if (!whole) {
        return io_fail(error, "the Y4M header is cut short, or too long");
    }
    return parse_header(line + strlen(Y4M_MAGIC), format, error) || io_fail_in(error, "Y4M header");
}

static y4m_reader *new_reader(FILE *stream, const char *name, unsigned frame_lines,
                              y4m_format format) {
    y4m_reader *reader = io_alloc(1, sizeof *reader);
    reader->stream = stream;
    reader->name = io_copy_text(name);
    reader->format = format;
    reader->rows = rows_for(frame_lines, format.rows);
    reader->first_frame_offset = ftello(stream);
    reader->as_stored = format.width == LL_ACTIVE_PIXELS && format.rows == reader->rows &&
                        format.chroma_across == 2 && format.chroma_down == 1 && format.depth == 8 &&
                        !format.full_range && !format.has_alpha;
    if (!reader->as_stored) {
        prepare_conversion(reader);
    }
    return reader;
}

y4m_reader *y4m_open(FILE *stream, const char *name, unsigned frame_lines, io_error *error) {
    y4m_format format;
    if (!read_header(stream, &format, error)) {
        io_error_prefix(error, "%s", name);
        return NULL;
    }
    return new_reader(stream, name, frame_lines, format);
}

y4m_reader *y4m_open_raw(FILE *file, const char *name, unsigned frame_lines, io_error *error) {
    const y4m_format format = {LL_ACTIVE_PIXELS, rows_for(frame_lines, 0), 2, 1, .depth = 8};
    const off_t bytes = fseeko(file, 0, SEEK_END) == 0 ? ftello(file) : 0;
    if (bytes <= 0 || bytes % (2 * (off_t)format.width * format.rows) != 0 ||
        fseeko(file, 0, SEEK_SET) != 0) {
        io_error_set(error,
                     "%s: its %jd bytes are not whole yuv422p frames of %ux%u, which a raw film "
                     "for %u lines must be; a Y4M film may have any size",
                     name, (intmax_t)bytes, format.width, format.rows, frame_lines);
        return NULL;
    }
    y4m_reader *reader = new_reader(file, name, frame_lines, format);
    reader->is_raw = true;
    return reader;
}

void y4m_close(y4m_reader *reader) {
    if (!reader) {
        return;
    }
    for (int kind = LUMA; kind <= CHROMA; kind++) {
        resize_free(reader->resizers[kind]);
        free(reader->levels[kind]);
    }
    free(reader->row_bytes);
    free(reader->row_samples);
    io_buffer_free(&reader->with_alpha);
    free(reader->name);
    free(reader);
}

unsigned y4m_rows(const y4m_reader *reader) {
    return reader->rows;
}

unsigned y4m_stored_rows(const y4m_reader *reader) {
    return reader->format.rows;
}

static off_t frame_bytes(const y4m_format *format) {
    off_t luma = (off_t)format->width * format->rows;
    off_t chroma = (off_t)plane_width(format, CHROMA) * plane_rows(format, CHROMA);
    return (luma * (format->has_alpha ? 2 : 1) + 2 * chroma) * sample_bytes(format);
}

static y4m_result cut_short(const y4m_reader *reader, io_error *error) {
    if (ferror(reader->stream)) {
        io_error_errno(error, reader->name);
    } else {
        io_error_set(error, "%s: frame %" PRIu64 " is cut short: it should have %jd bytes",
                     reader->name, reader->frame + 1, (intmax_t)frame_bytes(&reader->format));
    }
    return Y4M_FAILED;
}

static y4m_result read_frame_header(y4m_reader *reader, io_error *error) {
    if (reader->is_raw) {
        return ungetc(getc(reader->stream), reader->stream) == EOF ? Y4M_END : Y4M_FRAME;
    }
    char line[HEADER_BYTES_MAX];
    bool whole = read_line(reader->stream, line);
    if (!whole && !*line && !ferror(reader->stream)) {
        return Y4M_END;
    }
    if (!whole && (feof(reader->stream) || ferror(reader->stream))) {
        return cut_short(reader, error);
    }
    if (whole && strncmp(line, "FRAME", strlen("FRAME")) == 0) {
        const char *tag = strstr(line, " I");
        const field_order order = reader->format.order;
        reader->order = order != BY_FRAME ? order : tag ? order_of(tag[2]) : PROGRESSIVE;
        return Y4M_FRAME;
    }
    io_error_set(error,
                 "%s: frame %" PRIu64 " does not begin with \"FRAME\": is the header's size "
                 "or chroma format wrong?",
                 reader->name, reader->frame + 1);
    return Y4M_FAILED;
}

y4m_result y4m_read(y4m_reader *reader, uint8_t *planes, io_error *error) {
    y4m_result result = read_frame_header(reader, error);
    if (result != Y4M_FRAME) {
        return result;
    }
    if (!read_planes(reader, planes)) {
        return cut_short(reader, error);
    }
    /* Field 1 comes first, and has the top row of all but a picture of 486 rows. */
    const bool top_comes_first = ll_picture_row(reader->rows, FIRST_FULL_LINE) % 2 == 0;
    if (reader->order == (top_comes_first ? BOTTOM_FIRST : TOP_FIRST)) {
        picture_swap_fields(planes, reader->rows);
    }
    reader->frame++;
    return Y4M_FRAME;
}

y4m_result y4m_skip(y4m_reader *reader, io_error *error) {
    y4m_result result = read_frame_header(reader, error);
    if (result != Y4M_FRAME) {
        return result;
    }
    if (fseeko(reader->stream, frame_bytes(&reader->format) - 1, SEEK_CUR) != 0 ||
        getc(reader->stream) == EOF) {
        return cut_short(reader, error);
    }
    reader->frame++;
    return Y4M_FRAME;
}

bool y4m_rewind(y4m_reader *reader, io_error *error) {
    reader->frame = 0;
    return fseeko(reader->stream, reader->first_frame_offset, SEEK_SET) == 0 ||
           io_fail_errno(error, reader->name);
}
