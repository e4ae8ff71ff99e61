/* A vector's steps, on both chips. What a step expects does not count, but its mask does. */
#include "frontend/bridges/probe/internal.h"

#include "frontend/base/printable.h"

#include <string.h>

enum { NS_PER_MS = 1000000, STEP_TEXT_BYTES = 100, SHOWN_BYTES_MAX = 64 };

/* The two chips' fields do not begin together, so their times may differ by two of them. */
static const int64_t leeway_ns = INT64_C(45) * NS_PER_MS;

/* ---- Before anything is sent ---- */

static bool check_write(const vec_access *access, chip_backup *backup, io_error *error) {
    unsigned subaddress = access->address;
    for (size_t i = 0; i < access->values.count; i++) {
        for (size_t j = 0; j < IO_COUNT(backup->family->never_written); j++) {
            const subaddress_range range = backup->family->never_written[j];
            if (subaddress >= range.first && subaddress <= range.last) {
                return io_fail(error,
                               "it writes %02Xh, which resets the chip or leads to its firmware",
                               subaddress);
            }
        }
        backup->is_written[subaddress] = true;
        subaddress = (subaddress + (subaddress != backup->family->memory.port)) % SUBADDRESSES;
    }
    return true;
}

static bool check_step(const vec_step *step, chip_backup *backup, io_error *error) {
    switch (step->action) {
    case VEC_WRITE:
    case VEC_MODIFY:
    case VEC_READ:
        if (step->access->space != LL_SPACE_DIRECT || step->access->bus_address != VEC_ANY) {
            return io_fail(error, "only the chip's own direct registers are probed");
        }
        if (step->access->count > PAIR_BYTES_MAX || step->access->values.count > PAIR_BYTES_MAX) {
            return io_fail(error, "a transfer may have %d bytes", PAIR_BYTES_MAX);
        }
        return step->action == VEC_READ || check_write(step->access, backup, error);
    case VEC_START:
    case VEC_SEND:
    case VEC_RECEIVE:
    case VEC_STOP:
    case VEC_DRAIN:
    case VEC_HOST_READ:
    case VEC_HOST_WRITE:
        return io_fail(error, "only whole writes and reads are probed");
    default:
        return true;
    }
}

bool questions_check(const vec_vector *vector, chip_backup *backup, io_error *error) {
    bool has_reads = false;
    for (const vec_step *step = vector->steps; step < vector->steps + vector->step_count; step++) {
        if (!check_step(step, backup, error)) {
            char text[STEP_TEXT_BYTES];
            vec_step_text(step, text, sizeof text);
            return io_fail_in(error, "%s: %s", vector->name, text);
        }
        has_reads |= step->action == VEC_READ;
    }
    return has_reads ||
           io_fail(error, "%s: it reads nothing, so there is nothing to compare", vector->name);
}

/* ---- Answers ---- */

typedef struct interview {
    const vec_vector *vector;
    chip_pair *pair;
    FILE *results;
    probe_tally *tally;
    const char *topic;     /* the last note that stood alone */
    bool topic_was_shown;  /* among the results */
    int64_t last_write_ns; /* polls are timed from it */
} interview;

/* A comment of the log, and if `is_shown` a line of the results. Frees the text. */
static void tell(const interview *self, bool is_shown, char *text) {
    io_make_one_line(text);
    fprintf(self->pair->log, "# %s\n", text);
    if (is_shown) {
        fprintf(self->results, "%s\n", text);
    }
    free(text);
}

static void judge(interview *self, const vec_step *step, bool differs, const char *real,
                  const char *model) {
    char text[STEP_TEXT_BYTES];
    vec_step_text(step, text, sizeof text);
    self->tally->answers++;
    self->tally->differences += differs;
    if (differs && self->topic && !self->topic_was_shown) {
        tell(self, true, io_copy_text(self->topic));
        self->topic_was_shown = true;
    }
    tell(self, differs,
         io_format("  %s: %s", differs ? "differs" : "agrees", step->note ? step->note : text));
    tell(self, differs, io_format("    chip:  %s", real));
    tell(self, differs, io_format("    model: %s", model));
}

static uint8_t mask_at(const vec_values *values, size_t index) {
    return index < values->count && values->masks ? (uint8_t)values->masks[index] : UINT8_MAX;
}

static void describe(io_buffer *text, const chip_answer *answer, size_t first, size_t count) {
    io_buffer_print(text, "%s",
                    !answer->is_acknowledged ? "no acknowledge"
                    : count                  ? ""
                                             : "an acknowledge");
    if (answer->is_acknowledged && first > 0) {
        io_buffer_print(text, "from byte %zu: ", first);
    }
    for (size_t i = first; answer->is_acknowledged && i < count && i < first + SHOWN_BYTES_MAX;
         i++) {
        io_buffer_print(text, "%s%02X", i > first ? " " : "", answer->bytes[i]);
    }
}

static void compare(interview *self, const vec_step *step, const pair_answers *answers,
                    size_t count) {
    const chip_answer *real = &answers->real, *model = &answers->model;
    bool differs = real->is_acknowledged != model->is_acknowledged;
    size_t first = 0;
    for (size_t i = 0; !differs && real->is_acknowledged && i < count; i++) {
        differs = (real->bytes[i] ^ model->bytes[i]) & mask_at(&step->access->values, i);
        first = differs ? i - i % SHOWN_BYTES_MAX : 0;
    }
    if (count > 0 || differs) {
        io_buffer texts[2] = {0};
        describe(&texts[0], real, first, count);
        describe(&texts[1], model, first, count);
        judge(self, step, differs, texts[0].data, texts[1].data);
        io_buffer_free(&texts[0]);
        io_buffer_free(&texts[1]);
    }
}

/* ---- Steps ---- */

static bool write_step(interview *self, const vec_step *step, io_error *error) {
    const vec_values *values = &step->access->values;
    uint8_t out[1 + PAIR_BYTES_MAX] = {(uint8_t)step->access->address};
    if (step->action == VEC_MODIFY &&
        !pair_read(self->pair, out[0], out + 1, values->count, error)) {
        return false;
    }
    for (size_t i = 0; i < values->count; i++) {
        const uint8_t mask = step->action == VEC_MODIFY ? mask_at(values, i) : UINT8_MAX;
        out[1 + i] = (uint8_t)((out[1 + i] & ~mask) | (values->items[i] & mask));
    }
    pair_answers answers;
    self->pair->slowest_ns = 0;
    if (!pair_transfer(self->pair, out, 1 + values->count, 0, &answers, error)) {
        return false;
    }
    self->last_write_ns = answers.ns;
    compare(self, step, &answers, 0);
    return true;
}

/* When a chip first gave what a poll waits for: after `missed_ns`, and by `met_ns`. */
typedef struct poll_time {
    int64_t missed_ns, met_ns;
    char text[32];
} poll_time;

static void follow_poll(poll_time *time, const chip_answer *answer, const vec_values *wanted,
                        int64_t ns) {
    bool is_met = answer->is_acknowledged;
    for (size_t i = 0; is_met && i < wanted->count; i++) {
        is_met = ((answer->bytes[i] ^ wanted->items[i]) & mask_at(wanted, i)) == 0;
    }
    if (time->met_ns == INT64_MAX) {
        *(is_met ? &time->met_ns : &time->missed_ns) = ns;
        snprintf(time->text, sizeof time->text, "%s %.0f ms", is_met ? "after" : "not within",
                 (double)ns / NS_PER_MS);
    }
}

static bool poll_step(interview *self, const vec_step *step, io_error *error) {
    const vec_access *access = step->access;
    const uint8_t subaddress = (uint8_t)access->address;
    const runner *run = rig_runner(self->pair->rig);
    const ll_board *board = ll_rig_board(self->pair->rig);
    const uint64_t end_clock = ll_board_clock(board) + runner_clocks(run, step->duration);
    poll_time real = {0, INT64_MAX}, model = real;
    for (bool goes_on = true; goes_on;) {
        pair_answers answers;
        if (!pair_transfer(self->pair, &subaddress, 1, access->count, &answers, error)) {
            return false;
        }
        follow_poll(&real, &answers.real, &access->values, answers.ns - self->last_write_ns);
        follow_poll(&model, &answers.model, &access->values, answers.ns - self->last_write_ns);
        goes_on = (real.met_ns == INT64_MAX || model.met_ns == INT64_MAX) &&
                  ll_board_clock(board) < end_clock;
        if (goes_on && !pair_wait(self->pair, runner_clocks(run, access->every), error)) {
            return false;
        }
    }
    /* We cannot tell at what moment of a slow transfer the real chip answered. */
    const int64_t doubt_ns = leeway_ns + 2 * self->pair->slowest_ns;
    judge(self, step,
          (real.met_ns == INT64_MAX) != (model.met_ns == INT64_MAX) ||
              real.missed_ns - doubt_ns > model.met_ns || model.missed_ns - doubt_ns > real.met_ns,
          real.text, model.text);
    return true;
}

static bool read_step(interview *self, const vec_step *step, io_error *error) {
    const uint8_t subaddress = (uint8_t)step->access->address;
    pair_answers answers;
    if (!pair_transfer(self->pair, &subaddress, 1, step->access->count, &answers, error)) {
        return false;
    }
    compare(self, step, &answers, step->access->count);
    return true;
}

/* Only the model can be watched. The real chip gets as long as the model needs, and the leeway. */
static bool wait_step(const interview *self, const vec_step *step, io_error *error) {
    vec_vector alone = *self->vector;
    alone.steps = step;
    alone.step_count = 1;
    return runner_interject(rig_runner(self->pair->rig), &alone, error) &&
           pair_wait(self->pair, (uint64_t)leeway_ns / 1000 * LL_CLOCKS_PER_US, error);
}

static bool take_step(interview *self, const vec_step *step, io_error *error) {
    switch (step->action) {
    case VEC_NOTE:
        self->topic = step->note;
        self->topic_was_shown = false;
        tell(self, false, io_copy_text(step->note ? step->note : ""));
        return true;
    case VEC_WRITE:
    case VEC_MODIFY:
        return write_step(self, step, error);
    case VEC_READ:
        return (step->access->polls ? poll_step : read_step)(self, step, error);
    case VEC_RUN:
        return pair_wait(self->pair, runner_clocks(rig_runner(self->pair->rig), step->duration),
                         error);
    case VEC_WAIT:
        return wait_step(self, step, error);
    default:
        self->tally->steps_left_out += step->action != VEC_LOOP && step->action != VEC_LOOP_END;
        return true;
    }
}

bool questions_ask(const vec_vector *vector, chip_pair *pair, FILE *results, probe_tally *tally,
                   io_error *error) {
    interview self = {vector, pair, results, tally};
    uint64_t *rounds = io_alloc(vector->step_count, sizeof *rounds); /* of each loop, so far */
    bool ok = true;
    for (size_t i = 0; ok && i < vector->step_count; i++) {
        const vec_step *step = &vector->steps[i];
        ok = pair->is_interrupted() ? io_fail(error, "interrupted") : take_step(&self, step, error);
        if (step->action == VEC_LOOP) {
            rounds[i] = 0;
            i = step->loop.count == 0 ? step->loop.partner : i;
        } else if (step->action == VEC_LOOP_END) {
            const size_t start = step->loop.partner;
            i = ++rounds[start] < vector->steps[start].loop.count ? start : i;
        }
    }
    free(rounds);
    return ok;
}
