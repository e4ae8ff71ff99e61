/* hash-vectors FOLDER: runs every vector, and prints for each a hash of every pin of every channel
 * on every clock, and one of its last snapshot. For comparing builds. */
#include "frontend/cli/command.h"
#include "frontend/engine/runner/runner.h"
#include "frontend/platform/path.h"

#include <inttypes.h>
#include <linelock/snapshot.h>
#include <stdio.h>
#include <xxhash.h>

enum { TAPS_MAX = LL_CHIPS_MAX * LL_CHANNELS_MAX };

static void add_words(XXH3_state_t *hash, const uint64_t *words, size_t count) {
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
    uint64_t swapped[LL_LINE_CLOCKS_MAX];
    for (size_t i = 0; i < count; i++) {
        swapped[i] = __builtin_bswap64(words[i]);
    }
    words = swapped;
#endif
    XXH3_64bits_update(hash, words, count * sizeof *words);
}

static void look(void *hash, const ll_span *span) {
    add_words(hash, span->pins, span->clocks);
}

static size_t tap_everything(ll_board *board, XXH3_state_t *hashes[TAPS_MAX]) {
    size_t count = 0;
    ll_chip *chip;
    for (size_t i = 0; (chip = ll_board_chip(board, i)); i++) {
        const unsigned channels = ll_model_describe(ll_chip_model(chip))->channels;
        for (unsigned channel = 1; channel <= channels; channel++, count++) {
            hashes[count] = XXH3_createState();
            if (XXH3_64bits_reset(hashes[count]) != XXH_OK ||
                ll_tap_add(chip, channel, LL_TAP_PINS, look, hashes[count]) != LL_OK) {
                abort();
            }
        }
    }
    return count;
}

static uint64_t hash_snapshot(const ll_board *board) {
    const size_t bytes = ll_snapshot_save(board, NULL, 0, NULL, 0);
    void *snapshot = io_alloc(bytes, 1);
    ll_snapshot_save(board, NULL, 0, snapshot, bytes);
    const uint64_t hash = XXH3_64bits(snapshot, bytes);
    free(snapshot);
    return hash;
}

static bool hash_vector(const char *path, const vec_vector *vector, io_error *error) {
    runner *run = runner_new(vector, NULL, error);
    if (!run) {
        return false;
    }
    XXH3_state_t *hashes[TAPS_MAX] = {NULL};
    const size_t count = tap_everything(runner_board(run), hashes);
    run_state state = RUN_IN_STEP;
    while (state != RUN_ENDED && state != RUN_BROKEN) {
        state = runner_advance(run, LL_CLOCK_HZ, error);
    }
    runner_review(run);
    uint64_t pins = 0;
    for (size_t i = 0; i < count; i++) {
        pins = 31 * pins + XXH3_64bits_digest(hashes[i]);
        XXH3_freeState(hashes[i]);
    }
    printf("%016" PRIx64 " %016" PRIx64 " %s %s: %s\n", pins, hash_snapshot(runner_board(run)),
           !runner_failure(run, 0) ? "passes" : "FAILS", path, vector->name);
    runner_free(run);
    return state == RUN_ENDED;
}

int main(int argc, char **argv) {
    io_error error = {"Usage: hash-vectors FOLDER"};
    io_paths paths = {0};
    bool ok = argc == 2 && io_list_files(argv[1], ".json", &paths, &error);
    for (size_t i = 0; ok && i < paths.count; i++) {
        vec_file *file = vec_load(paths.items[i], &error);
        ok = file;
        for (size_t k = 0; ok && vec_at(file, k); k++) {
            ok = hash_vector(paths.items[i], vec_at(file, k), &error);
        }
        vec_free(file);
    }
    io_paths_free(&paths);
    if (!ok) {
        cli_report(&error);
    }
    return ok ? STATUS_OK : STATUS_BAD_INPUT;
}
