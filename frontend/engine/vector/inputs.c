/* An `input`: the description of a signal. No file is opened here. */
#include "frontend/engine/vector/parser.h"
#include "frontend/formats/samples/samples.h"

#include "frontend/platform/path.h"

#include <string.h>

enum {
    NOISE_MV_MAX = 1000,
    JITTER_CLOCKS_MAX = 64,
    PATTERNS_MAX = 32,
};

static const char *keep_path(parser *p, const char *folder, const char *name) {
    char *path = strcmp(folder, ".") == 0 ? io_copy_text(name) : io_path_join(folder, name);
    const char *kept = parse_keep(p, path, strlen(path));
    free(path);
    return kept;
}

static const char *parse_path(parser *p, const cJSON *node, const char *folder) {
    const char *name = parse_text(p, node, NULL);
    if (name && !*name) {
        parse_fail(p, node, "the file's name is empty");
    }
    return !name || io_is_dash(name) ? name : keep_path(p, folder, name);
}

static void parse_picture(parser *p, const cJSON *node, vec_input *input) {
    const char *patterns[PATTERNS_MAX + 1] = {0};
    for (int i = 0; i < PATTERNS_MAX && ll_pattern_name((ll_pattern)i); i++) {
        patterns[i] = ll_pattern_name((ll_pattern)i);
    }
    const char *name = parse_text(p, node, NULL);
    int index = name ? io_find_word(name, patterns) : -1;
    if (index >= 0) {
        input->signal.pattern = (ll_pattern)index;
    } else if (name) {
        input->picture_path = parse_path(p, node, input->folder);
        if (!strpbrk(name, "./") && !io_is_dash(name) && !p->failed &&
            !io_is_file(input->picture_path)) {
            parse_unknown(p, node, "pattern", name, patterns);
        }
    }
}

static void parse_colour(parser *p, const cJSON *object, vec_input *input) {
    static const uint8_t black[3] = {16, 128, 128};
    memcpy(input->signal.colour, black, sizeof black);
    const cJSON *node = json_member(object, "colour");
    if (!node) {
        return;
    }
    if (json_member(object, "picture") && input->signal.pattern != LL_PATTERN_FLAT) {
        parse_fail(p, node, "only the picture \"flat\" takes a colour");
    }
    vec_values colour = parse_data(p, node, 8);
    if (colour.count != 3) {
        parse_fail(p, node, "a colour is three bytes: Y, Cb and Cr");
    }
    for (size_t i = 0; i < 3 && !p->failed; i++) {
        input->signal.colour[i] = (uint8_t)colour.items[i];
    }
    input->signal.pattern = LL_PATTERN_FLAT;
}

static void refuse(parser *p, const cJSON *object, const char *const *keys, const char *why) {
    for (; *keys; keys++) {
        if (json_member(object, *keys)) {
            parse_fail(p, json_member(object, *keys), "%s", why);
        }
    }
}

static void parse_sampled(parser *p, const cJSON *node, vec_input *input) {
    refuse(p, node,
           KEYS("picture", "colour", "vbi", "monochrome", "encoded", "s_video", "noise_mv",
                "jitter_clocks", "seed", "delay", "preset"),
           "this does not go with \"composite\", whose samples are the whole signal");
    input->gives_standard = json_member(node, "standard");
    input->composite_path = parse_path(p, json_member(node, "composite"), input->folder);
    input->chroma_path = parse_path(p, json_member(node, "chroma"), input->folder);
    input->sample_format = parse_text(p, json_member(node, "format"), NULL);
    input->signal.path = LL_SIGNAL_SAMPLED;
    input->signal.sample_rate_hz = (uint32_t)parse_integer(
        p, json_member(node, "rate"), SAMPLES_RATE_MIN_HZ, SAMPLES_RATE_MAX_HZ, 0);
    input->loops = parse_flag(p, json_member(node, "loop"), false);
}

static void parse_made(parser *p, const cJSON *node, vec_input *input) {
    ll_signal *signal = &input->signal;
    refuse(p, node, KEYS("chroma", "rate", "format", "loop"), "this goes only with \"composite\"");
    parse_picture(p, json_member(node, "picture"), input);
    parse_colour(p, node, input);
    input->vbi = json_member(node, "vbi");
    parse_list(p, input->vbi);
    signal->monochrome = parse_flag(p, json_member(node, "monochrome"), false);
    signal->s_video = parse_flag(p, json_member(node, "s_video"), false);
    signal->preset = parse_preset(p, json_member(node, "preset"));
    const bool has_preset = signal->preset != LL_PRESET_NONE;
    if (parse_flag(p, json_member(node, "encoded"), signal->s_video || has_preset)) {
        signal->path = LL_SIGNAL_ENCODED;
    } else if (has_preset) {
        parse_fail(p, json_member(node, "encoded"), "a preset is always encoded");
    }
    signal->noise_mv =
        (uint32_t)parse_integer(p, json_member(node, "noise_mv"), 0, NOISE_MV_MAX, 0);
    signal->jitter_clocks =
        (uint32_t)parse_integer(p, json_member(node, "jitter_clocks"), 0, JITTER_CLOCKS_MAX, 0);
    signal->seed = (uint32_t)parse_integer(p, json_member(node, "seed"), 0, UINT32_MAX, 0);

    const cJSON *delay = json_member(node, "delay");
    uint64_t clocks = vec_clocks(parse_duration(p, delay, (vec_duration){0}), signal->standard);
    uint64_t frame_clocks = vec_clocks((vec_duration){.frames = 1}, signal->standard);
    if (clocks > frame_clocks) {
        parse_fail(p, delay, "a delay may be up to one frame");
    }
    signal->delay_clocks = (uint32_t)(clocks % frame_clocks);
    signal->restart = signal->restart || delay;
}

const vec_input *parse_input(parser *p, const cJSON *node) {
    if (cJSON_IsNull(node)) {
        return NULL;
    }
    vec_input *input = parse_alloc(p, 1, sizeof *input);
    *IO_PUSH(&p->file->inputs) = input;
    *input = (vec_input){
        .origin = {p->source.document, node},
        .folder = p->source.folder,
        .signal = {.size = sizeof input->signal},
        .gives_standard = true,
    };
    if (!parse_object(p, node,
                      KEYS("standard", "picture", "colour", "vbi", "monochrome", "encoded",
                           "s_video", "noise_mv", "jitter_clocks", "seed", "restart", "delay",
                           "composite", "chroma", "rate", "format", "folder", "preset", "loop"),
                      NULL)) {
        return input;
    }
    const char *folder = parse_text(p, json_member(node, "folder"), NULL);
    if (folder) {
        input->folder = keep_path(p, input->folder, folder);
    }
    input->signal.standard = parse_standard(p, json_member(node, "standard"));
    input->signal.restart = parse_flag(p, json_member(node, "restart"), false);
    if (json_member(node, "composite")) {
        parse_sampled(p, node, input);
    } else {
        parse_made(p, node, input);
    }
    return input;
}

io_paths vec_input_files(const vec_input *input) {
    io_paths paths = {0};
    const char *const named[] = {input->picture_path, input->composite_path, input->chroma_path};
    for (size_t i = 0; i < IO_COUNT(named); i++) {
        if (named[i]) {
            *IO_PUSH(&paths) = io_copy_text(named[i]);
        }
    }
    const bool is_list = cJSON_IsArray(input->vbi);
    for (const cJSON *entry = is_list ? input->vbi->child : input->vbi; entry;
         entry = is_list ? entry->next : NULL) {
        const char *name = cJSON_GetStringValue(json_member(entry, "file"));
        if (name) {
            *IO_PUSH(&paths) = io_path_join(input->folder, name);
        }
    }
    return paths;
}

bool vec_is_pattern(const char *name) {
    for (int i = 0; ll_pattern_name((ll_pattern)i); i++) {
        if (io_same_word(name, ll_pattern_name((ll_pattern)i))) {
            return true;
        }
    }
    return false;
}
