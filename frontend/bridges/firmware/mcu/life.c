/* The start and the end of a run. */
#include "frontend/bridges/firmware/mcu/mcu.h"

#include <stdarg.h>
#include <stdlib.h>
#include <unistd.h>

enum { DEFAULT_LIMIT_SECONDS = 20, MOST_SECONDS = 86400, DEFAULT_CALL_NS = 1000, NOTES_MOST = 32 };

static mcu_machine machine;
static bool is_running; /* all its flags were good */

static void say(const char *format, va_list arguments) {
    fflush(stdout);
    fputs("linelock: ", stderr);
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
}

void mcu_note(const char *format, ...) {
    static const char *said[NOTES_MOST];
    size_t slot = 0;
    while (slot < NOTES_MOST && said[slot] && said[slot] != format) {
        slot++;
    }
    if (slot == NOTES_MOST || said[slot] || ll_rig_flag(mcu()->rig, "quiet", 0)) {
        return;
    }
    said[slot] = format;
    va_list arguments;
    va_start(arguments, format);
    say(format, arguments);
    va_end(arguments);
}

/* The firmware's status, or else the rig's, becomes the program's. */
static int finish(int status) {
    if (!is_running) {
        ll_rig_discard(machine.rig);
    }
    if (!is_running || machine.has_ended) {
        return status;
    }
    mcu_watch_for_spins(false);
    machine.has_ended = true;
    mcu_sync();
    fflush(stdout);
    const int rig_status = ll_rig_finish(machine.rig);
    if (rig_status == LL_RIG_ERROR) {
        fprintf(stderr, "linelock: %s\n", ll_rig_error(machine.rig));
    }
    return status != 0 ? status : rig_status;
}

static void finish_at_exit(int status, void *user) {
    (void)user;
    const int changed = finish(status);
    if (changed != status) {
        fflush(NULL);
        _exit(changed);
    }
}

void mcu_fail(int status, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    say(format, arguments);
    va_end(arguments);
    exit(finish(status));
}

void *mcu_alloc(size_t count, size_t bytes) {
    void *memory = calloc(count > 0 ? count : 1, bytes > 0 ? bytes : 1);
    if (!memory) {
        mcu_fail(LL_RIG_ERROR, "out of memory");
    }
    return memory;
}

/* A sketch whose loop() keeps returning is meant to run for ever. Of other firmware we cannot tell,
 * so it fails unless --run-seconds says so. */
void mcu_reach_limit(void) {
    const double seconds = (double)machine.limit_clock / LL_CLOCK_HZ;
    const bool loops = machine.loop_clock > machine.limit_clock / 2 && !mcu_i2c_is_retrying();
    if (loops && !machine.limit_is_planned) {
        mcu_note("the sketch ran for %g s of the board's time; --run-seconds sets that", seconds);
    }
    if (loops || machine.limit_is_planned) {
        exit(finish(LL_RIG_PASSED));
    }
    mcu_sync();
    fflush(stdout);
    fprintf(stderr, "linelock: stopped at the limit, after %g s of the board's time%s%s.\n",
            seconds, machine.stage ? ", in " : "", machine.stage ? machine.stage : "");
    mcu_explain_spin(stderr);
    mcu_explain_i2c(stderr);
    mcu_explain_pins(stderr);
    if (mcu_kit.explain) {
        mcu_kit.explain(stderr);
    }
    fputs("  --limit-seconds allows longer. For firmware that never ends, give --run-seconds.\n",
          stderr);
    exit(finish(LL_RIG_FAILED));
}

/* ---- Opening ---- */

static const char *last_value(const char *name) {
    const char *last = NULL;
    for (size_t i = 0; ll_rig_flag(machine.rig, name, i); i++) {
        last = ll_rig_flag(machine.rig, name, i);
    }
    return last;
}

static double number_flag(const char *name, double otherwise, double least, double most) {
    const char *text = last_value(name);
    char *end = NULL;
    const double number = text ? strtod(text, &end) : otherwise;
    if (text && (end == text || *end != '\0' || !(number >= least && number <= most))) {
        mcu_fail(LL_RIG_ERROR, "--%s: \"%s\" is not a number from %g to %g", name, text, least,
                 most);
    }
    return number;
}

void ll_mcu_open(const char *flags) {
    static const char *const own_flags[] = {
        "pin=", "limit-seconds=", "run-seconds=", "call-ns=", "serial-input=", NULL};
    const ll_rig_options options = {sizeof options, stderr, .without_pictures = true,
                                    .own_flags = own_flags};
    if (machine.rig) {
        mcu_fail(LL_RIG_ERROR, "ll_mcu_open() must come before the first call of the kit");
    }
    char error[512];
    machine.rig = ll_rig_open_with(flags, &options, error, sizeof error);
    if (!machine.rig) {
        mcu_fail(LL_RIG_ERROR, "%s", error);
    }
    machine.board = ll_rig_board(machine.rig);
    machine.chip = ll_rig_chip(machine.rig);
    machine.channel = (unsigned)number_flag("channel", 1, 1, LL_CHANNELS_MAX);

    machine.limit_is_planned = last_value("run-seconds");
    const double limit = number_flag("limit-seconds", DEFAULT_LIMIT_SECONDS, 1e-6, MOST_SECONDS);
    const double seconds = number_flag("run-seconds", limit, 1e-6, MOST_SECONDS);
    machine.limit_clock = ll_board_clock(machine.board) + (uint64_t)(seconds * LL_CLOCK_HZ + 0.5);
    const double call_ns = number_flag("call-ns", DEFAULT_CALL_NS, 37, 1e6);
    machine.call_clocks = (uint64_t)(call_ns * LL_CLOCKS_PER_US / 1000 + 0.5);
    mcu_read_wiring(&machine);
    (void)mcu_serial_read(false);

    is_running = true;
    on_exit(finish_at_exit, NULL);
    mcu_watch_for_spins(true);
}

mcu_machine *mcu(void) {
    if (!machine.rig) {
        ll_mcu_open("");
    }
    return &machine;
}

ll_rig *ll_mcu_rig(void) {
    mcu_sync();
    return machine.rig;
}
