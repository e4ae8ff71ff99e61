#include "frontend/engine/sweep/vary.h"

#include "frontend/base/memory.h"
#include "frontend/base/number.h"
#include "frontend/engine/flags/tables.h"
#include "frontend/engine/flags/to_vector.h"
#include "frontend/engine/input/source.h"

#include <string.h>

bool vary_can_delay(const vec_vector *vector) {
    const vec_input *input = vector->input;
    return input && !input->composite_path && !input_reads_pipe(input);
}

static bool run_steps(runner *run, vec_file *file, cJSON *json, io_error *error) {
    const vec_vector *steps =
        json ? vec_parse_steps(file, runner_vector(run), json_adopt(json), error) : NULL;
    return steps && runner_interject(run, steps, error);
}

static cJSON *delay_step(const vec_vector *vector, size_t chip, const char *text, io_error *error) {
    uint64_t clocks;
    if (!vary_can_delay(vector)) {
        io_error_set(error, "only a generated signal, or a film in a file, can be delayed");
        return NULL;
    }
    if (!io_parse_unsigned(text, 0, UINT32_MAX, &clocks, error)) {
        return NULL;
    }
    cJSON *step = cJSON_CreateObject(), *input = input_to_json(vector->input);
    cJSON_DeleteItemFromObject(input, "delay");
    cJSON_AddNumberToObject(cJSON_AddObjectToObject(input, "delay"), "clocks", (double)clocks);
    cJSON_AddItemToObject(step, "input", input);
    cJSON_AddNumberToObject(step, "on", (double)chip);
    return step;
}

/* The steps of --set or --fault. */
static cJSON *flag_steps(const runner *run, size_t chip, const char *flag, const char *text,
                         io_error *error) {
    static const flag_group groups[] = {
        {"Board", session_board_options}, {"Script", session_script_options}, {0}};
    flag_set arguments = {0};
    const bool parsed = flag_parse(&(flag_syntax){"rig", groups},
                                   (const char *[]){flag, text, NULL}, &arguments, error);
    cJSON *steps = parsed ? flags_to_steps(&arguments, run, chip, error) : NULL;
    flag_set_free(&arguments);
    return steps;
}

static bool is_named(const char *change, const char *name) {
    return strncmp(change, name, strlen(name)) == 0 && change[strlen(name)] == '=';
}

static bool has_parameter(const ll_model *model, const char *change) {
    const ll_parameter *each;
    for (size_t i = 0; (each = ll_model_parameter(model, i)); i++) {
        if (is_named(change, each->name)) {
            return true;
        }
    }
    return false;
}

/* A parameter goes to the chips that have it. If none has, the first one says so. */
bool vary(runner *run, vec_file *file, const char *change, io_error *error) {
    const vec_vector *vector = runner_vector(run);
    const bool is_fault = change[strcspn(change, ",=")] != '=';
    bool is_known = false, done = true;
    if (is_fault && strstr(change, ",after=")) {
        done = io_fail(error, "its fault begins with the run, so it takes no `after`");
    }
    for (size_t i = 0; i < vector->chip_count; i++) {
        is_known |= has_parameter(vector->chips[i].model, change);
    }
    for (size_t i = 0; done && i < vector->chip_count; i++) {
        if (!is_known || has_parameter(vector->chips[i].model, change)) {
            cJSON *steps =
                is_named(change, VARY_DELAY)
                    ? delay_step(vector, i + 1, change + sizeof VARY_DELAY, error)
                    : flag_steps(run, i + 1, is_fault ? "--fault" : "--set", change, error);
            done = run_steps(run, file, steps, error);
        }
    }
    return done || io_fail_in(error, "--vary %s", change);
}

bool vary_as_flags_say(runner *run, vec_file *file, const flag_set *arguments, io_error *error) {
    const flag_value *value;
    for (size_t i = 0; (value = flag_value_at(arguments, "vary", i)); i++) {
        if (!vary(run, file, value->text, error)) {
            return false;
        }
    }
    return true;
}
