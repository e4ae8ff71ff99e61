/* Gathering for the report, and the report for people. */
#include "frontend/engine/report/report.h"

#include "frontend/base/printable.h"
#include "frontend/engine/flags/slicer.h"
#include "frontend/engine/input/source.h"
#include "frontend/engine/runner/words.h"
#include "frontend/platform/spool.h"

#include <inttypes.h>
#include <string.h>

enum { READS_SHOWN = 16, FAILURES_SHOWN = 10, MEANING_BYTES = 400 };

#define INDENT "  "
#define LABEL INDENT "%-9s "

/* ---- Gathering ---- */

static void add_read_line(run_report *report, const run_read *read) {
    const vec_step *step = read->step;
    const ll_chip *chip = ll_board_chip(runner_board(report->run), step->chip);
    bool is_drain = step->action == VEC_DRAIN;
    ll_space space = is_drain ? LL_SPACE_DIRECT : step->access->space;
    unsigned address = is_drain ? step->drain->port : step->access->address;
    io_buffer *text = &report->first_reads;
    io_buffer_print(text, INDENT);
    size_t before = text->size;
    words_chip(text, chip, step->channel);
    io_buffer_print(text, "%s", text->size > before ? ": " : "");
    if (step->action == VEC_RECEIVE) {
        io_buffer_print(text, "received ");
    } else if (space != LL_SPACE_DIRECT) {
        io_buffer_print(text, "%s %03Xh = ", ll_model_space_name(ll_chip_model(chip), space),
                        address);
    } else {
        io_buffer_print(text, step->action == VEC_HOST_READ ? "port %u = " : "%02Xh = ", address);
    }
    words_values(text, (vec_values){read->count, read->values, NULL}, 0,
                 vec_value_bits(ll_chip_model(chip), space));
    char meaning[MEANING_BYTES] = "";
    if (read->count == 1 && (step->action == VEC_READ || step->action == VEC_PEEK) &&
        step->access->bus_address == VEC_ANY) {
        const ll_location at = run_locate(chip, space, address);
        ll_register_text(ll_chip_model(chip), at.space, at.address, read->values[0], UINT16_MAX,
                         meaning, sizeof meaning);
    }
    if (is_drain) {
        snprintf(meaning, sizeof meaning, "%zu bytes drained", read->count);
    }
    io_buffer_print(text, "%s%s\n", *meaning ? "  " : "", meaning);
}

static void take_read(void *user, const run_read *read) {
    run_report *report = user;
    if (report->as_json) {
        report_spool_read(report, read);
    } else if (report->read_count < READS_SHOWN) {
        add_read_line(report, read);
    }
    report->read_count++;
}

run_report *report_start(runner *run, bool as_json, io_error *error) {
    FILE *all_reads = as_json ? io_spool_open(error) : NULL;
    if (as_json && !all_reads) {
        return NULL;
    }
    run_report *report = io_alloc(1, sizeof *report);
    *report = (run_report){.run = run,
                           .summary = summary_start(runner_board(run)),
                           .as_json = as_json,
                           .all_reads = {all_reads, .depth = 2}};
    runner_add_hooks(run, &(run_hooks){.user = report, .read = take_read});
    return report;
}

void report_free(run_report *report) {
    if (!report) {
        return;
    }
    runner_remove_hooks(report->run, report);
    summary_stop(report->summary);
    if (report->all_reads.stream) {
        fclose(report->all_reads.stream);
    }
    for (size_t i = 0; i < report->files.count; i++) {
        free(report->files.items[i].path);
    }
    free(report->files.items);
    io_buffer_free(&report->first_reads);
    free(report);
}

void report_add_file(run_report *report, const char *path, const output_summary *summary) {
    *IO_PUSH(&report->files) = (report_file){io_copy_text(path), *summary};
}

/* ---- Facts for both kinds of report ---- */

static bool was_assumed(const ll_board *board, size_t chips, const char *name) {
    for (size_t i = 0; i < chips; i++) {
        const ll_chip *chip = ll_board_chip(board, i);
        const ll_assumption *each;
        for (size_t at = 0; (each = ll_model_assumption(ll_chip_model(chip), at)); at++) {
            if (ll_leaned_on(chip, at) && strcmp(each->name, name) == 0) {
                return true;
            }
        }
    }
    return false;
}

const ll_assumption *report_assumption(const runner *run, size_t index) {
    const ll_board *board = runner_board(run);
    const ll_chip *chip;
    for (size_t i = 0; (chip = ll_board_chip(board, i)); i++) {
        const ll_assumption *each;
        for (size_t at = 0; (each = ll_model_assumption(ll_chip_model(chip), at)); at++) {
            if (ll_leaned_on(chip, at) && !was_assumed(board, i, each->name) && index-- == 0) {
                return each;
            }
        }
    }
    return NULL;
}

const char *report_port_name(const channel_summary *channel, const ll_status *status) {
    ll_pins pins = ll_next_pins(channel->chip, channel->channel);
    if (pins & LL_DATA_FLOATS) {
        return "floating";
    }
    return pins & LL_PORT_16_BIT ? "16-bit" : status->timing_codes ? "bt656" : "discrete-syncs";
}

const vec_input *report_input(const run_report *report, const channel_summary *channel,
                              const ll_status *status) {
    unsigned chip = 0;
    while (ll_board_chip(runner_board(report->run), chip) != channel->chip) {
        chip++;
    }
    return runner_input(report->run, chip, channel->channel, status->connector);
}

const char *report_sequence_name(ll_content content) {
    return content == LL_CONTENT_NONE     ? "null"
           : content == LL_CONTENT_SCALED ? "scaled"
                                          : "unscaled";
}

/* ---- For people ---- */

static void add_lock(io_buffer *text, const channel_summary *channel, const ll_status *status) {
    io_buffer_print(text, LABEL, "lock");
    if (!status->running) {
        io_buffer_print(text, "none: in reset, powered down or not started");
    } else if (status->horizontal_lock && status->vertical_lock) {
        io_buffer_print(text, "%s%s", ll_standard_name(status->standard),
                        status->colour_lock ? "" : " without colour");
        if (channel->gained_lock) {
            io_buffer_print(text, ", since ");
            words_time(text, channel->lock_clock);
        }
    } else {
        io_buffer_print(text, "%s; the raster is that of %s",
                        status->horizontal_lock ? "horizontal only" : "none",
                        ll_standard_name(status->standard));
    }
    if (channel->lock_losses) {
        io_buffer_print(text, "; lost ");
        words_count(text, channel->lock_losses, "time");
    }
    io_buffer_print(text, "\n");
}

static void add_port(io_buffer *text, const channel_summary *channel, const ll_status *status) {
    ll_pins pins = ll_next_pins(channel->chip, channel->channel);
    if (pins & LL_DATA_FLOATS) {
        io_buffer_print(text, LABEL "floating\n", "output");
    } else {
        io_buffer_print(text, LABEL "%s 4:2:2 %s%s\n", "output",
                        pins & LL_PORT_16_BIT ? "16-bit" : "8-bit",
                        status->timing_codes ? "with BT.656 timing codes" : "without timing codes",
                        pins & LL_PORT_54_MHZ ? ", two streams at 54 MHz" : "");
    }
}

static void add_shape(io_buffer *text, const field_shape *shape) {
    const vec_range *measures = shape->meter.measures;
    uint64_t picture_lines = measures[VEC_FIELD_PICTURE_LINES].max;
    io_buffer_print(text, INDENT "field %-3u %" PRIu64 " lines", shape->meter.start.field,
                    measures[VEC_FIELD_LINES].max);
    if (measures[VEC_FIELD_CODED_LINES].max == measures[VEC_FIELD_LINES].max &&
        measures[VEC_FIELD_ACTIVE_LINES].max != picture_lines) {
        io_buffer_print(text, ", %" PRIu64 " with V = 0", measures[VEC_FIELD_ACTIVE_LINES].max);
    }
    if (picture_lines) {
        io_buffer_print(text, ", %" PRIu64 " with %s of ", picture_lines,
                        shape->meter.content == LL_CONTENT_SCALED ? "scaled picture" : "picture");
        words_range(text, measures[VEC_FIELD_PICTURE_WIDTH]);
        io_buffer_print(text, " pixels");
    } else {
        io_buffer_print(text, ", with %s",
                        shape->meter.content == LL_CONTENT_RAW ? "raw samples" : "VBI data");
    }
    if (measures[VEC_FIELD_LINE_CLOCKS].min != measures[VEC_FIELD_LINE_CLOCKS].max) {
        io_buffer_print(text, "; lines of ");
        words_range(text, measures[VEC_FIELD_LINE_CLOCKS]);
        io_buffer_print(text, " clocks");
    }
    io_buffer_print(text, "%s\n", shape->lane ? " (lane 2)" : "");
}

static void add_slicer_hint(io_buffer *text, const channel_summary *channel,
                            const vec_input *input) {
    cJSON *names = slicer_blocks(ll_chip_model(channel->chip), input->vbi, input->signal.standard);
    io_buffer_print(text, LABEL "nothing was sliced%s", "VBI",
                    names->child ? "; the set-up for the usual lines is" : "");
    for (const cJSON *name = names->child; name; name = name->next) {
        io_buffer_print(text, " --use %s", name->valuestring);
    }
    io_buffer_print(text, "\n");
    cJSON_Delete(names);
}

static void add_vbi(io_buffer *text, const channel_summary *channel, const vec_input *input) {
    char *digest = vbi_digest_text(channel->digest, INDENT "VBI       ");
    io_buffer_print(text, "%s", digest);
    if (!*digest && input && cJSON_GetArraySize(input->vbi)) {
        add_slicer_hint(text, channel, input);
    }
    if (channel->packets_lost) {
        io_buffer_print(text, LABEL "%" PRIu64 " lost to a full FIFO\n", "VBI",
                        channel->packets_lost);
    }
    free(digest);
}

static void add_channel(io_buffer *text, const run_report *report, const channel_summary *channel) {
    const ll_model_info *info = ll_model_describe(ll_chip_model(channel->chip));
    ll_status status = {.size = sizeof status};
    ll_channel_status(channel->chip, channel->channel, &status);
    const vec_input *input = report_input(report, channel, &status);
    char *signal = input_text(input);
    io_buffer_print(text, LABEL, "input");
    if (status.connector - 1 < info->connector_count) {
        io_buffer_print(text, "%s: ", info->connector_names[status.connector - 1]);
    }
    /* A chip learns of a signal when a line begins. */
    bool is_lost =
        input && status.running && !status.has_signal && status.place.clock >= status.line_clocks;
    io_buffer_print(text, "%s%s\n", signal, is_lost ? " (not arriving)" : "");
    free(signal);
    add_lock(text, channel, &status);
    add_port(text, channel, &status);
    for (unsigned i = 0; i < status.sequence_length; i++) {
        io_buffer_print(text, i ? "%s" : LABEL, i ? ", " : "sequence");
        io_buffer_print(text, "%s%s", report_sequence_name(status.sequence[i]),
                        i + 1 == status.sequence_length ? "\n" : "");
    }
    for (size_t i = 0; status.running && i < channel->shape_count; i++) {
        add_shape(text, &channel->shapes[i]);
    }
    if (status.vertical_lock && channel->is_progressive) {
        io_buffer_print(text, LABEL "none: the input is not interlaced\n", "field 2");
    }
    add_vbi(text, channel, input);
}

/* Neighbouring channels of which the same is to be said share an entry. */
static void add_channels(io_buffer *text, const run_report *report) {
    const board_summary *summary = report->summary;
    io_buffer entry = {0}, next = {0};
    for (size_t first = 0, end; first < summary->count; first = end) {
        const channel_summary *channel = &summary->channels[first];
        io_buffer_clear(&entry);
        add_channel(&entry, report, channel);
        for (end = first + 1; end < summary->count && summary->channels[end].chip == channel->chip;
             end++) {
            io_buffer_clear(&next);
            add_channel(&next, report, &summary->channels[end]);
            if (strcmp(entry.data, next.data) != 0) {
                break;
            }
        }
        const ll_model_info *info = ll_model_describe(ll_chip_model(channel->chip));
        io_buffer_print(text, "%s at %02Xh", info->title, ll_chip_address(channel->chip));
        if (end - first > 1) {
            io_buffer_print(text, ", channels %u to %u", channel->channel,
                            summary->channels[end - 1].channel);
        } else if (info->channels > 1) {
            io_buffer_print(text, ", channel %u", channel->channel);
        }
        io_buffer_print(text, "\n%s", entry.data);
    }
    io_buffer_free(&entry);
    io_buffer_free(&next);
}

static void add_lists(io_buffer *text, const run_report *report) {
    if (report->read_count) {
        io_buffer_print(text, "Reads\n%s", report->first_reads.data);
    }
    if (report->read_count > READS_SHOWN) {
        io_buffer_print(text, INDENT "and %" PRIu64 " more, which --json lists\n",
                        report->read_count - READS_SHOWN);
    }
    const run_diagnostic *diagnostic;
    for (size_t i = 0; (diagnostic = runner_diagnostic(report->run, i)); i++) {
        io_buffer_print(text, "%s", i ? "" : "Diagnostics\n");
        run_diagnostic shown = *diagnostic;
        shown.text = report->diagnostics_were_shown ? NULL : shown.text;
        words_diagnostic(text, &shown, INDENT);
    }
    const ll_assumption *assumption;
    for (size_t i = 0; report->with_assumptions && (assumption = report_assumption(report->run, i));
         i++) {
        io_buffer_print(text, "%s" INDENT "%s: %s\n", i ? "" : "Assumptions\n", assumption->name,
                        assumption->text);
    }
    for (size_t i = 0; i < report->files.count; i++) {
        io_buffer_print(text, "%s" INDENT "%s: %s\n", i ? "" : "Files\n",
                        report->files.items[i].path, report->files.items[i].summary.text);
    }
}

static void add_verdict(io_buffer *text, const run_report *report) {
    size_t failures = 0;
    for (const run_failure *failure; (failure = runner_failure(report->run, failures));
         failures++) {
        io_buffer_print(text, "%s", failures ? "" : "Failures\n");
        if (failures < FAILURES_SHOWN) {
            words_failure(text, failure, INDENT);
        }
    }
    uint64_t clocks = ll_board_clock(runner_board(report->run));
    io_buffer_print(text, "Ran to ");
    words_time(text, clocks);
    io_buffer_print(text, " (clock %" PRIu64 ") with ", clocks);
    words_count(text, report->summary->transfers, "I2C transfer");
    if (failures) {
        io_buffer_print(text, ". FAILED: ");
        words_count(text, failures, "failure");
    } else if (runner_expectations(report->run)) {
        io_buffer_print(text, ". Passed: ");
        words_count(text, runner_expectations(report->run), "expectation");
    }
    io_buffer_print(text, ".\n");
}

void report_print_text(const run_report *report, FILE *stream) {
    io_buffer text = {0};
    const vec_vector *vector = runner_vector(report->run);
    if (json_locate(vector->origin.document, vector->origin.node).line) {
        io_buffer_print(&text, "%s\n", vector->name);
    }
    add_channels(&text, report);
    add_lists(&text, report);
    add_verdict(&text, report);
    io_put_printable(text.data, stream);
    io_buffer_free(&text);
}
