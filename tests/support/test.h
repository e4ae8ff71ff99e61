/* Check, without lists of tests: each TEST() adds itself, and test.c has main().
 *
 *     TEST(a_locked_decoder_sends_timing_codes) {
 *         ck_assert_uint_eq(...);
 *     }
 *
 * A test runs in a process of its own, in an empty folder that is removed afterwards.
 * `test-NAME WORD` runs the tests whose name or file holds WORD; CK_FORK=no suits a debugger.
 * LINELOCK_SOURCE is the path of the checkout, as a string. */
#ifndef TESTS_TEST_H
#define TESTS_TEST_H

#include "tests/support/random.h"

#include <check.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Runs `count` times, with `_i` from 0. */
#define TEST_EACH(name, count)                                     \
    static const TTest *name;                                      \
    __attribute__((constructor)) static void name##_enlist(void) { \
        test_enlist(name, (int)(count));                           \
    }                                                              \
    START_TEST(name)
#define TEST(name) TEST_EACH(name, 1)

void test_enlist(const TTest *test, int count);

/* Fails with the first offset at which two buffers differ. */
#define ck_assert_bytes_eq(got, wanted, size) test_same_bytes(got, wanted, size, __FILE__, __LINE__)
void test_same_bytes(const void *got, const void *wanted, size_t size, const char *file, int line);

#define ck_assert_contains(text, part) test_contains(text, part, __FILE__, __LINE__)
void test_contains(const char *text, const char *part, const char *file, int line);

void test_write_file(const char *path, const void *bytes, size_t size);

#endif
