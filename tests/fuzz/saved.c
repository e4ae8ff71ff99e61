/* The attachment of a `--save` file: the list of inputs that `--load` plugs in again. */
#include "frontend/base/memory.h"
#include "frontend/engine/recording/snapshot_file.h"
#include "tests/fuzz/fuzz.h"

#include <linelock/snapshot.h>
#include <string.h>

static void write_saved(const runner *run, const uint8_t *data, size_t size) {
    const size_t bytes = ll_snapshot_save(runner_board(run), data, size, NULL, 0);
    void *snapshot = io_alloc(bytes, 1);
    ll_snapshot_save(runner_board(run), data, size, snapshot, bytes);
    fuzz_write_file("input.snapshot", snapshot, bytes);
    free(snapshot);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static const char vector[] = "{\"chip\": \"tvp5150am1\", \"steps\": []}";
    if (fuzz_may_name_a_path(data, size)) {
        return 0;
    }
    io_error error = {""};
    vec_file *file = vec_parse("fuzz.json", vector, sizeof vector - 1, &error);
    runner *run = runner_new(vec_at(file, 0), NULL, &error);
    fuzz_require(run);
    write_saved(run, data, size);
    saved_run *saved = saved_read("input.snapshot", &error);
    if (saved && saved_restore(saved, run, &error)) {
        (void)runner_run(run, 5000, &error);
    } else {
        fuzz_require(strlen(error.message) > 0);
    }
    runner_free(run);
    saved_free(saved);
    vec_free(file);
    return 0;
}
