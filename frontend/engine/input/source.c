#include "frontend/engine/input/source.h"

#include "frontend/formats/film/film.h"
#include "frontend/formats/samples/samples.h"
#include "frontend/formats/vbi/source.h"
#include "frontend/platform/input.h"
#include "frontend/platform/path.h"

struct input_source {
    const vec_input *input;
    const io_notes *notes;
    film *film;
    vbi_source *vbi;
    samples_input *samples;
    FILE *luma, *chroma; /* those that `samples` borrows */
};

static bool is_pipe(const char *path) {
    return path && (io_is_dash(path) || !io_is_file(path));
}

/* Whoever types a flag may name a device, or start a pipe's writer later. */
static bool is_typed(const vec_input *input) {
    return json_locate(input->origin.document, input->origin.node).line == 0;
}

static FILE *open_named(const vec_input *input, const char *path, io_error *error) {
    return (is_typed(input) ? io_input_open : io_input_open_warily)(path, error);
}

static samples_input *open_samples(input_source *source, io_error *error) {
    const vec_input *input = source->input;
    samples_request request = {input->composite_path, input->chroma_path,
                               input->sample_format,  input->signal.sample_rate_hz,
                               source->notes,         input->loops};
    bool is_special = (is_pipe(request.path) && !io_is_dash(request.path)) ||
                      (is_pipe(request.chroma_path) && !io_is_dash(request.chroma_path));
    if (!is_special || is_typed(input)) {
        return samples_open(&request, error);
    }
    source->luma = io_input_open_warily(request.path, error);
    if (!source->luma || (request.chroma_path &&
                          !(source->chroma = io_input_open_warily(request.chroma_path, error)))) {
        return NULL;
    }
    return samples_open_streams(&request, source->luma, source->chroma, error);
}

/* Returns the node at fault, or NULL. */
static const cJSON *open_files(input_source *source, io_error *error) {
    const vec_input *input = source->input;
    const cJSON *fault = input->vbi;
    if (input->vbi && !(source->vbi = vbi_source_read(input->vbi, input->signal.standard,
                                                      input->folder, &fault, error))) {
        return fault ? fault : input->vbi;
    }
    const char *picture = input->picture_path;
    if (picture && !(source->film = film_adopt(open_named(input, picture, error), picture,
                                               input->signal.standard, error))) {
        return json_member(input->origin.node, "picture");
    }
    if (source->film) {
        film_warn_to(source->film, source->notes);
    }
    if (input->composite_path && !(source->samples = open_samples(source, error))) {
        return json_member(input->origin.node, "composite");
    }
    return NULL;
}

input_source *source_open(const vec_input *input, const io_notes *notes, io_error *error) {
    input_source *source = io_alloc(1, sizeof *source);
    source->input = input;
    source->notes = notes;
    const cJSON *fault = open_files(source, error);
    if (!fault) {
        return source;
    }
    json_blame(input->origin.document, fault, error);
    source_close(source);
    return NULL;
}

void source_close(input_source *source) {
    if (!source) {
        return;
    }
    film_close(source->film);
    vbi_source_free(source->vbi);
    samples_close(source->samples);
    io_input_close(source->luma);
    io_input_close(source->chroma);
    free(source);
}

ll_signal source_signal(input_source *source, unsigned chip, unsigned channel) {
    ll_signal signal = source->input->signal;
    if (source->film) {
        film_attach(source->film, chip * LL_CHANNELS_MAX + channel - 1, &signal);
    }
    if (source->vbi) {
        vbi_source_attach(source->vbi, &signal);
    }
    if (source->samples) {
        samples_attach(source->samples, &signal);
    }
    return signal;
}

bool source_ended(input_source *source, uint64_t frame) {
    if (source->samples) {
        return samples_ended(source->samples);
    }
    if (source->film) {
        return !film_has_frame(source->film, frame);
    }
    return !source->vbi || frame >= vbi_source_frames(source->vbi);
}

uint64_t source_clocks(const input_source *source) {
    if (source->samples) {
        return samples_clocks(source->samples);
    }
    uint64_t frames = source->film ? film_frames(source->film) : 0;
    return vec_clocks((vec_duration){.frames = (double)frames}, source->input->signal.standard);
}

vbi_time_base source_time_base(const input_source *source) {
    return vbi_source_time_base(source ? source->vbi : NULL);
}

bool source_ok(const input_source *source, io_error *error) {
    return (!source->film || film_ok(source->film, error)) &&
           (!source->samples || samples_ok(source->samples, error));
}

bool input_reads_pipe(const vec_input *input) {
    return is_pipe(input->picture_path) || is_pipe(input->composite_path) ||
           is_pipe(input->chroma_path);
}

static bool names_files(const vec_input *input) {
    io_paths paths = vec_input_files(input);
    const bool has_any = paths.count > 0;
    io_paths_free(&paths);
    return has_any;
}

cJSON *input_to_json(const vec_input *input) {
    if (!input) {
        return cJSON_CreateNull();
    }
    cJSON *json = cJSON_CreateObject();
    const cJSON *node = input->origin.node;
    for (const cJSON *member = node ? node->child : NULL; member; member = member->next) {
        if (member != json_member(node, "folder")) {
            cJSON_AddItemToObject(json, member->string, cJSON_Duplicate(member, true));
        }
    }
    char *folder = names_files(input) ? realpath(input->folder, NULL) : NULL;
    if (folder) {
        cJSON_AddStringToObject(json, "folder", folder);
    }
    free(folder);
    return json;
}

cJSON *input_step_to_json(const vec_step *step) {
    cJSON *json = cJSON_CreateObject();
    cJSON_AddItemToObject(json, "input", input_to_json(step->input.signal));
    vec_add_target(json, step);
    if (step->input.connector != LL_ALL) {
        cJSON_AddNumberToObject(json, "connector", step->input.connector);
    }
    return json;
}

char *input_text(const vec_input *input) {
    if (!input) {
        return io_copy_text("no signal");
    }
    if (input->composite_path) {
        return io_format("samples from %s%s", io_path_name(io_input_name(input->composite_path)),
                         input->loops ? ", looped" : "");
    }
    const ll_signal *signal = &input->signal;
    const bool has_preset = signal->preset != LL_PRESET_NONE;
    return io_format("%s %s%s%s%s", ll_standard_name(signal->standard),
                     input->picture_path ? io_path_name(io_input_name(input->picture_path))
                                         : ll_pattern_name(signal->pattern),
                     cJSON_GetArraySize(input->vbi) ? " with VBI data" : "",
                     has_preset                          ? ", encoded as "
                     : signal->path == LL_SIGNAL_ENCODED ? ", encoded"
                                                         : "",
                     has_preset ? ll_preset_name(signal->preset) : "");
}
