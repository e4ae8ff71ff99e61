/* What the parts of the drawing share: the theme, the widgets and one another. */
#ifndef WINDOW_DRAW_PARTS_H
#define WINDOW_DRAW_PARTS_H

#include "frontend/window/draw/draw.h"
#include "frontend/window/draw/paint.h"

/* Colour never carries a meaning alone: a word, a shape or a place goes with it. */
enum {
    INK = COLOUR_TEXT,
    INK_BRIGHT = 0xFFFFFF,
    INK_SOFT = 0x9CA4B0,
    INK_DIM = 0x68707D,
    BACKDROP = 0x0E1014,
    PANEL = 0x171A20,
    WELL = 0x0A0B0E, /* behind plots */
    RAISED = 0x242932,
    HOVER = 0x313845,
    RULE = 0x2A2F39,
    GRID = 0x1B1F27,
    ACCENT = COLOUR_SKY,
    CHOSEN = 0x1F3B50,
    GOOD = 0x2FBF94,
    CHANGED = COLOUR_ORANGE,
    BAD = 0xF07C2E,
};

enum { GAP = 10, RADIUS = 6, ROW = 22, CONTROL = 26, TOOLBAR = 38 };

struct renderer {
    painter paint;
    viewer *viewer;
    const scene *scene;
    raster *raster;
    unsigned raster_source;
    uint64_t raster_revision;
    unsigned raster_lane;
    box anchors[MENU_HELP + 1]; /* the button of each menu */
    box text_area;              /* of the lesson */
    char status[400];
    char hint[500]; /* of the hotspot under the pointer, if that needs words of its own */
};

/* ---- widgets.c ---- */

/* True if the pointer is over it, and no menu is in the way. */
bool add_hotspot(renderer *self, box area, action act, int argument, const char *hint);

/* Adds one that is a control, which a screen reader can find by its label. */
bool add_control(renderer *self, box area, action act, int argument, const char *hint,
                 const char *label, bool is_on);

typedef struct button {
    const char *label;
    action act;
    int argument;
    const char *hint;
    bool is_on, is_off; /* chosen; not to be had */
} button;

double button_width(renderer *self, const button *which);
/* Gives the ink, for an icon in place of a label. */
colour draw_button(renderer *self, box area, button which);
/* These take their room from one end of a row. */
void button_left(renderer *self, box *row, button which);
void button_right(renderer *self, box *row, button which);
void buttons_right(renderer *self, box *row, const button *list, size_t count);
void zoom_buttons(renderer *self, box *row);
void lane_buttons(renderer *self, box *row);

/* Gives the inside. With a title, `header` (which may be NULL) gets what is left of its row. */
box draw_panel(renderer *self, box area, const char *title, box *header);
/* A small label, taken from the left of a row. */
void draw_badge(renderer *self, box *row, colour shade, const char *text);
double badge_width(renderer *self, const char *text);
/* A message in the middle of an empty place. `detail` may be NULL. */
void draw_empty(renderer *self, box area, const char *title, const char *detail);

/* Clips to a list whose rows are `height` in all, and gives the box of all of them. A list that
 * grows at its end stays there until it is scrolled. Put `old_clip` back afterwards. */
box begin_list(renderer *self, box area, list_id which, double height, bool from_end,
               pixel_box *old_clip);

/* Whether the lesson points into this view. */
bool is_pointing(const renderer *self);
/* Dims the rest of `within`, frames `area` and names it. */
void draw_pointer(renderer *self, box within, box area);

/* 1, 2 or 5 times a power of ten, and at least `least`. */
double round_step(double least);
colour ink_on(colour paper);

/* ---- bytes.c ---- */

const raster *renderer_raster(renderer *self);
/* Under the pointer if that is over the plot; else the cursor. */
void place_in_question(const renderer *self, box plot, int *line, int *clock);
/* Says what that byte is, above its neighbours if the box is tall enough. */
void draw_bytes(renderer *self, box area, int line, int clock);

/* ---- The parts ---- */

void draw_top_bar(renderer *self, box area);
void draw_transport(renderer *self, box area);
void draw_status(renderer *self, box area);
void draw_menu(renderer *self, box window);
void draw_lesson(renderer *self, box area);

void draw_raster(renderer *self, box area);
void draw_picture(renderer *self, box area);
void draw_timeline(renderer *self, box area);
void draw_registers(renderer *self, box area);
void draw_vbi(renderer *self, box area);
void draw_bus(renderer *self, box area);

void draw_monitor(renderer *self, box area); /* the channel's picture, small */
void draw_log(renderer *self, box area);
void draw_notes(renderer *self, box area);

#endif
