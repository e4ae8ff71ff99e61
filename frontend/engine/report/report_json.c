/* The report as JSON. docs/running.md lists its keys. */
#include "frontend/engine/report/report.h"

#include "frontend/engine/input/source.h"

static void add_place(cJSON *json, const ll_place *place) {
    cJSON *object = cJSON_AddObjectToObject(json, "place");
    json_add_count(object, "board_clock", place->clock);
    json_add_count(object, "frame", place->frame);
    json_add_count(object, "field", place->field);
    json_add_count(object, "line", place->line);
    json_add_count(object, "clock", place->line_clock);
}

static void add_origin(cJSON *json, const vec_step *step) {
    json_place place =
        step ? json_locate(step->origin.document, step->origin.node) : (json_place){0};
    if (!place.line) {
        return;
    }
    cJSON *object = cJSON_AddObjectToObject(json, "step");
    cJSON_AddStringToObject(object, "file", json_name(step->origin.document));
    json_add_count(object, "line", place.line);
    json_add_count(object, "column", place.column);
}

void report_spool_read(run_report *report, const run_read *read) {
    const vec_step *step = read->step;
    cJSON *json = cJSON_CreateObject();
    cJSON *data = cJSON_AddArrayToObject(json, "data");
    for (size_t i = 0; i < read->count; i++) {
        cJSON_AddItemToArray(data, cJSON_CreateNumber(read->values[i]));
    }
    if (step->action != VEC_RECEIVE) {
        json_add_count(json, "register",
                       step->action == VEC_DRAIN ? step->drain->port : step->access->address);
    }
    if (step->action != VEC_DRAIN && step->access->space != LL_SPACE_DIRECT) {
        cJSON_AddStringToObject(json, "space", "indirect");
    }
    if (step->channel) {
        json_add_count(json, "channel", step->channel);
    }
    add_place(json, &read->place);
    add_origin(json, step);
    json_put(&report->all_reads, NULL, json);
}

void report_add_results(cJSON *json, const runner *run) {
    cJSON_AddBoolToObject(json, "passed", !runner_failure(run, 0));
    json_add_count(json, "expectations", runner_expectations(run));
    cJSON *list = cJSON_AddArrayToObject(json, "failures");
    const run_failure *failure;
    for (size_t i = 0; (failure = runner_failure(run, i)); i++) {
        cJSON *item = json_add_object(list);
        cJSON_AddStringToObject(item, "text", failure->text);
        add_place(item, &failure->place);
        add_origin(item, failure->step);
    }
    list = cJSON_AddArrayToObject(json, "diagnostics");
    const run_diagnostic *diagnostic;
    for (size_t i = 0; (diagnostic = runner_diagnostic(run, i)); i++) {
        cJSON *item = json_add_object(list);
        cJSON_AddStringToObject(item, "id", diagnostic->id);
        cJSON_AddStringToObject(item, "kind", ll_diagnostic_kind_name(diagnostic->kind));
        cJSON_AddStringToObject(item, "text", diagnostic->text);
        json_add_count(item, "count", diagnostic->count);
        if (diagnostic->chip) {
            json_add_count(item, "address", ll_chip_address(diagnostic->chip));
        }
        if (diagnostic->channel) {
            json_add_count(item, "channel", diagnostic->channel);
        }
        add_place(item, &diagnostic->place);
    }
    list = cJSON_AddArrayToObject(json, "assumptions");
    const ll_assumption *assumption;
    for (size_t i = 0; (assumption = report_assumption(run, i)); i++) {
        cJSON *item = json_add_object(list);
        cJSON_AddStringToObject(item, "name", assumption->name);
        cJSON_AddStringToObject(item, "text", assumption->text);
    }
}

static void add_status(cJSON *json, const ll_status *status) {
    const vec_status_key *key;
    for (size_t i = 0; (key = vec_status_key_at(i)); i++) {
        uint64_t value = vec_status_value(status, i);
        if (key->type == VEC_FLAG) {
            cJSON_AddBoolToObject(json, key->name, value != 0);
        } else if (key->type == VEC_STANDARD) {
            cJSON_AddStringToObject(json, key->name, ll_standard_name((ll_standard)value));
        } else {
            json_add_count(json, key->name, value);
        }
    }
}

static void add_shape(cJSON *json, const field_shape *shape) {
    const vec_range *measures = shape->meter.measures;
    bool knows_v = measures[VEC_FIELD_CODED_LINES].max == measures[VEC_FIELD_LINES].max;
    for (int i = 0; i < VEC_MEASURES; i++) {
        if (i < VEC_FIELD_CODED_LINES || (i == VEC_FIELD_ACTIVE_LINES && knows_v)) {
            json_add_count(json, vec_measure_name((vec_measure)i), measures[i].max);
        }
    }
    cJSON_AddStringToObject(json, "content", vec_content_name(shape->meter.content));
    json_add_count(json, "lane", shape->lane + 1);
}

static void add_channel(cJSON *json, const run_report *report, const channel_summary *channel) {
    ll_status status = {.size = sizeof status};
    ll_channel_status(channel->chip, channel->channel, &status);
    cJSON_AddStringToObject(json, "chip", ll_model_describe(ll_chip_model(channel->chip))->name);
    json_add_count(json, "address", ll_chip_address(channel->chip));
    json_add_count(json, "channel", channel->channel);
    cJSON_AddItemToObject(json, "input", input_to_json(report_input(report, channel, &status)));
    cJSON_AddStringToObject(json, "port", report_port_name(channel, &status));
    add_status(cJSON_AddObjectToObject(json, "status"), &status);
    if (channel->gained_lock) {
        json_add_count(json, "lock_clock", channel->lock_clock);
    }
    json_add_count(json, "lock_losses", channel->lock_losses);
    cJSON *list = cJSON_AddArrayToObject(json, "sequence");
    for (unsigned i = 0; i < status.sequence_length; i++) {
        cJSON_AddItemToArray(list, cJSON_CreateString(report_sequence_name(status.sequence[i])));
    }
    list = cJSON_AddArrayToObject(json, "fields");
    for (size_t i = 0; i < channel->shape_count; i++) {
        add_shape(json_add_object(list), &channel->shapes[i]);
    }
    cJSON_AddItemToObject(json, "services", vbi_digest_json(channel->digest));
    json_add_count(json, "packets_lost", channel->packets_lost);
}

static cJSON *all_but_reads(const run_report *report) {
    cJSON *json = cJSON_CreateObject();
    cJSON_AddStringToObject(json, "name", runner_vector(report->run)->name);
    json_add_count(json, "clocks", ll_board_clock(runner_board(report->run)));
    json_add_count(json, "transfers", report->summary->transfers);
    report_add_results(json, report->run);
    cJSON *list = cJSON_AddArrayToObject(json, "channels");
    for (size_t i = 0; i < report->summary->count; i++) {
        add_channel(json_add_object(list), report, &report->summary->channels[i]);
    }
    list = cJSON_AddArrayToObject(json, "files");
    for (size_t i = 0; i < report->files.count; i++) {
        const report_file *file = &report->files.items[i];
        cJSON *item = json_add_object(list);
        cJSON_AddStringToObject(item, "file", file->path);
        cJSON_AddStringToObject(item, "kind", file->summary.kind);
        json_add_count(item, "count", file->summary.count);
        cJSON_AddStringToObject(item, "unit", file->summary.unit);
        cJSON_AddStringToObject(item, "text", file->summary.text);
    }
    return json;
}

bool report_print_json(const run_report *report, FILE *stream, io_error *error) {
    json_writer json = {stream};
    json_begin(&json, NULL, '{');
    if (!json_put_spooled(&json, "reads", &report->all_reads)) {
        return io_fail(error, "the report's temporary file failed; is the disk full?");
    }
    cJSON *rest = all_but_reads(report);
    json_put_members(&json, rest);
    cJSON_Delete(rest);
    json_end(&json, '}');
    return true;
}
