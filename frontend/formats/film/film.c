#include "frontend/formats/film/film.h"

#include "frontend/base/memory.h"
#include "frontend/base/words.h"
#include "frontend/formats/film/ffmpeg.h"
#include "frontend/formats/film/y4m.h"
#include "frontend/platform/input.h"
#include "frontend/platform/path.h"

#include <string.h>
#include <unistd.h>

/* Channels in different phases ask for neighbouring frames, so a few are kept. */
enum { SPARE_SLOTS = 2, SLOTS_MAX = FILM_CHANNELS + SPARE_SLOTS };

#define NO_FRAME UINT64_MAX

typedef struct slot {
    uint64_t frame;
    unsigned channels;
    uint8_t *planes;
} slot;

typedef struct channel_state {
    film *owner;
    slot *shown;
} channel_state;

typedef enum film_kind { FILM_FILE, FILM_PIPE, FILM_FFMPEG } film_kind;

struct film {
    char *name;
    film_kind kind;
    bool is_raw;
    unsigned frame_lines, rows;
    FILE *file;
    ffmpeg_facts facts;
    io_child ffmpeg;
    const io_notes *notes; /* until the end has been read once */
    y4m_reader *reader;
    uint64_t next_frame, frames;
    bool failed;
    io_error failure;
    size_t slot_count;
    slot slots[SLOTS_MAX];
    channel_state channels[FILM_CHANNELS];
};

/* ---- Reading ---- */

/* When ffmpeg's output ends early, its own complaint says more than ours. */
static bool finish_ffmpeg(film *self) {
    if (self->kind != FILM_FFMPEG || !self->ffmpeg.pid || !feof(self->ffmpeg.output)) {
        return true;
    }
    const bool finished = ffmpeg_finish(&self->ffmpeg, self->name, self->notes, &self->failure);
    self->notes = NULL;
    return finished;
}

static bool start_reading(film *self) {
    self->next_frame = 0;
    if (self->kind == FILM_FILE && self->reader) {
        return y4m_rewind(self->reader, &self->failure);
    }
    y4m_close(self->reader);
    self->reader = NULL;
    io_child_stop(&self->ffmpeg);
    if (self->kind == FILM_FFMPEG &&
        !ffmpeg_start(&self->ffmpeg, self->file, self->name, &self->facts, self->frame_lines,
                      &self->failure)) {
        return false;
    }
    FILE *stream = self->kind == FILM_FFMPEG ? self->ffmpeg.output : self->file;
    self->reader = (self->is_raw ? y4m_open_raw : y4m_open)(stream, self->name, self->frame_lines,
                                                            &self->failure);
    if (!self->reader) {
        finish_ffmpeg(self);
        return false;
    }
    if (!self->rows) {
        self->rows = y4m_rows(self->reader);
    }
    return self->rows == y4m_rows(self->reader) ||
           io_fail(&self->failure, "%s: the file changed while it was being read", self->name);
}

/* The slot with the earliest frame that no channel shows, once there are some to spare. */
static slot *spare_slot(film *self) {
    slot *earliest = NULL;
    size_t spares = 0;
    for (slot *each = self->slots; each < self->slots + self->slot_count; each++) {
        if (each->channels) {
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
    slot *added = &self->slots[self->slot_count++];
    *added = (slot){.frame = NO_FRAME, .planes = io_alloc(self->rows, 2 * LL_ACTIVE_PIXELS)};
    return added;
}

static slot *kept_slot(film *self, uint64_t frame) {
    for (size_t i = 0; i < self->slot_count; i++) {
        if (self->slots[i].frame == frame) {
            return &self->slots[i];
        }
    }
    return NULL;
}

static void read_next(film *self, bool wanted) {
    slot *into = wanted || self->kind != FILM_FILE ? spare_slot(self) : NULL;
    y4m_result result = into ? y4m_read(self->reader, into->planes, &self->failure)
                             : y4m_skip(self->reader, &self->failure);
    if (into && result != Y4M_END) {
        into->frame = result == Y4M_FRAME ? self->next_frame : NO_FRAME;
    }
    if (result == Y4M_FRAME) {
        self->next_frame++;
        return;
    }
    self->frames = self->next_frame;
    self->failed = !finish_ffmpeg(self) || result == Y4M_FAILED ||
                   !(self->frames || io_fail(&self->failure, "%s: it has no picture", self->name));
}

/* That frame, or the last if there are fewer. NULL after a failure. */
static slot *fetch(film *self, uint64_t frame) {
    while (!self->failed) {
        if (self->frames && frame >= self->frames) {
            frame = self->frames - 1;
        }
        slot *kept = kept_slot(self, frame);
        if (kept) {
            return kept;
        }
        if (frame >= self->next_frame) {
            read_next(self, frame == self->next_frame);
        } else if (self->kind == FILM_PIPE) {
            self->failed = !io_fail(&self->failure,
                                    "%s: a film from a pipe cannot go back; save "
                                    "it as a file",
                                    self->name);
        } else {
            self->failed = !start_reading(self);
        }
    }
    return NULL;
}

static bool show(void *user, uint64_t frame, ll_picture *picture) {
    channel_state *channel = user;
    slot *found = fetch(channel->owner, frame);
    if (!found) {
        return false;
    }
    if (channel->shown) {
        channel->shown->channels--;
    }
    channel->shown = found;
    found->channels++;
    size_t luma_bytes = (size_t)channel->owner->rows * LL_ACTIVE_PIXELS;
    picture->rows = channel->owner->rows;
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
    film *self = io_alloc(1, sizeof *self);
    self->name = io_copy_text(io_input_name(path));
    self->file = file;
    self->frame_lines = ll_standard_lines(standard);
    self->kind = kind_of(path, file);
    self->is_raw = self->kind == FILM_FFMPEG && io_same_word(io_path_ending(path), ".yuv");
    self->kind = self->is_raw ? FILM_FILE : self->kind;
    if (isatty(fileno(file))) {
        self->failed = !io_fail(&self->failure, "%s is a terminal: pipe a Y4M film in", self->name);
    } else {
        self->failed = (self->kind == FILM_FFMPEG &&
                        !ffmpeg_probe(file, self->name, &self->facts, &self->failure)) ||
                       !start_reading(self);
    }
    while (self->kind == FILM_FILE && !self->failed && !self->frames) {
        read_next(self, false);
    }
    if (fetch(self, 0)) {
        return self;
    }
    *error = self->failure;
    film_close(self);
    return NULL;
}

void film_close(film *self) {
    if (!self) {
        return;
    }
    y4m_close(self->reader);
    io_child_stop(&self->ffmpeg);
    io_input_close(self->file);
    for (size_t i = 0; i < self->slot_count; i++) {
        free(self->slots[i].planes);
    }
    free(self->name);
    free(self);
}

void film_warn_to(film *self, const io_notes *notes) {
    self->notes = notes;
}

void film_attach(film *self, unsigned channel, ll_signal *signal) {
    self->channels[channel].owner = self;
    signal->picture = show;
    signal->picture_user = &self->channels[channel];
}

bool film_has_frame(film *self, uint64_t frame) {
    if (!self->frames && frame >= self->next_frame) {
        fetch(self, frame);
    }
    return !self->failed && (!self->frames || frame < self->frames);
}

uint64_t film_frames(const film *self) {
    return self->frames;
}

bool film_ok(const film *self, io_error *error) {
    if (self->failed) {
        *error = self->failure;
    }
    return !self->failed;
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
