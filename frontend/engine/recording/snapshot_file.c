#include "frontend/engine/recording/snapshot_file.h"

#include "frontend/base/json_writer.h"
#include "frontend/base/limits.h"
#include "frontend/engine/runner/internal.h"
#include "frontend/platform/input.h"
#include "frontend/platform/output.h"

#include <linelock/snapshot.h>
#include <string.h>
#include <xxhash.h>

/* Other programs may attach what they like; ours begins so. */
static const char attachment_start[] = "{\"name\":\"linelock inputs\"";

struct saved_run {
    char *name;
    void *bytes;
    size_t size, chip_count;
    vec_chip chips[LL_CHIPS_MAX];
    vec_file *inputs; /* or NULL */
};

/* The length and a hash of each end of each file that an input reads. A film may be too long to
 * read whole. The caller frees it. */
static char *fingerprint(const vec_input *input) {
    enum { END_BYTES = 1 << 20 };
    io_paths paths = vec_input_files(input);
    io_buffer text = {0};
    io_buffer_clear(&text);
    char *block = io_alloc(paths.count ? END_BYTES : 0, 1);
    for (size_t i = 0; i < paths.count; i++) {
        FILE *file = io_is_file(paths.items[i]) ? fopen(paths.items[i], "rbe") : NULL;
        if (!file) {
            continue;
        }
        XXH64_hash_t hash = XXH64(block, fread(block, 1, END_BYTES, file), 0);
        fseeko(file, -END_BYTES, SEEK_END);
        hash = XXH64(block, fread(block, 1, END_BYTES, file), hash);
        io_buffer_print(&text, "%jd:%016jx ", (intmax_t)ftello(file), (uintmax_t)hash);
        fclose(file);
    }
    free(block);
    io_paths_free(&paths);
    return text.data;
}

/* The vector's own input gives only the standard that durations count in. */
static cJSON *describe_inputs(const runner *run) {
    cJSON *json = cJSON_CreateObject();
    cJSON_AddStringToObject(json, "name", "linelock inputs");
    vec_add_chips(json, run->vector->chips, run->vector->chip_count);
    if (run->at.timing) {
        cJSON_AddStringToObject(cJSON_AddObjectToObject(json, "input"), "standard",
                                ll_standard_name(run->at.timing->signal.standard));
    } else {
        cJSON_AddNullToObject(json, "input");
    }
    cJSON *steps = cJSON_AddArrayToObject(json, "steps");
    for (unsigned chip = 0; chip < run->vector->chip_count; chip++) {
        for (unsigned channel = 1; channel <= LL_CHANNELS_MAX; channel++) {
            for (unsigned connector = 1; connector <= RUN_CONNECTORS_MAX; connector++) {
                vec_step step = {.chip = chip,
                                 .channel = channel,
                                 .input = {runner_input(run, chip, channel, connector), connector}};
                if (step.input.signal) {
                    cJSON *plug = input_step_to_json(&step);
                    char *print = fingerprint(step.input.signal);
                    cJSON_AddStringToObject(plug, "note", print);
                    cJSON_AddItemToArray(steps, plug);
                    free(print);
                }
            }
        }
    }
    return json;
}

bool saved_write(const runner *run, const char *path, io_error *error) {
    cJSON *json = describe_inputs(run);
    char *text = json_to_text(json);
    size_t length = strlen(text);
    size_t size = ll_snapshot_save(run->board, text, length, NULL, 0);
    void *bytes = io_alloc(size, 1);
    ll_snapshot_save(run->board, text, length, bytes, size);
    bool written = io_write_file(path, bytes, size, error);
    free(bytes);
    free(text);
    cJSON_Delete(json);
    return written;
}

static bool describe(saved_run *saved, io_error *error) {
    ll_snapshot_info info = {.size = sizeof info};
    ll_result result = ll_snapshot_describe(saved->bytes, saved->size, &info);
    if (result == LL_SNAPSHOT_NEWER) {
        return io_fail(error,
                       "%s: a snapshot in format %u is for a newer linelock; this one reads "
                       "format %d",
                       saved->name, info.format, LL_SNAPSHOT_FORMAT);
    }
    if (result != LL_OK) {
        return io_fail(error, "%s: %s", saved->name, ll_result_text(result));
    }
    saved->chip_count = info.chip_count;
    if (info.chip_count == 0) {
        return io_fail(error, "%s: the snapshot's board has no chips", saved->name);
    }
    for (size_t i = 0; i < info.chip_count; i++) {
        const ll_model *model = ll_model_find(info.models[i]);
        if (!model) {
            return io_fail(error, "%s: this linelock has no chip \"%.40s\"", saved->name,
                           info.models[i]);
        }
        saved->chips[i].model = model;
        saved->chips[i].address =
            info.addresses[i] ? info.addresses[i] : ll_model_describe(model)->addresses[0];
    }
    if (info.attachment_bytes < strlen(attachment_start) ||
        memcmp(info.attachment, attachment_start, strlen(attachment_start)) != 0) {
        return true;
    }
    saved->inputs = vec_parse(saved->name, info.attachment, info.attachment_bytes, error);
    return saved->inputs;
}

saved_run *saved_read(const char *path, io_error *error) {
    saved_run *saved = io_alloc(1, sizeof *saved);
    saved->name = io_copy_text(io_input_name(path));
    saved->bytes = io_read_file(path, LIMIT_TEXT_BYTES, &saved->size, error);
    if (saved->bytes && describe(saved, error)) {
        return saved;
    }
    saved_free(saved);
    return NULL;
}

void saved_free(saved_run *saved) {
    if (!saved) {
        return;
    }
    vec_free(saved->inputs);
    free(saved->bytes);
    free(saved->name);
    free(saved);
}

void saved_add_chips(const saved_run *saved, cJSON *vector) {
    vec_add_chips(vector, saved->chips, saved->chip_count);
}

static bool has_chips(const vec_vector *vector, const saved_run *saved) {
    bool same = vector->chip_count == saved->chip_count;
    for (size_t i = 0; same && i < saved->chip_count; i++) {
        same = vector->chips[i].model == saved->chips[i].model;
    }
    return same;
}

/* Connectors that shared an input share it again, and so read its files once. */
static const vec_input *first_alike(const vec_vector *noted, const vec_input *input) {
    for (const vec_step *step = noted->steps; input && step->input.signal != input; step++) {
        if (step->input.signal &&
            cJSON_Compare(step->input.signal->origin.node, input->origin.node, true)) {
            return step->input.signal;
        }
    }
    return input;
}

static bool is_missing(const vec_input *input) {
    const char *path = input->picture_path ? input->picture_path : input->composite_path;
    return path && !io_is_file(path);
}

static void warn_if_replaced(const saved_run *saved, const vec_step *step, const io_notes *notes) {
    char *print = fingerprint(step->input.signal), *input = input_text(step->input.signal);
    if (step->note && *step->note && strcmp(step->note, print) != 0) {
        io_say(notes, "warning: %s: a file of its input (%s) is not the one that it was saved with",
               saved->name, input);
    }
    free(input);
    free(print);
}

bool saved_reads_file(const saved_run *saved, const char *path) {
    return saved && saved->inputs && vec_reads_file(saved->inputs, path);
}

bool saved_relocate(saved_run *saved, const char *key, const char *path) {
    const vec_vector *noted = saved->inputs ? vec_at(saved->inputs, 0) : NULL;
    char *place = noted && io_is_file(path) ? realpath(path, NULL) : NULL;
    cJSON *json = place ? cJSON_Duplicate(noted->origin.node, true) : NULL;
    bool moved = false;
    const cJSON *steps = json_member(json, "steps");
    for (const cJSON *step = steps ? steps->child : NULL; step; step = step->next) {
        const cJSON *input = json_member(step, "input"), *name = json_member(input, key);
        const char *folder = cJSON_GetStringValue(json_member(input, "folder"));
        char *old = folder && cJSON_IsString(name) ? io_path_join(folder, name->valuestring) : NULL;
        if (old && !io_is_file(old) && !vec_is_pattern(name->valuestring)) {
            moved |= (bool)cJSON_SetValuestring((cJSON *)name, place);
        }
        free(old);
    }
    char *text = moved ? json_to_text(json) : NULL;
    vec_file *inputs = text ? vec_parse(saved->name, text, strlen(text), &(io_error){""}) : NULL;
    if (inputs) {
        vec_free(saved->inputs);
        saved->inputs = inputs;
    }
    free(text);
    cJSON_Delete(json);
    free(place);
    return inputs;
}

static bool plug_as_noted(const saved_run *saved, runner *run, io_error *error) {
    enum { CONNECTORS_MAX = LL_CHIPS_MAX * LL_CHANNELS_MAX * RUN_CONNECTORS_MAX };
    const vec_vector *noted = saved->inputs ? vec_at(saved->inputs, 0) : NULL;
    for (unsigned chip = 0; chip < saved->chip_count; chip++) {
        if (!connectors_connect(run, &(vec_step){.chip = chip}, error)) {
            return false;
        }
    }
    for (size_t i = 0; noted && i < noted->step_count; i++) {
        vec_step step = noted->steps[i];
        if (step.action != VEC_INPUT || i == CONNECTORS_MAX || !has_chips(noted, saved)) {
            return io_fail(error, "%s: its list of inputs is damaged", saved->name);
        }
        step.input.signal = first_alike(noted, step.input.signal);
        if (!connectors_connect(run, &step, error)) {
            if (step.input.signal && is_missing(step.input.signal)) {
                io_error_append(error,
                                "; if it was moved, give its new place with -p or --composite");
            }
            return false;
        }
        if (step.input.signal && step.input.signal == noted->steps[i].input.signal) {
            warn_if_replaced(saved, &step, run->notes);
        }
    }
    run->at.timing = noted ? noted->input : NULL;
    return true;
}

bool saved_restore(const saved_run *saved, runner *run, io_error *error) {
    if (!has_chips(run->vector, saved)) {
        return io_fail(error, "%s: the snapshot is of a %s%s, and the vector is for other chips",
                       saved->name, ll_model_describe(saved->chips[0].model)->name,
                       saved->chip_count > 1 ? " and more" : "");
    }
    if (!plug_as_noted(saved, run, error)) {
        return false;
    }
    ll_result result = ll_snapshot_restore(run->board, saved->bytes, saved->size);
    run->at.start_clock = run_now(run);
    return result == LL_OK || io_fail(error, "%s: %s", saved->name, ll_result_text(result));
}
