/* The reports of `diff`, for people and as JSON. docs/inspect.md has the keys. */
#ifndef ENGINE_DIFF_PRINT_H
#define ENGINE_DIFF_PRINT_H

#include "frontend/engine/diff/compare.h"
#include "frontend/engine/diff/stamps.h"

/* `paths` are those of the two captures. */
void comparison_print_text(const comparison *result, const char *const *paths, FILE *stream);
void comparison_print_json(const comparison *result, const char *const *paths, FILE *stream);

void stamps_print_text(const stamp_check *check, FILE *stream);
void stamps_print_json(const stamp_check *check, FILE *stream);

#endif
