/* What the user has chosen, and what each control does. Keys, buttons and menus all come down to
 * viewer_act(). */
#ifndef WINDOW_VIEWER_VIEWER_H
#define WINDOW_VIEWER_VIEWER_H

#include "frontend/engine/vector/vector.h"
#include "frontend/window/scene/pages.h"
#include "frontend/window/scene/transfers.h"
#include "frontend/window/source/source.h"
#include "frontend/window/viewer/geometry.h"

typedef enum action {
    ACT_NOTHING,
    ACT_VIEW,    /* a vec_view; VEC_VIEW_SAME for the next */
    ACT_CHIP,    /* an index */
    ACT_CHANNEL, /* 0 for the next */
    ACT_LANE,    /* 0 or 1; NEXT */
    ACT_WEAVE,   /* a weave; NEXT */
    ACT_ZOOM,    /* 1 in, -1 out, 0 to fit */
    ACT_MOVE_ACROSS,
    ACT_MOVE_DOWN,
    ACT_SHOW_LINE, /* in the line scope */
    ACT_PLAY,
    ACT_SPEED,     /* an index */
    ACT_SLOW_DOWN, /* 1, or -1 to speed up */
    ACT_UNIT,      /* a step_unit */
    ACT_STEP,      /* by the chosen unit: 1 or -1 */
    ACT_FORWARD,   /* a step_unit */
    ACT_BACKWARD,  /* likewise */
    ACT_RESTART,
    ACT_SEARCH,   /* a trigger */
    ACT_GO_EVENT, /* counted back from the latest */
    ACT_GO_NOTE,  /* an index */
    ACT_TURN,     /* a lesson's pages: 1 or -1 */
    ACT_PAGE,     /* an index */
    ACT_LESSON,   /* an index */
    ACT_HINT,
    ACT_ANSWER, /* an index into the exercise's choices */
    ACT_SELECT, /* a register's index */
    ACT_EDIT,
    ACT_FLIP,         /* a bit of the selected register */
    ACT_TELETEXT,     /* 1 or -1 */
    ACT_CAPTIONS,     /* a channel from 1; 0 for the next */
    ACT_BUS_BIT,      /* so many bits on */
    ACT_BUS_TRANSFER, /* 1 or -1 */
    ACT_BUS_SYMBOL,   /* counted back from the latest */
    ACT_PLUG,
    ACT_PATTERN,
    ACT_STANDARD,
    ACT_OPTION, /* a signal_option */
    ACT_MENU,   /* a menu */
    ACT_SCREENSHOT,
    ACT_SAVE,
    ACT_ENLARGE, /* everything: 1 or -1 */
    ACT_FULL_SCREEN,
    ACT_QUIT,
    /* Only of hotspots: */
    ACT_PLOT, /* is clicked, dragged and zoomed; in the picture view, that of a channel */
    ACT_LIST, /* a list_id; scrolls */
} action;

enum { NEXT = -1 };

typedef enum step_unit { UNIT_CLOCK, UNIT_LINE, UNIT_FIELD, UNIT_FRAME, UNITS } step_unit;
typedef enum weave { WEAVE_BOTH, WEAVE_FIELD_1, WEAVE_FIELD_2, WEAVE_APART, WEAVES } weave;
typedef enum signal_option { OPTION_ENCODED, OPTION_MONOCHROME, OPTION_NOISY } signal_option;
typedef enum list_id {
    LIST_REGISTERS,
    LIST_FIELDS,
    LIST_LOG,
    LIST_NOTES,
    LIST_PACKETS,
    LIST_TRANSFERS,
    LIST_LESSON,
    LISTS
} list_id;
typedef enum menu {
    MENU_NONE,
    MENU_LESSONS,
    MENU_INPUT,
    MENU_SAVE,
    MENU_SPEED,
    MENU_SEARCH,
    MENU_HELP
} menu;

/* A part of the window that answers the pointer. Drawing lists them, the topmost last. */
typedef struct hotspot {
    box area;
    action act;
    int argument;
    const char *hint; /* or NULL */
    char label[96];   /* of a control, for a screen reader; otherwise empty */
    bool is_on;
} hotspot;

typedef struct lesson_file {
    char *path, *name;
    bool is_exercise;
    unsigned number; /* among the lessons or among the exercises, from 1 */
} lesson_file;

typedef IO_ARRAY(lesson_file) lesson_files;

enum { NO_PAGE = -1, NO_ANSWER = -1 };

/* Something that the user changed, as a word of viewer_apply_edits(). */
typedef struct edit_word {
    uint64_t clock;
    source_focus target;
    char text[40];
} edit_word;

typedef struct viewer {
    source *source;
    scene *scene;
    unsigned sources_opened;
    source_focus focus;
    pages *pages;
    lesson_files lessons; /* found when first wanted */

    vec_view view;
    bool bare; /* the view alone, without bars or lesson */
    double enlargement;
    bool full_screen;
    menu menu;
    unsigned lane;
    weave weave;
    unsigned teletext_page;
    unsigned caption_channel; /* from 1; 0 until one is chosen */
    bool has_bus_place;       /* otherwise the I2C view follows the latest transfer */
    bus_place bus_place;
    int line, clock;        /* the cursor */
    bool has_placed_cursor; /* by a click, on this page */

    /* What the plots show. The scope's clocks count from the start of the cursor's line, and the
     * field view's from that of line 1. The picture's run from 0 to 1. */
    range raster_clocks, raster_lines, scope_clocks, field_clocks, picture_across, picture_down;
    unsigned frame_lines;  /* that they were fitted to */
    bool has_seen_end;     /* of a capture */
    double scrolls[LISTS]; /* in points; drawing keeps them within the lists */

    int selected; /* register */
    bool reveals_selected;
    bool editing;
    char typed[5];

    const vec_input *unplugged; /* the input that was last pulled, or NULL */

    int page;         /* of the lesson, or NO_PAGE */
    vec_lesson point; /* what is being pointed at */
    size_t hints_shown;
    int answer; /* the choice that was made, or NO_ANSWER */
    IO_ARRAY(edit_word) edit_words;

    bool playing;
    size_t speed;
    step_unit unit;
    double owed_clocks;
    bool searching;
    trigger trigger;
    uint64_t search_clock; /* where it began */

    IO_ARRAY(hotspot) hotspots;
    double pointer_x, pointer_y;
    hotspot held; /* under the button that is down */
    bool dragged;
    double press_x, press_y;

    char notice[sizeof(io_error)]; /* until the next action */
    bool notice_is_bad;
    bool wants_screenshot, wants_to_quit;
    bool is_in_browser; /* which has no folder to save in, and no quitting */
} viewer;

/* ---- viewer.c ---- */

viewer *viewer_new(source *from); /* takes it over */
void viewer_free(viewer *self);
/* Takes over another source, and starts it: a lesson at its first page, anything else playing. */
void viewer_replace(viewer *self, source *from);
void viewer_begin(viewer *self);

bool viewer_can(const viewer *self, action act);
void viewer_act(viewer *self, action act, int argument);
void viewer_tell(viewer *self, const char *format, ...) IO_PRINTF(2, 3);
/* Shows the error unless `is_done`, and gives that back. */
bool viewer_check(viewer *self, bool is_done, const io_error *error);

void viewer_show(viewer *self, vec_view view);
bool viewer_focus(viewer *self, unsigned chip, unsigned channel);
/* Past the last page is the end of the run, where the last page stays on show. */
bool viewer_turn(viewer *self, size_t page);
/* The view that the page opens with, or without a page the first. */
vec_view viewer_page_view(const viewer *self);
const vec_lesson *viewer_lesson(const viewer *self); /* or NULL */
const char *view_name(size_t index);                 /* from VEC_VIEW_RASTER on; suits `choices` */

/* ---- start.c ---- */

extern const flag_spec viewer_options[];

/* Opens what the flags name, and goes where they say. If they name no time it starts, or with
 * `runs_to_end` waits at the end of the run. `arguments` must outlast the viewer. */
viewer *viewer_start(const flag_set *arguments, bool runs_to_end, io_error *error);

/* ---- time.c ---- */

const char *speed_name(size_t index); /* NULL past the last */
const char *unit_name(step_unit unit);
const char *trigger_name(trigger what);

/* Lets that much wall-clock time pass. */
void viewer_tick(viewer *self, double seconds);
/* How long until there is more to show; negative if nothing changes by itself. */
double viewer_idle_seconds(const viewer *self);
bool viewer_shows_beam(const viewer *self);
/* Pauses there, with the cursor on the last byte sent. */
bool viewer_go(viewer *self, uint64_t clock);
void viewer_act_on_time(viewer *self, action act, int argument);

/* ---- plots.c ---- */

void viewer_fit(viewer *self);
/* Keeps the plots and the cursor within the frame, whose standard may have changed. */
void viewer_settle(viewer *self);
/* `across` and `down` are fractions of the present view's plot. */
void viewer_zoom(viewer *self, double factor, double across, double down);
void viewer_pan(viewer *self, double across, double down);
/* False where the view has no bytes to point at. */
bool viewer_place_at(const viewer *self, double across, double down, int *line, int *clock);
void viewer_set_cursor(viewer *self, int line, int clock);
/* The stretch that the scope or the field view shows, in clocks from the start of line 1. */
range viewer_timeline(const viewer *self);
/* Marks what a lesson points at, and brings it into sight. NULL for nothing. */
void viewer_point(viewer *self, const vec_lesson *at);
/* That place in the picture, from 0 to 1. False if the point names none. */
bool viewer_point_in_picture(const viewer *self, range *across, range *down);

/* ---- edits.c ---- */

/* Writes a register of the channel in focus, over I2C. */
bool viewer_write(viewer *self, ll_space space, unsigned address, uint16_t value);
void viewer_note_edit(viewer *self, const char *format, ...) IO_PRINTF(2, 3);

/* What the user has changed up to this moment, as words. The caller frees it. */
char *viewer_edits_text(const viewer *self);
/* Makes the changes that such words name, and runs on to show their effect. */
bool viewer_apply_edits(viewer *self, const char *text, io_error *error);

/* ---- lessons.c ---- */

/* The lessons and then the exercises that come with the program, in order. Finds them only once. */
void lessons_find(lesson_files *found);
void lessons_free(lesson_files *found);
/* The one that is open, or NULL. */
const lesson_file *viewer_lesson_file(viewer *self);

const vec_exercise *viewer_exercise(const viewer *self); /* of the page, or NULL */
bool viewer_is_solved(const viewer *self);

typedef enum paragraph_kind {
    PARAGRAPH_TITLE,
    PARAGRAPH_TEXT,
    PARAGRAPH_MET,
    PARAGRAPH_UNMET,
    PARAGRAPH_FINDING,
    PARAGRAPH_HINT,
    PARAGRAPH_SOLVED,
} paragraph_kind;

typedef struct paragraph {
    paragraph_kind kind;
    const char *text; /* as paint_prose() takes it */
} paragraph;

enum { PARAGRAPHS_MAX = 48 };

/* All that the page says now. It lasts until the next action. */
size_t viewer_paragraphs(const viewer *self, paragraph list[PARAGRAPHS_MAX]);

/* ---- bus.c ---- */

/* The bit that the I2C view is at. False if there has been no traffic. */
bool viewer_bus_place(const viewer *self, bus_place *place);
void viewer_act_on_bus(viewer *self, action act, int argument);

/* ---- controls.c ---- */

/* Other keys are the characters that they type. */
enum {
    KEY_LEFT = 0x200000,
    KEY_RIGHT,
    KEY_UP,
    KEY_DOWN,
    KEY_PAGE_UP,
    KEY_PAGE_DOWN,
    KEY_HOME,
    KEY_TAB,
    KEY_ENTER,
    KEY_BACKSPACE,
    KEY_ESCAPE,
    KEY_F1,
    KEY_F11,
    KEY_CONTROL = 0x400000, /* is added to a character */
};

void viewer_key(viewer *self, int key);
void viewer_move(viewer *self, double x, double y);
void viewer_press(viewer *self);
void viewer_release(viewer *self);
void viewer_wheel(viewer *self, double notches);
/* A finger that came down at the pointer has moved so far: pans a plot or scrolls a list. */
void viewer_swipe(viewer *self, double across, double down);
const hotspot *viewer_hotspot(const viewer *self); /* under the pointer, or NULL */

/* A row without keys is a heading. NULL past the last. */
typedef struct help_row {
    const char *keys, *text;
} help_row;

const help_row *help_row_at(size_t index);

/* ---- menus.c ---- */

/* An item without an action is a heading, and begins a column. */
typedef struct menu_item {
    const char *label, *key;
    action act;
    int argument;
    bool is_on;
} menu_item;

enum { MENU_ITEMS_MAX = 48 };

size_t viewer_menu_items(viewer *self, menu_item items[MENU_ITEMS_MAX]);
void viewer_act_on_signal(viewer *self, action act, int argument);
void viewer_play_film(viewer *self, const char *path);

/* ---- files.c ---- */

/* A vector or a capture, whichever the file is; with NULL, what the flags describe. */
source *source_open_file(const flag_set *arguments, const char *path, io_error *error);
/* Opens such a file. A picture or a film becomes the signal of the chip that is shown. */
void viewer_open(viewer *self, const char *path);

/* "linelock-1.png", or the first after it that is not taken. The caller frees it. */
char *unused_path(const char *ending);

#endif
