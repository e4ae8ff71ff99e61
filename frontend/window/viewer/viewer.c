#include "frontend/window/viewer/viewer.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

enum { FIRST_LINE = 23 }; /* of the cursor: picture on 525 lines and on 625 */

const char *view_name(size_t index) {
    static const char *const names[] = {"raster",    "picture", "line", "field",
                                        "registers", "vbi",     "i2c"};
    return index < IO_COUNT(names) ? names[index] : NULL;
}

/* ---- Sources ---- */

/* The register that the chip's quick start ends with is the one that turns its outputs on. */
static void select_first(viewer *self) {
    const ll_model *model = self->scene->model;
    const char *writes = model ? ll_model_describe(model)->quick_start : "";
    const char *last = strrchr(writes, ' ');
    const int index = scene_find_register(self->scene, LL_SPACE_DIRECT,
                                          (unsigned)strtoul(last ? last : writes, NULL, 16));
    self->selected = index < 0 ? 0 : index;
    self->reveals_selected = true;
}

static void take_source(viewer *self, source *from) {
    self->source = from;
    self->sources_opened++;
    self->scene = from->scene;
    self->focus = (source_focus){.channel = 1};
    self->pages = pages_new();
    self->view = VEC_VIEW_RASTER;
    self->page = NO_PAGE;
    self->answer = NO_ANSWER;
    self->unit = UNIT_LINE;
    self->line = FIRST_LINE;
    select_first(self);
    viewer_point(self, NULL);
    viewer_fit(self);
}

static void drop_source(viewer *self) {
    self->source->ops->free(self->source);
    pages_free(self->pages);
    free(self->edit_words.items);
}

viewer *viewer_new(source *from) {
    viewer *self = io_alloc(1, sizeof *self);
    self->enlargement = 1;
    self->pointer_x = self->pointer_y = -1;
    take_source(self, from);
    return self;
}

void viewer_free(viewer *self) {
    drop_source(self);
    lessons_free(&self->lessons);
    free(self->hotspots.items);
    free(self);
}

void viewer_begin(viewer *self) {
    if (self->source->pages.count > 0) {
        viewer_turn(self, 0);
    } else {
        self->playing = true;
    }
}

void viewer_replace(viewer *self, source *from) {
    drop_source(self);
    *self = (viewer){.sources_opened = self->sources_opened,
                     .lessons = self->lessons,
                     .enlargement = self->enlargement,
                     .full_screen = self->full_screen,
                     .is_in_browser = self->is_in_browser,
                     .hotspots = self->hotspots,
                     .pointer_x = self->pointer_x,
                     .pointer_y = self->pointer_y};
    take_source(self, from);
    viewer_begin(self);
}

void viewer_tell(viewer *self, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(self->notice, sizeof self->notice, format, arguments);
    va_end(arguments);
    self->notice_is_bad = false;
}

bool viewer_check(viewer *self, bool is_done, const io_error *error) {
    if (!is_done) {
        viewer_tell(self, "%s", error->message);
        self->notice_is_bad = true;
    }
    viewer_settle(self);
    return is_done;
}

/* ---- Views and pages ---- */

bool viewer_focus(viewer *self, unsigned chip, unsigned channel) {
    io_error error;
    self->focus =
        (source_focus){chip, channel, self->view == VEC_VIEW_LINE || self->view == VEC_VIEW_FIELD};
    const ll_model *had = self->scene->model;
    const bool is_done = self->source->ops->focus(self->source, self->focus, &error);
    if (self->scene->model != had) {
        select_first(self);
    }
    return viewer_check(self, is_done, &error);
}

void viewer_show(viewer *self, vec_view view) {
    self->view = view;
    self->reveals_selected = true;
    viewer_focus(self, self->focus.chip, self->focus.channel);
}

const vec_lesson *viewer_lesson(const viewer *self) {
    return self->page == NO_PAGE ? NULL : self->source->pages.items[self->page]->lesson;
}

vec_view viewer_page_view(const viewer *self) {
    for (int i = self->page; i >= 0; i--) {
        if (self->source->pages.items[i]->lesson->view != VEC_VIEW_SAME) {
            return self->source->pages.items[i]->lesson->view;
        }
    }
    return VEC_VIEW_RASTER;
}

bool viewer_turn(viewer *self, size_t page) {
    source *from = self->source;
    io_error error;
    self->playing = self->searching = self->has_bus_place = self->has_placed_cursor = false;
    self->edit_words.count = self->hints_shown = 0;
    self->answer = NO_ANSWER;
    if (!viewer_check(self, from->ops->turn(from, page, &error), &error)) {
        return false;
    }
    if (from->pages.count == 0) {
        return true;
    }
    self->page = (int)(page < from->pages.count ? page : from->pages.count - 1);
    self->scrolls[LIST_LESSON] = 0;
    self->view = viewer_page_view(self);
    const vec_step *step = from->pages.items[self->page];
    if (!viewer_focus(self, step->chip, step->channel ? step->channel : 1)) {
        return false;
    }
    viewer_fit(self);
    self->weave = WEAVE_BOTH;
    viewer_point(self, step->lesson);
    return true;
}

/* ---- Registers ---- */

static void select_register(viewer *self, int index) {
    self->selected = (int)clamp(index, 0, (double)self->scene->register_count - 1);
    self->reveals_selected = true;
    self->scrolls[LIST_FIELDS] = 0;
}

static void write_selected(viewer *self, uint16_t value) {
    const ll_register about = self->scene->registers[self->selected].about;
    source *to = self->source;
    io_error error;
    if (!viewer_write(self, about.space, about.address, value)) {
        return;
    }
    const bool runs_on = !self->playing && to->ops->seek;
    const uint64_t later = self->scene->clock + 2 * scene_frame_clocks(self->scene);
    if (!runs_on || viewer_check(self, to->ops->seek(to, later, &error), &error)) {
        viewer_tell(self, "Wrote %02Xh to %02Xh over I2C%s", value, about.address,
                    runs_on ? ", and ran two frames to show the effect" : "");
    }
}

static void edit(viewer *self, bool was_editing) {
    if (was_editing && self->typed[0]) {
        write_selected(self, (uint16_t)strtoul(self->typed, NULL, 16));
    }
    self->editing = !was_editing && self->view == VEC_VIEW_REGISTERS;
    self->typed[0] = '\0';
    if (self->editing) {
        viewer_tell(self, "Type the value in hex. Enter writes it; Esc leaves it");
    }
}

/* ---- Actions ---- */

bool viewer_can(const viewer *self, action act) {
    const source_ops *ops = self->source->ops;
    switch (act) {
    case ACT_SPEED:
    case ACT_SLOW_DOWN:
    case ACT_UNIT:
    case ACT_STEP:
    case ACT_FORWARD:
    case ACT_BACKWARD:
    case ACT_RESTART:
    case ACT_SEARCH:
    case ACT_GO_EVENT:
    case ACT_GO_NOTE:
    case ACT_LESSON:
        return ops->seek;
    case ACT_TURN:
    case ACT_PAGE:
        return self->source->pages.count > 0;
    case ACT_HINT:
    case ACT_ANSWER:
        return viewer_exercise(self);
    case ACT_QUIT:
        return !self->is_in_browser;
    case ACT_EDIT:
    case ACT_FLIP:
        return ops->write;
    case ACT_PLUG:
    case ACT_PATTERN:
    case ACT_STANDARD:
    case ACT_OPTION:
        return ops->connect;
    case ACT_SAVE:
        return ops->save;
    default:
        return true;
    }
}

static void refuse(viewer *self, action act) {
    viewer_tell(self, "%s",
                act == ACT_TURN             ? "No lesson is open: press M for the list"
                : act == ACT_HINT           ? "No exercise is open: press M for the list"
                : act == ACT_QUIT           ? ""
                : !self->scene->model       ? "A capture has no chip to act on"
                : act == ACT_SAVE           ? "Give the command --save-vector to record a driver"
                : self->source->ops->follow ? "A live chip's time belongs to its driver"
                                            : "");
}

static void save_vector(viewer *self) {
    io_error error;
    char *path = unused_path(".json");
    if (viewer_check(self, self->source->ops->save(self->source, path, &error), &error)) {
        viewer_tell(self, "Saved what was done as %s", path);
    }
    free(path);
}

static bool act_on_view(viewer *self, action act, int argument) {
    switch (act) {
    case ACT_VIEW:
        viewer_show(self,
                    argument ? (vec_view)argument
                             : self->view % (self->scene->model ? VEC_VIEW_I2C : VEC_VIEW_VBI) + 1);
        return true;
    case ACT_CHIP:
        viewer_focus(self, (unsigned)argument, 1);
        return true;
    case ACT_CHANNEL:
        viewer_focus(self, self->focus.chip,
                     argument ? (unsigned)argument
                              : self->focus.channel % self->scene->channel_count + 1);
        return true;
    case ACT_LANE:
        self->lane = argument == NEXT ? !self->lane : (unsigned)argument;
        return true;
    case ACT_WEAVE:
        self->weave = argument == NEXT ? (self->weave + 1) % WEAVES : (weave)argument;
        return true;
    case ACT_ZOOM:
        viewer_zoom(self, argument > 0 ? 2 : argument < 0 ? 0.5 : 0, NEXT, NEXT);
        return true;
    case ACT_MOVE_ACROSS:
        if (self->view == VEC_VIEW_I2C) {
            viewer_act_on_bus(self, ACT_BUS_BIT, argument);
        } else {
            viewer_set_cursor(self, self->line, self->clock + argument);
        }
        return true;
    case ACT_BUS_BIT:
    case ACT_BUS_TRANSFER:
    case ACT_BUS_SYMBOL:
        viewer_act_on_bus(self, act, argument);
        return true;
    case ACT_CAPTIONS:
        self->caption_channel =
            argument ? (unsigned)argument
                     : (self->caption_channel ? self->caption_channel : 1) % CAPTION_CHANNELS + 1;
        return true;
    case ACT_MOVE_DOWN:
        if (self->view == VEC_VIEW_REGISTERS) {
            select_register(self, self->selected + argument);
        } else if (self->view == VEC_VIEW_I2C) {
            viewer_act_on_bus(self, ACT_BUS_TRANSFER, argument);
        } else if (self->view == VEC_VIEW_VBI) {
            self->teletext_page = pages_neighbour(self->pages, argument);
        } else {
            viewer_set_cursor(self, self->line + argument, self->clock);
        }
        return true;
    case ACT_SHOW_LINE:
        viewer_set_cursor(self, argument, self->clock);
        viewer_show(self, VEC_VIEW_LINE);
        return true;
    case ACT_TELETEXT:
        self->teletext_page = pages_neighbour(self->pages, argument);
        return true;
    case ACT_ENLARGE:
        self->enlargement = clamp(self->enlargement + argument / 8.0, 0.75, 3);
        return true;
    case ACT_FULL_SCREEN:
        self->full_screen = !self->full_screen;
        return true;
    default:
        return false;
    }
}

void viewer_act(viewer *self, action act, int argument) {
    const menu was_open = self->menu;
    const bool was_editing = self->editing;
    self->menu = MENU_NONE;
    self->editing = false;
    self->notice[0] = '\0';
    if (!viewer_can(self, act)) {
        refuse(self, act);
        return;
    }
    if (act_on_view(self, act, argument)) {
        return;
    }
    switch (act) {
    case ACT_TURN:
        argument += self->page;
        /* fall through */
    case ACT_PAGE:
        if (argument >= 0 && (size_t)argument < self->source->pages.count) {
            viewer_turn(self, (size_t)argument);
        }
        break;
    case ACT_LESSON:
        viewer_open(self, self->lessons.items[argument].path);
        break;
    case ACT_HINT:
        self->hints_shown += self->hints_shown < viewer_exercise(self)->hints.count;
        self->scrolls[LIST_LESSON] = HUGE_VAL;
        break;
    case ACT_ANSWER:
        self->answer = argument;
        break;
    case ACT_SELECT:
        select_register(self, argument);
        break;
    case ACT_EDIT:
        edit(self, was_editing);
        break;
    case ACT_FLIP:
        write_selected(self,
                       (uint16_t)(self->scene->registers[self->selected].value ^ 1U << argument));
        break;
    case ACT_PLUG:
    case ACT_PATTERN:
    case ACT_STANDARD:
    case ACT_OPTION:
        viewer_act_on_signal(self, act, argument);
        break;
    case ACT_MENU:
        self->menu = was_open == (menu)argument ? MENU_NONE : (menu)argument;
        break;
    case ACT_SCREENSHOT:
        self->wants_screenshot = true;
        break;
    case ACT_SAVE:
        save_vector(self);
        break;
    case ACT_QUIT:
        self->wants_to_quit = true;
        break;
    default:
        viewer_act_on_time(self, act, argument);
    }
}
