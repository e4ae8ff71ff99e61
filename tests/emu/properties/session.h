/* A seeded session on any model: signals, faults, resets, and register writes that are bit-banged
 * at random clocks. The same session can be played in several ways, which must all agree. */
#ifndef TESTS_EMU_PROPERTIES_SESSION_H
#define TESTS_EMU_PROPERTIES_SESSION_H

#include <linelock/probe.h>

enum { SESSION_STEPS = 120 };

typedef enum session_way {
    BY_TICKS,         /* sees pins */
    BY_RUNS,          /* sees channel 1's bytes, in random splits */
    BY_TAPS,          /* sees both, in random splits */
    BY_TAPPED_TICKS,  /* as BY_TAPS, but ticks move most of the time */
    BY_BATCHED_TICKS, /* the same, with ll_board_batch_taps() */
    BLINDLY,          /* sees nothing */
} session_way;

/* Digests of what was seen during one step. */
typedef struct session_sight {
    uint64_t pins[LL_CHANNELS_MAX];
    uint64_t bytes;
} session_sight;

typedef struct session {
    ll_board *board;
    ll_chip *chip;
    session_way way;
    uint64_t seed, splits;
    ll_pins inputs;
    session_sight *sight; /* NULL while nothing counts */
    session_sight sights[SESSION_STEPS];
    size_t driven_clocks; /* with picture on the port, when taps look */
} session;

size_t session_model_count(void);

void session_begin(session *run, const ll_model *model, session_way way, uint64_t seed);
void session_play(session *run, size_t first_step, size_t end_step);
void session_end(session *run);

/* The caller frees it. */
uint8_t *session_snapshot(const session *run, size_t *bytes);

#endif
