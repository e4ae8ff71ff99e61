/* A board that a driver has. Its threads fill one scene, which is copied to the one that is shown.
 */
#include "frontend/window/source/observer.h"

enum { FRAME_CLOCKS = LL_CLOCK_HZ / 25 };

typedef struct live_source {
    source base;
    live *board;
    observer observer;
    source_focus focus;
    bool frozen;
    uint64_t thaw_until; /* a frozen scene first gets a whole frame, with all its detail */
} live_source;

static void aim(live_source *self) {
    source_focus wanted = self->focus;
    wanted.detail |= self->frozen;
    observer_focus(&self->observer, wanted);
    self->thaw_until = ll_board_clock(live_board(self->board)) + FRAME_CLOCKS + LL_LINE_CLOCKS_MAX;
}

static void follow(source *base, bool frozen) {
    live_source *self = (live_source *)base;
    if (frozen && self->frozen && base->scene->clock >= self->thaw_until) {
        return;
    }
    const ll_board *board = live_lock(self->board);
    const bool has_news = frozen != self->frozen || ll_board_clock(board) != base->scene->clock ||
                          self->observer.scene->revision != base->scene->revision;
    if (frozen != self->frozen) {
        self->frozen = frozen;
        aim(self);
    }
    if (has_news) {
        observer_update(&self->observer);
        scene_copy(base->scene, self->observer.scene);
        base->input = observer_input(&self->observer);
    }
    live_unlock(self->board);
}

/* Ends a change that began with live_lock(). */
static void show_change(live_source *self) {
    aim(self);
    self->observer.scene->revision++;
    live_unlock(self->board);
    follow(&self->base, self->frozen);
}

static bool focus(source *base, source_focus wanted, io_error *error) {
    live_source *self = (live_source *)base;
    (void)error;
    const bool moves = wanted.chip != self->focus.chip || wanted.channel != self->focus.channel;
    self->focus = wanted;
    if (moves || !self->frozen) {
        live_lock(self->board);
        show_change(self);
    }
    return true;
}

static bool write_register(source *base, ll_space space, unsigned address, uint16_t value,
                           io_error *error) {
    live_source *self = (live_source *)base;
    live_lock(self->board);
    const ll_result result =
        ll_write_register(self->observer.chip, self->focus.channel, space, address, value);
    show_change(self);
    return result == LL_OK || io_fail(error, "the write failed: %s", ll_result_text(result));
}

static bool connect_input(source *base, const char *json, io_error *error) {
    live_source *self = (live_source *)base;
    vec_file *inputs = session_file(rig_session(live_rig(self->board)));
    live_lock(self->board);
    const vec_input *input = json ? vec_parse_input(inputs, json, error) : NULL;
    const bool is_done =
        (input || !json) && runner_connect(self->observer.run, self->focus.chip,
                                           self->focus.channel, LL_ALL, input, error);
    show_change(self);
    return is_done;
}

static void free_source(source *base) {
    live_source *self = (live_source *)base;
    live_lock(self->board);
    observer_stop(&self->observer);
    live_unlock(self->board);
    free(self->observer.scene);
    free(base->scene);
    free(self);
}

static const source_ops ops = {.free = free_source,
                               .focus = focus,
                               .follow = follow,
                               .write = write_register,
                               .connect = connect_input};

source *source_of_live(live *board, const char *title) {
    live_source *self = io_alloc(1, sizeof *self);
    self->base = (source){.ops = &ops, .scene = scene_create()};
    self->board = board;
    self->focus.channel = 1;
    snprintf(self->base.title, sizeof self->base.title, "%s", title);
    live_lock(board);
    observer_start(&self->observer, live_runner(board), scene_create());
    show_change(self);
    return &self->base;
}
