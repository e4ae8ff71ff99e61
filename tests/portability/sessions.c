/* hash-sessions FILE: plays a seeded session on every model, with clean and with composite video.
 * Prints hashes of the pins and stores the snapshots, for comparing builds. Needs only libc. */
#include "tests/support/random.h"
#include "tests/support/scene.h"

#include <inttypes.h>
#include <linelock/faults.h>
#include <linelock/scaler.h>
#include <linelock/snapshot.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { STEPS = 40, STANDARDS = LL_NTSC_443 + 1, LINE_CLOCKS = 1728, SNAPSHOT_CAPACITY = 1 << 18 };

typedef struct sight {
    uint64_t hash;
    uint64_t packets, picture_clocks, scaled_clocks;
} sight;

static void digest(sight *seen, uint64_t value) {
    seen->hash = (seen->hash ^ seen->hash >> 29) * UINT64_C(0x9E3779B97F4A7C15) + value + 1;
}

static void look(void *user, const ll_span *span) {
    sight *seen = user;
    for (size_t i = 0; i < span->clocks; i++) {
        digest(seen, span->pins[i]);
    }
    seen->picture_clocks += span->layout.content == LL_CONTENT_PICTURE ? span->clocks : 0;
    if (span->layout.content == LL_CONTENT_SCALED ||
        span->second_layout.content == LL_CONTENT_SCALED) {
        seen->scaled_clocks += span->clocks;
    }
}

static void observe(void *user, const ll_event *event) {
    sight *seen = user;
    seen->packets += event->kind == LL_EVENT_PACKET;
    digest(seen, event->place.clock);
    digest(seen, (uint64_t)event->kind << 32 | event->value);
}

static void hear(void *user, const ll_diagnostic *diagnostic) {
    for (const char *text = diagnostic->text; *text != '\0'; text++) {
        digest(user, (uint8_t)*text);
    }
}

static void disturb(ll_chip *chip, uint64_t *dice) {
    const ll_model *model = ll_chip_model(chip);
    if (test_random_below(dice, 8) == 0) {
        ll_fault fault = {.size = sizeof fault, .amount = 4, .count = 3, .spacing = 2};
        fault.kind = (ll_fault_kind)test_random_below(dice, LL_FAULT_NACK_DATA + 1);
        fault.seed = test_random(dice);
        fault.clocks = 20000;
        (void)ll_inject(chip, &fault);
        return;
    }
    const bool is_indirect =
        ll_model_space_size(model, LL_SPACE_INDIRECT) != 0 && test_random_below(dice, 3) == 0;
    const ll_space space = is_indirect ? LL_SPACE_INDIRECT : LL_SPACE_DIRECT;
    const unsigned bound = ll_model_space_size(model, space);
    ll_register reg = {.size = sizeof reg};
    while (!ll_model_register(model, space, test_random_below(dice, bound), &reg)) {
    }
    uint16_t value = 0;
    (void)ll_read_register(chip, 1, space, reg.address, &value);
    (void)ll_write_register(chip, 1, space, reg.address,
                            (uint16_t)(value ^ test_random_below(dice, 256)));
}

static bool play(size_t index, ll_signal_path path, FILE *snapshots) {
    const ll_model *model = ll_model_at(index);
    const bool is_clean = path == LL_SIGNAL_CLEAN;
    ll_signal signal = scene_signal((ll_standard)(is_clean ? index % 2 : index % STANDARDS), path);
    signal.noise_mv = 5;
    ll_chip *chip = scene_new(model, &signal, (unsigned)index);
    ll_board *board = ll_chip_board(chip);
    sight seen = {0};
    (void)ll_tap_add(chip, 1, LL_TAP_PINS, look, &seen);
    (void)ll_observer_add(board, observe, &seen);
    ll_on_diagnostic(board, hear, &seen);
    ll_board_run(board, UINT64_C(680) * LINE_CLOCKS);
    printf("%s, %s %s: %016" PRIx64 " with %" PRIu64 " packets,", ll_model_describe(model)->name,
           is_clean ? "clean" : "composite", ll_standard_name(signal.standard), seen.hash,
           seen.packets);
    const bool has_slicer = strcmp(ll_model_describe(model)->name, "vpx3224e") != 0;
    const bool did_work = seen.picture_clocks + seen.scaled_clocks != 0 &&
                          (seen.scaled_clocks != 0 || !ll_model_has_calculator(model)) &&
                          (seen.packets != 0 || signal.standard != LL_PAL || !has_slicer);

    uint64_t dice = index;
    for (int step = 0; step < STEPS; step++) {
        disturb(chip, &dice);
        ll_board_run(board, test_random_below(&dice, 4 * LINE_CLOCKS));
    }
    printf(" then %016" PRIx64 "%s\n", seen.hash, did_work ? "" : ": A BLOCK STAYED IDLE");

    static uint8_t snapshot[SNAPSHOT_CAPACITY];
    const size_t bytes = ll_snapshot_save(board, NULL, 0, snapshot, sizeof snapshot);
    const bool saved = bytes <= sizeof snapshot && fwrite(snapshot, 1, bytes, snapshots) == bytes &&
                       ll_snapshot_restore(board, snapshot, bytes) == LL_OK;
    ll_board_free(board);
    return did_work && saved;
}

int main(int argc, char **argv) {
    FILE *snapshots = argc == 2 ? fopen(argv[1], "wb") : NULL;
    if (!snapshots) {
        fputs("Usage: hash-sessions FILE-TO-WRITE\n", stderr);
        return 2;
    }
    bool ok = true;
    for (size_t i = 0; ll_model_at(i); i++) {
        ok &= play(i, LL_SIGNAL_CLEAN, snapshots);
        ok &= play(i, LL_SIGNAL_ENCODED, snapshots);
    }
    return fclose(snapshots) == 0 && ok ? EXIT_SUCCESS : EXIT_FAILURE;
}
