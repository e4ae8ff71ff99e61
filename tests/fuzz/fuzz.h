/* A fuzz target defines this function and returns 0. It is linked with the library and the front
 * end, and runs in an empty folder. */
#ifndef TESTS_FUZZ_H
#define TESTS_FUZZ_H

#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* For what must hold whatever the input. */
#define fuzz_require(condition) ((condition) ? (void)0 : abort())

#endif
