#include "frontend/window/draw/parts.h"

#include <math.h>

enum { TOP_BAR = 46, TRANSPORT = 44, STATUS = 26, BARE_LEAST_WIDTH = 560, BARE_LEAST_HEIGHT = 360 };

renderer *renderer_new(const char *font_path, io_error *error) {
    fonts *opened = fonts_open(font_path, error);
    if (!opened) {
        return NULL;
    }
    renderer *self = io_alloc(1, sizeof *self);
    self->paint = (painter){.scale = 1, .fonts = opened};
    self->raster = io_alloc(1, sizeof *self->raster);
    return self;
}

void renderer_free(renderer *self) {
    if (!self) {
        return;
    }
    fonts_close(self->paint.fonts);
    canvas_free(&self->paint.picture);
    free(self->raster);
    free(self);
}

double renderer_scale(const renderer *self) {
    return self->paint.scale;
}

box renderer_text_area(const renderer *self) {
    return self->text_area;
}

const char *renderer_status(const renderer *self) {
    return self->status;
}

static void draw_view(renderer *self, box area) {
    static void (*const views[])(renderer *, box) = {[VEC_VIEW_RASTER] = draw_raster,
                                                     [VEC_VIEW_PICTURE] = draw_picture,
                                                     [VEC_VIEW_LINE] = draw_timeline,
                                                     [VEC_VIEW_FIELD] = draw_timeline,
                                                     [VEC_VIEW_REGISTERS] = draw_registers,
                                                     [VEC_VIEW_VBI] = draw_vbi,
                                                     [VEC_VIEW_I2C] = draw_bus};
    const source *from = self->viewer->source;
    if (from->at_end && self->scene->clock == 0) {
        draw_empty(self, draw_panel(self, area, NULL, NULL), "This capture has no lines to show",
                   from->remark);
    } else {
        views[self->viewer->view](self, area);
    }
}

static void draw_window(renderer *self, box window) {
    box rest = window;
    draw_top_bar(self, cut_top(&rest, TOP_BAR));
    const box status = cut_bottom(&rest, STATUS);
    draw_transport(self, cut_bottom(&rest, TRANSPORT));
    rest = inset(rest, GAP, 0);
    if (viewer_lesson(self->viewer) && window.h > window.w) {
        draw_lesson(self, cut_bottom(&rest, clamp(round(window.h * 0.33), 270, 400)));
        cut_bottom(&rest, GAP);
    } else if (viewer_lesson(self->viewer)) {
        draw_lesson(self, cut_right(&rest, clamp(round(window.w * 0.27), 270, 440)));
        cut_right(&rest, GAP);
    }
    draw_view(self, rest);
    draw_menu(self, window);
    draw_status(self, status);
}

const canvas *renderer_draw(renderer *self, viewer *shown, int width, int height, double scale) {
    painter *paint = &self->paint;
    if (width != paint->picture.width || height != paint->picture.height) {
        canvas_free(&paint->picture);
        paint->picture = canvas_new(width, height, BACKDROP);
    }
    paint->scale =
        fmin(scale * shown->enlargement,
             fmin((double)width / (shown->bare ? BARE_LEAST_WIDTH : DRAW_LEAST_WIDTH),
                  (double)height / (shown->bare ? BARE_LEAST_HEIGHT : DRAW_LEAST_HEIGHT)));
    paint->clip = (pixel_box){0, 0, width, height};
    fonts_set_scale(paint->fonts, paint->scale);
    self->viewer = shown;
    self->scene = shown->scene;
    self->status[0] = '\0';
    shown->hotspots.count = 0;

    const box window = {0, 0, width / paint->scale, height / paint->scale};
    paint_fill(paint, window, BACKDROP);
    if (shown->bare) {
        draw_view(self, inset(window, GAP, GAP));
    } else {
        draw_window(self, window);
    }
    return &paint->picture;
}
