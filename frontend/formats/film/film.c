#include "frontend/formats/film/film.h"

#include "frontend/base/memory.h"
#include "frontend/formats/film/ffmpeg.h"
#include "frontend/formats/film/y4m.h"
#include "frontend/platform/input.h"
#include "frontend/platform/path.h"

#include <string.h>
#include <unistd.h>

/* Channels in different phases ask for neighbouring frames, so a few are kept. */
enum { SPARE_SLOTS = 2, SLOTS_MAX = FILM_VIEWERS + SPARE_SLOTS };

#define NO_FRAME UINT64_MAX

typedef struct slot {
    uint64_t frame;
    unsigned viewers;
    uint8_t *planes;
} slot;

typedef struct viewer_state {
    film *reel;
    slot *shown;
} viewer_state;

typedef enum film_kind { FILM_FILE, FILM_PIPE, FILM_FFMPEG } film_kind;

struct film {
    char *name;
    film_kind kind;
    unsigned frame_lines, rows;
    FILE *file;
    io_child ffmpeg;
    y4m_reader *reader;
    uint64_t next_frame, frames;
    bool failed;
    io_error failure;
    size_t slot_count;
    slot slots[SLOTS_MAX];
    viewer_state viewers[FILM_VIEWERS];
};

/* ---- Reading ---- */

/* When ffmpeg's output ends early, its own complaint says more than ours. */
static bool finish_ffmpeg(film *reel) {
    return reel->kind != FILM_FFMPEG || !reel->ffmpeg.pid || !feof(reel->ffmpeg.output) ||
           ffmpeg_finish(&reel->ffmpeg, reel->name, &reel->failure);
}

static bool start_reading(film *reel) {
    reel->next_frame = 0;
    if (reel->kind == FILM_FILE && reel->reader) {
        return y4m_rewind(reel->reader, &reel->failure);
    }
    y4m_close(reel->reader);
    reel->reader = NULL;
    io_child_stop(&reel->ffmpeg);
    if (reel->kind == FILM_FFMPEG &&
        !ffmpeg_start(&reel->ffmpeg, reel->file, reel->name, reel->frame_lines, &reel->failure)) {
        return false;
    }
    FILE *stream = reel->kind == FILM_FFMPEG ? reel->ffmpeg.output : reel->file;
    reel->reader = y4m_open(stream, reel->name, reel->frame_lines, &reel->failure);
    if (!reel->reader) {
        finish_ffmpeg(reel);
        return false;
    }
    if (!reel->rows) {
        reel->rows = y4m_rows(reel->reader);
    }
    return reel->rows == y4m_rows(reel->reader) ||
           io_fail(&reel->failure, "%s: the file changed while it was being read", reel->name);
}

/* The slot with the earliest frame that no channel shows, once there are some to spare. */
static slot *spare_slot(film *reel) {
    slot *earliest = NULL;
    size_t spares = 0;
    for (slot *each = reel->slots; each < reel->slots + reel->slot_count; each++) {
        if (each->viewers) {
            continue;
        }
        spares++;
        if (!earliest || each->frame + 1 < earliest->frame + 1) {
            earliest = each;
        }
    }
    if (spares >= SPARE_SLOTS) {
        return earliest;
    }
    slot *added = &reel->slots[reel->slot_count++];
    *added = (slot){.frame = NO_FRAME, .planes = io_alloc(reel->rows, 2 * LL_ACTIVE_PIXELS)};
    return added;
}

static slot *kept_slot(film *reel, uint64_t frame) {
    for (size_t i = 0; i < reel->slot_count; i++) {
        if (reel->slots[i].frame == frame) {
            return &reel->slots[i];
        }
    }
    return NULL;
}

static void read_next(film *reel, bool wanted) {
    slot *into = wanted || reel->kind != FILM_FILE ? spare_slot(reel) : NULL;
    y4m_result result = into ? y4m_read(reel->reader, into->planes, &reel->failure)
                             : y4m_skip(reel->reader, &reel->failure);
    if (into && result != Y4M_END) {
        into->frame = result == Y4M_FRAME ? reel->next_frame : NO_FRAME;
    }
    if (result == Y4M_FRAME) {
        reel->next_frame++;
        return;
    }
    reel->frames = reel->next_frame;
    reel->failed = !finish_ffmpeg(reel) || result == Y4M_FAILED ||
                   !(reel->frames || io_fail(&reel->failure, "%s: it has no picture", reel->name));
}

/* That frame, or the last if there are fewer. NULL after a failure. */
static slot *fetch(film *reel, uint64_t frame) {
    while (!reel->failed) {
        if (reel->frames && frame >= reel->frames) {
            frame = reel->frames - 1;
        }
        slot *kept = kept_slot(reel, frame);
        if (kept) {
            return kept;
        }
        if (frame >= reel->next_frame) {
            read_next(reel, frame == reel->next_frame);
        } else if (reel->kind == FILM_PIPE) {
            reel->failed = !io_fail(&reel->failure,
                                    "%s: a film from a pipe cannot go back; save "
                                    "it as a file",
                                    reel->name);
        } else {
            reel->failed = !start_reading(reel);
        }
    }
    return NULL;
}

static bool show(void *user, uint64_t frame, ll_picture *picture) {
    viewer_state *viewer = user;
    slot *found = fetch(viewer->reel, frame);
    if (!found) {
        return false;
    }
    if (viewer->shown) {
        viewer->shown->viewers--;
    }
    viewer->shown = found;
    found->viewers++;
    size_t luma_bytes = (size_t)viewer->reel->rows * LL_ACTIVE_PIXELS;
    picture->rows = viewer->reel->rows;
    picture->y = found->planes;
    picture->cb = picture->y + luma_bytes;
    picture->cr = picture->cb + luma_bytes / 2;
    picture->y_stride = LL_ACTIVE_PIXELS;
    picture->chroma_stride = LL_ACTIVE_PIXELS / 2;
    return true;
}

/* ---- Films ---- */

static film_kind kind_of(const char *path, FILE *file) {
    if (io_is_dash(path) || !io_is_file(path)) {
        return FILM_PIPE;
    }
    char start[sizeof Y4M_MAGIC - 1];
    size_t got = fread(start, 1, sizeof start, file);
    return fseeko(file, 0, SEEK_SET) != 0 || memcmp(start, Y4M_MAGIC, got) == 0 ? FILM_FILE
                                                                                : FILM_FFMPEG;
}

film *film_open(const char *path, ll_standard standard, io_error *error) {
    return film_adopt(io_input_open(path, error), path, standard, error);
}

film *film_adopt(FILE *file, const char *path, ll_standard standard, io_error *error) {
    if (!file) {
        return NULL;
    }
    film *reel = io_alloc(1, sizeof *reel);
    reel->name = io_copy_text(io_input_name(path));
    reel->file = file;
    reel->frame_lines = ll_standard_lines(standard);
    reel->kind = kind_of(path, file);
    if (isatty(fileno(file))) {
        reel->failed = !io_fail(&reel->failure, "%s is a terminal: pipe a Y4M film in", reel->name);
    } else {
        reel->failed = !start_reading(reel);
    }
    while (reel->kind == FILM_FILE && !reel->failed && !reel->frames) {
        read_next(reel, false);
    }
    if (fetch(reel, 0)) {
        return reel;
    }
    *error = reel->failure;
    film_close(reel);
    return NULL;
}

void film_close(film *reel) {
    if (!reel) {
        return;
    }
    y4m_close(reel->reader);
    io_child_stop(&reel->ffmpeg);
    io_input_close(reel->file);
    for (size_t i = 0; i < reel->slot_count; i++) {
        free(reel->slots[i].planes);
    }
    free(reel->name);
    free(reel);
}

void film_attach(film *reel, unsigned viewer, ll_signal *signal) {
    reel->viewers[viewer].reel = reel;
    signal->picture = show;
    signal->picture_user = &reel->viewers[viewer];
}

bool film_has_frame(film *reel, uint64_t frame) {
    if (!reel->frames && frame >= reel->next_frame) {
        fetch(reel, frame);
    }
    return !reel->failed && (!reel->frames || frame < reel->frames);
}

uint64_t film_frames(const film *reel) {
    return reel->frames;
}

bool film_ok(const film *reel, io_error *error) {
    if (reel->failed) {
        *error = reel->failure;
    }
    return !reel->failed;
}

/* Reads the header's line and puts it back. C promises only one character of push-back; where
 * there is no more, the reader then reports a stream that is not Y4M. */
static size_t peek_line(FILE *stream, char *line, size_t capacity) {
    size_t length = 0;
    for (int c = 0; length < capacity && c != '\n' && (c = getc(stream)) != EOF;) {
        line[length++] = (char)c;
    }
    for (size_t i = length; i-- > 0;) {
        ungetc((unsigned char)line[i], stream);
    }
    return length;
}

ll_standard film_usual_standard(const char *path) {
    enum { ROWS_525 = 480, ROWS_525_FULL = 486 };
    io_error ignored;
    char line[256];
    FILE *file = io_is_dash(path) || io_is_file(path) ? io_input_open(path, &ignored) : NULL;
    size_t length = file && !isatty(fileno(file)) ? peek_line(file, line, sizeof line) : 0;
    io_input_close(file);
    FILE *header = length ? fmemopen(line, length, "r") : NULL;
    if (!header) {
        return LL_PAL;
    }
    y4m_reader *reader = y4m_open(header, path, ll_standard_lines(LL_NTSC), &ignored);
    unsigned rows = reader ? y4m_stored_rows(reader) : 0;
    y4m_close(reader);
    fclose(header);
    return rows == ROWS_525 || rows == ROWS_525_FULL ? LL_NTSC : LL_PAL;
}
