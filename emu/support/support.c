#include "emu/support/support.h"

#include <string.h>

int32_t ll_sine(uint32_t phase) {
    /* The series of sin(pi x / 2) to x^9, for x in 0..1, with 30 fraction bits. */
    static const int64_t terms[] = {172272, -5026995, 85569306, -693598668, 1686629713};
    const uint32_t in_half = phase & 0x7FFFFFFFU;
    const int64_t x = in_half > 0x40000000U ? 0x80000000U - in_half : in_half;
    const int64_t square = (x * x) >> 30;
    int64_t sum = 0;
    for (size_t i = 0; i < LL_COUNT(terms); i++) {
        sum = terms[i] + ((sum * square) >> 30);
    }
    const int32_t magnitude = (int32_t)((sum * x + (INT64_C(1) << 44)) >> 45);
    return phase >> 31 ? -magnitude : magnitude;
}

int32_t ll_cosine(uint32_t phase) {
    return ll_sine(phase + 0x40000000U);
}

enum { STRUCT_BYTES_MAX = 65536 }; /* beyond this, `size` was left uninitialised */

static size_t declared_size(const void *theirs) {
    size_t size = 0;
    if (theirs) {
        memcpy(&size, theirs, sizeof size);
    }
    return size > sizeof size && size <= STRUCT_BYTES_MAX ? size : 0;
}

static void copy_members(void *to, size_t to_size, const void *from, size_t from_size) {
    memset(to, 0, to_size);
    memcpy(to, from, to_size < from_size ? to_size : from_size);
    memcpy(to, &to_size, sizeof to_size);
}

bool ll_struct_import(void *ours, size_t our_size, const void *theirs) {
    const size_t size = declared_size(theirs);
    if (size != 0) {
        copy_members(ours, our_size, theirs, size);
    }
    return size != 0;
}

bool ll_struct_export(void *theirs, const void *ours, size_t our_size) {
    const size_t size = declared_size(theirs);
    if (size != 0) {
        copy_members(theirs, size, ours, our_size);
    }
    return size != 0;
}
