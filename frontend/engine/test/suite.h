/* The results of `linelock test`, and the forms in which it prints them. */
#ifndef ENGINE_TEST_SUITE_H
#define ENGINE_TEST_SUITE_H

#include "frontend/base/memory.h"
#include "frontend/engine/runner/runner.h"

#include <stdio.h>

/* A vector, or a file that could not be read. */
typedef struct suite_case {
    char *path, *name;
    io_status status;
    char *problems;    /* whole lines, or "" */
    char *assumptions; /* their names, or "" */
    double seconds;
} suite_case;

typedef struct suite {
    IO_ARRAY(suite_case) cases;
    size_t counts[STATUS_BAD_INPUT + 1]; /* by status */
    IO_ARRAY(ll_assumption) assumptions; /* of all the cases, each once */
} suite;

void suite_add_assumption(suite *results, const ll_assumption *assumption);

void suite_print_case(const suite_case *result, FILE *stream);
void suite_print_total(const suite *results, FILE *stream);

void suite_print_tap_case(const suite_case *result, size_t number, FILE *stream);
bool suite_write_junit(const suite *results, const char *path, io_error *error);

/* ---- Recording hashes ---- */

typedef struct taken_hash {
    const vec_step *step;
    uint64_t value;
} taken_hash;

typedef IO_ARRAY(taken_hash) taken_hashes;

/* Rewrites the file with those of the hashes that are new, and counts them in `changed`. */
bool suite_record_hashes(const char *path, const json_document *document, taken_hashes *hashes,
                         size_t *changed, io_error *error);

#endif
