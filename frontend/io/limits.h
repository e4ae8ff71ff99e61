/* Every limit on what a user may hand us. docs/limits.md lists them. */
#ifndef IO_LIMITS_H
#define IO_LIMITS_H

#include <stddef.h>
#include <stdint.h>

#define LIMIT_TEXT_BYTES ((size_t)64 << 20) /* a text file that is read whole, such as a vector */
#define LIMIT_LINE_BYTES ((size_t)1 << 20)  /* a line of a text file that is read line by line */
#define LIMIT_NESTING 64                    /* of JSON values, and of blocks within blocks */
#define LIMIT_STEPS 10000000                /* of a vector, with repeats and blocks written out */
#define LIMIT_TRANSFER_BYTES 65536          /* of one I2C transfer */
#define LIMIT_PICTURE_SIDE 16384            /* pixels */
#define LIMIT_RUN_HOURS 24                  /* of emulated time */
#define LIMIT_RUN_CLOCKS ((uint64_t)LIMIT_RUN_HOURS * 3600 * 27000000)

#endif
