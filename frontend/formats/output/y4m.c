/* Woven frames as YUV4MPEG2. Such a file has one size, which its first frame sets. */
#include "frontend/base/memory.h"
#include "frontend/formats/output/sink.h"
#include "frontend/video/weaver.h"

#include <inttypes.h>

/* Scaled fields differ by a line or so. */
enum { HEIGHT_TOLERANCE = 4 };

typedef struct film {
    weaver *weavers[2]; /* unscaled, scaled; NULL if not wanted */
    woven_frame format; /* without planes */
    uint64_t other_sizes, other_stream;
} film;

static unsigned common_divisor(unsigned a, unsigned b) {
    while (b != 0) {
        const unsigned rest = a % b;
        a = b;
        b = rest;
    }
    return a;
}

static void write_header(output *out, const woven_frame *format) {
    /* The pixel shapes of BT.601 for a 4:3 picture. */
    const bool is_525 = format->frame_lines == 525;
    unsigned across = is_525 ? 10 : 59;
    unsigned down = is_525 ? 11 : 54;
    if (format->resized) {
        across *= LL_ACTIVE_PIXELS * format->height;
        down *= format->width * (is_525 ? 480 : 576);
    }
    static const char *const scans[2][2] = {{"25:1 It", "30000:1001 It"},
                                            {"50:1 Ip", "60000:1001 Ip"}};
    const unsigned divisor = common_divisor(across, down);
    sink_print(out, "YUV4MPEG2 W%u H%u F%s A%u:%u C422 XCOLORRANGE=LIMITED\n", format->width,
               format->height, scans[format->progressive][is_525], across / divisor,
               down / divisor);
}

static void write_plane(output *out, const uint8_t *plane, size_t width, unsigned rows,
                        unsigned wanted_rows) {
    sink_write(out, plane, width * (rows < wanted_rows ? rows : wanted_rows));
    for (unsigned row = rows; row < wanted_rows; row++) {
        sink_write(out, plane + width * (rows - 2 + row % 2), width);
    }
}

static bool fits(const woven_frame *frame, const woven_frame *format) {
    return frame->width == format->width && frame->frame_lines == format->frame_lines &&
           frame->height <= format->height + HEIGHT_TOLERANCE &&
           frame->height + HEIGHT_TOLERANCE >= format->height;
}

static void write_frame(void *user, const woven_frame *frame) {
    output *out = user;
    film *self = out->state;
    if (out->count > 0 && frame->scaled != self->format.scaled) {
        /* Scaled pictures were only standing in. */
        const uint64_t written = out->count;
        if (frame->scaled || !sink_restart(out)) {
            self->other_stream++;
            return;
        }
        self->other_stream = written;
        self->other_sizes = 0;
    }
    if (out->count == 0) {
        self->format = *frame;
        write_header(out, frame);
    }
    if (!fits(frame, &self->format)) {
        self->other_sizes++;
        return;
    }
    sink_print(out, "FRAME\n");
    write_plane(out, frame->y, frame->width, frame->height, self->format.height);
    write_plane(out, frame->cb, frame->width / 2, frame->height, self->format.height);
    write_plane(out, frame->cr, frame->width / 2, frame->height, self->format.height);
    out->count++;
}

static void open_film(output *out) {
    film *self = out->state = io_alloc(1, sizeof *self);
    if (out->request.stream != OUTPUT_SCALED) {
        self->weavers[0] = weaver_new(false, write_frame, out);
    }
    if (out->request.stream != OUTPUT_UNSCALED) {
        self->weavers[1] = weaver_new(true, write_frame, out);
    }
}

static void take_lines(output *out, const video_line *lines, size_t count) {
    film *self = out->state;
    for (size_t i = 0; i < 2; i++) {
        if (self->weavers[i]) {
            weaver_add(self->weavers[i], &lines[i < count ? i : 0]);
        }
    }
    if (out->count == 0) {
        self->format.frame_lines = lines->frame_lines;
    }
}

static void flush_weavers(output *out) {
    const film *self = out->state;
    for (size_t i = 0; i < 2; i++) {
        if (self->weavers[i]) {
            weaver_flush(self->weavers[i]);
        }
    }
}

static void finish(output *out, output_summary *summary) {
    film *self = out->state;
    io_buffer text = {0};
    flush_weavers(out);
    if (out->count == 0) {
        self->format.width = LL_ACTIVE_PIXELS;
        self->format.height = self->format.frame_lines == 525 ? 480 : 576;
        write_header(out, &self->format);
        io_buffer_print(&text, "no frames: no whole %spicture came%s",
                        out->request.stream == OUTPUT_SCALED ? "scaled " : "",
                        out->request.chip ? " while the chip was locked and its port driven" : "");
    } else {
        io_buffer_print(&text, "%" PRIu64 " %sframe%s of %ux%u", out->count,
                        self->format.scaled ? "scaled " : "", out->count == 1 ? "" : "s",
                        self->format.width, self->format.height);
    }
    if (self->other_sizes > 0) {
        io_buffer_print(&text, "; %" PRIu64 " of another size left out", self->other_sizes);
    }
    if (self->other_stream > 0) {
        const char *other = self->format.scaled ? "unscaled" : "scaled";
        io_buffer_print(&text, "; --stream %s gives the %" PRIu64 " %s", other, self->other_stream,
                        other);
    }
    snprintf(summary->text, sizeof summary->text, "%s", text.data);
    io_buffer_free(&text);
}

static void release(output *out) {
    const film *self = out->state;
    weaver_free(self->weavers[0]);
    weaver_free(self->weavers[1]);
}

const sink_kind sink_y4m = {
    .name = "y4m",
    .unit = "frames",
    .open = open_film,
    .take_lines = take_lines,
    .pause = flush_weavers,
    .finish = finish,
    .release = release,
};
