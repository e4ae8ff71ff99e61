/* A fuzz target defines this function and returns 0. It is linked with the library and the front
 * end, and runs in an empty folder. */
#ifndef TESTS_FUZZ_H
#define TESTS_FUZZ_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* For what must hold whatever the input. */
#define fuzz_require(condition) ((condition) ? (void)0 : abort())

/* If not, any file that the input names is in the empty folder. */
static inline bool fuzz_may_name_a_path(const uint8_t *data, size_t size) {
    return memchr(data, '/', size) || memchr(data, '\\', size);
}

static inline void fuzz_write_file(const char *name, const void *bytes, size_t size) {
    remove(name); /* quicker than truncating, which makes some file systems write it out */
    FILE *file = fopen(name, "wb");
    fuzz_require(file && fwrite(bytes, 1, size, file) == size && fclose(file) == 0);
}

#endif
