/* A rig's life: opening, breaking, finishing, and what it knows of the run. */
#include "frontend/engine/rig/internal.h"

#include "frontend/platform/output.h"

#include <string.h>

/* ---- Failing ---- */

typedef struct guarded_work {
    ll_rig *rig;
    void (*work)(ll_rig *rig, void *user);
    void *user;
} guarded_work;

static void update_taps(ll_rig *rig) {
    if (rig->batches_taps) {
        rig->batches_taps = false;
        ll_board_batch_taps(rig->board, false);
    }
}

static void do_work(void *user) {
    const guarded_work *call = user;
    update_taps(call->rig);
    call->work(call->rig, call->user);
}

bool rig_guarded(ll_rig *rig, void (*work)(ll_rig *rig, void *user), void *user) {
    rig->plain_ticks = 0;
    if (rig->state != RIG_OUT_OF_MEMORY && !io_guarded(do_work, &(guarded_work){rig, work, user})) {
        rig->state = RIG_OUT_OF_MEMORY;
        io_error_set(&rig->error, "out of memory");
    }
    return rig->state != RIG_OUT_OF_MEMORY;
}

void rig_refuse(ll_rig *rig, const io_error *error) {
    if (rig->state == RIG_WORKING) {
        rig->error = *error;
    }
}

void rig_break(ll_rig *rig, const io_error *error) {
    rig_refuse(rig, error);
    rig->state = rig->state == RIG_WORKING ? RIG_BROKEN : rig->state;
}

bool ll_rig_ok(ll_rig *rig) {
    io_error error;
    if (rig->state == RIG_WORKING && !rig->finished && !session_ok(rig->session, &error)) {
        rig_break(rig, &error);
    }
    return rig->state == RIG_WORKING;
}

bool rig_ok(ll_rig *rig, io_error *error) {
    return ll_rig_ok(rig) || io_fail(error, "%s", rig->error.message);
}

const char *ll_rig_error(const ll_rig *rig) {
    return rig->error.message;
}

/* ---- Opening ---- */

static void pass_diagnostic_on(void *user, const ll_diagnostic *diagnostic, bool is_repeat) {
    const ll_rig *rig = user;
    if (rig->on_diagnostic && !is_repeat) {
        rig->on_diagnostic(rig->on_diagnostic_user, diagnostic);
    }
}

static bool set_up(ll_rig *rig, session_console console, io_error *error) {
    const flag_set *arguments = rig->arguments;
    const char *vector = flag_text(arguments, "vector", NULL);
    rig->session = session_open(arguments, vector, SESSION_LIVE, console, error);
    if (!rig->session) {
        return false;
    }
    rig->run = session_runner(rig->session);
    rig->board = runner_board(rig->run);
    rig->chip = ll_board_chip(rig->board, (size_t)flag_number(arguments, "on", 1) - 1);
    rig->step_clocks = (uint64_t)flag_number(arguments, "step-us", 0) * LL_CLOCKS_PER_US;
    runner_add_hooks(rig->run, &(run_hooks){.user = rig, .diagnostic = pass_diagnostic_on});
    if (flag_given(arguments, "bus-rate")) {
        ll_rig_configure_bus(rig, (uint32_t)flag_number(arguments, "bus-rate", 0), true);
    }
    /* The writes that flags ask for come before the driver's own. A vector keeps its own time. */
    return vector || runner_run_set_up(rig->run, error);
}

ll_rig *rig_open(const flag_set *arguments, session_console console, io_error *error) {
    ll_rig *rig = io_alloc(1, sizeof *rig);
    rig->arguments = arguments;
    if (set_up(rig, console, error)) {
        return rig;
    }
    ll_rig_discard(rig);
    return NULL;
}

typedef struct opening {
    const char *line;
    ll_rig_options options;
} opening;

static bool asks_for_printing(const flag_set *arguments) {
    for (const flag_spec *flag = session_report_options; flag->name; flag++) {
        if (flag_given(arguments, flag->name)) {
            return !flag_given(arguments, "report");
        }
    }
    return false;
}

static void open_from_line(ll_rig *rig, void *user) {
    const opening *asked = user;
    io_error error;
    rig->arguments = &rig->flags.set;
    bool opened = rig_flags_parse(&rig->flags, asked->line, &asked->options, &error);
    FILE *stream = asked->options.print_to;
    stream = !stream && opened && asks_for_printing(rig->arguments) ? stderr : stream;
    opened =
        opened &&
        set_up(rig, (session_console){stream, stream, asked->options.prints_diagnostics}, &error);
    if (opened && !asked->options.without_pictures && ll_rig_keep_pictures(rig, 0) != LL_OK) {
        opened = io_fail(&error, "too many outputs for one channel");
    }
    if (!opened) {
        rig_break(rig, &error);
    }
}

ll_rig *ll_rig_open_with(const char *flags, const ll_rig_options *options, char *error,
                         size_t error_bytes) {
    opening asked = {flags};
    if (options) {
        memcpy(&asked.options, options,
               options->size < sizeof *options ? options->size : sizeof *options);
    }
    const bool has_size = !options || options->size > 0;
    ll_rig *rig = has_size ? calloc(1, sizeof *rig) : NULL;
    if (rig) {
        rig_guarded(rig, open_from_line, &asked);
    }
    if (error) {
        snprintf(error, error_bytes, "%s",
                 rig        ? rig->error.message
                 : has_size ? "out of memory"
                            : "the options' size is not set");
    }
    if (rig && rig->state == RIG_WORKING) {
        return rig;
    }
    ll_rig_discard(rig);
    return NULL;
}

ll_rig *ll_rig_open(const char *flags, char *error, size_t error_bytes) {
    return ll_rig_open_with(flags, NULL, error, error_bytes);
}

/* ---- Closing ---- */

static void finish(ll_rig *rig, void *user) {
    (void)user;
    if (ll_rig_ok(rig)) {
        rig_make_last_reads(rig);
    }
    if (!ll_rig_ok(rig)) {
        return;
    }
    io_error error;
    rig->status = session_finish(rig->session, &error);
    if (rig->status == STATUS_BAD_INPUT) {
        rig_break(rig, &error);
    } else if (rig->status == STATUS_FAILED) {
        io_error_set(&rig->error, "%s", runner_failure(rig->run, 0)->text);
    }
}

int ll_rig_finish(ll_rig *rig) {
    if (!rig->finished) {
        rig_guarded(rig, finish, NULL);
        if (rig->state != RIG_WORKING) {
            rig->status = io_reader_has_gone(&rig->error) ? STATUS_OK : STATUS_BAD_INPUT;
        }
        rig->finished = true;
    }
    return rig->status;
}

io_status rig_close(ll_rig *rig, io_error *error) {
    const io_status status = ll_rig_finish(rig);
    *error = rig->error;
    ll_rig_discard(rig);
    return status;
}

int ll_rig_close(ll_rig *rig) {
    if (!rig) {
        return LL_RIG_ERROR;
    }
    const bool could_ask = rig->finished;
    io_error error;
    const io_status status = rig_close(rig, &error);
    if (status == STATUS_BAD_INPUT && !could_ask) {
        io_say(&(io_notes){io_print_note, stderr}, "%s", error.message);
    }
    return status;
}

void ll_rig_discard(ll_rig *rig) {
    /* Work that ran out of memory was left half done, so what it used is not safe to free. */
    if (rig && rig->state != RIG_OUT_OF_MEMORY) {
        update_taps(rig);
        session_discard(rig->session);
        rig_free_pictures(rig);
        free(rig->packets);
        for (size_t i = 0; i < rig->restored.count; i++) {
            saved_free(rig->restored.items[i]);
        }
        free(rig->restored.items);
        rig_flags_free(&rig->flags);
    }
    free(rig);
}

/* ---- Looking ---- */

run_session *rig_session(const ll_rig *rig) {
    return rig->session;
}

runner *rig_runner(const ll_rig *rig) {
    return rig->run;
}

ll_board *ll_rig_board(const ll_rig *rig) {
    return rig->board;
}

ll_chip *ll_rig_chip(const ll_rig *rig) {
    return rig->chip;
}

bool ll_rig_diagnostic(const ll_rig *rig, size_t index, ll_diagnostic *diagnostic,
                       uint64_t *count) {
    const run_diagnostic *kept = runner_diagnostic(rig->run, index);
    if (!kept || diagnostic->size < sizeof diagnostic->size) {
        return false;
    }
    const ll_diagnostic first = {diagnostic->size, kept->id,    kept->kind, kept->chip,
                                 kept->channel,    kept->place, kept->text};
    memcpy(diagnostic, &first, first.size < sizeof first ? first.size : sizeof first);
    if (count) {
        *count = kept->count;
    }
    return true;
}

uint64_t ll_rig_driver_errors(const ll_rig *rig) {
    uint64_t count = 0;
    const run_diagnostic *each;
    for (size_t i = 0; (each = runner_diagnostic(rig->run, i)); i++) {
        count += each->kind == LL_DRIVER_ERROR ? each->count : 0;
    }
    return count;
}

void ll_rig_on_diagnostic(ll_rig *rig, ll_diagnostic_fn *callback, void *user) {
    rig->on_diagnostic = callback;
    rig->on_diagnostic_user = user;
}
