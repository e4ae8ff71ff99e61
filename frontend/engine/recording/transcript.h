/* Turns bus events and their clocks into the steps that would make them again. */
#ifndef ENGINE_RECORDING_TRANSCRIPT_H
#define ENGINE_RECORDING_TRANSCRIPT_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

typedef enum transcript_kind {
    TRANSCRIPT_START, /* `value` and `flag` are an ll_event's value and acknowledge */
    TRANSCRIPT_BYTE,  /* likewise */
    TRANSCRIPT_STOP,
    TRANSCRIPT_BUS,    /* `value` is the rate; `flag` says that the master waits for a stretch */
    TRANSCRIPT_STEP,   /* the text is its JSON */
    TRANSCRIPT_EXPECT, /* the text is the bytes that the next read is to expect */
} transcript_kind;

/* It has no padding, as it is written to a file. */
typedef struct transcript_entry {
    uint64_t clock, end_clock;
    uint32_t kind, value, flag, text_bytes;
} transcript_entry;

typedef struct transcript transcript;

/* Prints the items of a list of steps. Transfers to `own_address` need not name it. */
transcript *transcript_new(FILE *stream, unsigned own_address);
void transcript_add(transcript *script, const transcript_entry *entry, const char *text);
/* Runs on to that clock, and frees the transcript. */
void transcript_finish(transcript *script, uint64_t clock);

#endif
