/* Playing, stepping, and running to the next thing of a kind. */
#include "frontend/window/viewer/viewer.h"

#include <math.h>

enum {
    SEARCH_SECONDS = 20, /* of video, after which it gives up */
    SEARCH_FRAMES = 8,   /* between two redraws */
    PACKET_CLOCKS = 128, /* from the end of a line until its packet has left */
    PAL_LINE_CLOCKS = 1728,
};

static const double redraw_seconds = 1.0 / 30;
/* A machine that is too slow drops time, and does not fall further and further behind. */
static const double longest_tick_seconds = 0.2;

static const struct speed {
    const char *name;
    double clocks_per_second;
} speeds[] = {
    {"Real time", LL_CLOCK_HZ},
    {"5 frames/s", LL_CLOCK_HZ / 5.0},
    {"1 field/s", LL_CLOCK_HZ / 50.0},
    {"25 lines/s", 25 * PAL_LINE_CLOCKS},
    {"300 clocks/s", 300},
    {"5 clocks/s", 5},
};

const char *speed_name(size_t index) {
    return index < IO_COUNT(speeds) ? speeds[index].name : NULL;
}

const char *unit_name(step_unit unit) {
    static const char *const names[] = {"clock", "line", "field", "frame"};
    return names[unit];
}

const char *trigger_name(trigger what) {
    static const char *const names[] = {"packet", "write", "interrupt", "fault"};
    return names[what];
}

static bool seek(viewer *self, uint64_t clock) {
    io_error error;
    const bool is_done = self->source->ops->seek(self->source, clock, &error);
    if (!is_done || self->source->at_end) {
        self->playing = self->searching = false;
    }
    if (is_done && self->source->at_end) {
        viewer_tell(self, "The end. Home goes back to the start");
    }
    return viewer_check(self, is_done, &error);
}

static void follow_beam(viewer *self) {
    const ll_place *beam = &scene_status(self->scene)->place;
    viewer_set_cursor(self, beam->line, (int)beam->line_clock - (self->scene->clock > 0));
}

bool viewer_go(viewer *self, uint64_t clock) {
    self->playing = self->searching = false;
    const bool is_there = seek(self, clock);
    follow_beam(self);
    return is_there;
}

static void step(viewer *self, step_unit unit, int direction) {
    const scene *shown = self->scene;
    const uint64_t lengths[] = {1, shown->frame.line_clocks, scene_frame_clocks(shown) / 2,
                                scene_frame_clocks(shown)};
    const uint64_t back = lengths[unit] < shown->clock ? lengths[unit] : shown->clock;
    const uint64_t clock = direction > 0 ? shown->clock + lengths[unit] : shown->clock - back;
    self->unit = unit;
    self->playing = self->searching = false;
    /* Over a field or more, it is the same place that one wants to compare. */
    if (seek(self, clock) && unit <= UNIT_LINE) {
        follow_beam(self);
    }
}

/* The first moment at which what was found there can be seen. A packet that was sliced during a
 * line leaves after it, and a capture's fault is placed at the start of its line. */
static uint64_t clock_showing(const viewer *self, const ll_place *found) {
    const unsigned line_clocks = self->scene->frame.line_clocks;
    if (self->trigger != TRIGGER_PACKET) {
        return found->clock + (self->scene->model ? 1 : line_clocks);
    }
    return found->clock - found->line_clock + (found->line_clock > 0 ? line_clocks : 0) +
           PACKET_CLOCKS;
}

static void search(viewer *self) {
    const scene *shown = self->scene;
    for (int i = 0; i < 2 * SEARCH_FRAMES && self->searching; i++) {
        if (!seek(self, shown->clock + scene_frame_clocks(shown) / 2)) {
            return;
        }
        const ll_place *found = scene_find(shown, self->trigger, self->search_clock);
        if (found) {
            if (viewer_go(self, clock_showing(self, found))) {
                viewer_tell(self, "Stopped at the next %s", trigger_name(self->trigger));
            }
        } else if (shown->clock - self->search_clock >= (uint64_t)SEARCH_SECONDS * LL_CLOCK_HZ) {
            self->searching = false;
            viewer_tell(self, "No %s came in %d seconds", trigger_name(self->trigger),
                        SEARCH_SECONDS);
        }
    }
}

/* Real time moves on to the start of a frame, so that no picture is torn. */
static double stride_clocks(const viewer *self) {
    const scene *shown = self->scene;
    const ll_place *beam = &scene_status(shown)->place;
    const double frame = (double)scene_frame_clocks(shown);
    const double sent = (beam->line - 1.0) * shown->frame.line_clocks + beam->line_clock;
    return self->speed > 0 ? 1 : sent < frame / 2 ? frame - sent : 2 * frame - fmin(sent, frame);
}

static void play(viewer *self, double seconds) {
    self->owed_clocks +=
        fmin(seconds, longest_tick_seconds) * speeds[self->speed].clocks_per_second;
    const double first = stride_clocks(self);
    const double each = self->speed > 0 ? 1 : (double)scene_frame_clocks(self->scene);
    if (self->owed_clocks < first) {
        return;
    }
    const double clocks = first + floor((self->owed_clocks - first) / each) * each;
    self->owed_clocks -= clocks;
    if (seek(self, self->scene->clock + (uint64_t)clocks) &&
        speeds[self->speed].clocks_per_second < LL_CLOCK_HZ / 100.0) {
        follow_beam(self);
    }
}

void viewer_tick(viewer *self, double seconds) {
    if (self->source->ops->follow) {
        self->source->ops->follow(self->source, !self->playing);
        viewer_settle(self);
    } else if (self->searching) {
        search(self);
    } else if (self->playing) {
        play(self, seconds);
    }
}

double viewer_idle_seconds(const viewer *self) {
    if (self->source->ops->follow) {
        return self->playing ? redraw_seconds : 3 * redraw_seconds;
    }
    if (self->searching) {
        return 0;
    }
    if (!self->playing) {
        return -1;
    }
    const double due =
        (stride_clocks(self) - self->owed_clocks) / speeds[self->speed].clocks_per_second;
    return fmax(due, self->speed > 0 ? redraw_seconds : 0);
}

bool viewer_shows_beam(const viewer *self) {
    return !self->playing || self->speed > 0;
}

void viewer_act_on_time(viewer *self, action act, int argument) {
    const journal *past = &self->scene->journal;
    switch (act) {
    case ACT_PLAY:
        self->playing = !self->playing && !self->searching;
        self->searching = false;
        self->owed_clocks = 0;
        if (self->playing && self->source->at_end) {
            seek(self, 0);
        }
        break;
    case ACT_SLOW_DOWN:
        argument += (int)self->speed;
        if (argument < 0 || !speed_name((size_t)argument)) {
            break;
        }
        /* fall through */
    case ACT_SPEED:
        self->speed = (size_t)argument;
        self->owed_clocks = 0;
        break;
    case ACT_UNIT:
        self->unit = (step_unit)argument;
        break;
    case ACT_STEP:
        step(self, self->unit, argument);
        break;
    case ACT_FORWARD:
    case ACT_BACKWARD:
        step(self, (step_unit)argument, act == ACT_FORWARD ? 1 : -1);
        break;
    case ACT_RESTART:
        if (self->page == NO_PAGE) {
            seek(self, 0);
        } else {
            viewer_turn(self, (size_t)self->page);
        }
        break;
    case ACT_SEARCH:
        self->playing = false;
        self->searching = true;
        self->trigger = (trigger)argument;
        self->search_clock = self->scene->clock;
        viewer_tell(self, "Running to the next %s. Space stops", trigger_name(self->trigger));
        search(self);
        break;
    case ACT_GO_EVENT:
        self->has_bus_place = false;
        viewer_go(self,
                  journal_event_at(past, past->end.events - 1 - (unsigned)argument)->place.clock +
                      1);
        break;
    case ACT_GO_NOTE:
        viewer_go(self, self->scene->notes[argument].place.clock +
                            (self->scene->model ? 1 : self->scene->frame.line_clocks));
        break;
    default:
        break;
    }
}
