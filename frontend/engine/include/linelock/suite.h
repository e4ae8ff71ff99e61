/* The receiver suite: streams that have tripped BT.656 receivers, and a verdict on what a receiver
 * makes of each. Part of the rig; docs/receivers.md gives the rules.
 *
 *     ll_suite *suite = ll_suite_open("all", stdout, error, sizeof error);
 *     while (!ll_suite_is_done(suite)) {
 *         ...give LL_DATA(ll_suite_tick(suite)) to the receiver...
 *         ...and each byte of picture that it finds to ll_suite_received()...
 *     }
 *     return ll_suite_close(suite);
 */
#ifndef LINELOCK_SUITE_H
#define LINELOCK_SUITE_H

#include <linelock/pins.h>
#include <linelock/types.h>

#include <stdio.h>

LL_BEGIN_DECLS

typedef struct ll_suite ll_suite;

/* `cases` is "all", a part of the names of some, or a vector file of your own. Verdicts are printed
 * to `print_to` as they come. NULL, and a message in `error`, on failure. */
LL_API ll_suite *ll_suite_open(const char *cases, FILE *print_to, char *error, size_t error_bytes);

/* The pins on the next clock. Once the suite is done, the last case's chip runs on. */
LL_API ll_pins ll_suite_tick(ll_suite *suite);

/* One byte of picture. `field` is the F bit, `line` counts from 0 in the field, and `column` counts
 * bytes from 0, the first Cb. */
LL_API void ll_suite_received(ll_suite *suite, unsigned field, unsigned line, unsigned column,
                              uint8_t sample);

LL_API bool ll_suite_is_done(const ll_suite *suite);
LL_API unsigned ll_suite_failures(const ll_suite *suite); /* cases, so far */

/* Frees the suite. Gives 0 only if every case was run and passed, and otherwise 1. */
LL_API int ll_suite_close(ll_suite *suite);

LL_END_DECLS

#endif
