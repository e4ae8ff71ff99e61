/* Loops that call nothing, such as `while (!frame_is_ready) {}` and `while (1) {}`.
 *
 * Time passes only in the kit, so such a loop would never end. A timer on the process's CPU time
 * looks at the firmware's registers. When it finds the same ones twice, with no call between, the
 * firmware is going round in a circle, and the handler sleeps until the next interrupt on its
 * behalf. When the timer fires does not matter, so the run still repeats exactly.
 *
 * The handler acts only if the firmware's own code was running, never the C library's or ours, so
 * it may call anything. */
#include "frontend/bridges/firmware/mcu/mcu.h"

#include <dlfcn.h>
#include <errno.h>
#include <link.h>
#include <signal.h>
#include <sys/time.h>
#include <time.h>
#include <ucontext.h>

enum {
    SAMPLE_US = 1000,
    SAMPLES_KEPT = 16,
    RED_ZONE_WORDS = 16, /* below the stack pointer, where a leaf function keeps its locals */
    STACK_WORDS = 48,
    /* A loop that counts never repeats its registers. It is taken to wait after this long. */
    PATIENCE_MS = 250,
    /* Each sleep lasts for at least this part of the wait so far, or frequent interrupts would
     * each cost a timer's period. */
    SLEEP_FRACTION = 8,
};

static uintptr_t code_begin, code_end; /* of the program itself */
static uintptr_t spin_address;         /* while the handler sleeps */

static struct {
    uint64_t activity, first_clock;
    clock_t first_cpu_time;
    uint64_t samples[SAMPLES_KEPT];
    size_t count;
} watch;

static uint64_t mix(uint64_t hash, uint64_t word) {
    return (hash ^ hash >> 29 ^ word) * UINT64_C(0x9E3779B97F4A7C15);
}

/* Gives the program counter, and a hash of the general registers and the nearest locals. */
__attribute__((no_sanitize("address"))) static uint64_t sample(const ucontext_t *context,
                                                               uintptr_t *address) {
    uint64_t hash = 0;
#if defined(__x86_64__)
    const greg_t *registers = context->uc_mcontext.gregs;
    const size_t count = REG_RIP + 1;
    *address = (uintptr_t)registers[REG_RIP];
    const uint64_t *stack = (const uint64_t *)registers[REG_RSP] - RED_ZONE_WORDS;
#elif defined(__aarch64__)
    const unsigned long long *registers = context->uc_mcontext.regs;
    const size_t count = MCU_COUNT(context->uc_mcontext.regs);
    hash = *address = context->uc_mcontext.pc;
    const uint64_t *stack = (const uint64_t *)context->uc_mcontext.sp;
#else
    const uint64_t *registers = NULL, *stack = NULL;
    const size_t count = 0;
    (void)context;
    *address = 0;
#endif
    for (size_t i = 0; i < count; i++) {
        hash = mix(hash, (uint64_t)registers[i]);
    }
    for (size_t i = 0; i < STACK_WORDS && *address >= code_begin && *address < code_end; i++) {
        hash = mix(hash, stack[i]);
    }
    return hash;
}

static bool was_seen(uint64_t hash) {
    for (size_t i = 0; i < SAMPLES_KEPT && i < watch.count; i++) {
        if (watch.samples[i] == hash) {
            return true;
        }
    }
    watch.samples[watch.count++ % SAMPLES_KEPT] = hash;
    return false;
}

static void look(int signal_number, siginfo_t *info, void *context) {
    (void)signal_number;
    (void)info;
    uintptr_t address;
    const uint64_t hash = sample(context, &address);
    if (address < code_begin || address >= code_end) {
        return;
    }
    if (watch.activity != mcu_activity()) {
        watch.activity = mcu_activity();
        watch.first_clock = mcu_now();
        watch.first_cpu_time = clock();
        watch.count = 0;
    }
    const bool circles = was_seen(hash);
    if (!circles && clock() - watch.first_cpu_time < PATIENCE_MS * (CLOCKS_PER_SEC / 1000)) {
        return;
    }
    const int saved_errno = errno;
    const uint64_t first_clock = watch.first_clock, now = mcu_now();
    spin_address = address;
    mcu_sleep_until(circles ? MCU_NEVER : now + LL_CLOCK_HZ);
    mcu_wait_until(now + (now - first_clock) / SLEEP_FRACTION);
    spin_address = 0;
    watch.activity = mcu_activity();
    watch.first_clock = first_clock;
    watch.first_cpu_time = circles ? clock() : watch.first_cpu_time;
    watch.count = 0;
    errno = saved_errno;
}

/* The first object is the program. */
static int find_code(struct dl_phdr_info *object, size_t size, void *user) {
    (void)size;
    (void)user;
    for (size_t i = 0; i < object->dlpi_phnum; i++) {
        const ElfW(Phdr) *segment = &object->dlpi_phdr[i];
        if (segment->p_type == PT_LOAD && (segment->p_flags & PF_X)) {
            code_begin = object->dlpi_addr + segment->p_vaddr;
            code_end = code_begin + segment->p_memsz;
        }
    }
    return 1;
}

void mcu_watch_for_spins(bool watches) {
    const struct timeval period = {0, watches ? SAMPLE_US : 0};
    if (watches) {
        dl_iterate_phdr(find_code, NULL);
        /* An interrupt handler or another task may spin too, while this handler sleeps. */
        const struct sigaction action = {.sa_sigaction = look,
                                         .sa_flags = SA_SIGINFO | SA_RESTART | SA_NODEFER};
        sigaction(SIGVTALRM, &action, NULL);
    }
    setitimer(ITIMER_VIRTUAL, &(struct itimerval){period, period}, NULL);
}

void mcu_explain_spin(FILE *to) {
    Dl_info place = {0};
    if (spin_address != 0) {
        const bool is_named = dladdr((void *)spin_address, &place) != 0 && place.dli_sname;
        fprintf(to, "  The firmware is in a loop that calls nothing%s%s.\n",
                is_named ? ", in " : "", is_named ? place.dli_sname : "");
    }
}
