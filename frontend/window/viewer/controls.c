/* Keys and the pointer. */
#include "frontend/base/number.h"
#include "frontend/window/viewer/viewer.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

enum { DRAG_POINTS = 4, SCROLL_POINTS = 60 };

static const struct binding {
    int key;
    action act;
    int argument;
} bindings[] = {
    {'1', ACT_VIEW, VEC_VIEW_RASTER},
    {'2', ACT_VIEW, VEC_VIEW_PICTURE},
    {'3', ACT_VIEW, VEC_VIEW_LINE},
    {'4', ACT_VIEW, VEC_VIEW_FIELD},
    {'5', ACT_VIEW, VEC_VIEW_REGISTERS},
    {'6', ACT_VIEW, VEC_VIEW_VBI},
    {'7', ACT_VIEW, VEC_VIEW_I2C},
    {'k', ACT_CAPTIONS, 0},
    {KEY_TAB, ACT_VIEW, VEC_VIEW_SAME},
    {'h', ACT_CHANNEL, 0},
    {'a', ACT_LANE, NEXT},
    {'e', ACT_WEAVE, NEXT},
    {'+', ACT_ZOOM, 1},
    {'=', ACT_ZOOM, 1},
    {'-', ACT_ZOOM, -1},
    {'0', ACT_ZOOM, 0},
    {',', ACT_MOVE_ACROSS, -1},
    {'.', ACT_MOVE_ACROSS, 1},
    {KEY_UP, ACT_MOVE_DOWN, -1},
    {KEY_DOWN, ACT_MOVE_DOWN, 1},
    {' ', ACT_PLAY},
    {'[', ACT_SLOW_DOWN, 1},
    {']', ACT_SLOW_DOWN, -1},
    {KEY_LEFT, ACT_STEP, -1},
    {KEY_RIGHT, ACT_STEP, 1},
    {'c', ACT_FORWARD, UNIT_CLOCK},
    {'C', ACT_BACKWARD, UNIT_CLOCK},
    {'l', ACT_FORWARD, UNIT_LINE},
    {'L', ACT_BACKWARD, UNIT_LINE},
    {'f', ACT_FORWARD, UNIT_FIELD},
    {'F', ACT_BACKWARD, UNIT_FIELD},
    {'r', ACT_FORWARD, UNIT_FRAME},
    {'R', ACT_BACKWARD, UNIT_FRAME},
    {KEY_HOME, ACT_RESTART},
    {'p', ACT_SEARCH, TRIGGER_PACKET},
    {'w', ACT_SEARCH, TRIGGER_WRITE},
    {'i', ACT_SEARCH, TRIGGER_INTERRUPT},
    {'x', ACT_SEARCH, TRIGGER_FAULT},
    {'n', ACT_TURN, 1},
    {KEY_PAGE_DOWN, ACT_TURN, 1},
    {'b', ACT_TURN, -1},
    {KEY_PAGE_UP, ACT_TURN, -1},
    {'m', ACT_MENU, MENU_LESSONS},
    {'t', ACT_HINT},
    {KEY_ENTER, ACT_EDIT},
    {'u', ACT_PLUG},
    {'o', ACT_MENU, MENU_INPUT},
    {'s', ACT_SCREENSHOT},
    {'v', ACT_SAVE},
    {'?', ACT_MENU, MENU_HELP},
    {KEY_F1, ACT_MENU, MENU_HELP},
    {KEY_ESCAPE, ACT_MENU, MENU_NONE},
    {KEY_CONTROL + '+', ACT_ENLARGE, 1},
    {KEY_CONTROL + '=', ACT_ENLARGE, 1},
    {KEY_CONTROL + '-', ACT_ENLARGE, -1},
    {KEY_F11, ACT_FULL_SCREEN},
    {'q', ACT_QUIT},
    {KEY_CONTROL + 'q', ACT_QUIT},
};

const help_row *help_row_at(size_t index) {
    static const help_row rows[] = {
        {NULL, "Look"},
        {"1-7, Tab", "choose the view"},
        {"wheel, + -", "zoom; 0 fits"},
        {"drag", "pan"},
        {"click", "put the cursor there"},
        {"↑ ↓", "line, register or page"},
        {", .", "cursor by a clock"},
        {"H", "next channel"},
        {"A", "other byte of 54 MHz"},
        {"E", "woven or by field"},
        {"K", "next caption channel"},
        {"Ctrl + -", "larger, smaller text"},
        {"F11", "full screen"},
        {NULL, "Time"},
        {"Space", "play or pause"},
        {"[ ]", "slower, faster"},
        {"← →", "step; in I2C, by a bit"},
        {"C L", "on a clock, a line"},
        {"F R", "on a field, a frame"},
        {"Shift", "with these four: back"},
        {"P W", "to a packet, a write"},
        {"I X", "to an interrupt, a fault"},
        {"Home", "back to the start"},
        {NULL, "Act"},
        {"Enter", "type a register's value"},
        {"click a bit", "flip it over I2C"},
        {"O", "choose the input"},
        {"U", "unplug, plug in"},
        {"S", "save a screenshot"},
        {"V", "save as a vector"},
        {"M", "list the lessons"},
        {"N, PgDn", "next page of a lesson"},
        {"B, PgUp", "previous page"},
        {"T", "a hint for an exercise"},
        {"drop a file", "open it"},
        {"Q", "quit"},
    };
    return index < IO_COUNT(rows) ? &rows[index] : NULL;
}

/* True if the key belongs to the value that is being typed. */
static bool type(viewer *self, int key) {
    const size_t length = strlen(self->typed);
    const size_t digits = (self->scene->registers[self->selected].about.bits + 3) / 4;
    if (key == KEY_BACKSPACE && length > 0) {
        self->typed[length - 1] = '\0';
    }
    if (key >= KEY_LEFT) {
        return key == KEY_BACKSPACE;
    }
    if (key < 128 && io_hex_digit((char)key) >= 0 && length < digits) {
        self->typed[length] = (char)toupper(key);
        self->typed[length + 1] = '\0';
    }
    return true;
}

static const struct binding *binding_of(int key) {
    for (size_t i = 0; i < IO_COUNT(bindings); i++) {
        if (bindings[i].key == key) {
            return &bindings[i];
        }
    }
    return NULL;
}

/* Up, down and Enter work a menu, by moving the pointer over its items. */
static bool steer_menu(viewer *self, int key) {
    const hotspot *over = viewer_hotspot(self), *end = self->hotspots.items + self->hotspots.count;
    const hotspot *first = end;
    while (first > self->hotspots.items && first[-1].act != ACT_NOTHING) {
        first--;
    }
    if (first == end || (key != KEY_UP && key != KEY_DOWN && key != KEY_ENTER)) {
        return false;
    }
    const bool is_on_item = over && over >= first;
    if (key == KEY_ENTER) {
        if (is_on_item) {
            viewer_act(self, over->act, over->argument);
        }
        return true;
    }
    const ptrdiff_t count = end - first, way = key == KEY_DOWN ? 1 : count - 1;
    const box next = first[is_on_item ? (over - first + way) % count : 0].area;
    viewer_move(self, next.x + next.w / 2, next.y + next.h / 2);
    return true;
}

void viewer_key(viewer *self, int key) {
    if ((self->editing && type(self, key)) || (self->menu != MENU_NONE && steer_menu(self, key))) {
        return;
    }
    if (self->view == VEC_VIEW_I2C && (key == KEY_LEFT || key == KEY_RIGHT)) {
        key = key == KEY_LEFT ? ',' : '.';
    }
    const struct binding *found = binding_of(key);
    if (!found && key >= 'A' && key <= 'Z') {
        found = binding_of(tolower(key));
    }
    if (found) {
        viewer_act(self, found->act, found->argument);
    }
}

static const hotspot *hotspot_at(const viewer *self, bool scrolls) {
    for (size_t i = self->hotspots.count; i-- > 0;) {
        const hotspot *each = &self->hotspots.items[i];
        const bool suits = !scrolls || each->act >= ACT_PLOT || each->act == ACT_MENU;
        if (suits && box_holds(each->area, self->pointer_x, self->pointer_y)) {
            return each;
        }
    }
    return NULL;
}

const hotspot *viewer_hotspot(const viewer *self) {
    return hotspot_at(self, false);
}

void viewer_move(viewer *self, double x, double y) {
    if (self->held.act == ACT_PLOT) {
        self->dragged |= hypot(x - self->press_x, y - self->press_y) > DRAG_POINTS;
        if (self->dragged) {
            viewer_pan(self, (x - self->press_x) / self->held.area.w,
                       (y - self->press_y) / self->held.area.h);
            self->press_x = x;
            self->press_y = y;
        }
    }
    self->pointer_x = x;
    self->pointer_y = y;
}

void viewer_press(viewer *self) {
    const hotspot *under = viewer_hotspot(self);
    self->held = under ? *under : (hotspot){0};
    self->dragged = false;
    self->press_x = self->pointer_x;
    self->press_y = self->pointer_y;
    if (under && under->act != ACT_NOTHING && under->act < ACT_PLOT) {
        viewer_act(self, self->held.act, self->held.argument);
    }
}

static double across(const viewer *self, box area) {
    return (self->pointer_x - area.x) / area.w;
}

static double down(const viewer *self, box area) {
    return (self->pointer_y - area.y) / area.h;
}

void viewer_release(viewer *self) {
    const hotspot held = self->held;
    int line, clock;
    self->held = (hotspot){0};
    if (held.act != ACT_PLOT || self->dragged) {
        return;
    }
    viewer_act(self, held.argument ? ACT_CHANNEL : ACT_NOTHING, held.argument);
    if (viewer_place_at(self, across(self, held.area), down(self, held.area), &line, &clock)) {
        viewer_set_cursor(self, line, clock);
        self->has_placed_cursor = true;
    }
}

void viewer_wheel(viewer *self, double notches) {
    const hotspot *under = hotspot_at(self, true);
    if (under && under->act == ACT_LIST) {
        self->scrolls[under->argument] -= notches * SCROLL_POINTS;
    }
    if (under && under->act == ACT_PLOT) {
        viewer_zoom(self, pow(1.35, notches), across(self, under->area), down(self, under->area));
    }
}

void viewer_swipe(viewer *self, double across, double down) {
    const hotspot *under = hotspot_at(self, true);
    if (under && under->act == ACT_LIST) {
        self->scrolls[under->argument] -= down;
    }
    if (under && under->act == ACT_PLOT) {
        viewer_pan(self, across / under->area.w, down / under->area.h);
    }
}
