#include "tests/support/random.h"

/* The high half of Knuth's 64-bit linear congruential generator. */
uint32_t test_random(uint64_t *state) {
    *state = *state * 6364136223846793005U + 1442695040888963407U;
    return (uint32_t)(*state >> 32);
}

uint32_t test_random_below(uint64_t *state, uint32_t bound) {
    return (uint32_t)((uint64_t)test_random(state) * bound >> 32);
}

void test_random_bytes(uint64_t *state, void *bytes, size_t size) {
    for (size_t i = 0; i < size; i++) {
        ((uint8_t *)bytes)[i] = (uint8_t)(test_random(state) >> 24);
    }
}
