#include "frontend/engine/diff/picture.h"

#include "frontend/base/memory.h"
#include "frontend/formats/output/chart.h"

#include <inttypes.h>
#include <string.h>

enum { DIMMING = 150, HALO = 3 };

struct diff_picture {
    raster frame;
    uint64_t number;
    bool is_complete;
    size_t mark_count;
    uint8_t marks[RASTER_BYTES_MAX];
};

diff_picture *diff_picture_new(void) {
    return io_alloc(1, sizeof(diff_picture));
}

void diff_picture_free(diff_picture *picture) {
    free(picture);
}

static bool has_difference(const diff_picture *picture) {
    return memchr(picture->marks, DIFF_DIFFERENT, picture->mark_count);
}

uint8_t *diff_picture_add(diff_picture *picture, const ll_stream_line *line, uint64_t frame) {
    /* A last line that is cut would be all there is to see of its frame. */
    if (frame != picture->number && !picture->is_complete && line->whole) {
        picture->is_complete = has_difference(picture);
        if (!picture->is_complete) {
            raster_clear(&picture->frame);
            picture->number = frame;
            picture->mark_count = 0;
        }
    }
    if (picture->is_complete || frame != picture->number || line->length > LL_LINE_CLOCKS_MAX ||
        picture->frame.row_count == RASTER_ROWS_MAX) {
        return NULL;
    }
    const video_line video = video_line_from_stream(line);
    uint8_t *marks = picture->marks + picture->mark_count;
    raster_add(&picture->frame, &video);
    memset(marks, DIFF_SAME, line->length);
    picture->mark_count += line->length;
    return marks;
}

static const raster_key keys[] = {
    [DIFF_SAME] = {"the same, dimmed", 0x404040},
    [DIFF_TOLERATED] = {"within the tolerance", COLOUR_SKY},
    [DIFF_DIFFERENT] = {"different", COLOUR_VERMILION},
};

static const raster_key *key_at(size_t index) {
    return index < IO_COUNT(keys) ? &keys[index] : NULL;
}

/* A lone byte is one pixel wide, so it gets a halo. */
static bool retouch(void *user, unsigned row_index, colour *colours) {
    const diff_picture *picture = user;
    const raster_row *row = &picture->frame.rows[row_index];
    const uint8_t *marks = picture->marks + row->start;
    for (size_t i = 0; i < row->length; i++) {
        const size_t from = i > HALO ? i - HALO : 0;
        const size_t to = i + HALO < row->length ? i + HALO + 1 : row->length;
        const unsigned grey =
            ((colours[i] >> 16) + 2 * (colours[i] >> 8 & 255) + (colours[i] & 255)) / 4;
        colours[i] = colour_mix(grey * 0x010101U, 0, DIMMING);
        if (marks[i] != DIFF_SAME) {
            colours[i] = keys[marks[i]].shade;
        } else if (memchr(marks + from, DIFF_DIFFERENT, to - from)) {
            colours[i] = colour_mix(colours[i], COLOUR_VERMILION, 160);
        }
    }
    return memchr(marks, DIFF_DIFFERENT, row->length);
}

bool diff_picture_write(diff_picture *picture, io_output *file, io_error *error) {
    char title[80];
    snprintf(title, sizeof title, "frame %" PRIu64 ", %s", picture->number,
             has_difference(picture) ? "the first that differs" : "without differences");
    raster_annotate(&picture->frame, NULL);
    return chart_write(&picture->frame, &(chart_style){title, retouch, key_at, picture}, file,
                       error);
}
