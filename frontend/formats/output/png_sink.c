/* A chart of the last whole frame. */
#include "frontend/base/memory.h"
#include "frontend/formats/output/chart.h"
#include "frontend/formats/output/sink.h"

typedef struct chart {
    raster frames[2];
    raster *filling;
    raster *kept; /* the last whole frame, or failing that the longest; may be empty */
} chart;

static void open_chart(output *out) {
    chart *self = out->state = io_alloc(1, sizeof *self);
    self->filling = &self->frames[0];
    self->kept = &self->frames[1];
}

static void end_frame(output *out) {
    chart *self = out->state;
    raster *ended = self->filling;
    if (raster_is_whole(ended) ||
        (!raster_is_whole(self->kept) && ended->row_count >= self->kept->row_count)) {
        self->filling = self->kept;
        self->kept = ended;
    }
    raster_clear(self->filling);
}

static void take_lines(output *out, const video_line *lines, size_t count) {
    const chart *self = out->state;
    const video_line *line = &lines[out->request.stream == OUTPUT_SCALED ? count - 1 : 0];
    if (raster_ends_before(self->filling, line)) {
        end_frame(out);
    }
    raster_add(self->filling, line);
}

static void finish(output *out, output_summary *summary) {
    const chart *self = out->state;
    const ll_dialect *dialect = NULL;
    char title[100] = "";
    if (out->request.chip) {
        const ll_model_info *model = ll_model_describe(ll_chip_model(out->request.chip));
        dialect = ll_dialect_find(model->name);
        snprintf(title, sizeof title, model->channels > 1 ? "%s, channel %u" : "%s", model->title,
                 out->request.channel);
    }
    end_frame(out);
    raster_annotate(self->kept, dialect);
    out->failed =
        !chart_write(self->kept, &(chart_style){title}, out->file, &out->error) || out->failed;
    out->count = raster_is_whole(self->kept);
    snprintf(summary->text, sizeof summary->text,
             out->count ? "the last whole frame, %u lines" : "only %u lines: no whole frame came",
             self->kept->row_count);
}

const sink_kind sink_png = {
    .name = "png",
    .unit = "frames",
    .open = open_chart,
    .take_lines = take_lines,
    .pause = end_frame,
    .finish = finish,
};
