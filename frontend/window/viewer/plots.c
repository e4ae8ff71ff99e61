/* What part of the frame each plot shows, and where the cursor is. */
#include "frontend/window/scene/trace.h"
#include "frontend/window/viewer/viewer.h"

#include <math.h>

enum {
    RASTER_LEAST_CLOCKS = 24,
    RASTER_LEAST_LINES = 13,
    SCOPE_LEAST_CLOCKS = 8,
    FIELD_LEAST_LINES = 2,
    ACTIVE_CLOCKS = 2 * LL_ACTIVE_PIXELS,
};

static const double picture_least = 1.0 / 24;
/* Lines zoom more slowly than clocks, so that a byte ends up in a cell that its digits fit. */
static const double line_zoom_power = 0.9;
/* How much is shown around what a lesson points at. */
static const double context = 2.2;

static double line_clocks(const viewer *self) {
    return self->scene->frame.line_clocks;
}

static double frame_lines(const viewer *self) {
    return self->scene->frame.frame_lines;
}

static range scope_limits(const viewer *self) {
    return (range){-line_clocks(self), 3 * line_clocks(self)};
}

/* A frame's worth, from anywhere: vertical blanking straddles line 1. */
static range field_limits(const viewer *self, range shown) {
    const double frame = frame_lines(self) * line_clocks(self);
    return (range){clamp(shown.first + (shown.span - frame) / 2, -frame / 2, frame / 2), frame};
}

static void fit_view(viewer *self, vec_view view) {
    if (view == VEC_VIEW_RASTER) {
        self->raster_clocks = (range){0, line_clocks(self)};
        self->raster_lines = (range){1, frame_lines(self)};
    } else if (view == VEC_VIEW_LINE) {
        self->scope_clocks = (range){0, line_clocks(self)};
    } else if (view == VEC_VIEW_FIELD) {
        enum { LEAD_LINES = 40 };
        self->field_clocks =
            (range){-LEAD_LINES * line_clocks(self), frame_lines(self) * line_clocks(self)};
    } else if (view == VEC_VIEW_PICTURE) {
        self->picture_across = self->picture_down = (range){0, 1};
    }
}

void viewer_fit(viewer *self) {
    for (vec_view view = VEC_VIEW_RASTER; view <= VEC_VIEW_FIELD; view++) {
        fit_view(self, view);
    }
    self->frame_lines = self->scene->frame.frame_lines;
}

/* A logic analyser often holds only a few lines, which would be a hair across the whole frame. */
static void fit_short_capture(viewer *self) {
    const scene *shown = self->scene;
    int first = 0, last = 0;
    for (int line = 1; line <= (int)shown->frame.frame_lines; line++) {
        if (frame_buffer_line_at(&shown->frame, line)) {
            first = first ? first : line;
            last = line;
        }
    }
    if (first > 0 && shown->clock < scene_frame_clocks(shown) / 2) {
        self->raster_lines = (range){first, last - first + 1};
        self->line = self->line < first || self->line > last ? first : self->line;
    }
}

void viewer_settle(viewer *self) {
    if (self->frame_lines != self->scene->frame.frame_lines) {
        viewer_fit(self);
    }
    if (!self->scene->model && self->source->at_end && !self->has_seen_end) {
        self->has_seen_end = true;
        fit_short_capture(self);
    }
    self->raster_clocks =
        range_within(self->raster_clocks, RASTER_LEAST_CLOCKS, (range){0, line_clocks(self)});
    self->raster_lines =
        range_within(self->raster_lines, RASTER_LEAST_LINES, (range){1, frame_lines(self)});
    self->scope_clocks = range_within(self->scope_clocks, SCOPE_LEAST_CLOCKS, scope_limits(self));
    self->field_clocks = range_within(self->field_clocks, FIELD_LEAST_LINES * line_clocks(self),
                                      field_limits(self, self->field_clocks));
    self->picture_across = range_within(self->picture_across, picture_least, (range){0, 1});
    self->picture_down = range_within(self->picture_down, picture_least, (range){0, 1});
    self->line = (int)clamp(self->line, 1, frame_lines(self));
    self->clock = (int)clamp(self->clock, 0, line_clocks(self) - 1);
}

range viewer_timeline(const viewer *self) {
    if (self->view == VEC_VIEW_FIELD) {
        return self->field_clocks;
    }
    return (range){(self->line - 1) * line_clocks(self) + self->scope_clocks.first,
                   self->scope_clocks.span};
}

static double cursor_position(const viewer *self) {
    const double frame = frame_lines(self) * line_clocks(self);
    const double at = (self->line - 1) * line_clocks(self) + self->clock;
    return at - frame * floor((at - viewer_timeline(self).first) / frame);
}

/* The cursor's fraction of an axis, or the middle if it is out of sight. */
static double pivot(range shown, double value) {
    const double fraction = range_fraction(shown, value + 0.5);
    return fraction >= 0 && fraction <= 1 ? fraction : 0.5;
}

void viewer_zoom(viewer *self, double factor, double across, double down) {
    const bool at_cursor = across < 0;
    if (factor == 0) {
        fit_view(self, self->view);
    } else if (self->view == VEC_VIEW_RASTER) {
        self->raster_clocks =
            range_zoomed(self->raster_clocks, factor,
                         at_cursor ? pivot(self->raster_clocks, self->clock) : across,
                         RASTER_LEAST_CLOCKS, (range){0, line_clocks(self)});
        self->raster_lines = range_zoomed(self->raster_lines, pow(factor, line_zoom_power),
                                          at_cursor ? pivot(self->raster_lines, self->line) : down,
                                          RASTER_LEAST_LINES, (range){1, frame_lines(self)});
    } else if (self->view == VEC_VIEW_PICTURE) {
        self->picture_across = range_zoomed(self->picture_across, factor, at_cursor ? 0.5 : across,
                                            picture_least, (range){0, 1});
        self->picture_down = range_zoomed(self->picture_down, factor, at_cursor ? 0.5 : down,
                                          picture_least, (range){0, 1});
    } else if (self->view == VEC_VIEW_LINE || self->view == VEC_VIEW_FIELD) {
        const double fraction =
            at_cursor ? pivot(viewer_timeline(self), cursor_position(self)) : across;
        if (self->view == VEC_VIEW_LINE) {
            self->scope_clocks = range_zoomed(self->scope_clocks, factor, fraction,
                                              SCOPE_LEAST_CLOCKS, scope_limits(self));
        } else {
            self->field_clocks = range_zoomed(self->field_clocks, factor, fraction,
                                              FIELD_LEAST_LINES * line_clocks(self),
                                              field_limits(self, self->field_clocks));
        }
    }
    viewer_settle(self);
}

void viewer_pan(viewer *self, double across, double down) {
    range *moved[][2] = {[VEC_VIEW_RASTER] = {&self->raster_clocks, &self->raster_lines},
                         [VEC_VIEW_PICTURE] = {&self->picture_across, &self->picture_down},
                         [VEC_VIEW_LINE] = {&self->scope_clocks},
                         [VEC_VIEW_FIELD] = {&self->field_clocks},
                         [VEC_VIEW_I2C] = {NULL}};
    for (size_t i = 0; i < 2; i++) {
        range *axis = moved[self->view][i];
        if (axis) {
            axis->first -= (i ? down : across) * axis->span;
        }
    }
    viewer_settle(self);
}

bool viewer_place_at(const viewer *self, double across, double down, int *line, int *clock) {
    if (self->view == VEC_VIEW_RASTER) {
        *line = (int)(self->raster_lines.first + down * self->raster_lines.span);
        *clock = (int)(self->raster_clocks.first + across * self->raster_clocks.span);
        return true;
    }
    const range shown = viewer_timeline(self);
    trace_locate(&self->scene->frame, shown.first + across * shown.span, line, clock);
    return self->view == VEC_VIEW_LINE || self->view == VEC_VIEW_FIELD;
}

void viewer_set_cursor(viewer *self, int line, int clock) {
    trace_locate(&self->scene->frame, (line - 1) * line_clocks(self) + clock, &self->line,
                 &self->clock);
    self->raster_clocks = range_showing(self->raster_clocks, self->clock);
    self->raster_lines = range_showing(self->raster_lines, self->line);
    self->scope_clocks = range_showing(self->scope_clocks, self->clock);
    if (self->view == VEC_VIEW_FIELD) {
        self->field_clocks = range_showing(self->field_clocks, cursor_position(self));
    }
    viewer_settle(self);
}

/* ---- Pointing ---- */

static range pointed_lines(const vec_lesson *at) {
    return (range){at->line, at->lines > 0 ? at->lines : 1};
}

static range pointed_clocks(const vec_lesson *at) {
    return (range){at->clock, at->clocks > 0 ? at->clocks : 1};
}

static range with_context(range pointed, double least_span) {
    return range_around(pointed.first + pointed.span / 2, fmax(pointed.span * context, least_span));
}

bool viewer_point_in_picture(const viewer *self, range *across, range *down) {
    const vec_lesson *at = &self->point;
    const unsigned rows = frame_lines(self) == 525 ? 480 : 576;
    const int row = at->line > 0 ? ll_picture_row(rows, (unsigned)at->line) : -1;
    *across = *down = (range){0, 1};
    if (at->clock >= 0) {
        *across = (range){(at->clock - (line_clocks(self) - ACTIVE_CLOCKS)) / ACTIVE_CLOCKS,
                          pointed_clocks(at).span / ACTIVE_CLOCKS};
    }
    if (row >= 0) {
        *down = (range){(double)row / rows, 2 * pointed_lines(at).span / rows};
    }
    return at->clock >= 0 || row >= 0;
}

static void point_in_picture(viewer *self) {
    range across, down;
    if (self->point.pin == LL_PIN_FID) {
        self->weave = WEAVE_APART;
    }
    if (!viewer_point_in_picture(self, &across, &down)) {
        return;
    }
    const double span = fmax(across.span, down.span) * context;
    self->picture_across = with_context(across, span);
    self->picture_down = with_context(down, span);
}

void viewer_point(viewer *self, const vec_lesson *at) {
    enum { SCOPE_CLOCKS = 24, FIELD_LINES = 13, MARGIN_CLOCKS = 40 };
    self->point = at ? *at
                     : (vec_lesson){.line = VEC_ANY,
                                    .lines = VEC_ANY,
                                    .clock = VEC_ANY,
                                    .clocks = VEC_ANY,
                                    .address = VEC_ANY};
    self->point.view = self->view;
    if (!at) {
        return;
    }
    if (at->line > 0) {
        const range lines = with_context(pointed_lines(at), FIELD_LINES);
        self->line = at->line;
        self->raster_lines = lines;
        self->field_clocks =
            (range){(lines.first - 1) * line_clocks(self), lines.span * line_clocks(self)};
    }
    self->clock = at->clock >= 0 ? at->clock : 0;
    if (at->clock >= 0) {
        self->raster_clocks = with_context(pointed_clocks(at), SCOPE_CLOCKS);
        /* A margin shows the end of the line before. */
        const double margin = fmin(self->raster_clocks.span / 6, MARGIN_CLOCKS);
        self->scope_clocks = range_within(self->raster_clocks, SCOPE_CLOCKS,
                                          (range){-margin, line_clocks(self) + margin});
    }
    const int index =
        at->address < 0 ? -1 : scene_find_register(self->scene, at->space, (unsigned)at->address);
    if (index >= 0) {
        self->selected = index;
        self->reveals_selected = true;
    }
    if (self->view == VEC_VIEW_PICTURE) {
        point_in_picture(self);
    }
    viewer_settle(self);
}
