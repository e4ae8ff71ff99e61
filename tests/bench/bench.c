#include "tests/bench/bench.h"

#include "frontend/base/memory.h"
#include "frontend/platform/path.h"

#include <math.h>
#include <stdio.h>
#include <string.h>
#include <sys/resource.h>
#include <time.h>

enum { FRAME_BYTES = 1080000, EMPTY_CALLS = 100000, ROUNDS_MIN = 5, ROUNDS_MAX = 40 };

/* A batch is long enough to average over a few frames, and short enough that some escape the other
 * programs on the machine. */
static const double batch_seconds = 0.004;
static const double case_seconds = 1.0;

typedef struct bench_case {
    void (*run)(void);
    const char *name, *file;
} bench_case;

static IO_ARRAY(bench_case) cases;
static bool once;
static unsigned missed;

void bench_enlist(void (*run)(void), const char *name, const char *file) {
    *IO_PUSH(&cases) = (bench_case){run, name, io_path_name(file)};
}

bool bench_is_trial(void) {
    return once;
}

void bench_fail(const char *condition, const char *file, int line) {
    fprintf(stderr, "%s:%d: %s does not hold\n", file, line, condition);
    exit(EXIT_FAILURE);
}

/* ---- Yardsticks ---- */

static void copy_frame(void *context) {
    static _Alignas(64) uint8_t from[FRAME_BYTES];
    static _Alignas(64) uint8_t to[FRAME_BYTES];
    (void)context;
    if (!from[0]) { /* pages never written would all be one page of zeros, always in the cache */
        memset(from, 1, sizeof from);
    }
    memcpy(to, from, sizeof to);
    bench_keep(to);
}

bench_work bench_frame_copy(void) {
    return (bench_work){copy_frame, .name = "frame memcpy"};
}

__attribute__((noinline, aligned(64))) static void do_nothing(void *context) {
    bench_keep(context);
}

__attribute__((aligned(64))) static void call_nothing(void *context) {
    for (int i = 0; i < EMPTY_CALLS; i++) {
        do_nothing(context);
    }
}

bench_work bench_empty_call(void) {
    return (bench_work){call_nothing, .name = "empty call", .units = EMPTY_CALLS};
}

bench_work bench_real_time(double frames_per_second) {
    return (bench_work){.name = "real time", .units = frames_per_second};
}

/* ---- Timing ---- */

/* This thread's CPU time, and that of the programs that it has waited for. */
static double cpu_seconds(void) {
    struct rusage children;
    getrusage(RUSAGE_CHILDREN, &children);
    struct timespec now;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return (double)(now.tv_sec + children.ru_utime.tv_sec + children.ru_stime.tv_sec) +
           (double)(children.ru_utime.tv_usec + children.ru_stime.tv_usec) * 1e-6 +
           (double)now.tv_nsec * 1e-9;
}

/* Seconds a unit, over one batch. Real time has no `run`: its units fill a second. */
static double time_batch(const bench_work *work) {
    double units = work->units > 0 ? work->units : 1;
    if (!work->run) {
        return 1 / units;
    }
    double start = cpu_seconds();
    double elapsed;
    unsigned calls = 0;
    do {
        /* Reading the clock is a system call, so do it ever more rarely. */
        for (unsigned more = calls / 2 + 1; more; more--, calls++) {
            work->run(work->context);
        }
        elapsed = cpu_seconds() - start;
    } while (elapsed < batch_seconds && !once);
    return elapsed / calls / units;
}

static void print_verdict(double value, double target) {
    if (target > 0) {
        printf(" %7g  %s", target, value <= target ? "met" : "MISSED");
    }
    putchar('\n');
    fflush(stdout);
    missed += target > 0 && value > target;
}

double bench_compare(const char *what, bench_work work, bench_work yardstick, double target) {
    double best = INFINITY;
    double best_yardstick = INFINITY;
    double end = cpu_seconds() + case_seconds;
    for (int round = 0; round < (once ? 1 : ROUNDS_MAX); round++) {
        if (round >= ROUNDS_MIN && cpu_seconds() > end) {
            break;
        }
        best_yardstick = fmin(best_yardstick, time_batch(&yardstick));
        best = fmin(best, time_batch(&work));
    }
    double ratio = best / best_yardstick;
    printf("%-44s %11.0f %8.*f x %-16s", what, 1 / best, ratio < 1 ? 3 : 2, ratio,
           yardstick.name ? yardstick.name : "yardstick");
    print_verdict(ratio, target);
    return ratio;
}

void bench_figure(const char *what, double value, const char *unit, double target) {
    printf("%-44s %11s %8.2f %-18s", what, "", value, unit);
    print_verdict(value, target);
}

int main(int argc, char **argv) {
    once = argc > 1 && strcmp(argv[1], "--once") == 0;
    const char *word = argc > 1 + once ? argv[1 + once] : "";
    printf("%-44s %11s %8s %-18s %7s\n", "", "a second", "cost", "", "at most");
    size_t run = 0;
    for (size_t i = 0; i < cases.count; i++) {
        if (strstr(cases.items[i].name, word) || strstr(cases.items[i].file, word)) {
            cases.items[i].run();
            run++;
        }
    }
    if (run == 0 && *word) {
        fprintf(stderr, "no case has \"%s\" in its name or file\n", word);
        return EXIT_FAILURE;
    }
    if (!once) {
        printf("\nTargets missed: %u. Times are CPU time, the best of up to %d "
               "batches.\n",
               missed, ROUNDS_MAX);
    }
    return EXIT_SUCCESS;
}
