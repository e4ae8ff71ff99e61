#include "frontend/engine/diff/stamps.h"

#include "frontend/base/words.h"
#include "frontend/formats/capture/feed.h"
#include "frontend/formats/film/film.h"
#include "frontend/platform/path.h"
#include "frontend/video/weaver.h"

#include <stdarg.h>

enum { FIELD_ROWS_MAX = 288, LINES_MAX = 625 };

/* A row, the line that belongs there, and what its stamp says. */
typedef struct row_reading {
    unsigned row, line;
    bool is_read;
    ll_stamp stamp;
} row_reading;

typedef struct field_reading {
    unsigned field, count, read_count;
    row_reading rows[FIELD_ROWS_MAX];
    uint16_t frame; /* that most rows have */
} field_reading;

static void add_finding(stamp_check *check, const char *id, const field_reading *field,
                        unsigned first, unsigned count, const char *format, ...) IO_PRINTF(6, 7);

static void add_finding(stamp_check *check, const char *id, const field_reading *field,
                        unsigned first, unsigned count, const char *format, ...) {
    if (check->finding_count++ >= check->limit) {
        return;
    }
    stamp_finding *finding = IO_PUSH(&check->findings);
    *finding = (stamp_finding){id, check->frames, field->field, field->rows[first].row, count};
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(finding->text, sizeof finding->text, format, arguments);
    va_end(arguments);
}

static void read_field(field_reading *field, const uint8_t *luma, size_t stride, unsigned width,
                       unsigned rows) {
    const unsigned second_field_line = rows == 576 ? 313 : 266;
    unsigned votes = 0;
    for (unsigned line = 1; line <= LINES_MAX; line++) {
        const int row = ll_picture_row(rows, line);
        if (row < 0 || (line >= second_field_line) != (field->field == 2)) {
            continue;
        }
        row_reading *reading = &field->rows[field->count++];
        *reading = (row_reading){(unsigned)row, line};
        reading->is_read = ll_stamp_read(luma + (size_t)row * stride, 1, width, &reading->stamp);
        if (reading->is_read) {
            field->read_count++;
            field->frame = votes == 0 ? reading->stamp.frame : field->frame;
            votes = reading->stamp.frame == field->frame ? votes + 1 : votes - 1;
        }
    }
}

static int shift_of(const row_reading *reading) {
    return reading->stamp.line - (int)reading->line;
}

static bool is_like(const row_reading *a, const row_reading *b) {
    return a->is_read == b->is_read &&
           (!a->is_read || (a->stamp.frame == b->stamp.frame && shift_of(a) == shift_of(b)));
}

static bool has_line(const field_reading *field, int line) {
    for (unsigned i = 0; i < field->count; i++) {
        if (field->rows[i].is_read && field->rows[i].stamp.line == line) {
            return true;
        }
    }
    return false;
}

/* A run of rows that are alike. `shift` is that of the last run of this field and frame. */
static void judge_run(stamp_check *check, const field_reading *field, unsigned first,
                      unsigned count, int *shift) {
    const row_reading *reading = &field->rows[first];
    const ll_stamp *stamp = &reading->stamp;
    const int step = shift_of(reading) - *shift;
    const int due = stamp->line - step;
    if (!reading->is_read) {
        add_finding(check, "unreadable", field, first, count, "no stamp, where line %u belongs",
                    reading->line);
    } else if (stamp->frame != field->frame) {
        add_finding(check, "stale", field, first, count,
                    "line %u of frame %u, amid frame %u of the source", stamp->line, stamp->frame,
                    field->frame);
    } else if (stamp->field != field->field) {
        add_finding(check, "swapped", field, first, count,
                    "line %u of field %u, where line %u belongs", stamp->line, stamp->field,
                    reading->line);
    } else if (step != 0 && shift_of(reading) != 0) {
        *shift = shift_of(reading);
        if (step > 0 && !has_line(field, due)) {
            add_finding(check, "missing", field, first, count,
                        "%d line%s missing from line %d on, so these rows are too high", step,
                        step == 1 ? " is" : "s are", due);
        } else if (first == 0 && !has_line(field, (int)field->rows[field->count - 1].line)) {
            add_finding(check, "shifted", field, first, count,
                        "the field begins with line %u, not %u", stamp->line, reading->line);
        } else {
            const bool is_repeat =
                first > 0 && reading[-1].is_read && reading[-1].stamp.line == stamp->line;
            add_finding(check, is_repeat ? "repeated" : "swapped", field, first, count,
                        "line %u, where line %u belongs", stamp->line, reading->line);
        }
    } else {
        *shift = shift_of(reading);
    }
}

static void judge_field(stamp_check *check, const field_reading *field) {
    int shift = 0;
    for (unsigned first = 0, end = 0; first < field->count; first = end) {
        while (end < field->count && is_like(&field->rows[first], &field->rows[end])) {
            end++;
        }
        judge_run(check, field, first, end - first, &shift);
    }
}

/* Both fields are of one frame, and that follows the last. */
static void judge_order(stamp_check *check, const field_reading fields[2]) {
    const int16_t lead = (int16_t)(fields[0].frame - fields[1].frame);
    const field_reading *newer =
        &fields[fields[0].read_count == 0 || (fields[1].read_count > 0 && lead < 0)];
    const field_reading *older = &fields[newer == fields];
    if (older->read_count > 0 && lead != 0) {
        add_finding(check, "stale", older, 0, older->count,
                    "this field is of frame %u of the source, the other of frame %u", older->frame,
                    newer->frame);
    }
    const int16_t step = (int16_t)(newer->frame - check->last_frame);
    if (check->stamped_frames > 0 && newer->read_count > 0 && step != 1) {
        add_finding(check, step > 1 ? "missing" : "stale", newer, 0, newer->count,
                    "frame %u of the source follows frame %u", newer->frame, check->last_frame);
    }
    check->last_frame = newer->read_count > 0 ? newer->frame : (uint16_t)(check->last_frame + 1);
}

void stamps_check_frame(stamp_check *check, const uint8_t *luma, size_t stride, unsigned width,
                        unsigned rows) {
    field_reading fields[2] = {{.field = 1}, {.field = 2}};
    read_field(&fields[0], luma, stride, width, rows);
    read_field(&fields[1], luma, stride, width, rows);
    /* Frames before lock are black. */
    if (check->stamped_frames > 0 || fields[0].read_count + fields[1].read_count > 0) {
        judge_order(check, fields);
        judge_field(check, &fields[0]);
        judge_field(check, &fields[1]);
        check->stamped_frames++;
    }
    check->frames++;
}

/* ---- Files ---- */

static bool check_film(stamp_check *check, const char *path, io_error *error) {
    film *reel = film_open(path, film_usual_standard(path), error);
    if (!reel) {
        return false;
    }
    ll_signal signal = {.size = sizeof signal};
    film_attach(reel, 0, &signal);
    for (uint64_t frame = 0; film_has_frame(reel, frame); frame++) {
        ll_picture picture = {.size = sizeof picture};
        if (signal.picture(signal.picture_user, frame, &picture)) {
            stamps_check_frame(check, picture.y, picture.y_stride, LL_ACTIVE_PIXELS, picture.rows);
        }
    }
    const bool is_ok = film_ok(reel, error);
    film_close(reel);
    return is_ok;
}

static void on_frame(void *user, const woven_frame *frame) {
    if (!frame->resized && frame->has_field[0] && frame->has_field[1]) {
        stamps_check_frame(user, frame->y, frame->width, frame->width, frame->height);
    }
}

static void on_line(void *user, const ll_stream_line *line) {
    const video_line video = video_line_from_stream(line);
    weaver_add(user, &video);
}

static bool check_capture(stamp_check *check, const char *path, const capture_options *options,
                          io_error *error) {
    capture *source = capture_open(path, options, error);
    if (!source) {
        return false;
    }
    weaver *frames = weaver_new(false, on_frame, check);
    feed *lines =
        feed_new(source, (ll_reader_options[FEED_LANES_MAX]){{.on_line = on_line, .user = frames}});
    bool is_ok = true;
    while (is_ok && !feed_facts_of(lines)->ended) {
        is_ok = feed_step(lines, error);
    }
    weaver_flush(frames);
    weaver_free(frames);
    feed_free(lines);
    return is_ok;
}

bool stamps_check_file(stamp_check *check, const char *path, const capture_options *options,
                       io_error *error) {
    static const char *const film_endings[] = {".y4m", ".png", ".jpg", ".jpeg", ".bmp",
                                               ".ppm", ".pgm", ".tif", ".tiff", ".avi",
                                               ".mkv", ".mov", ".mp4", ".nut",  NULL};
    const bool is_film = io_find_word(io_path_ending(path), film_endings) >= 0;
    static const char *const buffer_endings[] = {".yuv", ".uyvy", ".yuyv", ".yuy2", NULL};
    const bool is_buffer = io_find_word(io_path_ending(path), buffer_endings) >= 0;
    if (is_buffer && !stamps_check_frame_buffer(check, path, error)) {
        return false;
    }
    if (check->frames == 0 &&
        !(is_film ? check_film(check, path, error) : check_capture(check, path, options, error))) {
        return false;
    }
    if (!is_film && !is_buffer && check->frames == 0 && io_is_file(path) &&
        !stamps_check_frame_buffer(check, path, error)) {
        return false;
    }
    if (check->frames == 0) {
        return io_fail(error,
                       "%s: it holds no whole frame of BT.656 (`linelock inspect` says why), and "
                       "is no file of UYVY or YUYV frames with stamps",
                       path);
    }
    return check->stamped_frames > 0 ||
           io_fail(error, "%s: no line has a stamp; the source has to send the pattern \"stamp\"",
                   path);
}
