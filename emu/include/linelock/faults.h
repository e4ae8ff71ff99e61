/* Faults on demand. Each begins when it is injected and replaces an earlier one of its kind. */
#ifndef LINELOCK_FAULTS_H
#define LINELOCK_FAULTS_H

#include <linelock/types.h>

LL_BEGIN_DECLS

typedef enum ll_fault_kind {
    /* Of the signals on a channel, for `clocks`: */
    LL_FAULT_SIGNAL_LOSS,    /* nothing arrives; the source runs on */
    LL_FAULT_JITTER,         /* tape-like timing error of up to `amount` clocks (1-64) */
    LL_FAULT_NON_INTERLACED, /* every field is a field 1, of 262 or 312 lines */
    LL_FAULT_LOCK_FLICKER,   /* the signal drops out at random, about every `amount` fields */
    /* Of the next `count` lines or fields of those signals: */
    LL_FAULT_LINE_LENGTH,  /* `amount` clocks longer: even, -128 to 128 */
    LL_FAULT_FIELD_LENGTH, /* `amount` lines longer: -100 to 100 */
    /* Of the output, on `count` lines, one in about `spacing`: */
    LL_FAULT_CODE_ERROR, /* `amount` bits (1-7) flip in the last byte of a timing code */
    /* Of the chip's I2C port, `count` times, after `spacing` good ones each time: */
    LL_FAULT_NACK_ADDRESS, /* its address is not acknowledged */
    LL_FAULT_NACK_DATA,    /* a written byte is not acknowledged, and is dropped */
    LL_FAULT_STRETCH,      /* a written byte holds SCL for `amount` us (up to 1,000,000) */
} ll_fault_kind;

/* "signal-loss", "jitter", ...; NULL past the last. */
LL_API const char *ll_fault_name(ll_fault_kind kind);

typedef struct ll_fault {
    size_t size;
    ll_fault_kind kind;
    unsigned channel; /* or LL_ALL */
    int32_t amount;
    uint32_t count; /* 0 ends a fault of this kind */
    uint32_t spacing;
    uint32_t seed;
    uint64_t clocks; /* 0 ends a fault of this kind */
} ll_fault;

LL_API ll_result ll_inject(ll_chip *chip, const ll_fault *fault);

LL_END_DECLS

#endif
