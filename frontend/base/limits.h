/* Every limit on what a user may hand us. docs/limits.md lists them. */
#ifndef BASE_LIMITS_H
#define BASE_LIMITS_H

#include <stddef.h>
#include <stdint.h>

/* Files */
#define LIMIT_TEXT_BYTES ((size_t)64 << 20) /* a text file that is read whole, such as a vector */
#define LIMIT_LINE_BYTES ((size_t)1 << 20)  /* a line of a text file that is read line by line */
#define LIMIT_NESTING 64                    /* of JSON values */
#define LIMIT_JSON_ITEMS (1 << 20)          /* of one list or object */
#define LIMIT_JSON_VALUES 6000000           /* of one file */
#define LIMIT_PICTURE_SIDE 16384            /* pixels */
#define LIMIT_PIPE_SECONDS 2                /* until a pipe that a vector names has a writer */

/* A vector file, with its blocks written out */
#define LIMIT_INCLUDES 64            /* files, itself among them; each has a bit of a uint64_t */
#define LIMIT_BLOCK_DEPTH 16         /* of blocks and loops inside one another */
#define LIMIT_FILE_STEPS 1000000     /* a loop counts once */
#define LIMIT_FILE_BYTES (256 << 20) /* made or read while it is parsed */
#define LIMIT_STEP_VALUES (1 << 20)  /* that one step expects or generates */
#define LIMIT_TRANSFER_BYTES 65536   /* of one I2C transfer */

/* A run, with its loops counted */
#define LIMIT_STEPS 10000000
#define LIMIT_RUN_VALUES 1000000000 /* written, read or peeked */
#define LIMIT_RUN_HOURS 24          /* of emulated time */
#define LIMIT_RUN_CLOCKS ((uint64_t)LIMIT_RUN_HOURS * 3600 * 27000000)

#endif
