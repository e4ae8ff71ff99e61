/* A vector's board, whose time is ours. Going back means returning to a mark and running on from
 * there, with the user's edits done again at their clocks.
 *
 * At a lesson's page the script is held, and time runs on without it. */
#include "frontend/engine/input/source.h"
#include "frontend/engine/recording/recorder.h"
#include "frontend/engine/rig/session.h"
#include "frontend/window/source/edit.h"
#include "frontend/window/source/observer.h"

#include <string.h>

enum {
    FRAME_CLOCKS = LL_CLOCK_HZ / 25,
    MARK_CLOCKS = 2 * FRAME_CLOCKS,
    MARKS_MAX = 512,
    MARK_BYTES_MAX = 64 << 20,
};

typedef struct checkpoint {
    run_mark *mark;
    journal_position journal;
    size_t edits_done;
    bool reviewed;
} checkpoint;

typedef struct vector_source {
    source base;
    flag_set arguments; /* with a --name, if the file needs one */
    run_session *session;
    runner *run;
    run_recorder *recorder; /* NULL after --restore */
    observer observer;
    IO_ARRAY(checkpoint) checkpoints; /* in order, none of them after the present */
    size_t mark_bytes;
    IO_ARRAY(edit) edits;
    size_t edits_done;
    size_t edits_judged;    /* by the goals; SIZE_MAX if those are stale */
    const vec_lesson *page; /* at which the script is held, or NULL */
    uint64_t page_clock;    /* where that was reached, or UINT64_MAX */
    uint64_t leap_clock;    /* where the last stretch that could not be split began */
    bool reviewed;
    bool reads_pipe; /* and so cannot go back */
} vector_source;

static uint64_t now(const vector_source *self) {
    return ll_board_clock(runner_board(self->run));
}

static bool is_held(const vector_source *self) {
    const vec_step *passed = runner_lesson(self->run);
    return passed && passed->lesson == self->page;
}

/* ---- Marks ---- */

static uint64_t checkpoint_clock(const vector_source *self, size_t index) {
    return run_mark_clock(self->checkpoints.items[index].mark);
}

static void drop_checkpoint(vector_source *self, size_t index) {
    checkpoint *dropped = &self->checkpoints.items[index];
    self->mark_bytes -= run_mark_bytes(dropped->mark);
    run_mark_free(dropped->mark);
    memmove(dropped, dropped + 1, (--self->checkpoints.count - index) * sizeof *dropped);
}

/* The one whose loss leaves the smallest gap for its age, so that marks thin out with distance. */
static size_t least_needed(const vector_source *self) {
    size_t best = 1;
    double least = 0;
    for (size_t i = 1; i + 1 < self->checkpoints.count; i++) {
        const double gap = (double)(checkpoint_clock(self, i + 1) - checkpoint_clock(self, i - 1)) /
                           (double)(now(self) - checkpoint_clock(self, i) + 1);
        if (i == 1 || gap < least) {
            best = i;
            least = gap;
        }
    }
    return best;
}

static void leave_mark(vector_source *self) {
    const size_t count = self->checkpoints.count;
    if (count > 0 && now(self) < checkpoint_clock(self, count - 1) + MARK_CLOCKS) {
        return;
    }
    run_mark *mark = runner_mark(self->run);
    if (!mark) {
        return;
    }
    *IO_PUSH(&self->checkpoints) =
        (checkpoint){mark, self->base.scene->journal.end, self->edits_done, self->reviewed};
    self->mark_bytes += run_mark_bytes(mark);
    while (self->checkpoints.count > 2 &&
           (self->checkpoints.count > MARKS_MAX || self->mark_bytes > MARK_BYTES_MAX)) {
        drop_checkpoint(self, least_needed(self));
    }
}

/* To the last mark before that clock, or else the first. */
static bool go_back(vector_source *self, uint64_t clock, io_error *error) {
    if (self->reads_pipe) {
        return io_fail(error, "a signal from a pipe cannot go back; save it as a file");
    }
    while (self->checkpoints.count > 1 &&
           checkpoint_clock(self, self->checkpoints.count - 1) >= clock) {
        drop_checkpoint(self, self->checkpoints.count - 1);
    }
    const checkpoint *last = &self->checkpoints.items[self->checkpoints.count - 1];
    self->edits_done = last->edits_done;
    self->reviewed = last->reviewed;
    self->base.at_end = false;
    const bool is_back = runner_return(self->run, last->mark, error);
    journal_rewind(&self->base.scene->journal, last->journal);
    scene_clear_video(self->base.scene);
    return is_back;
}

/* ---- Running ---- */

static bool perform(vector_source *self, const edit *what, io_error *error) {
    self->edits_done++;
    return edit_perform(what, self->run, error);
}

/* A step or a slice of time, up to `limit`. */
static bool advance(vector_source *self, uint64_t limit, io_error *error) {
    const uint64_t left = limit > now(self) ? limit - now(self) : 0;
    const uint64_t clocks = left < FRAME_CLOCKS ? left : FRAME_CLOCKS;
    bool is_sound = true;
    if (is_held(self)) {
        ll_board_run(runner_board(self->run), clocks);
    } else if (!runner_step(self->run)) {
        is_sound = runner_run(self->run, clocks, error);
    } else {
        is_sound = runner_advance(self->run, clocks, error) != RUN_BROKEN;
        if (is_held(self)) {
            self->page_clock = now(self);
        }
    }
    if (!self->reviewed && !runner_step(self->run)) {
        self->reviewed = true;
        runner_review(self->run);
    }
    leave_mark(self);
    self->base.at_end = !is_sound;
    return is_sound;
}

static bool run_to(vector_source *self, uint64_t clock, io_error *error) {
    for (;;) {
        const edit *next =
            self->edits_done < self->edits.count ? &self->edits.items[self->edits_done] : NULL;
        const bool owes_page =
            !is_held(self) && runner_step(self->run) && clock >= self->page_clock;
        const bool is_due = next && next->clock <= now(self) && (!next->on_page || is_held(self));
        if (now(self) >= clock && !owes_page && !(is_due && !next->is_write)) {
            return true;
        }
        self->leap_clock = now(self);
        if (is_due) {
            perform(self, next, error); /* a write that failed fails again, and no harm is done */
        } else if (!advance(self, next && next->clock < clock ? next->clock : clock, error)) {
            return false;
        }
    }
}

/* How much must be run again to fill the frame buffer and the screens. */
static uint64_t memory_clocks(const vector_source *self) {
    const scene *shown = self->base.scene;
    unsigned steps = 0;
    for (unsigned i = 0; i < shown->channel_count; i++) {
        if (shown->channels[i].status.sequence_length > steps) {
            steps = shown->channels[i].status.sequence_length;
        }
    }
    return (steps + 2) * (uint64_t)FRAME_CLOCKS;
}

static void judge(vector_source *self) {
    source *base = &self->base;
    if (!self->page || !self->page->exercise || self->reads_pipe) {
        base->goals.count = 0;
        return;
    }
    for (size_t i = 0; self->edits_judged != self->edits_done && i < base->pages.count; i++) {
        if (base->pages.items[i]->lesson == self->page) {
            exercise_judge(runner_vector(self->run), base->pages.items[i], self->edits.items,
                           self->edits_done, &base->goals);
            self->edits_judged = self->edits_done;
        }
    }
}

static void look(vector_source *self) {
    judge(self);
    observer_update(&self->observer);
    self->base.input = observer_input(&self->observer);
}

static bool replay(vector_source *self, uint64_t clock, io_error *error) {
    const uint64_t memory = memory_clocks(self), start = clock > memory ? clock - memory : 0;
    observer_set_paused(&self->observer, true);
    const bool is_near = go_back(self, start, error) && run_to(self, start, error);
    observer_set_paused(&self->observer, false);
    return is_near && run_to(self, clock, error);
}

static bool seek(source *base, uint64_t clock, io_error *error) {
    vector_source *self = (vector_source *)base;
    const uint64_t origin = now(self);
    bool is_sound = clock < origin ? replay(self, clock, error) : run_to(self, clock, error);
    if (is_sound && clock < origin && now(self) >= origin && self->leap_clock < origin) {
        is_sound = replay(self, self->leap_clock, error);
    }
    look(self);
    return is_sound;
}

static bool focus(source *base, source_focus wanted, io_error *error) {
    vector_source *self = (vector_source *)base;
    const source_focus had = self->observer.focus;
    observer_focus(&self->observer, wanted);
    const bool lacks =
        wanted.chip != had.chip || wanted.channel != had.channel || wanted.detail > had.detail;

    const bool is_sound = !lacks || self->reads_pipe || now(self) == checkpoint_clock(self, 0) ||
                          replay(self, now(self), error);
    look(self);
    return is_sound;
}

static bool turn(source *base, size_t page, io_error *error) {
    vector_source *self = (vector_source *)base;
    const bool has_begun = self->page || now(self) > checkpoint_clock(self, 0);
    bool is_sound = !has_begun || go_back(self, 0, error);
    self->edits.count = 0;
    self->page = page < base->pages.count ? base->pages.items[page]->lesson : NULL;
    self->page_clock = UINT64_MAX;
    self->edits_judged = SIZE_MAX;
    observer_set_wiring(&self->observer,
                        self->page && self->page->exercise ? self->page->exercise->wiring : NULL);
    while (is_sound && !is_held(self) && runner_step(self->run)) {
        is_sound = advance(self, UINT64_MAX, error);
    }
    is_sound = is_sound && advance(self, 0, error);
    look(self);
    return is_sound;
}

/* ---- The user's edits ---- */

static bool add_edit(vector_source *self, edit what, io_error *error) {
    what.clock = now(self);
    what.on_page = is_held(self);
    what.target = self->observer.focus;
    if (!what.on_page) {
        self->page_clock = UINT64_MAX;
    }
    self->edits.count = self->edits_done;
    self->edits_judged = SIZE_MAX;
    *IO_PUSH(&self->edits) = what;
    const bool is_done = perform(self, &what, error);
    look(self);
    return is_done;
}

static bool write_register(source *base, ll_space space, unsigned address, uint16_t value,
                           io_error *error) {
    return add_edit((vector_source *)base,
                    (edit){.is_write = true, .space = space, .address = address, .value = value},
                    error);
}

static bool connect_input(source *base, const char *json, io_error *error) {
    vector_source *self = (vector_source *)base;
    const vec_input *input =
        json ? vec_parse_input(session_file(self->session), json, error) : NULL;
    return (input || !json) && add_edit(self, (edit){.input = input}, error);
}

static bool save(source *base, const char *path, io_error *error) {
    const vector_source *self = (vector_source *)base;
    if (!self->recorder) {
        return io_fail(error, "a run that began with --restore cannot be saved as a vector");
    }
    return recorder_save(self->recorder, path, NULL, error);
}

/* ---- Opening ---- */

static void free_source(source *base) {
    vector_source *self = (vector_source *)base;
    while (self->checkpoints.count > 0) {
        drop_checkpoint(self, self->checkpoints.count - 1);
    }
    observer_stop(&self->observer);
    recorder_free(self->recorder);
    session_discard(self->session);
    free(self->arguments.values);
    free(self->checkpoints.items);
    free(self->edits.items);
    free(base->pages.items);
    free(base->goals.items);
    free(base->path);
    free(base->scene);
    free(self);
}

static const source_ops ops = {.free = free_source,
                               .focus = focus,
                               .seek = seek,
                               .turn = turn,
                               .write = write_register,
                               .connect = connect_input,
                               .save = save};

static void study_steps(vector_source *self, const vec_vector *vector) {
    self->reads_pipe = vector->input && input_reads_pipe(vector->input);
    for (size_t i = 0; i < vector->step_count; i++) {
        const vec_step *step = &vector->steps[i];
        if (step->action == VEC_LESSON) {
            *IO_PUSH(&self->base.pages) = step;
        }
        if (step->action == VEC_INPUT && step->input.signal) {
            self->reads_pipe |= input_reads_pipe(step->input.signal);
        }
    }
}

/* Of a file's vectors, the first is shown unless another is named. */
static bool open_session(vector_source *self, const flag_set *arguments, const char *path,
                         io_error *error) {
    static const flag_spec name = {"name"};
    flag_set *own = &self->arguments;
    *own = *arguments;
    own->values = io_alloc(arguments->value_count + 1, sizeof *own->values);
    for (size_t i = 0; i < arguments->value_count; i++) {
        own->values[i] = arguments->values[i];
    }
    const bool takes_first = path && !flag_given(arguments, "name");
    if (takes_first) {
        own->values[own->value_count++] = (flag_value){&name, "1"};
    }
    self->session =
        session_open(own, path, SESSION_SCRIPTED, (session_console){stdout, stderr}, error);
    if (self->session && takes_first && vec_at(session_file(self->session), 1)) {
        snprintf(self->base.remark, sizeof self->base.remark,
                 "This is the file's first vector; --name chooses another");
    }
    return self->session;
}

source *source_of_vector(const flag_set *arguments, const char *path, io_error *error) {
    vector_source *self = io_alloc(1, sizeof *self);
    if (!open_session(self, arguments, path, error)) {
        free(self->arguments.values);
        free(self);
        return NULL;
    }
    self->base.ops = &ops;
    self->base.path = io_copy_text(path ? path : "");
    self->base.scene = scene_create();
    self->run = session_runner(self->session);
    self->page_clock = UINT64_MAX;
    observer_start(&self->observer, self->run, self->base.scene);
    if (!flag_given(arguments, "restore") &&
        !(self->recorder = recorder_follow(self->run, error))) {
        free_source(&self->base);
        return NULL;
    }
    const vec_vector *vector = runner_vector(self->run);
    snprintf(self->base.title, sizeof self->base.title, "%s",
             path ? vector->name : ll_model_describe(self->base.scene->model)->title);
    study_steps(self, vector);
    leave_mark(self);
    look(self);
    return &self->base;
}
