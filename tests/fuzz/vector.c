/* Vector files: parsed, and then run for a little while unless they name files. */
#include "frontend/engine/runner/runner.h"
#include "frontend/engine/runner/words.h"
#include "tests/fuzz/fuzz.h"

#include <string.h>

enum { CLOCKS_MAX = 100000, STEPS_MAX = 100 };

static bool names_files(const vec_input *input) {
    if (!input) {
        return false;
    }
    bool files = input->picture_path || input->composite_path;
    for (const cJSON *entry = input->vbi ? input->vbi->child : NULL; entry; entry = entry->next) {
        files = files || json_member(entry, "file");
    }
    return files;
}

static void run_briefly(const vec_vector *vector) {
    bool files = names_files(vector->input);
    for (size_t i = 0; i < vector->step_count; i++) {
        files |= vector->steps[i].action == VEC_INPUT && names_files(vector->steps[i].input.signal);
    }
    io_error error;
    runner *run = files || vector->step_count > STEPS_MAX ? NULL : runner_new(vector, NULL, &error);
    if (!run) {
        return;
    }
    for (int i = 0; i < STEPS_MAX && ll_board_clock(runner_board(run)) < CLOCKS_MAX; i++) {
        const vec_step *step = runner_step(run);
        if (!step || (step->action == VEC_BUS && step->bus.rate_hz < 100000) ||
            runner_advance(run, CLOCKS_MAX, &error) == RUN_BROKEN) {
            break;
        }
    }
    runner_review(run);
    io_buffer text = {0};
    for (size_t i = 0; runner_failure(run, i); i++) {
        words_failure(&text, runner_failure(run, i), "");
    }
    io_buffer_free(&text);
    runner_free(run);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    io_error error = {""};
    vec_file *file = vec_parse("fuzz.json", data, size, &error);
    fuzz_require(file || strlen(error.message) > 0);
    if (file && vec_at(file, 0)) {
        run_briefly(vec_at(file, 0));
    }
    vec_free(file);
    return 0;
}
