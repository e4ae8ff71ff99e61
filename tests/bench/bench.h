/* Benchmarks. Each figure is a ratio to a yardstick, timed in turn with it, so that it means the
 * same on a slow or a busy machine. A file adds its cases by itself:
 *
 *     BENCH(plain_pal) {
 *         ...set up, and run until steady...
 *         bench_compare("PAL frame", (bench_work){run_frame, &fixture}, bench_frame_copy(), 3);
 *         ...free...
 *     }
 *
 * `build/tests/benchmark WORD` runs the cases whose name or file holds WORD. */
#ifndef TESTS_BENCH_H
#define TESTS_BENCH_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define BENCH(name)                                                \
    static void name(void);                                        \
    __attribute__((constructor)) static void name##_enlist(void) { \
        bench_enlist(name, #name, __FILE__);                       \
    }                                                              \
    static void name(void)
void bench_enlist(void (*run)(void), const char *name, const char *file);

typedef struct bench_work {
    void (*run)(void *context); /* called again and again; should take over 10 microseconds */
    void *context;
    const char *name; /* of a yardstick, for the table */
    double units;     /* frames, ticks or the like in one call; 0 means 1 */
} bench_work;

/* Yardsticks. */
bench_work bench_frame_copy(void); /* a memcpy of a PAL frame's 1,080,000 bytes */
bench_work bench_empty_call(void); /* a call that is not inlined and does nothing */
bench_work bench_real_time(double frames_per_second); /* the time that a frame lasts */

/* Prints how many units of the yardstick one unit of the work costs, against a target that it
 * should not exceed (0 for none), and returns that ratio. "Half the rate" is a target of 2. */
double bench_compare(const char *what, bench_work work, bench_work yardstick, double target);

/* Prints a figure that is not a time, such as memory, against a target that it should not exceed.
 */
void bench_figure(const char *what, double value, const char *unit, double target);

/* Whether the cases only show that they run (--once), and so may be short. */
bool bench_is_trial(void);

/* Ends the benchmark unless the condition holds: work that goes wrong has no speed. */
#define bench_require(condition) \
    ((condition) ? (void)0 : bench_fail(#condition, __FILE__, __LINE__))
_Noreturn void bench_fail(const char *condition, const char *file, int line);

/* Keeps the compiler from dropping the work that filled this memory. */
static inline void bench_keep(const void *memory) {
    __asm__ volatile("" : : "r"(memory) : "memory");
}

#endif
