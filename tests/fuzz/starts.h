/* Boards for fuzz targets to start from. Each is set up once, and kept as a snapshot. */
#ifndef TESTS_FUZZ_STARTS_H
#define TESTS_FUZZ_STARTS_H

#include "tests/fuzz/fuzz.h"
#include "tests/support/scene.h"

#include <linelock/snapshot.h>

enum { START_CAPACITY = 1 << 18, STARTS_MAX = 64 };

typedef struct fuzz_start {
    const ll_model *model;
    ll_signal signal;
    size_t bytes;
    uint8_t snapshot[START_CAPACITY];
} fuzz_start;

/* Every model with a clean signal, then the first and the last with composite video. */
static inline const fuzz_start *fuzz_start_choose(uint8_t choice) {
    static fuzz_start *starts[STARTS_MAX];
    unsigned models = 1;
    while (ll_model_at(models)) {
        models++;
    }
    const unsigned index = choice % (models + 2);
    if (!starts[index]) {
        fuzz_start *start = starts[index] = malloc(sizeof *start);
        fuzz_require(start);
        start->model = ll_model_at(index < models ? index : (index - models) * (models - 1));
        start->signal = scene_signal(index % 3 == 1 ? LL_NTSC : LL_PAL,
                                     index < models ? LL_SIGNAL_CLEAN : LL_SIGNAL_ENCODED);
        ll_board *board = ll_chip_board(scene_new(start->model, &start->signal, index));
        start->bytes = ll_snapshot_save(board, NULL, 0, start->snapshot, START_CAPACITY);
        fuzz_require(start->bytes <= START_CAPACITY);
        ll_board_free(board);
    }
    return starts[index];
}

/* A fresh chip with the start's signal, ready for its snapshot. */
static inline ll_chip *fuzz_start_chip(const fuzz_start *start) {
    ll_chip *chip = ll_board_add(ll_board_new(), start->model, 0);
    fuzz_require(ll_connect(chip, 1, LL_ALL, &start->signal) == LL_OK);
    return chip;
}

#endif
