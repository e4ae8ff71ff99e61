/* A program has one microcontroller, so each scenario of a kit's test is a run of its own. With no
 * argument, the program lists those that are to pass. */
#ifndef TESTS_FIRMWARE_SCENARIO_H
#define TESTS_FIRMWARE_SCENARIO_H

#include <linelock/mcu.h>
#include <linelock/probe.h>
#include <stdlib.h>
#include <string.h>

typedef struct scenario {
    const char *name; /* one that begins with '-' does not pass, and is for the script to judge */
    void (*run)(void);
    const char *flags;
} scenario;

static void expect_within(long long got, long long least, long long most, const char *text,
                          int line) {
    if (got < least || got > most) {
        fprintf(stderr, "line %d: %s is %lld, wanted %lld to %lld\n", line, text, got, least, most);
        exit(3);
    }
}

#define WITHIN(got, least, most) expect_within((long long)(got), least, most, #got, __LINE__)
#define EQUAL(got, wanted) expect_within((long long)(got), wanted, wanted, #got, __LINE__)

static inline void apply(const char *flags) {
    EQUAL(ll_rig_apply(ll_mcu_rig(), flags), LL_RIG_PASSED);
}

static inline int peek(uint8_t subaddress) {
    return ll_peek(ll_rig_chip(ll_mcu_rig()), 1, subaddress);
}

static inline long long board_us(void) {
    return (long long)(ll_board_clock(ll_rig_board(ll_mcu_rig())) / LL_CLOCKS_PER_US);
}

static int run_scenario(const scenario *each, const char *name) {
    for (; each->name; each++) {
        if (!name && *each->name != '-') {
            puts(each->name);
        } else if (name && strcmp(name, each->name) == 0) {
            ll_mcu_open(each->flags ? each->flags : "");
            each->run();
            return 0;
        }
    }
    return name ? 3 : 0;
}

#endif
