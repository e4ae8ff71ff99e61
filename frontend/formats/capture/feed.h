/* Feeds a capture to the library's reader: finds the first timing codes, undoes what happened to
 * the bytes, and splits a 54 MHz stream into its two lanes. */
#ifndef FORMATS_CAPTURE_FEED_H
#define FORMATS_CAPTURE_FEED_H

#include "frontend/formats/capture/capture.h"
#include "frontend/formats/capture/diagnosis.h"

enum { FEED_LANES_MAX = 2 }; /* unscaled, then scaled */

typedef struct feed_facts {
    uint64_t bytes;         /* read so far */
    uint64_t leading_zeros; /* as from a floating port */
    uint64_t leading_alike; /* bytes that equal the first, whatever that is */
    diagnosis diagnosed;
    unsigned stride; /* bytes of the capture for each one of a lane */
    unsigned lanes;  /* 0 while no timing codes have been found */
    bool ended;
    /* Of the bytes that were searched in vain: */
    uint64_t changes;        /* from one byte to the next */
    uint64_t blanking_pairs; /* 80h 10h */
    uint64_t bursts;         /* of 00h or FFh, as timing codes would make */
    uint64_t regular_bursts; /* those that keep the time of the ones before */
    uint64_t first_burst;    /* its offset */
    uint8_t first_burst_bytes[6], first_byte;
} feed_facts;

typedef struct feed feed;

/* It takes over the capture. `lanes` has the options for each lane's reader, but for `size`,
 * `wiring` and `lane`. */
feed *feed_new(capture *source, const ll_reader_options lanes[FEED_LANES_MAX]);
void feed_free(feed *self); /* takes NULL */

/* Reads one more block, and makes whatever callbacks it leads to. Sets `ended` after the last. */
bool feed_step(feed *self, io_error *error);

const feed_facts *feed_facts_of(const feed *self);
const capture *feed_capture(const feed *self);

/* For a capture that has ended without lines: "no timing codes found" or a wiring mistake, with the
 * likely reasons, as sentences. True if it does look like a decoder's port. */
bool feed_explain(const feed *self, char *text, size_t capacity);

/* For --chip: the dialect of a chip or of that name; NULL for none given. */
bool feed_find_dialect(const char *name, const ll_dialect **dialect, io_error *error);

#endif
