/* Whatever any vector makes any chip send, while it is locked and in BT.656, is sound in that
 * chip's dialect or has just the faults that were injected. A vector that sets up an illegal stream
 * on purpose has to raise a driver error or advice, or say "illegal stream" in its note. */
#include "emu/signal/presets.h"
#include "frontend/engine/runner/runner.h"
#include "frontend/platform/path.h"
#include "tests/support/synthetic.h"

#include <stdio.h>
#include <string.h>

#define BIT(kind) (1U << LL_STREAM_##kind)

enum { PARTS = 8, LANES = 2, SETTLING_LINES = 24 };

/* What each injected fault may do to a stream. */
static const unsigned field_faults = BIT(FIELD_LENGTH) | BIT(FLAG_ORDER);
static const unsigned code_faults = BIT(CORRECTABLE_CODE) | BIT(BAD_CODE) | BIT(FLAG_ORDER);

typedef struct audit audit;

typedef struct port {
    audit *all;
    ll_chip *chip;
    unsigned channel;
    ll_reader *readers[LANES];
    bool is_reading;
    uint64_t quiet_clock; /* when the last write will have settled */
    uint64_t first_clock; /* of what is being read */
} port;

struct audit {
    port ports[LL_CHIPS_MAX * LL_CHANNELS_MAX];
    size_t port_count;
    uint64_t bytes;
    IO_ARRAY(seen_fault) faults; /* their offsets are clocks */
    IO_ARRAY(uint64_t)
    spoilt_lines; /* their first clocks, where a code error struck and was read */
};

static void stop_reading(port *own) {
    for (size_t lane = 0; lane < LANES && own->is_reading; lane++) {
        ll_reader_finish(own->readers[lane]);
    }
    own->is_reading = false;
}

static void on_fault(void *user, const ll_stream_fault *fault) {
    port *own = user;
    seen_fault *kept = IO_PUSH(&own->all->faults);
    *kept = (seen_fault){fault->kind, fault->place};
    kept->place.offset += own->first_clock;
    strncpy(kept->text, fault->text, sizeof kept->text - 1);
}

static void on_span(void *user, const ll_span *span) {
    port *own = user;
    if (!span->locked || (span->port & LL_DATA_FLOATS)) {
        stop_reading(own);
    } else if (span->place.line_clock == 0 && span->place.clock >= own->quiet_clock) {
        ll_status status = {.size = sizeof status};
        ll_channel_status(own->chip, own->channel, &status);
        if (!status.timing_codes) {
            stop_reading(own);
        } else if (!own->is_reading) {
            own->is_reading = true;
            own->first_clock = span->place.clock;
        }
    }
    if (own->is_reading) {
        own->all->bytes += span->clocks;
        ll_reader_push(own->readers[0], span->bytes, span->clocks);
        if (span->second_bytes) {
            ll_reader_push(own->readers[1], span->second_bytes, span->clocks);
        }
    }
}

static void on_event(void *user, const ll_event *event) {
    audit *all = user;
    for (port *own = all->ports; own < all->ports + all->port_count; own++) {
        if (own->chip != event->chip || (event->channel != 0 && event->channel != own->channel)) {
            continue;
        }
        /* A write may change the format in mid-line, or be one of several that belong together. */
        if (event->kind == LL_EVENT_WRITE && event->value != event->old_value) {
            own->quiet_clock = event->place.clock + (uint64_t)SETTLING_LINES * PAL_LINE;
            stop_reading(own);
        }
        if (event->kind == LL_EVENT_FAULT && event->value == LL_FAULT_CODE_ERROR &&
            own->is_reading) {
            *IO_PUSH(&all->spoilt_lines) = event->place.clock - event->place.line_clock;
        }
    }
}

static void attach(audit *all, ll_board *board) {
    ll_observer_add(board, on_event, all);
    for (size_t i = 0; ll_board_chip(board, i); i++) {
        ll_chip *chip = ll_board_chip(board, i);
        const ll_model_info *model = ll_model_describe(ll_chip_model(chip));
        for (unsigned channel = 1; channel <= model->channels; channel++) {
            port *own = &all->ports[all->port_count++];
            const ll_reader_options options = {.size = sizeof options,
                                               .dialect = ll_dialect_find(model->name),
                                               .on_fault = on_fault,
                                               .user = own};
            *own = (port){all, chip, channel, {ll_reader_new(&options), ll_reader_new(&options)}};
            ck_assert_int_eq(ll_tap_add(chip, channel, LL_TAP_BYTES, on_span, own), LL_OK);
        }
    }
}

static unsigned faults_of_input(const vec_input *input) {
    const bool is_unsteady = input && (input->signal.jitter_clocks > 0 || input->composite_path);
    /* A console does not interlace, and a chip's own dialect takes that for a fault. */
    const bool is_console = input && ll_signal_console(&input->signal);
    return (is_unsteady ? BIT(LINE_LENGTH) | BIT(ACTIVE_LENGTH) : 0) |
           (is_console ? field_faults : 0);
}

static unsigned faults_injected(const vec_vector *vector) {
    const unsigned effects[] = {
        [LL_FAULT_JITTER] = BIT(LINE_LENGTH) | BIT(ACTIVE_LENGTH),
        [LL_FAULT_LINE_LENGTH] = BIT(LINE_LENGTH) | BIT(ACTIVE_LENGTH),
        [LL_FAULT_NON_INTERLACED] = field_faults,
        [LL_FAULT_FIELD_LENGTH] = field_faults,
        [LL_FAULT_STRETCH] = 0,
    };
    unsigned allowed = faults_of_input(vector->input);
    for (const vec_step *step = vector->steps; step < vector->steps + vector->step_count; step++) {
        allowed |= step->action == VEC_FAULT ? effects[step->fault->kind] : 0;
        allowed |= step->action == VEC_INPUT ? faults_of_input(step->input.signal) : 0;
    }
    return allowed;
}

static bool is_illegal_on_purpose(const runner *run) {
    const char *note = runner_vector(run)->note;
    const run_diagnostic *diagnostic = NULL;
    for (size_t i = 0; (diagnostic = runner_diagnostic(run, i)); i++) {
        if ((diagnostic->kind == LL_DRIVER_ERROR || diagnostic->kind == LL_ADVICE) &&
            strncmp(diagnostic->id, "outputs-", strlen("outputs-")) != 0) {
            return true;
        }
    }
    return note && strstr(note, "illegal stream");
}

static bool is_on_line(const seen_fault *fault, uint64_t line_clock) {
    return fault->place.offset >= line_clock && fault->place.offset < line_clock + PAL_LINE &&
           (code_faults >> fault->kind & 1);
}

static void judge(const audit *all, const runner *run, const char *path, io_buffer *complaints) {
    const vec_vector *vector = runner_vector(run);
    const unsigned allowed = is_illegal_on_purpose(run) ? ~0U : faults_injected(vector);
    for (size_t i = 0; i < all->faults.count; i++) {
        const seen_fault *fault = &all->faults.items[i];
        bool is_expected = allowed >> fault->kind & 1;
        for (size_t k = 0; k < all->spoilt_lines.count; k++) {
            is_expected |= is_on_line(fault, all->spoilt_lines.items[k]);
        }
        if (!is_expected) {
            io_buffer_print(complaints, "%s: %s: clock %llu, line %u: %s\n", path, vector->name,
                            (unsigned long long)fault->place.offset, fault->place.line,
                            fault->text);
            break;
        }
    }
    for (size_t k = 0; k < all->spoilt_lines.count; k++) {
        bool is_found = false;
        for (size_t i = 0; i < all->faults.count; i++) {
            is_found |= is_on_line(&all->faults.items[i], all->spoilt_lines.items[k]);
        }
        if (!is_found) {
            io_buffer_print(complaints, "%s: %s: the code error at clock %llu was missed\n", path,
                            vector->name, (unsigned long long)all->spoilt_lines.items[k]);
        }
    }
}

/* Returns the number of bytes that were read. */
static uint64_t audit_vector(const vec_vector *vector, const char *path, io_buffer *complaints) {
    audit all = {0};
    io_error error;
    runner *run = runner_new(vector, NULL, &error);
    ck_assert_msg(run, "%s", error.message);
    attach(&all, runner_board(run));
    run_state state = RUN_IN_STEP;
    while (state != RUN_ENDED) {
        state = runner_advance(run, PAL_FRAME, &error);
        ck_assert_msg(state != RUN_BROKEN, "%s", error.message);
    }
    runner_review(run);
    for (port *own = all.ports; own < all.ports + all.port_count; own++) {
        stop_reading(own);
        ll_reader_free(own->readers[0]);
        ll_reader_free(own->readers[1]);
    }
    judge(&all, run, path, complaints);
    runner_free(run);
    free(all.faults.items);
    free(all.spoilt_lines.items);
    return all.bytes;
}

TEST_EACH(every_vectors_stream_is_sound, PARTS) {
    io_paths paths = {0};
    io_buffer complaints = {0};
    io_error error;
    uint64_t bytes = 0;
    size_t number = 0;
    ck_assert(io_list_files(LINELOCK_SOURCE "/vectors", ".json", &paths, &error));
    for (size_t i = 0; i < paths.count; i++) {
        const char *name = paths.items[i] + strlen(LINELOCK_SOURCE "/");
        vec_file *file = vec_load(paths.items[i], &error);
        ck_assert_msg(file, "%s", error.message);
        for (size_t k = 0; vec_at(file, k); k++) {
            if (number++ % PARTS == (size_t)_i) {
                bytes += audit_vector(vec_at(file, k), name, &complaints);
            }
        }
        vec_free(file);
    }
    fputs(complaints.size > 0 ? complaints.data : "", stderr);
    ck_assert_uint_eq(complaints.size, 0);
    ck_assert_uint_gt(bytes, PAL_FRAME);
    io_buffer_free(&complaints);
    io_paths_free(&paths);
}
