/* Frame buffers as a DMA engine leaves them: packed 4:2:2, with no header. The stamps say which
 * byte is luma, how long a row is and how many rows a frame has. */
#include "frontend/engine/diff/stamps.h"

#include <inttypes.h>

enum { WIDTH_MAX = 768, ROWS_MAX = 576, BUFFER_BYTES = 2 * (2 * WIDTH_MAX * ROWS_MAX) };

typedef struct buffer_layout {
    unsigned luma_byte; /* 0 in YUYV, 1 in UYVY */
    unsigned width, rows;
} buffer_layout;

static size_t frame_bytes(const buffer_layout *layout) {
    return (size_t)2 * layout->width * layout->rows;
}

typedef struct file_piece {
    const uint8_t *bytes;
    size_t count;
    uint64_t offset, file_bytes;
} file_piece;

/* The rows whose stamps can be read, and again those that are where their lines belong. */
static size_t weigh(const file_piece *piece, const buffer_layout *layout) {
    const size_t row_bytes = (size_t)2 * layout->width;
    size_t weight = 0;
    for (uint64_t row = (piece->offset + row_bytes - 1) / row_bytes;
         (row + 1) * row_bytes <= piece->offset + piece->count; row++) {
        ll_stamp stamp;
        const uint8_t *luma =
            piece->bytes + (size_t)(row * row_bytes - piece->offset) + layout->luma_byte;
        if (ll_stamp_read(luma, 2, layout->width, &stamp)) {
            weight += 1U + (ll_picture_row(layout->rows, stamp.line) == (int)(row % layout->rows));
        }
    }
    return weight;
}

/* Keeps a layout that weighs more than `most`. Where the rows are all out of place, only the file's
 * length tells the height. */
static void find_layout(const file_piece *piece, buffer_layout *best, size_t *most) {
    static const unsigned widths[] = {720, 704, 640, 768, 360, 352, 320},
                          heights[] = {576, 480, 486};
    for (size_t i = 0; i < 2 * IO_COUNT(widths) * IO_COUNT(heights); i++) {
        const buffer_layout layout = {i % 2, widths[i / 2 / IO_COUNT(heights)],
                                      heights[i / 2 % IO_COUNT(heights)]};
        const size_t weight = 2 * weigh(piece, &layout);
        const size_t fit = weight + (weight > 0 && piece->file_bytes % frame_bytes(&layout) == 0);
        if (fit > *most) {
            *most = fit;
            *best = layout;
        }
    }
}

static void check_frame(stamp_check *check, const uint8_t *bytes, const buffer_layout *layout,
                        uint8_t *luma) {
    for (size_t i = 0; i < (size_t)layout->width * layout->rows; i++) {
        luma[i] = bytes[2 * i + layout->luma_byte];
    }
    stamps_check_frame(check, luma, layout->width, layout->width, layout->rows);
}

/* Frames before lock are black, so this reads on until it has found stamps, and then a frame more.
 */
static bool seek_layout(capture *source, uint8_t *bytes, buffer_layout *layout, io_error *error) {
    size_t count = BUFFER_BYTES, most = 0;
    for (uint64_t at = 0, finds = 0; count == BUFFER_BYTES && finds < 2; at += count) {
        if (!capture_read(source, bytes, BUFFER_BYTES, &count, error)) {
            return false;
        }
        find_layout(&(file_piece){bytes, count, at, capture_size(source)}, layout, &most);
        finds += most > 0;
    }
    return true;
}

bool stamps_check_frame_buffer(stamp_check *check, const char *path, io_error *error) {
    const capture_options raw = {CAPTURE_RAW};
    uint8_t *bytes = io_alloc(BUFFER_BYTES, 1);
    buffer_layout layout = {0};
    capture *source = capture_open(path, &raw, error);
    bool is_ok = source && seek_layout(source, bytes, &layout, error);
    capture_close(source);
    source = is_ok && layout.width > 0 ? capture_open(path, &raw, error) : NULL;
    is_ok = is_ok && (source || layout.width == 0);
    size_t count = frame_bytes(&layout);
    while (is_ok && source && (is_ok = capture_read(source, bytes, count, &count, error)) &&
           count == frame_bytes(&layout)) {
        check_frame(check, bytes, &layout, bytes + count);
    }
    if (source) {
        snprintf(check->reading, sizeof check->reading, "%s, %ux%u",
                 layout.luma_byte ? "UYVY" : "YUYV", layout.width, layout.rows);
    }
    capture_close(source);
    free(bytes);
    return is_ok &&
           (!source || count == 0 ||
            io_fail(error, "%s: it is %s, but %zu bytes are left after %" PRIu64 " whole frames",
                    path, check->reading, count, check->frames));
}
