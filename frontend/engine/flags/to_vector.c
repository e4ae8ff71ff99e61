/* Flags become JSON, which is then checked and run as any vector is. */
#include "frontend/engine/flags/to_vector.h"

#include "frontend/base/number.h"
#include "frontend/base/words.h"
#include "frontend/engine/flags/s_video.h"
#include "frontend/engine/flags/slicer.h"
#include "frontend/formats/film/film.h"
#include "frontend/formats/samples/samples.h"
#include "frontend/formats/vbi/source.h"

#include <string.h>

enum { USUAL_FRAMES = 10, LOCK_FRAMES_MAX = 25, COLOUR_FRAMES_MAX = 4 };

#define REAL_MAX 1e15

typedef struct late_fault {
    double after_frames;
    cJSON *step;
} late_fault;

typedef struct builder {
    const flag_set *arguments;
    io_error *error;
    const ll_model *model;
    cJSON *vector, *steps;
    cJSON *input; /* NULL if no flag gives one */
    ll_standard standard;
    bool has_film, has_length;
    IO_ARRAY(late_fault) faults; /* the earliest first */
} builder;

static bool given(const builder *b, const char *name) {
    return flag_given(b->arguments, name);
}

static const flag_spec *first_given(const flag_set *arguments, const flag_spec *options) {
    for (; options->name; options++) {
        if (flag_given(arguments, options->name)) {
            return options;
        }
    }
    return NULL;
}

static cJSON *add_step(builder *b, const char *key, cJSON *value) {
    cJSON *step = cJSON_CreateObject();
    cJSON_AddItemToObject(step, key, value);
    cJSON_AddItemToArray(b->steps, step);
    return step;
}

static cJSON *duration(const char *unit, double amount) {
    cJSON *json = cJSON_CreateObject();
    cJSON_AddNumberToObject(json, unit, amount);
    return json;
}

/* Adds "key=number" to an object. */
static bool add_setting(builder *b, cJSON *object, char *text, const char *flag) {
    char *value = text;
    const char *key = io_next_field(&value, "=");
    double number;
    if (!key || !value) {
        return io_fail(b->error, "--%s: expected NAME=NUMBER, not \"%s\"", flag, text);
    }
    if (!io_parse_real(value, -REAL_MAX, REAL_MAX, &number, b->error)) {
        return io_fail_in(b->error, "--%s %s", flag, key);
    }
    cJSON_AddNumberToObject(object, key, number);
    return true;
}

/* ---- The board ---- */

static const ll_model_info *chosen_chip(const builder *b) {
    return ll_model_describe(b->model);
}

static bool add_parameters(builder *b, bool as_step) {
    cJSON *parameters = given(b, "set") ? cJSON_CreateObject() : NULL;
    if (parameters && as_step) {
        add_step(b, "parameters", parameters);
    } else if (parameters) {
        cJSON_AddItemToObject(b->vector, "parameters", parameters);
    }
    bool good = true;
    const flag_value *value;
    for (size_t i = 0; good && (value = flag_value_at(b->arguments, "set", i)); i++) {
        char *text = io_copy_text(value->text);
        good = add_setting(b, parameters, text, "set");
        free(text);
    }
    return good;
}

static void add_includes(builder *b) {
    cJSON *files = cJSON_AddArrayToObject(b->vector, "include");
    const flag_value *value;
    for (size_t i = 0; (value = flag_value_at(b->arguments, "include", i)); i++) {
        cJSON_AddItemToArray(files, cJSON_CreateString(value->text));
    }
}

static bool add_board(builder *b, const saved_run *saved) {
    if (saved && given(b, "quick-start")) {
        return io_fail(b->error, "--quick-start is for a fresh chip, not for --restore");
    }
    if (saved && (given(b, "chip") || given(b, "address"))) {
        return io_fail(b->error, "--restore takes the chip and its address from the snapshot");
    }
    if (saved) {
        saved_add_chips(saved, b->vector);
    } else {
        cJSON_AddStringToObject(b->vector, "chip", chosen_chip(b)->name);
    }
    if (given(b, "address")) {
        cJSON_AddNumberToObject(b->vector, "address",
                                (double)flag_number(b->arguments, "address", 0));
    }
    add_includes(b);
    return add_parameters(b, saved);
}

/* ---- The input ---- */

static bool add_colour(builder *b, const char *flag) {
    cJSON *list = cJSON_AddArrayToObject(b->input, "colour");
    char *text = io_copy_text(flag), *rest = text;
    bool good = true;
    for (const char *part; good && (part = io_next_field(&rest, ","));) {
        uint64_t value = 0;
        good = io_parse_unsigned(part, 0, UINT8_MAX, &value, b->error);
        cJSON_AddItemToArray(list, cJSON_CreateNumber((double)value));
    }
    free(text);
    return good || io_fail_in(b->error, "--colour");
}

static bool add_input_flag(builder *b, const flag_value *value) {
    const flag_spec *option = value->option;
    if (strcmp(option->name, "colour") == 0) {
        return add_colour(b, value->text);
    }
    if (strcmp(option->name, "vbi") == 0) {
        cJSON *entry = vbi_entry_from_flag(value->text, b->error);
        cJSON *list = cJSON_GetObjectItem(b->input, "vbi");
        if (entry) {
            cJSON_AddItemToArray(list ? list : cJSON_AddArrayToObject(b->input, "vbi"), entry);
        }
        return entry || io_fail_in(b->error, "--vbi");
    }
    uint32_t rate_hz;
    if (strcmp(option->name, "rate") == 0) {
        if (!samples_parse_rate(value->text, &rate_hz, b->error)) {
            return io_fail_in(b->error, "--rate");
        }
        cJSON_AddNumberToObject(b->input, "rate", rate_hz);
    } else if (option->kind == FLAG_SWITCH) {
        cJSON_AddTrueToObject(b->input, option->name);
    } else if (option->kind == FLAG_NUMBER) {
        cJSON_AddNumberToObject(b->input, option->name, (double)value->number);
    } else {
        cJSON_AddStringToObject(b->input, option->name, value->text);
    }
    return true;
}

static bool make_input(builder *b) {
    const flag_spec *first = first_given(b->arguments, session_input_options);
    if (!first) {
        return true;
    }
    if (given(b, "no-signal")) {
        b->input = cJSON_CreateNull();
        return strcmp(first->name, "no-signal") == 0 ||
               io_fail(b->error, "--%s does not go with --no-signal", first->name);
    }
    b->input = cJSON_CreateObject();
    for (const flag_spec *option = first; option->name; option++) {
        const flag_value *value;
        for (size_t i = 0; (value = flag_value_at(b->arguments, option->name, i)); i++) {
            if (!add_input_flag(b, value)) {
                return false;
            }
        }
    }
    const char *picture = flag_text(b->arguments, "picture", NULL);
    b->has_film = picture && !vec_is_pattern(picture);
    b->standard = (ll_standard)flag_number(b->arguments, "standard", LL_PAL);
    if (b->has_film && !given(b, "standard")) {
        b->standard = film_usual_standard(picture);
        cJSON_AddStringToObject(b->input, "standard", ll_standard_name(b->standard));
    }
    return true;
}

/* What the chip locks to before a film or VBI data begins. */
static cJSON *lead_in(const builder *b) {
    cJSON *input = cJSON_Duplicate(b->input, true);
    cJSON_DeleteItemFromObject(input, "vbi");
    if (b->has_film) {
        cJSON_ReplaceItemInObject(input, "picture", cJSON_CreateString("flat"));
    }
    return input;
}

/* ---- The script ---- */

static cJSON *add_wait(builder *b, const char *what, double most_frames) {
    cJSON *step = add_step(b, "wait", cJSON_CreateString(what));
    if (given(b, "channel")) {
        cJSON_AddNumberToObject(step, "channel", (double)flag_number(b->arguments, "channel", 1));
    }
    if (most_frames > 0) {
        cJSON_AddItemToObject(step, "timeout", duration("frames", most_frames));
        cJSON_AddTrueToObject(step, "optional");
    }
    return step;
}

static void add_lock_wait(builder *b) {
    if (!given(b, "no-signal")) {
        add_wait(b, "lock", LOCK_FRAMES_MAX);
    }
}

/* A quick start's last write turns the outputs on, which a careful driver does after lock. */
static void add_quick_start(builder *b, bool waits) {
    const char *writes = chosen_chip(b)->quick_start, *space = strrchr(writes, ' ');
    if (space) {
        char *first = io_copy(writes, (size_t)(space - writes));
        add_step(b, "writes", cJSON_CreateString(first));
        free(first);
    }
    char *s_video = given(b, "chroma") || given(b, "s-video") ? s_video_write(b->model) : NULL;
    if (s_video) {
        add_step(b, "writes", cJSON_CreateString(s_video));
    }
    free(s_video);
    if (waits) {
        add_lock_wait(b);
    }
    add_step(b, "writes", cJSON_CreateString(space ? space + 1 : writes));
}

static void add_slicer(builder *b) {
    cJSON *names = slicer_blocks(b->model, json_member(b->input, "vbi"), b->standard);
    for (const cJSON *name = names->child; name; name = name->next) {
        add_step(b, "use", cJSON_Duplicate(name, false));
    }
    cJSON_Delete(names);
}

static void add_set_up(builder *b, bool wants_quick_start, bool waits) {
    if (given(b, "quick-start") || (wants_quick_start && !given(b, "write"))) {
        add_quick_start(b, waits);
    }
    if (wants_quick_start && !given(b, "write") && !given(b, "use")) {
        add_slicer(b);
    }
    for (size_t i = 0; i < b->arguments->value_count; i++) {
        const flag_value *value = &b->arguments->values[i];
        if (strcmp(value->option->name, "write") == 0) {
            add_step(b, "writes", cJSON_CreateString(value->text));
        } else if (strcmp(value->option->name, "use") == 0) {
            add_step(b, "use", cJSON_CreateString(value->text));
        }
    }
}

static void add_settling(builder *b) {
    add_lock_wait(b);
    if (!given(b, "no-signal") && !given(b, "monochrome")) {
        cJSON_AddTrueToObject(
            cJSON_AddObjectToObject(add_wait(b, "status", COLOUR_FRAMES_MAX), "until"),
            "colour_lock");
    }
    add_wait(b, "frame", 2);
}

static bool add_fault(builder *b, const char *flag) {
    char *text = io_copy_text(flag), *rest = text;
    const char *kind = io_next_field(&rest, ",");
    late_fault fault = {0, cJSON_CreateObject()};
    cJSON_AddStringToObject(fault.step, "fault", kind ? kind : "");
    bool good = true;
    for (char *setting; good && (setting = io_next_field(&rest, ","));) {
        good = add_setting(b, fault.step, setting, "fault");
    }
    free(text);
    cJSON *frames = cJSON_DetachItemFromObject(fault.step, "frames");
    cJSON *after = cJSON_DetachItemFromObject(fault.step, "after");
    if (frames) {
        cJSON_AddItemToObject(fault.step, "for", duration("frames", frames->valuedouble));
    }
    fault.after_frames = after ? after->valuedouble : 0;
    cJSON_Delete(frames);
    cJSON_Delete(after);
    late_fault *at = IO_PUSH(&b->faults);
    for (; at > b->faults.items && at[-1].after_frames > fault.after_frames; at--) {
        at[0] = at[-1];
    }
    *at = fault;
    return good && (fault.after_frames >= 0 || io_fail(b->error, "--fault: after is negative"));
}

/* Gives the frames that have been run. */
static double add_faults(builder *b) {
    double frames = 0;
    for (size_t i = 0; i < b->faults.count; i++) {
        const late_fault *fault = &b->faults.items[i];
        if (fault->after_frames > frames) {
            add_step(b, "run", duration("frames", fault->after_frames - frames));
        }
        frames = fault->after_frames;
        cJSON_AddItemToArray(b->steps, cJSON_Duplicate(fault->step, true));
    }
    return frames;
}

static bool add_length(builder *b, double frames_run, bool has_usual_length) {
    static const char *const units[] = {"frames",  "fields", "lines", "clocks",
                                        "seconds", "ms",     "us"};
    const flag_set *arguments = b->arguments;
    cJSON *length = cJSON_CreateObject();
    for (size_t i = 0; i < IO_COUNT(units); i++) {
        if (given(b, units[i])) {
            cJSON_AddNumberToObject(length, units[i], flag_real(arguments, units[i], 0));
        }
    }
    const bool has_length = b->has_length = length->child;
    if (has_length && frames_run == 0) {
        add_step(b, "run", length);
        return true;
    }
    double us = flag_real(arguments, "seconds", 0) * 1e6 + flag_real(arguments, "ms", 0) * 1e3 +
                flag_real(arguments, "us", 0);
    vec_duration left = {flag_real(arguments, "frames", 0) + flag_real(arguments, "fields", 0) / 2,
                         flag_real(arguments, "lines", 0),
                         flag_real(arguments, "clocks", 0) + us * LL_CLOCKS_PER_US};
    cJSON_Delete(length);
    double clocks = (double)vec_clocks(left, b->standard) -
                    (double)vec_clocks((vec_duration){.frames = frames_run}, b->standard);
    if (has_length && clocks < 0) {
        return io_fail(b->error, "--fault: it would come after the end of the run");
    }
    bool ends_itself = b->has_film || (given(b, "composite") && !given(b, "loop"));
    if (has_length) {
        add_step(b, "run", duration("clocks", clocks));
    } else if (has_usual_length && !ends_itself) {
        add_step(b, "run", duration("frames", USUAL_FRAMES));
    }
    if (!has_length && has_usual_length && (ends_itself || given(b, "vbi"))) {
        add_wait(b, "end", 0);
    }
    return true;
}

static bool add_read(builder *b, const char *flag) {
    char *text = io_copy_text(flag), *count_text = text;
    const char *address = io_next_field(&count_text, ":"), *space = NULL;
    if (count_text && !io_parse_hex(address, UINT64_MAX, &(uint64_t){0}, NULL)) {
        space = address;
        address = io_next_field(&count_text, ":");
    }
    cJSON *step = add_step(b, "read", cJSON_CreateString(address ? address : ""));
    if (space) {
        cJSON_AddStringToObject(step, "space", space);
    }
    uint64_t count = 1;
    bool good = !count_text || io_parse_unsigned(count_text, 1, UINT16_MAX, &count, b->error);
    cJSON_AddNumberToObject(step, "count", (double)count);
    if (given(b, "channel")) {
        cJSON_AddNumberToObject(step, "channel", (double)flag_number(b->arguments, "channel", 1));
    }
    free(text);
    return good || io_fail_in(b->error, "--read");
}

static bool add_reads(builder *b) {
    const flag_value *value;
    for (size_t i = 0; (value = flag_value_at(b->arguments, "read", i)); i++) {
        if (!add_read(b, value->text)) {
            return false;
        }
    }
    return true;
}

/* The faults, and the time that passes around them. */
static bool add_run(builder *b, bool has_usual_length) {
    const flag_value *value;
    for (size_t i = 0; (value = flag_value_at(b->arguments, "fault", i)); i++) {
        if (!add_fault(b, value->text)) {
            return false;
        }
    }
    return add_length(b, add_faults(b), has_usual_length);
}

static bool build(builder *b, session_style style, const saved_run *saved) {
    if (!add_board(b, saved) || !make_input(b)) {
        return false;
    }
    if (!saved && flag_number(b->arguments, "channel", 1) > chosen_chip(b)->channels) {
        return io_fail(b->error, "--channel: the %s has no channel %s", chosen_chip(b)->name,
                       flag_text(b->arguments, "channel", ""));
    }
    bool scripted = style == SESSION_SCRIPTED;
    bool settles = scripted && !saved && !given(b, "from-reset");
    bool starts_late = saved || (settles && (b->has_film || given(b, "vbi")));
    if (b->input && !saved) {
        cJSON_AddItemToObject(b->vector, "input",
                              starts_late ? lead_in(b) : cJSON_Duplicate(b->input, true));
    }
    add_set_up(b, scripted && !saved, settles);
    if (settles) {
        add_settling(b);
    }
    if (b->input && starts_late) {
        add_step(b, "input", cJSON_Duplicate(b->input, true));
    }
    if (settles) {
        add_step(b, "record", cJSON_CreateTrue());
    }
    if (!add_run(b, scripted)) {
        return false;
    }
    /* A rig makes its reads when it finishes, which may be long after the recording. */
    if (scripted ? given(b, "read") : b->has_length) {
        add_step(b, "record", cJSON_CreateFalse());
    }
    return !scripted || add_reads(b);
}

static void release(builder *b) {
    for (size_t i = 0; i < b->faults.count; i++) {
        cJSON_Delete(b->faults.items[i].step);
    }
    free(b->faults.items);
    cJSON_Delete(b->input);
}

vec_file *flags_to_vector(const flag_set *arguments, session_style style, const saved_run *saved,
                          io_error *error) {
    builder b = {arguments, error, ll_model_at((size_t)flag_number(arguments, "chip", 0)),
                 cJSON_CreateObject()};
    b.steps = cJSON_AddArrayToObject(b.vector, "steps");
    bool built = build(&b, style, saved);
    release(&b);
    if (built) {
        return vec_adopt(b.vector, error);
    }
    cJSON_Delete(b.vector);
    return NULL;
}

/* Sends every step to a chip, and those that concern a channel to that of --channel. */
static void aim_steps(const builder *b, size_t chip) {
    for (cJSON *step = b->steps->child; step; step = step->next) {
        cJSON_AddNumberToObject(step, "on", (double)chip);
        if (given(b, "channel") && !json_member(step, "channel")) {
            cJSON_AddNumberToObject(step, "channel",
                                    (double)flag_number(b->arguments, "channel", 1));
        }
        if (given(b, "connector") && json_member(step, "input")) {
            cJSON_AddStringToObject(step, "connector", flag_text(b->arguments, "connector", ""));
        }
    }
}

cJSON *flags_to_steps(const flag_set *arguments, const runner *run, size_t chip, io_error *error) {
    const vec_vector *vector = runner_vector(run);
    if (chip > vector->chip_count) {
        io_error_set(error, "--on: the board has no such chip");
        return NULL;
    }
    builder b = {arguments, error, vector->chips[chip - 1].model, cJSON_CreateObject(),
                 .standard = runner_standard(run)};
    b.steps = cJSON_AddArrayToObject(b.vector, "steps");
    add_includes(&b);
    bool built = add_parameters(&b, true) && make_input(&b);
    if (built && b.input) {
        add_step(&b, "input", cJSON_Duplicate(b.input, true));
    }
    add_set_up(&b, false, false);
    built = built && add_run(&b, false) && add_reads(&b);
    aim_steps(&b, chip);
    release(&b);
    if (built) {
        return b.vector;
    }
    cJSON_Delete(b.vector);
    return NULL;
}

bool flags_suit_vector(const flag_set *arguments, const vec_vector *vector, io_error *error) {
    const vec_chip *chip = &vector->chips[0];
    const char *name = ll_model_describe(chip->model)->name;
    if (strcmp(flag_text(arguments, "chip", name), name) != 0 ||
        flag_number(arguments, "address", chip->address) != chip->address) {
        return io_fail(error, "the vector is for a %s at %02Xh, which flags cannot change", name,
                       chip->address);
    }
    const flag_spec *option = first_given(arguments, session_input_options);
    option = option ? option : first_given(arguments, session_script_options);
    if (option || flag_given(arguments, "set")) {
        return io_fail(error,
                       "--%s stands for a part of a vector: give flags or a vector, not both",
                       option ? option->name : "set");
    }
    return true;
}
