/* A board that a driver has. Its threads fill one scene, which is copied to the one that is shown.
 */
#include "frontend/window/source/probe.h"

enum { FRAME_CLOCKS = LL_CLOCK_HZ / 25 };

typedef struct onlooker {
    source base;
    live *board;
    probe probe;
    source_focus focus;
    bool frozen;
    uint64_t thaw_until; /* a frozen scene first gets a whole frame, with all its detail */
} onlooker;

/* The runner keeps the inputs that the user chose, and outlasts the window. */
static vec_file *inputs;

static void aim(onlooker *self) {
    source_focus wanted = self->focus;
    wanted.detail |= self->frozen;
    probe_focus(&self->probe, wanted);
    self->thaw_until = ll_board_clock(live_board(self->board)) + FRAME_CLOCKS + LL_LINE_CLOCKS_MAX;
}

static void follow(source *base, bool frozen) {
    onlooker *self = (onlooker *)base;
    if (frozen && self->frozen && base->scene->clock >= self->thaw_until) {
        return;
    }
    const ll_board *board = live_lock(self->board);
    const bool has_news = frozen != self->frozen || ll_board_clock(board) != base->scene->clock ||
                          self->probe.scene->revision != base->scene->revision;
    if (frozen != self->frozen) {
        self->frozen = frozen;
        aim(self);
    }
    if (has_news) {
        probe_look(&self->probe);
        scene_copy(base->scene, self->probe.scene);
        base->input = probe_input(&self->probe);
    }
    live_unlock(self->board);
}

/* Ends a change that began with live_lock(). */
static void show_change(onlooker *self) {
    aim(self);
    self->probe.scene->revision++;
    live_unlock(self->board);
    follow(&self->base, self->frozen);
}

static bool focus(source *base, source_focus wanted, io_error *error) {
    onlooker *self = (onlooker *)base;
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
    onlooker *self = (onlooker *)base;
    live_lock(self->board);
    const ll_result result =
        ll_write_register(self->probe.chip, self->focus.channel, space, address, value);
    show_change(self);
    return result == LL_OK || io_fail(error, "the write failed: %s", ll_result_text(result));
}

static bool connect_input(source *base, const char *json, io_error *error) {
    static const char no_vectors[] = "{\"blocks\": {}}";
    onlooker *self = (onlooker *)base;
    if (!inputs && !(inputs = vec_parse("window", no_vectors, sizeof no_vectors - 1, error))) {
        return false;
    }
    const vec_input *input = json ? vec_parse_input(inputs, json, error) : NULL;
    if (json && !input) {
        return false;
    }
    live_lock(self->board);
    const bool is_done = runner_connect(self->probe.run, self->focus.chip, self->focus.channel,
                                        LL_ALL, input, error);
    show_change(self);
    return is_done;
}

static void free_onlooker(source *base) {
    onlooker *self = (onlooker *)base;
    live_lock(self->board);
    probe_stop(&self->probe);
    live_unlock(self->board);
    free(self->probe.scene);
    free(base->scene);
    free(self);
}

static const source_ops ops = {.free = free_onlooker,
                               .focus = focus,
                               .follow = follow,
                               .write = write_register,
                               .connect = connect_input};

source *source_of_live(live *board, const char *title) {
    onlooker *self = io_alloc(1, sizeof *self);
    self->base = (source){.ops = &ops, .scene = scene_create()};
    self->board = board;
    self->focus.channel = 1;
    snprintf(self->base.title, sizeof self->base.title, "%s", title);
    live_lock(board);
    probe_start(&self->probe, live_runner(board), scene_create());
    show_change(self);
    return &self->base;
}
