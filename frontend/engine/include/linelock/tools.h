/* The commands `test`, `inspect` and `diff`, as calls. Part of the rig: see <linelock/rig.h>.
 *
 *     char *report, error[256];
 *     int status = ll_rig_inspect("capture.656 --bt656 --json", &report, error, sizeof error);
 *     fputs(status == 2 ? error : report, stdout);
 *     ll_rig_free_text(report);
 *
 * `flags` holds the command's operands and flags, split as a shell would split them. The result is
 * its exit status: 0 if all is well, 1 for a failure, a fault or a difference, and 2 for bad flags
 * or bad input, which `error` then explains. `error` may be NULL.
 *
 * Unless `report` is NULL, it gets what the command would print on standard output. That may be
 * empty, and is NULL only if memory ran out. The calls print nothing, and any thread may make them.
 */
#ifndef LINELOCK_TOOLS_H
#define LINELOCK_TOOLS_H

#include <linelock/types.h>

LL_BEGIN_DECLS

LL_API int ll_rig_test(const char *flags, char **report, char *error, size_t error_bytes);
LL_API int ll_rig_inspect(const char *flags, char **report, char *error, size_t error_bytes);
LL_API int ll_rig_diff(const char *flags, char **report, char *error, size_t error_bytes);

/* Frees a report. Takes NULL. */
LL_API void ll_rig_free_text(char *text);

LL_END_DECLS

#endif
