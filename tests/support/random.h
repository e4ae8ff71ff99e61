#ifndef TESTS_RANDOM_H
#define TESTS_RANDOM_H

#include <stddef.h>
#include <stdint.h>

/* Seeded, and the same everywhere. Any value will do as the first state. */
uint32_t test_random(uint64_t *state);
uint32_t test_random_below(uint64_t *state, uint32_t bound);
void test_random_bytes(uint64_t *state, void *bytes, size_t size);

#endif
