/* Changes to a rig in mid-run. Each becomes steps, which run ahead of the script's own. */
#include "frontend/engine/rig/internal.h"

#include "frontend/engine/flags/to_vector.h"
#include "frontend/engine/recording/snapshot_file.h"

#include <string.h>

typedef io_status change_fn(ll_rig *rig, const char *text, io_error *error);

static io_status run_steps(ll_rig *rig, json_document *document, io_error *error) {
    const vec_vector *steps = document ? vec_parse_steps(session_file(rig->session),
                                                         runner_vector(rig->run), document, error)
                                       : NULL;
    size_t earlier_failures = 0;
    while (runner_failure(rig->run, earlier_failures)) {
        earlier_failures++;
    }
    if (!steps || !runner_interject(rig->run, steps, error)) {
        return STATUS_BAD_INPUT;
    }
    const run_failure *failure = runner_failure(rig->run, earlier_failures);
    if (failure) {
        io_error_set(error, "%s", failure->text);
    }
    return failure ? STATUS_FAILED : STATUS_OK;
}

static io_status run_flags(ll_rig *rig, const flag_set *arguments, io_error *error) {
    const size_t chip = (size_t)flag_number(arguments, "on", flag_number(rig->arguments, "on", 1));
    cJSON *steps = flags_to_steps(arguments, rig->run, chip, error);
    return run_steps(rig, steps ? json_adopt(steps) : NULL, error);
}

void rig_make_last_reads(ll_rig *rig) {
    flag_set reads = {.values = io_alloc(rig->arguments->value_count, sizeof(flag_value))};
    for (size_t i = 0; i < rig->arguments->value_count; i++) {
        const flag_value *value = &rig->arguments->values[i];
        if (strcmp(value->option->name, "read") == 0 ||
            strcmp(value->option->name, "channel") == 0) {
            reads.values[reads.value_count++] = *value;
        }
    }
    io_error error;
    if (flag_given(&reads, "read") && run_flags(rig, &reads, &error) == STATUS_BAD_INPUT) {
        rig_break(rig, &error);
    }
    flag_set_free(&reads);
}

static io_status apply(ll_rig *rig, const char *line, io_error *error) {
    static const flag_spec where[] = {
        {"channel", 0, FLAG_NUMBER, "N", .min = 1, .max = LL_CHANNELS_MAX},
        {"connector", 0, FLAG_TEXT, "NAME"},
        {"on", 0, FLAG_NUMBER, "N", .min = 1, .max = LL_CHIPS_MAX},
        {"set", 0, FLAG_TEXT, "NAME=N", .repeats = true},
        {0},
    };
    static const flag_group groups[] = {{"Where", where},
                                        {"Signal", session_input_options},
                                        {"Script", session_script_options},
                                        {0}};
    flag_word_list words;
    flag_set arguments = {0};
    const bool parsed = flag_split(line, &words, error) &&
                        flag_parse(&(flag_syntax){"rig", groups}, words.words, &arguments, error);
    const io_status status = parsed ? run_flags(rig, &arguments, error) : STATUS_BAD_INPUT;
    flag_set_free(&arguments);
    flag_word_list_free(&words);
    return status;
}

static io_status take_json(ll_rig *rig, const char *json, io_error *error) {
    return run_steps(rig, json_parse("steps", io_copy_text(json), error), error);
}

static io_status save(ll_rig *rig, const char *path, io_error *error) {
    return saved_write(rig->run, path, error) ? STATUS_OK : STATUS_BAD_INPUT;
}

static io_status restore(ll_rig *rig, const char *path, io_error *error) {
    if (session_recorder(rig->session)) {
        io_error_set(error, "--save-vector does not go with a restore: a vector begins at reset");
        return STATUS_BAD_INPUT;
    }
    saved_run *saved = saved_read(path, error);
    if (saved) {
        *IO_PUSH(&rig->restored) = saved;
    }
    if (!saved || !saved_restore(saved, rig->run, error)) {
        return STATUS_BAD_INPUT;
    }
    rig->in_transfer = false;
    rig_forget_pictures(rig);
    rig_forget_packets(rig);
    return STATUS_OK;
}

typedef struct change {
    change_fn *make;
    const char *text;
    io_status status;
} change;

static void make_change(ll_rig *rig, void *user) {
    change *asked = user;
    io_error error = {"the rig has finished"};
    if (!rig->finished && ll_rig_ok(rig)) {
        ll_rig_run(rig, 0); /* what the script has due comes first */
        asked->status = asked->make(rig, asked->text, &error);
    }
    if (asked->status != STATUS_OK) {
        rig_refuse(rig, &error);
    }
}

static int change_rig(ll_rig *rig, change_fn *make, const char *text) {
    change asked = {make, text ? text : "", STATUS_BAD_INPUT};
    return rig_guarded(rig, make_change, &asked) ? asked.status : STATUS_BAD_INPUT;
}

int ll_rig_apply(ll_rig *rig, const char *flags) {
    return change_rig(rig, apply, flags);
}

int ll_rig_steps(ll_rig *rig, const char *json) {
    return change_rig(rig, take_json, json);
}

int ll_rig_save(ll_rig *rig, const char *path) {
    return change_rig(rig, save, path);
}

int ll_rig_restore(ll_rig *rig, const char *path) {
    return change_rig(rig, restore, path);
}
