/* Compares this processor's vector kernels with the plain C reference. */
#include "tests/emu/composite/kernel_cases.h"

#include <stdio.h>

int main(void) {
    if (ll_baseline_kernels() == ll_plain_kernels()) {
        puts("there are no vector kernels for this processor");
        return 1;
    }
    for (uint64_t seed = 0; seed < 300; seed++) {
        const int result = first_difference(ll_baseline_kernels(), seed);
        if (result >= 0) {
            printf("result %d differs with seed %u\n", result, (unsigned)seed);
            return 1;
        }
    }
    return 0;
}
